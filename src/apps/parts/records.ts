// The files that the jobs of one mesh hand each other: records in V8's own format, then a table of them as JSON, and
// last the place of that table. They are not kept beyond a run.
import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { basename, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { TetsmithError } from '../../base/errors.js';
import type { Records, Shelf } from '../../operations/parts/shelf.js';

/** By name: where a record starts, and its length. */
type Table = Record<string, [start: number, length: number] | undefined>;

const PLACE_BYTES = 6;

export function* encodeRecords(records: Records): Generator<Uint8Array> {
  const table: Table = {};
  let end = 0;
  for (const [name, record] of Object.entries(records)) {
    const bytes = serialize(record);
    table[name] = [end, bytes.length];
    end += bytes.length;
    yield bytes;
  }
  const place = Buffer.alloc(PLACE_BYTES);
  place.writeUIntLE(end, 0, PLACE_BYTES);
  yield Buffer.concat([Buffer.from(JSON.stringify(table)), place]);
}

export class FolderShelf implements Shelf {
  private readonly tables: Map<string, Table> = new Map();

  constructor(readonly folder: string) {}

  read<Content>(file: string, record: string | number): Content {
    try {
      return this.withFile(file, (descriptor) =>
        deserialize(readRange(descriptor, ...this.tableOf(file, descriptor)[record]!)),
      );
    } catch (cause) {
      const advice = 'all machines must see the same folder, and run the same version of tetsmith';
      throw new TetsmithError('bad-output', `${join(this.folder, file)} is missing or damaged; ${advice}`, { cause });
    }
  }

  /** Whether a file of records is there and whole, as it may not be after a loss of power. */
  has(file: string): boolean {
    try {
      return this.withFile(file, (descriptor) => Boolean(this.tableOf(file, descriptor)));
    } catch {
      return false;
    }
  }

  /** A name may have come through Redis, and must not lead out of the folder. */
  private withFile<T>(file: string, work: (descriptor: number) => T): T {
    const descriptor = openSync(join(this.folder, basename(file)), constants.O_RDONLY | constants.O_NOFOLLOW);
    try {
      return work(descriptor);
    } finally {
      closeSync(descriptor);
    }
  }

  private tableOf(file: string, descriptor: number): Table {
    if (!this.tables.has(file)) {
      const end = fstatSync(descriptor).size - PLACE_BYTES;
      const start = readRange(descriptor, end, PLACE_BYTES).readUIntLE(0, PLACE_BYTES);
      this.tables.set(file, JSON.parse(readRange(descriptor, start, end - start).toString()));
    }
    return this.tables.get(file)!;
  }
}

function readRange(descriptor: number, start: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(length);
  for (let at = 0; at < length;) {
    const count = readSync(descriptor, bytes, at, length - at, start + at);
    if (count === 0) throw new Error('the file is cut short');
    at += count;
  }
  return bytes;
}
