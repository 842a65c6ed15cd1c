// Takes a caller's surface in: checks it, brings it to the working scale, and refuses requests that are past a limit.
import { boundingBox, boxDiagonal, tetrahedronVolume, triangleArea } from '../../kernel/vectors.js';
import { CHANNELS } from '../base/appearance.js';
import { TetsmithError } from '../base/errors.js';
import { relabelled } from '../base/labels.js';
import { scaleFor } from '../base/scale.js';
import type { Frame, Settings } from '../options/settings.js';
import type { Appearance, Formula, Labels, Surface } from '../base/types.js';

/** A coordinate nearer zero than this, at the working scale, is zero: products of such numbers would underflow. */
const NEGLIGIBLE = 2 ** -100;
/** Epsilon must be this many times the spacing of doubles, to leave the envelope a margin for rounding. */
const LEAST_RESOLUTION = 1e5;

/** Triangles in any of the usual shapes. Without `triangles`, each three points in a row make one. */
export interface SurfaceInput {
  positions: ArrayLike<number>;
  triangles?: ArrayLike<number>;
  parts?: { ids: ArrayLike<number>; names: readonly string[] };
  tags?: { ids: ArrayLike<number>; names: readonly string[] };
  appearance?: Appearance;
  unit?: string;
  space?: Surface['space'];
  /** Makes the solid a Boolean expression over the `parts`, as `union`, `intersect`, `subtract` and `csg` do. */
  formula?: Formula;
}

const bad = (message: string): TetsmithError => new TetsmithError('bad-input', message);

export function checkIndices(name: string, indices: ArrayLike<number>, count: number, what: string): Uint32Array {
  for (let i = 0; i < indices.length; i++)
    if (!(indices[i] >= 0 && indices[i] < count && Number.isInteger(indices[i])))
      throw bad(`${name}[${i}] is ${indices[i]}, but there are ${count} ${what}`);
  return indices instanceof Uint32Array ? indices : Uint32Array.from(indices);
}

export function checkPositions(given: ArrayLike<number>): Float64Array {
  if (typeof given?.length !== 'number') throw bad('the input has no `positions` array');
  if (given.length % 3 !== 0) throw bad(`positions has ${given.length} numbers, which is not three for each vertex`);
  for (let i = 0; i < given.length; i++)
    if (!Number.isFinite(given[i]))
      throw bad(`coordinate ${'xyz'[i % 3]} of vertex ${Math.floor(i / 3)} is ${given[i]}`);
  return given instanceof Float64Array ? given : Float64Array.from(given);
}

export function checkLabels(
  name: string,
  given: SurfaceInput['tags'],
  count: number,
  what: string,
): Labels | undefined {
  if (!given) return undefined;
  const { ids, names } = given;
  if (ids.length !== count) throw bad(`${name}.ids has ${ids.length} entries for ${count} ${what}`);
  return relabelled(given, checkIndices(`${name}.ids`, ids, names.length, 'names'));
}

function checkAppearance(appearance: Appearance, count: number): Appearance {
  if (!Array.isArray(appearance.materials)) throw bad('appearance has no `materials` list');
  for (const [channel, size] of CHANNELS) {
    const length = appearance[channel]?.length ?? size * count;
    if (length !== size * count)
      throw bad(`appearance.${channel} has ${length} numbers, but ${count} triangles take ${size} each`);
  }
  return appearance;
}

/** The input as a `Surface`. Its arrays may be the caller's own, and must not be changed. */
export function checkSurface(input: SurfaceInput): Surface {
  const positions = checkPositions(input?.positions);
  const indices = input.triangles ?? new Uint32Array(positions.length / 3).map((_, i) => i);
  if (indices.length % 3 !== 0) throw bad(`there are ${indices.length} corners, which is not three for each triangle`);
  if (indices.length === 0) throw new TetsmithError('no-solid', 'the input has no triangles');
  return {
    positions,
    triangles: checkIndices('triangles', indices, positions.length / 3, 'vertices'),
    parts: checkLabels('parts', input.parts, indices.length / 3, 'triangles'),
    tags: checkLabels('tags', input.tags, indices.length / 3, 'triangles'),
    ...(input.appearance && { appearance: checkAppearance(input.appearance, indices.length / 3) }),
    unit: input.unit,
    space: input.space,
  };
}

/** The frame for a surface, or for the box of its solid. There is no translation, since that would round. */
export function frameOf(
  surface: Surface,
  box: Float64Array = boundingBox(surface.positions, surface.triangles),
): Frame {
  const diagonal = boxDiagonal(box);
  if (diagonal === 0) throw new TetsmithError('no-solid', 'the input encloses nothing: all its corners are one point');
  if (!(diagonal > 1e-290 && diagonal < 1e290))
    throw bad(`the input is ${diagonal} across, which is beyond the range of doubles; rescale it`);
  const scale = scaleFor(diagonal);
  return { scale, diagonal: diagonal * scale, resolution: Number.EPSILON * scale * Math.max(...box.map(Math.abs)) };
}

export function toWorkingScale(positions: Float64Array, { scale }: Frame): Float64Array {
  const scaled = new Float64Array(positions.length);
  for (let i = 0; i < scaled.length; i++)
    if (Math.abs(positions[i] * scale) >= NEGLIGIBLE) scaled[i] = positions[i] * scale;
  return scaled;
}

/** The volume and the area of a soup. The volume is only a guess unless the soup is closed and faces one way. */
export function roughMeasures(positions: Float64Array, triangles: ArrayLike<number>): { volume: number; area: number } {
  let volume = 0;
  let area = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    volume += tetrahedronVolume(positions, triangles[0], triangles[at], triangles[at + 1], triangles[at + 2]);
    area += triangleArea(positions, triangles[at], triangles[at + 1], triangles[at + 2]);
  }
  return { volume: Math.abs(volume), area };
}

/** About how many elements with edges of this length a solid takes: a lattice's worth, and a layer on the surface. */
export function estimateElements({ volume, area }: { volume: number; area: number }, edgeLength: number): number {
  return (9.5 * volume) / edgeLength ** 3 + (2 * area) / edgeLength ** 2;
}

export function checkElementLimit(
  estimate: number,
  { maxElements }: Pick<Settings, 'maxElements'>,
  cause: string = 'the sizes asked for',
  remedy: string = 'ask for longer edges',
): void {
  if (estimate <= maxElements) return;
  const count = (value: number): string => Number(value.toPrecision(2)).toLocaleString('en-US');
  throw new TetsmithError(
    'too-large',
    `${cause} need about ${count(estimate)} elements, and the limit is ${maxElements.toLocaleString('en-US')}; ` +
      `${remedy}, or raise --max-elements`,
  );
}

export function checkEpsilon(epsilon: number, { resolution, diagonal, scale }: Frame, name: string = 'epsilon'): void {
  const least = Math.max(LEAST_RESOLUTION * resolution, 1e-7 * diagonal);
  if (epsilon >= least && epsilon <= diagonal) return;
  const range = `${(least / scale).toPrecision(2)} to ${(diagonal / scale).toPrecision(2)}`;
  const advice = least > 1e-7 * diagonal ? '; moving the input nearer the origin allows less' : '';
  throw new TetsmithError(
    'bad-option',
    `${name} is ${(epsilon / scale).toPrecision(2)}, but for this input it must be from ${range}${advice}`,
  );
}
