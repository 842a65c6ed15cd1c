import { parse } from 'node:path';
import { asOnePart, joinSurfaces } from '../../features/compose/join.js';
import { TetsmithError } from '../../base/errors.js';
import { type Model, surfaceOf } from '../../formats/read.js';
import type { ImageModel } from '../../formats/images/read-image.js';
import { readModelFile } from '../../node/files.js';
import { readAnyFile } from '../../node/read-any-file.js';
import type { Surface } from '../../base/types.js';
import { printNotice } from './print.js';
import type { FileOptions } from '../../node/read-file.js';

/** Reads a file, and passes on what its reader left out or assumed. */
export async function readInput(path: string, options: FileOptions): Promise<Model> {
  const model = await readModelFile(path, options);
  for (const warning of model.warnings) printNotice(`warning: ${warning}`);
  return model;
}

/** The same for a file or a folder that may also hold an image. */
export async function readModelOrImage(path: string, options: FileOptions): Promise<Model | ImageModel> {
  const content = await readAnyFile(path, options);
  for (const warning of content.warnings) printNotice(`warning: ${warning}`);
  return content;
}

/** The triangles of a file; for a tetrahedral mesh, its boundary. */
async function readSurface(path: string, options: FileOptions): Promise<Surface> {
  const model = await readInput(path, options);
  return naming([path], () => surfaceOf(model));
}

/** The triangles of a file that is to be one solid of a Boolean. */
export async function readOperand(path: string, options: FileOptions): Promise<Surface> {
  const surface = await readSurface(path, options);
  const count = surface.parts?.names.length ?? 0;
  if (count > 1)
    printNotice(`warning: ${path}: its ${count} parts are one solid in a Boolean, so their names were left out`);
  return surface;
}

/** The triangles of several files together. A file becomes one part named after it, unless its own parts are kept. */
export async function readSoup(paths: string[], options: FileOptions, keepsParts: boolean = true): Promise<Surface> {
  const surfaces: Surface[] = [];
  for (const path of paths) surfaces.push(await readSurface(path, options));
  if (surfaces.length === 1) return surfaces[0];
  const named = surfaces.map((one, i) => (keepsParts && one.parts ? one : asOnePart(one, parse(paths[i]).name)));
  return naming(paths, () => joinSurfaces(named));
}

/** Runs work on what was read from some files, and names them in the errors that are about their content. */
export async function naming<T>(paths: string[], work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof TetsmithError) error.message = `${paths.join(', ')}: ${error.message}`;
    throw error;
  }
}
