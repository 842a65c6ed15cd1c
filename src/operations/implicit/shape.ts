import { boxDiagonal } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { checkEpsilon, frameOf } from '../../pipeline/intake.js';
import { Run } from '../../parallel/run.js';
import { resolveSettings, workingLength } from '../../options/settings.js';
import type { MeshResult } from '../../pipeline/summary.js';
import type { Point } from '../../base/types.js';
import { type Contour, type Grid, MOST_NODES, contour } from './contour.js';
import { fitContour } from './fit.js';
import { meshContour } from './mesh-contour.js';
import { checkOptions, withWarnings } from '../../options/definition.js';
import { IMPLICIT_OPTIONS, type ImplicitOptions } from '../../options/implicit-options.js';
import { type SignedFunction, ZeroSet, between } from './zero-set.js';
import { unfold } from './unfold.js';

/** The sampled surface follows the zero set to this share of epsilon, and the mesh follows that to epsilon. */
const SAMPLING_SHARE = 0.2;
/** Where it has folded over itself, it may move by this share more. */
const UNFOLDING_SHARE = 0.5;
/** The grid's planes are shifted by these shares of a cell, off the round numbers at which shapes have their faces. */
const SHIFTS = [0.1372, -0.2113, 0.0829];

/** The points of a box at which a function is negative. */
export interface ImplicitShape {
  /** Negative inside the shape. It need not be a distance, and is asked only about points in the box. */
  field: SignedFunction;
  /** The lowest corner of the box, and the highest. A shape that reaches the box is cut off flat there. */
  min: Readonly<Point>;
  max: Readonly<Point>;
}

/**
 * Meshes the points of a box at which a function is negative. Creases and corners are found and kept.
 *
 * @example
 * const field = (x, y, z) => Math.hypot(Math.hypot(x, y) - 2, z) - 0.5;
 * const torus = await meshImplicit({ field, min: [-3, -3, -1], max: [3, 3, 1] }, { edgeLength: 0.3 });
 */
export async function meshImplicit(shape: ImplicitShape, options: ImplicitOptions = {}): Promise<MeshResult> {
  const run = new Run(options);
  const warnings = checkOptions(IMPLICIT_OPTIONS, options);
  const surface = await run.required('sample', 0.1, sampleShape(shape, options));
  return withWarnings(await meshContour(surface, { regions: ['solid'], axes: 'xyz' }, options, run), warnings);
}

/** The shape's boundary as triangles. Yields now and then. */
function* sampleShape(shape: ImplicitShape, options: ImplicitOptions): Generator<void, Contour> {
  const box = checkShape(shape);
  const { cellSize = IMPLICIT_OPTIONS.cellSize.default } = options;
  const cell = workingLength(cellSize, { scale: 1, diagonal: boxDiagonal(box), resolution: 0 });
  const zeroSet = new ZeroSet(shape.field, box, Math.min(cell, boxDiagonal(box)));
  const rough = yield* contour(yield* sampleGrid(zeroSet, axesOf(box, cell)));
  if (rough.triangles.length === 0)
    throw new TetsmithError(
      'no-solid',
      `the function is nowhere negative at samples ${Number(cell.toPrecision(3))} apart; check its sign and the box, or lower cellSize`,
    );
  const frame = frameOf({ positions: rough.positions, triangles: Uint32Array.from(rough.triangles) });
  const { epsilon, featureAngle } = resolveSettings(options, frame);
  checkEpsilon(epsilon, frame);
  const tolerance = (SAMPLING_SHARE * epsilon) / frame.scale;
  return unfold(yield* fitContour(rough, zeroSet, tolerance, featureAngle), UNFOLDING_SHARE * epsilon, frame.scale);
}

function checkShape(shape: ImplicitShape): Float64Array {
  if (typeof shape?.field !== 'function') throw new TetsmithError('bad-input', 'the shape has no `field` function');
  const { min, max } = shape;
  const isPoint = (point: Readonly<Point>): boolean => point?.length === 3 && Array.from(point).every(Number.isFinite);
  if (isPoint(min) && isPoint(max) && min.every((x, k) => x < max[k])) return Float64Array.of(...min, ...max);
  throw new TetsmithError(
    'bad-input',
    `the box runs from (${min}) to (${max}), but \`min\` and \`max\` must be three finite numbers each, with min below max`,
  );
}

function axesOf(box: Float64Array, cell: number): Float64Array[] {
  const counts = [0, 1, 2].map((k) => Math.max(2, Math.ceil((box[3 + k] - box[k]) / cell)));
  const nodes = counts.reduce((product, count) => product * (count + 1), 1);
  if (nodes > MOST_NODES)
    throw new TetsmithError(
      'too-large',
      `the cell size needs ${nodes.toPrecision(2)} samples, and the limit is ${MOST_NODES.toPrecision(2)}; raise cellSize`,
    );
  return counts.map((count, k) => {
    const inner = (i: number): number => box[k] + ((i + 1 + SHIFTS[k]) / count) * (box[3 + k] - box[k]);
    return Float64Array.from([box[k], ...Array.from({ length: count - 1 }, (_, i) => inner(i)), box[3 + k]]);
  });
}

function* sampleGrid(zeroSet: ZeroSet, axes: Float64Array[]): Generator<void, Grid> {
  const [xs, ys, zs] = axes;
  const labels = new Uint8Array(xs.length * ys.length * zs.length);
  let next = 0;
  for (const z of zs) {
    for (const y of ys) for (const x of xs) labels[next++] = +(zeroSet.valueAt(x, y, z) < 0);
    yield;
  }
  const pointOf = (node: number): Float64Array => {
    const row = Math.floor(node / xs.length);
    return Float64Array.of(xs[node % xs.length], ys[row % ys.length], zs[Math.floor(row / ys.length)]);
  };
  return {
    axes,
    labels,
    crossing: (node, other) => zeroSet.root(pointOf(node), pointOf(other)),
    joinsFirst: ([first, , third]) => {
      const [x, y, z] = between(pointOf(first), pointOf(third), 0.5);
      return +(zeroSet.valueAt(x, y, z) < 0) === labels[first];
    },
  };
}
