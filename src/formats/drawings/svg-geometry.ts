// Lengths, transforms, and the outlines of SVG's shapes.
import svgpath from 'svgpath';
import type { Curve, Point2 } from '../../base/drawing.js';
import { type Source, quoted } from '../source.js';
import {
  type Affine,
  FULL_TURN,
  IDENTITY,
  compose,
  ellipticArc,
  pinEnds,
  polyline,
  rotation,
  scaling,
  translation,
} from './curves.js';
import type { SvgElement } from './svg-document.js';

const NUMBER = /[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?/gi;
const PIXELS = new Map(
  Object.entries({ '': 1, px: 1, pt: 96 / 72, pc: 16, mm: 96 / 25.4, cm: 96 / 2.54, in: 96, q: 96 / 101.6 }),
);
const DEGREES = new Map(Object.entries({ rad: 180 / Math.PI, grad: 0.9, turn: 360 }));

/** What shares and font sizes refer to. */
export interface Measures {
  width: number;
  height: number;
  fontSize: number;
  source: Source;
}

export function numbersIn(text: string | undefined): number[] {
  return (text?.match(NUMBER) ?? []).map(Number);
}

/** In user units. `whole` is what 100% means. */
export function lengthOf(text: string | undefined, whole: number, { fontSize, source }: Measures): number | undefined {
  if (text === undefined || /^\s*(auto)?\s*$/.test(text)) return undefined;
  const [number] = text.match(NUMBER) ?? [''];
  const unit = text.trim().slice(number.length).trim().toLowerCase();
  const size = { '%': whole / 100, em: fontSize, rem: 16, ex: fontSize / 2 }[unit] ?? PIXELS.get(unit);
  if (number !== '' && typeof size === 'number') return Number(number) * size;
  source.warn(`has the length ${quoted(text)}, which cannot be read and was ignored`);
  return undefined;
}

export function transformOf({ style }: SvgElement, measures: Measures): Affine {
  const text = style.get('transform') ?? 'none';
  if (text === 'none') return IDENTITY;
  const steps = Array.from(text.matchAll(/([a-z]{1,12})\s*\(([^()]*)\)/gi), ([, name, list]): Affine => {
    const words = list.match(new RegExp(`${NUMBER.source}[a-z%]*`, 'gi')) ?? [];
    const [a = NaN, b, c] = numbersIn(list);
    const shift = (i: number, whole: number): number => lengthOf(words[i], whole, measures) ?? 0;
    const degrees = a * (DEGREES.get(/[a-z]*$/.exec(words[0] ?? '')![0]) ?? 1);
    const slope = Math.tan((degrees * Math.PI) / 180);
    const steps: Record<string, () => Affine> = {
      matrix: () => numbersIn(list) as Affine,
      translate: () => translation(shift(0, measures.width), shift(1, measures.height)),
      translatex: () => translation(shift(0, measures.width), 0),
      translatey: () => translation(0, shift(0, measures.height)),
      scale: () => scaling(a, b ?? a),
      scalex: () => scaling(a, 1),
      scaley: () => scaling(1, a),
      rotate: () => around(rotation(degrees), b ?? 0, c ?? 0),
      skewx: () => [1, 0, slope, 1, 0, 0],
      skewy: () => [1, slope, 0, 1, 0, 0],
    };
    const step = Object.hasOwn(steps, name.toLowerCase()) ? steps[name.toLowerCase()]() : [];
    if (step.length === 6 && step.every(Number.isFinite)) return step as Affine;
    measures.source.warn(`has the transform ${quoted(`${name}(${list})`)}, which cannot be read and was ignored`);
    return IDENTITY;
  });
  const origin = style.get('transform-origin');
  if (origin === undefined) return compose(IDENTITY, ...steps);
  if (/^(fill|stroke|content|border)-box$/.test(style.get('transform-box') ?? ''))
    measures.source.warn('has a transform-box, which was ignored, so a shape may be out of place');
  const words = origin.split(/\s+/);
  if (/top|bottom/.test(words[0]) || /left|right/.test(words[1])) words.unshift(words[1] ?? 'center');
  const [x, y] = [measures.width, measures.height].map((whole, k) => {
    const word = (words[k] ?? 'center')
      .replace(/left|top/, '0')
      .replace('center', '50%')
      .replace(/right|bottom/, '100%');
    return lengthOf(word, whole, measures) ?? 0;
  });
  return around(compose(IDENTITY, ...steps), x, y);
}

function around(map: Affine, x: number, y: number): Affine {
  return compose(translation(x, y), map, translation(-x, -y));
}

export function viewBoxOf({ attributes }: SvgElement): number[] | undefined {
  const box = numbersIn(attributes.viewBox);
  return box.length === 4 && box[2] > 0 && box[3] > 0 ? box : undefined;
}

/** From an element's view box to a viewport of this size at the origin. */
export function fitViewBox(element: SvgElement, width: number, height: number): Affine {
  const box = viewBoxOf(element);
  if (!box) return IDENTITY;
  const rule = element.attributes.preserveAspectRatio ?? '';
  let scales = [width / box[2], height / box[3]];
  if (!rule.includes('none')) scales = scales.map(() => (rule.includes('slice') ? Math.max : Math.min)(...scales));
  const [x, y] = ['x', 'Y'].map((axis, k) => {
    const share = rule.includes(`${axis}Min`) ? 0 : rule.includes(`${axis}Max`) ? 1 : 0.5;
    return share * ([width, height][k] - scales[k] * box[2 + k]) - scales[k] * box[k];
  });
  return [scales[0], 0, 0, scales[1], x, y];
}

export function rectangle(x: number, y: number, width: number, height: number): Curve[] {
  return polyline([[x, y], [x + width, y], [x + width, y + height], [x, y + height]], true); // prettier-ignore
}

/** The paths of a shape in its own user units; nothing for an element that is no shape. */
export function outlineOf({ name, attributes }: SvgElement, measures: Measures): Curve[][] | undefined {
  const { width, height, source } = measures;
  const across = (key: string): number | undefined => lengthOf(attributes[key], width, measures);
  const down = (key: string): number | undefined => lengthOf(attributes[key], height, measures);
  const at = (x: string, y: string): Point2 => [across(x) ?? 0, down(y) ?? 0];
  const radii = (): Point2 => [across('rx') ?? down('ry') ?? 0, down('ry') ?? across('rx') ?? 0];
  if (name === 'path') return pathsOf(attributes.d ?? '', source);
  if (name === 'line') return [polyline([at('x1', 'y1'), at('x2', 'y2')], false)];
  if (name === 'polyline' || name === 'polygon') {
    const numbers = numbersIn(attributes.points);
    const points = Array.from({ length: numbers.length >> 1 }, (_, i): Point2 => [numbers[2 * i], numbers[2 * i + 1]]);
    return points.length > 1 ? [polyline(points, name === 'polygon')] : [];
  }
  if (name === 'circle' || name === 'ellipse') {
    const radius = lengthOf(attributes.r, Math.hypot(width, height) / Math.SQRT2, measures) ?? 0;
    const [rx, ry] = name === 'circle' ? [radius, radius] : radii();
    return rx > 0 && ry > 0 ? [ellipticArc([rx, 0, 0, ry, ...at('cx', 'cy')], 0, FULL_TURN)] : [];
  }
  if (name !== 'rect') return undefined;
  const [[x, y], [w, h]] = [at('x', 'y'), at('width', 'height')];
  const [rx, ry] = radii().map((radius, k) => Math.min(radius, [w, h][k] / 2));
  if (!(w > 0 && h > 0)) return [];
  if (!(rx > 0 && ry > 0)) return [rectangle(x, y, w, h)];
  const corner = (toX: number, toY: number): string => `A${rx} ${ry} 0 0 1 ${toX} ${toY}`;
  const [right, bottom] = [x + w, y + h];
  const upper = `M${x + rx} ${y}H${right - rx}${corner(right, y + ry)}V${bottom - ry}${corner(right - rx, bottom)}`;
  return pathsOf(`${upper}H${x + rx}${corner(x, bottom - ry)}V${y + ry}${corner(x + rx, y)}`, source);
}

/** As in a browser, a path is drawn up to its first error. */
function pathsOf(data: string, source: Source): Curve[][] {
  const errorIn = (path: object): string => Reflect.get(path, 'err');
  let parsed = svgpath(data.trim() === 'none' ? '' : data);
  for (let tries = 0; errorIn(parsed) && tries < 4; tries++) {
    const at = Math.min(Number(/at pos (\d+)/.exec(errorIn(parsed))?.[1] ?? 0), data.length - 1);
    if (tries === 0)
      source.warn(
        `has a path that cannot be read from ${quoted(data.slice(Math.max(at - 10, 0)))} on; the rest of it was left out`,
      );
    data = data.slice(0, at);
    // An unfinished command is dropped, and the finished repeats of it are kept.
    parsed = svgpath(tries === 0 ? data : (data = data.slice(0, data.search(/[a-df-z][^a-df-z]*$/i))));
  }
  const paths: Curve[][] = [];
  let start: Point2 = [0, 0];
  parsed
    .abs()
    .unshort()
    .iterate(([command, ...values], _, x, y) => {
      const numbers = values as number[];
      if (command === 'M') start = numbers as Point2;
      else if (command === 'A') paths.at(-1)!.push(...arcTo([x, y], numbers));
      else if (command === 'H') paths.at(-1)!.push([x, y, numbers[0], y]);
      else if (command === 'V') paths.at(-1)!.push([x, y, x, numbers[0]]);
      else paths.at(-1)!.push([x, y, ...(command === 'Z' ? start : numbers)]);
      if (command === 'M' || command === 'Z') paths.push([]);
    });
  return paths.filter((path) => path.length > 0);
}

/** The ellipse is found in the frame where it is the unit circle. Radii that are too small grow until they fit. */
function arcTo(from: Point2, [radiusX, radiusY, tilt, isLarge, isPositive, ...to]: number[]): Curve[] {
  if (from[0] === to[0] && from[1] === to[1]) return [];
  if (radiusX === 0 || radiusY === 0) return [[...from, ...to]];
  const [cos, sin] = rotation(tilt);
  const [dx, dy] = [(from[0] - to[0]) / 2, (from[1] - to[1]) / 2];
  const half = [(cos * dx + sin * dy) / Math.abs(radiusX), (cos * dy - sin * dx) / Math.abs(radiusY)];
  const growth = Math.max(1, Math.hypot(...half));
  const [x, y] = half.map((value) => value / growth);
  const sine = growth > 1 || Math.hypot(x, y) > 1 - 1e-15 ? 1 : Math.hypot(x, y);
  const offset = ((isLarge === isPositive ? -1 : 1) * Math.sqrt(1 - sine * sine)) / sine;
  const turn = isLarge ? FULL_TURN - 2 * Math.asin(sine) : 2 * Math.asin(sine);
  const map = compose(
    translation(to[0] + dx, to[1] + dy),
    rotation(tilt),
    scaling(growth * Math.abs(radiusX), growth * Math.abs(radiusY)),
    translation(offset * y, -offset * x),
  );
  return pinEnds(ellipticArc(map, Math.atan2(y + offset * x, x - offset * y), isPositive ? turn : -turn), from, to);
}
