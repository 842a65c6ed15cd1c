import { labelNumbers, withNumbers } from '../base/labels.js';
import type { Labels } from '../base/types.js';

/**
 * The tags of a mesh that has been tagged again. Those that remain keep their numbers. A new one does not take the
 * number of one that it has replaced, which a solver's input may still refer to.
 */
export function withOldNumbers(tags: Labels, old: Labels): Labels {
  const numbers = new Map(labelNumbers(old).map((number, id) => [old.names[id], number]));
  let highest = Math.max(0, ...numbers.values());
  return withNumbers(tags, (name) => numbers.get(name) ?? (/^[1-9]\d*$/.test(name) ? undefined : ++highest));
}
