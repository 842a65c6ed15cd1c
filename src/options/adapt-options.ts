import { type OptionTable, pick } from './definition.js';
import { IMPROVE_OPTIONS, type ImproveOptions } from './existing-options.js';
import { MESH_OPTIONS } from './mesh-options.js';
import type { MetricFunction } from './sizing-options.js';
import { COUNT, LENGTH, type Length, numberThat, valueType } from './values.js';

const SHARED = ['fixedBoundary', 'epsilon', 'featureAngle', 'timeLimit', 'signal', 'onProgress'] as const;

/** Options of `adapt`. It needs a `metric`, or else a `field` with `targetElements` or `error`. */
export interface AdaptOptions extends Pick<ImproveOptions, (typeof SHARED)[number]> {
  /**
   * A length or a tensor at each place: as the name of one of the mesh's `vertexFields`, as 1, 6 or 9 numbers for each
   * vertex, or as a function. Numbers are in the order that `MetricFunction` gives.
   */
  metric?: string | ArrayLike<number> | MetricFunction;
  /** A solution to build the metric from: the name of one of the `vertexFields`, or a row of numbers for each vertex. */
  field?: string | ArrayLike<number>;
  /** Scales the metric so that the mesh has this many elements, to within 10%. */
  targetElements?: number;
  /** The largest error that interpolating `field` linearly should have, in the field's own units. */
  error?: number;
  /** The most that lengths may grow from one edge to the next. Default: 3 with `field`, and no limit with `metric`. */
  gradation?: number;
  /** Limits on the lengths asked for. With `field`, `maxLength` is `'25%'` by default. */
  minLength?: Length;
  maxLength?: Length;
  /** The largest ratio of the lengths asked for at one place. Default: 100 with `field`, and no limit with `metric`. */
  maxStretch?: number;
  /** The geometry that the mesh was made from. The boundary is held within `epsilon` of it, and not of the input's. */
  surface?: { positions: ArrayLike<number>; triangles?: ArrayLike<number> };
  /** A result with more elements is refused. Default 20 million. */
  maxElements?: number;
}

/** A solution's Hessian vanishes along a flat front and jumps at its edge, so its metric needs limits. */
export const FIELD_DEFAULTS = { gradation: 3, maxLength: '25%', maxStretch: 100 } as const;

const isValues = (value: unknown): boolean =>
  typeof value === 'string' || Array.isArray(value) || ArrayBuffer.isView(value);

export const ADAPT_OPTIONS = {
  metric: {
    type: valueType('word', (x) => isValues(x) || typeof x === 'function', 'a name, a list of numbers or a function'),
    placeholder: 'field',
    help: "lengths or tensors at the vertices: a .sol file, or the name of a point array in the mesh's file",
    conflict: ({ field }) => field !== undefined && 'metric cannot go with a field, from which a metric is built',
  },
  field: {
    type: valueType('word', isValues, 'a name or a list of numbers'),
    placeholder: 'field',
    help: 'a solution, given in the same ways, whose Hessian is to be the metric',
    conflict: ({ targetElements, error }) =>
      (targetElements === undefined) === (error === undefined) &&
      'field needs either a target count of elements or an error: --target-elements or --error',
  },
  targetElements: { type: COUNT, placeholder: 'count', help: 'scale the metric to this many elements, to within 10%' },
  error: {
    type: numberThat((x) => x > 0 && x < Infinity, 'above 0'),
    placeholder: 'value',
    help: 'the largest error of interpolation to allow in the field, in its own units',
    conflict: ({ field }) => field === undefined && 'error is that of a field, and none was given',
  },
  gradation: {
    type: numberThat((x) => x > 1, 'above 1; 1.5 lets an edge be 50% longer than the one before it'),
    defaultText: `${FIELD_DEFAULTS.gradation} for a field`,
    placeholder: 'ratio',
    help: 'the most that lengths may grow from one edge to the next',
  },
  minLength: { type: LENGTH, help: 'ask for no shorter edges' },
  maxLength: { type: LENGTH, defaultText: `${FIELD_DEFAULTS.maxLength} for a field`, help: 'ask for no longer edges' },
  maxStretch: {
    ...MESH_OPTIONS.maxStretch,
    defaultText: `${FIELD_DEFAULTS.maxStretch} for a field`,
    help: 'the largest ratio of the lengths at one place; 1 gives regular elements',
  },
  surface: {
    conflict: ({ fixedBoundary }) => fixedBoundary && 'surface cannot go with a fixed boundary',
  },
  ...pick(IMPROVE_OPTIONS, SHARED),
  maxElements: MESH_OPTIONS.maxElements,
} satisfies OptionTable<AdaptOptions>;
