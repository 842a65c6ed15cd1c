import { viewOf } from './bytes.js';

const CHUNK_BYTES = 1 << 18;
/** The longest number that JavaScript prints, with a separator. */
const NUMBER_BYTES = 32;
const SPACE = 32;
const LINE_FEED = 10;
const COMMA = 44;
const CLOSING_BRACKET = 93;
const POINTS_AT_ONCE = 256;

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

  /** A line for each point, with the shortest decimals that read back as the same doubles, and then `ending`. */
  points(positions: Float64Array, ending: string = ''): void {
    const encoder = new TextEncoder();
    for (let from = 0; from < positions.length; from += 3 * POINTS_AT_ONCE) {
      const rows: number[][] = [];
      for (let at = from; at < Math.min(from + 3 * POINTS_AT_ONCE, positions.length); at += 3)
        rows.push([positions[at], positions[at + 1], positions[at + 2]]);
      // This prints numbers over twice as fast as making a string of each.
      const json = encoder.encode(JSON.stringify(rows));
      this.reserve(json.length + rows.length * ending.length);
      this.copyRows(json, ending);
    }
  }

  /** Turns [[1,2,3],[4,5,6]] into two lines. */
  private copyRows(json: Uint8Array, ending: string): void {
    const { chunk } = this;
    let { at } = this;
    for (let i = 2; i < json.length - 1; i++) {
      if (json[i] !== CLOSING_BRACKET) chunk[at++] = json[i] === COMMA ? SPACE : json[i];
      else {
        for (let k = 0; k < ending.length; k++) chunk[at++] = ending.charCodeAt(k);
        chunk[at++] = LINE_FEED;
        i += 2;
      }
    }
    this.at = at;
  }

  /** A whole number of 32 bits, and a space. */
  integer(value: number): void {
    if (value < 0) return this.text(`${value} `);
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

  /** Hands over the chunks that are full, for a file that is too large to be held. `finish` gives the rest. */
  drain(): Uint8Array[] {
    return this.chunks.splice(0);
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
  /** A row for each point. */
  points(positions: Float64Array): void;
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
        points: (positions) => positions.forEach((value) => sink.float64(value)),
        endRow: nothing,
        endBlock: () => sink.text('\n'),
      }
    : {
        int32: (value) => sink.integer(value),
        uint64: (value) => sink.integer(value),
        float64: (value) => sink.real(value),
        points: (positions) => sink.points(positions),
        endRow: () => sink.endLine(),
        endBlock: nothing,
      };
}
