// Makes the samples in datasets/. The mug has the defects that files from the wild have: parts that run through each
// other, holes, a patch of reversed normals and repeated triangles.
import { fileURLToPath } from 'node:url';
import { writeSurfaceFile } from '../../src/node/files.js';
import type { Point } from '../../src/base/types.js';

type Triangle = [Point, Point, Point];

/** The mug's outline in millimetres, as radius and height, from the middle of its base to the middle of its floor. */
// prettier-ignore
const PROFILE = [[0, 0], [34, 0], [38, 4], [40, 30], [41, 60], [41, 88], [39.5, 90], [37.5, 90], [36, 88], [36, 60], [35, 30], [33, 9], [30, 6], [0, 6]];
const PIPE_STEPS = 96;
const CUP_STEPS = 48;
const HANDLE_STEPS = [20, 12];

/** The triangles of a grid of points. Where two neighbours coincide, at a pole, the one without area is left out. */
function grid(rows: number, columns: number, pointAt: (row: number, column: number) => Point): Triangle[] {
  const triangles: Triangle[] = [];
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) {
      const next = (column + 1) % columns;
      const [a, b, c, d] = [pointAt(row, column), pointAt(row, next), pointAt(row + 1, next), pointAt(row + 1, column)];
      triangles.push([a, b, c], [a, c, d]);
    }
  return triangles.filter((corners) => new Set(corners.map(String)).size === 3);
}

const cup = grid(PROFILE.length - 1, CUP_STEPS, (row, column) => {
  const [radius, height] = PROFILE[row];
  const angle = (2 * Math.PI * column) / CUP_STEPS;
  return [radius * Math.cos(angle), radius * Math.sin(angle), height];
});

// A tube whose open ends are pushed into the wall.
const handle = grid(HANDLE_STEPS[0], HANDLE_STEPS[1], (row, column) => {
  const along = Math.PI * (row / HANDLE_STEPS[0] - 0.5);
  const around = (2 * Math.PI * column) / HANDLE_STEPS[1];
  const radius = 26 + 4 * Math.cos(around);
  return [37.5 + radius * Math.cos(along), 7 * Math.sin(around), 50 + radius * Math.sin(along)];
});

const isMissing = (t: number): boolean => (t >= 290 && t < 294) || t === 400;
const isReversed = (t: number): boolean => t >= 180 && t < 220;
const triangles = [
  ...cup
    .map((corners, t) => (isReversed(t) ? (corners.toReversed() as Triangle) : corners))
    .filter((_, t) => !isMissing(t)),
  ...cup.slice(0, 10),
  ...handle,
];

// A tube of radius 1 and length 5 whose ends are open.
const pipe = grid(1, PIPE_STEPS, (row, column) => {
  const angle = (2 * Math.PI * column) / PIPE_STEPS;
  return [Math.cos(angle), Math.sin(angle), 5 * row];
});

/** Rounding to steps of `unit` keeps the file the same wherever the sines differ in their last bit. */
async function save(name: string, soup: Triangle[], unit: number): Promise<void> {
  const positions = Float64Array.from(soup.flat(2), (x) => Math.round(x / unit) * unit + 0);
  const surface = { positions, triangles: new Uint32Array(3 * soup.length).map((_, i) => i) };
  await writeSurfaceFile(surface, fileURLToPath(new URL(`../../datasets/${name}`, import.meta.url)));
}

await save('broken-mug.stl', triangles, 2 ** -10);
await save('pipe/pipe.stl', pipe, 2 ** -20);
