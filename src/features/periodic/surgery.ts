// Changes to the sides of a cell that must come about, whatever they cost in quality. The outside is bare.
import { orient2d } from 'robust-predicates';
import { SMOOTH } from '../../../envelope/creases.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { pointAt } from '../../base/points.js';
import type { Point } from '../../base/types.js';
import { OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { KEEP_FEATURES } from '../../stages/improve/constraints.js';
import { costOfEnergy } from '../../stages/improve/cost.js';
import type { Operations } from '../../stages/improve/operations.js';
import { planSplit } from '../../stages/improve/split.js';
import type { Star } from '../../stages/improve/star.js';
import type { SideGuard } from './guards.js';
import { type Side, isOn } from './sides.js';

/** A move or a collapse may make an element this bad, for later passes to mend. */
const BEARABLE = costOfEnergy(200);
const LAST_RESORT = costOfEnergy(1e4);
/** Elements worse than this are tidied after each change, so that the next one finds room. */
const UNTIDY = costOfEnergy(8);

export type Triangle = [number, number, number];

/** A face at a vertex: the two vertices that follow it, anticlockwise seen from outside, and the face's slot. */
export type Wing = [b: number, c: number, slot: number];

export class Surgery {
  readonly mesh: TetMesh;

  constructor(
    readonly operations: Operations,
    private readonly guard: SideGuard,
    readonly sides: Side[],
  ) {
    this.mesh = operations.mesh;
  }

  point(vertex: number): Point {
    return pointAt(this.mesh.positions, vertex);
  }

  distance(a: number, b: number): number {
    return Math.sqrt(squaredDistance(this.mesh.positions, a, b));
  }

  /** The faces of the surface at a vertex, or only those on one side. */
  wings(vertex: number, side?: Side): Wing[] {
    const { items, length } = this.gather(vertex).fan;
    const all = Array.from({ length: length / 3 }, (_, i): Wing => [items[3 * i], items[3 * i + 1], items[3 * i + 2]]);
    return side ? all.filter(([b, c]) => isOn(side, this.mesh.positions, vertex, b, c)) : all;
  }

  slotsOn(side: Side): number[] {
    const { mesh } = this;
    const slots: number[] = [];
    for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
      if (mesh.leadsSurfaceFace(slot) && isOn(side, mesh.positions, ...this.triangleAt(slot))) slots.push(slot);
    return slots;
  }

  /** The faces on a side, anticlockwise seen from outside. */
  trianglesOn(side: Side): Triangle[] {
    return this.slotsOn(side).map((slot) => this.triangleAt(slot));
  }

  /** Whether all the faces at a vertex are on one side, so that it may go anywhere among them. */
  isWithin(side: Side, vertex: number): boolean {
    return this.wings(vertex).every(([b, c]) => isOn(side, this.mesh.positions, vertex, b, c));
  }

  /** Whether an edge has just two faces, both on one side. */
  isEdgeWithin(side: Side, a: number, b: number): boolean {
    const wings = this.wings(a).filter((wing) => wing[0] === b || wing[1] === b);
    return wings.length === 2 && wings.every(([c, d]) => isOn(side, this.mesh.positions, a, c, d));
  }

  /** Twice the area of a triangle on a side, with the exact sign: positive if it runs anticlockwise seen from outside. */
  turn({ axis, inward }: Side, a: Point, b: Point, c: Point): number {
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    return inward * orient2d(a[u], a[v], b[u], b[v], c[u], c[v]);
  }

  /** Moves a vertex, unless that spoils an element or, if it `isBound`, takes a face out of the envelope. */
  move(vertex: number, point: Point, isBound: boolean, limit: number = BEARABLE): boolean {
    const { editor, star, mesh } = this.operations;
    if (point.every((x, k) => x === mesh.positions[3 * vertex + k])) return true;
    this.gather(vertex);
    editor.tryAt(Float64Array.from(point), vertex);
    const costs = Float64Array.from(star.slots.view(), (slot) => editor.costWith(slot, editor.trial, Infinity));
    // A move by rounding error makes the worst element worse by as much.
    if (!(Math.max(...costs) < Math.max(limit, 1.01 * star.worstInside))) return false;
    if (isBound) {
      if (!this.mayMove(vertex, point)) return false;
      this.guard.sources.view().forEach((source, i) => editor.setSource(star.fan.items[3 * i + 2], source));
    }
    editor.move(vertex, star.slots, costs, true);
    return true;
  }

  /** Whether the envelope allows a vertex to be at a point. */
  mayMove(vertex: number, point: Point): boolean {
    const { editor } = this.operations;
    editor.tryAt(Float64Array.from(point), vertex);
    return this.unheld(() => this.gather(vertex).allowsReplacement(editor.trial, true));
  }

  /** As `move`, for one within epsilon that has to be made, even if the input is then less well covered there. */
  force(vertex: number, point: Point): boolean {
    const { coverageShare } = this.guard;
    this.guard.coverageShare = -1;
    this.guard.keepsWideFaces = false;
    const isDone = this.move(vertex, point, true, LAST_RESORT);
    this.guard.coverageShare = coverageShare;
    this.guard.keepsWideFaces = true;
    return isDone;
  }

  /** Merges a vertex of the surface into a neighbour, whatever feature it stands for, if the envelope allows. */
  collapse(vertex: number, into: number): boolean {
    const { editor, star, collapser, mesh } = this.operations;
    const [featureType, size] = [mesh.featureTypes[vertex], editor.sizes[into]];
    mesh.featureTypes[vertex] = SMOOTH;
    editor.sizes[into] = Infinity;
    this.gather(vertex);
    const limit = Math.max(BEARABLE, star.worstInside);
    const isDone = this.unheld(() => collapser.collapse(star, into, limit, Infinity, KEEP_FEATURES));
    mesh.featureTypes[vertex] = featureType;
    editor.sizes[into] = size;
    if (isDone) this.tidyAround(into);
    return isDone;
  }

  /** Adds a vertex at a point in a triangle of a side, by splitting that or one of some edges, whichever does least harm. */
  insert(point: Point, triangle: Triangle, edges: number[][]): number {
    const { editor, mesh, star } = this.operations;
    const added = editor.addVertex(Float64Array.from(point), editor.sizes[triangle[0]], SMOOTH);
    const plan = (simplex: number[]): number => {
      star.gather(simplex[0]);
      const tets = Array.from(star.slots.view(), (slot) => tetOf(slot));
      return planSplit(
        editor,
        simplex,
        tets.filter((tet) => simplex.every((v) => mesh.slotOf(tet, v) >= 0)),
        added,
      );
    };
    const simplices = [triangle, ...edges];
    const costs = simplices.map(plan);
    if (!(plan(simplices[costs.indexOf(Math.min(...costs))]) < Infinity)) throw stuck();
    editor.commit();
    this.tidyAround(added);
    return added;
  }

  /**
   * Replaces the faces around a vertex within a side by any other triangles that cover the same polygon. The vertex sinks
   * into the solid, which is always possible, and the dent is filled with a tetrahedron on each new triangle.
   */
  sink(side: Side, vertex: number, triangles: Triangle[]): void {
    const { editor, mesh, star } = this.operations;
    const [[neighbour, , face]] = this.wings(vertex);
    const source = mesh.sources[face];
    const slots = [...star.slots.view()];
    const inside = slots.filter((slot) => mesh.regions[tetOf(slot)] !== OUTSIDE);
    const [region, apex] = [mesh.regions[tetOf(face)], mesh.corners[mesh.neighbours[face]]];
    const sunk = editor.addVertex(Float64Array.from(this.point(vertex)), editor.sizes[vertex], SMOOTH);
    const costsAt = (depth: number): number[] => {
      mesh.positions[3 * sunk + side.axis] = side.level + side.inward * depth;
      const cones = triangles.map(([a, b, c]) => editor.measure.of(a, c, b, sunk, true, Infinity));
      return [...cones, ...inside.map((slot) => editor.costWith(slot, sunk, Infinity))];
    };
    let [best, least] = [0, Infinity];
    for (let depth = this.distance(vertex, neighbour) + editor.sizes[vertex]; depth > 1e-15; depth /= 2) {
      const worst = Math.max(...costsAt(depth));
      if (worst > 4 * least) break;
      if (worst < least) [best, least] = [depth, worst];
    }
    if (least === Infinity) throw stuck();

    const costs = costsAt(best);
    editor.begin();
    for (const slot of slots) editor.remove(tetOf(slot));
    inside.forEach((slot, i) => editor.addWith(slot, sunk, costs[triangles.length + i]));
    triangles.forEach(([a, b, c], i) => {
      editor.add(a, c, b, sunk, region, costs[i]);
      editor.add(a, b, c, apex, OUTSIDE, editor.measure.of(a, b, c, apex, false, Infinity));
      editor.tag(a, b, c, source);
    });
    editor.commit();
    this.dissolve(sunk);
  }

  /** Flips and smooths what is bad around a vertex. The sides stay as they are. */
  tidyAround(vertex: number): void {
    const { editor, mesh, star, flipper, smoother } = this.operations;
    this.gather(vertex);
    for (const tet of Array.from(star.slots.view(), (slot) => tetOf(slot))) {
      if (mesh.regions[tet] <= OUTSIDE || editor.costs[tet] < UNTIDY || flipper.improve(tet, KEEP_FEATURES)) continue;
      for (const corner of mesh.corners.slice(4 * tet, 4 * tet + 4)) {
        if (this.sides.some((side) => isOn(side, mesh.positions, corner))) continue;
        star.gather(corner);
        smoother.smooth(star, true, KEEP_FEATURES);
      }
    }
  }

  /** The same for all the elements there, but only by changes that leave the whole surface as it is. */
  tidyInside(vertex: number): void {
    const { mesh, star, flipper, smoother } = this.operations;
    this.gather(vertex);
    const tets = Array.from(star.slots.view(), (slot) => tetOf(slot)).filter((tet) => mesh.regions[tet] > OUTSIDE);
    for (const corner of new Set(tets.flatMap((tet) => [...mesh.corners.subarray(4 * tet, 4 * tet + 4)]))) {
      star.gather(corner);
      if (star.fan.length === 0) smoother.smooth(star, true, KEEP_FEATURES);
    }
    for (const tet of tets) if (mesh.regions[tet] > OUTSIDE) flipper.improveWithin(tet);
  }

  /** Merges into a vertex its neighbours within a distance, apart from those on a side. */
  absorbNear(vertex: number, reach: number): void {
    const { mesh } = this;
    const slots = this.gather(vertex)
      .slots.view()
      .filter((slot) => mesh.regions[tetOf(slot)] > OUTSIDE);
    for (const other of new Set([...slots].flatMap((slot) => [1, 2, 3].map((k) => mesh.corners[otherSlot(slot, k)])))) {
      if (this.distance(vertex, other) > reach || this.sides.some((side) => isOn(side, mesh.positions, other)))
        continue;
      if (mesh.findEdge(other, vertex) >= 0) this.collapse(other, vertex);
    }
  }

  /** Halves the edges at a vertex that lead away from the sides, and brings the faces there nearer the input. */
  refineWallsAt(vertex: number, isAlongSide: (other: number) => boolean = () => false): void {
    const { star, smoother, mesh } = this.operations;
    for (const other of new Set(this.wings(vertex).flatMap(([b, c]) => [b, c]))) {
      if (isAlongSide(other) || this.sides.some((side) => isOn(side, mesh.positions, vertex, other))) continue;
      const middle = this.operations.splitEdge(vertex, other, 0.5, Infinity);
      if (middle < 0) continue;
      star.gather(middle);
      smoother.snap(star, BEARABLE);
    }
  }

  /** Merges a vertex inside the solid into a neighbour if that does no harm, and otherwise finds it a better place. */
  private dissolve(vertex: number): void {
    const { mesh, star, smoother, collapser, editor } = this.operations;
    star.gather(vertex);
    for (let step = 0; step < 3 && smoother.smooth(star, true, KEEP_FEATURES); step++);
    const slots = [...star.slots.view()];
    const worstWith = (other: number): number =>
      Math.max(
        ...slots.map((slot) => (mesh.slotOf(tetOf(slot), other) < 0 ? editor.costWith(slot, other, Infinity) : 0)),
      );
    const neighbours = [...new Set(slots.flatMap((slot) => [1, 2, 3].map((k) => mesh.corners[otherSlot(slot, k)])))];
    const costs = neighbours.map(worstWith);
    const best = neighbours[costs.indexOf(Math.min(...costs))];
    const isGone = collapser.collapse(star, best, Math.max(UNTIDY, star.worstInside), Infinity, KEEP_FEATURES);
    this.tidyAround(isGone ? best : vertex);
  }

  private triangleAt(slot: number): Triangle {
    return [0, 1, 2].map((k) => this.mesh.faceVertex(slot, k)) as Triangle;
  }

  /** Lists of vertices outlive many changes. The star of one that is gone would be nonsense, and a change to it ruin the store. */
  private gather(vertex: number): Star {
    if (this.mesh.anchors[vertex] < 0) throw stuck();
    this.operations.star.gather(vertex);
    return this.operations.star;
  }

  /** Makes a change that may alter the sides. */
  unheld(change: () => boolean): boolean {
    const { holds } = this.guard;
    this.guard.holds = false;
    const isDone = change();
    this.guard.holds = holds;
    return isDone;
  }
}

/** The sides of this mesh cannot be matched, though those of another mesh of the same input may be. */
export class Unmatched extends TetsmithError {
  /** The input must have a wall at each of `places` for that to be worth a try. */
  constructor(
    message: string,
    readonly places: Point[] = [],
  ) {
    super('bad-input', message);
  }
}

export function stuck(): Unmatched {
  const cause = 'a pore or a region may all but graze one; move the cell a little, or try another --epsilon';
  return new Unmatched(`the sides of the periodic cell could not be given the same triangles: ${cause}`);
}
