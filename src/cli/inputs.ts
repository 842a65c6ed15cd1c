import { parse } from 'node:path';
import { TetsmithError } from '../errors.js';
import { type Model, type ReadOptions, surfaceOf } from '../formats/read.js';
import { readModelFile } from '../node/files.js';
import type { Labels, Surface } from '../types.js';
import { printNotice } from './print.js';

/** Reads a file, and passes on what its reader left out or assumed. */
export async function readInput(path: string, options: ReadOptions): Promise<Model> {
  const model = await readModelFile(path, options);
  for (const warning of model.warnings) printNotice(`warning: ${warning}`);
  return model;
}

/** The triangles of a file; for a tetrahedral mesh, its boundary. */
export async function readSurface(path: string, options: ReadOptions): Promise<Surface> {
  return surfaceOf(await readInput(path, options));
}

/** The triangles of several files as one soup. A file that names no parts becomes one part, named after the file. */
export async function readSoup(paths: string[], options: ReadOptions): Promise<Surface> {
  const surfaces: Surface[] = [];
  for (const path of paths) surfaces.push(await readSurface(path, options));
  if (surfaces.length === 1) return surfaces[0];

  const unit = surfaces.find((surface) => surface.unit)?.unit;
  const odd = surfaces.findIndex((surface) => surface.unit && surface.unit !== unit);
  if (odd >= 0)
    throw new TetsmithError(
      'bad-input',
      `${paths[odd]}: its unit is ${surfaces[odd].unit}, but an earlier input's is ${unit}; convert one`,
    );

  const total = (key: 'positions' | 'triangles'): number =>
    surfaces.reduce((sum, surface) => sum + surface[key].length, 0);
  const positions = new Float64Array(total('positions'));
  const triangles = new Uint32Array(total('triangles'));
  const parts: Labels = { ids: new Uint32Array(triangles.length / 3), names: [] };
  const tags: Labels = { ids: new Uint32Array(triangles.length / 3), names: [] };
  let vertex = 0;
  let triangle = 0;
  surfaces.forEach((surface, i) => {
    const count = surface.triangles.length / 3;
    const own = surface.parts ?? { ids: new Uint32Array(count), names: [parse(paths[i]).name] };
    positions.set(surface.positions, 3 * vertex);
    triangles.set(
      surface.triangles.map((v) => v + vertex),
      3 * triangle,
    );
    appendLabels(parts, own, triangle);
    appendLabels(tags, surface.tags ?? own, triangle);
    vertex += surface.positions.length / 3;
    triangle += count;
  });
  return { positions, triangles, parts, tags, unit };
}

/** Labels from different files stay apart, so a name that is taken gets a number. */
function appendLabels(all: Labels, more: Labels, first: number): void {
  const shift = all.names.length;
  const taken = new Set(all.names);
  all.ids.set(
    more.ids.map((id) => id + shift),
    first,
  );
  for (const name of more.names) {
    let free = name;
    for (let n = 2; taken.has(free); n++) free = `${name}_${n}`;
    taken.add(free);
    all.names.push(free);
  }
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
