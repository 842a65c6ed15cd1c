// Readers for the values of flags.
import { TetsmithError } from '../../base/errors.js';
import type { Length } from '../../options/mesh-options.js';
import { DECIMAL } from '../../base/figures.js';

export function badValue(flag: string, text: string, expected: string): TetsmithError {
  return new TetsmithError('bad-option', `${flag} is ${JSON.stringify(text)}, but must be ${expected}`);
}

/** Turns a flag's text into its value, or throws a `bad-option` error. */
export type ValueReader<T> = (text: string, flag: string) => T;

export function readNumber(text: string, flag: string): number {
  if (!DECIMAL.test(text)) throw badValue(flag, text, 'a number such as 2.5');
  return Number(text);
}

export function readPositive(text: string, flag: string): number {
  const value = readNumber(text, flag);
  if (!(value > 0 && value < Infinity)) throw badValue(flag, text, 'above 0');
  return value;
}

export function readCount(text: string, flag: string): number {
  if (!/^0*[1-9]\d*$/.test(text)) throw badValue(flag, text, 'a whole number, 1 or more');
  return Number(text);
}

export function readLength(text: string, flag: string): Length {
  const amount = text.replace(/%$/, '');
  if (!DECIMAL.test(amount)) throw badValue(flag, text, 'a length such as 2.5, or a share of the diagonal such as 5%');
  return amount === text ? Number(amount) : `${Number(amount)}%`;
}

/** A share of the diagonal as fTetWild takes it: 0.05 for 5%. */
export function readShare(text: string, flag: string): Length {
  return `${Number((100 * readPositive(text, flag)).toPrecision(15))}%`;
}

/** Bytes. As in GNU's tools, K, M, G, T and KiB, MiB... are powers of 1,024, and KB, MB... of 1,000. */
export function readBytes(text: string, flag: string): number {
  const [, amount, prefix = '', suffix] = /^([\d.]+(?:e\d+)?) ?([kmgt])?(i?b)?$/.exec(text.toLowerCase()) ?? [];
  if (!(Number(amount) > 0)) throw badValue(flag, text, 'a size such as 500M or 4G');
  return Math.ceil(Number(amount) * (suffix === 'b' ? 1000 : 1024) ** ['', ...'kmgt'].indexOf(prefix));
}
