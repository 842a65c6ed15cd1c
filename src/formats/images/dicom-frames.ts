import dicomParser, { type DataSet } from 'dicom-parser';
import { Inflate } from 'fflate';
import { TetsmithError } from '../../base/errors.js';
import { concatenate, hasAt, indexOfText, viewOf } from '../bytes.js';
import { realOf } from '../lines.js';
import { CUT_SHORT, DAMAGED, type Source, tooLarge } from '../source.js';
import { DICOM_PREAMBLE_BYTES } from './detect-image.js';

const TAGS = {
  transferSyntax: 'x00020010',
  instance: 'x00080018',
  modality: 'x00080060',
  description: 'x0008103e',
  echo: 'x00180086',
  sliceSpacing: 'x00180088',
  series: 'x0020000e',
  position: 'x00200032',
  orientation: 'x00200037',
  planePosition: 'x00209113',
  planeOrientation: 'x00209116',
  samples: 'x00280002',
  frameCount: 'x00280008',
  rows: 'x00280010',
  columns: 'x00280011',
  pixelSpacing: 'x00280030',
  bitsAllocated: 'x00280100',
  bitsStored: 'x00280101',
  pixelRepresentation: 'x00280103',
  intercept: 'x00281052',
  slope: 'x00281053',
  pixelMeasures: 'x00289110',
  valueTransformation: 'x00289145',
  detectors: 'x00540022',
  frameOffsets: 'x3004000c',
  doseScaling: 'x3004000e',
  sharedGroups: 'x52009229',
  perFrameGroups: 'x52009230',
};
export const PIXEL_DATA = 'x7fe00010';
export const IMPLICIT_LITTLE_ENDIAN = '1.2.840.10008.1.2';
const DEFLATED = '1.2.840.10008.1.2.1.99';
/** The file's own header, whose first element gives its length, is far shorter than this. */
const MOST_META_BYTES = 4096;
const PIECE_BYTES = 1 << 14;

/** One slice: a file, or one frame of a file that has many. */
export interface Frame {
  source: Source;
  data: DataSet;
  index: number;
  count: number;
  transferSyntax: string;
  /** Equal for frames that may be stacked, if their orientations agree. */
  series: string;
  description: string;
  rows: number;
  columns: number;
  bits: number;
  storedBits: number;
  isSigned: boolean;
  slope: number;
  intercept: number;
  /** The centre of its first pixel. */
  position: number[];
  /** The directions along a row and along a column. */
  orientation: number[];
  spacing: number[];
}

/** The frames of a file, and what tells it from its copies. A report or a screen shot has none, which is an error if they are `needed`. */
export function framesOf(
  bytes: Uint8Array,
  source: Source,
  needed: boolean,
): { id?: string | undefined; frames: Frame[] } {
  const data = parse(bytes, source);
  const none = (cause: string): { frames: Frame[] } => (needed ? source.fail(cause) : { frames: [] });
  const short = (tag: string): number | undefined => (data.elements[tag]?.length >= 2 ? data.uint16(tag) : undefined);
  const [rows, columns, bits = 0] = [TAGS.rows, TAGS.columns, TAGS.bitsAllocated].map(short);
  if (!rows || !columns) return none('is a DICOM file without an image; give the folder that holds the slices');
  if (!data.elements[PIXEL_DATA]) source.fail(`has no pixels; ${CUT_SHORT}`);
  if ((short(TAGS.samples) ?? 1) !== 1) return none('has pixels in colour; give a series of grey slices');
  if (![8, 16, 32].includes(bits) || data.string(TAGS.modality) === 'SEG')
    return none('is a DICOM segmentation, or has pixels of an unusual size; save it as NRRD or NIfTI');
  const numbers = (owner: DataSet | undefined, tag: string): number[] | undefined => {
    const values = owner
      ?.string(tag)
      ?.split('\\')
      .map((word) => realOf(word.trim()));
    return values?.some(Number.isNaN)
      ? source.fail(`its element ${tag.slice(1, 5)},${tag.slice(5)} is no list of numbers; ${DAMAGED}`)
      : values;
  };
  const item = (owner: DataSet | undefined, tag: string, i: number = 0): DataSet | undefined =>
    owner?.elements[tag]?.items?.[i]?.dataSet;
  const [count = 1] = numbers(data, TAGS.frameCount) ?? [];
  if (!(Number.isInteger(count) && count > 0 && 8 * count < data.byteArray.length))
    source.fail(`cannot hold ${count} frames; ${CUT_SHORT}`);
  const offsets = numbers(data, TAGS.frameOffsets);

  const frames: Frame[] = [];
  for (let index = 0; index < count; index++) {
    // An enhanced file keeps these in groups, for each frame or for all.
    const groups = [item(data, TAGS.perFrameGroups, index), item(data, TAGS.sharedGroups)];
    const find = (group: string, tag: string): number[] | undefined =>
      [...groups.map((owner) => item(owner, group)), data, item(data, TAGS.detectors)]
        .map((owner) => numbers(owner, tag))
        .find(Boolean);
    const [orientation, spacing] = [
      find(TAGS.planeOrientation, TAGS.orientation),
      find(TAGS.pixelMeasures, TAGS.pixelSpacing),
    ];
    let position = find(TAGS.planePosition, TAGS.position);
    if (position?.length !== 3 || orientation?.length !== 6 || spacing?.length !== 2)
      return none('does not say where its slices lie, or how large their pixels are; export the series again');
    if (!item(groups[0], TAGS.planePosition) && index > 0) {
      const height = offsets ? offsets[index] - offsets[0] : index * (numbers(data, TAGS.sliceSpacing)?.[0] ?? NaN);
      if (Number.isNaN(height))
        return none('does not say how far apart its frames lie; export the series as single slices');
      const [u, v] = [orientation.slice(0, 3), orientation.slice(3)];
      position = position.map(
        (x, k) => x + height * (u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]),
      );
    }
    frames.push({
      ...{ source, data, index, count, rows, columns, bits, position, orientation, spacing },
      transferSyntax: data.string(TAGS.transferSyntax) ?? IMPLICIT_LITTLE_ENDIAN,
      series: [
        data.string(TAGS.series),
        data.string(TAGS.echo),
        rows,
        columns,
        spacing.map((x) => x.toPrecision(4)),
      ].join(),
      description: data.string(TAGS.description) ?? data.string(TAGS.modality) ?? '',
      storedBits: Math.min(short(TAGS.bitsStored) || bits, bits),
      isSigned: short(TAGS.pixelRepresentation) === 1,
      slope: (find(TAGS.valueTransformation, TAGS.slope) ?? numbers(data, TAGS.doseScaling))?.[0] || 1,
      intercept: find(TAGS.valueTransformation, TAGS.intercept)?.[0] ?? 0,
    });
  }
  return { id: data.string(TAGS.instance), frames };
}

/** The parser throws bare strings. It would inflate without a limit, so that is done here. */
function parse(bytes: Uint8Array, source: Source): DataSet {
  const attempt = (step: () => DataSet): DataSet => {
    let data: DataSet;
    try {
      data = step();
    } catch (error) {
      if (error instanceof TetsmithError) throw error;
      return source.fail(`is not well-formed DICOM; ${CUT_SHORT}`);
    }
    const isCut = Object.values(data.elements).some(
      ({ dataOffset, length, hadUndefinedLength }) =>
        !hadUndefinedLength && dataOffset + length > data.byteArray.length,
    );
    return isCut ? source.fail(`ends in the middle of an element; ${CUT_SHORT}`) : data;
  };
  if (!hasAt(bytes, DICOM_PREAMBLE_BYTES, 'DICM'))
    return attempt(() => dicomParser.parseDicom(bytes, { TransferSyntaxUID: IMPLICIT_LITTLE_ENDIAN }));
  const start = DICOM_PREAMBLE_BYTES + 16;
  const end = bytes.length < start ? 0 : start + viewOf(bytes).getUint32(start - 4, true);
  if (indexOfText(bytes.subarray(start, Math.min(end, MOST_META_BYTES)), DEFLATED) < 0)
    return attempt(() => dicomParser.parseDicom(bytes));
  return attempt(() =>
    dicomParser.parseDicom(inflated(bytes.subarray(end), source), { TransferSyntaxUID: `${IMPLICIT_LITTLE_ENDIAN}.1` }),
  );
}

function inflated(packed: Uint8Array, source: Source): Uint8Array {
  const chunks: Uint8Array[] = [];
  let total = 0;
  const stream = new Inflate((chunk) => (total += chunks[chunks.push(chunk) - 1].length));
  for (let at = 0; at < packed.length; at += PIECE_BYTES) {
    stream.push(packed.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= packed.length);
    if (total > source.maxBytes) throw tooLarge(source.name, 'unpacks to', source.maxBytes);
  }
  return concatenate(chunks);
}
