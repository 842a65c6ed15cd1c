// All of the page's work that could hold it up. It runs in the worker.
import { zipSync } from 'fflate';
import { TetsmithError } from '../../../base/errors.js';
import { concatenate } from '../../../formats/bytes.js';
import { isDicom } from '../../../formats/images/detect-image.js';
import { readDicom } from '../../../formats/images/read-image.js';
import { readAny } from '../../../formats/read-any.js';
import { type WriteOptions, outputFormatOf, writeMesh, writeSurface } from '../../../formats/write.js';
import type { ImageOptions } from '../../../options/implicit-options.js';
import type { MeshOptions } from '../../../options/mesh-options.js';
import type { RepairOptions } from '../../../options/repair-options.js';
import { tagFaces } from '../../../operations/existing/tag-faces.js';
import { meshImage } from '../../../operations/implicit/image.js';
import type { TriangleMesh } from '../../../base/drawing.js';
import { triangulate } from '../../../operations/planar/triangulate.js';
import { knownOptions } from '../../../options/definition.js';
import { PLANAR_OPTIONS, type PlanarOptions } from '../../../options/planar-options.js';
import { repair } from '../../../operations/repair/repair.js';
import { tetrahedralize } from '../../../operations/tetrahedralize/tetrahedralize.js';
import type { Surface, VolumeMesh } from '../../../base/types.js';
import { type Contents, type Flat, type Input, type Reported, embed, unpack } from '../../../formats/page-contents.js';
import { contentsOf, inputOfImage } from '../model-contents.js';
import { findPatch } from './find-patch.js';
import { type InspectedMesh, inspectMesh } from './inspect-mesh.js';
import { type InspectedSurface, inspectSurface } from './inspect-surface.js';

/** Files that hold only a part of a model, and are read on behalf of another. */
const COMPANION = /\.(node|face|edge|bin|mtl|png|jpe?g|z?raw|raw\.gz)$/i;
/** Their reader is many times the size of the page, and is left out of it. */
const CAD = /\.(step|stp|iges|igs)$/i;

/** What one file gave, and what has been made of it. */
export interface Models {
  input?: InspectedSurface;
  mesh?: InspectedMesh;
  repaired?: InspectedSurface;
}

export interface Opened {
  name: string;
  models: Models;
  /** In their place, for a drawing or a mesh of the plane. */
  flat?: Flat;
}

async function meshFlat({ drawing }: Flat, options: PlanarOptions): Promise<Flat> {
  return { drawing, mesh: await triangulate(drawing!, knownOptions<PlanarOptions>(PLANAR_OPTIONS, options)) };
}

/** A drawing is shown as its mesh. */
async function inspect({ name, input, mesh, repaired, flat }: Contents): Promise<Opened> {
  if (flat) return { name, models: {}, flat: flat.mesh ? flat : await meshFlat(flat, {}) };
  const models = {
    input: input && inspectSurface(input),
    mesh: mesh && inspectMesh(mesh),
    repaired: repaired && inspectSurface(repaired),
  };
  return { name, models };
}

async function bytesOf(file: File): Promise<Uint8Array> {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new TetsmithError(
      'bad-input',
      `${file.name}: cannot be read; it may be a folder, or too large for a browser`,
    );
  }
}

async function openFiles(files: File[]): Promise<Opened> {
  const [file = files[0], rival] = files.filter(({ name }) => !COMPANION.test(name));
  if (rival && isDicom(await bytesOf(file))) {
    const slices = await Promise.all(files.map(async (one) => ({ name: one.name, bytes: await bytesOf(one) })));
    return inspect(await contentsOf(await readDicom(slices, 'series'), 'series'));
  }
  if (rival) throw new TetsmithError('bad-input', `${file.name} and ${rival.name} are two models; open one at a time`);
  if (CAD.test(file.name))
    throw new TetsmithError(
      'bad-input',
      `${file.name}: this page cannot read STEP or IGES; name the file after "tetsmith view"`,
    );
  const readCompanion = async (path: string): Promise<Uint8Array | undefined> => {
    const companion = files.find(({ name }) => name === path.split('/').at(-1));
    return companion && bytesOf(companion);
  };
  return inspect(
    await contentsOf(await readAny(await bytesOf(file), file.name, { readCompanion, keepCells: true }), file.name),
  );
}

/** A format of several files comes as one archive, since browsers hold back a second download. */
async function write(
  model: VolumeMesh | TriangleMesh | Reported<Surface>,
  name: string,
  options: WriteOptions,
): Promise<File> {
  // A repaired surface must still be sound once a format has rounded it. Nearly always it is, and stays as it is.
  if (!('boundary' in model) && outputFormatOf(name)?.float32)
    model = await repair(model, { precision: 'single', epsilon: model.report?.epsilon });
  const files = await ('boundary' in model ? writeMesh(model, name, options) : writeSurface(model, name, options));
  if (files.length === 1) return fileOf([...files[0].chunks], name);
  const entries = files.map((file) => [file.name, concatenate([...file.chunks])]);
  return fileOf(
    [zipSync(Object.fromEntries(entries), { level: 1 })],
    name.replace(/\.(foam|pvtu)$/, '-$1$&').replace(/\.\w+$/, '.zip'),
  );
}

function mesh({ image, ...surface }: Input, options: MeshOptions): ReturnType<typeof tetrahedralize> {
  if (!image) return tetrahedralize(surface, options);
  return meshImage(image, { ...options, inside: undefined, iso: image.iso, below: image.below } as ImageOptions);
}

function fileOf(chunks: Uint8Array[], name: string): File {
  return new File(chunks as BlobPart[], name, { type: 'application/octet-stream' });
}

export const tasks = {
  openFiles,
  openPacked: (text: string): Promise<Opened> => inspect(unpack(text)),
  /** The same image at another level, or without one as labels. */
  openLevel: async ({ image }: Input, iso: number | undefined, name: string): Promise<Opened> =>
    inspect({ name, input: await inputOfImage(image!, { iso, below: image!.below }) }),
  mesh: async (input: Input, options: MeshOptions): Promise<Models> => ({
    mesh: inspectMesh(await mesh(input, options)),
  }),
  repair: async (surface: Surface, options: RepairOptions): Promise<Models> => ({
    repaired: inspectSurface(await repair(surface, options)),
  }),
  meshFlat,
  findPatch,
  tag: (made: Reported<VolumeMesh>, tag: string[]): Models => ({
    mesh: inspectMesh(tag.length > 0 ? tagFaces(made, { tag }) : made),
  }),
  write,
  writePage: (page: string, contents: Contents, name: string): File => fileOf([embed(page, contents)], name),
};
