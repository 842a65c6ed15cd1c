// Cuts cells into tetrahedra without new vertices. Every quadrilateral is cut from its lowest vertex, so neighbours agree.
import { IntList, joined } from '../../kernel/arrays.js';
import type { TriangleMesh } from '../base/drawing.js';
import type { VolumeMesh } from '../base/types.js';
import { boundaryLoops, CELL_SIDES, type CellShape, Cells, isMixed, lowestFirst } from './cells.js';

const HALVES = [0, 1, 2, 0, 2, 3];

/** Joins a cell's lowest vertex to its far sides. A cell with repeated corners gives fewer tetrahedra. */
export function splitCell(shape: CellShape, corners: ArrayLike<number>, add: (tetrahedron: number[]) => void): void {
  const sides = CELL_SIDES[shape].map((side) => lowestFirst(side.map((k) => corners[k])));
  const apex = Math.min(...sides.map((side) => side[0]));
  for (const side of sides)
    for (const triangle of side[0] === apex ? [] : splitLoop(side))
      if (new Set(triangle).size === 3) add([apex, ...triangle]);
}

export function splitLoop(loop: number[]): number[][] {
  if (loop.length === 3) return [loop];
  const [a, b, c, d] = lowestFirst(loop);
  return [
    [a, b, c],
    [a, c, d],
  ];
}

/** A mesh of tetrahedra alone, with the cell that each came from and the face that each triangle did. */
export function splitCells(mixed: VolumeMesh): { mesh: VolumeMesh; cells: Int32Array; faces: Int32Array } {
  const all = new Cells(mixed);
  const [corners, cells, triangles, faces] = [new IntList(), new IntList(), new IntList(), new IntList()];
  for (let cell = 0; cell < all.count; cell++) {
    const add = ([a, b, c, d]: Iterable<number>): void => {
      corners.push4(a, b, c, d);
      cells.push(cell);
    };
    const { shape } = all.blockOf(cell);
    if (shape === 'tetrahedron') add(all.cornersOf(cell));
    else splitCell(shape, all.cornersOf(cell), add);
  }
  const loops = boundaryLoops(mixed);
  for (const face of outerFirst(all, loops, isMixed(mixed)))
    for (const [a, b, c] of splitLoop(loops[face])) {
      triangles.push3(a, b, c);
      faces.push(face);
    }
  const { positions, regions, tags, midNodes, unit, space } = mixed;
  const mesh: VolumeMesh = {
    positions,
    tetrahedra: Uint32Array.from(corners.view()),
    boundary: Uint32Array.from(triangles.view()),
    regions: { ...regions, ids: Uint32Array.from(cells.view(), (cell) => regions.ids[cell]) },
    tags: { ...tags, ids: Uint32Array.from(faces.view(), (face) => tags.ids[face]) },
    ...(midNodes && { midNodes }),
    ...(unit && { unit }),
    ...(space && { space }),
  };
  return { mesh, cells: cells.toArray(), faces: faces.toArray() };
}

/** Outer quadrilaterals come after inner triangles, but their halves must come before them. */
function outerFirst(cells: Cells, loops: number[][], mustSort: boolean): number[] {
  const faces = [...loops.keys()];
  if (!mustSort) return faces;
  const [twins, sides] = [cells.findTwins(), cells.findSides(loops)];
  return faces.sort((a, b) => Number(twins[sides[a]] >= 0) - Number(twins[sides[b]] >= 0));
}

/** A mesh of the plane with each quadrilateral cut from its corner 0, or from corner 1. The halves follow the triangles. */
export function splitQuadrilaterals(mesh: TriangleMesh, from: 0 | 1 = 0): TriangleMesh {
  const { quadrilaterals, ...rest } = mesh;
  if (!quadrilaterals) return mesh;
  const count = mesh.triangles.length / 3;
  const halves = new Uint32Array(1.5 * quadrilaterals.length).map(
    (_, i) => quadrilaterals[4 * Math.floor(i / 6) + ((from + HALVES[i % 6]) % 4)],
  );
  const ids = new Uint32Array(count + halves.length / 3).map(
    (_, t) => mesh.regions.ids[t < count ? t : count + ((t - count) >> 1)],
  );
  return { ...rest, triangles: joined(Uint32Array, [mesh.triangles, halves]), regions: { ...mesh.regions, ids } };
}
