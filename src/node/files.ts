import { writeSurface, writeTriangles, writeVolume, type WriteOptions } from '../formats/write.js';
import type { TriangleMesh } from '../base/drawing.js';
import type { Surface, VolumeMesh } from '../base/types.js';
import { writeFiles } from './write-files.js';

export { checkWritable } from './destination.js';
export { readModelFile } from './read-file.js';
export { writeFiles };

/** Writes a mesh, whole or not at all, in the format that the extension picks. Gives the paths that it wrote. */
export async function writeVolumeFile(mesh: VolumeMesh, path: string, options?: WriteOptions): Promise<string[]> {
  return writeFiles(await writeVolume(mesh, path, options));
}

/** Writes a mesh of the plane, whole or not at all, in the format that the extension picks. Gives the paths that it wrote. */
export async function writeTrianglesFile(mesh: TriangleMesh, path: string, options?: WriteOptions): Promise<string[]> {
  return writeFiles(await writeTriangles(mesh, path, options));
}

/** Writes a surface, whole or not at all, in the format that the extension picks. Gives the paths that it wrote. */
export async function writeSurfaceFile(surface: Surface, path: string, options?: WriteOptions): Promise<string[]> {
  return writeFiles(await writeSurface(surface, path, options));
}
