// A small picture of a model for the report, drawn without a graphics card.
import { deflateSync } from 'node:zlib';
import { boundingBox, boxDiagonal, dot, normalise, triangleNormal } from '../../../kernel/vectors.js';
import type { Surface } from '../../base/types.js';

const [WIDTH, HEIGHT] = [120, 90];
/** Few shades keep a picture near a kilobyte, and a report may hold ten thousand. */
const SHADES = 15;
const [DARKEST, LIGHTEST] = [
  [38, 78, 124],
  [206, 226, 246],
];
/** To the right, up and toward the eye: from the front, the right and above, with z up. */
const VIEW = [
  [0.83, 0.558, 0],
  [-0.251, 0.373, 0.893],
  [0.498, -0.741, 0.45],
];
const FROM_ABOVE = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const LIGHT = Float64Array.of(-0.3, 0.55, 0.78);

/** A PNG in base64, or nothing for a model without extent. */
export function thumbnailOf({ positions, triangles }: Pick<Surface, 'positions' | 'triangles'>): string | undefined {
  const box = boundingBox(positions, triangles);
  const diagonal = boxDiagonal(box);
  if (!(diagonal > 0 && diagonal < Infinity)) return undefined;
  const view = box[2] === box[5] ? FROM_ABOVE : VIEW;
  const seen = new Float64Array(positions.length);
  for (let at = 0; at < seen.length; at += 3)
    for (let i = 0; i < 9; i++)
      seen[at + Math.floor(i / 3)] +=
        (view[Math.floor(i / 3)][i % 3] * (positions[at + (i % 3)] - box[i % 3])) / diagonal;
  const [left, bottom, , right, top] = boundingBox(seen, triangles);
  const zoom = Math.min((WIDTH - 2) / (right - left), (HEIGHT - 2) / (top - bottom));
  const middle = [(left + right) / 2, (bottom + top) / 2, 0];
  return png(
    paint(
      seen.map((x, i) => (x - middle[i % 3]) * zoom + [WIDTH / 2, HEIGHT / 2, 0][i % 3]),
      triangles,
    ),
  );
}

/** A shade for each pixel, from the bottom row up, and 0 where there is nothing. Both sides of a triangle are lit alike. */
function paint(p: Float64Array, triangles: Uint32Array): Uint8Array {
  const shades = new Uint8Array(WIDTH * HEIGHT);
  const depths = new Float64Array(shades.length).fill(-Infinity);
  const normal = new Float64Array(3);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]];
    triangleNormal(p, a / 3, b / 3, c / 3, normal);
    const area = normal[2];
    normalise(normal);
    const shade = 1 + Math.round((SHADES - 1) * Math.max(0, Math.sign(area) * dot(normal, LIGHT)) ** 1.5);
    const put = (x: number, y: number, depth: number): void => {
      if (!(depth > depths[WIDTH * y + x])) return;
      depths[WIDTH * y + x] = depth;
      shades[WIDTH * y + x] = Math.min(shade, SHADES);
    };
    const weight = (from: number, to: number, x: number, y: number): number =>
      ((p[from] - x) * (p[to + 1] - y) - (p[to] - x) * (p[from + 1] - y)) / area;
    // A wire that passes between the pixels still leaves its corners, behind any face that does cover them.
    put(Math.round(p[a]), Math.round(p[a + 1]), p[a + 2] - HEIGHT);
    for (let y = Math.ceil(Math.min(p[a + 1], p[b + 1], p[c + 1])); y <= Math.max(p[a + 1], p[b + 1], p[c + 1]); y++)
      for (let x = Math.ceil(Math.min(p[a], p[b], p[c])); x <= Math.max(p[a], p[b], p[c]); x++) {
        const [u, v, w] = [weight(b, c, x, y), weight(c, a, x, y), weight(a, b, x, y)];
        if (u >= 0 && v >= 0 && w >= 0) put(x, y, u * p[a + 2] + v * p[b + 2] + w * p[c + 2]);
      }
  }
  return shades;
}

/** With a palette whose first colour is transparent. */
function png(shades: Uint8Array): string {
  const rows = Buffer.alloc((WIDTH + 1) * HEIGHT);
  for (let y = 0; y < HEIGHT; y++)
    rows.set(shades.subarray(WIDTH * y, WIDTH * (y + 1)), (WIDTH + 1) * (HEIGHT - 1 - y) + 1);
  const palette = Array.from({ length: SHADES + 1 }, (_, i) =>
    DARKEST.map((x, k) => x + ((LIGHTEST[k] - x) * i) / SHADES),
  );
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', [0, 0, 0, WIDTH, 0, 0, 0, HEIGHT, 8, 3, 0, 0, 0]),
    chunk('PLTE', palette.flat()),
    chunk('tRNS', [0]),
    chunk('IDAT', deflateSync(rows, { level: 9 })),
    chunk('IEND', []),
  ]).toString('base64');
}

function chunk(type: string, data: ArrayLike<number>): Buffer {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4);
  bytes.set(data, 8);
  let checksum = -1;
  for (const byte of bytes.subarray(4, -4)) {
    checksum ^= byte;
    for (let bit = 0; bit < 8; bit++) checksum = (checksum >>> 1) ^ (checksum & 1 ? 0xedb88320 : 0);
  }
  bytes.writeInt32BE(~checksum, bytes.length - 4);
  return bytes;
}
