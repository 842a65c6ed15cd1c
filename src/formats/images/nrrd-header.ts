import { type Source, quoted } from '../source.js';
import { DECIMAL } from '../../base/figures.js';

const NEWLINE = 10;
const CARRIAGE_RETURN = 13;

/** The lines of a NRRD file up to the first empty one: fields as `name: value`, and pairs as `key:=value`. */
export class NrrdHeader {
  readonly pairs: Map<string, string> = new Map();
  /** Where the data starts. */
  readonly end: number;
  private readonly fields: Map<string, string> = new Map();

  constructor(
    bytes: Uint8Array,
    readonly source: Source,
  ) {
    let at = afterLine(bytes, 0);
    if (bytes.subarray(0, at - 2).includes(CARRIAGE_RETURN))
      source.fail('its lines end in a carriage return alone, which NRRD does not allow; save it with Unix line ends');
    for (let number = 2; at < bytes.length; number++) {
      const raw = bytes.subarray(at, (at = afterLine(bytes, at)));
      if (raw[0] === '#'.charCodeAt(0)) continue;
      const line = source.decodeName(raw);
      if (line === '') break;
      // A key may hold colons, and so may the free text of a few fields.
      const [, name, isPair, value] =
        /^(content|labels|(?:space |sample )?units|data ?file)(?:: ())(.*)$/is.exec(line) ??
        /^(.+?):(=)(.*)$/s.exec(line) ??
        /^([^:]+):()(.*)$/s.exec(line) ??
        source.fail(`line ${number}: ${quoted(line)} is not a field; an empty line must end the header`);
      if (isPair) this.pairs.set(name, value);
      else if (this.get(name) === undefined) this.fields.set(keyOf(name), value.trim());
      else source.fail(`line ${number}: the field ${quoted(name)} is given twice`);
      // The names of many files follow, which are no fields.
      if (/^LIST\b/.test(this.get('data file') ?? '')) break;
    }
    this.end = at;
  }

  get(name: string): string | undefined {
    return this.fields.get(keyOf(name));
  }

  need(name: string): string {
    return this.get(name) ?? this.source.fail(`its header has no "${name}" field; export it again`);
  }

  refuse(name: string, expected: string): never {
    return this.source.fail(`its "${name}" is ${quoted(this.need(name))}, but must be ${expected}`);
  }

  /** The `count` numbers of a field, or of `text` from it. Any may be NaN, which NRRD writes for "none". */
  numbers(name: string, count: number, text: string = this.need(name)): number[] {
    const words = text.trim().split(/\s+/);
    if (words.length !== count || !words.every((word) => DECIMAL.test(word) || /^nan$/i.test(word)))
      this.refuse(name, count === 1 ? 'a number' : `${count} numbers`);
    return words.map(Number);
  }
}

/** The format allows most names with or without their space, in any case. */
const keyOf = (name: string): string => name.toLowerCase().replace(/\s/g, '');

export function afterLine(bytes: Uint8Array, at: number): number {
  return bytes.indexOf(NEWLINE, at) + 1 || bytes.length;
}
