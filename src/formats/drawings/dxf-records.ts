// A DXF file, in text or binary, as its records: each a type and the numbered values that follow it.
import { hasAt, latin1, viewOf } from '../bytes.js';
import { CUT_SHORT, DAMAGED, type Source, grouped, quoted } from '../source.js';

const BINARY_DXF = 'AutoCAD Binary DXF\r\n\x1a\0';

/** In a binary file: the last code of each range, and the bytes of its values. 0 is text, and -1 has a length first. */
// prettier-ignore
const WIDTHS = [
  [9, 0], [59, 8], [79, 2], [99, 4], [109, 0], [169, 8], [179, 2], [239, 8], [289, 2], [299, 1], [309, 0], [319, -1],
  [369, 0], [389, 2], [399, 0], [409, 2], [419, 0], [429, 4], [439, 0], [459, 4], [469, 8], [1003, 0], [1004, -1],
  [1009, 0], [1059, 8], [1070, 2], [Infinity, 4],
];

export class DxfRecord {
  readonly codes: number[] = [];
  private readonly values: string[] = [];

  constructor(
    readonly type: string,
    /** The line or byte at which it starts. */
    private readonly place: string,
    private readonly source: Source,
  ) {}

  add(code: number, value: string): void {
    this.codes.push(code);
    this.values.push(value);
  }

  fail(cause: string): never {
    return this.source.fail(`${this.place}: its ${this.type} ${cause}`);
  }

  /** The value at an index of `codes`. */
  numberAt(index: number): number {
    const text = this.values[index];
    // Programs in some locales write a decimal comma. No DXF has thousands separators.
    const value = /^[-+.,\d]/.test(text) ? Number(text.replace(',', '.')) : NaN;
    return Number.isFinite(value) ? value : this.fail(`has ${quoted(text)} where a number should be; ${DAMAGED}`);
  }

  /** The first value with a code. Without a `fallback` it must be there. */
  number(code: number, fallback?: number): number {
    const index = this.codes.indexOf(code);
    return index >= 0
      ? this.numberAt(index)
      : (fallback ?? this.fail(`has no value with the code ${code}; ${DAMAGED}`));
  }

  numbers(code: number): number[] {
    return this.codes.flatMap((own, index) => (own === code ? [this.numberAt(index)] : []));
  }

  /** The value after that of a variable of the header. */
  variable(name: string): number | undefined {
    const index = this.values.indexOf(name);
    return index >= 0 && index + 1 < this.values.length ? this.numberAt(index + 1) : undefined;
  }

  text(code: number): string | undefined {
    const value = this.values[this.codes.indexOf(code)];
    if (value === undefined || /^[ -[\]-~]*$/.test(value)) return value;
    const decoded = this.source.decodeName(Uint8Array.from(value, (character) => character.charCodeAt(0)));
    return decoded.replace(/\\U\+([\dA-F]{4})/gi, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));
  }
}

/** The records of each section by its name, the section's own first. */
export function readSections(bytes: Uint8Array, source: Source): Map<string, DxfRecord[]> {
  const sections = new Map<string, DxfRecord[]>();
  let records: DxfRecord[] | undefined;
  for (const [code, value, place] of hasAt(bytes, 0, BINARY_DXF) ? binaryPairs(bytes) : textPairs(bytes, source)) {
    const type = code === 0 ? value.toUpperCase() : undefined;
    if (type === 'EOF') break;
    if (type === 'SECTION') records = [];
    if (type === undefined) records?.at(-1)!.add(code, value);
    else if (type !== 'ENDSEC') records?.push(new DxfRecord(type, place(), source));
    else if (records) {
      sections.set(records[0].text(2)?.toUpperCase() ?? '', records);
      records = undefined;
    }
  }
  if (!sections.has('ENTITIES')) source.fail(`has no whole ENTITIES section; ${CUT_SHORT}`);
  return sections;
}

type Pair = [code: number, value: string, place: () => string];

function* textPairs(bytes: Uint8Array, source: Source): Generator<Pair> {
  const lines = latin1(bytes).split(/\r{0,2}\n|\r/);
  // Only a value can be empty, so an empty line where a code should be was added by an editor.
  for (let i = 0; i + 1 < lines.length; i += 2) {
    while (i + 2 < lines.length && lines[i].trim() === '') i++;
    const place = (): string => `line ${grouped(i + 1)}`;
    if (!/^\s*-?\d*\s*$/.test(lines[i]))
      source.fail(`${place()}: has ${quoted(lines[i])} where a group code should be; ${DAMAGED}`);
    yield [Number(lines[i]), lines[i + 1].replace(/^[ \t]+/, '').replace(/(?<![ \t])[ \t]+$/, ''), place];
  }
}

function* binaryPairs(bytes: Uint8Array): Generator<Pair> {
  const view = viewOf(bytes);
  // Up to release 12 a code has one byte, and 255 stands before a longer one.
  const isOld = bytes[BINARY_DXF.length + 1] !== 0;
  for (let at = BINARY_DXF.length; at + 3 < bytes.length;) {
    const start = at;
    let code = isOld ? bytes[at++] : 255;
    if (code === 255) code = view.getUint16((at += 2) - 2, true);
    const [, width] = WIDTHS.find(([last]) => code <= last)!;
    const end = width > 0 ? at + width : width < 0 ? at + 1 + bytes[at] : bytes.indexOf(0, at) + 1;
    if (!(end > at && end <= bytes.length)) return;
    const number =
      width === 8
        ? view.getFloat64(at, true)
        : width === 4
          ? view.getInt32(at, true)
          : width === 2
            ? view.getInt16(at, true)
            : bytes[at];
    yield [code, width === 0 ? latin1(bytes.subarray(at, end - 1)) : String(number), () => `byte ${grouped(start)}`];
    at = end;
  }
}
