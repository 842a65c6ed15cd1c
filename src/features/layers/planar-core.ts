import { orient2d } from 'robust-predicates';
import { nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { inner, meanOf, pointAt, times, unit } from '../../base/points.js';
import { TriangleSides } from '../../mesh/triangle-edges.js';
import { Core, FLAT } from './core.js';
import type { Front } from './front.js';

const TOLERATED_COST = 1 / Math.sin((15 * Math.PI) / 180) ** 2;
const MENDING_ROUNDS = 4;

/** A core of triangles, which flips and smoothing mend. A triangle costs 1 / sin² of its smallest angle. */
export class PlanarCore extends Core {
  readonly positions: Float64Array;
  readonly corners: Int32Array;
  /** The edges of the boundary, each from its lower vertex. */
  private readonly held: Set<string> = new Set();

  constructor(front: Front) {
    super(front, TOLERATED_COST);
    this.positions = front.positions.slice();
    this.corners = front.corners.slice();
    for (const { corners } of [...front.faces, ...front.sides]) this.held.add(keyOf(corners[0], corners[1]));
    this.gatherStars();
    this.freeStraightSides();
  }

  *improve(): Generator<void> {
    const { moved, positions } = this;
    for (let round = 0; round < MENDING_ROUNDS; round++) {
      this.flip();
      for (const vertex of moved) {
        if (this.freedoms.has(vertex)) continue;
        const [from, before] = [pointAt(positions, vertex), this.worstAt(vertex)];
        positions.set(meanOf(positions, this.ringOf(vertex)), 3 * vertex);
        if (this.worstAt(vertex) >= before) positions.set(from, 3 * vertex);
      }
      yield;
    }
    moved.clear();
  }

  protected isAlive(): boolean {
    return true;
  }

  protected costOf(triangle: number): number {
    return this.costAt(this.corners[3 * triangle], this.corners[3 * triangle + 1], this.corners[3 * triangle + 2]);
  }

  private costAt(a: number, b: number, c: number): number {
    const p = this.positions;
    const area = -orient2d(p[3 * a], p[3 * a + 1], p[3 * b], p[3 * b + 1], p[3 * c], p[3 * c + 1]);
    const [ab, bc, ca] = [squaredDistance(p, a, b), squaredDistance(p, b, c), squaredDistance(p, c, a)];
    return area > 0 ? Math.max(ab * bc, bc * ca, ca * ab) / (area * area) : Infinity;
  }

  /** Flips each edge near a moved vertex where that makes the worse of its triangles better. No triangle changes twice. */
  private flip(): void {
    const { corners, moved } = this;
    const sides = new TriangleSides(corners.slice());
    const changed = new Set<number>();
    for (let side = 0; side < corners.length; side++) {
      const twin = sides.twinOf(side);
      const [own, other] = [triangleOf(side), triangleOf(twin)];
      if (twin < side || changed.has(own) || changed.has(other)) continue;
      const [a, b, c, d] = [side, nextCorner(side), previousCorner(side), previousCorner(twin)].map(
        (slot) => corners[slot],
      );
      if (![a, b, c, d].some((vertex) => moved.has(vertex)) || this.held.has(keyOf(a, b))) continue;
      if (Math.max(this.costAt(a, d, c), this.costAt(b, c, d)) >= Math.max(this.costOf(own), this.costOf(other)))
        continue;
      corners.set([a, d, c], 3 * own);
      corners.set([b, c, d], 3 * other);
      changed.add(own).add(other);
    }
    this.gatherStars();
  }

  /** Lets a vertex between two sides of one tag move along them, if they are in line. */
  private freeStraightSides(): void {
    const { front } = this;
    for (const [vertex, faces] of front.verticesAmongSides()) {
      const [one, other] = faces.map((face) => front.sideAt(vertex, face));
      const line = unit(one.spokes[0]);
      if (faces.length === 2 && one.tag === other.tag && -inner(line, unit(other.spokes[0])) > FLAT)
        this.freedoms.set(vertex, (step) => times(line, inner(step, line)));
    }
  }
}

function keyOf(a: number, b: number): string {
  return `${Math.min(a, b)} ${Math.max(a, b)}`;
}
