import { viewOf } from './bytes.js';

const CHUNK_BYTES = 1 << 18;
/** The longest number that JavaScript prints, with a separator. */
const NUMBER_BYTES = 32;
const SPACE = 32;
const LINE_FEED = 10;

/** Gathers a file as chunks of bytes, so that its size is not bound by that of a string. */
export class Sink {
  private readonly chunks: Uint8Array[] = [];
  private chunk = new Uint8Array(CHUNK_BYTES);
  private view = viewOf(this.chunk);
  private at = 0;

  constructor(private readonly littleEndian: boolean = true) {}

  text(text: string): void {
    // UTF-8 takes at most three bytes for each unit of a string.
    this.reserve(3 * text.length);
    const { chunk } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 127) return this.bytes(new TextEncoder().encode(text.slice(i)));
      chunk[this.at++] = code;
    }
  }

  bytes(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.chunk.set(bytes, this.at);
    this.at += bytes.length;
  }

  /** The shortest decimal that reads back as the same double, and a space. */
  real(value: number): void {
    this.text(`${value} `);
  }

  /** A whole number from 0 to 2^31 - 1, and a space. */
  integer(value: number): void {
    this.reserve(NUMBER_BYTES);
    const { chunk } = this;
    let end = this.at + 1;
    for (let power = 10; power <= value; power *= 10) end++;
    for (let at = end - 1, rest = value; at >= this.at; at--, rest = (rest / 10) | 0) chunk[at] = 48 + (rest % 10);
    chunk[end] = SPACE;
    this.at = end + 1;
  }

  /** Turns the space after the last number into a line end. */
  endLine(): void {
    this.chunk[this.at - 1] = LINE_FEED;
  }

  uint8(value: number): void {
    const at = this.take(1);
    this.chunk[at] = value;
  }

  int32(value: number): void {
    const at = this.take(4);
    this.view.setInt32(at, value, this.littleEndian);
  }

  uint64(value: number): void {
    const at = this.take(8);
    this.view.setBigUint64(at, BigInt(value), this.littleEndian);
  }

  float32(value: number): void {
    const at = this.take(4);
    this.view.setFloat32(at, value, this.littleEndian);
  }

  float64(value: number): void {
    const at = this.take(8);
    this.view.setFloat64(at, value, this.littleEndian);
  }

  finish(): Uint8Array[] {
    return [...this.chunks, this.chunk.subarray(0, this.at)];
  }

  private take(length: number): number {
    this.reserve(length);
    this.at += length;
    return this.at - length;
  }

  private reserve(length: number): void {
    if (this.at + length <= this.chunk.length) return;
    this.chunks.push(this.chunk.subarray(0, this.at));
    this.chunk = new Uint8Array(Math.max(CHUNK_BYTES, length));
    this.view = viewOf(this.chunk);
    this.at = 0;
  }
}

/** Writes rows of numbers, so that one writer serves a format's ASCII and binary forms. */
export interface Rows {
  int32(value: number): void;
  uint64(value: number): void;
  float64(value: number): void;
  endRow(): void;
  /** Ends a block of rows, so that text can follow on a line of its own. */
  endBlock(): void;
}

export function rowsOf(sink: Sink, binary: boolean): Rows {
  const nothing = (): void => {};
  return binary
    ? {
        int32: (value) => sink.int32(value),
        uint64: (value) => sink.uint64(value),
        float64: (value) => sink.float64(value),
        endRow: nothing,
        endBlock: () => sink.text('\n'),
      }
    : {
        int32: (value) => sink.integer(value),
        uint64: (value) => sink.integer(value),
        float64: (value) => sink.real(value),
        endRow: () => sink.endLine(),
        endBlock: nothing,
      };
}
