import { type VoxelImage, alignedAxes } from '../../operations/implicit/voxels.js';
import type { Point, Space } from '../../base/types.js';
import { unitNamed } from '../../base/units.js';
import { type Source, quoted } from '../source.js';
import { Unpacker } from '../unpack.js';
import { SCALAR_BYTES, type Scalar } from '../values.js';
import { NrrdHeader, afterLine } from './nrrd-header.js';
import { checkSize, storedValues, textValues } from './voxel-values.js';

const TYPES: [RegExp, Scalar][] = [
  [/^(signed char|int8(_t)?)$/, 'int8'],
  [/^(uchar|unsigned char|uint8(_t)?)$/, 'uint8'],
  [/^((signed )?short( int)?|int16(_t)?)$/, 'int16'],
  [/^(ushort|unsigned short( int)?|uint16(_t)?)$/, 'uint16'],
  [/^((signed )?int|int32(_t)?)$/, 'int32'],
  [/^(uint|unsigned int|uint32(_t)?)$/, 'uint32'],
  [/^(longlong|(signed )?long long( int)?|int64(_t)?)$/, 'int64'],
  [/^(ulonglong|unsigned long long( int)?|uint64(_t)?)$/, 'uint64'],
  [/^float$/, 'float32'],
  [/^double$/, 'float64'],
];

/** NRRD, with its data attached or in one file beside the header. */
export async function readNrrd(
  head: Uint8Array,
  whole: () => Promise<Uint8Array>,
  source: Source,
): Promise<VoxelImage> {
  const header = new NrrdHeader(head, source);
  const [rank] = header.numbers('dimension', 1);
  const extents = header.numbers('sizes', rank);
  if (!extents.every((extent) => Number.isInteger(extent) && extent > 0))
    header.refuse('sizes', 'whole numbers above 0');
  const directions =
    header.get('space directions') === undefined ? undefined : vectorsOf(header, 'space directions', rank);
  const kinds = header.get('kinds')?.toLowerCase().split(/\s+/);
  const isSpatial = (k: number): boolean =>
    directions ? directions[k] !== undefined : /^(domain|space|\?+|none)$/.test(kinds?.[k] ?? 'space');
  const spatial = [...extents.keys()].filter(isSpatial);
  if (spatial.length !== 3) source.fail(`has ${spatial.length} axes in space, but a volume has 3`);
  const size = spatial.map((k) => extents[k]) as Point;
  const type =
    TYPES.find(([names]) => names.test(header.need('type').toLowerCase()))?.[1] ??
    header.refuse('type', 'a kind of number');
  const count = checkSize(size, SCALAR_BYTES[type], source);
  const volumes = extents.reduce((product, extent) => product * extent) / count;
  if (volumes > 1)
    source.fail(`holds ${volumes} layers or channels; save one by itself, or the segments as one label map`);

  const unit = /"([^"]+)"/.exec(header.get('space units') ?? header.get('units') ?? '')?.[1];
  return {
    size,
    values: await readValues(header, await findData(header, whole), count, type),
    ...(directions
      ? placeInSpace(
          header,
          spatial.map((k) => directions[k]!),
        )
      : placeByAxes(header, rank, spatial, size)),
    unit: unitNamed(unit) ?? unit,
    space: spaceOf(header),
    labelNames: segmentNames(header),
  };
}

function spaceOf(header: NrrdHeader): Space | undefined {
  const words =
    header
      .get('space')
      ?.toUpperCase()
      .replace(/-?T(IME)?$/, '')
      .split('-') ?? [];
  const letters = words.length > 1 ? words.map((word) => word[0]).join('') : words[0];
  if (letters === 'LAS')
    header.source.warn('is in the space LAS, which no model file can state; 3D Slicer will show its mesh mirrored');
  return letters === 'RAS' || letters === 'LPS' ? letters : undefined;
}

/** Vectors such as `(1,0,0)`; an axis that does not run through space has `none`. */
function vectorsOf(header: NrrdHeader, name: string, count: number): (Point | undefined)[] {
  const words: string[] = header.need(name).match(/\([^()]*\)|\S+/g) ?? [];
  if (words.length !== count || !words.every((word) => /^(none|\([^,]+,[^,]+,[^,]+\))$/i.test(word)))
    header.refuse(name, `${count === 1 ? 'a vector' : `${count} vectors`} such as (1,0,0)`);
  return words.map((word) =>
    word[0] === '(' ? (header.numbers(name, 3, word.replace(/[(,)]/g, ' ')) as Point) : undefined,
  );
}

function placeInSpace(header: NrrdHeader, [u, v, w]: Point[]): Pick<VoxelImage, 'axes' | 'origin'> {
  const origin = header.get('space origin') === undefined ? undefined : vectorsOf(header, 'space origin', 1)[0];
  return { axes: [u, v, w], origin };
}

/** The older way: each axis has a spacing, or its ends, which lie on the outer voxels' faces unless it has `node`s. */
function placeByAxes(
  header: NrrdHeader,
  rank: number,
  spatial: number[],
  size: Point,
): Pick<VoxelImage, 'axes' | 'origin'> {
  const [spacings, mins, maxs] = ['spacings', 'axis mins', 'axis maxs'].map((name) =>
    spatial.map((k) => (header.get(name) === undefined ? NaN : header.numbers(name, rank)[k])),
  );
  const centres = (header.get('centerings') ?? header.get('centers'))?.toLowerCase().split(/\s+/);
  const margins = spatial.map((k) => (centres?.[k] === 'node' ? 0 : 0.5));
  const steps = spacings.map((step, k) =>
    Number.isNaN(step) ? (maxs[k] - mins[k]) / (size[k] - 1 + 2 * margins[k]) : step,
  );
  if (steps.some(Number.isNaN)) header.source.warn('gives no spacing for its voxels, which was taken as 1');
  const known = steps.map((step) => (Number.isNaN(step) ? 1 : step));
  return { axes: alignedAxes(known), origin: mins.map((min, k) => min + margins[k] * known[k] || 0) as Point };
}

/** The bytes after the header, or those of the file that it names, less the lines that it says to skip. */
async function findData(header: NrrdHeader, whole: () => Promise<Uint8Array>): Promise<Uint8Array> {
  const { source } = header;
  const path = header.get('data file');
  if (path !== undefined && /^LIST\b|%\d*d/.test(path)) source.fail('has its data in many files; save it as one .nrrd');
  const data =
    path === undefined
      ? (await whole()).subarray(header.end)
      : ((await source.options.readCompanion?.(path)) ??
        source.fail(`its data file ${quoted(path)} is missing; put it beside the header`));
  let at = 0;
  for (let lines = skipOf(header, 'line skip', 0); lines > 0 && at < data.length; lines--) at = afterLine(data, at);
  return data.subarray(at);
}

function skipOf(header: NrrdHeader, name: string, least: number): number {
  const [count] = header.numbers(name, 1, header.get(name) ?? '0');
  return Number.isInteger(count) && count >= least ? count : header.refuse(name, `a whole number from ${least} up`);
}

async function readValues(
  header: NrrdHeader,
  stored: Uint8Array,
  count: number,
  type: Scalar,
): Promise<ArrayLike<number>> {
  const { source } = header;
  const encoding = header.need('encoding').toLowerCase();
  if (/^(ascii|te?xt)$/.test(encoding))
    return textValues(stored.subarray(skipOf(header, 'byte skip', 0)), count, source);
  if (!/^(raw|gz|gzip)$/.test(encoding)) header.refuse('encoding', 'raw, gzip or ascii');
  const endian = SCALAR_BYTES[type] > 1 ? header.need('endian').toLowerCase() : 'little';
  if (endian !== 'little' && endian !== 'big') header.refuse('endian', 'little or big');
  const data = encoding === 'raw' ? stored : await new Unpacker(source).unpack(stored, 'gzip');
  return storedValues(data, skipOf(header, 'byte skip', -1), count, type, endian === 'little', source);
}

/** As 3D Slicer writes them: `Segment0_LabelValue:=3` and `Segment0_Name:=liver`. */
function segmentNames({ pairs }: NrrdHeader): Record<number, string> {
  const names: Record<number, string> = {};
  for (const [key, label] of pairs) {
    const name = /^Segment\d+_LabelValue$/.test(key) && pairs.get(key.replace('LabelValue', 'Name'));
    if (name) names[Number(label)] = name;
  }
  return names;
}
