import { boundingBox, boxDiagonal } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { Run } from '../../parallel/run.js';
import type { MeshResult } from '../../pipeline/summary.js';
import { censusOf } from './census.js';
import type { Contour } from './contour.js';
import { meshContour } from './mesh-contour.js';
import { checkOptions, withWarnings } from '../../options/definition.js';
import { IMAGE_OPTIONS, type ImageOptions, type LevelOptions } from '../../options/implicit-options.js';
import { isoSurface, labelSurface } from './voxel-surface.js';
import { type VoxelImage, Voxels } from './voxels.js';

/** By default epsilon is this share of a voxel: any closer, and the mesh would follow the voxels' own noise. */
const VOXEL_SHARE = 0.2;
/** But as a share of the diagonal it is no less than for any other input, and no more than a small image can bear. */
const LEAST_SHARE = 0.001;
const MOST_SHARE = 0.01;

/**
 * Meshes a volume image: what lies above a level, or each of its labels as a region, without stair steps.
 *
 * @example
 * const bone = await meshImage(await readImage(bytes, 'ct.nii.gz'), { iso: 300, edgeLength: 4 });
 */
export async function meshImage(image: VoxelImage, options: ImageOptions = {}): Promise<MeshResult> {
  const run = new Run(options);
  const warnings = checkOptions(IMAGE_OPTIONS, options);
  const { surface, regions, usualEpsilon } = await surfaceIn(image, options, run);
  const { epsilon = usualEpsilon, featureAngle = 180 } = options;
  const names = { regions, axes: 'ijk', unit: image.unit, space: image.space };
  return withWarnings(await meshContour(surface, names, { ...options, epsilon, featureAngle }, run), warnings);
}

/** The surfaces that `meshImage` meshes, in their place, with the names of the labels behind them. */
export async function surfaceIn(
  image: VoxelImage,
  level: LevelOptions,
  run: Run = new Run({}),
): Promise<{ surface: Contour; regions: string[]; usualEpsilon: number }> {
  const voxels = new Voxels(image);
  const { surface, regions } = await run.required('sample', 0.1, sampleImage(voxels, image.labelNames ?? {}, level));
  const positions = voxels.place(surface.positions);
  const { triangles } = surface;
  if (voxels.isMirrored) for (let at = 0; at < triangles.length; at += 3) triangles.subarray(at, at + 2).reverse();
  const diagonal = boxDiagonal(boundingBox(positions));
  const nearVoxel = Math.min(VOXEL_SHARE * Math.min(...voxels.spacings), MOST_SHARE * diagonal);
  return { surface: { ...surface, positions }, regions, usualEpsilon: Math.max(LEAST_SHARE * diagonal, nearVoxel) };
}

function* sampleImage(
  voxels: Voxels,
  names: Readonly<Record<number, string>>,
  { iso, below = false }: LevelOptions,
): Generator<void, { surface: Contour; regions: string[] }> {
  if (iso === undefined) {
    const { surface, labels } = yield* labelSurface(voxels);
    if (labels.length === 0) throw new TetsmithError('no-solid', 'the image has no labels: every voxel is 0');
    const given = labels.map((label) => names[label] || `label-${label}`);
    const isShared = (name: string): boolean => given.indexOf(name) !== given.lastIndexOf(name);
    return { surface, regions: given.map((name, i) => (isShared(name) ? `${name}-${labels[i]}` : name)) };
  }
  const surface = yield* isoSurface(voxels, iso, below);
  if (surface.triangles.length > 0) return { surface, regions: ['solid'] };
  const [least, most] = censusOf(voxels).range;
  const range = least > most ? 'none is a number' : `they run from ${least} to ${most}`;
  throw new TetsmithError('no-solid', `no voxel is at ${below ? 'most' : 'least'} ${iso}: ${range}`);
}
