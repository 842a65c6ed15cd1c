import { allocate } from '../kernel/arrays.js';
import { edgeRings, mateOf, triangleOf } from '../kernel/edge-rings.js';
import { copyPoint, normalise, squaredDistance, triangleNormal } from '../kernel/vectors.js';
import { closestOnTriangle } from './closest-point.js';
import { TriangleTree } from './triangle-tree.js';

const MOST_STEPS = 50;

/** The surface that an envelope surrounds, with what it takes to search it and to walk across it. */
export class InputSurface {
  readonly tree: TriangleTree;
  /** The triangle across each side, where there is just one and it faces the same way; else -1. */
  readonly across: Int32Array;
  /** Unit normals; zero for a triangle too thin for doubles to tell which way it faces. */
  readonly normals: Float32Array;

  private readonly squaredTrust: number;

  /** `trust` is the farthest that `project` takes a walk's end for the foot of a point. Memory is `shared` for threads. */
  constructor(
    positions: Float64Array,
    triangles: Int32Array,
    trust: number,
    rings: Int32Array = edgeRings(triangles, positions.length / 3),
    shared: boolean = false,
  ) {
    this.squaredTrust = trust * trust;
    this.tree = new TriangleTree(positions, triangles, shared);
    this.across = allocate(Int32Array, triangles.length, shared);
    this.normals = allocate(Float32Array, triangles.length, shared);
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

  /**
   * Finds the point of the surface under a point by walking from a triangle near it, which is quicker than a search and
   * keeps to the same sheet. Writes it to `foot`, and returns its triangle.
   */
  project(point: Float64Array, start: number, foot: Float64Array): number {
    const { tree, normals: n } = this;
    const c = tree.coordinates;
    for (let t = start, previous = -1, step = 0; t >= 0 && step < MOST_STEPS; step++) {
      let exit = -1;
      let farthest = 0;
      for (let side = 0; side < 3; side++) {
        const from = 9 * t + 3 * side;
        const to = side === 2 ? 9 * t : from + 3;
        const x = c[to] - c[from];
        const y = c[to + 1] - c[from + 1];
        const z = c[to + 2] - c[from + 2];
        const beyond =
          (point[0] - c[from]) * (y * n[3 * t + 2] - z * n[3 * t + 1]) +
          (point[1] - c[from + 1]) * (z * n[3 * t] - x * n[3 * t + 2]) +
          (point[2] - c[from + 2]) * (x * n[3 * t + 1] - y * n[3 * t]);
        if (beyond <= farthest) continue;
        farthest = beyond;
        exit = side;
      }
      const next = exit < 0 ? t : this.across[3 * t + exit];
      if (next === t || (next === previous && next >= 0)) {
        // Too far to be the foot means that the walk went astray, over a crease or a triangle without a normal.
        if (closestOnTriangle(point, c, 9 * t, foot) < this.squaredTrust) return t;
        break;
      }
      previous = t;
      t = next;
    }
    const nearest = tree.nearest(point, start);
    copyPoint(tree.closest, 0, foot, 0);
    return nearest;
  }
}
