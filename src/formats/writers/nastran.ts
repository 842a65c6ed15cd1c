import type { VolumeMesh } from '../../base/types.js';
import { Elements } from '../elements.js';
import { type Group, groupsOf, labelNumbers } from '../../base/labels.js';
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
  const { regions } = mesh;
  const deck = new BulkData(new Sink(), mesh.space);
  deck.nodes(mesh.positions, 0);
  const [cells, faces] = [Elements.cells(mesh), Elements.faces(mesh)];
  const numbers = labelNumbers(regions);
  for (let cell = 0; cell < cells.count; cell++)
    deck.cell(cell, cells.blockOf(cell).cornerCount, numbers[regions.ids[cell]], cells.nodeNumbers(cell));
  return deck.finish(groupsOf(regions), groupsOf(mesh.tags), (items) => faces.nodeSet(items));
}

export class BulkData {
  constructor(
    private readonly sink: Sink,
    space: VolumeMesh['space'],
  ) {
    sink.text(`$ Written by tetsmith${spaceRemark(space, '. ')}\nBEGIN BULK\n`);
  }

  /** So many nodes have come `before` these. */
  nodes(positions: Float64Array, before: number): void {
    for (let i = 0; i < positions.length; i += 3)
      this.card('GRID', [before + i / 3 + 1, '', real(positions[i]), real(positions[i + 1]), real(positions[i + 2])]);
  }

  cell(cell: number, cornerCount: number, property: number, nodes: number[]): void {
    this.card(CARDS[cornerCount], [cell + 1, property, ...nodes]);
  }

  finish(regions: Omit<Group, 'items'>[], tags: Group[], nodeSet: (faces: number[]) => number[]): Uint8Array[] {
    const { sink } = this;
    const comment = (kind: string, number: number, name: string): void =>
      sink.text(`$ ${kind} ${number}: ${truncated(oneLine(name), NAME_BYTES)}\n`);
    for (const { name, number } of regions) {
      comment('Region', number, name);
      this.card('PSOLID', [number, number]);
    }
    for (const { name, number, items } of tags) {
      comment('Tag', number, name);
      this.card('SET1', [number, ...nodeSet(items)]);
    }
    sink.text('ENDDATA\n');
    return sink.finish();
  }

  private card(name: string, fields: (string | number)[]): void {
    for (let i = 0; i < fields.length; i += FIELDS_PER_LINE) {
      const more = i + FIELDS_PER_LINE < fields.length;
      this.sink.text(`${i === 0 ? name : '+'},${fields.slice(i, i + FIELDS_PER_LINE).join()}${more ? ',+' : ''}\n`);
    }
  }
}

/** Nastran tells a real from an integer by its point. */
function real(value: number): string {
  const text = Math.abs(value) < 0.01 && value !== 0 ? value.toExponential() : String(value);
  return (text.includes('.') ? text : text.replace(/e|$/, '.$&')).toUpperCase();
}
