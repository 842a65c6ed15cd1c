import { TriangleTree } from '../../../../envelope/triangle-tree.js';
import { dot, normalise } from '../../../../kernel/vectors.js';
import { type Piece, cornersOf } from '../../../features/compose/pieces.js';
import { findShells } from '../shells.js';

const SIDES = 48;
/** In diameters: the most by which a drill may run on at either end, to come clear of a sloping surface. */
const MOST_OVERRUN = 1;
const LEAST_OVERRUN = 0.02;

/** A solid's outside and its cavities, to be drilled between. */
export class Drilling {
  private readonly whole: TriangleTree;
  private readonly outside: TriangleTree;
  private readonly cavities: TriangleTree;

  constructor(solid: Piece) {
    const shells = findShells(solid);
    const treeOf = (chosen: typeof shells): TriangleTree =>
      new TriangleTree(
        solid.positions,
        cornersOf(
          solid.triangles,
          chosen.flatMap(({ triangles }) => triangles),
        ),
      );
    this.whole = treeOf(shells);
    this.outside = treeOf(shells.filter(({ parent }) => !parent));
    this.cavities = treeOf(shells.filter(({ parent }) => parent && !parent.parent));
  }

  /** A drill from the outside nearest a point to the cavity nearest that, and how much wall it passes. */
  drillAt(point: Float64Array, diameter: number): { drill: Piece; depth: number } | undefined {
    const { outside, cavities } = this;
    outside.nearest(point);
    const entry = outside.closest.slice();
    if (cavities.nearest(entry) < 0) return undefined;
    const axis = cavities.closest.map((x, k) => x - entry[k]);
    const depth = normalise(axis);
    const rim = circleAround(axis).map((spoke) => spoke.map((x, k) => entry[k] + (diameter / 2) * x));
    const along = (from: Float64Array, length: number): Float64Array => from.map((x, k) => x + length * axis[k]);
    // Each end goes as far as the lines along the drill's side need to, from the middle of the wall, to leave it.
    const reach = (tree: TriangleTree, sign: number): number => {
      const direction = axis.map((x) => sign * x);
      const lengths = rim.map((start) =>
        tree.cast(along(start, depth / 2), direction, depth / 2 + MOST_OVERRUN * diameter) < 0 ? 0 : tree.distance,
      );
      return depth / 2 + sign * (Math.max(depth / 2, ...lengths) + LEAST_OVERRUN * diameter);
    };
    const ends = [reach(outside, -1), reach(cavities, 1)];
    // It must not reach the wall beyond the cavity.
    if (this.whole.cast(along(entry, 1.001 * depth), axis) >= 0)
      ends[1] = Math.min(ends[1], depth + this.whole.distance / 2);
    return { drill: prism(ends.flatMap((length) => rim.map((start) => along(start, length)))), depth };
  }
}

/** Unit vectors square to an axis, anticlockwise seen from its tip. */
function circleAround(axis: Float64Array): Float64Array[] {
  const sizes = axis.map(Math.abs);
  const seed = axis.map((_, k) => +(k === sizes.indexOf(Math.min(...sizes))));
  const u = seed.map((x, k) => x - dot(seed, axis) * axis[k]);
  normalise(u);
  const v = u.map((_, k) => axis[(k + 1) % 3] * u[(k + 2) % 3] - axis[(k + 2) % 3] * u[(k + 1) % 3]);
  return Array.from({ length: SIDES }, (_, i) => {
    const angle = (2 * Math.PI * i) / SIDES;
    return u.map((x, k) => x * Math.cos(angle) + v[k] * Math.sin(angle));
  });
}

/** The closed surface between two rings of points. */
function prism(points: Float64Array[]): Piece {
  const corners: number[] = [];
  for (let i = 0; i < SIDES; i++) {
    const next = (i + 1) % SIDES;
    corners.push(i, next, SIDES + next, i, SIDES + next, SIDES + i);
    if (i > 1) corners.push(0, i, i - 1, SIDES, SIDES + i - 1, SIDES + i);
  }
  return {
    positions: Float64Array.from(points.flatMap((point) => [...point])),
    triangles: Int32Array.from(corners),
    origins: new Int32Array(corners.length / 3),
  };
}
