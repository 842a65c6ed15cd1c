// Gives sheets a thickness: a copy to either side, joined along the rim.
import { DisjointSets, IntList, indicesWhere } from '../../../kernel/arrays.js';
import { edgeRings, mateOf, nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { dot, normalise, triangleNormal } from '../../../kernel/vectors.js';
import { type Piece, cornersOf } from './pieces.js';

/** Where a sheet folds by more than the angle with this cosine, each side gets a wall of its own. */
const SHARPEST_MITRE = -0.6;
/** No corner of a mitre lies farther from the sheet than this many half thicknesses. */
const LONGEST_MITRE = 2.5;
const MITRE_STEPS = 40;

/**
 * The closed surface of the wall around a sheet. Where the sheet bends more tightly than the wall is thick, that
 * surface turns inside out and cancels itself; the `folds` enclose those places once more, to be united with it.
 */
export function buildWall(sheet: Piece, thickness: number): { wall: Piece; folds: Piece } {
  const { origins } = sheet;
  const { corners, normals, centres } = separateFans(sheet);
  const count = centres.length / 3;
  const mitres = findMitres(corners, normals, count);
  // Three layers of vertices: behind the sheet, on it and in front of it.
  const positions = new Float64Array(9 * count);
  for (let layer = 0; layer < 3; layer++)
    for (let i = 0; i < 3 * count; i++)
      positions[3 * count * layer + i] = centres[i] + ((layer - 1) * thickness * mitres[i]) / 2;

  const normal = new Float64Array(3);
  const isFolded = (t: number, layer: number): boolean => {
    const [a, b, c] = corners.subarray(3 * t, 3 * t + 3).map((vertex) => vertex + layer * count);
    triangleNormal(positions, a, b, c, normal);
    return dot(normal, normals.subarray(3 * t)) < 0;
  };
  const slabs = (...spans: [back: number, front: number, includes: (t: number) => boolean][]): Piece => {
    const triangles = new IntList();
    const from = new IntList();
    for (const [back, front, includes] of spans) {
      const chosen = indicesWhere(origins.length, includes);
      addSlab(cornersOf(corners, chosen), count, back * count, front * count, (a, b, c, t) => {
        triangles.push3(a, b, c);
        from.push(origins[chosen[t]]);
      });
    }
    return { positions, triangles: triangles.toArray(), origins: from.toArray() };
  };
  return {
    wall: slabs([0, 2, () => true]),
    folds: slabs([0, 1, (t) => isFolded(t, 0)], [1, 2, (t) => isFolded(t, 2)]),
  };
}

/** Lists the surface between two layers of some triangles, whose vertices are `back` and `front` further on. */
function addSlab(
  corners: Int32Array,
  vertexCount: number,
  back: number,
  front: number,
  add: (a: number, b: number, c: number, triangle: number) => void,
): void {
  const rings = edgeRings(corners, vertexCount);
  for (let side = 0; side < corners.length; side++) {
    const [a, b, c] = [corners[side], corners[nextCorner(side)], corners[previousCorner(side)]];
    const t = triangleOf(side);
    if (side % 3 === 0) {
      add(a + front, b + front, c + front, t);
      add(a + back, c + back, b + back, t);
    }
    const mate = mateOf(rings, side);
    if (mate >= 0 && corners[mate] === b) continue;
    add(a + back, b + back, b + front, t);
    add(a + back, b + front, a + front, t);
  }
}

/** Gives each fan of triangles a vertex of its own, so that the sheet comes apart at junctions, seams and sharp folds. */
function separateFans({ positions, triangles }: Piece): {
  corners: Int32Array;
  normals: Float64Array;
  centres: Float64Array;
} {
  const normals = new Float64Array(triangles.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const normal = normals.subarray(at, at + 3);
    triangleNormal(positions, triangles[at], triangles[at + 1], triangles[at + 2], normal);
    normalise(normal);
  }
  const normalAt = (corner: number): Float64Array => normals.subarray(corner - (corner % 3));
  const rings = edgeRings(triangles, positions.length / 3);
  const fans = new DisjointSets(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    const mate = mateOf(rings, side);
    if (mate >= 0 && triangles[mate] !== triangles[side] && dot(normalAt(side), normalAt(mate)) > SHARPEST_MITRE)
      fans.join(side, nextCorner(mate));
  }
  const corners = new Int32Array(triangles.length);
  const centres: number[] = [];
  for (let corner = 0; corner < triangles.length; corner++) {
    const first = fans.find(corner);
    corners[corner] = first === corner ? centres.length / 3 : corners[first];
    if (first === corner) centres.push(...positions.subarray(3 * triangles[corner], 3 * triangles[corner] + 3));
  }
  return { corners, normals, centres: Float64Array.from(centres) };
}

/** For each vertex the step that takes it one unit off each of its triangles, as nearly as can be: least squares. */
function findMitres(corners: Int32Array, normals: Float64Array, vertexCount: number): Float64Array {
  const valences = new Int32Array(vertexCount);
  for (const vertex of corners) valences[vertex]++;
  const mitres = new Float64Array(3 * vertexCount);
  for (let step = 0; step < MITRE_STEPS; step++) {
    const before = mitres.slice();
    for (let corner = 0; corner < corners.length; corner++) {
      const at = 3 * corners[corner];
      const n = corner - (corner % 3);
      const miss = 1 - before[at] * normals[n] - before[at + 1] * normals[n + 1] - before[at + 2] * normals[n + 2];
      for (let k = 0; k < 3; k++) mitres[at + k] += (miss * normals[n + k]) / valences[corners[corner]];
    }
  }
  for (let at = 0; at < mitres.length; at += 3) {
    const excess = Math.hypot(mitres[at], mitres[at + 1], mitres[at + 2]) / LONGEST_MITRE;
    if (excess > 1) for (let k = 0; k < 3; k++) mitres[at + k] /= excess;
  }
  return mitres;
}
