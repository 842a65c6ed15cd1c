import type { Point } from '../../base/types.js';
import type { VoxelImage } from '../../operations/implicit/voxels.js';
import { grouped, quoted, Source } from '../source.js';
import { isDicom } from './detect-image.js';
import { framesOf, type Frame } from './dicom-frames.js';
import { PixelDecoder } from './dicom-pixels.js';
import { checkSize } from './voxel-values.js';

/** A slice may lie this share of the usual step from its place in an even stack, since positions are rounded. */
const UNEVENNESS = 0.2;
/** Direction cosines are stored with few digits, which differ from slice to slice. */
const SAME_DIRECTION = 1e-3;

const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a: number[], b: number[]): Point => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

/** Stacks the slices of one series by their positions. DICOM is in millimetres, and its space is LPS. */
export async function readSeries(
  files: readonly { name: string; bytes: Uint8Array }[],
  source: Source,
): Promise<VoxelImage> {
  const frames = ordered(chooseSeries(files, source));
  const [first, last] = [frames[0], frames.at(-1)!];
  const { columns, rows, orientation, spacing } = first;
  if (frames.length === 1) source.fail('is one slice alone; give the folder that holds its series');
  const step = minus(last.position, first.position).map((x) => x / (frames.length - 1)) as Point;
  checkEven(frames, step, source);

  const size: Point = [columns, rows, frames.length];
  const count = checkSize(size, first.bits / 8, source);
  const isShort = frames.every(({ bits, storedBits, isSigned, slope, intercept }) => {
    const [least, most] = isSigned ? [-(2 ** (storedBits - 1)), 2 ** (storedBits - 1) - 1] : [0, 2 ** storedBits - 1];
    return (
      bits <= 16 &&
      slope === 1 &&
      Number.isInteger(intercept) &&
      least + intercept >= -32768 &&
      most + intercept < 32768
    );
  });
  const decoder = new PixelDecoder();
  let values: Int16Array | Float32Array | undefined;
  for (const [k, frame] of frames.entries()) {
    const pixels = await decoder.decode(frame);
    values ??= isShort ? new Int16Array(count) : new Float32Array(count);
    for (let i = 0; i < pixels.length; i++) values[k * pixels.length + i] = frame.slope * pixels[i] + frame.intercept;
  }
  // The first spacing is that between rows, and so along the second direction.
  const along = (at: number, length: number): Point => orientation.slice(at, at + 3).map((x) => x * length) as Point;
  const axes: [Point, Point, Point] = [along(0, spacing[1]), along(3, spacing[0]), step];
  return { size, values: values!, axes, origin: first.position as Point, unit: 'millimeter', space: 'LPS' };
}

/** A series may hold a localiser or several echoes, so a stack is those of its frames that are alike. */
function chooseSeries(files: readonly { name: string; bytes: Uint8Array }[], source: Source): Frame[] {
  const stacks: Frame[][] = [];
  const seen = new Set<string>();
  let chosen: Frame[] | undefined;
  const named = files.filter(({ name }) => name === source.name);
  for (const { name, bytes } of [...named, ...files.filter((file) => !named.includes(file))]) {
    if (!isDicom(bytes)) continue;
    const own =
      name === '' || name === source.name
        ? source
        : new Source(`${source.name}: ${quoted(name.replace(/^.*[/\\]/s, ''))}`, source.options, source.warnings);
    const { id, frames } = framesOf(bytes, own, own === source);
    if (id !== undefined && seen.has(id)) continue;
    if (id !== undefined) seen.add(id);
    for (const frame of frames) {
      const isAlike = ([other]: Frame[]): boolean =>
        other.series === frame.series &&
        other.orientation.every((x, k) => Math.abs(x - frame.orientation[k]) < SAME_DIRECTION);
      const stack = stacks.findLast(isAlike) ?? stacks[stacks.push([]) - 1];
      stack.push(frame);
      if (name === source.name) chosen ??= stack;
    }
    // A file of many frames is a volume by itself.
    if (name === source.name && frames.length > 1) break;
  }
  if (stacks.length === 0) source.fail('holds no grey DICOM slices that have a position');
  if (chosen) return chosen;
  const largest = stacks.reduce((most, stack) => (stack.length > most.length ? stack : most));
  if (stacks.length > 1) {
    const which = `${quoted(largest[0].description)} with ${grouped(largest.length)} slices`;
    source.warn(`of its ${stacks.length} series the largest was read, ${which}; for another, name one of its files`);
  }
  return largest;
}

function ordered(frames: Frame[]): Frame[] {
  const [a, b, c, d, e, f] = frames[0].orientation;
  const normal = [b * f - c * e, c * d - a * f, a * e - b * d];
  return frames.toSorted((one, other) => dot(one.position, normal) - dot(other.position, normal));
}

/** A missing slice would squeeze the anatomy in silence. */
function checkEven(frames: Frame[], step: Point, source: Source): void {
  const gaps = frames.slice(1).map(({ position }, i) => Math.hypot(...minus(position, frames[i].position)));
  const offset = ({ position }: Frame, k: number): number =>
    Math.hypot(
      ...minus(
        minus(position, frames[0].position),
        step.map((x) => k * x),
      ),
    );
  if (gaps.includes(0))
    source.fail('has several slices in one place, as for phases or echoes; put one volume in a folder of its own');
  if (frames.every((frame, k) => offset(frame, k) <= UNEVENNESS * Math.hypot(...step))) return;
  const [least, most] = [Math.min, Math.max].map((pick) => gaps.reduce((a, b) => pick(a, b)));
  const after = frames[gaps.indexOf(most)].position.join(', ');
  source.fail(
    `its slices lie from ${least.toPrecision(3)} to ${most.toPrecision(3)} mm apart, the widest after (${after}); ` +
      'add those that are missing, or resample the series',
  );
}
