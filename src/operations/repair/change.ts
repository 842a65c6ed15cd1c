// What a repair kept of its input, and how far the rest has moved.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { joined, indicesWhere } from '../../../kernel/arrays.js';
import { triangleArea } from '../../../kernel/vectors.js';
import { type Piece, cornersOf } from '../../features/compose/pieces.js';
import { type Distances, measureDistances } from '../../measure/distances.js';
import type { Request } from '../../pipeline/request.js';
import type { Attempt } from './attempts.js';
import { HOLE_PATCH } from './origins.js';
import { DOUBLE, singlePrecision } from './precision.js';
import type { RepairReport } from './report.js';

/** For each triangle, whether it has the same corners as its origin, in 32 bits where those can tell its corners apart. */
function findKept({ positions, triangles, origins }: Piece, { soup, frame, settings }: Request): Uint8Array {
  const single = singlePrecision(frame);
  const [p, q] = [positions, soup.positions].map(single.grain < settings.epsilon ? single.round : DOUBLE.round);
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

export function tallyKept(surface: Piece, request: Request): Pick<RepairReport, 'keptTriangles' | 'keptShare'> {
  const { positions, triangles: c } = surface;
  let [keptTriangles, keptArea, area] = [0, 0, 0];
  findKept(surface, request).forEach((isKept, t) => {
    const size = triangleArea(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2]);
    keptTriangles += isKept;
    keptArea += isKept * size;
    area += size;
  });
  return { keptTriangles, keptShare: keptArea / area };
}

/** The distances between a result and its input. Triangles that were kept need no measuring. */
export function measureChange(attempt: Attempt, request: Request): Distances {
  const { soup, settings, regionRule } = request;
  const isKept = findKept(attempt.surface, request);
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
  const expected = attempt.loose ? treeOf(attempt.loose) : (regionRule.expected ?? changed);
  const isExempt = (t: number): boolean => origins[t] === HOLE_PATCH || isKept[t] === 1;
  return measureDistances(input, positions, triangles, isExempt, settings.epsilon, expected);
}
