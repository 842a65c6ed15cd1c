import { IntList, Marks } from '../../../kernel/arrays.js';
import { EDGE_CORNERS } from '../../mesh/edges.js';
import { cornerOf, tetOf } from '../../mesh/faces.js';
import type { Dual } from './dual.js';
import { CENTRE, EDGE_QUADS, FACE_QUADS, FIRST_EDGE, FIRST_FACE } from './dual-corners.js';

/** The parts of the control volumes as polyhedra, in the arrays that VTK keeps them in. */
export interface Polyhedra {
  /** The mesh's vertices, then the centres of its edges, its elements and its faces. */
  positions: Float64Array;
  /** The points of each polyhedron, and where they end. */
  connectivity: Int32Array;
  offsets: Int32Array;
  /** For each polyhedron its number of faces, then for each a 4 and its points, facing outward; and where they end. */
  faces: Int32Array;
  faceoffsets: Int32Array;
}

export function polyhedraOf(dual: Dual): Polyhedra {
  const { neighbours, regions } = dual.mesh;
  const { positions, pointOf } = numberPoints(dual);
  const { partOfSlot, partCells } = dual;
  const heads = new Int32Array(partCells.length).fill(-1);
  const next = new Int32Array(partOfSlot.length);
  partOfSlot.forEach((part, slot) => ([next[slot], heads[part]] = [heads[part], slot]));

  const connectivity = new IntList();
  const faces = new IntList();
  const offsets = new Int32Array(heads.length);
  const faceoffsets = new Int32Array(heads.length);
  const listed = new Marks();
  const addFace = (tet: number, quad: number[], isReversed: boolean): void => {
    faces.push(4);
    for (let k = 0; k < 4; k++) {
      const point = pointOf(tet, quad[isReversed ? 3 - k : k]);
      faces.push(point);
      if (listed.add(point)) connectivity.push(point);
    }
  };
  heads.forEach((head, part) => {
    const start = faces.length;
    faces.push(0);
    listed.reset(positions.length / 3);
    for (let slot = head; slot >= 0; slot = next[slot]) {
      const [tet, corner] = [tetOf(slot), cornerOf(slot)];
      EDGE_CORNERS.forEach((ends, edge) => ends.includes(corner) && addFace(tet, EDGE_QUADS[edge], ends[1] === corner));
      FACE_QUADS.forEach((quads, face) => {
        const beyond = neighbours[4 * tet + face];
        if (beyond >= 0 && regions.ids[tetOf(beyond)] === regions.ids[tet]) return;
        for (const quad of quads) if (quad[0] === corner) addFace(tet, quad, false);
      });
    }
    faces.items[start] = (faces.length - start - 1) / 5;
    offsets[part] = connectivity.length;
    faceoffsets[part] = faces.length;
  });
  return { positions, connectivity: connectivity.view(), offsets, faces: faces.view(), faceoffsets };
}

/** The dual's corners in all elements, each once, and what leads to them from their numbers within an element. */
function numberPoints({ mesh, edges, corners }: Dual): {
  positions: Float64Array;
  pointOf: (tet: number, local: number) => number;
} {
  const { tetrahedra, neighbours, frame } = mesh;
  const firstEdge = mesh.positions.length / 3;
  const firstCentre = firstEdge + edges.ends.length / 2;
  let count = firstCentre + tetrahedra.length / 4;
  const ofFace = new Int32Array(neighbours.length);
  neighbours.forEach((beyond, slot) => (ofFace[slot] = beyond >= 0 && beyond < slot ? ofFace[beyond] : count++));
  const pointOf = (tet: number, local: number): number => {
    if (local < FIRST_EDGE) return tetrahedra[4 * tet + local];
    if (local < FIRST_FACE) return firstEdge + edges.ofTetrahedra[6 * tet + local - FIRST_EDGE];
    return local < CENTRE ? ofFace[4 * tet + local - FIRST_FACE] : firstCentre + tet;
  };
  const positions = new Float64Array(3 * count);
  positions.set(mesh.positions);
  for (let tet = 0; tet < tetrahedra.length / 4; tet++) {
    corners.load(tet);
    for (let local = FIRST_EDGE; local <= CENTRE; local++)
      for (let k = 0; k < 3; k++)
        positions[3 * pointOf(tet, local) + k] =
          positions[3 * tetrahedra[4 * tet] + k] + corners.points[3 * local + k] / frame.scale;
  }
  return { positions, pointOf };
}
