// A closed operand settles nothing beyond its box, so each of hundreds need not walk the whole mesh.
import { IntList, indicesWhere } from '../../../kernel/arrays.js';
import { boundingBox, boxDiagonal } from '../../../kernel/vectors.js';
import { TetMesh } from '../../mesh/tet-mesh.js';
import type { InsideRule } from '../../options/mesh-options.js';
import { cornerOf, tetOf } from '../../mesh/faces.js';
import { type Shell, findSolid, rimVertices } from './solid.js';

/** At the working scale, and far more than any vertex was rounded by. */
const PADDING = 1e-6;
/** A shell with a longer diagonal than this share of the mesh's is near too much of it for a copy to pay. */
const SMALL_SHARE = 0.4;

/** What `findSolid` gives, from only the tetrahedra around the shell where that is small and closed. */
export function findSolidNearby(mesh: TetMesh, shell: Shell, rule: Exclude<InsideRule, 'all'>): Uint8Array {
  const box = boundingBox(mesh.positions, shell.triangles).map((x, k) => x + (k < 3 ? -PADDING : PADDING));
  const isSmall = boxDiagonal(box) < SMALL_SHARE * boxDiagonal(boundingBox(mesh.positions, usedVertices(mesh)));
  if (!isSmall || shell.trackedFaces.length === 0 || rimVertices(mesh, shell).length > 0)
    return findSolid(mesh, shell, rule);
  const tets = new IntList();
  // By tetrahedron: its place in the list, counted from 1.
  const places = new Int32Array(mesh.tetCount);
  const list = (tet: number): void => {
    if (tet < 0 || places[tet] > 0 || !mayReach(mesh, tet, box)) return;
    tets.push(tet);
    places[tet] = tets.length;
  };
  const renamed = (slot: number): number =>
    places[tetOf(slot)] > 0 ? 4 * (places[tetOf(slot)] - 1) + cornerOf(slot) : -1;
  const corners = new IntList();
  const neighbours = new IntList();
  list(tetOf(shell.trackedFaces[0]));
  for (let i = 0; i < tets.length; i++)
    for (let slot = 4 * tets.items[i], end = slot + 4; slot < end; slot++) {
      list(tetOf(mesh.neighbours[slot]));
      corners.push(mesh.corners[slot]);
      neighbours.push(renamed(mesh.neighbours[slot]));
    }
  const trackedFaces = shell.trackedFaces.map((value, at) => (at & 1 ? value : renamed(value)));
  const near = findSolid(
    new TetMesh(mesh.positions, corners.view(), neighbours.view()),
    { ...shell, trackedFaces },
    rule,
  );
  const inside = new Uint8Array(mesh.tetCount);
  for (let i = 0; i < tets.length; i++) inside[tets.items[i]] = near[i];
  return inside;
}

/** The points that only helped to cut the mesh lie far outside it. */
function usedVertices({ vertexCount, anchors }: TetMesh): Int32Array {
  return indicesWhere(vertexCount, (vertex) => anchors[vertex] >= 0);
}

function mayReach({ positions: p, corners: c }: TetMesh, tet: number, box: Float64Array): boolean {
  for (let k = 0; k < 3; k++) {
    let low = Infinity;
    let high = -Infinity;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      low = Math.min(low, p[3 * c[slot] + k]);
      high = Math.max(high, p[3 * c[slot] + k]);
    }
    if (low > box[3 + k] || high < box[k]) return false;
  }
  return true;
}
