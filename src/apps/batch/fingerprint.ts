import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dicomFilesOf } from '../../node/read-any-file.js';
import { join } from 'node:path';

/** What tells one content of a file from another. */
export interface Fingerprint {
  sha256: string;
  /** The size and the times. While they stand, the file need not be read again. */
  stamp: string;
}

/** The fingerprint of a file, or nothing if it cannot be read. An `earlier` one is returned itself if it still holds. */
export async function fingerprintOf(path: string, earlier?: Fingerprint): Promise<Fingerprint | undefined> {
  try {
    const slices = dicomFilesOf(path);
    const files = slices.length > 0 ? slices : [path];
    const stats = await Promise.all(files.map((file) => stat(file, { bigint: true })));
    if (!stats.every((file) => file.isFile())) return undefined;
    const stamp = stats.map(({ size, mtimeNs, ctimeNs }) => `${size}:${mtimeNs}:${ctimeNs}`).join();
    if (stamp === earlier?.stamp) return earlier;
    const hash = createHash('sha256');
    for (const file of files) for await (const chunk of createReadStream(file)) hash.update(chunk);
    return { sha256: hash.digest('hex'), stamp };
  } catch {
    return undefined;
  }
}

/** Fingerprints by path from some folder, with `null` for a file that cannot be read. */
export type Fingerprints = Record<string, Fingerprint | null>;

export async function fingerprintsOf(folder: string, names: string[]): Promise<Fingerprints> {
  const found: Fingerprints = {};
  for (const name of names) found[name] = (await fingerprintOf(join(folder, name))) ?? null;
  return found;
}

export async function areUnchanged(folder: string, earlier: Fingerprints): Promise<boolean> {
  for (const [name, was] of Object.entries(earlier))
    if ((await fingerprintOf(join(folder, name), was ?? undefined))?.sha256 !== was?.sha256) return false;
  return true;
}

/** A short digest of plain data. */
export function digestOf(...values: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(values)).digest('hex').slice(0, 32);
}
