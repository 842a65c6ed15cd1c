// A triangle no wider than rounding error has no room for new vertices, and needs none: its neighbours' faces tile it.
import { DisjointSets } from '../../../kernel/arrays.js';
import { edgeRings, nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { squaredDistance, triangleWidth } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import type { Constraints } from '../../stages/improve/constraints.js';
import { Operations } from '../../stages/improve/operations.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { tetOf } from '../../mesh/faces.js';
import { type Welded, checkSoundness, cornersOf } from './soundness.js';
import { planSplit } from '../../stages/improve/split.js';
import { roundingError } from './tiling-guard.js';

/** A sound surface in which every triangle is wider than rounding error. */
export interface Tidied extends Welded {
  /** For each triangle, the one that it is part of. */
  origins: Int32Array;
  /** Each vertex that is in no triangle, because it is within rounding error of one that is, and that one. */
  twins: Map<number, number>;
}

/** Collapses a sound surface's edges of no length, and flips away its triangles of no width, unless that leaves it unsound. */
export function withoutDegenerates({ positions, triangles: given }: Welded): Tidied | undefined {
  const least = roundingError(positions);
  const sets = new DisjointSets(positions.length / 3);
  given.forEach((vertex, side) => {
    const other = given[nextCorner(side)];
    if (squaredDistance(positions, vertex, other) < least * least) sets.join(vertex, other);
  });
  const twins = new Map<number, number>();
  for (const vertex of given) if (sets.find(vertex) !== vertex) twins.set(vertex, sets.find(vertex));
  const merged = given.map((vertex) => sets.find(vertex));
  const isKept = (t: number): boolean => cornersOf(t).every((side) => merged[side] !== merged[nextCorner(side)]);
  const origins = new Int32Array(given.length / 3).map((_, t) => t).filter(isKept);
  const surface = { positions, triangles: merged.filter((_, side) => isKept(triangleOf(side))), origins, twins };

  let isChanged = twins.size > 0;
  while (flipCaps(surface, least)) isChanged = true;
  try {
    if (isChanged) checkSoundness(surface, 1);
    return surface;
  } catch (error) {
    if (error instanceof TetsmithError) return undefined;
    throw error;
  }
}

/**
 * Where a triangle's apex lies on its longest side, splits the neighbour on that side at the apex instead. A neighbour that
 * is as flat and longer goes first, so the flat ones only get shorter. Returns whether it found any.
 */
function flipCaps({ positions: p, triangles, origins }: Tidied, least: number): boolean {
  const rings = edgeRings(triangles, p.length / 3);
  const lengthOf = (side: number): number => squaredDistance(p, triangles[side], triangles[nextCorner(side)]);
  const isFlat = (t: number): boolean =>
    triangleWidth(p, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]) < least;
  const longestOf = (t: number): number => cornersOf(t).reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
  const isChanged = new Uint8Array(origins.length);
  for (let t = 0; t < origins.length; t++) {
    if (isChanged[t] || !isFlat(t)) continue;
    const side = longestOf(t);
    const mate = rings[side];
    const other = triangleOf(mate);
    const apex = triangles[previousCorner(side)];
    if (isChanged[other] || (isFlat(other) && lengthOf(longestOf(other)) > lengthOf(side))) continue;
    const far = triangles[previousCorner(mate)];
    if (isFlat(other) && squaredDistance(p, apex, far) >= lengthOf(side)) continue;
    triangles.set([triangles[mate], apex, far], 3 * t);
    triangles[mate] = apex;
    origins[t] = origins[other];
    isChanged[t] = isChanged[other] = 1;
  }
  return isChanged.includes(1);
}

/** Puts each twin into the surface, on whichever face or edge at its vertex leaves all elements right-handed, if any. */
export function restoreTwins(mesh: TetMesh, constraints: Constraints, twins: Tidied['twins']): boolean {
  if (twins.size === 0) return true;
  const { editor, star } = new Operations(mesh, constraints, new Float64Array(mesh.tetCount));
  const groups = new Map<number, number[]>();
  for (const [twin, first] of twins) {
    const group = groups.get(first) ?? [first];
    const fits = group.some((vertex) => {
      star.gather(vertex);
      const fan = star.fan.view();
      const tets = star.slots.view().map((slot) => tetOf(slot));
      for (let at = 0; at < fan.length; at += 3)
        for (const simplex of [
          [vertex, fan[at], fan[at + 1]],
          [vertex, fan[at]],
        ]) {
          const around = tets.filter((tet) => simplex.every((corner) => mesh.slotOf(tet, corner) >= 0));
          if (planSplit(editor, simplex, around, twin) < Infinity) return true;
        }
      return false;
    });
    if (!fits) return false;
    editor.commit();
    groups.set(first, [...group, twin]);
  }
  return true;
}
