import { boundingBox } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { nearestWord } from '../../base/nearest-word.js';
import type { MeshField, Point, VolumeMesh } from '../../base/types.js';
import {
  type Bounds,
  type VertexValues,
  bound,
  functionField,
  vertexLogMaps,
  widestBounds,
} from '../../features/metric/given.js';
import { InterpolatedField, type Samples, elementsAskedFor, sampled } from '../../features/metric/interpolated.js';
import { extract } from '../../mesh/extract.js';
import type { TensorField } from '../../mesh/tensor-metric.js';
import { Spectrum } from '../../mesh/tensor.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { type AdaptOptions, FIELD_DEFAULTS } from '../../options/adapt-options.js';
import { workingLength } from '../../options/settings.js';
import { badOption } from '../../options/values.js';
import type { CheckedMesh } from '../existing/checked-mesh.js';
import { limitGradation } from './gradation.js';
import { solutionLogMaps } from './hessian.js';

/** A count of elements that is within this share of its target is left. */
const NEAR_TARGET = 0.05;
/** The metric is revised at most so often. */
const MOST_REVISIONS = 8;
/** Edges have a range of lengths to lie in, so a mesh follows a small change of scale only in part. */
const OVERCORRECTION = 1.5;
/** No revision changes lengths by more than the exponential of this. */
const LARGEST_CORRECTION = 0.4;
/** The most steps toward the scale at which a metric asks for the target, without gradation and then with it. */
const SCALING_STEPS = [30, 4];

/** The mesh's field of this name. */
export function namedField({ vertexFields = [], cellFields = [] }: VolumeMesh, name: string): MeshField {
  const field = vertexFields.find((field) => field.name === name);
  if (field) return field;
  const names = vertexFields.map((field) => field.name);
  const advice = cellFields.some((field) => field.name === name)
    ? 'that array is on the cells, so average it onto the vertices first'
    : names.length > 0
      ? `the nearest is ${JSON.stringify(nearestWord(name, names).word)}`
      : 'it has none; a file of values must end in .sol or .solb';
  throw new TetsmithError('bad-input', `the mesh has no point array ${JSON.stringify(name)}; ${advice}`);
}

/**
 * The metric that the options ask for, within their limits. Two things are known only once a mesh has been adapted to it:
 * how many elements it takes, and how steep a function is between the input's vertices. So it can be revised.
 */
export class MetricPlan {
  /** About how many elements the first field asks for. */
  readonly estimate: number;
  readonly firstField: TensorField;
  /** With an `error`: where the least length allowed keeps the mesh farthest from it, and about what it is there. */
  readonly heldBack: { error: number; at: Point } | undefined;
  private readonly bounds: Bounds;
  private readonly gradation: number;
  private readonly given: TensorField | undefined;
  private readonly first: { samples: Samples; refinement: number };

  constructor(
    mesh: CheckedMesh,
    private readonly options: AdaptOptions,
  ) {
    const { metric, field, error, targetElements } = options;
    const { frame, scaled: positions, tetrahedra } = mesh;
    const defaults: AdaptOptions = field === undefined ? {} : FIELD_DEFAULTS;
    const { maxLength = defaults.maxLength, maxStretch = defaults.maxStretch ?? Infinity } = options;
    const widest = widestBounds(frame);
    const least = Math.max(widest.least, workingLength(options.minLength ?? 0, frame));
    const most = Math.min(widest.most, workingLength(maxLength ?? Infinity, frame));
    if (least > most && options.maxLength !== undefined)
      throw badOption('maxLength', maxLength, `at least the least length, ${least / frame.scale}`);
    this.bounds = { least, most: Math.max(least, most), stretch: Math.min(widest.stretch, maxStretch) };
    this.gradation = options.gradation ?? defaults.gradation ?? Infinity;

    const valuesOf = (what: string, values: string | ArrayLike<number>): VertexValues =>
      typeof values === 'string'
        ? { ...namedField(mesh, values), name: `the ${what} ${JSON.stringify(values)}` }
        : { name: `the ${what}`, values };
    let samples: Samples;
    if (typeof metric === 'function') {
      this.given = functionField('metric', metric, boundingBox(positions, tetrahedra), frame.scale);
      samples = sampled(this.given, { positions, tetrahedra });
    } else {
      const logMaps =
        metric === undefined
          ? solutionLogMaps(valuesOf('field', field!), mesh, this.bounds.stretch, error)
          : vertexLogMaps(valuesOf('metric', metric), mesh, frame.scale);
      samples = { positions, tetrahedra, logMaps };
    }
    if (error !== undefined) {
      const { length, vertex } = shortestLength(samples);
      const at = [...mesh.positions.subarray(3 * vertex, 3 * vertex + 3)] as Point;
      // The error of linear interpolation grows as the square of the length.
      if (length < least) this.heldBack = { error: error * (least / length) ** 2, at };
    }
    const { refinement, limited } = this.scaledTo(targetElements, samples);
    this.estimate = elementsAskedFor(limited);
    this.first = { samples, refinement };
    this.firstField = this.fieldOf(limited, refinement);
  }

  /** The fields to adapt a mesh to in turn. `countOf` gives its elements, once it is adapted to the last. */
  *fieldsFor(mesh: TetMesh, countOf: () => number): Generator<TensorField> {
    const { targetElements } = this.options;
    let { samples, refinement } = this.first;
    yield this.firstField;
    const isSampled = this.given !== undefined && this.gradation < Infinity;
    for (let revision = 0, last = 0; revision < MOST_REVISIONS; revision++) {
      const count = countOf();
      const isNear = (wanted: number): boolean => Math.abs(count - wanted) <= NEAR_TARGET * wanted;
      if (isNear(targetElements ?? count) && (!isSampled || isNear(last))) return;
      last = count;
      const correction = (OVERCORRECTION * Math.log((targetElements ?? count) / count)) / 3;
      refinement += Math.max(-LARGEST_CORRECTION, Math.min(LARGEST_CORRECTION, correction));
      if (isSampled) samples = sampled(this.given!, extract(mesh));
      yield this.fieldOf(this.limited(samples, refinement, this.gradation), refinement);
    }
  }

  /** Finds the refinement at which the limited samples ask for a count of elements. */
  private scaledTo(target: number | undefined, samples: Samples): { refinement: number; limited: Samples } {
    if (target === undefined) return { refinement: 0, limited: this.limited(samples, 0, this.gradation) };
    const correctionOf = (samples: Samples): number => Math.log(target / elementsAskedFor(samples)) / 3;
    let [refinement, correction, limited] = [0, correctionOf(samples), samples];
    for (const [stage, gradation] of [Infinity, this.gradation].entries())
      for (
        let step = 0;
        step === 0 || (step < SCALING_STEPS[stage] && 3 * Math.abs(correction) > NEAR_TARGET / 2);
        step++
      ) {
        limited = this.limited(samples, (refinement += correction), gradation);
        correction = correctionOf(limited);
      }
    return { refinement, limited };
  }

  private limited(samples: Samples, refinement: number, gradation: number): Samples {
    const limited = { ...samples, logMaps: samples.logMaps.slice() };
    for (let at = 0; at < limited.logMaps.length; at += 6) bound(limited.logMaps, at, this.bounds, refinement);
    if (gradation < Infinity) limitGradation(limited, gradation);
    return limited;
  }

  /** A function is asked at each new vertex, unless it must be graded, which takes a mesh. */
  private fieldOf(limited: Samples, refinement: number): TensorField {
    const { given, bounds } = this;
    if (!given || this.gradation < Infinity) return new InterpolatedField(limited);
    return {
      logMapAt(point: Float64Array, hint: number, out: Float64Array): number {
        given.logMapAt(point, hint, out);
        bound(out, 0, bounds, refinement);
        return hint;
      },
    };
  }
}

/** The shortest length that is asked for in any direction, and its vertex. */
function shortestLength({ logMaps }: Samples): { length: number; vertex: number } {
  const spectrum = new Spectrum();
  let shortest = { length: Infinity, vertex: 0 };
  for (let vertex = 0; vertex < logMaps.length / 6; vertex++) {
    const length = Math.exp(-Math.max(...spectrum.of(logMaps, 6 * vertex)));
    if (length < shortest.length) shortest = { length, vertex };
  }
  return shortest;
}
