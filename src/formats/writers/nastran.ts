import type { VolumeMesh } from '../../base/types.js';
import { Elements } from '../elements.js';
import { groupsOf, labelNumbers } from '../../base/labels.js';
import { Sink } from '../sink.js';
import { spaceRemark } from '../space.js';
import { oneLine, truncated } from './names.js';

/** By number of corners. Nastran's node orders are those of `VolumeMesh`. */
const CARDS: Record<number, string> = { 4: 'CTETRA', 5: 'CPYRAM', 6: 'CPENTA', 8: 'CHEXA' };
const FIELDS_PER_LINE = 8;
const NAME_BYTES = 60;

/**
 * Writes bulk data in free field, since a fixed field of 16 columns cannot hold a double. Each region is a `PSOLID`
 * whose material has the same number, and each tag a `SET1` of nodes: shell elements would add stiffness.
 */
export function write(mesh: VolumeMesh): Uint8Array[] {
  const sink = new Sink();
  const card = (name: string, fields: (string | number)[]): void => {
    for (let i = 0; i < fields.length; i += FIELDS_PER_LINE) {
      const more = i + FIELDS_PER_LINE < fields.length;
      sink.text(`${i === 0 ? name : '+'},${fields.slice(i, i + FIELDS_PER_LINE).join()}${more ? ',+' : ''}\n`);
    }
  };
  const comment = (kind: string, number: number, name: string): void =>
    sink.text(`$ ${kind} ${number}: ${truncated(oneLine(name), NAME_BYTES)}\n`);

  const { positions, regions } = mesh;
  sink.text(`$ Written by tetsmith${spaceRemark(mesh.space, '. ')}\nBEGIN BULK\n`);
  for (let i = 0; i < positions.length; i += 3) {
    card('GRID', [i / 3 + 1, '', real(positions[i]), real(positions[i + 1]), real(positions[i + 2])]);
  }
  const cells = Elements.cells(mesh);
  const numbers = labelNumbers(regions);
  for (let cell = 0; cell < cells.count; cell++) {
    card(CARDS[cells.blockOf(cell).cornerCount], [cell + 1, numbers[regions.ids[cell]], ...cells.nodeNumbers(cell)]);
  }
  for (const { name, number } of groupsOf(regions)) {
    comment('Region', number, name);
    card('PSOLID', [number, number]);
  }
  for (const { name, number, items } of groupsOf(mesh.tags)) {
    comment('Tag', number, name);
    card('SET1', [number, ...Elements.faces(mesh).nodeSet(items)]);
  }
  sink.text('ENDDATA\n');
  return sink.finish();
}

/** Nastran tells a real from an integer by its point. */
function real(value: number): string {
  const text = Math.abs(value) < 0.01 && value !== 0 ? value.toExponential() : String(value);
  return (text.includes('.') ? text : text.replace(/e|$/, '.$&')).toUpperCase();
}
