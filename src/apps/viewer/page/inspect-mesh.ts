import { IndexTable } from '../../../../kernel/index-table.js';
import { TetsmithError } from '../../../base/errors.js';
import { measureQuality, smallestAngles } from '../../../measure/quality.js';
import { findNeighbours } from '../../../mesh/faces.js';
import type { Quality } from '../../../base/report.js';
import type { VolumeMesh } from '../../../base/types.js';
import type { Reported } from '../../../formats/page-contents.js';

/** A mesh with all that is needed to cut and colour it at the pace of a slider. */
export interface InspectedMesh {
  mesh: Reported<VolumeMesh>;
  /** For each face of each element: the same face seen from beyond, and its tag. Both are -1 where there is none. */
  neighbours: Int32Array;
  faceTags: Int32Array;
  /** The smallest dihedral angle of each element. */
  angles: Float32Array;
  quality: Quality;
  volume: number;
}

export function inspectMesh(mesh: VolumeMesh): InspectedMesh {
  const { positions, tetrahedra } = mesh;
  if (tetrahedra.length === 0) throw new TetsmithError('bad-input', 'the mesh has no tetrahedra');
  return {
    mesh,
    neighbours: findNeighbours(Int32Array.from(tetrahedra), positions.length / 3),
    faceTags: tagFaces(mesh),
    angles: smallestAngles(positions, tetrahedra),
    ...measureQuality(positions, tetrahedra),
  };
}

function tagFaces({ positions, tetrahedra, boundary, tags }: VolumeMesh): Int32Array {
  const table = new IndexTable(tags.ids.length);
  const onBoundary = new Uint8Array(positions.length / 3);
  for (const vertex of boundary) onBoundary[vertex] = 1;
  tags.ids.forEach((id, f) => table.claimUnordered(boundary[3 * f], boundary[3 * f + 1], boundary[3 * f + 2], id));
  const faceTags = new Int32Array(tetrahedra.length).fill(-1);
  for (let slot = 0; slot < tetrahedra.length; slot++) {
    const a = tetrahedra[slot ^ 1];
    const b = tetrahedra[slot ^ 2];
    const c = tetrahedra[slot ^ 3];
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
