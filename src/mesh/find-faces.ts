import { IndexTable } from '../../kernel/index-table.js';
import { faceSlot } from './faces.js';

/** The slot of the face that each triangle is, or -1. Of the two at an inner face, it is the one that turns as it does. */
export function findFaces(tetrahedra: Uint32Array, triangles: Uint32Array): Int32Array {
  // A triangle is keyed from its lowest vertex on, which keeps its sense.
  const table = new IndexTable(triangles.length / 3);
  const firstAlike = new Int32Array(triangles.length / 3).map((_, face) => {
    const [a, b, c] = triangles.subarray(3 * face, 3 * face + 3);
    if (a <= b && a <= c) return table.claim(a, b, c, face);
    return b <= c ? table.claim(b, c, a, face) : table.claim(c, a, b, face);
  });
  const lookUp = (a: number, b: number, c: number): number => {
    if (a <= b && a <= c) return table.get(a, b, c);
    return b <= c ? table.get(b, c, a) : table.get(c, a, b);
  };
  const slots = new Int32Array(firstAlike.length).fill(-1);
  for (let slot = 0; slot < tetrahedra.length; slot++) {
    const a = tetrahedra[faceSlot(slot, 0)];
    const b = tetrahedra[faceSlot(slot, 1)];
    const c = tetrahedra[faceSlot(slot, 2)];
    const along = lookUp(a, b, c);
    const against = lookUp(a, c, b);
    if (along >= 0) slots[along] = slot;
    if (against >= 0 && slots[against] < 0) slots[against] = slot;
  }
  return firstAlike.map((face) => slots[face]);
}
