import type { Length } from '../../options/mesh-options.js';
import { type Frame, workingLength } from '../../options/settings.js';
import { Demands, type Term } from './demands.js';
import { type LocalLength, SIZING_OPTIONS, STEEPEST_GRADING } from '../../options/sizing-options.js';
import { badOption } from '../../options/values.js';

/** No length may be a smaller share of the diagonal: shorter edges would be lost in the margins for rounding. */
const LEAST_SHARE = 1e-6;

/** Collects what asks for short edges, at the working scale, on the way to one size field. */
export class Plan {
  readonly demands: Demands = new Demands();
  /** What cannot be put as demands. */
  readonly terms: Term[] = [];
  readonly grading: number;
  /** A falloff is the user's word, and gives way only to a grading that is too. */
  private readonly steepestFalloff: number;

  /** `frame` leads from the input's units. No demand of `largest` or more has any effect. */
  constructor(
    readonly frame: Frame,
    readonly edgeLength: number,
    readonly largest: number,
    grading: number | undefined,
  ) {
    this.grading = grading ?? SIZING_OPTIONS.grading.default;
    this.steepestFalloff = grading ?? STEEPEST_GRADING;
  }

  /** The shortest edge that may be asked for. */
  get leastLength(): number {
    return LEAST_SHARE * this.frame.diagonal;
  }

  tooShort(name: string, value: unknown): Error {
    return badOption(name, value, `a length of at least ${(this.leastLength / this.frame.scale).toPrecision(2)}`);
  }

  lengthOf(name: string, given: Length): number {
    const length = workingLength(given, this.frame);
    if (length < this.leastLength) throw this.tooShort(name, given);
    return length;
  }

  /** A local length, and how much it grows per unit of distance. */
  resolve(name: string, local: LocalLength): { length: number; slope: number } {
    const length = this.lengthOf(`${name}.length`, local.length);
    if (local.falloff === undefined || length >= this.edgeLength) return { length, slope: this.grading };
    const slope = (this.edgeLength - length) / workingLength(local.falloff, this.frame);
    return { length, slope: Math.min(slope, this.steepestFalloff) };
  }
}
