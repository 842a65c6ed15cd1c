// The surfaces in an image, in voxel indices. The grid has a node at each voxel's centre, and one more layer all round
// that repeats the outermost voxels, so that what reaches the image's edge ends flat where the voxels do.
import { IntList } from '../../../kernel/arrays.js';
import { TetsmithError } from '../../base/errors.js';
import { censusOf } from './census.js';
import { type Contour, type Grid, contour } from './contour.js';
import { fair } from './fair.js';
import type { Voxels } from './voxels.js';

/**
 * How far a vertex keeps from the centre of a voxel, by the number of voxels of that label in a row there: what is one
 * voxel thick keeps its thickness, and what is thick is free but for a margin that keeps sheets apart.
 */
const CLEARANCES = [0.5, 0.35, 0.2, 0.05];

/** The level set of the interpolated values, around the voxels that are at least `level`, or with `below` at most. */
export function* isoSurface(voxels: Voxels, level: number, below: boolean): Generator<void, Contour> {
  const { axes, voxelOf, size } = gridAround(voxels);
  const heightOf = (value: number): number => (below ? level - value : value - level);
  const heightAt = (node: number): number => heightOf(voxels.values[voxelOf(node)]);
  const labels = yield* labelNodes(voxels, new Uint8Array(size), (value) => +(heightOf(value) >= 0));
  return yield* contour({
    axes,
    labels,
    crossing: (node, next) => {
      const share = heightAt(node) / (heightAt(node) - heightAt(next));
      return Number.isFinite(heightAt(node) - heightAt(next)) ? share : 0.5;
    },
    // The side whose corners have the greater product is the one that the bilinear interpolant's saddle lies on.
    joinsFirst: (corners) => {
      const [a, b, c, d] = corners.map(heightAt);
      return a * c === b * d ? labels[corners[0]] > 0 : a * c > b * d;
    },
  });
}

/** The smoothed surfaces between labels. They are numbered from 1 in the contour, in the order of `labels`. */
export function* labelSurface(voxels: Voxels): Generator<void, { surface: Contour; labels: number[] }> {
  const { axes, size } = gridAround(voxels);
  const labels = listLabels(voxels);
  const numbers = new Map(labels.map((label, i) => [label, i + 1]));
  const nodes = yield* labelNodes(voxels, new Uint16Array(size), (value) => (value === 0 ? 0 : numbers.get(value)!));
  const grid: Grid = {
    axes,
    labels: nodes,
    crossing: () => 0.5,
    // Voxels that touch along an edge hang together, so that a thin wall which runs at a slant stays whole.
    joinsFirst: ([first, second]) => nodes[first] > nodes[second],
  };
  const crossings = new IntList();
  const surface = yield* contour(grid, (vertex, node, axis) => crossings.push3(vertex, node, axis));
  const { lows, highs } = boundsOf(grid, surface.positions, crossings.view());
  yield* fair(surface, lows, highs);
  return { surface, labels };
}

function gridAround({ size }: Voxels): { axes: Float64Array[]; size: number; voxelOf: (node: number) => number } {
  const [nx, ny, nz] = size;
  const axes = size.map((count) =>
    Float64Array.from({ length: count + 2 }, (_, i) => Math.min(Math.max(i - 1, -0.5), count - 0.5)),
  );
  const voxelOf = (node: number): number => {
    const row = Math.floor(node / (nx + 2));
    return (
      within(node % (nx + 2), nx) + nx * (within(row % (ny + 2), ny) + ny * within(Math.floor(row / (ny + 2)), nz))
    );
  };
  return { axes, size: (nx + 2) * (ny + 2) * (nz + 2), voxelOf };
}

/** The voxel that a node stands for, along an axis that has `count` of them. */
const within = (node: number, count: number): number => Math.min(Math.max(node - 1, 0), count - 1);

function* labelNodes<T extends Grid['labels']>(
  { size: [nx, ny, nz], values }: Voxels,
  labels: T,
  labelOf: (value: number) => number,
): Generator<void, T> {
  for (let z = 0, node = 0; z < nz + 2; z++) {
    for (let y = 0; y < ny + 2; y++) {
      const row = nx * (within(y, ny) + ny * within(z, nz));
      for (let x = 0; x < nx + 2; x++) labels[node++] = labelOf(values[row + within(x, nx)]);
    }
    yield;
  }
  return labels;
}

/** The values other than zero, in rising order. */
function listLabels(voxels: Voxels): number[] {
  const { counts, objection } = censusOf(voxels);
  if (!counts) throw new TetsmithError('bad-input', `${objection}; for an image of intensities give --iso VALUE`);
  return [...counts.keys()];
}

/** A vertex may move half a voxel each way, but not off the image's sides, nor up to the voxels that it lies between. */
function boundsOf(
  { axes, labels }: Grid,
  positions: Float64Array,
  crossings: Int32Array,
): { lows: Float64Array; highs: Float64Array } {
  const moved = (by: number): Float64Array =>
    positions.map((x, at) => {
      const [first, last] = [axes[at % 3][0], axes[at % 3].at(-1)!];
      const margin = CLEARANCES.at(-1)!;
      return x === first || x === last ? x : Math.min(Math.max(x + by, first + margin), last - margin);
    });
  const [lows, highs] = [moved(-0.5), moved(0.5)];
  const strides = [1, axes[0].length, axes[0].length * axes[1].length];
  const clearanceFrom = (node: number, axis: number, direction: number): number => {
    const index = Math.floor(node / strides[axis]) % axes[axis].length;
    let run = 1;
    for (; run < CLEARANCES.length; run++)
      if (
        axes[axis][index + run * direction] === undefined ||
        labels[node + run * direction * strides[axis]] !== labels[node]
      )
        break;
    return CLEARANCES[run - 1];
  };
  for (let at = 0; at < crossings.length; at += 3) {
    const [vertex, node, axis] = crossings.subarray(at, at + 3);
    const middle = positions[3 * vertex + axis];
    lows[3 * vertex + axis] = middle - 0.5 + clearanceFrom(node, axis, -1);
    highs[3 * vertex + axis] = middle + 0.5 - clearanceFrom(node + strides[axis], axis, 1);
  }
  return { lows, highs };
}
