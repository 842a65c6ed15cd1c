import { type TriangleMesh, isPlanar, orderOf } from '../base/drawing.js';
import type { Warning } from '../base/report.js';
import type { Surface, VolumeMesh } from '../base/types.js';
import { checkOptions } from '../options/definition.js';
import { WRITE_OPTIONS } from '../options/file-options.js';
import { isMixed } from '../mesh/cells.js';
import { splitQuadrilaterals } from '../mesh/split-cells.js';
import { outerSurface } from './boundary.js';
import {
  checkFormatHolds,
  checkFormatHoldsTriangles,
  type OutputFile,
  outputNames,
  requireOutputFormat,
  type WriteOptions,
} from './outputs.js';

export { OUTPUT_FORMATS, outputFormatOf, outputNames, requireOutputFormat } from './outputs.js';
export type { OutputFile, OutputFormat, WriteOptions } from './outputs.js';

/** Gives the chunks of the file with this extension. */
interface Writer<Mesh> {
  write(mesh: Mesh, options: WriteOptions, extension: string): Uint8Array[] | Promise<Uint8Array[]>;
}

/** Gives several files at once, where they refer to each other or share work. */
interface FileSetWriter<Mesh = VolumeMesh> {
  writeFiles(mesh: Mesh, name: string, options: WriteOptions): OutputFile[] | Promise<OutputFile[]>;
}

const VOLUME_WRITERS: Record<string, () => Promise<Writer<VolumeMesh> | FileSetWriter>> = {
  '.msh': () => import('./writers/msh.js'),
  '.mesh': () => import('./writers/medit.js'),
  '.meshb': () => import('./writers/medit.js'),
  '.vtu': () => import('./writers/vtu.js'),
  '.pvtu': () => import('./writers/pvtu.js'),
  '.vtk': () => import('./writers/vtk.js'),
  '.node': () => import('./writers/tetgen.js'),
  '.ele': () => import('./writers/tetgen.js'),
  '.face': () => import('./writers/tetgen.js'),
  '.inp': () => import('./writers/abaqus.js'),
  '.bdf': () => import('./writers/nastran.js'),
  '.nas': () => import('./writers/nastran.js'),
  '.xdmf': () => import('./writers/xdmf.js'),
  '.exo': () => import('./writers/exodus.js'),
  '.e': () => import('./writers/exodus.js'),
  '.su2': () => import('./writers/su2.js'),
  '.feb': () => import('./writers/febio.js'),
  '.foam': () => import('./writers/openfoam.js'),
  '.json': () => import('./writers/json.js'),
};

const SURFACE_WRITERS: Record<string, () => Promise<Writer<Surface> | FileSetWriter<Surface>>> = {
  '.stl': () => import('./writers/stl.js'),
  '.obj': () => import('./writers/obj.js'),
  '.ply': () => import('./writers/ply.js'),
  '.off': () => import('./writers/off.js'),
  '.3mf': () => import('./writers/3mf.js'),
  '.glb': () => import('./writers/glb.js'),
};

/**
 * The file or files that hold a mesh, in the format that the extension of `name` picks. A surface format gets the
 * outer boundary.
 *
 * @example
 * const [file] = await writeVolume(mesh, 'part.msh', { binary: true });
 * const blob = new Blob([...file.chunks]);
 */
export async function writeVolume(mesh: VolumeMesh, name: string, options: WriteOptions = {}): Promise<OutputFile[]> {
  checkOptions(WRITE_OPTIONS, options);
  const { kind, extension, companions } = requireOutputFormat(name);
  if (kind === 'surface') return writeSurface(outerSurface(mesh), name, options);
  if (kind === 'page') return (await import('./writers/html.js')).write({ mesh }, name, options);
  checkFormatHolds(name, { mixedCells: isMixed(mesh), midNodes: mesh.midNodes !== undefined });
  const writer = await VOLUME_WRITERS[extension]();
  if ('writeFiles' in writer) return writer.writeFiles(mesh, name, options);
  const extensions = [extension, ...companions];
  return Promise.all(
    outputNames(name).map(async (file, i) => ({
      name: file,
      chunks: await writer.write(mesh, options, extensions[i]),
    })),
  );
}

/**
 * The file or files that hold a mesh of the plane, in the format that the extension of `name` picks. `.svg` is a picture
 * of it, and `.node` or `.ele` gives Triangle's files.
 */
export async function writeTriangles(
  mesh: TriangleMesh,
  name: string,
  options: WriteOptions = {},
): Promise<OutputFile[]> {
  checkOptions(WRITE_OPTIONS, options);
  checkFormatHoldsTriangles(name, orderOf(mesh), Boolean(mesh.quadrilaterals?.length));
  const { kind, extension, companions } = requireOutputFormat(name);
  if (kind === 'picture') return [{ name, chunks: (await import('./writers/picture.js')).write(mesh) }];
  if (kind === 'page') return (await import('./writers/html.js')).write({ flat: { mesh } }, name, options);
  if (kind !== 'volume') {
    const { positions, triangles, regions } = splitQuadrilaterals(mesh);
    return writeSurface({ positions, triangles, tags: regions }, name, options);
  }
  // The formats that passed the check have writers that take either kind of mesh.
  const writer = (await VOLUME_WRITERS[extension]()) as unknown as Writer<TriangleMesh>;
  const extensions = [extension, ...companions.map((companion) => companion.replace('.face', '.edge'))];
  return Promise.all(
    extensions.map(async (own, i) => ({
      name: i === 0 ? name : name.slice(0, -extension.length) + own,
      chunks: await writer.write(mesh, options, own),
    })),
  );
}

export function writeMesh(
  mesh: VolumeMesh | TriangleMesh,
  name: string,
  options?: WriteOptions,
): Promise<OutputFile[]> {
  return isPlanar(mesh) ? writeTriangles(mesh, name, options) : writeVolume(mesh, name, options);
}

/**
 * The file that holds a surface, in the format that the extension of `name` picks, and after it those of its materials.
 * Its `warnings` say what the format cannot hold.
 */
export async function writeSurface(surface: Surface, name: string, options: WriteOptions = {}): Promise<OutputFile[]> {
  checkOptions(WRITE_OPTIONS, options);
  const format = requireOutputFormat(name, 'surface');
  const { kind, extension } = format;
  if (kind === 'page') return (await import('./writers/html.js')).write({ repaired: surface }, name, options);
  const writer = await SURFACE_WRITERS[extension]();
  const [first, ...companions] =
    'writeFiles' in writer
      ? await writer.writeFiles(surface, name, options)
      : [{ name, chunks: await writer.write(surface, options, extension) }];
  const isPlain =
    !surface.appearance && [surface.parts, surface.tags].every((labels) => (labels?.names.length ?? 0) < 2);
  const losses = isPlain ? [] : (await import('./writers/losses.js')).lossesIn(surface, format, options);
  const warnings = losses.map((loss): Warning => ({ code: 'not-written', message: `${name}: ${loss}` }));
  return [{ ...first, ...(warnings.length > 0 && { warnings }) }, ...companions];
}
