import { TetsmithError } from '../../base/errors.js';
import { figure } from '../../base/figures.js';
import type { ImageModel } from '../../formats/images/read-image.js';
import type { Model } from '../../formats/model.js';
import type { Contents, Input } from '../../formats/page-contents.js';
import { isImage } from '../../formats/read-any.js';
import { censusOf, partingLevel } from '../../operations/implicit/census.js';
import { surfaceIn } from '../../operations/implicit/image.js';
import { Voxels, type VoxelImage } from '../../operations/implicit/voxels.js';
import type { LevelOptions } from '../../options/implicit-options.js';

/** A file with tetrahedra, or a flat mesh, opens as a finished mesh, and any other as an input. */
export async function contentsOf(
  content: Model | ImageModel,
  name: string,
  level: LevelOptions = {},
): Promise<Contents> {
  if (isImage(content)) return { name, input: await inputOfImage(content, level) };
  const { surface, volume, drawing, planar, warnings } = content;
  const report = { warnings: warnings.map((message) => ({ message })) };
  if (volume) return { name, mesh: { ...volume, report } };
  if (drawing) return { name, flat: { drawing: { ...drawing, report } } };
  if (planar) return { name, flat: { mesh: { ...planar, report } } };
  if (surface.triangles.length === 0)
    throw new TetsmithError('bad-input', `${name}: has neither triangles nor tetrahedra to show`);
  return { name, input: { ...surface, report } };
}

/** The surfaces in an image. For intensities a level is proposed, unless one is given. */
export async function inputOfImage(
  image: VoxelImage & { warnings?: string[] },
  { iso, below }: LevelOptions,
): Promise<Input> {
  const warnings = (image.warnings ?? []).map((message) => ({ message }));
  const voxels = new Voxels(image);
  const { counts, range } = censusOf(voxels);
  if (iso === undefined && !counts) {
    iso = Number(partingLevel(voxels, range).toPrecision(4));
    const values = range.map((value) => figure(value, 6)).join(' to ');
    warnings.push({
      message: `its values run from ${values}, and the level ${iso} is a guess; set another in the settings`,
    });
  }
  const level = iso === undefined ? { iso, below: undefined } : { iso, below };
  const { surface, regions, usualEpsilon } = await surfaceIn(image, level);
  return {
    positions: surface.positions,
    triangles: Uint32Array.from(surface.triangles),
    parts: { ids: Uint32Array.from(surface.behind, (label) => label - 1), names: regions },
    unit: image.unit,
    space: image.space,
    image: { ...image, ...level },
    report: { warnings, epsilon: usualEpsilon },
  };
}
