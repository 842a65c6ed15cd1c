import { IntList } from '../../../kernel/arrays.js';
import type { PointSet } from '../../../kernel/point-set.js';
import type { CellFiller } from './cells-to-tets.js';
import type { Complex } from './complex.js';

/**
 * Finds which triangles cover which faces of the finished partition. No face straddles the outline of a flat piece of
 * surface, so one point inside it decides. Returns, for each cover, three vertices that run as the triangle does, and
 * the triangle's plane.
 */
export function trackSurface(complex: Complex, filler: CellFiller): IntList {
  const { points } = complex;
  const trackedFaces = new IntList();
  for (let face = 0; face < complex.faceCount; face++) {
    const candidates = complex.isWhole(face) ? complex.candidatesOf(face) : [];
    if (candidates.length === 0) continue;
    const pieces = filler.trianglesOf(face);
    const plane = complex.planeOf(face);
    const axis = points.steepestAxis(plane);
    const sample = pieces.slice(0, 3);
    let point = points.addEstimate(sample);
    let verdicts = candidates.map((triangle) => holds(points, triangle, axis, point, false));
    if (verdicts.includes(undefined)) {
      points.dropLast();
      point = points.addAmong(sample);
      verdicts = candidates.map((triangle) => holds(points, triangle, axis, point, true));
    }
    points.dropLast();
    candidates.forEach((triangle, i) => {
      if (!verdicts[i]) return;
      const turn = triangle === plane || senseOf(points, triangle, axis) === senseOf(points, plane, axis) ? 0 : 1;
      for (let at = 0; at < pieces.length; at += 3)
        trackedFaces.push4(pieces[at], pieces[at + 1 + turn], pieces[at + 2 - turn], triangle);
    });
  }
  return trackedFaces;
}

function senseOf(points: PointSet, plane: number, axis: number): number {
  return points.turn(axis, points.planeCorner(plane, 0), points.planeCorner(plane, 1), points.planeCorner(plane, 2));
}

/**
 * Whether a triangle holds a point of its plane; undefined if doubles cannot tell and `exactly` is off. A point on a
 * side is nudged along the axes, so that just one of two triangles that share the side holds it.
 */
function holds(points: PointSet, triangle: number, axis: number, point: number, exactly: boolean): boolean | undefined {
  const sense = senseOf(points, triangle, axis);
  let verdict: true | undefined = true;
  for (let side = 0; side < 3; side++) {
    const a = points.planeCorner(triangle, side);
    const b = points.planeCorner(triangle, (side + 1) % 3);
    const step = (k: number): number =>
      Math.sign(points.positions[3 * b + (k % 3)] - points.positions[3 * a + (k % 3)]);
    const turn = exactly
      ? points.turn(axis, a, b, point) || -step(axis + 2) || step(axis + 1)
      : points.sureTurn(axis, a, b, point);
    if (turn === -sense) return false;
    if (turn === 0) verdict = undefined;
  }
  return verdict;
}
