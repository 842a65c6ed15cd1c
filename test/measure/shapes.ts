import type { Point } from '../../src/base/types.js';

export interface Triangles {
  positions: Float64Array;
  triangles: Uint32Array;
}

/** The six tetrahedra around a cube's diagonal, each right-handed, by the bits x, y, z of their corners. */
const CUBE = [0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7];

/** The unit cubes at some integer places, as one conforming mesh. */
export function cubes(cells: Point[]): { positions: Float64Array; tetrahedra: Uint32Array } {
  const indices = new Map<string, number>();
  const positions: number[] = [];
  const tetrahedra = cells.flatMap((cell) =>
    CUBE.map((bits) => {
      const corner = cell.map((x, k) => x + ((bits >> k) & 1));
      if (!indices.has(`${corner}`)) indices.set(`${corner}`, positions.push(...corner) / 3 - 1);
      return indices.get(`${corner}`)!;
    }),
  );
  return { positions: Float64Array.from(positions), tetrahedra: Uint32Array.from(tetrahedra) };
}

/** A box whose sides face outward and are each cut into `n` by `n` squares. No vertex is shared. */
export function box(low: Point, high: Point, n: number = 1): Triangles {
  const corners: Point[] = [];
  for (let axis = 0; axis < 3; axis++)
    for (const side of [0, 1])
      for (let square = 0; square < n * n; square++) {
        const corner = (bits: number): Point => {
          const shares = [side, ((square % n) + (bits & 1)) / n, (Math.floor(square / n) + (bits >> 1)) / n];
          return low.map((x, k) => x + (high[k] - x) * shares[(k - axis + 3) % 3]) as Point;
        };
        corners.push(...(side ? [0, 1, 3, 0, 3, 2] : [0, 3, 1, 0, 2, 3]).map(corner));
      }
  return soup(corners);
}

/** A sphere about the origin, with every vertex on it. */
export function sphere(radius: number, n: number): Triangles {
  const { positions: p, triangles } = box([-1, -1, -1], [1, 1, 1], n);
  const lengthAt = (i: number): number => Math.hypot(p[i], p[i + 1], p[i + 2]);
  return { positions: p.map((x, i) => (radius * x) / lengthAt(i - (i % 3))), triangles };
}

/** Three corners a triangle. */
export function soup(corners: Point[]): Triangles {
  return { positions: Float64Array.from(corners.flat()), triangles: Uint32Array.from(corners.keys()) };
}

export function quad(a: Point, b: Point, c: Point, d: Point): Triangles {
  return soup([a, b, c, a, c, d]);
}

export function together(...parts: Triangles[]): Triangles {
  const cornersOf = ({ positions: p, triangles }: Triangles): Point[] =>
    Array.from(triangles, (v) => [p[3 * v], p[3 * v + 1], p[3 * v + 2]]);
  return soup(parts.flatMap(cornersOf));
}

/**
 * Two pyramids of three tetrahedra each, over and under one triangle. The middle of each base bulges toward the other
 * pyramid, so that they overlap; or, if `bulge` is negative, is hollow.
 */
export function lens(bulge: number) {
  const positions = Float64Array.of(2, 0, 0, -1, 2, 0, -1, -2, 0, 0, 0, 3, 0, 0, -bulge, 0, 0, -3, 0, 0, bulge);
  const upper = [0, 1, 2].flatMap((k) => [k, (k + 1) % 3, 4, 3]);
  const lower = [0, 1, 2].flatMap((k) => [(k + 1) % 3, k, 6, 5]);
  return { positions, tetrahedra: Uint32Array.of(...upper, ...lower) };
}
