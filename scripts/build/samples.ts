// Makes the samples in datasets/. The mug has the defects that files from the wild have: parts that run through each
// other, holes, a patch of reversed normals and repeated triangles.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { writeSurfaceFile, writeVolumeFile } from '../../src/node/files.js';
import { type Point, type Point2, type Surface, delaunay } from '../../src/index.js';
import { ball, circle, LEVER, raised, rectangle } from '../examples/solids.js';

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

/** The triangles of a surface that have area, with each corner put where `place` says. */
function soupOf({ positions, triangles }: Surface, place = (point: Point): Point => point): Triangle[] {
  const corners = Array.from(triangles, (v) => place([...positions.subarray(3 * v, 3 * v + 3)] as Point));
  return Array.from({ length: corners.length / 3 }, (_, t) => corners.slice(3 * t, 3 * t + 3) as Triangle).filter(
    (triangle) => new Set(triangle.map(String)).size === 3,
  );
}

// A base with four fins, from right to left. Each has its place, its thickness and its top.
// prettier-ignore
const FINS = [[17, 0.02, 5], [12, 0.1, 6], [7, 0.3, 7], [2, 0.8, 8]];
const comb = FINS.flatMap(([x, thickness, top]) => {
  const [foot, ...rest] = rectangle(x, 2, thickness, top - 2);
  return [...rest, foot];
});
const fins = raised([[0, 2], [0, 0], [20, 0], [20, 2], ...comb], [], 0, 4);

// A square with a pore in its middle, and a quarter of one at each corner.
const notches = rectangle(0, 0, 10, 10).flatMap(([x, y], k) => {
  const around = circle(3, x, y, 32);
  return Array.from({ length: 9 }, (_, i): Point2 => around[(8 * k + 8 - i) % 32]);
});
const cell = raised(notches, [circle(2.5, 5, 5, 32)], 0, 3);

// Points that are spread evenly through the unit ball, by multiples of irrational numbers.
const points = Array.from({ length: 600 }, (_, i) => [2, 3, 5].map((n) => 2 * (((i + 1) * Math.sqrt(n)) % 1) - 1))
  .filter((point) => Math.hypot(...point) < 1)
  .map((point) => `${point.map((x) => x.toFixed(4)).join(' ')}\n`);

// An egg of label 1 with a yolk of label 2, in 20 voxels each way.
const voxels = Array.from({ length: 20 ** 3 }, (_, i) => {
  const [x, y, z] = [1, 20, 400].map((stride) => (Math.floor(i / stride) % 20) - 9.5);
  return Math.hypot(x - 1, y + 1, z) < 4 ? 2 : Number(Math.hypot(x / 9.2, y / 8.2, z / 7.2) < 1);
});
const NRRD = 'NRRD0004\ntype: uint8\ndimension: 3\nsizes: 20 20 20\nspacings: 1 1 1\nencoding: raw\n\n';

// A unit cube in six steps each way, with a temperature that peaks in the plane z = 0.5.
const cube = delaunay({
  positions: Array.from({ length: 7 ** 3 }, (_, i) =>
    [1, 7, 49].map((stride) => (Math.floor(i / stride) % 7) / 6),
  ).flat(),
});
const temperatures = cube.positions
  .filter((_, i) => i % 3 === 2)
  .map((z) => Math.round(100 / (1 + 36 * (z - 0.5) * (z - 0.5))));

const pathOf = (name: string): string => fileURLToPath(new URL(`../../datasets/${name}`, import.meta.url));

/** Rounding to steps of `unit` keeps the file the same wherever the sines differ in their last bit. */
async function save(name: string, soup: Triangle[], unit: number): Promise<void> {
  const positions = Float64Array.from(soup.flat(2), (x) => Math.round(x / unit) * unit + 0);
  const surface = { positions, triangles: new Uint32Array(3 * soup.length).map((_, i) => i) };
  await writeSurfaceFile(surface, pathOf(name));
}

await save('broken-mug.stl', triangles, 2 ** -10);
await save('pipe/pipe.stl', pipe, 2 ** -20);
await save(
  'fins.stl',
  soupOf(fins, ([x, y, z]) => [x, 4 - z, y]),
  2 ** -16,
);
mkdirSync(pathOf('shapes'), { recursive: true });
await save('shapes/lever.stl', soupOf(LEVER), 2 ** -16);
await save('shapes/cell.stl', soupOf(cell), 2 ** -16);
await save('shapes/block.stl', soupOf(raised(rectangle(-10, -8, 16, 16), [], -10, 4)), 1);
await save(
  'shapes/ball.stl',
  soupOf(ball(8), ([x, y, z]) => [7 * x + 4, 7 * y - 3, 7 * z + 2]),
  2 ** -16,
);
writeFileSync(pathOf('points.xyz'), points.join(''));
writeFileSync(pathOf('labels.nrrd'), Buffer.concat([Buffer.from(NRRD), Buffer.from(voxels)]));
await writeVolumeFile(
  { ...cube, vertexFields: [{ name: 'temperature', components: 1, values: temperatures }] },
  pathOf('solved.vtu'),
);
