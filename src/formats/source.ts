import { TetsmithError } from '../base/errors.js';
import { DEFAULT_MAX_BYTES, type ReadOptions } from './model.js';
import { grouped } from '../base/figures.js';

export const CUT_SHORT = 'the file may be cut short, so copy or export it again';
export const DAMAGED = 'the file may be damaged, so export it again';

export { grouped };

/** Text from a file, made safe for a one-line message on a terminal. */
export function quoted(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 40)}...` : text;
  return `"${shown.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '?')}"`;
}

/** The error for a file that `does` something, such as "unpacks to", beyond the size limit. */
export function tooLarge(name: string, does: string, maxBytes: number): TetsmithError {
  const message = `${name}: ${does} more than the limit of ${grouped(maxBytes)} bytes; raise it with --max-file-size`;
  return new TetsmithError('too-large', message);
}

/** The file being read: its name for messages, its limits and its warnings. */
export class Source {
  readonly maxBytes: number;

  constructor(
    readonly name: string,
    readonly options: ReadOptions,
    readonly warnings: Set<string> = new Set(),
  ) {
    this.maxBytes = options.maxBytes ?? DEFAULT_MAX_BYTES;
  }

  fail(cause: string): never {
    throw new TetsmithError('bad-input', `${this.name}: ${cause}`);
  }

  warn(remark: string): void {
    this.warnings.add(`${this.name}: ${remark}`);
  }

  /** Nothing here uses normals, so only a caller that wants the data on the vertices is told. */
  leaveOutNormals(): void {
    if (this.options.keepFields) this.warn('its normals were left out; programs work them out again from the faces');
  }

  /** No format here declares a code page, so a guess is reported. */
  decodeText(bytes: Uint8Array): string {
    try {
      return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    } catch {
      this.warn('has names that are not UTF-8, which were read as Windows-1252; the geometry is not affected');
      // Unless it streams, Node takes a short cut that reads these bytes as Latin-1.
      return new TextDecoder('windows-1252').decode(bytes, { stream: true });
    }
  }

  decodeName(bytes: Uint8Array): string {
    return this.decodeText(bytes).trim();
  }
}

/** Text with its `%20` escapes undone. Programs often forget to escape, so a stray `%` leaves it as it is. */
export function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
