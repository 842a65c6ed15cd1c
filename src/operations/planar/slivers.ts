// Closes what is too thin to have been meant: borders that nearly meet are made to meet.
import { IntList } from '../../../kernel/arrays.js';
import type { Domain } from './domain.js';
import { DEGREE, angleAt, distance, distanceToEdge, footOnSegment, norm } from './geometry.js';
import { projectOnCurve } from './linework.js';
import { BOX_CORNERS, NONE, type Triangulation, next, previous, triangleOf } from './triangulation.js';

const TRIANGLES_A_TURN = 16384;
/** An edge crosses a sliver, rather than running along it, if it leaves the borders at this angle or more. */
const LEAST_CROSSING = 40 * DEGREE;
/** A border that turns by more over one short edge is the end of something thin, which was drawn that way. */
const U_TURN = 120 * DEGREE;
/** A short border between gentler turns is just part of a curve. */
const KINK = 20 * DEGREE;

/** The width below which the space between two borders is closed. Both half-edges have that space on their left. */
export type Width = (near: number, far: number) => number;

/**
 * No `widthOf` may exceed `widest`. Every border stays within the width of its segment, and `onClose` is told where
 * something wider than noise was closed.
 */
export function* removeSlivers(
  domain: Domain,
  widest: number,
  widthOf: Width,
  onClose?: (vertex: number, width: number) => void,
): Generator<void> {
  const { mesh, scene } = domain;

  /** Merges the ends of a short edge, moving the one that strays less from its segments. */
  const merge = (edge: number): boolean => {
    const length = mesh.length(edge);
    if (length >= widest || Math.min(mesh.origins[edge], mesh.target(edge)) < BOX_CORNERS) return false;
    const twin = mesh.twins[edge];
    const width = length < scene.noise ? scene.noise : mesh.isBorder(edge) ? widthAlong(edge) : widthAcross(edge);
    if (length >= width) return false;
    const stray = (way: number): number => {
      if ((mesh.pinned[mesh.origins[way]] && !mesh.pinned[mesh.target(way)]) || !mesh.canCollapse(way)) return Infinity;
      const others = mesh.bordersAt(mesh.origins[way]).filter((border) => border !== way);
      return Math.max(0, ...others.map((border) => domain.offset(mesh.target(way), border)));
    };
    const [forth, back] = [stray(edge), stray(twin)];
    if (Math.min(forth, back) > width + scene.flatness) return false;
    const way = forth <= back ? edge : twin;
    const [kept, ...apexes] = [mesh.target(way), mesh.apex(edge), mesh.apex(twin)];
    if (!mesh.isBorder(edge)) onClose?.(kept, length);
    mesh.collapse(way);
    for (const border of mesh.bordersAt(kept)) domain.dropIfIdle(border);
    mesh.restoreDelaunay();
    for (const vertex of [kept, ...apexes]) domain.removeIfIdle(vertex);
    return true;
  };

  const widthAlong = (edge: number): number => {
    const twin = mesh.twins[edge];
    const [atStart, atEnd] = [turnAt(mesh, edge), turnAt(mesh, twin)];
    if (mesh.pinned[mesh.origins[edge]] || mesh.pinned[mesh.target(edge)]) return 0;
    if (Math.abs(atStart - atEnd) > U_TURN || Math.abs(atStart) < KINK || Math.abs(atEnd) < KINK) return 0;
    const beside = (half: number): number => widthOf(mesh.twins[mesh.borderAfter(half)], onwardFrom(mesh, half));
    return Math.min(beside(edge), beside(twin));
  };

  const widthAcross = (edge: number): number => {
    const [here, there] = [edge, mesh.twins[edge]].map((half) => sidesOf(mesh, half));
    if (here.length === 0 || there.length === 0 || !crosses(mesh, edge) || !crosses(mesh, mesh.twins[edge])) return 0;
    return Math.max(widthOf(here[0], there[1]), widthOf(here[1], there[0]));
  };

  /** Leads a border through the vertex that faces it, if that is near enough. */
  const snap = (edge: number): boolean => {
    if (!mesh.isBorder(edge)) return false;
    const { xy } = mesh;
    const [a, b, vertex] = [mesh.origins[edge], mesh.target(edge), mesh.apex(edge)];
    if (distanceToEdge(xy, vertex, a, b) > widest + scene.flatness || vertex < BOX_CORNERS) return false;
    const [x, y] = [xy[2 * vertex], xy[2 * vertex + 1]];
    const along = footOnSegment(x, y, xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1]);
    // Both new borders are shorter than the old one, which is why snapping ends.
    if (along === 0 || along === 1 || Math.max(distance(xy, vertex, a), distance(xy, vertex, b)) >= mesh.length(edge))
      return false;
    const width = Math.max(scene.noise, ...sidesOf(mesh, previous(edge)).map((side) => widthOf(edge, side)));
    const segment = domain.segmentOf(edge);
    const offset = domain.offset(vertex, edge);
    if (offset > width + segment.flatness) return false;
    // Two copies of one curve may be flattened differently, so the distance to the curve counts too.
    projectOnCurve(segment, x, y);
    const gap = Math.min(offset, norm(segment.curve.x - x, segment.curve.y - y));
    if (gap >= width) return false;
    onClose?.(vertex, gap);
    domain.absorb(edge);
    return true;
  };

  const pending = new IntList();
  for (let triangle = mesh.triangleCount - 1; triangle >= 0; triangle--) pending.push(triangle);
  mesh.onChange = (triangle) => pending.push(triangle);
  for (let steps = 1; pending.length > 0; steps++) {
    const first = 3 * pending.pop();
    if (steps % TRIANGLES_A_TURN === 0) yield;
    if (!mesh.isInUse(triangleOf(first)) || merge(first) || merge(first + 1) || merge(first + 2)) continue;
    for (let edge = first; edge < first + 3; edge++) if (snap(edge)) break;
  }
  mesh.onChange = undefined;
}

/** The borders on either side of the triangle left of a half-edge, at its origin: the leaving one, then the arriving. */
function sidesOf(mesh: Triangulation, edge: number): number[] {
  const leaving = mesh.borderAtOrBefore(edge);
  return leaving === NONE ? [] : [leaving, mesh.twins[mesh.borderAfter(edge)]];
}

/** The border that follows one around the cell on its left. */
function onwardFrom(mesh: Triangulation, edge: number): number {
  return mesh.borderAtOrBefore(next(edge));
}

/** How far the border turns left on arriving at a half-edge; NaN where it ends or branches. */
function turnAt(mesh: Triangulation, edge: number): number {
  const borders = mesh.bordersAt(mesh.origins[edge]);
  if (borders.length !== 2) return NaN;
  return Math.PI - angleAt(mesh.xy, mesh.origins[edge], mesh.target(edge), mesh.target(mesh.borderAfter(edge)));
}

function crosses(mesh: Triangulation, edge: number): boolean {
  const [apex, tip] = [mesh.origins[edge], mesh.target(edge)];
  return (
    angleAt(mesh.xy, apex, mesh.target(mesh.borderAtOrBefore(edge)), tip) > LEAST_CROSSING &&
    angleAt(mesh.xy, apex, tip, mesh.target(mesh.borderAfter(edge))) > LEAST_CROSSING
  );
}
