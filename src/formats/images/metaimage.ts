import type { Point } from '../../base/types.js';
import type { VoxelImage } from '../../operations/implicit/voxels.js';
import { hasAt } from '../bytes.js';
import { realOf } from '../lines.js';
import { CUT_SHORT, quoted, type Source } from '../source.js';
import { Unpacker } from '../unpack.js';
import { SCALAR_BYTES, type Scalar } from '../values.js';
import { afterLine } from './nrrd-header.js';
import { checkSize, scaled, storedValues, textValues } from './voxel-values.js';

const TYPES = new Map<string, Scalar>([
  ['CHAR', 'int8'],
  ['UCHAR', 'uint8'],
  ['SHORT', 'int16'],
  ['USHORT', 'uint16'],
  ['INT', 'int32'],
  ['UINT', 'uint32'],
  ['LONG', 'int32'],
  ['ULONG', 'uint32'],
  ['LONG_LONG', 'int64'],
  ['ULONG_LONG', 'uint64'],
  ['FLOAT', 'float32'],
  ['DOUBLE', 'float64'],
]);

/** The lines `Name = value` of a MetaImage, of which ElementDataFile is the last. Many fields have several names. */
class Header {
  /** Where the data start. */
  readonly end: number = 0;
  private readonly fields = new Map<string, string>();

  constructor(
    bytes: Uint8Array,
    private readonly source: Source,
  ) {
    while (this.get('ElementDataFile') === undefined) {
      if (this.end >= bytes.length) source.fail(`its header has no line "ElementDataFile"; ${CUT_SHORT}`);
      const line = source.decodeName(bytes.subarray(this.end, (this.end = afterLine(bytes, this.end))));
      if (line.includes('\r')) source.fail('its lines end in a carriage return alone; save it with Unix line ends');
      const equals = line.indexOf('=');
      if (equals > 0) this.fields.set(line.slice(0, equals).trim().toLowerCase(), line.slice(equals + 1).trim());
    }
  }

  get(...names: string[]): string | undefined {
    return names.map((name) => this.fields.get(name.toLowerCase())).find((value) => value !== undefined);
  }

  flag(fallback: boolean, ...names: string[]): boolean {
    return /^[t1]/i.test(this.get(...names) ?? String(fallback));
  }

  numbers(count: number, ...names: string[]): number[] | undefined {
    const values = this.get(...names)
      ?.split(/\s+/)
      .map(realOf);
    if (!values || (values.length === count && !values.some(Number.isNaN))) return values;
    return this.refuse(
      names.find((name) => this.get(name) !== undefined)!,
      count === 1 ? 'a number' : `${count} numbers`,
    );
  }

  refuse(name: string, expected: string): never {
    const value = this.get(name);
    return this.source.fail(
      `its "${name}" is ${value === undefined ? 'missing' : quoted(value)}, but must be ${expected}`,
    );
  }
}

/** MetaImage, as one `.mha` file or as a `.mhd` header with one file of data. Its space is ITK's, which is LPS. */
export async function readMetaImage(
  head: Uint8Array,
  whole: () => Promise<Uint8Array>,
  source: Source,
): Promise<VoxelImage> {
  const header = new Header(head, source);
  const [rank = 3] = header.numbers(1, 'NDims') ?? [];
  if (rank !== 3 && rank !== 4) header.refuse('NDims', '3 for a volume');
  const [nx, ny, nz, volumes = 1] = header.numbers(rank, 'DimSize') ?? header.refuse('DimSize', `${rank} numbers`);
  const [channels = 1] = header.numbers(1, 'ElementNumberOfChannels') ?? [];
  if (volumes * channels !== 1)
    source.fail(`holds ${volumes * channels} volumes or channels; save the one to mesh by itself`);
  const type =
    TYPES.get(
      header
        .get('ElementType')
        ?.toUpperCase()
        .replace(/^MET_|_ARRAY$/g, '') ?? '',
    ) ?? header.refuse('ElementType', 'a kind of number, such as MET_SHORT');
  const size: Point = [nx, ny, nz];
  const count = checkSize(size, SCALAR_BYTES[type], source);

  const spacing = header.numbers(rank, 'ElementSpacing', 'ElementSize');
  if (!spacing) source.warn('gives no spacing for its voxels, which was taken as 1');
  // The matrix lists the direction of one axis after the other.
  const directions = header.numbers(rank * rank, 'TransformMatrix', 'Orientation', 'Rotation');
  const axis = (i: number): Point =>
    [0, 1, 2].map((k) => (directions?.[rank * i + k] ?? Number(i === k)) * (spacing?.[i] ?? 1)) as Point;
  const origin = header.numbers(rank, 'Offset', 'Origin', 'Position')?.slice(0, 3) as Point | undefined;
  const [slope = 1] = header.numbers(1, 'ElementToIntensityFunctionSlope') ?? [];
  const [shift = 0] = header.numbers(1, 'ElementToIntensityFunctionOffset') ?? [];
  const values = scaled(await readValues(header, whole, count, type, source), slope, shift);
  return { size, values, axes: [axis(0), axis(1), axis(2)], origin, space: 'LPS' };
}

async function readValues(
  header: Header,
  whole: () => Promise<Uint8Array>,
  count: number,
  type: Scalar,
  source: Source,
): Promise<ReturnType<typeof storedValues>> {
  const path = header.get('ElementDataFile')!;
  if (/^LIST\b|%\d*d/.test(path)) source.fail('has its data in many files; save it as one .mha');
  const isLocal = path.toUpperCase() === 'LOCAL';
  const stored = isLocal
    ? (await whole()).subarray(header.end)
    : ((await source.options.readCompanion?.(path)) ??
      source.fail(`its data file ${quoted(path)} is missing; put it beside the header`));
  if (!header.flag(true, 'BinaryData')) return textValues(stored, count, source);
  const [headerSize = 0] = header.numbers(1, 'HeaderSize') ?? [];
  if (!Number.isInteger(headerSize) || headerSize < -1) header.refuse('HeaderSize', 'a whole number from -1 up');
  const skip = headerSize > 0 && isLocal ? Math.max(headerSize - header.end, 0) : headerSize;
  const littleEndian = !header.flag(false, 'BinaryDataByteOrderMSB', 'ElementByteOrderMSB');
  if (!header.flag(false, 'CompressedData')) return storedValues(stored, skip, count, type, littleEndian, source);
  const packed = stored
    .subarray(Math.max(skip, 0))
    .subarray(0, header.numbers(1, 'CompressedDataSize')?.[0] || undefined);
  const data = await new Unpacker(source).unpack(packed, hasAt(packed, 0, '\x1f\x8b') ? 'gzip' : 'deflate');
  return storedValues(data, 0, count, type, littleEndian, source);
}
