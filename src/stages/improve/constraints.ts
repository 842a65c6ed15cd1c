import type { Creases } from '../../../envelope/creases.js';
import type { Guard } from '../../../envelope/guard.js';
import type { SizeField } from '../../mesh/size-field.js';
import { type Costs, costOfAngle, costOfEnergy } from './cost.js';
import type { MetricField } from '../../mesh/metric.js';
import type { LocalTolerances } from './local-tolerances.js';

/** What binds the surface of a mesh, and the size of its elements, while it is improved. */
export interface Constraints {
  guard: Guard;
  creases: Creases;
  /** Neighbouring faces whose sources are in different patches have a border between them. */
  patchIds: Int32Array;
  /** The largest epsilon. */
  epsilon: number;
  /** Where thin walls and narrow gaps need a smaller one. */
  tolerances?: LocalTolerances;
  sizeAt: SizeField;
  /** Where elements are to be other than regular. */
  metricField?: MetricField;
  /** By default `FREE_SURFACE`. */
  latitude?: Latitude;
  /** By default every bad element is worked on, for as long as that helps. */
  effort?: Effort;
  /** Takes the place of the usual costs: for an outside that has no shape, or to forbid some elements. */
  costs?: Costs;
  /** Moves a point along a unit normal, by at most `reach`, to where a hole should be closed, if there is such a place. */
  closeHole: (point: Float64Array, normal: Float64Array, reach: number) => void;
}

/**
 * How free an operation is. Creases and corners stay on those of the input; or they may move inside the envelope; or
 * the surface may change its topology as well.
 */
export const KEEP_FEATURES = 0;
export const RELAX_FEATURES = 1;
export const RELAX_TOPOLOGY = 2;

/** The most freedom that operations may take with the surface: to better the elements, and to round vertices. */
export interface Latitude {
  forQuality: number;
  forValidity: number;
}

export const FREE_SURFACE: Latitude = { forQuality: RELAX_TOPOLOGY, forValidity: RELAX_TOPOLOGY };
/** For a sound input, whose parts, cavities and holes no element is bad enough to change. */
export const FIXED_TOPOLOGY: Latitude = { forQuality: RELAX_FEATURES, forValidity: RELAX_TOPOLOGY };
/** Features stay where they are, and vertices on the input, however bad the elements there. */
export const FIXED_FEATURES: Latitude = { forQuality: KEEP_FEATURES, forValidity: KEEP_FEATURES };

/** Where work on the worst elements is worth its time. */
export interface Effort {
  /** False for an element that is as good as the surface lets it be. */
  isWorthwhile(tet: number, cost: number): boolean;
  /** The work ends after about so many elements have been tried, where more are bad than can be made good. */
  mostAttempts: number;
}

/** An edge shorter than this many epsilons is detail that is better let go than refined down to. */
export const DETAIL = 2;

/** The outside need only stay valid, and clear enough of flat that it does not block the surface. */
export const OUTSIDE_CEILING = costOfEnergy(300);
/** An element inside may be made this bad for the sake of a better size, or of its neighbours. */
export const TOLERATED = 150;
/** A corner is the last thing to give way, and holds against any element that is better than this. */
export const CORNER_HOLDS = costOfAngle(16.5);
/** Only a tiny tunnel or handle keeps an element this bad for long, and closing one takes a change of topology. */
export const KNOTTED = costOfEnergy(11);
/** Past this an element is degenerate, as the cuts leave many, and anything less bad may replace it, inside or out. */
export const DEGENERATE = costOfEnergy(1e5);
