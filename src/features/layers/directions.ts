// Which way a wall vertex is extruded: where it stands most upright on all of its faces.
import { along, cross, inner, inPlane, minus, normalOf, times, unit } from '../../base/points.js';
import type { Point } from '../../base/types.js';

/** Faces without layers that turn by more than this, as a cosine, have a crease between them. It is 30°. */
const SMOOTH = Math.cos(Math.PI / 6);

/** A face without layers at a wall vertex. */
export interface Side {
  tag: number;
  /** Its other corners, of which an edge has one, and the vectors to them. */
  ends: number[];
  spokes: Point[];
}

/** The least cosine between a unit direction and some unit normals. Layers are possible only where it is positive. */
export function visibility(direction: Point, normals: Point[]): number {
  return normals.reduce((least, normal) => Math.min(least, inner(direction, normal)), Infinity);
}

/**
 * The unit direction of the greatest visibility. It points to the nearest point of the normals' convex hull, which
 * lies on one of them, between two or among three. The normal that is seen worst joins those, until none is left.
 */
export function mostNormal(normals: Point[]): Point {
  let support = [normals[0]];
  let best = unit(normals[0]);
  for (let step = 0; step < 4 * normals.length; step++) {
    const worst = normals.reduce((one, other) => (inner(best, other) < inner(best, one) ? other : one));
    if (inner(best, worst) >= visibility(best, support) - 1e-12) break;
    const all = [...support, worst];
    const subsets = [
      [worst],
      ...support.flatMap((a, i) => [[worst, a], ...support.slice(0, i).map((b) => [worst, a, b])]),
    ];
    const scores = subsets.map((subset) => visibility(equallyNormal(subset), all));
    support = subsets[scores.indexOf(Math.max(...scores))];
    best = equallyNormal(support);
  }
  return best;
}

/** The direction to the nearest point of the line or plane through some points. */
function equallyNormal([a, b, c]: Point[]): Point {
  if (!b) return unit(a);
  if (!c) return unit(inPlane(a, unit(minus(b, a))));
  const axis = normalOf(a, b, c);
  return unit(times(axis, Math.sign(inner(axis, a))));
}

/** The spokes along which some sides crease or change their tag, and the number of separate fans that the sides form. */
export function bordersOf(sides: Side[], smooth: number = SMOOTH): { borders: Point[]; fans: number } {
  const byEnd = new Map<number, { spoke: Point; sides: Side[] }>();
  for (const side of sides)
    side.ends.forEach((end, k) => {
      if (!byEnd.has(end)) byEnd.set(end, { spoke: side.spokes[k], sides: [] });
      byEnd.get(end)!.sides.push(side);
    });
  const borders: Point[] = [];
  let fans = sides.length;
  for (const { spoke, sides: shared } of byEnd.values()) {
    fans -= shared.length - 1;
    const [one, other] = shared;
    if (!other) continue;
    if (shared.length > 2 || one.tag !== other.tag || Math.abs(inner(planeOf(one), planeOf(other))) < smooth)
      borders.push(spoke);
  }
  return { borders, fans };
}

export function planeOf({ spokes }: Side): Point {
  return unit(cross(spokes[0], spokes[1]));
}

/**
 * The best direction that keeps a vertex on its sides, and on the border between them if there is one. There is none
 * where it would have to follow two borders.
 */
export function slidingDirection(normals: Point[], sides: Side[]): Point | undefined {
  if (sides[0].spokes.length === 1) return sides.length === 1 ? unit(sides[0].spokes[0]) : undefined;
  const { borders, fans } = bordersOf(sides);
  if (fans !== 1 || borders.length > 1) return undefined;
  if (borders.length === 1) return unit(borders[0]);
  const candidates = sides.flatMap((side) => {
    const plane = planeOf(side);
    const direction = mostNormal(normals.map((normal) => inPlane(normal, plane)));
    const [first, second] = side.spokes;
    const isWithin = inner(cross(first, direction), plane) > 0 && inner(cross(direction, second), plane) > 0;
    return isWithin ? [unit(inPlane(direction, plane))] : side.spokes.map(unit);
  });
  return candidates.reduce((one, other) => (visibility(other, normals) > visibility(one, normals) ? other : one));
}

/** Turns a direction toward another by a share, unless that would cost much of its visibility. */
export function leaned(direction: Point, toward: Point, share: number, normals: Point[]): Point | undefined {
  const result = unit(along(times(direction, 1 - share), toward, share));
  return visibility(result, normals) >= 0.7 * visibility(direction, normals) ? result : undefined;
}
