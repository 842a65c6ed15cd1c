import { figure, place } from '../../base/figures.js';
import type { MetricFit, Warning } from '../../base/report.js';

/** A quality below this, or an edge longer than that, is worth a warning. Short edges only cost time. */
const POOR_QUALITY = 0.1;
const TOO_LONG = 3;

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
