// Where the finished parts lie on the shelf.
import type { MeshPart } from '../../base/parted-mesh.js';
import type { Shelf } from './shelf.js';

/** The file that has a `Numbering` for each part, unless the parts have their numbers with them. */
export const NUMBERS = 'numbers';

/** The vertices that no earlier part has are numbered in their order, from `first` on. */
export interface Numbering {
  first: number;
  /** For each of the others, in rising order: its number in the part, and in the whole. */
  borrowed: Int32Array;
}

export function partFile(index: number): string {
  return `part-${index}`;
}

export function readPart(shelf: Shelf, index: number): MeshPart {
  const part = shelf.read<Omit<MeshPart, 'numbers'> & Partial<MeshPart>>(partFile(index), 'part');
  return { ...part, numbers: part.numbers ?? numbersOf(shelf.read(NUMBERS, index), part.positions.length / 3) };
}

function numbersOf({ first, borrowed }: Numbering, count: number): Uint32Array {
  const numbers = new Uint32Array(count);
  for (let vertex = 0, at = 0; vertex < count; vertex++)
    numbers[vertex] = at < borrowed.length && borrowed[at] === vertex ? borrowed[(at += 2) - 1] : first++;
  return numbers;
}
