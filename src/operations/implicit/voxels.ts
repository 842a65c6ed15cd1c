import { tetrahedronVolume } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import type { Point, Space } from '../../base/types.js';
import { MOST_NODES } from './contour.js';

/** A volume image. The centre of voxel i, j, k lies at `origin + i * axes[0] + j * axes[1] + k * axes[2]`. */
export interface VoxelImage {
  /** How many voxels there are along i, j and k. */
  size: readonly [number, number, number];
  /** One number a voxel, with i running fastest. */
  values: ArrayLike<number>;
  /** The step from a voxel to the next along i, j and k, which gives spacing and orientation. Default: x, y and z. */
  axes?: readonly [Point, Point, Point];
  /** Default zero. */
  origin?: Readonly<Point>;
  /** The unit of length, where the file names one. */
  unit?: string;
  /** The anatomical space, where the file states one. */
  space?: Space;
  /** Names for the regions, by label. A label without one is called `label-N`. */
  labelNames?: Readonly<Record<number, string>>;
}

const bad = (message: string): TetsmithError => new TetsmithError('bad-input', message);

/** How many voxels an image of this size has, if that is a size that can be meshed. */
export function voxelCount(size: readonly number[]): number {
  if (size?.length !== 3 || !size.every((count) => Number.isInteger(count) && count > 0))
    throw bad(`the image's size is (${size}), but must be three whole numbers above zero`);
  if (size.reduce((nodes, count) => nodes * (count + 2), 1) > MOST_NODES)
    throw bad(`the image has ${size.join(' by ')} voxels, and about 10^9 is the most; crop or resample it`);
  return size[0] * size[1] * size[2];
}

/** An image whose numbers have been checked, and its place in space. */
export class Voxels {
  readonly size: readonly number[];
  readonly values: ArrayLike<number>;
  /** Whether the axes are left-handed, which turns triangles over. */
  readonly isMirrored: boolean;
  readonly spacings: number[];
  /** That of one voxel. */
  readonly volume: number;
  private readonly axes: readonly Point[];
  private readonly origin: Readonly<Point>;

  constructor(image: VoxelImage) {
    const count = voxelCount(image?.size);
    if (image.values?.length !== count)
      throw bad(`the image has ${image.values?.length ?? 'no'} values for ${image.size.join(' by ')} voxels`);
    ({ size: this.size, values: this.values } = image);
    this.origin = image.origin ?? [0, 0, 0];
    this.axes = image.axes ?? alignedAxes([1, 1, 1]);
    const isPoint = (point: Readonly<Point>): boolean => point?.length === 3 && point.every(Number.isFinite);
    if (this.axes.length !== 3 || ![this.origin, ...this.axes].every(isPoint))
      throw bad("the image's origin and its three axes must be three finite numbers each");
    const spacings = this.axes.map((axis) => Math.hypot(...axis));
    const directions = this.axes.flatMap((axis, k) => axis.map((x) => x / spacings[k]));
    const volume = tetrahedronVolume(Float64Array.of(0, 0, 0, ...directions), 0, 1, 2, 3);
    if (!(Math.abs(volume) > 1e-6))
      throw bad(`the image's axes (${this.axes.join('), (')}) lie in one plane, so its voxels have no volume`);
    this.isMirrored = volume < 0;
    this.spacings = spacings;
    this.volume = 6 * Math.abs(volume) * spacings[0] * spacings[1] * spacings[2];
  }

  /** Takes points from voxel indices to space. */
  place(indices: Float64Array): Float64Array {
    const [u, v, w] = this.axes;
    return indices.map((_, at) => {
      const k = at % 3;
      return this.origin[k] + indices[at - k] * u[k] + indices[at - k + 1] * v[k] + indices[at - k + 2] * w[k];
    });
  }
}

/** Axes along x, y and z with these spacings. */
export function alignedAxes([x, y, z]: readonly number[]): [Point, Point, Point] {
  return [
    [x, 0, 0],
    [0, y, 0],
    [0, 0, z],
  ];
}
