// The search for better elements, on a cell whose sides match. The guard holds the sides against every ordinary move;
// here a change to a side is made on all its images at once, so that they still match.
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import { tetOf } from '../../mesh/faces.js';
import type { Point } from '../../base/types.js';
import { KEEP_FEATURES } from '../../stages/improve/constraints.js';
import { Perturber } from '../../stages/improve/perturb.js';
import { Polisher } from '../../stages/improve/polish.js';
import { type Period, type Side, isOn, orbitOf } from './sides.js';
import type { Surgery } from './surgery.js';

/** A vertex tries so many places, each up to this share of the way to a neighbour or as far the other way. */
const PLACES_TRIED = 10;
const FARTHEST_SLIDE = 0.35;
/** A slide is taken if it brings the worst cost down to this share. */
const GAIN = 0.98;

export class SideSearch extends Perturber {
  /** For each vertex on a side: it and all its images. */
  private readonly orbits: Map<number, number[]> = new Map();

  constructor(
    private readonly surgery: Surgery,
    periods: Period[],
  ) {
    super(surgery.operations, new Polisher(surgery.operations));
    const byPlace = new Map<string, number[]>();
    for (const vertex of new Set(surgery.sides.flatMap((side) => surgery.trianglesOn(side).flat()))) {
      const key = orbitOf(periods, surgery.point(vertex));
      byPlace.set(key, [...(byPlace.get(key) ?? []), vertex]);
    }
    for (const orbit of byPlace.values()) this.addOrbit(orbit);
  }

  protected override descend(tet: number, freedom: number, mayCollapse: boolean): boolean {
    const { mesh, editor } = this.operations;
    if (super.descend(tet, freedom, mayCollapse)) return true;
    const goal = GAIN * editor.costs[tet];
    for (const vertex of mesh.corners.slice(4 * tet, 4 * tet + 4))
      if (this.sidesAt(vertex).length > 0 && this.slide(vertex) && editor.costs[tet] < goal) return true;
    return false;
  }

  protected override collapse(u: number, v: number, freedom: number): boolean {
    const { surgery } = this;
    const sides = this.sidesAt(u);
    if (sides.length === 0) return super.collapse(u, v, freedom);
    const leavesOutline = (side: Side): boolean => !surgery.isWithin(side, u) && surgery.isEdgeWithin(side, u, v);
    if (this.sidesAt(u, v).length < sides.length || sides.some(leavesOutline)) return false;
    const edges = this.imagesOf(u, v);
    if (!this.onAll(edges, (a, b) => this.merge(a, b, freedom))) return false;
    // A face of a wall may have come to lie in one side alone.
    const facesAt = (vertex: number): string =>
      this.sidesAt(vertex)
        .map((side) => surgery.wings(vertex, side).length)
        .join();
    this.isSpoilt ||= new Set(this.orbits.get(v)!.map(facesAt)).size > 1;
    return this.slide(v) || true;
  }

  protected override split(from: number, to: number, freedom: number): boolean {
    const { operations } = this;
    const [u, v] = [from, to].map((slot) => operations.mesh.corners[slot]);
    if (this.sidesAt(u, v).length === 0) return super.split(from, to, freedom);
    const middles: number[] = [];
    const isSplit = (a: number, b: number): boolean => {
      middles.push(operations.splitEdge(a, b, 0.5, Infinity));
      return middles.at(-1)! >= 0;
    };
    if (!this.onAll(this.imagesOf(u, v), isSplit)) return false;
    this.addOrbit(middles);
    return this.slide(middles[0]) || true;
  }

  protected override flip(from: number, to: number, freedom: number): boolean {
    const { mesh } = this.operations;
    const [u, v] = [mesh.corners[from], mesh.corners[to]];
    const [side] = this.sidesAt(u, v);
    if (!side) return super.flip(from, to, freedom);
    const isFlipped = (a: number, b: number): boolean => {
      const tet = tetOf(this.surgery.wings(a).find(([next]) => next === b)![2]);
      return super.flip(mesh.slotOf(tet, a), mesh.slotOf(tet, b), KEEP_FEATURES);
    };
    return this.surgery.isEdgeWithin(side, u, v) && this.onAll(this.imagesOf(u, v), isFlipped);
  }

  /** Makes a change at an edge and at its images. One that is made at only some of them spoils the trial. */
  private onAll(edges: [number, number][], change: (a: number, b: number) => boolean): boolean {
    const failed = edges.findIndex(([a, b]) => !this.surgery.unheld(() => change(a, b)));
    this.isSpoilt ||= failed > 0;
    return failed < 0;
  }

  /** Moves a vertex and its images along an edge of its sides, where that betters the worst element at any of them. */
  private slide(vertex: number): boolean {
    const { surgery } = this;
    const { mesh, editor, star } = this.operations;
    const orbit = this.orbits.get(vertex)!;
    const sideCount = this.sidesAt(vertex).length;
    const ends = [...new Set(surgery.wings(vertex).flatMap(([b, c]) => [b, c]))].filter(
      (end) => this.sidesAt(vertex, end).length === sideCount,
    );
    const stars = orbit.map((image) => {
      star.gather(image);
      return star.slots.view().filter((slot) => mesh.regions[tetOf(slot)] > OUTSIDE);
    });
    const least = GAIN * Math.max(...stars.flatMap((slots) => Array.from(slots, (slot) => editor.costs[tetOf(slot)])));
    const here = orbit.map((image) => surgery.point(image));
    for (let tries = 0; tries < PLACES_TRIED && ends.length > 0; tries++) {
      const [from, to] = [surgery.point(vertex), surgery.point(ends[this.pick(ends.length)])];
      const share = FARTHEST_SLIDE * (2 * this.random() - 1) ** 3;
      const places = here.map((point) => point.map((x, k) => x + share * (to[k] - from[k])) as Point);
      const isBetter = orbit.every((image, i) => {
        editor.tryAt(Float64Array.from(places[i]), image);
        return stars[i].every((slot) => editor.costWith(slot, editor.trial, least) < least);
      });
      if (!isBetter || !orbit.every((image, i) => surgery.mayMove(image, places[i]))) continue;
      return this.onAll(
        orbit.map((image, i) => [image, i]),
        (image, i) => surgery.move(image, places[i], true, Infinity),
      );
    }
    return false;
  }

  /** An edge, and the same edge on the sides opposite to those that it lies in. */
  private imagesOf(u: number, v: number): [number, number][] {
    const { surgery } = this;
    const axes = this.sidesAt(u, v).map(({ axis }) => axis);
    const [start, end] = [surgery.point(u), surgery.point(v)];
    const isAt = (vertex: number, point: Point): boolean => surgery.point(vertex).every((x, k) => x === point[k]);
    return this.orbits.get(u)!.flatMap((a): [number, number][] => {
      const at = surgery.point(a);
      const imageOf = (point: Point): Point => point.map((x, k) => (axes.includes(k) ? at[k] : x)) as Point;
      return isAt(a, imageOf(start)) ? [[a, this.orbits.get(v)!.find((b) => isAt(b, imageOf(end)))!]] : [];
    });
  }

  private sidesAt(...vertices: number[]): Side[] {
    return this.surgery.sides.filter((side) => isOn(side, this.surgery.mesh.positions, ...vertices));
  }

  private addOrbit(orbit: number[]): void {
    for (const vertex of orbit) this.orbits.set(vertex, orbit);
  }
}
