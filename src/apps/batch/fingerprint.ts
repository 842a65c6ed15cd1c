import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { extensionOf } from '../../formats/detect.js';
import { dicomFilesOf } from '../../node/read-any-file.js';
import { stemOf } from './paths.js';

/** Formats that keep their coordinates in a second file of the same stem, which counts as part of the first. */
const COMPANIONS: Record<string, string | undefined> = {
  '.gltf': '.bin',
  '.ele': '.node',
  '.smesh': '.node',
  '.mhd': '.raw',
  '.nhdr': '.raw',
};

/** What tells one content of a file from another. */
export interface Fingerprint {
  sha256: string;
  /** The size and the times. While they stand, the file need not be read again. */
  stamp: string;
}

/** The fingerprint of a file, or nothing if it cannot be read. An `earlier` one is returned itself if it still holds. */
export async function fingerprintOf(path: string, earlier?: Fingerprint): Promise<Fingerprint | undefined> {
  try {
    const companion = COMPANIONS[extensionOf(path)];
    const slices = dicomFilesOf(path);
    const others = companion && existsSync(stemOf(path) + companion) ? [stemOf(path) + companion] : [];
    const files = slices.length > 0 ? slices : [path, ...others];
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

/** A short digest of plain data. */
export function digestOf(...values: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(values)).digest('hex').slice(0, 32);
}
