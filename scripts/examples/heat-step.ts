// One implicit step of the heat equation in an insulated plate with a hole, by two-point fluxes between Voronoi cells.
// It starts at 1 in a few cells and at 0 in the others, so no temperature should ever leave that range.
import { type ControlVolumes, type MeshResult, dual, extrude } from '../../src/index.js';
import { UNIT_CIRCLE } from './disc-laplace.js';

const OUTLINE = [-3, -2, 3, -2, 3, -2, 3, 2, 3, 2, -3, 2, -3, 2, -3, -2];
/** The diffusivity times the step. */
const STEP = 0.02;
const HEIGHT = 1.2;
const HOT_SPOTS = [-2.4, -0.8, 0.8, 2.4].flatMap((x) => [-2, -0.6, 1].map((y) => [x, y, HEIGHT]));

export interface HeatStep {
  mesh: MeshResult;
  cells: ControlVolumes;
  temperatures: Float64Array;
  /** The share of the heat that the step gained. */
  imbalance: number;
}

export async function heatStep(delaunay: boolean): Promise<HeatStep> {
  const options = { edgeLength: 0.5, epsilon: '0.3%', threads: 1, delaunay } as const;
  const mesh = await extrude({ segments: OUTLINE, curves: UNIT_CIRCLE }, HEIGHT, options);
  const cells = dual(mesh, { kind: 'voronoi' });
  const { positions, volumes, faces } = cells;
  const conductances = faces.areas.map((area, edge) => {
    const [a, b] = faces.cells.subarray(2 * edge, 2 * edge + 2);
    return (STEP * area) / Math.hypot(...[0, 1, 2].map((k) => positions[3 * a + k] - positions[3 * b + k]));
  });
  const heat = volumes.map(() => 0);
  for (const spot of HOT_SPOTS) {
    const distances = volumes.map((_, cell) => Math.hypot(...spot.map((x, k) => x - positions[3 * cell + k])));
    const nearest = distances.indexOf(Math.min(...distances));
    heat[nearest] = volumes[nearest];
  }
  const temperatures = conjugateGradients(heat, (u) => {
    const out = u.map((own, cell) => volumes[cell] * own);
    conductances.forEach((conductance, edge) => {
      const [a, b] = [faces.cells[2 * edge], faces.cells[2 * edge + 1]];
      out[a] += conductance * (u[a] - u[b]);
      out[b] += conductance * (u[b] - u[a]);
    });
    return out;
  });
  const imbalance = dot(volumes, temperatures) / heat.reduce((sum, own) => sum + own) - 1;
  return { mesh, cells, temperatures, imbalance };
}

function dot(u: Float64Array, v: Float64Array): number {
  return u.reduce((sum, x, i) => sum + x * v[i], 0);
}

function conjugateGradients(rightSide: Float64Array, apply: (u: Float64Array) => Float64Array): Float64Array {
  let [u, residual, direction] = [rightSide.map(() => 0), rightSide, rightSide];
  for (let steps = 0; dot(residual, residual) > 1e-28 * dot(rightSide, rightSide); steps++) {
    if (steps > 10 * u.length) throw new Error('the solver did not converge');
    const [image, before] = [apply(direction), dot(residual, residual)];
    const length = before / dot(direction, image);
    u = u.map((x, i) => x + length * direction[i]);
    residual = residual.map((x, i) => x - length * image[i]);
    const kept = dot(residual, residual) / before;
    direction = residual.map((x, i) => x + kept * direction[i]);
  }
  return u;
}
