import { squaredDistanceToBox } from '../../../envelope/box-tree.js';
import { workingLength } from '../../options/settings.js';
import type { SizeSource } from '../../options/sizing-options.js';
import type { Plan } from './plan.js';

export function planSources(plan: Plan, sources: SizeSource[]): void {
  sources.forEach((source, i) => {
    const { length, slope } = plan.resolve(`sizing.sources[${i}]`, source);
    if (source.type === 'box') {
      const box = Float64Array.of(...plan.placeOf(source.min), ...plan.placeOf(source.max));
      plan.terms.push((point, ceiling) =>
        Math.min(ceiling, length + slope * Math.sqrt(squaredDistanceToBox(point, box, 0))),
      );
      return;
    }
    const [from, to] = source.type === 'segment' ? [source.from, source.to] : [source.at, source.at];
    // Without some room around them, the edges at a point or a segment would all be longer than it asks.
    const radius = Math.max(length, source.type === 'sphere' ? workingLength(source.radius, plan.frame) : 0);
    plan.demands.addSegment(plan.placeOf(from), plan.placeOf(to), length, slope, radius);
  });
}
