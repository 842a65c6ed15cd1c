// The drawing as a labelled triangulation, whose borders can be redrawn. The mark of a border is twice the number of a
// segment that it lies along, plus one if it runs the other way.
import { Bezier } from './bezier.js';
import { signedArea } from './geometry.js';
import { type Segment, distanceFrom } from './linework.js';
import type { Scene } from './scene.js';
import { BOX_CORNERS, NONE, OUTSIDE, type Triangulation, next, previous, triangleOf } from './triangulation.js';

export class Domain {
  constructor(
    readonly scene: Scene,
    readonly mesh: Triangulation,
    readonly regionNames: string[],
    /** x and y of both ends of each border that was left with no region on either side. */
    readonly dropped: number[] = [],
  ) {}

  clone(): Domain {
    return new Domain(this.scene, this.mesh.clone(), this.regionNames, [...this.dropped]);
  }

  segmentOf(edge: number): Segment {
    return this.scene.segments[this.mesh.marks[edge] >> 1];
  }

  /** How far a vertex is from the segment of a border. */
  offset(vertex: number, edge: number): number {
    return distanceFrom(this.segmentOf(edge), this.mesh.xy[2 * vertex], this.mesh.xy[2 * vertex + 1]);
  }

  /** Whether an edge lies on a line that is to stay in the mesh for its own sake. */
  isLine(edge: number): boolean {
    const { isLines, outlines } = this.scene;
    return isLines && this.mesh.isBorder(edge) && outlines[this.segmentOf(edge).outline].shape !== undefined;
  }

  /** Unmarks a border that parts nothing. Its flips are left for `restoreDelaunay`. */
  dropIfIdle(edge: number): void {
    const { mesh } = this;
    const label = mesh.labelLeftOf(edge);
    if (!mesh.isBorder(edge) || label !== mesh.labelRightOf(edge) || (label !== OUTSIDE && this.isLine(edge))) return;
    if (label === OUTSIDE) this.recordDropped(edge);
    mesh.setMark(edge, NONE);
    mesh.suspect(edge);
  }

  private recordDropped(edge: number): void {
    const { xy, origins } = this.mesh;
    for (const vertex of [origins[edge], origins[next(edge)]]) this.dropped.push(xy[2 * vertex], xy[2 * vertex + 1]);
  }

  /** Removes a vertex that no border needs. */
  removeIfIdle(vertex: number): void {
    const { mesh } = this;
    if (vertex < BOX_CORNERS || mesh.leaving[vertex] === NONE || mesh.pinned[vertex]) return;
    if (mesh.borderAfter(mesh.leaving[vertex]) === NONE) mesh.remove(vertex);
  }

  /**
   * Gives the triangle to the left of a border to the region on its right. The border then runs along the other two
   * sides, which take `mark` where they have none.
   */
  absorb(edge: number, mark: number = this.mesh.marks[edge]): void {
    const { mesh } = this;
    const sides = [next(edge), previous(edge)];
    const corners = [edge, ...sides].map((side) => mesh.origins[side]);
    mesh.labels[triangleOf(edge)] = mesh.labelRightOf(edge);
    if (mesh.labelRightOf(edge) === OUTSIDE) this.recordDropped(edge);
    mesh.setMark(edge, NONE);
    mesh.suspect(edge);
    for (const side of sides) {
      if (!mesh.isBorder(side)) mesh.setMark(side, mark ^ 1);
      this.dropIfIdle(side);
      mesh.onChange?.(triangleOf(mesh.twins[side]));
    }
    mesh.onChange?.(triangleOf(edge));
    mesh.restoreDelaunay();
    for (const corner of corners) this.removeIfIdle(corner);
  }

  /** The mark for a border from a to b that was not drawn, and lies within `reach` of the curve of the border `near`. */
  markForCut(a: number, b: number, near: number, reach: number): number {
    const [ax, ay, bx, by] = [a, b].flatMap((vertex) => [this.mesh.xy[2 * vertex], this.mesh.xy[2 * vertex + 1]]);
    const { outline, flatness } = this.segmentOf(near);
    const cut = { ax, ay, bx, by, curve: new Bezier([ax, ay, bx, by]), from: 0, to: 1, outline, loop: NONE };
    return 2 * (this.scene.segments.push({ ...cut, flatness: flatness + reach }) - 1);
  }

  /** The area of each region out to its curves, and the length of its borders. */
  measureRegions(): { areas: Float64Array; perimeters: Float64Array } {
    const { mesh } = this;
    const { xy, origins, labels } = mesh;
    const [areas, perimeters] = [0, 1].map(() => new Float64Array(this.regionNames.length));
    for (let t = 0; t < mesh.triangleCount; t++)
      if (mesh.isMeshed(t)) areas[labels[t]] += signedArea(xy, origins[3 * t], origins[3 * t + 1], origins[3 * t + 2]);
    for (const edge of mesh.borders()) {
      const label = mesh.labelLeftOf(edge);
      if (label === OUTSIDE) continue;
      perimeters[label] += mesh.length(edge);
      areas[label] += (mesh.marks[edge] & 1 ? -1 : 1) * meanSag(this.segmentOf(edge)) * mesh.length(edge);
    }
    return { areas, perimeters };
  }
}

/** How far a curve lies to the right of its segment, on average: two thirds of the way to its middle, as for a parabola. */
function meanSag({ ax, ay, bx, by, curve, from, to }: Segment): number {
  if (curve.isStraight) return 0;
  const { x, y } = curve.evaluate((from + to) / 2);
  return ((2 / 3) * ((x - ax) * (by - ay) - (y - ay) * (bx - ax))) / Math.hypot(bx - ax, by - ay);
}
