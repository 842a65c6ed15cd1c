// Two triangles that cross cannot both be faces of a mesh, so no flip recovers them. Their pieces can.
import { IntList, joined } from '../../../../kernel/arrays.js';
import { collinear } from '../../../../kernel/predicates.js';
import { TriangleTree } from '../../../../envelope/triangle-tree.js';
import { haveSameCorners, intersectionTest } from '../../../measure/intersections.js';
import { forNearPairs } from '../../../measure/near-pairs.js';
import { weld } from '../../../mesh/weld.js';
import { cut } from './cut.js';

/** Triangles with area, on distinct points. */
export interface Pieces {
  positions: Float64Array;
  triangles: Int32Array;
  /** The triangle that each is a piece of. */
  originals: Int32Array;
}

/** Those of some triangles that have a plane. */
export function withArea(positions: Float64Array, triangles: Int32Array, originals?: Int32Array): Pieces {
  const kept = new IntList(triangles.length);
  const numbers = new IntList();
  for (let at = 0; at < triangles.length; at += 3) {
    if (collinear(positions, triangles[at], triangles[at + 1], triangles[at + 2])) continue;
    kept.push3(triangles[at], triangles[at + 1], triangles[at + 2]);
    numbers.push(originals ? originals[at / 3] : at / 3);
  }
  return { positions, triangles: kept.toArray(), originals: numbers.toArray() };
}

/**
 * Cuts triangles along the lines where they meet. The new points follow the others. They are rounded, so a few pieces may
 * still cross by a hair; but each triangle's pieces have its outline, and a closed surface stays closed.
 */
export function* cutAtCrossings(whole: Pieces): Generator<void, Pieces> {
  const { positions, triangles } = whole;
  const pairs = meetingPairs(positions, triangles);
  if (pairs.length === 0) return whole;
  const { points, faces, sources, repeats } = yield* cut(positions, triangles, pairs);
  const corners = joined(Int32Array, [faces, repeats.faces]);
  const originals = joined(Int32Array, [sources, repeats.sources]).map((t) => whole.originals[t]);
  // Welding numbers points by their first use, so listing the old ones first keeps their numbers.
  const count = positions.length / 3;
  const listed = joined(Int32Array, [new Int32Array(count).map((_, vertex) => vertex), corners]);
  const welded = weld(points.positions.subarray(0, 3 * points.count), listed);
  return withArea(welded.positions, welded.triangles.subarray(count), originals);
}

function meetingPairs(positions: Float64Array, triangles: Int32Array): Int32Array {
  const tree = new TriangleTree(positions, triangles);
  const meet = intersectionTest(positions, triangles, tree);
  const [pairs, twins] = [new IntList(), new IntList()];
  const isCut = new Uint8Array(tree.count);
  forNearPairs(tree, 0, undefined, (s, t) => {
    const list = haveSameCorners(triangles, s, triangles, t) ? twins : meet(s, t) ? pairs : undefined;
    list?.push(s);
    list?.push(t);
    if (list === pairs) isCut[s] = isCut[t] = 1;
  });
  // Triangles with the same corners must be cut alike, if they are cut at all.
  return joined(Int32Array, [pairs.view(), twins.view().filter((t) => isCut[t])]);
}
