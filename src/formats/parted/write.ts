// Writes a mesh in parts as one, without ever holding more than a part and the boundary.
import { labelNumbers, selectLabels } from '../../base/labels.js';
import type { PartedMesh } from '../../base/parted-mesh.js';
import type { Labels, Surface } from '../../base/types.js';
import { type OutputFile, type WriteOptions, outputNames, requireOutputFormat } from '../outputs.js';
import { writeSurface } from '../write.js';
import type { Dataset } from '../writers/hdf5.js';
import { filesOf, gridOf } from '../writers/xdmf.js';
import { joinAbaqus, joinExodus, joinFebio, joinMedit, joinNastran, joinTetgen } from './decks.js';
import { Joined } from './joined.js';
import { joinJson } from './json.js';
import { joinMsh } from './msh.js';
import { joinFoam } from './openfoam.js';
import { joinSu2 } from './su2.js';
import { joinVtk, joinVtu } from './vtk.js';

/** Each gives the chunks of the file with some extension. */
const JOINERS: Record<string, (whole: Joined, options: WriteOptions, extension: string) => Iterable<Uint8Array>> = {
  '.msh': joinMsh,
  '.mesh': joinMedit,
  '.meshb': joinMedit,
  '.vtu': joinVtu,
  '.vtk': joinVtk,
  '.node': joinTetgen,
  '.ele': joinTetgen,
  '.face': joinTetgen,
  '.inp': joinAbaqus,
  '.bdf': joinNastran,
  '.nas': joinNastran,
  '.exo': joinExodus,
  '.e': joinExodus,
  '.su2': joinSu2,
  '.feb': joinFebio,
  '.json': joinJson,
};

export interface JoinOptions extends WriteOptions {
  /** Makes an HDF5 file too large for memory. */
  writeHdf5: (datasets: Dataset[]) => Promise<Iterable<Uint8Array>>;
}

/** Whether a format can be joined. A `.pvtu` needs no joining, and a page holds a whole mesh. */
export function canJoin(name: string): boolean {
  const { kind, extension } = requireOutputFormat(name);
  return kind === 'surface' || extension in JOINERS || ['.xdmf', '.foam'].includes(extension);
}

/** The chunks of the files are worked out as they are read, and can be read once. */
export async function joinParts(
  mesh: PartedMesh,
  name: string,
  { writeHdf5, ...options }: JoinOptions,
): Promise<OutputFile[]> {
  const { kind, extension, companions } = requireOutputFormat(name);
  const whole = new Joined(mesh);
  if (kind === 'surface') return writeSurface(outerSurface(whole), name, options);
  if (extension === '.foam') return joinFoam(whole, name);
  if (extension === '.xdmf') {
    const names = { names: mesh.regionNames };
    const numbers = labelNumbers(names, 'signed');
    const nodes = whole.byCell(Int32Array, 4, ({ corners }, tet, k) => corners[4 * tet + k]);
    const labels = whole.byCell(Int32Array, 1, ({ regions }, tet) => numbers[regions[tet]]);
    return filesOf(
      name,
      whole.points,
      { dimension: 3, size: 4, names, nodes, labels },
      gridOf(whole.faces.elements),
      writeHdf5,
    );
  }
  const extensions = [extension, ...companions];
  return outputNames(name).map((file, i) => ({
    name: file,
    chunks: JOINERS[extension](whole, options, extensions[i]),
  }));
}

function outerSurface({ mesh, faces }: Joined): Surface {
  const outer = new Uint32Array(faces.beyond.lastIndexOf(-1) + 1).map((_, face) => face);
  const surface = withPositions(mesh, faces.corners.subarray(0, 3 * outer.length));
  return { ...surface, tags: selectLabels(faces.tags, outer), unit: mesh.unit, space: mesh.space };
}

/** All the listed faces of a mesh in parts, on just their own vertices. */
export function listedSurface(mesh: PartedMesh): Surface & { tags: Labels } {
  const { corners, tags } = new Joined(mesh).faces;
  return { ...withPositions(mesh, corners), tags };
}

function withPositions(mesh: PartedMesh, corners: Uint32Array): Surface {
  const places = new Map<number, number>();
  const triangles = corners.map((vertex) => places.get(vertex) ?? places.set(vertex, places.size).size - 1);
  const positions = new Float64Array(3 * places.size);
  let vertex = 0;
  for (const points of mesh.points())
    for (let at = 0; at < points.length; at += 3, vertex++)
      if (places.has(vertex)) positions.set(points.subarray(at, at + 3), 3 * places.get(vertex)!);
  return { positions, triangles };
}
