// Decides exactly whether a mesh is boundary-conforming Delaunay, which is what keeps every Voronoi area from being negative.
import { incircle } from 'robust-predicates';
import { nextCorner, previousCorner, triangleOf } from '../../kernel/edge-rings.js';
import { encroachesEdge, encroachesFace, hasNegativeArea, hasNegativeCorner } from '../../kernel/encroachment.js';
import { IndexTable } from '../../kernel/index-table.js';
import { inSphere, orient } from '../../kernel/predicates.js';
import { turnCosine } from '../../kernel/vectors.js';
import type { TriangleMesh } from '../base/drawing.js';
import { counted, place, whole } from '../base/figures.js';
import { workingScale } from '../base/scale.js';
import type { Point, VolumeMesh } from '../base/types.js';
import { faceSlot, findNeighbours, firstSlot, tetOf } from '../mesh/faces.js';
import { findFaces } from '../mesh/find-faces.js';
import { TriangleSides } from '../mesh/triangle-edges.js';
import { triangleSigns } from './triangle-validity.js';
import type { Occurrences } from './validity.js';

/** An edge of the boundary is a crease if its faces turn by more than 35°, whatever feature angle the mesh was made with. */
export const CREASE_COSINE = Math.cos((35 * Math.PI) / 180);

/** Faces or edges that fail a condition: how many, the middle of the first, and the vertices of each. */
export interface Offenders extends Occurrences {
  vertices: number[][];
}

/** The boundary is the outer faces, those between regions and any others that the mesh lists. In the plane, read edges for faces. */
export interface DelaunayFaults {
  interiorFaces: number;
  /** Interior faces with the far corner of one element strictly inside the circumsphere of the other. */
  notDelaunay: Offenders;
  /** Faces of the boundary with the far corner of an element strictly inside their smallest sphere. */
  encroachedFaces: Offenders;
  /** The same for its edges: on a crease by any amount, and elsewhere by enough to make a Voronoi area negative. */
  encroachedEdges: Offenders;
}

class Tally {
  readonly faults: DelaunayFaults;
  private readonly noted: IndexTable = new IndexTable();

  constructor(private readonly positions: Float64Array) {
    const none = (): Offenders => ({ count: 0, vertices: [] });
    this.faults = { interiorFaces: 0, notDelaunay: none(), encroachedFaces: none(), encroachedEdges: none() };
  }

  /** Counts a face, or without c an edge, once however often it is noted. */
  note(kind: Exclude<keyof DelaunayFaults, 'interiorFaces'>, a: number, b: number, c?: number): void {
    const own = this.faults[kind];
    if (this.noted.claimUnordered(a, b, c ?? Math.min(a, b), own.count) !== own.count) return;
    const vertices = c === undefined ? [a, b] : [a, b, c];
    const mean = (k: number): number =>
      vertices.reduce((sum, v) => sum + this.positions[3 * v + k], 0) / vertices.length;
    own.at ??= [0, 1, 2].map(mean) as Point;
    own.count = own.vertices.push(vertices);
  }
}

/** For a mesh without flat or folded elements. */
export function findDelaunayFaults(
  mesh: Pick<VolumeMesh, 'positions' | 'tetrahedra' | 'regions' | 'boundary'>,
): DelaunayFaults {
  const scale = workingScale(mesh.positions, mesh.tetrahedra);
  const p = mesh.positions.map((x) => x * scale);
  const c = Int32Array.from(mesh.tetrahedra);
  const neighbours = findNeighbours(c, p.length / 3);
  const { ids } = mesh.regions;
  // From here on a face of the boundary has no neighbour.
  for (const slot of findFaces(mesh.tetrahedra, mesh.boundary))
    if (slot >= 0 && neighbours[slot] >= 0) neighbours[slot] = neighbours[neighbours[slot]] = -1;
  neighbours.forEach(
    (beyond, slot) => beyond >= 0 && ids[tetOf(slot)] !== ids[tetOf(beyond)] && (neighbours[slot] = -1),
  );

  /** The far corners of the faces on an edge, from a face of the boundary through the solid to the next such face. */
  const around = (third: number, slot: number): number[] => {
    const corners = [third];
    for (; slot >= 0; slot = neighbours[c.indexOf(corners[corners.length - 2], firstSlot(slot))]) corners.push(c[slot]);
    return corners;
  };

  const tally = new Tally(mesh.positions);
  for (let slot = 0; slot < c.length; slot++) {
    const beyond = neighbours[slot];
    if (beyond > slot) continue;
    const u = c[faceSlot(slot, 0)];
    const v = c[faceSlot(slot, 1)];
    const w = c[faceSlot(slot, 2)];
    if (beyond >= 0) {
      tally.faults.interiorFaces++;
      if (orient(p, u, v, w, c[slot]) * inSphere(p, u, v, w, c[slot], c[beyond]) > 0)
        tally.note('notDelaunay', u, v, w);
      continue;
    }
    if (encroachesFace(p, u, v, w, c[slot])) tally.note('encroachedFaces', u, v, w);
    for (const [a, b, third] of [
      [u, v, w],
      [v, w, u],
      [w, u, v],
    ])
      // prettier-ignore
      if (isEncroached(p, a, b, around(third, slot))) tally.note('encroachedEdges', a, b);
  }
  return tally.faults;
}

function isEncroached(p: Float64Array, a: number, b: number, around: number[]): boolean {
  if (!around.some((vertex) => encroachesEdge(p, a, b, vertex))) return false;
  const [first, last] = [around[0], around[around.length - 1]];
  if (turnCosine(p, a, b, first, last) < CREASE_COSINE || hasNegativeArea(p, a, b, around)) return true;
  return encroachesEdge(p, a, b, first) && (hasNegativeCorner(p, a, b, first) || hasNegativeCorner(p, b, a, first));
}

/** The same for triangles in the plane. */
export function findPlanarDelaunayFaults(mesh: TriangleMesh): DelaunayFaults {
  const { triangles: c, boundary, regions } = mesh;
  const scale = workingScale(mesh.positions, c);
  const p = mesh.positions.map((x) => x * scale);
  const sides = new TriangleSides(c);
  const signs = triangleSigns(p, c);
  const isListed = new Uint8Array(c.length);
  for (let at = 0; at < boundary.length; at++) isListed[sides.from(boundary[at], boundary[at ^ 1])] = 1;
  const xy = (vertex: number): [number, number] => [p[3 * vertex], p[3 * vertex + 1]];
  const tally = new Tally(mesh.positions);
  for (let side = 0; side < c.length; side++) {
    const [a, b, apex, twin] = [c[side], c[nextCorner(side)], c[previousCorner(side)], sides.twinOf(side)];
    if (twin < 0 || isListed[side] || regions.ids[triangleOf(side)] !== regions.ids[triangleOf(twin)]) {
      if (encroachesEdge(p, a, b, apex)) tally.note('encroachedEdges', a, b);
    } else if (twin < side) {
      tally.faults.interiorFaces++;
      if (signs[triangleOf(side)] * incircle(...xy(a), ...xy(b), ...xy(apex), ...xy(c[previousCorner(twin)])) > 0)
        tally.note('notDelaunay', a, b);
    }
  }
  return tally.faults;
}

/** What fails, in words, and the first place that they name. Nothing for a mesh that has no fault. */
export function describeDelaunayFaults(
  { interiorFaces, notDelaunay, encroachedFaces, encroachedEdges }: DelaunayFaults,
  side: 'face' | 'edge',
): { message: string; at: Point } | undefined {
  const are = (count: number): string => (count === 1 ? 'is' : 'are');
  const kinds: [Offenders, (count: number) => string][] = [
    [
      notDelaunay,
      (count) => `${whole(count)} of ${counted(interiorFaces, `interior ${side}`)} ${are(count)} not Delaunay`,
    ],
    [encroachedFaces, (count) => `${counted(count, 'boundary face')} ${are(count)} encroached`],
    [encroachedEdges, (count) => `${counted(count, 'boundary edge')} ${are(count)} encroached`],
  ];
  const failed = kinds.filter(([{ count }]) => count > 0);
  if (failed.length === 0) return undefined;
  const parts = failed.map(
    ([{ count, at }, told]) =>
      `${told(count)}, ${count > 1 ? 'the first ' : ''}at ${place(at!.slice(0, side === 'face' ? 3 : 2))}`,
  );
  return { message: parts.join('; '), at: failed[0][0].at! };
}
