import { TetsmithError } from '../../base/errors.js';
import { readWith } from '../../node/read-file.js';
import type { ReadOptions } from '../../options/file-options.js';
import type { LevelOptions } from '../../options/implicit-options.js';
import type { SurfaceInput } from '../../pipeline/intake.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import type { MeshResult } from '../../pipeline/summary.js';
import { tetrahedralize } from '../../operations/tetrahedralize/tetrahedralize.js';
import type { Surface } from '../../base/types.js';
import { readSoup } from './inputs.js';
import { printNotice } from './print.js';

const IMAGE_NAME = /\.(nii|nrrd|nhdr|hdr)(\.gz)?$/i;

export interface SourceRequest {
  inputs: string[];
  /** Makes the surface from the inputs, where they are not simply put together. */
  load?: () => Promise<SurfaceInput & Surface>;
  mesh: MeshOptions;
  level?: LevelOptions;
  read: ReadOptions;
}

/** What some input files hold: its size, for the report, and the way to mesh it. */
export interface MeshSource {
  counts: { triangles: number } | { voxels: number };
  /** The triangles, unless it is an image. */
  surface?: Surface;
  mesh(options: MeshOptions): Promise<MeshResult>;
}

/** Reads triangles; or a volume image, where a file's name or --iso says that it is one. */
export async function readMeshSource(request: SourceRequest): Promise<MeshSource> {
  const { inputs, load, level, read, mesh } = request;
  if (load || (level?.iso === undefined && !inputs.some((path) => IMAGE_NAME.test(path)))) {
    const surface = await (load?.() ?? readSoup(inputs, read, mesh.regions !== undefined));
    const regions = mesh.regions ?? (!load && inputs.length > 1);
    return {
      counts: { triangles: surface.triangles.length / 3 },
      surface,
      mesh: (options) => tetrahedralize(surface, { ...options, regions }),
    };
  }
  if (inputs.length > 1) throw new TetsmithError('bad-option', 'an image is meshed by itself; name just one input');
  const { readImage } = await import('../../formats/images/read-image.js');
  const { meshImage } = await import('../../operations/implicit/image.js');
  const image = await readWith(readImage, inputs[0], read);
  for (const warning of image.warnings) printNotice(`warning: ${warning}`);
  return { counts: { voxels: image.values.length }, mesh: (options) => meshImage(image, { ...options, ...level }) };
}
