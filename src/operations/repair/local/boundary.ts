// Chooses the faces of an arrangement that part the solid from the space around it.
import type { TriangleTree } from '../../../../envelope/triangle-tree.js';
import { DisjointSets, IntList } from '../../../../kernel/arrays.js';
import { edgeRings, mateOf, triangleOf } from '../../../../kernel/edge-rings.js';
import { triangleWidth } from '../../../../kernel/vectors.js';
import { type Formula, evaluate } from '../../../features/compose/formula.js';
import type { Piece } from '../../../features/compose/pieces.js';
import { itemsNearBox } from '../../../../envelope/box-query.js';
import type { Cuts } from '../../../stages/insert/arrangement/cut.js';
import type { DistinctPoints } from '../../../stages/insert/arrangement/distinct-points.js';

/** How the triangles that were cut make a solid. Those of each operand must together be closed. */
export interface SolidRule {
  formula: Formula;
  operandOf(triangle: number): number;
  /** How often a triangle counts in the winding number. */
  weightOf(triangle: number): number;
  isInside(winding: number): boolean;
}

/** The boundary of the solid, facing outward, on the doubles of its points. Its origins are the triangles that were cut. */
export function* chooseBoundary(
  { points, faces, sources }: Cuts,
  triangles: Int32Array,
  tree: TriangleTree,
  rule: SolidRule,
): Generator<void, Piece> {
  // Faces that hang together over edges of two have the same space to each side, so one ray from the widest decides for all.
  const patches = new DisjointSets(sources.length);
  const rings = edgeRings(faces, points.count);
  for (let side = 0; side < faces.length; side++) {
    const mate = mateOf(rings, side);
    if (mate > side && faces[mate] !== faces[side]) patches.join(triangleOf(side), triangleOf(mate));
  }
  const patchOf = new Int32Array(sources.length);
  const widest: number[] = [];
  const widths: number[] = [];
  for (let face = 0; face < sources.length; face++) {
    const first = patches.find(face);
    const patch = (patchOf[face] = first === face ? widest.length : patchOf[first]);
    const width = triangleWidth(points.positions, faces[3 * face], faces[3 * face + 1], faces[3 * face + 2]) || 0;
    if (first === face || width > widths[patch]) [widest[patch], widths[patch]] = [face, width];
  }

  // By operand, the winding numbers behind and before each patch.
  const windings: Int32Array[] = [];
  const rays = new Rays(points, triangles, tree);
  for (const [patch, face] of widest.entries()) {
    rays.cast([...faces.subarray(3 * face, 3 * face + 3)], sources[face], (t, behind, before) => {
      const own = (windings[rule.operandOf(t)] ??= new Int32Array(2 * widest.length));
      own[2 * patch] += behind * rule.weightOf(t);
      own[2 * patch + 1] += before * rule.weightOf(t);
    });
    if (patch % 512 === 0) yield;
  }
  const isInside = evaluate(rule.formula, (operand) =>
    Uint8Array.from(windings[operand] ?? new Int32Array(2 * widest.length), (winding) => +rule.isInside(winding)),
  );

  const corners = new IntList(faces.length);
  const origins = new IntList(sources.length);
  patchOf.forEach((patch, face) => {
    const behind = isInside[2 * patch];
    if (behind === isInside[2 * patch + 1]) return;
    corners.push3(faces[3 * face], faces[3 * face + 2 - behind], faces[3 * face + 1 + behind]);
    origins.push(sources[face]);
  });
  const positions = points.positions.subarray(0, 3 * points.count);
  return { positions, triangles: corners.view(), origins: origins.view() };
}

/** Counts winding numbers exactly, along rays that run parallel to an axis. */
class Rays {
  private readonly near: IntList = new IntList();

  constructor(
    private readonly points: DistinctPoints,
    private readonly triangles: Int32Array,
    private readonly tree: TriangleTree,
  ) {}

  /** Tells what each triangle adds to the winding numbers just behind and just before the middle of a face. */
  cast(face: number[], source: number, add: (triangle: number, behind: number, before: number) => void): void {
    const { points, triangles: c, near } = this;
    const [a, b, d] = c.subarray(3 * source);
    const axis = points.steepestAxis(points.addPlane(a, b, d));
    const facing = points.turn(axis, a, b, d);
    const start = points.addAmong(face);
    const box = new Float64Array(6).map((_, k) => {
      const x = points.positions[3 * start + (k % 3)];
      return k === 3 + axis ? Infinity : x + (k < 3 ? -1 : 1) * 2 ** -48 * Math.abs(x);
    });
    itemsNearBox(this.tree.nodes, box, near);
    for (const t of near.view()) {
      const sense = this.turn(axis, c[3 * t], c[3 * t + 1], start);
      if (sense === 0 || sense !== this.turn(axis, c[3 * t + 1], c[3 * t + 2], start)) continue;
      if (sense !== this.turn(axis, c[3 * t + 2], c[3 * t], start)) continue;
      const side = t === source ? 0 : points.side(points.addPlane(c[3 * t], c[3 * t + 1], c[3 * t + 2]), start);
      // A triangle that the face lies in is in the way only from the side that the ray comes from.
      if (side === 0) add(t, facing > 0 ? sense : 0, facing > 0 ? 0 : sense);
      else if (side !== sense) add(t, sense, sense);
    }
  }

  /** A ray through an edge is taken to pass it, by a tiny step along the next axis and a far tinier one along the last. */
  private turn(axis: number, a: number, b: number, start: number): number {
    const { positions: p } = this.points;
    const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
    const tie = Math.sign(p[3 * a + j] - p[3 * b + j]) || Math.sign(p[3 * b + i] - p[3 * a + i]);
    return tie && (this.points.turn(axis, a, b, start) || tie);
  }
}
