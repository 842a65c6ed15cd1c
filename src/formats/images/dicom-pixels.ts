import dicomParser from 'dicom-parser';
import { viewOf } from '../bytes.js';
import { CUT_SHORT, DAMAGED, quoted } from '../source.js';
import type { Scalar } from '../values.js';
import { type Frame, IMPLICIT_LITTLE_ENDIAN, PIXEL_DATA } from './dicom-frames.js';
import { type VoxelValues, voxelValues } from './voxel-values.js';

type Decode = (packed: Uint8Array, frame: Frame) => Uint8Array;

interface WasmDecoder {
  getEncodedBuffer(length: number): Uint8Array;
  decode(): void;
  getDecodedBuffer(): Uint8Array;
  delete(): void;
}

/** Each compression, by how its transfer syntax ends: its name, the optional package that decodes it, and the way to. */
const CODECS: [syntax: RegExp, title: string, entry: string, make: (library: never) => Decode | Promise<Decode>][] = [
  [/^\.4\.(57|70)$/, 'lossless JPEG', 'jpeg-lossless-decoder-js', losslessJpeg],
  [/^\.4\.8[01]$/, 'JPEG-LS', '@cornerstonejs/codec-charls/decodewasmjs', (make) => fromWasm(make, 'JpegLSDecoder')],
  [/^\.4\.9[01]$/, 'JPEG 2000', '@cornerstonejs/codec-openjpeg/decodewasmjs', (make) => fromWasm(make, 'J2KDecoder')],
];
const RLE_HEADER_BYTES = 64;

export class PixelDecoder {
  private readonly loaded = new Map<string, Decode>([['.5', unpackRuns]]);

  /** The stored values of a frame, row by row. */
  async decode(frame: Frame): Promise<VoxelValues> {
    const { data, index, rows, columns, bits, storedBits, isSigned, source } = frame;
    const element = data.elements[PIXEL_DATA];
    const syntax = frame.transferSyntax.replace(IMPLICIT_LITTLE_ENDIAN, '');
    const length = (rows * columns * bits) / 8;
    let bytes = (data.byteArray as Uint8Array)
      .subarray(element.dataOffset, element.dataOffset + element.length)
      .subarray(index * length);
    if (element.encapsulatedPixelData) {
      const decode = await this.load(syntax, frame);
      try {
        bytes = decode(fragmentsOf(frame), frame);
      } catch {
        bytes = new Uint8Array();
      }
      if (bytes.length !== length) source.fail(`its compressed pixels cannot be decoded; ${DAMAGED}`);
    } else if (bytes.length < length) source.fail(`ends before its pixels do; ${CUT_SHORT}`);
    const type = `${isSigned ? '' : 'u'}int${bits}` as Scalar;
    const pixels = voxelValues(bytes, rows * columns, type, syntax !== '.2', source);
    // The bits above those that are stored may hold anything.
    const spare = 32 - storedBits;
    if (storedBits < bits)
      for (let i = 0; i < pixels.length; i++)
        pixels[i] = isSigned ? (pixels[i] << spare) >> spare : (pixels[i] << spare) >>> spare;
    return pixels;
  }

  private async load(syntax: string, { source, transferSyntax }: Frame): Promise<Decode> {
    if (!this.loaded.has(syntax)) {
      const [, title, entry, make] =
        CODECS.find(([pattern]) => pattern.test(syntax)) ??
        source.fail(
          `is compressed as ${quoted(transferSyntax)}, which cannot be read; decompress it, as with "gdcmconv --raw"`,
        );
      const library = await import(/* @vite-ignore */ entry).catch(() =>
        source.fail(
          `${title} needs an optional package; run "npm install ${entry.replace('/decodewasmjs', '')}" where tetsmith is installed, and use its command`,
        ),
      );
      this.loaded.set(syntax, await make((library.default ?? library) as never));
    }
    return this.loaded.get(syntax)!;
  }
}

/** A frame is one fragment, or all of them, or those that a table of offsets gives. */
function fragmentsOf({ data, index, count }: Frame): Uint8Array {
  const element = data.elements[PIXEL_DATA];
  const total = element.fragments!.length;
  if (count === 1 || count === total)
    return dicomParser.readEncapsulatedPixelDataFromFragments(data, element, index, total / count) as Uint8Array;
  const offsets = element.basicOffsetTable?.length
    ? element.basicOffsetTable
    : dicomParser.createJPEGBasicOffsetTable(data, element);
  return dicomParser.readEncapsulatedImageFrame(data, element, index, offsets) as Uint8Array;
}

/** DICOM's own run-length code has a segment for each byte of a pixel, the highest first. */
function unpackRuns(packed: Uint8Array, { rows, columns, bits }: Frame): Uint8Array {
  const width = bits / 8;
  const bytes = new Uint8Array(rows * columns * width);
  for (let segment = 0; segment < width; segment++) {
    let from = Math.max(viewOf(packed).getUint32(4 + 4 * segment, true), RLE_HEADER_BYTES);
    for (let to = width - 1 - segment; to < bytes.length;) {
      if (from + 1 >= packed.length) return new Uint8Array();
      const code = packed[from++];
      if (code < 128) for (let left = code; left >= 0; left--, to += width) bytes[to] = packed[from++];
      else if (code > 128)
        for (let left = 256 - code, value = packed[from++]; left >= 0; left--, to += width) bytes[to] = value;
    }
  }
  return bytes;
}

function losslessJpeg(library: {
  Decoder: new () => { decompress(buffer: ArrayBufferLike, at: number, length: number): ArrayBuffer };
}): Decode {
  return (packed) => new Uint8Array(new library.Decoder().decompress(packed.buffer, packed.byteOffset, packed.length));
}

async function fromWasm(
  make: (options: object) => Promise<Record<string, new () => WasmDecoder>>,
  name: string,
): Promise<Decode> {
  const silent = (): void => {};
  const Decoder = (await make({ print: silent, printErr: silent }))[name];
  return (packed) => {
    const decoder = new Decoder();
    try {
      decoder.getEncodedBuffer(packed.length).set(packed);
      decoder.decode();
      return Uint8Array.from(decoder.getDecodedBuffer());
    } finally {
      decoder.delete();
    }
  };
}
