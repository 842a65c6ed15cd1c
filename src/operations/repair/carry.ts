// Gives each triangle of a result the part and the appearance of the input where it lies, or nearest to it.
import { closestOnTriangle } from '../../../envelope/closest-point.js';
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { DisjointSets } from '../../../kernel/arrays.js';
import { copyPoint, dot, triangleCentre } from '../../../kernel/vectors.js';
import { selectAppearance } from '../../base/appearance.js';
import { selectLabels } from '../../base/labels.js';
import type { Labels, Surface } from '../../base/types.js';
import type { Piece } from '../../features/compose/pieces.js';
import { toWorkingScale } from '../../pipeline/intake.js';
import type { Request } from '../../pipeline/request.js';

/** In epsilons: a point this near a triangle lies on it. */
const TOUCHING = 0.05;
/** A point with more weight than this on one corner is that corner, and takes its values exactly. */
const WHOLE_WEIGHT = 0.999;
/** Texture coordinates are carried on beyond their triangle for up to this many times its size. */
const FARTHEST_WEIGHT = 8;

export function carryOver(
  input: Surface,
  result: Piece,
  { frame, settings }: Request,
): Pick<Surface, 'parts' | 'solids' | 'appearance'> {
  const { positions, triangles: c, origins } = result;
  const tree = new TriangleTree(toWorkingScale(input.positions, frame), input.triangles);
  const [point, foot] = [new Float64Array(3), new Float64Array(3)];
  const liesOn = (t: number): boolean =>
    t >= 0 &&
    t < tree.count &&
    closestOnTriangle(point, tree.coordinates, 9 * t, foot) <= (TOUCHING * settings.epsilon) ** 2;
  const isOnSource = new Uint8Array(origins.length);
  // Where triangles coincide, the origin tells them apart. It counts in the soup, so it is only a hint.
  const sources = Uint32Array.from(origins, (origin, t) => {
    triangleCentre(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2], point);
    const source = liesOn(origin) ? origin : tree.nearest(point);
    isOnSource[t] = +(tree.distance <= settings.epsilon || source === origin);
    return source;
  });
  const parts = input.parts && selectLabels(input.parts, sources);
  const solids = parts && solidsOf(result, parts);
  const labels = { parts, ...(solids && { solids }) };
  const given = input.appearance;
  if (!given) return labels;

  const appearance = selectAppearance(given, sources);
  const blend = (
    channel: 'cornerColours' | 'uvs',
    size: number,
    corner: number,
    t: number,
    weights: number[],
  ): void => {
    const [from, to] = [given[channel], appearance[channel]];
    const whole = weights.findIndex(
      (weight) => Math.abs(weight - 1) < 1 - WHOLE_WEIGHT && Math.min(...weights) > WHOLE_WEIGHT - 1,
    );
    for (let k = 0; from && to && k < size; k++) {
      const at = (i: number): number => from[size * (3 * t + i) + k];
      to[size * corner + k] =
        whole >= 0 ? at(whole) : at(0) + weights[1] * (at(1) - at(0)) + weights[2] * (at(2) - at(0));
    }
  };
  for (let corner = 0; (given.cornerColours || given.uvs) && corner < c.length; corner++) {
    const t = Math.floor(corner / 3);
    const source = sources[t];
    copyPoint(positions, c[corner], point, 0);
    const isWithin = liesOn(source);
    const [nearest, extended] = [foot, point].map((place) => weightsOf(place, tree.coordinates, source));
    const mayExtend = !isWithin && isOnSource[t] && extended.every((weight) => Math.abs(weight) < FARTHEST_WEIGHT);
    // All corners take their texture coordinates from one triangle, since its neighbour may be elsewhere in the image.
    blend('uvs', 2, corner, source, mayExtend ? extended : nearest);
    const other = isWithin || !given.cornerColours ? source : tree.nearest(point, source);
    blend(
      'cornerColours',
      4,
      corner,
      other,
      other === source ? nearest : weightsOf(tree.closest, tree.coordinates, other),
    );
  }
  return { ...labels, appearance };
}

/** The parts, with those that share a vertex joined under a name such as `a+b`; undefined if none do. */
function solidsOf({ positions, triangles }: Piece, { ids, names }: Labels): Labels | undefined {
  const joined = new DisjointSets(names.length);
  const partAt = new Int32Array(positions.length / 3).fill(-1);
  triangles.forEach((vertex, corner) => {
    const part = ids[Math.floor(corner / 3)];
    if (partAt[vertex] >= 0) joined.join(part, partAt[vertex]);
    partAt[vertex] = part;
  });
  if (names.every((_, id) => joined.find(id) === id)) return undefined;
  const longer = [...names];
  names.forEach((name, id) => joined.find(id) < id && (longer[joined.find(id)] += `+${name}`));
  return { ids: ids.map((id) => joined.find(id)), names: longer };
}

/** The barycentric coordinates of a point's foot on the plane of a triangle. */
function weightsOf(point: Float64Array, coordinates: Float64Array, t: number): number[] {
  const fromFirst = (to: Float64Array, at: number): Float64Array =>
    point.map((_, k) => to[at + k] - coordinates[9 * t + k]);
  const [u, v, w] = [fromFirst(coordinates, 9 * t + 3), fromFirst(coordinates, 9 * t + 6), fromFirst(point, 0)];
  const [uu, uv, vv, wu, wv] = [dot(u, u), dot(u, v), dot(v, v), dot(w, u), dot(w, v)];
  const area = uu * vv - uv * uv;
  const [s, r] = area > 0 ? [(wu * vv - wv * uv) / area, (wv * uu - wu * uv) / area] : [0, 0];
  return [1 - s - r, s, r];
}
