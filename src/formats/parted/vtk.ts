// VTK's formats: the parts as the pieces of a .pvtu, or joined into one grid.
import { TetsmithError } from '../../base/errors.js';
import { distinctNames, labelNumbers } from '../../base/labels.js';
import type { MeshPart, PartedMesh } from '../../base/parted-mesh.js';
import { type LongArray, chained } from '../long-array.js';
import type { WriteOptions } from '../outputs.js';
import { type LegacyGrid, streamLegacy } from '../writers/vtk.js';
import { VTK_TYPES, gridOf, listsFaces, nameFields } from '../writers/vtk-grid.js';
import { streamGrid } from '../writers/vtu.js';
import type { Chunks, Joined } from './joined.js';

/** What all the pieces of a mesh have in common. */
export interface PieceStyle extends Pick<PartedMesh, 'regionNames' | 'tagNames' | 'space'> {
  options: WriteOptions;
}

export function piecesListFaces({ tagNames, options }: PieceStyle): boolean {
  return listsFaces({ ids: Uint32Array.from(tagNames.keys()), names: tagNames }, options);
}

export function writePiece(part: MeshPart, style: PieceStyle): Chunks {
  const { regionNames, tagNames, space, options } = style;
  const mesh = {
    ...part,
    regions: { ids: part.regions, names: regionNames },
    tags: { ids: part.tags, names: tagNames },
  };
  const globalIds = BigInt64Array.from(part.numbers, BigInt);
  return streamGrid(part.positions, { ...gridOf(mesh, options, piecesListFaces(style)), globalIds, space }, options);
}

export function joinVtu(whole: Joined, options: WriteOptions): Chunks {
  const { triangles, ...grid } = labelledGrid(whole, options);
  const faceCount = triangles.length / 3;
  const connectivity = chained(
    whole.byCell(Int32Array, 4, ({ corners }, tet, k) => corners[4 * tet + k]),
    triangles,
  );
  const offsets = chained(
    whole.byCell(Int32Array, 1, ({ first }, tet) => 4 * (first + tet + 1)),
    new Int32Array(faceCount).map((_, face) => 4 * whole.cellCount + 3 * (face + 1)),
  );
  return streamGrid(
    whole.points,
    { ...grid, connectivity, offsets, types: typesOf(Uint8Array, whole, faceCount) },
    options,
  );
}

export function joinVtk(whole: Joined, options: WriteOptions): Chunks {
  const { triangles, ...grid } = labelledGrid(whole, options);
  const faceCount = triangles.length / 3;
  const cells = chained(
    whole.byCell(Int32Array, 5, ({ corners }, tet, k) => (k === 0 ? 4 : corners[4 * tet + k - 1])),
    new Int32Array(4 * faceCount).map((_, i) => (i % 4 === 0 ? 3 : triangles[i - (i >> 2) - 1])),
  );
  return streamLegacy(whole.points, { ...grid, cells, types: typesOf(Int32Array, whole, faceCount) }, options);
}

function typesOf<Values extends Int32Array | Uint8Array>(
  Kind: new (length: number) => Values,
  whole: Joined,
  faceCount: number,
): LongArray<Values> {
  return chained(
    whole.byCell(Kind, 1, () => VTK_TYPES.tetrahedron),
    new Kind(faceCount).fill(VTK_TYPES.triangle) as Values,
  );
}

/** The labels of the cells and then of the faces, and the `triangles` that those faces are. */
function labelledGrid(
  whole: Joined,
  options: WriteOptions,
): Pick<LegacyGrid, 'cellData' | 'fieldData' | 'space'> & { triangles: Int32Array } {
  const { mesh, faces } = whole;
  const hasFaces = listsFaces(faces.tags, options);
  const triangles = new Int32Array(hasFaces ? faces.corners : []);
  if (5 * whole.cellCount + 2 * triangles.length >= 2 ** 31)
    throw new TetsmithError('bad-output', 'the mesh has too many elements for one VTK file; write .pvtu instead');
  const [regions, tags] = [mesh.regionNames, mesh.tagNames].map((names) => labelNumbers({ names }, 'signed'));
  const distinct = distinctNames('_');
  const onCells = whole.byCell(Int32Array, 1, (cells, tet) => regions[cells.regions[tet]]);
  const cellData: LegacyGrid['cellData'] = [['region', chained(onCells, new Int32Array(triangles.length / 3))]];
  const fieldData = nameFields({ names: mesh.regionNames }, 3, distinct);
  if (hasFaces) {
    cellData.push([
      'tag',
      chained(
        whole.byCell(Int32Array, 1, () => 0),
        Int32Array.from(faces.tags.ids, (id) => tags[id]),
      ),
    ]);
    fieldData.push(...nameFields(faces.tags, 2, distinct));
  }
  return { triangles, cellData, fieldData, space: mesh.space };
}
