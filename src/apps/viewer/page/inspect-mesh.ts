import { IndexTable } from '../../../../kernel/index-table.js';
import { TetsmithError } from '../../../base/errors.js';
import { measureQuality, smallestAngles } from '../../../measure/quality.js';
import { findNeighbours, otherSlot } from '../../../mesh/faces.js';
import { measureCells } from '../../../measure/cell-quality.js';
import { Cells, isMixed } from '../../../mesh/cells.js';
import { splitCells } from '../../../mesh/split-cells.js';
import { findCuts, smallestAngleOf } from './inspect-cells.js';
import type { CellQuality, Quality } from '../../../base/report.js';
import type { VolumeMesh } from '../../../base/types.js';
import type { Reported } from '../../../formats/page-contents.js';

/** A mesh with all that is needed to cut and colour it at the pace of a slider. */
export interface InspectedMesh {
  mesh: Reported<VolumeMesh>;
  /** The tetrahedra that are drawn, and the cell that each is a piece of. */
  pieces: Uint32Array;
  cellOfPiece: Int32Array;
  /** For each face of each piece: the same face seen from beyond, and its tag. Both are -1 where there is none. */
  neighbours: Int32Array;
  faceTags: Int32Array;
  /** See `findCuts`. Only for a mesh with other cells than tetrahedra. */
  cuts?: Uint8Array;
  /** The smallest dihedral angle of each cell. */
  angles: Float32Array;
  /** Of the tetrahedra, or for a mesh with other cells, of all as a finite-volume solver sees them. */
  quality: Quality | CellQuality;
  volume: number;
}

export function inspectMesh(mesh: VolumeMesh): InspectedMesh {
  const { positions, tetrahedra } = mesh;
  const cells = new Cells(mesh);
  if (cells.count === 0) throw new TetsmithError('bad-input', 'the mesh has no tetrahedra');
  const split = isMixed(mesh) ? splitCells(mesh) : undefined;
  const pieces = split?.mesh.tetrahedra ?? tetrahedra;
  const angles = new Float32Array(cells.count);
  angles.set(smallestAngles(positions, tetrahedra));
  for (let cell = tetrahedra.length / 4; cell < cells.count; cell++)
    angles[cell] = smallestAngleOf(positions, cells, cell);
  const shared = {
    mesh,
    pieces,
    cellOfPiece: split?.cells ?? new Int32Array(cells.count).map((_, cell) => cell),
    neighbours: findNeighbours(Int32Array.from(pieces), positions.length / 3),
    faceTags: tagFaces(split?.mesh ?? mesh),
    angles,
  };
  if (!split) return { ...shared, ...measureQuality(positions, tetrahedra) };
  const { volume, ...quality } = measureCells(positions, mesh);
  return { ...shared, cuts: findCuts(cells, pieces), quality, volume };
}

function tagFaces({ positions, tetrahedra, boundary, tags }: VolumeMesh): Int32Array {
  const table = new IndexTable(tags.ids.length);
  const onBoundary = new Uint8Array(positions.length / 3);
  for (const vertex of boundary) onBoundary[vertex] = 1;
  tags.ids.forEach((id, f) => table.claimUnordered(boundary[3 * f], boundary[3 * f + 1], boundary[3 * f + 2], id));
  const faceTags = new Int32Array(tetrahedra.length).fill(-1);
  for (let slot = 0; slot < tetrahedra.length; slot++) {
    const a = tetrahedra[otherSlot(slot, 1)];
    const b = tetrahedra[otherSlot(slot, 2)];
    const c = tetrahedra[otherSlot(slot, 3)];
    if (onBoundary[a] && onBoundary[b] && onBoundary[c]) faceTags[slot] = table.claimUnordered(a, b, c, -1);
  }
  return faceTags;
}

/** The element that follows `previous` when all are ranked by angle, worst first; -1 starts, and ends, the ranking. */
export function nextWorst(angles: Float32Array, previous: number): number {
  const floor = previous < 0 ? -1 : angles[previous];
  let next = -1;
  for (let t = 0; t < angles.length; t++)
    if ((angles[t] > floor || (angles[t] === floor && t > previous)) && (next < 0 || angles[t] < angles[next]))
      next = t;
  return next;
}
