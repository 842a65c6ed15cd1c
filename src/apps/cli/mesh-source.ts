import { TetsmithError } from '../../base/errors.js';
import { hasImageName } from '../../formats/images/detect-image.js';
import { surfaceOf } from '../../formats/read.js';
import { isImage } from '../../formats/read-any.js';
import type { LevelOptions } from '../../options/implicit-options.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import type { SurfaceInput } from '../../pipeline/intake.js';
import type { Drawing } from '../../base/drawing.js';
import type { PlanarResult } from '../../operations/planar/triangulate.js';
import { type AnyMeshOptions, type ExtrudeOptions, forSolids } from '../../options/planar-options.js';
import type { MeshResult } from '../../pipeline/summary.js';
import { tetrahedralize } from '../../operations/tetrahedralize/tetrahedralize.js';
import type { Surface } from '../../base/types.js';
import { readModelOrImage, readSoup } from './inputs.js';
import type { FileOptions } from '../../node/read-file.js';

export interface SourceRequest {
  inputs: string[];
  /** Makes the surface from the inputs, where they are not simply put together. */
  load?: () => Promise<SurfaceInput & Surface>;
  mesh: AnyMeshOptions;
  level?: LevelOptions;
  read: FileOptions;
}

/** What some input files hold: its size, for the report, and the way to mesh it. */
export interface MeshSource {
  counts: { triangles: number } | { voxels: number } | { shapes: number };
  /** Whether the result is going to be a mesh of the plane. */
  isPlanar?: boolean;
  /** The triangles, unless it is an image or a drawing. */
  surface?: Surface;
  drawing?: Drawing;
  mesh(options: AnyMeshOptions): Promise<MeshResult | PlanarResult>;
  /** The triangles that a mesh would be made from, and the options as they would apply to those. */
  drawn(): Promise<{ surface: Surface; options: MeshOptions }>;
}

/** Reads triangles, a drawing, or a volume image. */
export async function readMeshSource(request: SourceRequest): Promise<MeshSource> {
  const { inputs, load, level, read, mesh } = request;
  const isLevelled = !load && level?.iso !== undefined;
  if (!load && inputs.length > 1 && (isLevelled || inputs.some(hasImageName)))
    throw new TetsmithError(
      'bad-option',
      'an image is meshed by itself; name just one input, or the folder of its slices',
    );
  const content = load || inputs.length > 1 ? undefined : await readModelOrImage(inputs[0], read);
  if (content && isImage(content)) {
    const { meshImage, surfaceIn } = await import('../../operations/implicit/image.js');
    return {
      counts: { voxels: content.values.length },
      mesh: (options) => meshImage(content, { ...forSolids(options), ...level }),
      async drawn() {
        const { surface, usualEpsilon } = await surfaceIn(content, level ?? {});
        const triangles = Uint32Array.from(surface.triangles);
        return {
          surface: { positions: surface.positions, triangles },
          options: { epsilon: usualEpsilon, ...forSolids(mesh), regions: true },
        };
      },
    };
  }
  if (isLevelled) throw new TetsmithError('bad-option', `${inputs[0]}: is not an image, and --iso is for images`);
  if (content?.drawing) return drawingSource(content.drawing, mesh);
  const surface = content ? surfaceOf(content) : await (load?.() ?? readSoup(inputs, read, mesh.regions !== undefined));
  const regions = mesh.regions ?? (!load && inputs.length > 1);
  return {
    counts: { triangles: surface.triangles.length / 3 },
    surface,
    mesh: (options) => tetrahedralize(surface, { ...forSolids(options), regions }),
    drawn: async () => ({ surface, options: { ...forSolids(mesh), regions } }),
  };
}

async function drawingSource(drawing: Drawing, { extrude, ...rest }: AnyMeshOptions): Promise<MeshSource> {
  const { meshDrawing } = await import('../../operations/planar/mesh-drawing.js');
  const counts = { shapes: drawing.shapes.length };
  return {
    counts,
    drawing,
    isPlanar: extrude === undefined,
    mesh: (options) => meshDrawing(drawing, options),
    async drawn() {
      if (extrude === undefined)
        throw new TetsmithError(
          'bad-option',
          'a drawing has no volume; give the --extrude that the mesh was made with',
        );
      return (await import('../../operations/planar/extrude.js')).raise(drawing, extrude, rest as ExtrudeOptions);
    },
  };
}
