import type { ReadOptions } from '../../formats/read.js';
import { type WriteOptions, writeMesh, writeSurface } from '../../formats/write.js';
import { writeFiles, writeVolumeFile } from '../../node/files.js';
import type { Drawing } from '../../base/drawing.js';
import type { PlanarReport } from '../../operations/planar/report.js';
import { type AnyMeshOptions, forSolids } from '../../options/planar-options.js';
import type { LevelOptions } from '../../options/implicit-options.js';
import type { RepairOptions } from '../../options/repair-options.js';
import type { VoxelImage } from '../../operations/implicit/voxels.js';
import { repair } from '../../operations/repair/repair.js';
import type { RepairReport } from '../../operations/repair/report.js';
import type { Report } from '../../base/report.js';
import { tetrahedralize } from '../../operations/tetrahedralize/tetrahedralize.js';
import type { Surface } from '../../base/types.js';

/** What to do with every model of a batch. */
export interface Task extends Settings {
  kind: keyof typeof TASKS;
  read: ReadOptions;
}

interface Settings {
  options: AnyMeshOptions | RepairOptions;
  /** For those of the models that are images. */
  level?: LevelOptions;
  write: WriteOptions;
}

/** Each kind of task turns a surface into the file `output`, and returns its report. These run in a child process. */
export const TASKS = {
  async mesh(surface: Surface, output: string, { options, write }: Settings): Promise<Report> {
    const mesh = await tetrahedralize(surface, forSolids(options));
    await writeVolumeFile(mesh, output, write);
    return mesh.report;
  },

  async repair(surface: Surface, output: string, { options, write }: Settings): Promise<RepairReport> {
    const result = await repair(surface, options as RepairOptions);
    const files = await writeSurface(result, output, write);
    await writeFiles(files);
    result.report.warnings.push(...(files[0].warnings ?? []));
    return result.report;
  },
};

/** Takes the faces of the result, for an input that has no triangles to picture. */
type Show = (faces: Pick<Surface, 'positions' | 'triangles'>) => Promise<unknown>;

export async function meshImageTo(
  image: VoxelImage,
  output: string,
  { options, level, write }: Settings,
  show: Show,
): Promise<Report> {
  const { meshImage } = await import('../../operations/implicit/image.js');
  const mesh = await meshImage(image, { ...forSolids(options), ...level });
  await show({ positions: mesh.positions, triangles: mesh.boundary });
  await writeVolumeFile(mesh, output, write);
  return mesh.report;
}

/** The task `mesh`, for a drawing. */
export async function meshDrawingTo(
  drawing: Drawing,
  output: string,
  { options, write }: Settings,
  show: Show,
): Promise<Report | PlanarReport> {
  const mesh = await (await import('../../operations/planar/mesh-drawing.js')).meshDrawing(drawing, options);
  await show({ positions: mesh.positions, triangles: 'triangles' in mesh ? mesh.triangles : mesh.boundary });
  await writeFiles(await writeMesh(mesh, output, write));
  return mesh.report;
}
