import { concatenate, viewOf } from '../bytes.js';
import { Scanner } from '../scanner.js';
import { CUT_SHORT, DAMAGED, quoted, Source } from '../source.js';
import { Unpacker } from '../unpack.js';
import { List } from '../lists.js';
import { isScalar, type Scalar, SCALAR_BYTES, scalarAt } from '../values.js';
import { decodeBase64 } from './base64.js';
import type { Attributes } from './xml.js';

/** A `DataArray` element. */
export interface DataArray {
  attributes: Attributes;
  /** In the pieces between the tags inside it. */
  text: Uint8Array[];
}

/** The data after the underscore of an `AppendedData` element, and the offsets of all arrays in it. */
export interface Appended {
  bytes: Uint8Array;
  base64: boolean;
  offsets: number[];
}

/** Decodes the arrays of one file: ASCII, base64 or raw, in place or appended, compressed or not. */
export class ArrayDecoder {
  private readonly littleEndian: boolean;
  private readonly headerType: Scalar;
  private readonly unpacker: Unpacker;

  constructor(
    private readonly file: Attributes,
    private readonly appended: Appended,
    private readonly source: Source,
  ) {
    this.littleEndian = file.byte_order !== 'BigEndian';
    this.headerType = file.header_type === 'UInt64' ? 'uint64' : 'uint32';
    this.unpacker = new Unpacker(source);
  }

  async decode({ attributes, text: pieces }: DataArray): Promise<Float64Array> {
    const text = concatenate(pieces.filter((piece) => piece.some((byte) => byte > 32)));
    const { source } = this;
    const place = new Source(
      `${source.name}: array ${quoted(attributes.Name ?? 'Points')}`,
      source.options,
      source.warnings,
    );
    const type = attributes.type?.toLowerCase() ?? '';
    if (!isScalar(type)) return place.fail(`has the unknown type ${quoted(type)}; ${DAMAGED}`);
    const format = attributes.format?.toLowerCase() ?? 'ascii';
    if (format === 'ascii') return readAscii(text, place);

    const stored = format === 'appended' ? this.appendedAt(Number(attributes.offset)) : decodeBase64(text, place);
    const bytes = await this.payloadOf(stored, place);
    const view = viewOf(bytes);
    const values = new Float64Array(Math.floor(bytes.length / SCALAR_BYTES[type]));
    for (let i = 0; i < values.length; i++) values[i] = scalarAt(view, i * SCALAR_BYTES[type], type, this.littleEndian);
    return values;
  }

  private appendedAt(offset: number): Uint8Array {
    const { bytes, base64, offsets } = this.appended;
    if (!base64) return bytes.subarray(offset);
    const end = offsets.reduce((least, other) => (other > offset ? Math.min(least, other) : least), bytes.length);
    return decodeBase64(bytes.subarray(offset, end), this.source);
  }

  /** The header is a length or, with compression, the number of blocks, two sizes, and each block's packed length. */
  private async payloadOf(stored: Uint8Array, place: Source): Promise<Uint8Array> {
    let at = 0;
    const take = (length: number): Uint8Array => {
      if (at + length > stored.length) place.fail(`holds less than its header says; ${CUT_SHORT}`);
      return stored.subarray(at, (at += length));
    };
    const header = (): number =>
      scalarAt(viewOf(take(SCALAR_BYTES[this.headerType])), 0, this.headerType, this.littleEndian);
    const { compressor } = this.file;
    if (!compressor) return take(header());
    if (compressor !== 'vtkZLibDataCompressor') {
      this.source.fail(`is compressed with ${quoted(compressor)}; save it with ZLib or without compression`);
    }
    const [blockCount] = [header(), header(), header()];
    const lengths: number[] = [];
    while (lengths.length < blockCount) lengths.push(header());
    const blocks: Uint8Array[] = [];
    for (const length of lengths) blocks.push(await this.unpacker.unpack(take(length), 'deflate'));
    return concatenate(blocks);
  }
}

function readAscii(text: Uint8Array, place: Source): Float64Array {
  const scanner = new Scanner(text, place);
  const values = new List(Float64Array);
  while (scanner.more()) values.push(scanner.anyNumber());
  return values.toArray();
}
