// Takes the stair steps out of the contour of a label image. Blurring the labels would do that too, but it erases walls
// and vessels that are a voxel or two thick; here the surface is smoothed, and each vertex stays between its voxels.
import { IntList } from '../../../kernel/arrays.js';
import { edgeRings, leadsRing, mateOf, nextCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { normalise, triangleNormal } from '../../../kernel/vectors.js';
import type { Contour } from './contour.js';

/** More rounds flatten wider terraces, and round off more of what is small. */
const ROUNDS = 40;
/** The step against the bending energy; along a curve, anything above 1/4 would be unstable. */
const STEP = 0.24;
/** The shrinkage is averaged over this many rounds, which reaches well beyond the width of a step. */
const AVERAGING_ROUNDS = 60;

/** The neighbours of vertex v are those from `starts[v]` up to `starts[v + 1]`. */
interface Links {
  starts: Int32Array;
  neighbours: Int32Array;
  onCurve: Uint8Array;
}

/** Smooths a surface in place, with each coordinate held within its bounds. Yields now and then. */
export function* fair(surface: Contour, lows: Float64Array, highs: Float64Array): Generator<void> {
  const { positions } = surface;
  const links = findLinks(surface);
  const original = positions.slice();
  const held = (value: number, i: number): number => Math.min(Math.max(value, lows[i]), highs[i]);

  // Descent on the bending energy. With Nesterov's momentum, n rounds do the work of about n² / 8.
  const ahead = positions.slice();
  const once = new Float64Array(positions.length);
  const twice = new Float64Array(positions.length);
  for (let round = 0; round < ROUNDS; round++) {
    laplacian(links, ahead, once);
    laplacian(links, once, twice);
    for (let i = 0; i < positions.length; i++) {
      const next = held(ahead[i] - STEP * twice[i], i);
      ahead[i] = next + (round / (round + 3)) * (next - positions[i]);
      positions[i] = next;
    }
    yield;
  }

  // The moves that flattened steps cancel out over a neighbourhood. What is left is shrinkage, and is given back.
  const normals = vertexNormals(surface);
  const shrinkage = new Float64Array(positions.length / 3);
  for (let i = 0; i < positions.length; i++) shrinkage[(i / 3) | 0] += (original[i] - positions[i]) * normals[i];
  const change = new Float64Array(shrinkage.length);
  for (let round = 0; round < AVERAGING_ROUNDS; round++) {
    laplacian(links, shrinkage, change);
    for (let v = 0; v < shrinkage.length; v++) shrinkage[v] = links.onCurve[v] ? 0 : shrinkage[v] + change[v];
    yield;
  }
  for (let i = 0; i < positions.length; i++) positions[i] = held(positions[i] + shrinkage[(i / 3) | 0] * normals[i], i);
}

/** The mean of each vertex's neighbours less its own value, for one number a vertex or for three. */
function laplacian({ starts, neighbours }: Links, values: Float64Array, out: Float64Array): void {
  const width = (values.length / (starts.length - 1)) | 0;
  for (let vertex = 0; vertex + 1 < starts.length; vertex++)
    for (let k = 0; k < width; k++) {
      let sum = 0;
      for (let at = starts[vertex]; at < starts[vertex + 1]; at++) sum += values[width * neighbours[at] + k];
      out[width * vertex + k] = sum / (starts[vertex + 1] - starts[vertex]) - values[width * vertex + k];
    }
}

function vertexNormals({ positions, triangles }: Contour): Float64Array {
  const normals = new Float64Array(positions.length);
  const normal = new Float64Array(3);
  for (let at = 0; at < triangles.length; at += 3) {
    triangleNormal(positions, triangles[at], triangles[at + 1], triangles[at + 2], normal);
    for (let corner = at; corner < at + 3; corner++)
      for (let k = 0; k < 3; k++) normals[3 * triangles[corner] + k] += normal[k];
  }
  for (let at = 0; at < normals.length; at += 3) normalise(normals.subarray(at, at + 3));
  return normals;
}

/** A vertex on a curve where patches meet has only its neighbours along the curve, so that no patch pulls it aside. */
function findLinks({ positions, triangles, behind, ahead }: Contour): Links {
  const count = positions.length / 3;
  const rings = edgeRings(triangles, count);
  const isCurve = (side: number): boolean => {
    const [one, other] = [triangleOf(side), triangleOf(rings[side])];
    return mateOf(rings, side) < 0 || behind[one] !== behind[other] || ahead[one] !== ahead[other];
  };
  const onCurve = new Uint8Array(count);
  for (let side = 0; side < triangles.length; side++)
    if (isCurve(side)) onCurve[triangles[side]] = onCurve[triangles[nextCorner(side)]] = 1;
  const [owners, others] = [new IntList(), new IntList()];
  const starts = new Int32Array(count + 1);
  const link = (side: number, vertex: number, other: number): void => {
    if (onCurve[vertex] && !isCurve(side)) return;
    owners.push(vertex);
    others.push(other);
    starts[vertex]++;
  };
  for (let side = 0; side < triangles.length; side++) {
    if (!leadsRing(rings, side)) continue;
    link(side, triangles[side], triangles[nextCorner(side)]);
    link(side, triangles[nextCorner(side)], triangles[side]);
  }
  for (let vertex = 0; vertex < count; vertex++) starts[vertex + 1] += starts[vertex];
  const neighbours = new Int32Array(owners.length);
  for (let i = 0; i < owners.length; i++) neighbours[--starts[owners.items[i]]] = others.items[i];
  return { starts, neighbours, onCurve };
}
