import { type ValueType, badOption } from './values.js';

/** The axes of a `periodic` option, as 0 to 2 in rising order. Errors call the option `name`. */
export function periodicAxes(value: unknown, name: string = 'periodic'): number[] {
  const words = [value ?? []].flat();
  const letters = words.join('').replace(/[\s,]/g, '').toLowerCase();
  const isGiven = value !== undefined && words.length > 0;
  if (isGiven && !(words.every((word) => typeof word === 'string') && /^[xyz]+$/.test(letters)))
    throw badOption(name, words.length === 1 ? words[0] : value, 'any of x, y and z, such as x,y');
  return [0, 1, 2].filter((axis) => letters.includes('xyz'[axis]));
}

export const AXES: ValueType = { syntax: 'words', check: (name, value) => periodicAxes(value, name) };
