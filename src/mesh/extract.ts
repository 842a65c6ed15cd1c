import { IntList } from '../../kernel/arrays.js';
import { copyPoint } from '../../kernel/vectors.js';
import { TetsmithError } from '../errors.js';
import { spatialOrder } from './spatial-order.js';
import { OUTSIDE, type TetMesh } from './tet-mesh.js';

/** The solid alone, in plain arrays. */
export interface Extract {
  positions: Float64Array;
  tetrahedra: Uint32Array;
  /** From zero: the store's region less one. */
  regions: Uint32Array;
  /** The outer faces, `outerCount` of them, and then those between regions. */
  boundary: Uint32Array;
  outerCount: number;
  /** The source of each of those faces, or HOLE. */
  sources: Int32Array;
}

/** Takes the solid out of the store, with vertices and elements numbered so that neighbours are near in memory. */
export function extract(mesh: TetMesh): Extract {
  const { corners } = mesh;
  const tets = new IntList();
  const renumbered = new Int32Array(mesh.vertexCount).fill(-1);
  const used = new IntList();
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    if (mesh.regions[tet] <= OUTSIDE) continue;
    tets.push(tet);
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      if (renumbered[corners[slot]] < 0) used.push(corners[slot]);
      renumbered[corners[slot]] = 0;
    }
  }
  if (tets.length === 0)
    throw new TetsmithError('no-solid', 'the input encloses nothing but specks far smaller than epsilon');
  for (const vertex of mesh.exact.keys())
    if (renumbered[vertex] >= 0)
      throw new TetsmithError('internal', 'a vertex could not be rounded without inverting an element');
  const unordered = new Float64Array(3 * used.length);
  for (let i = 0; i < used.length; i++) copyPoint(mesh.positions, used.items[i], unordered, i);
  const positions = new Float64Array(unordered.length);
  spatialOrder(unordered).forEach((from, to) => {
    renumbered[used.items[from]] = to;
    copyPoint(unordered, from, positions, to);
  });

  const lowestOf = (tet: number): number =>
    Math.min(
      renumbered[corners[4 * tet]],
      renumbered[corners[4 * tet + 1]],
      renumbered[corners[4 * tet + 2]],
      renumbered[corners[4 * tet + 3]],
    );
  const starts = new Int32Array(used.length + 1);
  for (let i = 0; i < tets.length; i++) starts[lowestOf(tets.items[i]) + 1]++;
  for (let vertex = 1; vertex < starts.length; vertex++) starts[vertex] += starts[vertex - 1];
  const order = new Int32Array(tets.length);
  for (let i = 0; i < tets.length; i++) order[starts[lowestOf(tets.items[i])]++] = tets.items[i];

  const tetrahedra = new Uint32Array(4 * order.length);
  const regions = new Uint32Array(order.length);
  const outer = new IntList();
  const inner = new IntList();
  for (let i = 0; i < order.length; i++) {
    regions[i] = mesh.regions[order[i]] - 1;
    for (let k = 0, slot = 4 * order[i]; k < 4; k++, slot++) {
      tetrahedra[4 * i + k] = renumbered[corners[slot]];
      if (mesh.leadsSurfaceFace(slot)) (mesh.regionBeyond(slot) === OUTSIDE ? outer : inner).push(slot);
    }
  }
  const outerCount = outer.length;
  for (const slot of inner.view()) outer.push(slot);
  const boundary = new Uint32Array(3 * outer.length);
  for (let i = 0; i < outer.length; i++)
    for (let k = 0; k < 3; k++) boundary[3 * i + k] = renumbered[mesh.faceVertex(outer.items[i], k)];
  return {
    positions,
    tetrahedra,
    regions,
    boundary,
    outerCount,
    sources: outer.view().map((slot) => mesh.sources[slot]),
  };
}
