// Brings parts that were meant to touch into contact, before anything is cut: a gap that no longer exists cannot reopen.
import { closestOnTriangle } from '../../../envelope/closest-point.js';
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { IntList } from '../../../kernel/arrays.js';
import { nextCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { boundingBox, dot, normalise, squaredDistance, triangleNormal } from '../../../kernel/vectors.js';
import { boxesMeet, itemsNearBox } from '../../../envelope/box-query.js';
import type { Piece } from './pieces.js';
import { roughMeasures } from '../../pipeline/intake.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import type { RegionChange } from '../../stages/classify/changes.js';

/** A vertex moves at most this share of its shortest edge, so that a part thinner than the reach is not flattened. */
const EDGE_SHARE = 0.4;
/** A second or third plane counts if the sine of its angle with those before is at least this. */
const LEAST_SINE = 0.5;
/**
 * A vertex can lie exactly in a plane that stands square on an axis. Any other it would miss by a rounding error, which
 * leaves elements that only exact arithmetic can measure; so it goes this share of the way, and the rest is welded.
 */
const OBLIQUE_SHARE = 0.9;
/** Below this share of the reach, parts touch already. */
const LEAST_MOVE = 1e-3;
/** A part whose mean thickness is under this many times the reach is a layer. */
const THICKEST_LAYER = 4;

/**
 * Moves each vertex that is within `reach` of another part onto that part's face, edge or corner. Later parts move
 * first. Changes the pieces, and returns how far each triangle has moved at most, by its origin, and
 * what each part has gained.
 */
export function snapParts(
  pieces: Piece[],
  reach: number,
  originCount: number,
): { moves: Float32Array; snaps: RegionChange[] } {
  const owners = new IntList();
  pieces.forEach(({ origins }, part) => origins.forEach(() => owners.push(part)));
  const travelled = pieces.map(({ positions }) => new Float64Array(positions.length / 3));
  const volumeOf = ({ positions, triangles }: Piece): number => roughMeasures(positions, triangles).volume;
  const volumes = pieces.map(volumeOf);
  const isHeld = besideLayers(pieces, reach);
  for (const direction of [-1, 1]) {
    const snapper = new Snapper(treeOf(pieces, owners.length));
    pieces.forEach((piece, part) => {
      if (isHeld[part]) return;
      const isTarget = (t: number): boolean => Math.sign(owners.items[t] - part) === direction;
      shortestEdges(piece).forEach((length, vertex) => {
        const left = Math.min(reach, EDGE_SHARE * length) - travelled[part][vertex];
        const point = piece.positions.subarray(3 * vertex, 3 * vertex + 3);
        travelled[part][vertex] += snapper.snap(point, isTarget, LEAST_MOVE * reach, left);
      });
    });
  }
  const moves = new Float32Array(originCount);
  pieces.forEach(({ triangles, origins }, part) =>
    triangles.forEach((vertex, corner) => {
      const origin = origins[triangleOf(corner)];
      moves[origin] = Math.max(moves[origin], travelled[part][vertex]);
    }),
  );
  const snaps = pieces.flatMap((piece, part): RegionChange[] => {
    const volume = volumeOf(piece) - volumes[part];
    const farthest = travelled[part].reduce((most, way, vertex) => (way > travelled[part][most] ? vertex : most), 0);
    const [x, y, z] = piece.positions.subarray(3 * farthest);
    return volume > 0 ? [{ volume, at: [x, y, z], from: OUTSIDE, to: part + 1 }] : [];
  });
  return { moves, snaps };
}

/** By part: whether it is a thin layer or lies near one. Moving such a part could squeeze the layer out. */
function besideLayers(pieces: Piece[], reach: number): boolean[] {
  const boxes = pieces.map(({ positions }) => boundingBox(positions).map((x, k) => x + (k < 3 ? -reach : reach)));
  const layers = boxes.filter((_, part) => {
    const { volume, area } = roughMeasures(pieces[part].positions, pieces[part].triangles);
    return volume > 0 && 2 * volume < THICKEST_LAYER * reach * area;
  });
  return boxes.map((box) => layers.some((layer) => boxesMeet(layer, 0, box)));
}

function treeOf(pieces: Piece[], count: number): TriangleTree {
  const corners = new Float64Array(9 * count);
  let at = 0;
  for (const { positions, triangles } of pieces)
    for (const vertex of triangles) for (let k = 0; k < 3; k++) corners[at++] = positions[3 * vertex + k];
  return new TriangleTree(
    corners,
    new Int32Array(3 * count).map((_, i) => i),
  );
}

function shortestEdges({ positions, triangles }: Piece): Float64Array {
  const shortest = new Float64Array(positions.length / 3).fill(Infinity);
  triangles.forEach((a, side) => {
    const b = triangles[nextCorner(side)];
    const length = a === b ? Infinity : Math.sqrt(squaredDistance(positions, a, b));
    shortest[a] = Math.min(shortest[a], length);
    shortest[b] = Math.min(shortest[b], length);
  });
  return shortest;
}

class Snapper {
  private readonly near: IntList = new IntList();
  private readonly box: Float64Array = new Float64Array(6);
  private readonly foot: Float64Array = new Float64Array(3);

  constructor(private readonly tree: TriangleTree) {}

  /** Moves a point, by between `least` and `most`, into the planes of the nearest targets. Returns how far. */
  snap(point: Float64Array, isTarget: (triangle: number) => boolean, least: number, most: number): number {
    const { near, box, foot } = this;
    const { coordinates, nodes } = this.tree;
    for (let k = 0; k < 6; k++) box[k] = point[k % 3] + (k < 3 ? -most : most);
    itemsNearBox(nodes, box, near);
    if (!near.view().some(isTarget)) return 0;
    const targets = Array.from(near.view().filter(isTarget), (t) => [
      closestOnTriangle(point, coordinates, 9 * t, foot),
      t,
    ])
      .filter(([squared]) => squared <= most * most)
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    let step = new Float64Array(3);
    const fixed: Float64Array[] = [];
    for (const [, t] of targets) {
      const normal = new Float64Array(3);
      triangleNormal(coordinates, 3 * t, 3 * t + 1, 3 * t + 2, normal);
      normalise(normal);
      // The point may only slide within the planes that it has been put in.
      const free = fixed.reduce((rest, axis) => rest.map((x, k) => x - dot(rest, axis) * axis[k]), normal.slice());
      const sine = normalise(free);
      if (!(sine >= LEAST_SINE)) continue;
      const height = dot(
        normal,
        step.map((x, k) => coordinates[9 * t + k] - point[k] - x),
      );
      const share = normal.some((x) => Math.abs(x) === 1) ? 1 : OBLIQUE_SHARE;
      const longer = step.map((x, k) => x + ((share * height) / sine) * free[k]);
      if (dot(longer, longer) > most * most) continue;
      step = longer;
      fixed.push(free);
    }
    const length = Math.sqrt(dot(step, step));
    if (length < least) return 0;
    for (let k = 0; k < 3; k++) point[k] += step[k];
    return length;
  }
}
