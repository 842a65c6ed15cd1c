import { seededRandom } from '../../kernel/random.js';

export interface RandomSoup {
  positions: Float64Array;
  triangles: Uint32Array;
  /** Whether it is made of closed shells, so that no face of its mesh may close a hole. */
  isClosed: boolean;
}

const TETRAHEDRON = [1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1];
const BOX = [
  0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4, 2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5,
];

/**
 * A few tetrahedra, boxes and loose triangles with corners on a small integer grid, which gives the worst degeneracies.
 * Every third soup is then sheared, which rounds them into near-degeneracies.
 */
export function randomSoup(seed: number): RandomSoup {
  const random = seededRandom(seed);
  const below = (limit: number): number => Math.floor(random() * limit);
  const grid = 3 + below(2);
  const gridPoint = (): number[] => [below(grid), below(grid), below(grid)];
  const isWhole = seed % 2 === 0;
  let isClosed = isWhole;
  const corners: number[][] = [];
  for (let shells = 2 + below(3); shells > 0; shells--) {
    const [low, size] = [gridPoint(), [1 + below(2), 1 + below(2), 1 + below(2)]];
    const isBox = random() < 0.4;
    const points = Array.from({ length: 8 }, (_, i) =>
      isBox ? low.map((x, k) => x + ((i >> k) & 1) * size[k]) : gridPoint(),
    );
    // With a repeated corner a tetrahedron is a sheet drawn from both sides, which has a rim.
    isClosed &&= new Set(points.slice(0, 4).map(String)).size === 4;
    corners.push(...(isBox ? BOX : TETRAHEDRON).slice(isWhole ? 0 : 3 * below(2)).map((i) => points[i]));
  }
  for (let loose = isWhole ? 0 : 3 * below(5); loose > 0; loose--) corners.push(gridPoint());
  const sheared = corners.map(([x, y, z]) => (seed % 3 === 0 ? [x + 0.1 * y, y + 0.3 * z, z + x / 7] : [x, y, z]));
  return { positions: Float64Array.from(sheared.flat()), triangles: Uint32Array.from(corners, (_, i) => i), isClosed };
}
