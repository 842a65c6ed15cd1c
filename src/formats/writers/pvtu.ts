// VTK's parallel format: an index, and beside it a .vtu file for each piece.
import type { VolumeMesh } from '../../base/types.js';
import type { OutputFile, WriteOptions } from '../outputs.js';
import { spaceRemark } from '../space.js';
import { xmlText } from './names.js';
import { gridOf } from './vtk-grid.js';
import { GLOBAL_IDS, type XmlGrid, componentsAttribute, typeAttributes, writeGrid, xmlOpening } from './vtu.js';

export function pieceName(name: string, index: number): string {
  return `${name.slice(0, -'.pvtu'.length)}_${index}.vtu`;
}

/** A mesh that was made as a whole is one piece. */
export function writeFiles(mesh: VolumeMesh, name: string, options: WriteOptions): OutputFile[] {
  const pointFields = mesh.vertexFields?.filter((field) => field.name !== GLOBAL_IDS);
  const globalIds = new BigInt64Array(mesh.positions.length / 3).map((_, vertex) => BigInt(vertex));
  const grid = { ...gridOf({ ...mesh, vertexFields: pointFields }, options), globalIds, space: mesh.space };
  return [indexFile(name, 1, grid), { name: pieceName(name, 0), chunks: writeGrid(mesh.positions, grid, options) }];
}

/** The index of so many pieces, which all have the arrays of this grid. */
export function indexFile(
  name: string,
  count: number,
  grid: Pick<XmlGrid, 'cellFields' | 'pointFields' | 'space'> & { cellData: [string, ...unknown[]][] },
): OutputFile {
  const array = (name: string, kind: Parameters<typeof typeAttributes>[0], components: number = 1): string =>
    `<PDataArray ${typeAttributes(kind)} Name="${xmlText(name)}"${componentsAttribute(components)}/>`;
  const lines = [
    `${xmlOpening('PUnstructuredGrid')}${spaceRemark(grid.space, '<!-- ', ' -->\n')}<PUnstructuredGrid GhostLevel="0">`,
    `<PPoints>\n${array('Points', new Float64Array(), 3)}\n</PPoints>`,
    '<PCellData Scalars="region">',
    ...grid.cellData.map(([label]) => array(label, new Int32Array())),
    ...(grid.cellFields ?? []).map((field) => array(...field)),
    `</PCellData>\n<PPointData GlobalIds="${GLOBAL_IDS}">\n${array(GLOBAL_IDS, new BigInt64Array())}`,
    ...(grid.pointFields ?? []).map((field) => array(...field)),
    '</PPointData>',
    ...Array.from(
      { length: count },
      (_, i) => `<Piece Source="${xmlText(pieceName(name, i).replace(/^.*[/\\]/s, ''))}"/>`,
    ),
    '</PUnstructuredGrid>\n</VTKFile>\n',
  ];
  return { name, chunks: [new TextEncoder().encode(lines.join('\n'))] };
}
