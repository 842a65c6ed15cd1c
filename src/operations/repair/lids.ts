// Closes the plain holes before anything is cut, so that their lids meet the rims exactly.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { WindingNumber } from '../../../envelope/winding.js';
import { joined } from '../../../kernel/arrays.js';
import { edgeRings, nextCorner } from '../../../kernel/edge-rings.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { boundingBox, normalise, triangleCentre, triangleNormal } from '../../../kernel/vectors.js';
import { type Piece, cornersOf, hasRim, select } from '../../features/compose/pieces.js';
import type { Soup } from '../../stages/prepare/prepare.js';
import { weld } from '../../mesh/weld.js';
import { LID } from './coarsener.js';
import { type Tidied, tidy } from './examine.js';
import { span } from './span.js';

/** A solid ends where the winding number is one half, or that much over a whole number within another. */
const MOST_MISS = 0.2;
const MOST_SAMPLES = 16;
/** Samples stand this far off the lid, at the working scale. */
const STANDOFF = 1e-7;

/** A surface with the lids that were found for it, which come last. */
export interface Patched extends Piece {
  lids: Piece;
}

export function patch({ tidied, weights }: Tidied, epsilon: number): Patched {
  const { positions } = tidied;
  const triangles = findLids(tidied, weights, epsilon);
  const origins = new Int32Array(triangles.length / 3).fill(LID);
  const lids = select({ positions, triangles, origins }, () => true);
  return {
    positions,
    triangles: joined(Int32Array, [tidied.triangles, triangles]),
    origins: joined(Int32Array, [tidied.origins, origins]),
    lids,
  };
}

/** The same for each operand of a soup that has a rim, at the operand's number. */
export function patchOperands({ positions, triangles, operands }: Soup, epsilon: number): Patched[] {
  const members: number[][] = [];
  for (let t = 0; t < triangles.length / 3; t++) (members[operands![t]] ??= []).push(t);
  const patched: Patched[] = [];
  members.forEach((own, operand) => {
    const piece = { ...weld(positions, cornersOf(triangles, own)), origins: Int32Array.from(own) };
    if (hasRim(piece)) patched[operand] = patch(tidy(piece), epsilon);
  });
  return patched;
}

/** A soup with the lids of its operands after its own triangles. They have a tag to themselves, so their rims are kept. */
export function withLids(soup: Soup, patched: Patched[]): Soup {
  const positions: number[] = [];
  const triangles: number[] = [];
  const operands: number[] = [];
  patched.forEach(({ lids }, operand) => {
    for (const vertex of lids.triangles) triangles.push(vertex + (soup.positions.length + positions.length) / 3);
    for (const x of lids.positions) positions.push(x);
    lids.origins.forEach(() => operands.push(operand));
  });
  const count = soup.triangles.length / 3;
  return {
    positions: joined(Float64Array, [soup.positions, positions]),
    triangles: joined(Int32Array, [soup.triangles, triangles]),
    tags: new Int32Array(count + operands.length).map((_, t) => (t < count ? 1 + (soup.tags?.[t] ?? 0) : 0)),
    operands: soup.operands && joined(Int32Array, [soup.operands, operands]),
  };
}

/**
 * Lids, on the vertices of a surface that faces outward, for the rims that are simple loops around an opening. The
 * rims of sheets and cracks, and those that lie within each other, are left to the classifier.
 */
function findLids({ positions, triangles }: Piece, weights: Int32Array, epsilon: number): Int32Array {
  const loops = findLoops(triangles, positions.length / 3);
  if (loops.length === 0) return new Int32Array(0);
  const winding = new WindingNumber(new TriangleTree(positions, triangles), weights);
  const [centre, normal] = [new Float64Array(3), new Float64Array(3)];
  const spansOpening = (lid: number[]): boolean => {
    for (let at = 0; at < lid.length; at += 3 * Math.ceil(lid.length / 3 / MOST_SAMPLES)) {
      triangleCentre(positions, lid[at], lid[at + 1], lid[at + 2], centre);
      triangleNormal(positions, lid[at], lid[at + 1], lid[at + 2], normal);
      // A sliver along the rim says nothing.
      if (normalise(normal) < epsilon * STANDOFF && lid.length > 3) continue;
      const [behind, before] = [-STANDOFF, STANDOFF].map((offset) =>
        winding.at(
          centre.map((x, k) => x + offset * normal[k]),
          3,
        ),
      );
      const level = Math.max(0, Math.floor(behind)) + 0.5;
      if (!(Math.abs(behind - level) < MOST_MISS && Math.abs(before - level) < MOST_MISS)) return false;
    }
    return true;
  };
  const surroundsAnother = (loop: Uint32Array): boolean => {
    const box = boundingBox(positions, loop);
    const isWithin = (vertex: number): boolean =>
      [0, 1, 2].every(
        (k) => positions[3 * vertex + k] > box[k] - epsilon && positions[3 * vertex + k] < box[3 + k] + epsilon,
      );
    return loops.some((other) => other !== loop && other.every(isWithin));
  };
  const isEdge = edgesBetween(loops, triangles, positions.length / 3);
  return Int32Array.from(
    loops.flatMap((loop) => {
      const lid = span(positions, loop, isEdge);
      return spansOpening(lid) && !surroundsAnother(loop) ? lid : [];
    }),
  );
}

/** A test for whether two vertices of the loops are joined by an edge. */
function edgesBetween(
  loops: Uint32Array[],
  triangles: Int32Array,
  vertexCount: number,
): (a: number, b: number) => boolean {
  const isOnLoop = new Uint8Array(vertexCount);
  for (const loop of loops) for (const vertex of loop) isOnLoop[vertex] = 1;
  const edges = new IndexTable();
  for (let side = 0; side < triangles.length; side++) {
    const b = triangles[nextCorner(side)];
    if (isOnLoop[triangles[side]] && isOnLoop[b]) edges.claim(triangles[side], b, 0, side);
  }
  return (a, b) => edges.get(a, b, 0) >= 0 || edges.get(b, a, 0) >= 0;
}

/** The rims that pass no vertex twice, each running as its lid must. */
function findLoops(triangles: Int32Array, vertexCount: number): Uint32Array[] {
  const [NONE, SEVERAL] = [-1, -2];
  const next = new Int32Array(vertexCount).fill(NONE);
  edgeRings(triangles, vertexCount).forEach((mate, side) => {
    const end = triangles[nextCorner(side)];
    if (mate === side) next[end] = next[end] === NONE ? triangles[side] : SEVERAL;
  });
  const loops: Uint32Array[] = [];
  for (let start = 0; start < vertexCount; start++) {
    const loop: number[] = [];
    let vertex = start;
    while (next[vertex] >= 0) {
      loop.push(vertex);
      const following = next[vertex];
      next[vertex] = NONE;
      vertex = following;
    }
    if (vertex === start && loop.length >= 3) loops.push(Uint32Array.from(loop));
  }
  return loops;
}
