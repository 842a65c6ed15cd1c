// What is kept of a release in releases/VERSION, and how it is read off. `scripts/build/record-release.ts` writes it.
import { readFileSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { tetrahedronVolume, triangleArea } from '../../kernel/vectors.js';
import type { Labels, Model } from '../../src/index.js';

export interface Recording {
  /** For each command line, the fields of the report that it printed, with spaces between. */
  reports: Record<string, string>;
  /** For each file that the release wrote, what the release itself read from it. */
  files: Record<string, Contents>;
  /** The files in formats that the release could only write. */
  unread: string[];
}

export interface Contents {
  /** The volume of each region, and the area of each tag. */
  regions?: Record<string, number>;
  tags: Record<string, number>;
  parts?: Record<string, number>;
  counts: Record<string, number>;
}

/** The batch whose output folder is kept. */
export const BATCH = 'batch models -o batch --sizing sizing.json --edge-length 1 --jobs 1';

/** The path and the type of every value in some JSON, such as `quality.dihedral.worstAt[]:number`. */
export function fieldsOf(value: unknown, path: string = ''): string[] {
  if (Array.isArray(value)) return [...new Set([`${path}:array`, ...value.flatMap((x) => fieldsOf(x, `${path}[]`))])];
  if (typeof value !== 'object' || value === null) return [`${path}:${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, x]) => fieldsOf(x, path ? `${path}.${key}` : key));
}

export function contentsOf({ surface, volume }: Model): Contents {
  const { positions } = volume ?? surface;
  const faces = volume?.boundary ?? surface.triangles;
  const area = (i: number): number => triangleArea(positions, faces[3 * i], faces[3 * i + 1], faces[3 * i + 2]);
  const counts = { vertices: positions.length / 3, faces: faces.length / 3 };
  const tags = totals((volume ?? surface).tags, counts.faces, area);
  if (!volume) return { tags, parts: totals(surface.parts, counts.faces, area), counts };
  const { tetrahedra: t, midNodes } = volume;
  const size = (i: number): number => tetrahedronVolume(positions, t[4 * i], t[4 * i + 1], t[4 * i + 2], t[4 * i + 3]);
  return {
    regions: totals(volume.regions, t.length / 4, size),
    tags,
    counts: { ...counts, tetrahedra: t.length / 4, midNodes: new Set(midNodes?.tetrahedra).size },
  };
}

function totals(labels: Labels | undefined, count: number, sizeOf: (item: number) => number): Record<string, number> {
  const sums = new Map<string, number>();
  for (let item = 0; item < count; item++) {
    const name = labels?.names[labels.ids[item]] ?? 'unnamed';
    sums.set(name, (sums.get(name) ?? 0) + sizeOf(item));
  }
  return Object.fromEntries([...sums].map(([name, sum]) => [name, Number(sum.toFixed(5))]));
}

const RELEASES = new URL('releases/', import.meta.url);

/** Each release that is on record, with the path of its folder. */
export function releases(): { version: string; folder: string; recording: Recording }[] {
  return readdirSync(RELEASES).map((version) => {
    const folder = fileURLToPath(new URL(version, RELEASES));
    return { version, folder, recording: JSON.parse(readFileSync(`${folder}/recording.json`, 'utf8')) };
  });
}
