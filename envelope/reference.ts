import { edgeRings, mateOf, triangleOf } from '../kernel/edge-rings.js';
import { normalise, squaredDistance, triangleNormal } from '../kernel/vectors.js';
import { TriangleTree } from './triangle-tree.js';

/** The surface that an envelope surrounds, with what it takes to search it and to walk across it. */
export class Reference {
  readonly tree: TriangleTree;
  /** The triangle across each side, where there is just one and it faces the same way; else -1. */
  readonly across: Int32Array;
  /** Unit normals; zero for a triangle too thin for doubles to tell which way it faces. */
  readonly normals: Float32Array;

  constructor(
    positions: Float64Array,
    triangles: Int32Array,
    rings: Int32Array = edgeRings(triangles, positions.length / 3),
  ) {
    this.tree = new TriangleTree(positions, triangles);
    this.across = new Int32Array(triangles.length);
    this.normals = new Float32Array(triangles.length);
    const normal = new Float64Array(3);
    for (let at = 0; at < triangles.length; at += 3) {
      const a = triangles[at];
      const b = triangles[at + 1];
      const c = triangles[at + 2];
      triangleNormal(positions, a, b, c, normal);
      const sure = normalise(normal) > 1e-10 * (squaredDistance(positions, a, b) + squaredDistance(positions, a, c));
      for (let k = 0; k < 3; k++) {
        const mate = mateOf(rings, at + k);
        this.across[at + k] = mate >= 0 && triangles[mate] !== triangles[at + k] ? triangleOf(mate) : -1;
        this.normals[at + k] = sure ? normal[k] : 0;
      }
    }
  }
}
