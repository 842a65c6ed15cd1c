import { appendFileSync, closeSync, createReadStream, ftruncateSync, openSync, readSync } from 'node:fs';
import { TetsmithError } from '../../base/errors.js';
import type { Fingerprint, Fingerprints } from './fingerprint.js';
import type { Row } from './row.js';

/** Raise this when an older tetsmith would misread an entry. */
export const FORMAT_VERSION = 1;
const NEWLINE = 10;

/** All that is known of one model's latest attempt. */
export interface Entry {
  row: Row;
  /** The absolute path of the model, and its content, unless it could not be read. */
  path: string;
  content?: Fingerprint;
  /** Digests of what decides the output, and of what decides only whether there is one. */
  settings: string;
  limits: string;
  /** The output's name. It stays the model's even after a failure, since an earlier output may still lie there. */
  output: string;
  /** The files that were written, by their names below the output folder. */
  files: Fingerprints;
  /** Those that the model refers to, by their paths from its folder. */
  companions?: Fingerprints;
}

/**
 * The record of a batch: a line of JSON an attempt, of which the last for each model counts. Lines are only ever added,
 * so the worst that a kill or a full disk can leave is half a line at the end. Only their places are kept in memory.
 */
export class Journal {
  private readonly latest: Map<string, number> = new Map();
  /** Where each line starts, and then where the last one ends. */
  private readonly starts: number[] = [0];

  private constructor(
    private readonly path: string,
    private readonly descriptor: number,
  ) {}

  static async open(path: string): Promise<Journal> {
    const journal = new Journal(path, openSync(path, 'a+'));
    let offset = 0;
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      for (let at = chunk.indexOf(NEWLINE); at >= 0; at = chunk.indexOf(NEWLINE, at + 1)) {
        const line = journal.starts.push(offset + at + 1) - 2;
        const entry = journal.read(line);
        if (entry) journal.latest.set(entry.row.name, line);
      }
      offset += chunk.length;
    }
    return journal;
  }

  get(name: string): Entry | undefined {
    const line = this.latest.get(name);
    return line === undefined ? undefined : this.read(line);
  }

  /** The latest entry of each model, by name. */
  *entries(): Generator<Entry> {
    for (const name of [...this.latest.keys()].sort()) yield this.get(name)!;
  }

  add(entry: Entry): void {
    const line = Buffer.from(`${JSON.stringify({ version: FORMAT_VERSION, ...entry })}\n`);
    const end = this.starts.at(-1)!;
    // Half a line from an earlier attempt would spoil this one.
    ftruncateSync(this.descriptor, end);
    appendFileSync(this.descriptor, line);
    this.latest.set(entry.row.name, this.starts.push(end + line.length) - 2);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** A line that cannot be understood is passed over, which costs no more than doing its model again. */
  private read(line: number): Entry | undefined {
    const bytes = Buffer.allocUnsafe(this.starts[line + 1] - this.starts[line]);
    readSync(this.descriptor, bytes, 0, bytes.length, this.starts[line]);
    let entry: Entry & { version: number };
    try {
      entry = JSON.parse(bytes.toString().trim());
    } catch {
      return undefined;
    }
    if (entry?.version > FORMAT_VERSION)
      throw new TetsmithError(
        'bad-output',
        `${this.path}: has format ${entry.version}, and this tetsmith reads format ${FORMAT_VERSION}; upgrade it, or choose another output folder`,
      );
    const isWhole =
      entry?.files && [entry.row?.name, entry.path, entry.output].every((text) => typeof text === 'string');
    return isWhole ? entry : undefined;
  }
}
