// The faces of a mesh that are held against its input.
import { IntList } from '../../kernel/arrays.js';
import { IndexTable } from '../../kernel/index-table.js';
import { select } from '../../kernel/select.js';
import { tetrahedronVolume } from '../../kernel/vectors.js';
import type { VolumeMesh } from '../base/types.js';
import { onTriangleEdges } from '../mesh/edges.js';
import { faceSlot, findNeighbours, firstSlot, tetOf } from '../mesh/faces.js';

/** A curved face is measured as flat triangles, so many along each side. They miss a sixteenth of its bulge. */
const DIVISIONS = 4;

/** Three vertices a face, anticlockwise seen from outside. */
export interface MeshFaces {
  /** The boundary of all regions but the surround. */
  solid: Uint32Array;
  /** The faces between two of those regions. */
  interfaces: Uint32Array;
}

/** Goes by the elements alone, since a file need not list its faces. Unless the mesh `isSigned`, inverted ones are turned. */
export function facesOf(
  { positions, tetrahedra: c, isSigned }: Pick<VolumeMesh, 'positions' | 'tetrahedra'> & { isSigned?: boolean },
  regions: Uint32Array,
  surround: number,
): MeshFaces {
  const neighbours = findNeighbours(Int32Array.from(c), positions.length / 3);
  const [solid, interfaces] = [new IntList(), new IntList()];
  for (let slot = 0; slot < c.length; slot++) {
    const region = regions[tetOf(slot)];
    const beyond = neighbours[slot] < 0 ? -1 : regions[tetOf(neighbours[slot])];
    const isOpen = beyond < 0 || beyond === surround;
    const list = region !== surround && (isOpen ? solid : region > beyond && interfaces);
    if (!list) continue;
    const at = firstSlot(slot);
    const isInverted = !isSigned && tetrahedronVolume(positions, c[at], c[at + 1], c[at + 2], c[at + 3]) < 0;
    for (const k of isInverted ? [0, 2, 1] : [0, 1, 2]) list.push(c[faceSlot(slot, k)]);
  }
  const listed = (list: IntList): Uint32Array => Uint32Array.from(list.view());
  return { solid: listed(solid), interfaces: listed(interfaces) };
}

/** Tells which of some faces are among the `listed` ones that pass a test. */
export function amongListed(
  faces: Uint32Array,
  listed: Uint32Array,
  test: (face: number) => boolean,
): (face: number) => boolean {
  const table = new IndexTable();
  const claim = (list: Uint32Array, face: number, value: number): number =>
    table.claimUnordered(list[3 * face], list[3 * face + 1], list[3 * face + 2], value);
  for (let face = 0; face < listed.length / 3; face++) if (test(face)) claim(listed, face, 1);
  return (face) => claim(faces, face, 0) === 1;
}

/** Nine coordinates for each flat triangle: a face itself, or the pieces of one that has mid-nodes. */
export function flatPieces({ positions: p, tetrahedra, midNodes }: VolumeMesh, faces: Uint32Array): Float64Array {
  if (!midNodes) return select(p, 3, faces);
  const middles = onTriangleEdges(tetrahedra, midNodes.tetrahedra, faces);
  const pieces = new Float64Array(3 * faces.length * DIVISIONS ** 2);
  let next = 0;
  const add = (at: number, i: number, j: number): void => {
    const shares = [DIVISIONS - i - j, i, j].map((count) => count / DIVISIONS);
    shares.forEach((share, k) => {
      const [corner, middle] = [share * (2 * share - 1), 4 * share * shares[(k + 1) % 3]];
      for (let axis = 0; axis < 3; axis++)
        pieces[next + axis] += corner * p[3 * faces[at + k] + axis] + middle * p[3 * middles[at + k] + axis];
    });
    next += 3;
  };
  for (let at = 0; at < faces.length; at += 3)
    for (let i = 0; i < DIVISIONS; i++)
      for (let j = 0; i + j < DIVISIONS; j++) {
        const steps = i + j + 1 < DIVISIONS ? [0, 1, 2, 1, 3, 2] : [0, 1, 2];
        for (const step of steps) add(at, i + (step & 1), j + (step >> 1));
      }
  return pieces;
}
