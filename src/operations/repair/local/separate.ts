// Makes a manifold of a closed surface that touches itself along edges and at vertices.
import { DisjointSets, IntList, joined } from '../../../../kernel/arrays.js';
import { edgeRings, mateOf, nextCorner, previousCorner, triangleOf } from '../../../../kernel/edge-rings.js';
import { IndexTable } from '../../../../kernel/index-table.js';
import { orient } from '../../../../kernel/predicates.js';
import { normalise, squaredDistance, triangleNormal, triangleWidth } from '../../../../kernel/vectors.js';
import type { Piece } from '../../../features/compose/pieces.js';
import type { Precision } from '../precision.js';

/** A vertex is drawn back by at most this share of the width of its triangles. */
const WIDTH_SHARE = 0.25;

/**
 * For each side, the one that it goes on into: the next around their edge, through the solid or through the space
 * outside it. Returns undefined if faces do not alternate around some edge, as they do on a solid's boundary.
 */
export function pairSides({ positions, triangles: c }: Piece, through: 'solid' | 'space'): Int32Array | undefined {
  const rings = edgeRings(c, positions.length / 3);
  const onward = through === 'solid' ? -1 : 1;
  const mates = rings.map((_, side) => {
    const [a, b] = [c[side], c[nextCorner(side)]];
    if (mateOf(rings, side) >= 0) return c[rings[side]] === b ? rings[side] : -1;
    const turn = (from: number, to: number): number =>
      onward * orient(positions, a, b, c[previousCorner(from)], c[previousCorner(to)]);
    let next = -1;
    for (let other = rings[side]; other !== side; other = rings[other])
      if (c[other] === b && (next < 0 || (turn(side, other) - turn(side, next) || turn(other, next)) > 0)) next = other;
    return next;
  });
  return mates.every((mate, side) => mates[mate] === side) ? mates : undefined;
}

/**
 * Gives each fan of triangles a vertex of its own, and draws all but one at each place back by about `gap`. Lists the
 * vertices at those places, where triangles may still meet. Other vertices keep their numbers.
 */
export function separate(
  surface: Piece,
  mates: Int32Array,
  gap: number,
  precision: Precision,
): { surface: Piece; pinches: number[] } {
  const { positions: p, triangles: c } = surface;
  const fans = new DisjointSets(c.length);
  mates.forEach((mate, side) => fans.join(side, nextCorner(mate)));
  const corners = c.slice();
  const isTaken = new Uint8Array(p.length / 3);
  const added: number[] = [];
  const pinches = new Set<number>();
  const addVertex = (a: number, b: number): number => {
    for (let k = 0; k < 3; k++) added.push((p[3 * a + k] + p[3 * b + k]) / 2);
    return (p.length + added.length) / 3 - 1;
  };
  c.forEach((vertex, corner) => {
    const first = fans.find(corner);
    if (first < corner) corners[corner] = corners[first];
    else if (isTaken[vertex]) pinches.add(vertex).add((corners[corner] = addVertex(vertex, vertex)));
    isTaken[vertex] = 1;
  });

  // Two sheets that share both ends of an edge can only part in its middle.
  const edges = new IndexTable(c.length / 2);
  const middles = new Map<number, number>();
  mates.forEach((mate, side) => {
    if (corners[side] > corners[mate] || edges.claim(corners[side], corners[mate], 0, side) === side) return;
    const middle = addVertex(c[side], c[mate]);
    middles.set(side, middle).set(mate, middle);
    pinches.add(middle).add(corners[side]).add(corners[mate]);
  });
  if (pinches.size === 0) return { surface, pinches: [] };
  const divided = {
    positions: joined(Float64Array, [p, added]),
    ...divideSides(corners, surface.origins, middles),
  };
  drawBack(divided, p.length / 3, gap, precision);
  return { surface: divided, pinches: [...pinches] };
}

function divideSides(corners: Int32Array, sources: Int32Array, middles: Map<number, number>): Omit<Piece, 'positions'> {
  const [triangles, origins] = [new IntList(corners.length), new IntList(sources.length)];
  const add = (ends: number[], between: (number | undefined)[], origin: number): void => {
    const k = between.findIndex((middle) => middle !== undefined);
    if (k < 0) {
      triangles.push3(ends[0], ends[1], ends[2]);
      return origins.push(origin);
    }
    const [next, last] = [(k + 1) % 3, (k + 2) % 3];
    add([ends[k], between[k]!, ends[last]], [undefined, undefined, between[last]], origin);
    add([between[k]!, ends[next], ends[last]], [undefined, between[next], undefined], origin);
  };
  sources.forEach((origin, t) => {
    const sides = [3 * t, 3 * t + 1, 3 * t + 2];
    add(
      sides.map((side) => corners[side]),
      sides.map((side) => middles.get(side)),
      origin,
    );
  });
  return { triangles: triangles.view(), origins: origins.view() };
}

/** Moves the vertices from `first` on into the cone or the wedge that their fans make. */
function drawBack({ positions: p, triangles: c }: Piece, first: number, gap: number, precision: Precision): void {
  const moved = p.subarray(3 * first);
  const directions = new Float64Array(moved.length);
  const steps = new Float64Array(moved.length / 3).fill(gap);
  const [normal, toward] = [new Float64Array(3), new Float64Array(3)];
  c.forEach((vertex, corner) => {
    if (vertex < first) return;
    const [b, d] = [c[nextCorner(corner)], c[previousCorner(corner)]];
    const [toB, toD] = [b, d].map((end) => Math.sqrt(squaredDistance(p, vertex, end)));
    // Each triangle pulls along its bisector, by twice the sine of half its angle, whatever its size.
    triangleNormal(p, vertex, b, d, normal);
    normalise(normal);
    for (let k = 0; k < 3; k++)
      toward[k] = (p[3 * d + k] - p[3 * vertex + k]) / toD - (p[3 * b + k] - p[3 * vertex + k]) / toB || 0;
    for (let k = 0; k < 3; k++)
      directions[3 * (vertex - first) + k] +=
        toward[(k + 1) % 3] * normal[(k + 2) % 3] - toward[(k + 2) % 3] * normal[(k + 1) % 3];
    const t = 3 * triangleOf(corner);
    steps[vertex - first] = Math.min(
      steps[vertex - first],
      WIDTH_SHARE * triangleWidth(p, c[t], c[t + 1], c[t + 2]) || 0,
    );
  });
  steps.forEach((step, i) => {
    const direction = directions.subarray(3 * i, 3 * i + 3);
    normalise(direction);
    for (let k = 0; k < 3; k++) moved[3 * i + k] += step * direction[k];
  });
  moved.set(precision.round(moved));
}
