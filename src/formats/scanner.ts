import { latin1 } from './bytes.js';
import { CUT_SHORT, DAMAGED, grouped, quoted, type Source } from './source.js';
import { TetsmithError } from '../base/errors.js';

const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const HASH = 35;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const SLASH = 47;
const ZERO = 48;
const BACKSLASH = 92;
const LETTER_D = 100;
const LETTER_E = 101;
const LOWER_CASE = 32;
const LONGEST_WORD = 1024;

/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

export interface Syntax {
  /** `#` starts a comment. */
  comments?: boolean;
  /** A comma in a number is its decimal point. */
  decimalComma?: boolean;
}

/** Reads words and numbers straight from bytes. Lines may end in LF, CRLF or CR, and go on after a backslash. */
export class Scanner {
  at = 0;
  private readonly comment: number;
  private readonly otherPoint: number;

  constructor(
    readonly bytes: Uint8Array,
    readonly source: Source,
    syntax: Syntax = {},
  ) {
    this.comment = syntax.comments ? HASH : -1;
    this.otherPoint = syntax.decimalComma ? COMMA : POINT;
  }

  /** Lines are counted only here, so that reading pays nothing for them. */
  fail(cause: string, at: number = this.at): never {
    const { bytes } = this;
    let line = 1;
    for (let i = 0; i < Math.min(at, bytes.length - 1); i++) {
      if (bytes[i] === LINE_FEED || (bytes[i] === RETURN && bytes[i + 1] !== LINE_FEED)) line++;
    }
    return this.source.fail(`line ${grouped(line)}: ${cause}`);
  }

  /** Fails because what comes next is not `wanted`. */
  unexpected(wanted: string): never {
    const lineEnded = !this.moreOnLine();
    const { at } = this;
    if (!this.more()) this.fail(`ends where ${wanted} should follow; ${CUT_SHORT}`, at);
    const word = lineEnded ? '' : this.source.decodeName(this.wordBytes());
    if (/^[-+]?(nan|inf|1\.#)/i.test(word)) this.failNotFinite(word, at);
    if (/^[-+]?\d*,\d+(e[-+]?\d+)?$/i.test(word)) {
      this.fail(`${quoted(word)} could be one number or two; export the file with decimal points and spaces`, at);
    }
    const advice = lineEnded || this.more() ? DAMAGED : CUT_SHORT;
    return this.fail(`expected ${wanted} but found ${lineEnded ? 'the end of the line' : quoted(word)}; ${advice}`, at);
  }

  /** Moves to the next word on any line, and says whether there is one. */
  more(): boolean {
    const { bytes } = this;
    while (!this.moreOnLine()) {
      if (this.at >= bytes.length) return false;
      this.skipLine();
    }
    return true;
  }

  /** Moves to the next word on this line, and says whether there is one. */
  moreOnLine(): boolean {
    const { bytes } = this;
    for (let at = this.at; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > SPACE && byte < 0xc2 && byte !== BACKSLASH) {
        this.at = at;
        return byte !== this.comment;
      }
      if (byte === LINE_FEED || byte === RETURN) {
        this.at = at;
        return false;
      }
      if (byte > SPACE) {
        const length = this.unusualBlankAt(at);
        this.at = at;
        if (length === 0) return true;
        at += length - 1;
      }
    }
    this.at = bytes.length;
    return false;
  }

  /** Moves to the start of the next line. */
  skipLine(): void {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    if (at + 1 < bytes.length && bytes[at] === RETURN && bytes[at + 1] === LINE_FEED) at++;
    this.at = Math.min(at + 1, bytes.length);
  }

  /** The rest of the line, as a name. */
  restOfLine(): string {
    const start = this.at;
    this.skipLine();
    return this.source.decodeName(this.bytes.subarray(start, this.at));
  }

  skipWord(): void {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] > SPACE) at++;
    this.at = at;
  }

  /** The next word in lower case, or nothing at the end of the file. */
  word(): string {
    this.more();
    return latin1(this.wordBytes()).toLowerCase();
  }

  /** Takes the next word if it is `keyword`, which is given in lower case and matches in any. */
  accept(keyword: string): boolean {
    const { bytes } = this;
    this.more();
    const end = this.at + keyword.length;
    if (end > bytes.length) return false;
    for (let i = 0; i < keyword.length; i++) {
      if ((bytes[this.at + i] | LOWER_CASE) !== (keyword.charCodeAt(i) | LOWER_CASE)) return false;
    }
    if (!this.endsWord(end)) return false;
    this.at = end;
    return true;
  }

  expect(keyword: string): void {
    if (!this.accept(keyword)) this.unexpected(`"${keyword}"`);
  }

  /** Whether the next word starts as a number does. */
  atNumber(): boolean {
    if (!this.more()) return false;
    const byte = this.bytes[this.at];
    return isDigit(byte) || byte === MINUS || byte === PLUS || byte === POINT;
  }

  /** A whole number. It may be followed by a slash, as in OBJ's `vertex/texture/normal`. */
  integer(): number {
    this.more();
    const { bytes } = this;
    let { at } = this;
    const sign = bytes[at];
    if (sign === MINUS || sign === PLUS) at++;
    const first = at;
    let value = 0;
    while (at < bytes.length && isDigit(bytes[at])) value = 10 * value + (bytes[at++] - ZERO);
    if (at === first || !(this.endsWord(at) || bytes[at] === SLASH)) {
      // Arrays saved from numerical programs spell whole numbers as 3.0 or 3.000e+00.
      const start = this.at;
      const real = at === first ? NaN : this.number();
      if (Number.isInteger(real)) return real;
      this.at = start;
      this.unexpected('a whole number');
    }
    this.at = at;
    return sign === MINUS ? -value : value;
  }

  /** A count of `things` that take at least `bytesEach`, refused if the rest of the file cannot hold them. */
  count(things: string, bytesEach: number): number {
    const count = this.integer();
    this.checkRoom(count, things, bytesEach);
    return count;
  }

  checkRoom(count: number, things: string, bytesEach: number): void {
    const left = this.bytes.length - this.at;
    if (count >= 0 && count * bytesEach <= left + 1) return;
    const advice = count < 0 ? DAMAGED : CUT_SHORT;
    this.source.fail(
      `declares ${grouped(count)} ${things}, which its last ${grouped(left)} bytes cannot hold; ${advice}`,
    );
  }

  numberOnLine(): number {
    if (!this.moreOnLine()) this.unexpected('a number');
    return this.number();
  }

  /** Up to the first word that is no number, for values whose faults do no harm. */
  numbersOnLine(most: number): number[] {
    const numbers: number[] = [];
    let { at } = this;
    try {
      for (; numbers.length < most && this.moreOnLine() && this.atNumber(); at = this.at) numbers.push(this.number());
    } catch (error) {
      if (!(error instanceof TetsmithError)) throw error;
      this.at = at;
    }
    return numbers;
  }

  /** A number of a field of results, which may be NaN or infinite. */
  anyNumber(): number {
    this.more();
    const { bytes, at } = this;
    const signed = bytes[at] === MINUS || bytes[at] === PLUS;
    const letter = String.fromCharCode(bytes[at + Number(signed)] | LOWER_CASE);
    if (letter !== 'n' && letter !== 'i') return this.number();
    this.skipWord();
    return letter === 'n' ? NaN : bytes[at] === MINUS ? -Infinity : Infinity;
  }

  /** A finite number, correctly rounded. The exponent may be Fortran's: `1.5D+03`, or `1.5-103` without a letter. */
  number(): number {
    this.more();
    const { bytes } = this;
    const end = bytes.length;
    let { at } = this;
    const sign = bytes[at];
    if (sign === MINUS || sign === PLUS) at++;
    const first = at;
    let mantissa = 0;
    let decimals = 0;
    while (at < end && isDigit(bytes[at])) mantissa = 10 * mantissa + (bytes[at++] - ZERO);
    const wholeDigits = at - first;
    if (at < end && (bytes[at] === POINT || bytes[at] === this.otherPoint)) {
      for (at++; at < end && isDigit(bytes[at]); decimals++) mantissa = 10 * mantissa + (bytes[at++] - ZERO);
    }
    if (wholeDigits + decimals === 0) this.unexpected('a number');
    const mantissaEnd = at;

    let exponent = 0;
    if (!this.endsWord(at)) {
      const letter = bytes[at] | LOWER_CASE;
      const hasLetter = letter === LETTER_E || letter === LETTER_D;
      if (hasLetter) at++;
      const exponentSign = bytes[at];
      if (exponentSign === MINUS || exponentSign === PLUS) at++;
      const digitsStart = at;
      while (at < end && isDigit(bytes[at])) exponent = 10 * exponent + (bytes[at++] - ZERO);
      const wellFormed = hasLetter ? at > digitsStart : at === digitsStart + 3 && decimals > 0;
      if (!wellFormed || !this.endsWord(at)) this.unexpected('a number');
      if (exponentSign === MINUS) exponent = -exponent;
    }

    // With both operands exact, the one rounding of the product or quotient is the correct one.
    const power = exponent - decimals;
    let value: number;
    if (mantissa <= Number.MAX_SAFE_INTEGER && power >= -22 && power <= 22) {
      value = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
    } else {
      value = Number(`${latin1(bytes.subarray(first, mantissaEnd)).replace(',', '.')}e${exponent}`);
      if (!Number.isFinite(value)) this.failNotFinite(latin1(this.wordBytes()), at);
    }
    this.at = at;
    return sign === MINUS ? -value : value;
  }

  private failNotFinite(word: string, at: number): never {
    return this.fail(`${quoted(word)} is not a finite number; repair or remove that vertex and export again`, at);
  }

  private wordBytes(): Uint8Array {
    const start = this.at;
    this.skipWord();
    return this.bytes.subarray(start, Math.min(this.at, start + LONGEST_WORD));
  }

  private endsWord(at: number): boolean {
    if (at >= this.bytes.length) return true;
    const byte = this.bytes[at];
    if (byte <= SPACE) return true;
    if (byte === this.comment) return this.bytes[at - 1] !== POINT; // Old Windows programs write infinity as 1.#INF.
    return (byte === BACKSLASH || byte >= 0xc2) && this.unusualBlankAt(at) > 0;
  }

  /** The length of a line continuation, a no-break space, or the byte-order mark of an appended file; else 0. */
  private unusualBlankAt(at: number): number {
    const { bytes } = this;
    if (bytes[at] === 0xc2 && bytes[at + 1] === 0xa0) return 2;
    if (bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) return 3;
    if (bytes[at] !== BACKSLASH) return 0;
    let end = at + 1;
    while (bytes[end] <= SPACE && bytes[end] !== LINE_FEED && bytes[end] !== RETURN) end++;
    if (bytes[end] === RETURN && bytes[end + 1] === LINE_FEED) end++;
    return bytes[end] <= SPACE ? end + 1 - at : 0;
  }
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}
