// What a repair kept of its input, and how far the rest has moved.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { joined } from '../../../kernel/arrays.js';
import { type Piece, cornersOf, indicesWhere } from '../../features/compose/pieces.js';
import { type Distances, measureDistances } from '../../measure/distances.js';
import type { Request } from '../../pipeline/request.js';
import type { Soup } from '../../stages/prepare/prepare.js';
import type { Attempt } from './attempts.js';
import type { Job } from './job.js';
import { HOLE_PATCH } from './origins.js';

/** For each triangle, whether it has the same corners as its origin, to the precision of the output. */
export function findKept({ positions, triangles, origins }: Piece, soup: Soup, round: Job['roundGiven']): Uint8Array {
  const [p, q] = [round(positions), round(soup.positions)];
  const isCornerOf = (vertex: number, origin: number): boolean => {
    for (let corner = 3 * origin; corner < 3 * origin + 3; corner++) {
      const at = 3 * soup.triangles[corner];
      if (p[3 * vertex] === q[at] && p[3 * vertex + 1] === q[at + 1] && p[3 * vertex + 2] === q[at + 2]) return true;
    }
    return false;
  };
  const isKept = new Uint8Array(origins.length);
  origins.forEach((origin, t) => {
    const kept = origin !== HOLE_PATCH && isCornerOf(triangles[3 * t], origin);
    isKept[t] = +(kept && isCornerOf(triangles[3 * t + 1], origin) && isCornerOf(triangles[3 * t + 2], origin));
  });
  return isKept;
}

/** The distances between a result and its input. Triangles that were kept need no measuring. */
export function measureChange(
  attempt: Attempt,
  isKept: Uint8Array,
  { soup, settings, arrangement }: Request,
): Distances {
  const { positions, triangles, origins } = attempt.surface;
  const treeOf = (chosen: Int32Array): TriangleTree =>
    new TriangleTree(soup.positions, cornersOf(soup.triangles, chosen));
  const stays = new Uint8Array(soup.triangles.length / 3);
  origins.forEach((origin, t) => isKept[t] && (stays[origin] = 1));
  const changed = treeOf(indicesWhere(stays.length, (origin) => !stays[origin]));
  const near = joined(
    Float64Array,
    [changed, ...attempt.references].map((tree) => tree.coordinates),
  );
  const input =
    attempt.references.length > 0
      ? new TriangleTree(
          near,
          indicesWhere(near.length / 3, () => true),
        )
      : changed;
  const expected = attempt.loose ? treeOf(attempt.loose) : (arrangement.expected ?? changed);
  const isExempt = (t: number): boolean => origins[t] === HOLE_PATCH || isKept[t] === 1;
  return measureDistances(input, positions, triangles, isExempt, settings.epsilon, expected);
}
