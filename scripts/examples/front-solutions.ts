// Two solutions with thin layers, and the rounds of solving and adapting that find them. A formula stands for the solver.
import { tetrahedronVolume, triangleNormal } from '../../kernel/vectors.js';
import { type AdaptOptions, type Point, type VolumeMesh, adapt, tetrahedralize } from '../../src/index.js';

export type Solution = (x: number, y: number, z: number) => number;

/** A box from the origin to a corner. */
export function boxSurface(corner: Point): { positions: number[]; triangles: number[] } {
  const positions = Array.from({ length: 24 }, (_, i) => corner[i % 3] * ((Math.floor(i / 3) >> (i % 3)) & 1));
  const sides = ['0231', '4576', '0154', '2673', '0462', '1375'];
  return { positions, triangles: sides.flatMap(([a, b, c, d]) => [a, b, c, a, c, d].map(Number)) };
}

/** In the unit cube: a step from -1 to 1, about 0.02 wide, across a sphere around one corner. */
export const front: Solution = (x, y, z) => Math.tanh((Math.hypot(x, y, z) - 0.8) / 0.01);

/** In micrometres. Donors have diffused down from the top, z = 1, through a window over x, y < 0.8. */
export const WAFER: Point = [1.6, 1.6, 1];

/** The net doping in cm⁻³: a Gaussian tail of donors, with a smaller spread sideways, in a p-type substrate. */
export const netDoping: Solution = (x, y, z) => {
  const aside = Math.hypot(Math.max(0, x - 0.8), Math.max(0, y - 0.8));
  return 1e19 * Math.exp(-(((1 - z) / 0.15) ** 2) - (aside / 0.12) ** 2) - 1e16;
};

/** The doping as device simulators refine on it: logarithmic in both signs, and linear through the junction. */
export const doping: Solution = (x, y, z) => Math.asinh(netDoping(x, y, z) / 2e15);

export function valuesOn({ positions: p }: VolumeMesh, solution: Solution): Float64Array {
  return new Float64Array(p.length / 3).map((_, v) => solution(p[3 * v], p[3 * v + 1], p[3 * v + 2]));
}

/** Starts from a uniform mesh of a box, and adapts it so many times, each to the solution's values on the last mesh. */
export async function adaptTo(
  solution: Solution,
  corner: Point,
  rounds: number,
  goal: AdaptOptions,
): Promise<VolumeMesh> {
  const surface = boxSurface(corner);
  let mesh: VolumeMesh = await tetrahedralize(surface, { threads: 1 });
  for (let round = 0; round < rounds; round++)
    mesh = await adapt(mesh, { ...goal, field: valuesOn(mesh, solution), surface });
  return mesh;
}

/** The error of linear interpolation, at twenty evenly spread points of each element: its root mean square, and the most. */
export function interpolationError(mesh: VolumeMesh, solution: Solution): { rms: number; max: number } {
  const { positions: p, tetrahedra: c } = mesh;
  const values = valuesOn(mesh, solution);
  const samples: number[][] = [];
  for (let i = 0; i < 4; i++)
    for (let j = 0; i + j < 4; j++)
      for (let k = 0; i + j + k < 4; k++) samples.push([i, j, k, 3 - i - j - k].map((n) => (n + 0.5) / 5));
  let [sum, total, max] = [0, 0, 0];
  for (let at = 0; at < c.length; at += 4) {
    const volume = tetrahedronVolume(p, c[at], c[at + 1], c[at + 2], c[at + 3]);
    for (const weights of samples) {
      let [x, y, z, value] = [0, 0, 0, 0];
      for (let k = 0; k < 4; k++) {
        x += weights[k] * p[3 * c[at + k]];
        y += weights[k] * p[3 * c[at + k] + 1];
        z += weights[k] * p[3 * c[at + k] + 2];
        value += weights[k] * values[c[at + k]];
      }
      const error = Math.abs(value - solution(x, y, z));
      sum += volume * error * error;
      total += volume;
      max = Math.max(max, error);
    }
  }
  return { rms: Math.sqrt(sum / total), max };
}

/**
 * Of the elements that the level 0 of a solution passes through: the medians of their longest edge over their extent along
 * its gradient, and of the angle in degrees between their largest face and that level.
 */
export function shapeAtZero(mesh: VolumeMesh, solution: Solution): { count: number; flatness: number; tilt: number } {
  const { positions: p, tetrahedra } = mesh;
  const values = valuesOn(mesh, solution);
  const [flatnesses, tilts, normal]: [number[], number[], Float64Array] = [[], [], new Float64Array(3)];
  for (let at = 0; at < tetrahedra.length; at += 4) {
    const corners = [...tetrahedra.subarray(at, at + 4)];
    if (corners.every((v) => values[v] > 0) || corners.every((v) => values[v] < 0)) continue;
    const centre = [0, 1, 2].map((k) => corners.reduce((sum, v) => sum + p[3 * v + k] / 4, 0));
    const beside = (k: number, step: number): number => solution(...(centre.with(k, centre[k] + step) as Point));
    const gradient = [0, 1, 2].map((k) => beside(k, 1e-6) - beside(k, -1e-6));
    const along = (vector: ArrayLike<number>): number =>
      gradient.reduce((sum, g, k) => sum + g * vector[k], 0) / Math.hypot(...gradient);
    const edges = corners.flatMap((a) => corners.map((b) => [0, 1, 2].map((k) => p[3 * a + k] - p[3 * b + k])));
    flatnesses.push(Math.max(...edges.map((edge) => Math.hypot(...edge))) / Math.max(...edges.map(along)));
    const [largest] = corners
      .map((_, k) => (triangleNormal(p, corners[k], corners[(k + 1) % 4], corners[(k + 2) % 4], normal), [...normal]))
      .sort((a, b) => Math.hypot(...b) - Math.hypot(...a));
    tilts.push((Math.acos(Math.min(1, Math.abs(along(largest)) / Math.hypot(...largest))) * 180) / Math.PI);
  }
  const median = (list: number[]): number => list.sort((a, b) => a - b)[list.length >> 1];
  return { count: tilts.length, flatness: median(flatnesses), tilt: median(tilts) };
}
