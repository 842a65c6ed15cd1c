// Checks a drawing, and finds its extent.
import { type Area, type Clip, type Curve, type Drawing, type Shape, controlPoints } from '../../base/drawing.js';
import { TetsmithError } from '../../base/errors.js';
import { Bezier } from './bezier.js';

const MOST_DEGREE = 25;
const MOST_CLIP_DEPTH = 64;

/** A drawing, bare lines, or both. */
export interface DrawingInput extends Partial<Drawing> {
  /** x and y of the start and of the end of each segment. */
  segments?: ArrayLike<number>;
  curves?: Curve[];
}

/** The least x and y, and the largest. */
export type Extent = [minX: number, minY: number, maxX: number, maxY: number];

function bad(message: string): TetsmithError {
  return new TetsmithError('bad-input', message);
}

function checkList<T>(name: string, list: T[] | undefined, check: (name: string, item: T) => void): void {
  if (!Array.isArray(list)) throw bad(`${name} is not a list`);
  for (let i = 0; i < list.length; i++) check(`${name}[${i}]`, list[i]);
}

function checkNumber(name: string, value: number): void {
  if (!Number.isFinite(value)) throw bad(`${name} is ${value}, but must be a finite number`);
}

function checkPoint(name: string, point: number[] | undefined): void {
  checkList(name, point, checkNumber);
  if (point!.length !== 2) throw bad(`${name} has ${point!.length} numbers, but a point has two`);
}

function checkCurve(name: string, curve: Curve): void {
  const points = curve && controlPoints(curve);
  checkList(name, points, checkNumber);
  if (points.length % 2 !== 0 || points.length < 4 || points.length > 2 * MOST_DEGREE + 2)
    throw bad(`${name} has ${points.length} numbers, but needs x and y of 2 to ${MOST_DEGREE + 1} control points`);
  if (Array.isArray(curve)) return;
  if (2 * curve.weights?.length !== points.length || !curve.weights.every((weight) => weight > 0 && weight < Infinity))
    throw bad(`${name} needs a positive weight for each of its ${points.length / 2} control points`);
}

function checkArea(name: string, area: Area & { clips?: Clip[] }, seen: Set<Clip>, depth: number = 0): void {
  checkList(`${name}.paths`, area?.paths, (path, curves) => checkList(path, curves, checkCurve));
  if (![undefined, 'nonzero', 'evenodd'].includes(area.fillRule))
    throw bad(`${name}.fillRule must be nonzero or evenodd`);
  if (depth > MOST_CLIP_DEPTH) throw bad(`clips are nested more than ${MOST_CLIP_DEPTH} deep`);
  checkList(`${name}.clips`, area.clips ?? [], (clipName, clip) => {
    if (!seen.has(clip)) checkList(clipName, clip, (part, inner) => checkArea(part, inner, seen, depth + 1));
    seen.add(clip);
  });
}

/** The input as a `Drawing`, whose arrays may be the caller's own. */
export function checkDrawing(input: DrawingInput): Drawing {
  if (!input?.shapes && !input?.segments && !input?.curves)
    throw bad('the input has no `shapes`, `segments` or `curves`');
  const { shapes = [], segments = [], curves = [], points = [], holes = [], seeds = [], page } = input;
  const seen = new Set<Clip>();
  checkList('shapes', shapes, (name, shape) => {
    checkArea(name, shape, seen);
    for (const key of ['fill', 'name', 'tag'] as const)
      if (typeof (shape[key] ?? '') !== 'string') throw bad(`${name}.${key} must be text`);
  });
  checkList('curves', curves, checkCurve);
  const numbers = Array.from(segments);
  checkList('segments', numbers, checkNumber);
  if (numbers.length % 4 !== 0) throw bad(`segments has ${numbers.length} numbers, which is not four for each`);
  checkList('points', points, checkPoint);
  checkList('holes', holes, checkPoint);
  checkList('seeds', seeds, (name, seed) => checkPoint(`${name}.at`, seed?.at));
  if (page) for (const corner of ['min', 'max'] as const) checkPoint(`page.${corner}`, page[corner]);
  const lines = Array.from({ length: numbers.length / 4 }, (_, i): Curve => numbers.slice(4 * i, 4 * i + 4));
  return { ...input, shapes: [...shapes, ...[...lines, ...curves].map((curve): Shape => ({ paths: [[curve]] }))] };
}

/** Of the curves, to a few parts in a thousand, within that of each clip. Empty if its least x is not below its largest. */
export function extentOf(areas: (Area & { clips?: Clip[] })[], known: Map<Clip, Extent> = new Map()): Extent {
  const all: Extent = [Infinity, Infinity, -Infinity, -Infinity];
  const include = (box: Extent, x: number, y: number): void => {
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[2] = Math.max(box[2], x);
    box[3] = Math.max(box[3], y);
  };
  for (const { paths, clips = [] } of areas) {
    let own: Extent = [Infinity, Infinity, -Infinity, -Infinity];
    for (const curve of paths.flat()) {
      const points = controlPoints(curve);
      include(own, points[0], points[1]);
      include(own, points.at(-2)!, points.at(-1)!);
      if (points.every((x, i) => x >= own[i & 1] && x <= own[2 + (i & 1)])) continue;
      const bezier = new Bezier(curve);
      for (let step = 1; step < 16; step++) include(own, bezier.evaluate(step / 16).x, bezier.y);
    }
    for (const clip of clips) {
      if (!known.has(clip)) known.set(clip, extentOf(clip, known));
      own = own.map((x, k) => (k < 2 ? Math.max : Math.min)(x, known.get(clip)![k])) as Extent;
    }
    if (own[0] > own[2] || own[1] > own[3]) continue;
    include(all, own[0], own[1]);
    include(all, own[2], own[3]);
  }
  return all;
}
