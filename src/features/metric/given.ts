// Turns lengths and tensors, as a user gives them, into log maps at the working scale.
import { TetsmithError } from '../../base/errors.js';
import { figure, place, whole } from '../../base/figures.js';
import type { TensorField } from '../../mesh/tensor-metric.js';
import { DIAGONAL, Spectrum } from '../../mesh/tensor.js';
import type { MetricFunction } from '../../options/sizing-options.js';
import type { Frame } from '../../options/settings.js';

/** By the count of numbers, where xx, xy, xz, yy, yz and zz are among them. Six are in VTK's order, and nine in rows. */
export const LAYOUTS: Record<number, number[]> = { 6: [0, 3, 5, 1, 4, 2], 9: [0, 1, 2, 4, 5, 8] };
/** The two halves of a full matrix may differ by this share of the diagonal, as they do after rounding to floats. */
const ASYMMETRY = 1e-4;
const MIRRORED = [
  [1, 3],
  [2, 6],
  [5, 7],
];
/** As shares of the diagonal. Shorter edges would be lost in the margins for rounding, and no edge can be longer. */
const LEAST_LENGTH = 1e-7;
const MOST_LENGTH = 2;
/** Beyond this, doubles cannot hold a tensor's least eigenvalue beside its largest. */
const MOST_STRETCH = 1e6;

/** Limits on the lengths that a metric asks for, at the working scale, and on the ratio of those at one place. */
export interface Bounds {
  least: number;
  most: number;
  stretch: number;
}

export function widestBounds({ diagonal }: Frame): Bounds {
  return { least: LEAST_LENGTH * diagonal, most: MOST_LENGTH * diagonal, stretch: MOST_STRETCH };
}

const spectrum = new Spectrum();
const tensor = new Float64Array(6);

/** Divides all lengths of a log map by the exponential of `refinement`, and then holds them within bounds. */
export function bound(logMaps: Float64Array, at: number, { least, most, stretch }: Bounds, refinement: number): void {
  const values = spectrum.of(logMaps, at);
  const highest = Math.min(Math.max(values[0], values[1], values[2]) + refinement, -Math.log(least));
  const lowest = Math.max(-Math.log(most), highest - Math.log(stretch));
  for (let k = 0; k < 3; k++) values[k] = Math.max(lowest, Math.min(highest, values[k] + refinement));
  spectrum.write(logMaps, at);
}

/** Writes the log map of the `count` numbers that start at `at`. Returns what is wrong with them, if anything. */
export function toLogMap(
  given: ArrayLike<number>,
  at: number,
  count: number,
  scale: number,
  out: Float64Array,
): string | undefined {
  if (count === 1) {
    if (!(typeof given[at] === 'number' && given[at] > 0)) return `is ${given[at]}, but a length must be above 0`;
    out.fill(0);
    for (const i of DIAGONAL) out[i] = -Math.log(Math.min(given[at] * scale, Number.MAX_VALUE));
    return undefined;
  }
  for (let i = at; i < at + count; i++) if (!Number.isFinite(given[i])) return `has ${given[i]} in its tensor`;
  const layout = LAYOUTS[count];
  for (let i = 0; i < 6; i++) tensor[i] = given[at + layout[i]];
  const slack = ASYMMETRY * DIAGONAL.reduce((sum, i) => sum + Math.abs(tensor[i]), 0);
  if (count === 9 && MIRRORED.some(([i, j]) => Math.abs(given[at + i] - given[at + j]) > slack))
    return 'is not symmetric';
  const values = spectrum.of(tensor, 0);
  if (!(Math.min(values[0], values[1], values[2]) > 0))
    return `is not positive definite: its eigenvalues are ${[...values.sort()].map((x) => figure(x)).join(', ')}`;
  for (let k = 0; k < 3; k++) values[k] = Math.log(values[k]) / 2 - Math.log(scale);
  spectrum.write(out, 0);
  return undefined;
}

/** Values at the vertices of a mesh, with what their errors are to call them. */
export interface VertexValues {
  name: string;
  values: ArrayLike<number>;
  /** How many each vertex has, where that is stated. */
  components?: number;
  /** The number of the first vertex: 1 in Medit's files, whose order of components is not the user's to choose. */
  firstVertex?: number;
}

/** How many values each vertex has, which must be one of the `usual` counts unless it is stated. */
export function componentsOf(given: VertexValues, vertexCount: number, usual: number[]): number {
  const { name, values, firstVertex = 0 } = given;
  const misfit = (count: number): number => Math.abs(values.length - count * vertexCount);
  const components = given.components ?? usual.reduce((best, next) => (misfit(next) < misfit(best) ? next : best));
  if (misfit(components) === 0) return components;
  const rows = Math.floor(values.length / components);
  const cause =
    rows < vertexCount
      ? `vertex ${rows + firstVertex} is the first without`
      : `there is no vertex ${vertexCount + firstVertex}`;
  throw new TetsmithError(
    'bad-input',
    `${name} has ${whole(values.length)} values, but ${whole(vertexCount)} vertices take ${components} each: ${cause}, counting from ${firstVertex}`,
  );
}

export function badVertex(given: VertexValues, vertex: number, positions: ArrayLike<number>, fault: string): Error {
  const { name, firstVertex = 0 } = given;
  const at = place([0, 1, 2].map((k) => positions[3 * vertex + k]));
  const which = `vertex ${vertex + firstVertex} (counting from ${firstVertex}), at ${at},`;
  return new TetsmithError('bad-input', `${name} at ${which} ${fault}`);
}

/** The log maps of a length or a tensor at each vertex. Those of vertices that no element uses are not looked at. */
export function vertexLogMaps(
  given: VertexValues,
  { positions, tetrahedra }: { positions: ArrayLike<number>; tetrahedra: ArrayLike<number> },
  scale: number,
): Float64Array {
  const count = componentsOf(given, positions.length / 3, [1, 6, 9]);
  if (count !== 1 && !LAYOUTS[count])
    throw new TetsmithError(
      'bad-input',
      `${given.name} has ${count} components, but a length has 1 and a tensor 6 or 9`,
    );
  const isUsed = new Uint8Array(positions.length / 3);
  for (let slot = 0; slot < tetrahedra.length; slot++) isUsed[tetrahedra[slot]] = 1;
  const logMaps = new Float64Array(6 * isUsed.length);
  for (let vertex = isUsed.indexOf(1); vertex >= 0; vertex = isUsed.indexOf(1, vertex + 1)) {
    const fault = toLogMap(given.values, count * vertex, count, scale, logMaps.subarray(6 * vertex, 6 * vertex + 6));
    if (fault) throw badVertex(given, vertex, positions, given.firstVertex ? fault : withOrder(fault, count));
  }
  return logMaps;
}

/** Programs differ on the order of a tensor's six numbers, and the wrong one seldom gives a metric. */
export function withOrder(fault: string, count: number): string {
  return count === 6 ? `${fault}; six values are taken as xx, yy, zz, xy, yz, xz` : fault;
}

/** A user's function, which is asked only about points in a box. */
export function functionField(name: string, metricAt: MetricFunction, box: Float64Array, scale: number): TensorField {
  return {
    logMapAt(point: Float64Array, _hint: number, out: Float64Array): number {
      const within = (k: number): number => Math.max(box[k], Math.min(box[3 + k], point[k])) / scale;
      const value = metricAt(within(0), within(1), within(2));
      const numbers = typeof value === 'number' ? [value] : value;
      const count = numbers?.length;
      const fault =
        count === 1 || LAYOUTS[count]
          ? toLogMap(numbers, 0, count, scale, out)
          : 'is neither a length nor a tensor of 6 or 9 numbers';
      if (!fault) return -1;
      throw new TetsmithError('bad-option', `${name}${place([0, 1, 2].map(within))} ${withOrder(fault, count)}`);
    },
  };
}
