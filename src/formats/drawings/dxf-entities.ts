// The curves of DXF's entities, seen from above.
import { type Curve, type Point2, controlPoints } from '../../base/drawing.js';
import { DAMAGED } from '../source.js';
import { type Affine, FULL_TURN, IDENTITY, bulgedArc, ellipticArc, pinEnds, transformed } from './curves.js';
import type { DxfRecord } from './dxf-records.js';
import { nurbsCurves, splineThrough } from './splines.js';

const MOST_DEGREE = 25;
const CLOSED = 1;
// Flags of a POLYLINE, and of one of its vertices.
const THREE_DIMENSIONAL = 8;
const MESHES = 16 | 64;
const SPLINE_FRAME = 16;

/** An entity, with the vertices that follow it. */
export interface Entity {
  record: DxfRecord;
  vertices: DxfRecord[];
}

/** The point whose x has this code. */
export function pointOf(record: DxfRecord, code: number, fallback?: number): Point2 {
  return [record.number(code, fallback), record.number(code + 10, fallback)];
}

export function normalOf(record: DxfRecord): number[] {
  const normal = [record.number(210, 0), record.number(220, 0), record.number(230, 1)];
  const length = Math.hypot(...normal);
  return length > 0 ? normal.map((x) => x / length) : [0, 0, 1];
}

/** From an entity's own coordinates to the world's x and y, by DXF's arbitrary axis rule. */
export function objectFrame(record: DxfRecord): Affine {
  const [x, y, z] = normalOf(record);
  const axis = Math.abs(x) < 1 / 64 && Math.abs(y) < 1 / 64 ? [z, 0, -x] : [-y, x, 0];
  const [ux, uy, uz] = axis.map((value) => value / Math.hypot(...axis));
  const elevation = record.number(38, record.number(30, 0));
  return [ux, uy, y * uz - z * uy, z * ux - x * uz, x * elevation, y * elevation];
}

/** Nothing for an entity that is no curve. */
export function curvesOf({ record, vertices }: Entity): Curve[] | undefined {
  const inFrame = (path: Curve[], frame: Affine = objectFrame(record)): Curve[] => transformed([path], frame)[0];
  const flags = (): number => record.number(70, 0);
  switch (record.type) {
    case 'LINE':
      return [[...pointOf(record, 10), ...pointOf(record, 11)]];
    case 'CIRCLE':
    case 'ARC': {
      const radius = Math.abs(record.number(40));
      const [from, to] = record.type === 'ARC' ? [record.number(50), record.number(51)] : [0, 360];
      return inFrame(
        arcBetween([radius, 0, 0, radius, ...pointOf(record, 10)], (from / 180) * Math.PI, (to / 180) * Math.PI),
      );
    }
    case 'ELLIPSE': {
      const [[ux, uy], uz, [x, y, z], ratio] = [
        pointOf(record, 11),
        record.number(31, 0),
        normalOf(record),
        record.number(40),
      ];
      const map: Affine = [ux, uy, ratio * (y * uz - z * uy), ratio * (z * ux - x * uz), ...pointOf(record, 10)];
      return arcBetween(map, record.number(41, 0), record.number(42, FULL_TURN));
    }
    case 'LWPOLYLINE': {
      const bulges: number[] = [];
      record.codes.forEach((code, i) => {
        if (code === 10) bulges.push(0);
        if (code === 42) bulges[bulges.length - 1] = record.numberAt(i);
      });
      return inFrame(bulgedPath(pointsOf(record, 10), bulges, flags()));
    }
    case 'POLYLINE': {
      if (flags() & MESHES) return undefined;
      const drawn = vertices.filter((vertex) => !(vertex.number(70, 0) & SPLINE_FRAME));
      const path = bulgedPath(
        drawn.map((vertex) => pointOf(vertex, 10)),
        drawn.map((vertex) => vertex.number(42, 0)),
        flags(),
      );
      return inFrame(path, flags() & THREE_DIMENSIONAL ? IDENTITY : objectFrame(record));
    }
    case 'SPLINE':
      return splineOf(record);
    default:
      return undefined;
  }
}

function pointsOf(record: DxfRecord, code: number): Point2[] {
  const [xs, ys] = [record.numbers(code), record.numbers(code + 10)];
  if (xs.length !== ys.length) record.fail(`has ${xs.length} values of x for ${ys.length} of y; ${DAMAGED}`);
  return xs.map((x, i) => [x, ys[i]]);
}

/** Anticlockwise. Angles a whole turn apart, to the digits that files keep, make a closed curve. */
function arcBetween(map: Affine, from: number, to: number): Curve[] {
  if (from === to) return [];
  const sweep = (((to - from) % FULL_TURN) + FULL_TURN) % FULL_TURN;
  if (Math.abs(to - from) < 1 || Math.min(sweep, FULL_TURN - sweep) > 1e-6) return ellipticArc(map, from, sweep);
  const whole = ellipticArc(map, from, FULL_TURN);
  const start = controlPoints(whole[0]).slice(0, 2);
  return pinEnds(whole, start, start);
}

function bulgedPath(points: Point2[], bulges: number[], flags: number): Curve[] {
  const starts = flags & CLOSED ? points : points.slice(0, -1);
  return starts.flatMap((point, i) => bulgedArc(point, points[(i + 1) % points.length], bulges[i]));
}

function splineOf(record: DxfRecord): Curve[] {
  const points = pointsOf(record, 10);
  if (points.length === 0) {
    const directions = [12, 13].map((code) => pointsOf(record, code).at(0));
    return splineThrough(pointsOf(record, 11), (record.number(70, 0) & CLOSED) > 0, directions);
  }
  const [degree, knots, weights] = [record.number(71, 3), record.numbers(40), record.numbers(41)];
  if (!(Number.isInteger(degree) && degree >= 1 && degree <= MOST_DEGREE))
    record.fail(`has the degree ${degree}, but 1 to ${MOST_DEGREE} can be read`);
  if (knots.length !== points.length + degree + 1 || knots.some((knot, i) => knot < knots[i - 1] - 1e-9))
    record.fail(`needs ${points.length + degree + 1} rising knots for its ${points.length} control points; ${DAMAGED}`);
  if (weights.length > 0 && (weights.length !== points.length || weights.some((weight) => weight <= 0)))
    record.fail(`needs a positive weight for each of its ${points.length} control points; ${DAMAGED}`);
  const path = nurbsCurves(degree, knots, points, weights.length > 0 ? weights : points.map(() => 1));
  // Spans share their ends but for rounding, unless a knot is repeated so often that the curve jumps.
  path.forEach((curve, i) => {
    const [own, before] = [controlPoints(curve), i > 0 ? controlPoints(path[i - 1]).slice(-2) : []];
    if (before.every((x, k) => Math.abs(x - own[k]) <= 1e-12 * Math.abs(x))) own.splice(0, before.length, ...before);
  });
  return path;
}
