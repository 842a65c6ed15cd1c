import { DisjointSets } from '../../../kernel/arrays.js';
import { counted, place } from '../../base/figures.js';
import { selectLabels } from '../../base/labels.js';
import type { Warning } from '../../base/report.js';
import { elementCentre, measureQuality } from '../../measure/quality.js';
import { onTriangleEdges } from '../../mesh/edges.js';
import { faceSlot, findNeighbours, tetOf } from '../../mesh/faces.js';
import { findFaces } from '../../mesh/find-faces.js';
import { dropUnusedVertices } from '../../mesh/unused-vertices.js';
import type { MeshResult } from '../../pipeline/summary.js';
import { SURROUND } from './labels.js';

/** The last region of a mesh, which is the surround, without the others. */
export function onlySurround(mesh: MeshResult): MeshResult {
  const { positions, regions, report } = mesh;
  const last = regions.names.length - 1;
  const tetrahedra = mesh.tetrahedra.filter((_, slot) => regions.ids[tetOf(slot)] === last);
  const neighbours = findNeighbours(new Int32Array(tetrahedra), positions.length / 3);
  const slots = findFaces(tetrahedra, mesh.boundary);
  const isInner = (face: number): number => Number(neighbours[slots[face]] >= 0);
  const faces = Uint32Array.from(
    [...slots.keys()].filter((face) => slots[face] >= 0).sort((a, b) => isInner(a) - isInner(b)),
  );
  const boundary = new Uint32Array(3 * faces.length).map(
    (_, i) => tetrahedra[faceSlot(slots[faces[(i / 3) | 0]], i % 3)],
  );
  const mids = mesh.midNodes?.tetrahedra.filter((_, i) => regions.ids[(i / 6) | 0] === last);
  const kept = dropUnusedVertices({
    ...mesh,
    tetrahedra,
    boundary,
    ...(mids && { midNodes: { tetrahedra: mids, boundary: onTriangleEdges(tetrahedra, mids, boundary) } }),
    regions: { ids: new Uint32Array(tetrahedra.length / 4), names: [regions.names[last]] },
    tags: selectLabels(mesh.tags, faces),
    sources: Int32Array.from(faces, (face) => mesh.sources[face]),
  });
  const measures = measureQuality(kept.positions, kept.tetrahedra);
  const [before, after] = [report.quality, measures.quality];
  // A warning about the worst element goes with it.
  const isGone = ({ code, message }: Warning): boolean =>
    code === 'quality-missed' &&
    (['energy', 'dihedral'] as const).some(
      (key) => message.includes(place(before[key].worstAt)) && place(before[key].worstAt) !== place(after[key].worstAt),
    );
  const warnings = report.warnings.filter((warning) => !isGone(warning));

  const pieces = new DisjointSets(tetrahedra.length / 4);
  neighbours.forEach((other, slot) => other > slot && pieces.join(tetOf(slot), tetOf(other)));
  const pockets = new Set(Array.from(faces, (face) => pieces.find(tetOf(slots[face]))));
  for (const face of faces) if (mesh.sources[face] === SURROUND) pockets.delete(pieces.find(tetOf(slots[face])));
  if (pockets.size > 0) {
    const at = place(elementCentre(positions, tetrahedra, [...pockets][0]));
    const message = `the parts seal off ${counted(pockets.size, 'pocket')} that no flow can reach, one at ${at}; --inside flood fills cavities`;
    warnings.push({ code: 'doubtful-inside', message });
  }
  const counts = { vertices: kept.positions.length / 3, tetrahedra: tetrahedra.length / 4 };
  const shape = { ...report.shape, regions: report.shape.regions.filter(({ name }) => name === regions.names[last]) };
  return { ...kept, report: { ...report, ...counts, ...measures, shape, warnings } };
}
