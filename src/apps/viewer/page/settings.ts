// The form that sets the options of a run.
import { figure } from '../../../base/figures.js';
import { badValue, readLength } from '../../cli/values.js';
import type { OptionDefinition } from '../../../options/definition.js';
import { type InsideRule, type Length, MESH_OPTIONS, type MeshOptions } from '../../../options/mesh-options.js';
import type { PlanarOptions } from '../../../options/planar-options.js';
import type { Lengths } from '../../../formats/page-contents.js';
import { byId, input } from './dom.js';

const LENGTHS = {
  'edge-length': 'The edge length',
  epsilon: 'The tolerance',
  thickness: 'The thickness',
  defeature: 'The size to defeature',
};
const REQUIRED = ['edge-length', 'epsilon'];

function lengthIn(id: keyof typeof LENGTHS): Length | undefined {
  const text = input(id).value.trim().replace(/\s+%$/, '%');
  if (text === '' && !REQUIRED.includes(id)) return undefined;
  const length = readLength(text, LENGTHS[id]);
  if (!(parseFloat(text) > 0)) throw badValue(LENGTHS[id], text, 'above 0');
  return length;
}

/** The options that the form sets to other than their defaults. An image takes none of those that are for triangles. */
export function readSettings(): MeshOptions {
  const forTriangles = {
    inside: input('inside').value as InsideRule,
    thickness: lengthIn('thickness'),
    regions: input('regions').checked || undefined,
  };
  const options = {
    edgeLength: lengthIn('edge-length'),
    epsilon: lengthIn('epsilon'),
    defeature: lengthIn('defeature'),
    order: Number(input('order').value),
    ...(input('inside').disabled ? {} : forTriangles),
  };
  const usual: Record<string, OptionDefinition> = MESH_OPTIONS;
  // An image has another default for epsilon, so there the form's must be given.
  const isGiven = ([name, value]: [string, unknown]): boolean =>
    value !== undefined && (value !== usual[name].default || (name === 'epsilon' && input('inside').disabled));
  return Object.fromEntries(Object.entries(options).filter(isGiven));
}

/** The few that a drawing takes. */
export function readFlatSettings(): PlanarOptions {
  const inside = input('inside').value as PlanarOptions['inside'];
  return { edgeLength: lengthIn('edge-length'), epsilon: lengthIn('epsilon'), inside };
}

/** The tolerance in model units, or 0 while the form holds none. */
export function toleranceIn(diagonal: number): number {
  const text = input('epsilon').value.trim();
  return (text.endsWith('%') ? (parseFloat(text) / 100) * diagonal : Number(text)) || 0;
}

/** Puts into the form the lengths that a result was made with. */
export function showLengths({ edgeLength, epsilon }: Partial<Lengths>, diagonal: number): void {
  if (edgeLength) input('edge-length').value = `${figure((100 * edgeLength) / diagonal)}%`;
  if (epsilon) input('epsilon').value = `${figure((100 * epsilon) / diagonal)}%`;
  convertLengths(diagonal);
}

/** Shows each length the other way too: a share in model units, and model units as a share. */
export function convertLengths(diagonal: number): void {
  for (const id of Object.keys(LENGTHS)) {
    const text = input(id).value.trim();
    const amount = Number(text.replace(/%$/, ''));
    const other = text.endsWith('%')
      ? figure((amount / 100) * diagonal, 3)
      : `${figure((100 * amount) / diagonal, 3)}%`;
    byId(`${id}-text`).textContent = amount > 0 ? `= ${other}` : '';
  }
}
