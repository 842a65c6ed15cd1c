import earcut from 'earcut';
import { turnCosine } from '../../kernel/vectors.js';

/** Two triangles whose normals have a smaller cosine than this lie nearly on top of each other. */
const FOLDED = -0.7;

/**
 * The n - 2 triangles that cover a polygon and turn the way it does, as places in `corners`. The polygon may be
 * concave, bent, or joined to its holes by doubled edges.
 */
export function triangulate(positions: Float64Array, corners: Uint32Array): number[] {
  if (corners.length === 4 && !isDart(positions, corners)) return completed([], 4);
  const flat = flatten(positions, corners);
  return completed(isFanFromFirst(flat) ? [] : earcut(flat), corners.length);
}

/**
 * Whether a quadrilateral is concave at its second or its last corner, so that its first diagonal folds it flat. One
 * that is merely bent has no plane to be concave in, and keeps that diagonal, as the programs that draw it do.
 */
function isDart(positions: Float64Array, [a, b, c, d]: Uint32Array): boolean {
  return turnCosine(positions, a, c, d, b) < FOLDED && turnCosine(positions, b, d, a, c) > 0;
}

/** The polygon seen along the axis nearest its normal, from the side where it runs anticlockwise, first corner at 0. */
function flatten(positions: Float64Array, corners: Uint32Array): number[] {
  const offset = (i: number, axis: number): number =>
    positions[3 * corners[i] + (axis % 3)] - positions[3 * corners[0] + (axis % 3)];
  let bestAxis = 0;
  let bestArea = 0;
  for (let axis = 0; axis < 3; axis++) {
    let area = 0;
    for (let i = 2; i < corners.length; i++) {
      area += offset(i - 1, axis + 1) * offset(i, axis + 2) - offset(i - 1, axis + 2) * offset(i, axis + 1);
    }
    if (Math.abs(area) > Math.abs(bestArea)) {
      bestAxis = axis;
      bestArea = area;
    }
  }
  const flat: number[] = [];
  for (let i = 0; i < corners.length; i++) {
    flat.push(offset(i, bestAxis + 1), Math.sign(bestArea) * offset(i, bestAxis + 2));
  }
  return flat;
}

function isFanFromFirst(flat: number[]): boolean {
  for (let i = 4; i < flat.length; i += 2) if (!(flat[i - 2] * flat[i + 1] > flat[i - 1] * flat[i])) return false;
  return true;
}

/**
 * Some triangles of a polygon, with fans in the gaps between them. earcut leaves gaps at repeated and collinear
 * corners and where a polygon crosses itself; with them filled, the rim is whole and a closed surface stays closed.
 */
function completed(given: number[], count: number): number[] {
  const ears: number[][] = [];
  for (let i = 0; i < given.length; i += 3) ears.push(given.slice(i, i + 3).sort((a, b) => a - b));
  ears.sort((a, b) => a[2] - a[0] - (b[2] - b[0]));

  // The corners that are still on the rim, as a linked list in which a corner that was cut off points at -1.
  const next: number[] = [];
  for (let corner = 1; corner <= count; corner++) next.push(corner);
  const triangles: number[] = [];
  const cutBetween = (first: number, last: number): void => {
    while (next[first] < last) {
      const middle = next[first];
      triangles.push(first, middle, next[middle]);
      next[first] = next[middle];
      next[middle] = -1;
    }
  };
  for (const [a, b, c] of ears) {
    if (next[a] < 0 || next[b] < 0 || next[c] < 0) continue;
    cutBetween(b, c);
    cutBetween(a, c);
  }
  cutBetween(0, count - 1);
  return triangles;
}
