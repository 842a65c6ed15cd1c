// Cuts the input along the sides of boxes, so that each triangle is either in a box or out of it.
import { IndexTable } from '../../../kernel/index-table.js';
import { relabelled } from '../../base/labels.js';
import type { Labels } from '../../base/types.js';
import { weld } from '../../mesh/weld.js';
import type { Request } from '../../pipeline/request.js';

interface Pieces {
  positions: number[];
  triangles: number[];
  /** The triangle that each piece came from. */
  origins: number[];
}

/**
 * Cuts the triangles that reach a box by the plane of one of its sides. Their neighbours are cut at the same points,
 * so that a closed surface stays closed.
 */
function cutAlong({ positions: p, triangles, origins }: Pieces, box: number[], side: number, slack: number): Pieces {
  const axis = side % 3;
  const heightOf = (vertex: number): number => p[3 * vertex + axis] - box[side];
  const sideOf = (vertex: number): number => (Math.abs(heightOf(vertex)) > slack ? Math.sign(heightOf(vertex)) : 0);
  const crossings = new IndexTable();
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = triangles.slice(at, at + 3);
    const misses = (k: number): boolean =>
      corners.every((v) => p[3 * v + k] < box[k] - slack) || corners.every((v) => p[3 * v + k] > box[3 + k] + slack);
    if ([0, 1, 2].some(misses)) continue;
    corners.forEach((from, k) => {
      const [a, b] = [Math.min(from, corners[(k + 1) % 3]), Math.max(from, corners[(k + 1) % 3])];
      if (sideOf(a) * sideOf(b) >= 0 || crossings.claim(a, b, 0, p.length / 3) < p.length / 3) return;
      const share = heightOf(a) / (heightOf(a) - heightOf(b));
      p.push(...[0, 1, 2].map((i) => (i === axis ? box[side] : p[3 * a + i] + share * (p[3 * b + i] - p[3 * a + i]))));
    });
  }

  const cut: Pieces = { positions: p, triangles: [], origins: [] };
  const add = (corners: number[], origin: number): void => {
    for (let k = 0; k < 3; k++) {
      const [a, b, c] = [corners[k], corners[(k + 1) % 3], corners[(k + 2) % 3]];
      const middle = crossings.get(Math.min(a, b), Math.max(a, b), 0);
      if (middle < 0) continue;
      add([a, middle, c], origin);
      return add([middle, b, c], origin);
    }
    cut.triangles.push(...corners);
    cut.origins.push(origin);
  };
  origins.forEach((origin, t) => add(triangles.slice(3 * t, 3 * t + 3), origin));
  return cut;
}

/** The same request on the pieces of its triangles. A vertex within `slack` of a side counts as on it. */
export function cutByBoxes(request: Request, boxes: number[][], slack: number): Request {
  if (boxes.length === 0) return request;
  const { soup, surface, frame } = request;
  const welded = weld(soup.positions, soup.triangles);
  const all = Array.from({ length: soup.triangles.length / 3 }, (_, t) => t);
  let pieces = { positions: [...welded.positions], triangles: [...welded.triangles], origins: all };
  for (const box of boxes) for (let side = 0; side < 6; side++) pieces = cutAlong(pieces, box, side, slack);

  const { origins } = pieces;
  const inherited = (values?: ArrayLike<number>): number[] | undefined => values && origins.map((t) => values[t]);
  const labels = (given?: Labels): Labels | undefined =>
    given && relabelled(given, Uint32Array.from(inherited(given.ids)!));
  const [positions, triangles] = [Float64Array.from(pieces.positions), Uint32Array.from(pieces.triangles)];
  return {
    ...request,
    soup: {
      ...soup,
      positions,
      triangles,
      tags: inherited(soup.tags),
      operands: inherited(soup.operands),
      spent: inherited(soup.spent),
    },
    surface: {
      ...surface,
      positions: positions.map((x) => x / frame.scale),
      triangles,
      parts: labels(surface.parts),
      tags: labels(surface.tags),
    },
    tags: labels(request.tags),
    resultSteps: [
      (mesh) => ({ ...mesh, sources: mesh.sources.map((source) => (source < 0 ? source : origins[source])) }),
      ...request.resultSteps,
    ],
  };
}
