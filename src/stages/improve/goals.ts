import { type Latitude, KEEP_FEATURES } from './constraints.js';
import { costOfAngle, costOfEnergy } from './cost.js';

/** What the user asks of the elements. */
export interface Targets {
  stopEnergy: number;
  minAngle: number | undefined;
  maxPasses: number;
}

/** The costs above which an element gets each kind of attention, the cheapest kind first. */
export interface Goals {
  /** Flips, collapses and smoothing. */
  simple: number;
  /** Compound moves that go uphill first. */
  compound: number;
  /** Features give way, and vertices may leave the input. */
  relaxing: number;
  /** The mesh around it is refined, and all is tried again. */
  refining: number;
}

const USUAL_ENERGY = 10;

/** Goals that nearly every model can meet. A stop energy above the usual one eases them, so that the work ends sooner. */
export function usualGoals(targets: Targets, latitude: Latitude): Goals {
  const floor = targets.stopEnergy > USUAL_ENERGY ? targetCost(targets) : 0;
  const above = (degrees: number): number => Math.max(floor, costOfAngle(degrees));
  return {
    simple: above(23),
    compound: above(21),
    relaxing: latitude.forQuality === KEEP_FEATURES ? Infinity : above(20.3),
    refining: above(16),
  };
}

/** The cost that meets the user's targets. */
export function targetCost({ stopEnergy, minAngle }: Targets): number {
  return Math.min(costOfEnergy(stopEnergy), minAngle ? costOfAngle(minAngle) : Infinity);
}

/** Goals that press on to a cost. The polisher lets features give way no more than usual, since it knows nothing of wedges. */
export function goalsFor(cost: number, usual: Goals): Goals {
  return {
    simple: Math.min(usual.simple, 0.9 * cost),
    compound: Math.min(usual.compound, cost),
    relaxing: usual.relaxing,
    refining: cost,
  };
}
