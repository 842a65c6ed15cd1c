// The viewer draws tetrahedra. Other cells are cut into some, which then come and go together and hide the cuts.
import { IndexTable } from '../../../../kernel/index-table.js';
import { dot, normalise, triangleNormal } from '../../../../kernel/vectors.js';
import { CELL_SIDES, type Cells } from '../../../mesh/cells.js';
import { faceSlot } from '../../../mesh/faces.js';
import { splitLoop } from '../../../mesh/split-cells.js';

/** That of a regular tetrahedron, where the viewer's scale ends. */
const BEST_ANGLE = 70.5;

/** For each face of the pieces: one more than the corner that lies opposite the cut through a quadrilateral, or 0. */
export function findCuts(cells: Cells, pieces: Uint32Array): Uint8Array {
  const diagonals = new IndexTable();
  cells.forEachSide((side) => {
    const [half, other] = splitLoop(cells.loopOf(side));
    if (other) diagonals.claim(half[0], half[2], 0, 1);
  });
  return new Uint8Array(pieces.length).map((_, slot) => {
    const isOpposite = (k: number): boolean => {
      const [a, b] = [pieces[faceSlot(slot, (k + 1) % 3)], pieces[faceSlot(slot, (k + 2) % 3)]];
      return diagonals.get(Math.min(a, b), Math.max(a, b), 0) > 0;
    };
    return 1 + [0, 1, 2].findIndex(isOpposite);
  });
}

/** The smallest angle between two sides of a cell that share an edge, in degrees. */
export function smallestAngleOf(positions: Float64Array, cells: Cells, cell: number): number {
  const sides = CELL_SIDES[cells.blockOf(cell).shape];
  const normals = sides.map((_, k) => {
    const [sum, part] = [new Float64Array(3), new Float64Array(3)];
    for (const [a, b, c] of splitLoop(cells.loopOf(6 * cell + k))) {
      triangleNormal(positions, a, b, c, part);
      part.forEach((x, axis) => (sum[axis] += x));
    }
    normalise(sum);
    return sum;
  });
  let cosine = -1;
  for (let i = 0; i < sides.length; i++)
    for (let j = 0; j < i; j++)
      if (sides[i].filter((corner) => sides[j].includes(corner)).length === 2)
        cosine = Math.max(cosine, -dot(normals[i], normals[j]));
  return Math.min(BEST_ANGLE, (Math.acos(Math.min(1, cosine)) * 180) / Math.PI);
}
