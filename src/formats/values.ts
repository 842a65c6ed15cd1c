import { viewOf } from './bytes.js';
import type { Scanner } from './scanner.js';
import { CUT_SHORT, grouped } from './source.js';

export const SCALAR_BYTES = {
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
  int64: 8,
  uint64: 8,
  float32: 4,
  float64: 8,
};

export type Scalar = keyof typeof SCALAR_BYTES;

export function isScalar(name: string): name is Scalar {
  return Object.hasOwn(SCALAR_BYTES, name);
}

export function scalarAt(view: DataView, at: number, type: Scalar, littleEndian: boolean): number {
  switch (type) {
    case 'float32':
      return view.getFloat32(at, littleEndian);
    case 'float64':
      return view.getFloat64(at, littleEndian);
    case 'int32':
      return view.getInt32(at, littleEndian);
    case 'uint32':
      return view.getUint32(at, littleEndian);
    case 'uint8':
      return view.getUint8(at);
    case 'int8':
      return view.getInt8(at);
    case 'int16':
      return view.getInt16(at, littleEndian);
    case 'uint16':
      return view.getUint16(at, littleEndian);
    case 'int64':
      return Number(view.getBigInt64(at, littleEndian));
    case 'uint64':
      return Number(view.getBigUint64(at, littleEndian));
  }
}

/** The numbers at a scanner's place, so that one reader serves a format's ASCII and binary forms. */
export interface Values {
  next(type: Scalar): number;
  /** For a value that does no harm if it is not a number. */
  nextOrNaN(type: Scalar): number;
  /** For a field of results: NaN and infinity pass, and any other word is an error. */
  nextResult(type: Scalar): number;
  /** Passes over values without judging them: a NaN among colours or results does no harm. */
  skip(type: Scalar, count: number): void;
  /** Goes from a line of text to the values that it announces. */
  begin(): void;
  /** Ends a row that has a line to itself in text, so that one value too many cannot shift all later rows. */
  endRow(): void;
  fail(cause: string): never;
}

export class TextValues implements Values {
  constructor(private readonly scanner: Scanner) {}

  next(type: Scalar): number {
    return type === 'float32' || type === 'float64' ? this.scanner.number() : this.scanner.integer();
  }

  nextOrNaN(): number {
    if (!this.scanner.more()) this.scanner.unexpected('a number');
    return Number(this.scanner.word().replace(',', '.'));
  }

  nextResult(): number {
    return this.scanner.anyNumber();
  }

  skip(_type: Scalar, count: number): void {
    for (let i = 0; i < count; i++) {
      if (!this.scanner.more()) this.scanner.unexpected('a number');
      this.scanner.skipWord();
    }
  }

  begin(): void {
    this.scanner.more();
  }

  endRow(): void {
    if (this.scanner.moreOnLine()) this.scanner.unexpected('the end of the line');
  }

  fail(cause: string): never {
    return this.scanner.fail(cause);
  }
}

export class BinaryValues implements Values {
  private readonly view: DataView;

  constructor(
    private readonly scanner: Scanner,
    private readonly littleEndian: boolean,
  ) {
    this.view = viewOf(scanner.bytes);
  }

  next(type: Scalar): number {
    const { at } = this.scanner;
    this.skip(type, 1);
    return scalarAt(this.view, at, type, this.littleEndian);
  }

  nextOrNaN(type: Scalar): number {
    return this.next(type);
  }

  nextResult(type: Scalar): number {
    return this.next(type);
  }

  skip(type: Scalar, count: number): void {
    const end = this.scanner.at + count * SCALAR_BYTES[type];
    if (!(count >= 0 && end <= this.scanner.bytes.length)) this.fail(`ends in the middle of its data; ${CUT_SHORT}`);
    this.scanner.at = end;
  }

  begin(): void {
    this.scanner.skipLine();
  }

  endRow(): void {}

  fail(cause: string): never {
    return this.scanner.source.fail(`byte ${grouped(this.scanner.at)}: ${cause}`);
  }
}
