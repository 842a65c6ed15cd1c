import { IntList } from '../../../kernel/arrays.js';
import { copyPoint, tetrahedronVolume } from '../../../kernel/vectors.js';
import { pointAt } from '../../base/points.js';
import type { Point } from '../../base/types.js';
import { faceSlot, tetOf } from '../../mesh/faces.js';
import type { Metric } from '../../mesh/metric.js';
import { OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import type { Constraints } from '../../stages/improve/constraints.js';
import { VertexGraph } from '../../mesh/vertex-graph.js';
import { Outline } from './outline.js';

/** The metric is tried on an edge of this share of the size. */
const PROBE = 1e-3;
const MOST_STEPS = 10_000;

/** What a lattice needs to know of the tetrahedral mesh that it is laid over. */
export class Survey {
  /** The tetrahedra of the solid, their corners, and their edges. */
  readonly tets: Int32Array;
  readonly corners: Int32Array;
  readonly graph: VertexGraph;
  /** By vertex: the length that edges should have. */
  readonly sizes: Float32Array;
  readonly outline: Outline;
  readonly metric: Metric | undefined;
  /** Two vertices that are in no element, for trying places. */
  private readonly spares: number[];
  private readonly point: Float64Array = new Float64Array(3);

  constructor(
    readonly mesh: TetMesh,
    readonly constraints: Constraints,
  ) {
    this.spares = [0, 1].map(() => mesh.addVertex(this.point));
    this.metric = constraints.metricField?.metricOn(mesh);
    const [tets, corners] = [new IntList(), new IntList()];
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      if (mesh.regions[tet] <= OUTSIDE) continue;
      tets.push(tet);
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) corners.push(mesh.corners[slot]);
    }
    this.tets = tets.view();
    this.corners = corners.view();
    const graph = (this.graph = new VertexGraph(this.corners, 4, mesh.vertexCount));
    this.sizes = new Float32Array(mesh.vertexCount).map((_, vertex) =>
      graph.has(vertex) ? this.sizeAt(pointAt(mesh.positions, vertex)) : 1,
    );
    this.outline = new Outline(mesh, constraints, this.sizes);
  }

  private sizeAt(point: Point): number {
    this.point.set(point);
    return this.constraints.sizeAt(this.point);
  }

  /** The length that edges should have along each axis of a frame, at a point that has some size. */
  spacingsAt(point: Point, size: number, frame: ArrayLike<number>): Point {
    const { metric, mesh } = this;
    if (!metric) return [size, size, size];
    const [from, to] = this.spares;
    mesh.positions.set(point, 3 * from);
    metric.place(from);
    metric.copy(from, to);
    return point.map((_, axis) => {
      for (let k = 0; k < 3; k++) mesh.positions[3 * to + k] = point[k] + PROBE * size * frame[3 * axis + k];
      return (PROBE * size * size) / Math.sqrt(metric.squaredLength(from, to, size));
    }) as Point;
  }

  /** The tetrahedron that holds a point, found by walking from another; or -1. */
  locate(point: Point, tet: number): number {
    const { corners: c, neighbours, positions } = this.mesh;
    const [spare] = this.spares;
    this.point.set(point);
    copyPoint(this.point, 0, positions, spare);
    for (let step = 0, entry = -1; step < MOST_STEPS; step++) {
      let exit = -1;
      // A walk that always tried the faces in the same order could go round in a circle.
      for (let k = 0; k < 4 && exit < 0; k++) {
        const slot = 4 * tet + ((k + (Math.imul(step, 0x9e3779b1) >>> 30)) & 3);
        if (slot === entry) continue;
        if (
          tetrahedronVolume(positions, c[faceSlot(slot, 0)], c[faceSlot(slot, 1)], c[faceSlot(slot, 2)], spare) > 1e-18
        )
          exit = slot;
      }
      if (exit < 0) return tet;
      entry = neighbours[exit];
      if (entry < 0) break;
      tet = tetOf(entry);
    }
    return -1;
  }
}
