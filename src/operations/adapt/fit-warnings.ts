// Where an adapted mesh is not what was asked for.
import { figure, place, whole } from '../../base/figures.js';
import type { MetricFit, Warning } from '../../base/report.js';
import type { AdaptOptions } from '../../options/adapt-options.js';
import type { MetricPlan } from './metric-plan.js';

/** A quality below this, or an edge longer than that, is worth a warning. Short edges only cost time. */
const POOR_QUALITY = 0.1;
const TOO_LONG = 3;
/** A count of elements may be this share off its target without a warning. */
const COUNT_TOLERANCE = 0.1;
/** An error is only estimated, and may be this many times its target without a warning. */
const ERROR_TOLERANCE = 2;

export function fitWarnings({ leastQuality, worstAt: at, longestEdge }: MetricFit): Warning[] {
  const warnings: Warning[] = [];
  if (leastQuality < POOR_QUALITY) {
    const cause = 'the metric may change too fast there, or ask for more room than the shape has';
    const message = `the least quality in the metric is ${figure(leastQuality, 2)}, at ${place(at)}; ${cause}`;
    warnings.push({ code: 'quality-missed', message, at });
  }
  if (longestEdge > TOO_LONG) {
    const message = `the longest edge is ${figure(longestEdge, 2)} times what the metric asks for; faces that are fixed cannot be split`;
    warnings.push({ code: 'quality-missed', message });
  }
  return warnings;
}

export function countWarnings(count: number, { targetElements: target, fixedBoundary }: AdaptOptions): Warning[] {
  if (target === undefined || Math.abs(count - target) <= COUNT_TOLERANCE * target) return [];
  const remedy = fixedBoundary
    ? 'a boundary that is not fixed'
    : count > target
      ? 'a larger --epsilon or --max-length'
      : 'a smaller --min-length';
  const message = `the mesh has ${whole(count)} elements, and the target was ${whole(target)}; ${remedy} may allow it`;
  return [{ code: 'count-missed', message }];
}

export function errorWarnings(heldBack: MetricPlan['heldBack'], { error = Infinity }: AdaptOptions): Warning[] {
  if (!heldBack || heldBack.error <= ERROR_TOLERANCE * error) return [];
  const { at } = heldBack;
  const message = `the error may be about ${figure(heldBack.error, 2)} at ${place(at)}, above the target of ${error}; that needs shorter edges than --min-length allows`;
  return [{ code: 'quality-missed', message, at }];
}
