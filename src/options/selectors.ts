// The text of `--tag NAME=SELECTOR`.
import type { Point } from '../base/types.js';
import { type ValueType, badOption } from './values.js';
import { DECIMAL } from '../base/figures.js';

/** How far a face's normal may lie from that of a `normal:` selector, unless it gives its own angle. */
const NORMAL_DEGREES = 10;
const FORMS = 'x=min, z=max, y=12.5, at:X,Y,Z, box:X0,Y0,Z0,X1,Y1,Z1 or normal:X,Y,Z';

export type Selector =
  | { kind: 'plane'; axis: number; level: 'min' | 'max' | number }
  | { kind: 'at'; point: Point }
  /** The lowest x, y, z and then the highest. */
  | { kind: 'box'; box: number[] }
  /** A unit vector, and the least cosine between it and a face's normal. */
  | { kind: 'normal'; direction: Point; cosine: number };

/** One name for some faces, with the text that it came from. */
export interface TagRule {
  text: string;
  name: string;
  selector: Selector;
}

/** Places are multiplied by `scale`. Gives what the text should have been, if it is no selector. */
function parseSelector(text: string, scale: number, mayBeFlat: boolean): Selector | string {
  const [, word, rest] = /^(\w+)\s*[=:]\s*(.*)$/.exec(text.toLowerCase()) ?? [];
  // The viewer, the reports and other programs print a point in brackets, and so people paste one.
  const numbers = rest
    ?.replace(/^[([](.*)[)\]]$/, '$1')
    .split(',')
    .map((item) => (DECIMAL.test(item.trim()) ? Number(item) : NaN));
  // In the plane of a drawing, z may be left out.
  if (mayBeFlat && word === 'box' && numbers.length === 4) numbers.splice(2, 2, 0, numbers[2], numbers[3], 0);
  if (mayBeFlat && (word === 'at' || word === 'normal') && numbers.length === 2) numbers.push(0);
  const has = (...counts: number[]): boolean => counts.includes(numbers.length) && numbers.every(Number.isFinite);
  const scaled = numbers?.map((x) => x * scale);
  switch (word) {
    case 'x':
    case 'y':
    case 'z': {
      const axis = 'xyz'.indexOf(word);
      if (rest === 'min' || rest === 'max') return { kind: 'plane', axis, level: rest };
      return has(1)
        ? { kind: 'plane', axis, level: scaled[0] }
        : `${word}=min, ${word}=max or a number, as ${word}=12.5`;
    }
    case 'at':
      return has(3) ? { kind: 'at', point: scaled as Point } : 'at:X,Y,Z, with three numbers';
    case 'box': {
      if (!has(6)) return 'box:X0,Y0,Z0,X1,Y1,Z1, with the six numbers of two opposite corners';
      return { kind: 'box', box: scaled.map((x, k) => (k < 3 ? Math.min : Math.max)(x, scaled[(k + 3) % 6])) };
    }
    case 'normal': {
      const [x, y, z, degrees = NORMAL_DEGREES] = numbers;
      const length = Math.hypot(x, y, z);
      if (!(has(3, 4) && length > 0 && degrees > 0 && degrees <= 180))
        return 'normal:X,Y,Z, with a direction that is not zero, and perhaps then an angle of up to 180 degrees';
      const direction: Point = [x / length, y / length, z / length];
      return { kind: 'normal', direction, cosine: Math.cos((degrees * Math.PI) / 180) };
    }
    default:
      return `one of ${FORMS}`;
  }
}

/** The rules of a `tag` option, with their places multiplied by `scale`. Errors call the option `option`. */
export function parseTagRules(
  value: unknown,
  scale: number = 1,
  option: string = 'tag',
  mayBeFlat: boolean = false,
): TagRule[] {
  return [value ?? []].flat().map((text: unknown) => {
    const split = typeof text === 'string' ? text.indexOf('=') : -1;
    const name = split < 0 ? '' : (text as string).slice(0, split).trim();
    if (typeof text !== 'string' || name === '' || /\p{Cc}/u.test(name))
      throw badOption(option, text, 'NAME=SELECTOR, such as inlet=z=min');
    const selector = parseSelector(text.slice(split + 1).trim(), scale, mayBeFlat);
    if (typeof selector === 'string') throw badOption(option, text, `a name, "=" and then ${selector}`);
    return { text, name, selector };
  });
}

export const TAG_RULES: ValueType = { syntax: 'list', check: (name, value) => parseTagRules(value, 1, name) };

export const FLAT_TAG_RULES: ValueType = {
  syntax: 'list',
  check: (name, value) => parseTagRules(value, 1, name, true),
};

export const TAG_HELP = `name the faces at ${FORMS}; later ones win`;
