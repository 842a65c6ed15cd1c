// Draws outlined polygons in parallel projection, with a depth buffer, since the triangles of an input cross each other.
import { crc32, deflateSync } from 'node:zlib';
import { cross, inner, minus, normalOf, unit } from '../../src/base/points.js';
import type { Point } from '../../src/base/types.js';
import { imageAddress } from './sheet.js';

export type Colour = [red: number, green: number, blue: number];

export interface Face {
  /** Anticlockwise seen from the front. The face is drawn as a fan from their mean, so it need not be flat. */
  corners: Point[];
  colour: Colour;
  /** Where it is seen from behind, if that differs. */
  backColour?: Colour;
}

export interface View {
  /** From the model to the eye. z points up in the picture. */
  toward: Point;
  /** The height of the picture over its width. */
  aspect: number;
  /** The points that fill the picture; by default all. */
  frame?: Point[];
  /** The width of outlines, in pixels of the picture before it is shrunk into its panel. */
  line?: number;
}

/** About twice the width of a panel, so that shrinking smooths the edges. */
const WIDTH = 1000;
const INK: Colour = [36, 46, 60];
/** To the right, up, and toward the eye. */
const LIGHT = unit([-0.35, 0.55, 0.76]);

export function meanPoint(points: Point[]): Point {
  return [0, 1, 2].map((k) => points.reduce((sum, point) => sum + point[k], 0) / points.length) as Point;
}

/** Gives pixels from the left and from the bottom, and nearness to the eye. */
function projection({ toward, aspect }: View, frame: Point[]): (point: Point) => Point {
  const right = unit(cross([0, 0, 1], toward));
  const axes = [right, cross(unit(toward), right), unit(toward)];
  const ranges = axes.map((axis) =>
    [Math.min, Math.max].map((pick) => frame.map((point) => inner(point, axis)).reduce((a, b) => pick(a, b))),
  );
  const sizes = [WIDTH, WIDTH * aspect, 0];
  const zoom = 0.98 * Math.min(...[0, 1].map((k) => sizes[k] / (ranges[k][1] - ranges[k][0])));
  return (point) =>
    axes.map((axis, k) => sizes[k] / 2 + zoom * (inner(point, axis) - (ranges[k][0] + ranges[k][1]) / 2)) as Point;
}

const ROW = 1 + 3 * WIDTH;

/** `rows` run from the top. Each has a byte for PNG's filter, and then red, green and blue for each pixel. */
function pngOf(rows: Buffer, height: number): Buffer {
  const word = (value: number): Buffer => Buffer.from([24, 16, 8, 0].map((shift) => value >>> shift));
  const chunk = (type: string, ...data: Buffer[]): Buffer[] => {
    const body = Buffer.concat([Buffer.from(type), ...data]);
    return [word(body.length - 4), body, word(crc32(body))];
  };
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    ...chunk('IHDR', word(WIDTH), word(height), Buffer.from([8, 2, 0, 0, 0])),
    ...chunk('IDAT', deflateSync(rows, { level: 1 })),
    ...chunk('IEND'),
  ]);
}

/** Returns the address of an image. */
export function paint(faces: Face[], view: View): string {
  const project = projection(view, view.frame ?? faces.flatMap(({ corners }) => corners));
  const height = Math.round(WIDTH * view.aspect);
  const rows = Buffer.alloc(ROW * height, 255);
  for (let y = 0; y < height; y++) rows[ROW * y] = 0;
  const nearness = new Float32Array(WIDTH * height).fill(-Infinity);
  const halfLine = (view.line ?? 1.2) / 2;

  /** Only the side from `a` to `b` is outlined. */
  function fill(a: Point, b: Point, c: Point, colour: number[]): void {
    const area = normalOf(a, b, c)[2];
    const altitude = Math.abs(area) / Math.hypot(b[0] - a[0], b[1] - a[1]);
    const [[left, right], [bottom, top]] = [WIDTH, height].map((size, k) => [
      Math.max(0, Math.ceil(Math.min(a[k], b[k], c[k]))),
      Math.min(size - 1, Math.max(a[k], b[k], c[k])),
    ]);
    for (let y = bottom; y <= top; y++)
      for (let x = left; x <= right; x++) {
        const u = ((b[0] - x) * (c[1] - y) - (b[1] - y) * (c[0] - x)) / area;
        const v = ((c[0] - x) * (a[1] - y) - (c[1] - y) * (a[0] - x)) / area;
        const w = 1 - u - v;
        const [z, pixel] = [u * a[2] + v * b[2] + w * c[2], y * WIDTH + x];
        if (!(Math.min(u, v, w) >= -1e-9 && z > nearness[pixel])) continue;
        nearness[pixel] = z;
        const ink = Math.max(0, Math.min(1, 2 * halfLine, halfLine + 0.5 - w * altitude));
        for (let k = 0; k < 3; k++) rows[ROW * (height - 1 - y) + 1 + 3 * x + k] = ink * INK[k] + (1 - ink) * colour[k];
      }
  }

  for (const { corners, colour, backColour = colour } of faces) {
    const points = corners.map(project);
    const centre = meanPoint(points);
    const half = points.length >> 1;
    const normal = unit(cross(minus(points[half], points[0]), minus(points.at(-1)!, points[half >> 1])));
    const light = 0.6 + 0.4 * Math.max(0, Math.sign(normal[2]) * inner(normal, LIGHT));
    const shaded = (normal[2] > 0 ? colour : backColour).map((channel) => light * channel);
    points.forEach((point, i) => fill(point, points[(i + 1) % points.length], centre, shaded));
  }
  return imageAddress('png', pngOf(rows, height));
}
