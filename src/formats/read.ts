import type { Drawing } from '../base/drawing.js';
import { TetsmithError } from '../base/errors.js';
import type { Surface } from '../base/types.js';
import { checkOptions } from '../options/definition.js';
import { READ_OPTIONS } from '../options/file-options.js';
import { outerSurface } from './boundary.js';
import { detectFormat, type InputFormat } from './detect.js';
import type { Geometry, Model, ReadOptions } from './model.js';
import { Source } from './source.js';
import { statedSpace } from './space.js';
import { unwrap } from './unwrap.js';

export type { Model, ReadOptions } from './model.js';

interface Reader {
  read(bytes: Uint8Array, source: Source): Geometry | Promise<Geometry>;
}

/** Loaded on demand, since loading them all would take longer than meshing a small model. */
const READERS: Record<InputFormat, () => Promise<Reader>> = {
  stl: () => import('./readers/stl.js'),
  obj: () => import('./readers/obj.js'),
  off: () => import('./readers/off.js'),
  ply: () => import('./readers/ply.js'),
  medit: () => import('./readers/medit.js'),
  '3mf': () => import('./readers/3mf.js'),
  gltf: () => import('./readers/gltf.js'),
  glb: () => import('./readers/gltf.js'),
  msh: () => import('./readers/msh.js'),
  vtk: () => import('./readers/vtk.js'),
  vtu: () => import('./readers/vtu.js'),
  pvtu: () => import('./readers/pvtu.js'),
  xyz: () => import('./readers/xyz.js'),
  tetgen: () => import('./readers/tetgen.js'),
  collada: () => import('./readers/collada.js'),
  abaqus: () => import('./readers/abaqus.js'),
  nastran: () => import('./readers/nastran.js'),
  step: () => import('./readers/cad.js'),
  iges: () => import('./readers/cad.js'),
  svg: async () => drawingReader((await import('./drawings/svg.js')).readSvg),
  dxf: async () => drawingReader((await import('./drawings/dxf.js')).readDxf),
  poly: async () => drawingReader((await import('./drawings/poly.js')).readPoly),
};

function drawingReader(read: (bytes: Uint8Array, source: Source) => Drawing | Promise<Drawing>): Reader {
  const surface = { positions: new Float64Array(0), triangles: new Uint32Array(0) };
  return { read: async (bytes, source) => ({ surface, drawing: await read(bytes, source) }) };
}

/**
 * Reads a model in whatever format its content has. `name` is for messages and for finding companion files.
 *
 * @example
 * const model = await readModel(new Uint8Array(await file.arrayBuffer()), file.name);
 * const mesh = await tetrahedralize(surfaceOf(model));
 */
export async function readModel(bytes: Uint8Array, name: string, options: ReadOptions = {}): Promise<Model> {
  const unknown = checkOptions(READ_OPTIONS, options).map(({ message }) => message);
  const source = new Source(name, options);
  const content = await unwrap(bytes, source);
  const format = detectFormat(content, source);
  const reader = await READERS[format]();
  const geometry = await withinMemory(() => reader.read(content, source), source);
  const space = statedSpace(content);
  for (const part of [geometry.surface, geometry.volume]) if (part && space) part.space = space;
  return { format, ...geometry, warnings: [...unknown, ...source.warnings] };
}

/** The surface to mesh: a model's triangles or, if it is a volume, its outer boundary with the tags on it. */
export function surfaceOf(model: Model): Surface {
  if (model.drawing)
    throw new TetsmithError('bad-input', 'a drawing has no surface; mesh it by itself, with --extrude for a solid');
  return model.volume ? outerSurface(model.volume) : model.surface;
}

/** The engine has limits of its own on the length of a string, an array and a map, which a file within ours may pass. */
async function withinMemory(read: () => Geometry | Promise<Geometry>, source: Source): Promise<Geometry> {
  try {
    return await read();
  } catch (error) {
    const isEngineLimit =
      /^(invalid string length|cannot create a string|array buffer allocation|(map|set) maximum size)/i;
    if (!(error instanceof Error && isEngineLimit.test(error.message))) throw error;
    const cause = `is too large to be read in this form (${error.message}); save it in a binary format, or in pieces`;
    throw new TetsmithError('too-large', `${source.name}: ${cause}`, { cause: error });
  }
}
