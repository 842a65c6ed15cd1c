// Moving a contour's vertices onto a curved crease can fold a narrow triangle over its neighbours. The pleat would be
// meshed as a tiny handle, so it is collapsed away.
import { Envelope } from '../../../envelope/envelope.js';
import { FaceList } from '../../../envelope/face-list.js';
import { InputSurface } from '../../../envelope/input-surface.js';
import { IntList } from '../../../kernel/arrays.js';
import { triangleOf } from '../../../kernel/edge-rings.js';
import { collinear } from '../../../kernel/predicates.js';
import { trianglesMeet } from '../../measure/intersections.js';
import { crossingTriangles } from '../../stages/prepare/soundness.js';
import { TriangleMesh } from '../../stages/prepare/triangle-mesh.js';
import type { Contour } from './contour.js';

const MOST_ROUNDS = 8;

/** Removes the vertices of triangles that cross, where that leaves fewer crossings and moves the surface by less than `reach`, which is at the working `scale`. */
export function unfold(contour: Contour, reach: number, scale: number): Contour {
  const positions = contour.positions.map((x) => x * scale);
  let { triangles } = contour;
  let crossing = crossingTriangles({ positions, triangles });
  if (crossing.size === 0) return contour;
  const unfolder = new Unfolder(positions, contour, reach);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const vertices = new Set([...crossing].flatMap((t) => [...triangles.subarray(3 * t, 3 * t + 3)]));
    if ([...vertices].filter((vertex) => unfolder.remove(vertex)).length === 0) break;
    triangles = unfolder.mesh.live().triangles;
    crossing = crossingTriangles({ positions, triangles });
  }
  const { sources } = unfolder.mesh.live();
  const [ahead, behind] = [contour.ahead, contour.behind].map((labels) => sources.map((t) => labels[t]));
  return { positions: contour.positions, triangles, ahead, behind };
}

class Unfolder {
  readonly mesh: TriangleMesh;
  private readonly envelope: Envelope;
  private readonly fan: IntList = new IntList();

  constructor(
    positions: Float64Array,
    private readonly contour: Contour,
    private readonly reach: number,
  ) {
    const { triangles, ahead } = contour;
    this.mesh = new TriangleMesh(positions, triangles, new Uint8Array(positions.length / 3));
    this.envelope = new Envelope(new InputSurface(positions, triangles, 0), new Float32Array(ahead.length).fill(reach));
  }

  /** Merges a vertex into the neighbour that leaves the fewest crossings, if those are fewer than now. */
  remove(u: number): boolean {
    const { mesh, fan } = this;
    const corners = this.cornersAt(u);
    // Vertices on the sides of the box stay, so that those keep their outlines.
    if (corners.some((corner) => this.contour.ahead[triangleOf(corner)] !== 0)) return false;
    const neighbours = corners.map((corner) => mesh.after(corner));
    const ring = (vertices: number[]): number[] => [
      ...new Set(vertices.flatMap((v) => this.cornersAt(v)).map(triangleOf)),
    ];
    const near = ring(ring(neighbours).flatMap((t) => [...mesh.corners.subarray(3 * t, 3 * t + 3)]));
    let [best, fewest] = [-1, this.countCrossings(corners.map(triangleOf), near)];
    mesh.fan(u, fan);
    for (const v of fewest > 0 ? neighbours : []) {
      const kept = corners.filter((corner) => mesh.after(corner) !== v && mesh.before(corner) !== v);
      if (!mesh.canCollapse(fan, u, v) || !this.staysNear(u, v, kept)) continue;
      const gone = corners.filter((corner) => !kept.includes(corner)).map(triangleOf);
      for (const corner of kept) mesh.corners[corner] = v;
      const count = this.countCrossings(
        kept.map(triangleOf),
        near.filter((t) => !gone.includes(t)),
      );
      for (const corner of kept) mesh.corners[corner] = u;
      if (count < fewest) [best, fewest] = [v, count];
    }
    if (best >= 0) mesh.collapse(fan, best);
    return best >= 0;
  }

  private cornersAt(vertex: number): number[] {
    this.mesh.fan(vertex, this.fan);
    return [...this.fan.view()];
  }

  /** Whether the triangles at some corners have area and lie near the contour with v for u, and u near them. */
  private staysNear(u: number, v: number, corners: number[]): boolean {
    const { mesh } = this;
    const faces = new FaceList();
    for (const corner of corners) {
      if (collinear(mesh.positions, v, mesh.after(corner), mesh.before(corner))) return false;
      faces.add(mesh.positions, v, mesh.after(corner), mesh.before(corner));
    }
    return (
      faces.isNear(Float64Array.of(...mesh.positions.subarray(3 * u, 3 * u + 3), this.reach ** 2)) &&
      corners.every((corner, i) => this.envelope.contains(faces.coordinates, 9 * i, triangleOf(corner)) >= 0)
    );
  }

  private countCrossings(own: number[], near: number[]): number {
    const { positions, corners } = this.mesh;
    const meets = (s: number, t: number): boolean =>
      !(t <= s && own.includes(t)) && trianglesMeet(positions, corners, s, t);
    return own.reduce((sum, s) => sum + near.filter((t) => meets(s, t)).length, 0);
  }
}
