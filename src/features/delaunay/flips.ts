// Flips that are judged by the penalty. Unlike a cost, that has terms for pairs of elements, so the best way to fill a
// polygon depends on what lies beside it.
import { IntList } from '../../../kernel/arrays.js';
import { turnCosine } from '../../../kernel/vectors.js';
import { CREASE_COSINE } from '../../measure/delaunay.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { HOLE, OUTSIDE } from '../../mesh/tet-mesh.js';
import { OUTSIDE_CEILING } from '../../stages/improve/constraints.js';
import { ON_HULL } from '../../stages/improve/editor.js';
import type { Operations } from '../../stages/improve/operations.js';
import { partsTags } from '../../stages/improve/star.js';
import { COST, RECORD } from './circumsphere.js';
import { NO_DEPTH, OUTSIDE_LIMIT, type Penalty } from './penalty.js';
import { AS_CREASE } from './watched-edges.js';

/** The most corners of a polygon, and the most elements around an inner edge that is worth trying to remove. */
const WIDTH = 8;
const LARGEST_RING = 6;
/** A flip must gain at least this much, or rounding could send it to and fro. */
const LEAST_GAIN = 1e-3;
/** Outside, the cost counts for just enough to choose between two ways. */
const OUTSIDE_WEIGHT = 1e-6 / OUTSIDE_CEILING;

/**
 * Some vertices of the ring around an edge ab. Each triangle i, k, j that they are cut into stands for two elements: an
 * upper one with b, and a lower one with a.
 */
class Polygon {
  /** The third corner of the triangle on the chord that was last solved. */
  private apex: number = 0;
  private size: number = 0;
  private region: number = 0;
  private ceiling: number = 0.5;
  private stamp: number = 0;
  readonly vertices: Int32Array = new Int32Array(WIDTH);
  /** The depths beyond the upper and the lower face on each side, the one from the last corner to the first included. */
  private readonly beyond: Float64Array = new Float64Array(2 * WIDTH);
  /** By triangle: when it was measured, what it adds by itself, and its two records. */
  private readonly stamps: Int32Array = new Int32Array(WIDTH ** 3);
  private readonly own: Float64Array = new Float64Array(WIDTH ** 3);
  private readonly records: Float64Array = new Float64Array(2 * RECORD * WIDTH ** 3);

  constructor(
    private readonly operations: Operations,
    private readonly penalty: Penalty,
  ) {}

  /** Takes `count` elements of the gathered ring from `start` on, and returns the penalty that they have now. */
  load(start: number, count: number): number {
    const { penalty, vertices, beyond } = this;
    const { mesh, ring } = this.operations;
    const isClosed = count === ring.tets.length;
    this.size = isClosed ? count : count + 1;
    this.stamp++;
    this.region = mesh.regions[ring.tets.items[start]];
    this.ceiling = Math.max(ring.worstOutside, OUTSIDE_LIMIT);
    beyond[2 * this.size - 2] = beyond[2 * this.size - 1] = NO_DEPTH;
    let sum = 0;
    for (let i = 0; i < count; i++) {
      const place = (start + i) % ring.tets.length;
      const tet = ring.tets.items[place];
      vertices[i] = ring.vertices.items[place];
      vertices[i + 1] = ring.vertices.items[place + 1];
      if (this.region === OUTSIDE) continue;
      beyond[2 * i] = penalty.depthBeyond(mesh.slotOf(tet, ring.a));
      beyond[2 * i + 1] = penalty.depthBeyond(mesh.slotOf(tet, ring.b));
      sum += penalty.ofTet(tet);
      if (isClosed || i > 0) sum -= penalty.ofSlot(mesh.slotOf(tet, vertices[i + 1]));
    }
    return sum;
  }

  /** The least penalty that it can be filled with; or infinity, if that is not below the bound. */
  solve(bound: number): number {
    const last = this.size - 1;
    return this.solveChord(0, last, this.beyond[2 * last], this.beyond[2 * last + 1], bound);
  }

  /** Describes the best way to the editor. */
  add(): void {
    const last = this.size - 1;
    this.addUnder(0, last, this.beyond[2 * last], this.beyond[2 * last + 1]);
  }

  /** `upper` and `lower` are the depths beyond the chord's two faces. */
  private solveChord(i: number, j: number, upper: number, lower: number, bound: number): number {
    const { records: r, beyond } = this;
    if (j === i + 1) return this.ofChord(i, j, upper, lower, beyond[2 * i], beyond[2 * i + 1]);
    let best = bound;
    let apex = -1;
    for (let k = i + 1; k < j; k++) {
      const triangle = this.measure(i, k, j);
      const at = 2 * RECORD * triangle;
      let sum = this.own[triangle];
      if (sum < best) sum += this.ofChord(i, j, upper, lower, r[at + 1], r[at + RECORD]);
      if (sum < best) sum += this.solveChord(i, k, r[at + 2], r[at + RECORD + 2], best - sum);
      if (sum < best) sum += this.solveChord(k, j, r[at], r[at + RECORD + 1], best - sum);
      if (!(sum < best)) continue;
      best = sum;
      apex = k;
    }
    this.apex = apex;
    return apex < 0 ? Infinity : best;
  }

  private ofChord(i: number, j: number, upper: number, lower: number, otherUpper: number, otherLower: number): number {
    if (this.region === OUTSIDE) return 0;
    const { penalty, vertices: v } = this;
    const { a, b } = this.operations.ring;
    return penalty.ofFace(v[i], v[j], b, upper, otherUpper) + penalty.ofFace(v[i], v[j], a, lower, otherLower);
  }

  private measure(i: number, k: number, j: number): number {
    const triangle = (i * WIDTH + k) * WIDTH + j;
    if (this.stamps[triangle] === this.stamp) return triangle;
    this.stamps[triangle] = this.stamp;
    const { penalty, vertices: v, records: r, ceiling } = this;
    const { editor, ring } = this.operations;
    const upper = 2 * RECORD * triangle;
    const lower = upper + RECORD;
    let own = Infinity;
    if (this.region === OUTSIDE) {
      r[upper + COST] = editor.measure.of(v[i], v[k], v[j], ring.b, false, ceiling);
      r[lower + COST] = editor.measure.of(v[k], v[i], v[j], ring.a, false, ceiling);
      const worst = Math.max(r[upper + COST], r[lower + COST]);
      if (worst < ceiling) own = OUTSIDE_WEIGHT * Math.min(worst, OUTSIDE_CEILING);
    } else {
      penalty.measure(v[i], v[k], v[j], ring.b, r, upper);
      if (r[upper + COST] < Infinity) {
        penalty.measure(v[k], v[i], v[j], ring.a, r, lower);
        own =
          penalty.ofElement(v[i], v[k], v[j], ring.b, r, upper) +
          penalty.ofElement(v[k], v[i], v[j], ring.a, r, lower) +
          penalty.ofFace(v[i], v[k], v[j], r[upper + 3], r[lower + 3]);
      }
    }
    this.own[triangle] = own;
    return triangle;
  }

  private addUnder(i: number, j: number, upper: number, lower: number): void {
    if (j === i + 1) return;
    const { vertices: v, records: r, region } = this;
    const { editor, ring } = this.operations;
    this.solveChord(i, j, upper, lower, Infinity);
    const k = this.apex;
    const at = 2 * RECORD * this.measure(i, k, j);
    editor.add(v[i], v[k], v[j], ring.b, region, r[at + COST]);
    editor.add(v[k], v[i], v[j], ring.a, region, r[at + RECORD + COST]);
    this.addUnder(i, k, r[at + 2], r[at + RECORD + 2]);
    this.addUnder(k, j, r[at], r[at + RECORD + 1]);
  }
}

/** Removes edges and faces where that lowers the penalty. */
export class Flips {
  /** The ends of edges of the surface that are not to be flipped, two by two. */
  readonly protectedEdges: IntList = new IntList();
  private readonly polygons: Polygon[];
  private readonly records: Float64Array = new Float64Array(3 * RECORD);

  constructor(
    private readonly operations: Operations,
    private readonly penalty: Penalty,
  ) {
    this.polygons = [new Polygon(operations, penalty), new Polygon(operations, penalty)];
  }

  /** Tries the flips that would remove what is wrong with a tetrahedron. */
  mend(tet: number, mayCutCreases: boolean): boolean {
    const { penalty } = this;
    // A bit for each face at fault.
    let faces = penalty.isBadlyShaped(tet) || penalty.breaksLimit(tet) ? 15 : 0;
    for (let k = 0; k < 4; k++) {
      const slot = 4 * tet + k;
      if (penalty.isShallow(slot)) faces |= penalty.isBoundary(slot) ? 15 : 1 << k;
      else if (penalty.isFaultyFace(slot)) faces |= 1 << k;
    }
    for (let i = 0; i < 3; i++)
      for (let j = i + 1; j < 4; j++)
        if (faces & ~((1 << i) | (1 << j)) && this.removeEdge(4 * tet + i, 4 * tet + j, 0, mayCutCreases)) return true;
    for (let k = 0; k < 4; k++) if (faces & (1 << k) && this.removeFace(4 * tet + k)) return true;
    return false;
  }

  /** The edge between two slots goes if that adds less than `allowance` to the penalty. */
  removeEdge(from: number, to: number, allowance: number, mayCutCreases: boolean): boolean {
    const { ring } = this.operations;
    if (!ring.gather(from, to, 2 * WIDTH - 2)) return false;
    if (ring.places.length > 0) return this.flipSurface(allowance, mayCutCreases);
    if (ring.tets.length > LARGEST_RING) return false;
    const [polygon] = this.polygons;
    const before = polygon.load(0, ring.tets.length);
    const after = polygon.solve(before + allowance - LEAST_GAIN);
    if (after === Infinity) return false;
    this.removeRing();
    polygon.add();
    this.commit(after - before);
    return true;
  }

  private isProtected(a: number, b: number): boolean {
    const { items, length } = this.protectedEdges;
    for (let at = 0; at < length; at++) if (items[at] === a && items[at ^ 1] === b) return true;
    return false;
  }

  /** The edge gives way to the other diagonal of its two faces. */
  private flipSurface(allowance: number, mayCutCreases: boolean): boolean {
    const { mesh, ring, constraints } = this.operations;
    const { a, b, places, sources, tets } = ring;
    if (places.length !== 2 || this.isProtected(a, b)) return false;
    const span = places.items[1] - places.items[0];
    if (span >= WIDTH || tets.length - span >= WIDTH) return false;
    const source = sources.items[0];
    if ((source === HOLE) !== (sources.items[1] === HOLE) || partsTags(constraints.patchIds, source, sources.items[1]))
      return false;
    const c = ring.vertices.items[places.items[0]];
    const d = ring.vertices.items[places.items[1]];
    const { watched } = this.penalty;
    const reason = watched.reasonFor(c, d);
    if (turnCosine(mesh.positions, c, d, a, b) < CREASE_COSINE) watched.set(c, d, AS_CREASE);
    if (this.replaceDiagonal(c, d, allowance, mayCutCreases)) return true;
    watched.set(c, d, reason);
    return false;
  }

  private replaceDiagonal(c: number, d: number, allowance: number, mayCutCreases: boolean): boolean {
    const { mesh, ring, editor, star, constraints } = this.operations;
    const { a, b, places, tets } = ring;
    const [span, source] = [places.items[1] - places.items[0], ring.sources.items[0]];
    // The side that is likelier to refuse goes first.
    const first = mesh.regions[tets.items[places.items[0]]] === OUTSIDE ? 1 : 0;
    const one = this.polygons[first];
    const other = this.polygons[1 - first];
    const before =
      this.polygons[0].load(places.items[0], span) + this.polygons[1].load(places.items[1], tets.length - span);
    const bound = before + allowance - LEAST_GAIN;
    let after = one.solve(bound);
    if (after < bound) after += other.solve(bound - after);
    if (!(after < bound) || (!mayCutCreases && ring.isCrease())) return false;

    if (editor.pinned[c] === ON_HULL || editor.pinned[d] === ON_HULL) return false;
    star.gather(c);
    if (star.facesOn(d) > 0) return false;
    const { guard } = constraints;
    guard.begin();
    guard.remove(mesh.positions, a, b, c);
    guard.remove(mesh.positions, a, b, d);
    guard.add(mesh.positions, a, c, d, source);
    guard.add(mesh.positions, b, c, d, source);
    if (!guard.allows(true)) return false;
    this.removeRing();
    one.add();
    other.add();
    editor.tag(a, c, d, guard.sources.items[0]);
    editor.tag(b, c, d, guard.sources.items[1]);
    this.commit(after - before);
    return true;
  }

  /** The two elements on a face give way to three around the edge between their far corners. */
  private removeFace(slot: number): boolean {
    const { penalty, records: r } = this;
    const { mesh, editor } = this.operations;
    if (penalty.isBoundary(slot)) return false;
    const { corners } = mesh;
    const [tet, other] = [tetOf(slot), tetOf(mesh.neighbours[slot])];
    const u = corners[slot];
    const v = corners[mesh.neighbours[slot]];
    let after = 0;
    editor.begin();
    for (let k = 0; k < 3; k++) {
      const c = corners[otherSlot(slot, k + 1)];
      const d = corners[otherSlot(slot, ((k + 1) % 3) + 1)];
      const third = otherSlot(slot, ((k + 2) % 3) + 1);
      penalty.measure(u, v, c, d, r, RECORD * k);
      if (r[RECORD * k + COST] === Infinity) return false;
      after +=
        penalty.ofElement(u, v, c, d, r, RECORD * k) +
        penalty.ofFace(v, c, d, r[RECORD * k], penalty.depthBeyond(mesh.slotOf(other, corners[third]))) +
        penalty.ofFace(u, c, d, r[RECORD * k + 1], penalty.depthBeyond(third));
      editor.add(u, v, c, d, mesh.regions[tet], r[RECORD * k + COST]);
    }
    for (let k = 0; k < 3; k++)
      after += penalty.ofFace(u, v, corners[otherSlot(slot, k + 1)], r[RECORD * k + 3], r[RECORD * ((k + 2) % 3) + 2]);
    const before = penalty.ofTet(tet) + penalty.ofTet(other) - penalty.ofSlot(slot);
    if (!(after < before - LEAST_GAIN)) return false;
    editor.remove(tet);
    editor.remove(other);
    this.commit(after - before);
    return true;
  }

  private removeRing(): void {
    const { editor, ring } = this.operations;
    editor.begin();
    for (let i = 0; i < ring.tets.length; i++) editor.remove(ring.tets.items[i]);
  }

  private commit(change: number): void {
    const { editor } = this.operations;
    editor.commit();
    for (let i = 0; i < editor.made.length; i++) this.penalty.update(editor.made.items[i]);
    this.penalty.change += change;
  }
}
