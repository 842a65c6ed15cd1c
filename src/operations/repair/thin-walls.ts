import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { DisjointSets } from '../../../kernel/arrays.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { boundingBox, boxDiagonal, dot, normalise, squaredDistance, triangleNormal } from '../../../kernel/vectors.js';
import type { Point } from '../../base/types.js';
import { workingLength } from '../../options/settings.js';
import { LENGTH, type Length } from '../../options/values.js';
import { type SurfaceInput, roughMeasures } from '../../pipeline/intake.js';
import { repair } from './repair.js';

/** Samples are half a wall apart, unless that makes more than about this many. */
const MOST_SAMPLES = 200_000;
/** The two sides of a wall are within the angle with this cosine of parallel. Blunter ones make an edge. */
const LEAST_COSINE = 0.7;
/** A wall that was drawn at the limit passes, however its numbers were rounded. */
const ROUNDING_SHARE = 1e-4;

/** A connected place where a solid is too thin, in model units. */
export interface ThinWall {
  /** The least thickness there, and the middle of the wall where it is found. */
  thickness: number;
  at: Point;
  /** Of one side. */
  area: number;
  bounds: [low: Point, high: Point];
}

/**
 * The places where a solid is thinner than `least`, the thinnest first. Thickness is measured inward from the surface
 * along its normal, on the solid that `repair` makes of the input.
 *
 * @example
 * for (const { thickness, at } of await findThinWalls(part, 0.8)) console.log(thickness, at);
 */
export async function findThinWalls(input: SurfaceInput, least: Length): Promise<ThinWall[]> {
  LENGTH.check('the least thickness', least ?? NaN);
  const { positions, triangles } = await repair(input, { precision: 'double' });
  const box = boundingBox(positions);
  const limit = workingLength(least, { scale: 1, diagonal: boxDiagonal(box), resolution: 0 });
  const finest = Math.sqrt(roughMeasures(positions, triangles).area / MOST_SAMPLES);
  const spacing = Math.max(finest, Math.min(limit / 2, 10 * finest));
  const tree = new TriangleTree(positions, triangles);
  const [inward, facing] = [new Float64Array(3), new Float64Array(3)];
  // Samples are gathered by the cell that the middle of the wall is in, so that its two sides make one place.
  const cells = new IndexTable();
  const found: (ThinWall & { cell: number[] })[] = [];
  for (let t = 0; t < tree.count; t++) {
    triangleNormal(tree.coordinates, 3 * t, 3 * t + 2, 3 * t + 1, inward);
    const area = normalise(inward) / 2;
    forSamples(tree.coordinates.slice(9 * t, 9 * t + 9), area, spacing, (point, share) => {
      const hit = tree.cast(point, inward, (1 - ROUNDING_SHARE) * limit, t);
      if (hit < 0) return;
      triangleNormal(tree.coordinates, 3 * hit, 3 * hit + 1, 3 * hit + 2, facing);
      if (!(dot(facing, inward) > LEAST_COSINE * Math.sqrt(dot(facing, facing)))) return;
      const at = [...point].map((x, k) => x + (tree.distance / 2) * inward[k]) as Point;
      const cell = at.map((x, k) => 1 + Math.floor((x - box[k]) / (2 * spacing)));
      const sample = { thickness: tree.distance, at, area: share / 2, bounds: [at, at] as [Point, Point] };
      const index = cells.claim(cell[0], cell[1], cell[2], found.length);
      found[index] = { ...(found[index] ? merged(found[index], sample) : sample), cell };
    });
  }

  const places = new DisjointSets(found.length);
  found.forEach(({ cell: [x, y, z] }, index) => {
    for (let i = 0; i < 27; i++) {
      const other = cells.get(x - 1 + (i % 3), y - 1 + (Math.floor(i / 3) % 3), z - 1 + Math.floor(i / 9));
      if (other >= 0) places.join(index, other);
    }
  });
  const walls = new Map<number, ThinWall>();
  found.forEach((one, index) => {
    const first = places.find(index);
    walls.set(first, merged(walls.get(first) ?? { ...one, area: 0 }, one));
  });
  return [...walls.values()].sort((a, b) => a.thickness - b.thickness);
}

function merged(one: ThinWall, other: ThinWall): ThinWall {
  const { thickness, at } = other.thickness < one.thickness ? other : one;
  const bound = (side: number, pick: (a: number, b: number) => number): Point =>
    one.bounds[side].map((x, k) => pick(x, other.bounds[side][k])) as Point;
  return { thickness, at, area: one.area + other.area, bounds: [bound(0, Math.min), bound(1, Math.max)] };
}

/** Halves a triangle's longest side until none is much over `spacing`, and visits the centre and area of each piece. */
function forSamples(
  p: Float64Array,
  area: number,
  spacing: number,
  visit: (point: Float64Array, area: number) => void,
): void {
  const lengths = [0, 1, 2].map((k) => squaredDistance(p, k, (k + 1) % 3));
  const longest = Math.max(...lengths);
  if (longest <= 4 * spacing * spacing)
    return visit(
      new Float64Array(3).map((_, k) => (p[k] + p[3 + k] + p[6 + k]) / 3),
      area,
    );
  const ends = [lengths.indexOf(longest), (lengths.indexOf(longest) + 1) % 3];
  for (const end of ends) {
    const half = p.slice();
    for (let k = 0; k < 3; k++) half[3 * end + k] = (p[3 * ends[0] + k] + p[3 * ends[1] + k]) / 2;
    forSamples(half, area / 2, spacing, visit);
  }
}
