// The form that sets the options of a run.
import { figure } from '../../../base/figures.js';
import { badValue, readLength } from '../../cli/values.js';
import type { Length, MeshOptions } from '../../../options/mesh-options.js';
import type { RepairOptions } from '../../../options/repair-options.js';
import type { Lengths } from '../../../formats/page-contents.js';
import { byId, input } from './dom.js';

const LENGTHS = { 'edge-length': 'The edge length', epsilon: 'The tolerance' };

function lengthIn(id: keyof typeof LENGTHS): Length {
  const text = input(id).value.trim().replace(/\s+%$/, '%');
  const length = readLength(text, LENGTHS[id]);
  if (!(parseFloat(text) > 0)) throw badValue(LENGTHS[id], text, 'above 0');
  return length;
}

export function readSettings(): Pick<MeshOptions, 'edgeLength'> & Pick<RepairOptions, 'epsilon' | 'inside'> {
  const inside = input('inside').value as RepairOptions['inside'];
  return { edgeLength: lengthIn('edge-length'), epsilon: lengthIn('epsilon'), inside };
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
