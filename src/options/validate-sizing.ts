// Checks a `Sizing` as far as that needs no input. It may come from a file, so nothing about it is trusted.
import { TetsmithError } from '../base/errors.js';
import { LENGTH, badOption } from './values.js';

const PLACES = { point: ['at'], segment: ['from', 'to'], box: ['min', 'max'], sphere: ['at'] } as const;

type Fields = Record<string, unknown>;

/** Each message starts with `prefix` and the path of the field. */
export function validateSizing(value: unknown, prefix: string): void {
  const sizing = objectOf(prefix.slice(0, -1) || 'the content', value);
  if (sizing.version !== undefined && sizing.version !== 1)
    throw badOption(`${prefix}version`, sizing.version, '1; a later one needs a newer tetsmith');
  checkKeys(prefix, sizing, ['version', 'sources', 'parts', 'tags', 'background', 'lengthAt', 'metric']);
  const { sources = [], background, lengthAt, metric } = sizing;
  if (!Array.isArray(sources)) throw badOption(`${prefix}sources`, sources, 'a list');
  for (const [i, source] of sources.entries()) checkSource(`${prefix}sources[${i}]`, source);
  for (const kind of ['parts', 'tags'])
    for (const [label, entry] of Object.entries(
      sizing[kind] === undefined ? {} : objectOf(prefix + kind, sizing[kind]),
    ))
      checkLabel(`${prefix}${kind}[${JSON.stringify(label)}]`, entry);
  if (background !== undefined) checkBackground(`${prefix}background`, background, 'lengths');
  if (metric !== undefined) checkMetric(`${prefix}metric`, metric);
  if (lengthAt !== undefined && typeof lengthAt !== 'function')
    throw badOption(`${prefix}lengthAt`, lengthAt, 'a function, which only the library can be given');
}

function objectOf(name: string, value: unknown, example: string = ''): Fields {
  if (Object.prototype.toString.call(value) !== '[object Object]') throw badOption(name, value, `an object${example}`);
  return value as Fields;
}

/** A misspelt key would otherwise give a mesh without what it asked for. */
function checkKeys(prefix: string, fields: Fields, known: readonly string[]): void {
  const stray = Object.keys(fields).find((key) => !known.includes(key));
  if (stray === undefined) return;
  const key = JSON.stringify(stray).slice(1, -1);
  throw new TetsmithError('bad-option', `${prefix}${key} is not known; the keys there are ${known.join(', ')}`);
}

function checkGivenLength(name: string, value: unknown): void {
  if (value === undefined) throw new TetsmithError('bad-option', `${name} is missing`);
  LENGTH.check(name, value);
}

function checkSource(name: string, value: unknown): void {
  const source = objectOf(name, value);
  const { type } = source;
  if (typeof type !== 'string' || !Object.hasOwn(PLACES, type))
    throw badOption(`${name}.type`, type, `one of ${Object.keys(PLACES).join(', ')}`);
  const places = PLACES[type as keyof typeof PLACES];
  const lengths = type === 'sphere' ? ['radius', 'length'] : ['length'];
  checkKeys(`${name}.`, source, ['type', ...places, ...lengths, 'falloff']);
  const points = places.map((key) => {
    const point = source[key];
    if (Array.isArray(point) && [2, 3].includes(point.length) && [...point].every(Number.isFinite))
      return point as number[];
    throw badOption(`${name}.${key}`, point, 'a point such as [0, 1.5, 2]');
  });
  if (type === 'box' && points[0].some((low, k) => low > points[1][k]))
    throw badOption(`${name}.max`, points[1], 'no lower than min on any axis');
  for (const key of lengths) checkGivenLength(`${name}.${key}`, source[key]);
  LENGTH.check(`${name}.falloff`, source.falloff);
}

function checkLabel(name: string, value: unknown): void {
  const entry = objectOf(name, value, ' such as {"length": 2, "epsilon": 0.01}');
  const keys = ['length', 'falloff', 'epsilon'];
  checkKeys(`${name}.`, entry, keys);
  for (const key of keys) LENGTH.check(`${name}.${key}`, entry[key]);
  if (entry.falloff !== undefined) checkGivenLength(`${name}.length`, entry.length);
}

/** Whether its tensors are positive definite is found as they are taken in. */
function checkMetric(name: string, value: unknown): void {
  if (typeof value === 'function') return;
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return checkBackground(name, value, 'tensors');
  const tensor = Array.from(value as ArrayLike<number>);
  if (![6, 9].includes(tensor.length) || !tensor.every(Number.isFinite))
    throw badOption(name, tensor, 'a tensor of 6 or 9 numbers');
}

function checkBackground(name: string, value: unknown, values: 'lengths' | 'tensors'): void {
  const mesh = objectOf(name, value);
  checkKeys(`${name}.`, mesh, ['positions', 'tetrahedra', values]);
  const countOf = (key: string, width: number, isValid: (x: number) => boolean, expected: string): number => {
    const list = mesh[key] as ArrayLike<number>;
    if (!Array.isArray(list) && !ArrayBuffer.isView(list)) throw badOption(`${name}.${key}`, list, 'a list of numbers');
    for (let i = 0; i < list.length; i++)
      if (typeof list[i] !== 'number' || !isValid(list[i])) throw badOption(`${name}.${key}[${i}]`, list[i], expected);
    if (list.length > 0 && list.length % width === 0) return list.length / width;
    throw new TetsmithError(
      'bad-option',
      `${name}.${key} has ${list.length} numbers, but needs ${width} for each item`,
    );
  };
  const vertices = countOf('positions', 3, Number.isFinite, 'a finite number');
  countOf('tetrahedra', 4, (x) => Number.isInteger(x) && x >= 0 && x < vertices, `an index from 0 to ${vertices - 1}`);
  if (values === 'tensors') return void countOf(values, 1, Number.isFinite, 'a finite number');
  const lengths = countOf('lengths', 1, (x) => x > 0 && x < Infinity, 'a positive length');
  if (lengths !== vertices)
    throw new TetsmithError('bad-option', `${name}.lengths has ${lengths} numbers for ${vertices} vertices`);
}
