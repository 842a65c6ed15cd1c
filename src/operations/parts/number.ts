// The last job. From the skins of the parts it numbers the vertices, makes sure of the seams, and writes the report.
import { IntList } from '../../../kernel/arrays.js';
import { TetsmithError } from '../../base/errors.js';
import { PointTable } from '../../mesh/point-table.js';
import type { PartFigures, Skin } from './finish.js';
import { reportOf } from './report.js';
import type { Records, Shelf } from './shelf.js';
import type { Numbering } from './stored-parts.js';

/** The formats' readers take numbers of 32 bits with a sign. */
const MOST_ITEMS = 2 ** 31 - 1;

export function numberParts({ files }: { files: string[] }, shelf: Shelf): Records {
  const figures = files.map((file) => shelf.read<PartFigures>(file, 'figures'));
  const records: Records = {};
  const points = new PointTable();
  /** By point of the table: its number in the whole. */
  const numbers = new IntList();
  const [boundary, kinds] = [new IntList(), new IntList()];
  let [first, checksum] = [0, 0];
  files.forEach((file, index) => {
    const skin = shelf.read<Skin>(file, 'skin');
    const borrowed = new IntList();
    const places = skin.vertices.map((vertex, i) => {
      const place = points.add(skin.positions, i);
      if (place === numbers.length) numbers.push(first + vertex - borrowed.length / 2);
      else for (const number of [vertex, numbers.items[place]]) borrowed.push(number);
      return place;
    });
    records[index] = { first, borrowed: borrowed.view() } satisfies Numbering;
    first += figures[index].vertices - borrowed.length / 2;
    const { seams: s } = skin;
    for (let at = 0; at < s.length; at += 3)
      checksum = (checksum + signedHash(places[s[at]], places[s[at + 1]], places[s[at + 2]])) | 0;
    skin.boundary.forEach((vertex) => boundary.push(places[vertex]));
    skin.kinds.forEach((value) => kinds.push(value));
  });
  if (checksum !== 0) throw new TetsmithError('internal', 'the parts do not meet face to face');
  const surface = { positions: points.positions, boundary: boundary.view(), kinds: kinds.view() };
  const report = reportOf(shelf, figures, first, surface);
  if (report.tetrahedra + boundary.length / 3 > MOST_ITEMS)
    throw new TetsmithError(
      'too-large',
      'the mesh has more elements than numbers of 32 bits can count; ask for longer edges',
    );
  return { ...records, report, counts: figures.map(({ counts }) => counts) };
}

/** The two sides of a face have opposite values, so that all the seams together add up to zero. */
function signedHash(a: number, b: number, c: number): number {
  const [low, high] = [Math.min(a, b, c), Math.max(a, b, c)];
  let hash = Math.imul(low, 0x9e3779b1) ^ Math.imul(high, 0x85ebca6b);
  hash = Math.imul((hash ^ (hash >>> 15)) + a + b + c, 0xc2b2ae35);
  return +(a < b) + +(b < c) + +(c < a) === 2 ? hash ^ (hash >>> 13) : -(hash ^ (hash >>> 13));
}
