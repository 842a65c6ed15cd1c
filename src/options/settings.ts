import { validateComposeOptions } from './compose-options.js';
import { TetsmithError } from '../base/errors.js';
import type { InsideRule, Length, MeshOptions } from './mesh-options.js';
import { validateSizingOptions } from './validate-sizing.js';

const INSIDE_RULES: readonly InsideRule[] = ['auto', 'winding', 'flood', 'even-odd', 'all'];
/** The dihedral angle of a regular tetrahedron, which no mesh can better. */
const BEST_ANGLE = 70.5;

/** The options with their defaults filled in, and lengths at the working scale. */
export interface Settings {
  edgeLength: number;
  epsilon: number;
  stopEnergy: number;
  minAngle: number | undefined;
  /** In radians. */
  featureAngle: number;
  maxPasses: number;
  inside: InsideRule;
  maxElements: number;
  holdFeatures?: boolean;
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

export function checkNumber(name: string, value: unknown, isValid: (value: number) => boolean, expected: string): void {
  if (value !== undefined && !(typeof value === 'number' && isValid(value))) throw badOption(name, value, expected);
}

export function checkLength(name: string, value: unknown): void {
  const amount = typeof value === 'string' && value.endsWith('%') ? Number(value.slice(0, -1)) : value;
  if (value !== undefined && !(typeof amount === 'number' && amount > 0 && amount < Infinity))
    throw badOption(name, value, 'a positive length, or a share of the diagonal such as "5%"');
}

export function checkSwitch(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== 'boolean') throw badOption(name, value, 'true or false');
}

/** Throws a `bad-option` error for the first option that makes no sense whatever the input. */
export function validateOptions(options: MeshOptions): void {
  const isCount = (value: number): boolean => Number.isInteger(value) && value > 0;
  validateComposeOptions(options);
  checkSwitch('exactSurface', options.exactSurface);
  checkLength('edgeLength', options.edgeLength);
  checkLength('epsilon', options.epsilon);
  checkNumber('stopEnergy', options.stopEnergy, (x) => x >= 3, 'at least 3, the energy of a regular tetrahedron');
  checkNumber(
    'minAngle',
    options.minAngle,
    (x) => x > 0 && x <= BEST_ANGLE,
    `above 0 and at most ${BEST_ANGLE} degrees`,
  );
  checkNumber('featureAngle', options.featureAngle, (x) => x > 0 && x <= 180, 'above 0 and at most 180 degrees');
  checkNumber('maxPasses', options.maxPasses, (x) => x === 0 || isCount(x), 'a whole number, 0 or more');
  checkNumber('timeLimit', options.timeLimit, (x) => x > 0, 'a positive number of seconds');
  checkNumber('threads', options.threads, isCount, 'a whole number, 1 or more');
  checkNumber('maxElements', options.maxElements, (x) => x >= 1, '1 or more');
  checkNumber('scale', options.scale, (x) => x > 0 && x < Infinity, 'a positive factor, such as 0.001');
  checkNumber('order', options.order, (x) => x === 1 || x === 2, '1 or 2');
  checkSwitch('embed', options.embed);
  checkSwitch('tagPatches', options.tagPatches);
  validateSizingOptions(options);
  if (options.inside !== undefined && !INSIDE_RULES.includes(options.inside))
    throw badOption('inside', options.inside, `one of ${INSIDE_RULES.join(', ')}`);
}

/** How model units relate to the working scale, at which the input's diagonal is near one. */
export interface Frame {
  /** A power of two, so that scaling either way is exact. */
  scale: number;
  /** At the working scale: the diagonal, and the spacing of doubles at the farthest coordinate. */
  diagonal: number;
  resolution: number;
}

export function workingLength(length: Length, { scale, diagonal }: Frame): number {
  return typeof length === 'number' ? length * scale : (Number(length.slice(0, -1)) / 100) * diagonal;
}

export function resolveSettings(options: MeshOptions, frame: Frame): Settings {
  return {
    edgeLength: Math.min(workingLength(options.edgeLength ?? '5%', frame), 2 * frame.diagonal),
    epsilon: workingLength(options.epsilon ?? '0.1%', frame),
    stopEnergy: options.stopEnergy ?? 10,
    minAngle: options.minAngle,
    featureAngle: ((options.featureAngle ?? 35) * Math.PI) / 180,
    maxPasses: options.maxPasses ?? 80,
    inside: options.inside ?? 'auto',
    maxElements: options.maxElements ?? 20e6,
    holdFeatures: options.exactSurface,
  };
}
