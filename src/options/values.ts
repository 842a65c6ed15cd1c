// The types of value that options take, each with its check.
import { TetsmithError } from '../base/errors.js';

/** A length in model units, or a share of the diagonal of the input's bounding box such as `'5%'`. */
export type Length = number | `${number}%`;

/**
 * How a value is typed after a flag. A `switch` has none, a `share` is 0.05 for 5%, and a `list` repeats its flag. `words`
 * may do that too, or have commas between them. `rows` repeats its flag, with commas between the numbers of each.
 */
export type Syntax =
  'switch' | 'off' | 'number' | 'length' | 'share' | 'bytes' | 'word' | 'list' | 'words' | 'rows' | 'sizing-file';

export interface ValueType {
  syntax: Syntax;
  /** Throws a `bad-option` error whose message starts with `name`. `undefined` always passes. */
  check(name: string, value: unknown): void;
}

export function badOption(name: string, value: unknown, expected: string): TetsmithError {
  return new TetsmithError('bad-option', `${name} is ${show(value)}, but must be ${expected}`);
}

function show(value: unknown, isNested: boolean = false): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (!Array.isArray(value)) return 'an object';
  return isNested || value.length > 4 ? 'a list' : `[${value.map((item) => show(item, true)).join(', ')}]`;
}

export function valueType(syntax: Syntax, isValid: (value: unknown) => boolean, expected: string): ValueType {
  return {
    syntax,
    check(name: string, value: unknown): void {
      if (value !== undefined && !isValid(value)) throw badOption(name, value, expected);
    },
  };
}

export function numberThat(isValid: (value: number) => boolean, expected: string): ValueType {
  return valueType('number', (value) => typeof value === 'number' && isValid(value), expected);
}

export function oneOf(...words: string[]): ValueType {
  const expected =
    words.length > 3 ? `one of ${words.join(', ')}` : `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
  return valueType('word', (value) => words.includes(value as string), expected);
}

export const SWITCH = valueType('switch', (value) => typeof value === 'boolean', 'true or false');

export const COUNT = numberThat((x) => Number.isInteger(x) && x > 0, 'a whole number, 1 or more');

export const LENGTH = valueType(
  'length',
  (value) => {
    const amount = typeof value === 'string' && value.endsWith('%') ? Number(value.slice(0, -1)) : value;
    return typeof amount === 'number' && amount > 0 && amount < Infinity;
  },
  'a positive length, or a share of the diagonal such as "5%"',
);
