import { TriangleTree } from '../../../../envelope/triangle-tree.js';
import { boundingBox, boxDiagonal, dot, normalise, triangleNormal } from '../../../../kernel/vectors.js';
import type { Surface } from '../../../base/types.js';

/** Shares of the diagonal: nearer surfaces touch, and no tolerance is coarser than the second. */
const CONTACT = 1e-6;
const REACH = 0.02;
/** The two sides of a wall or a gap are within the angle with this cosine of facing each other. Others make an edge. */
const OPPOSED = -0.9;
/** A triangle is probed at its centre and toward each corner, unless there are more than this many. */
const MOST_PROBED_WELL = 100_000;
const PROBES = [
  [1 / 3, 1 / 3, 1 / 3],
  [0.8, 0.1, 0.1],
  [0.1, 0.8, 0.1],
  [0.1, 0.1, 0.8],
];

/** For each triangle, how far it is to an opposed one through the solid and through the air; infinite if that is far. */
export function measureClearances(
  { positions, triangles }: Surface,
  flipped: Uint8Array,
): { walls: Float32Array; gaps: Float32Array } {
  const tree = new TriangleTree(positions, triangles);
  const diagonal = boxDiagonal(boundingBox(positions, triangles));
  const [walls, gaps] = [0, 1].map(() => new Float32Array(tree.count).fill(Infinity));
  const [normal, other, direction, origin] = [0, 1, 2, 3].map(() => new Float64Array(3));
  const outward = (t: number, out: Float64Array): number => {
    triangleNormal(tree.coordinates, 3 * t, 3 * t + 1 + flipped[t], 3 * t + 2 - flipped[t], out);
    return normalise(out);
  };
  const probes = tree.count > MOST_PROBED_WELL ? PROBES.slice(0, 1) : PROBES;
  const c = tree.coordinates;
  for (const t of tree.nodes.order) {
    if (outward(t, normal) === 0) continue;
    for (const widths of [walls, gaps])
      for (const [u, v, w] of probes) {
        for (let k = 0; k < 3; k++) {
          direction[k] = widths === gaps ? normal[k] : -normal[k];
          origin[k] =
            u * c[9 * t + k] + v * c[9 * t + 3 + k] + w * c[9 * t + 6 + k] + CONTACT * diagonal * direction[k];
        }
        const hit = tree.cast(origin, direction, REACH * diagonal, t);
        if (hit >= 0 && outward(hit, other) > 0 && dot(normal, other) < OPPOSED)
          widths[t] = Math.min(widths[t], tree.distance + CONTACT * diagonal);
      }
  }
  return { walls, gaps };
}
