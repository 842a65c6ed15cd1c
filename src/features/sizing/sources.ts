import { squaredDistanceToBox } from '../../../envelope/box-tree.js';
import { workingLength } from '../../options/settings.js';
import type { SizeSource } from '../../options/sizing-options.js';
import { badOption } from '../../options/values.js';
import type { Plan } from './plan.js';

/** Points need `dimensions` coordinates or more, so that z may be left out in a drawing. */
export function planSources(plan: Plan, sources: SizeSource[], dimensions: 2 | 3): void {
  sources.forEach((source, i) => {
    const placeOf = (key: string, point: readonly number[]): number[] => {
      if (point.length < dimensions)
        throw badOption(`sizing.sources[${i}].${key}`, point, 'a point such as [0, 1.5, 2]');
      return [0, 1, 2].map((k) => (point[k] ?? 0) * plan.frame.scale);
    };
    const { length, slope } = plan.resolve(`sizing.sources[${i}]`, source);
    if (source.type === 'box') {
      const box = Float64Array.of(...placeOf('min', source.min), ...placeOf('max', source.max));
      plan.terms.push((point, ceiling) =>
        Math.min(ceiling, length + slope * Math.sqrt(squaredDistanceToBox(point, box, 0))),
      );
      return;
    }
    const from = source.type === 'segment' ? placeOf('from', source.from) : placeOf('at', source.at);
    const to = source.type === 'segment' ? placeOf('to', source.to) : from;
    // Without some room around them, the edges at a point or a segment would all be longer than it asks.
    const radius = Math.max(length, source.type === 'sphere' ? workingLength(source.radius, plan.frame) : 0);
    plan.demands.addSegment(from, to, length, slope, radius);
  });
}
