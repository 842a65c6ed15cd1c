// The changes that bring a mesh to a lattice. The points of a lattice lie by fours in planes, where the optimiser's own
// moves and collapses would often leave a flat element, so each has a way of taking such elements out beforehand.
import { SMOOTH } from '../../../envelope/creases.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { along, inner, meanOf, minus, norm, normalOf, pointAt, unit } from '../../base/points.js';
import type { Point } from '../../base/types.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { DEAD, OUTSIDE } from '../../mesh/tet-mesh.js';
import { DEGENERATE, KEEP_FEATURES, OUTSIDE_CEILING } from '../../stages/improve/constraints.js';
import { costOfAngle } from '../../stages/improve/cost.js';
import type { Operations } from '../../stages/improve/operations.js';
import { Holes } from './holes.js';
import { radiusTo, type Site } from './sites.js';

/** On the way to the lattice an element may become this bad. */
const PASSING = costOfAngle(5);
const PASSING_OUTSIDE = 8 * OUTSIDE_CEILING;
/** An element that lasts only until its vertex has moved may cost so many times more. */
const FLEETING = 30;
/** For how many of its nearest neighbours a needless vertex clears the way. */
const CLEARED_TARGETS = 6;
/** How far over a sliver a new vertex is tried, in lengths of its edges. */
const STEINER_HEIGHT = 0.4;
/** As a cosine: a face with a wider corner is all but a line. */
const STRAIGHT = -0.9;
/** Where a shield is tried, as shares of the way to the middle of the vertices on its side. */
const SHIELD_SHARES = [1, 0.5];

export class Moves {
  /** The vertices that have been added only to make way, and should go again. */
  readonly added: number[] = [];
  private readonly holes: Holes;
  private readonly step: Float64Array = new Float64Array(3);

  /** `sites` is by vertex. */
  constructor(
    private readonly operations: Operations,
    private readonly sites: (Site | undefined)[],
  ) {
    this.holes = new Holes(operations.editor);
  }

  /** Those of the gathered star's vertex: along the surface, or else in one region or in any. */
  neighbours(isOnSurface: boolean, region?: number): number[] {
    const { mesh, star } = this.operations;
    const found: number[] = [];
    const add = (vertex: number): unknown => found.includes(vertex) || found.push(vertex);
    for (let at = 0; isOnSurface && at < star.fan.length; at++) if (at % 3 < 2) add(star.fan.items[at]);
    for (let i = 0; !isOnSurface && i < star.slots.length; i++) {
      const slot = star.slots.items[i];
      if (region === undefined || mesh.regions[tetOf(slot)] === region)
        for (let k = 1; k < 4; k++) add(mesh.corners[otherSlot(slot, k)]);
    }
    return found;
  }

  /** Merges a vertex into a neighbour. With `mayClear`, the elements that hinder that are taken out of the way. */
  remove(vertex: number, mayClear: boolean, into?: number): boolean {
    const { mesh, star, collapser } = this.operations;
    if (mesh.anchors[vertex] < 0) return true;
    star.gather(vertex);
    const p = mesh.positions;
    const others = (into === undefined ? this.neighbours(star.fan.length > 0) : [into]).sort(
      (a, b) => squaredDistance(p, vertex, a) - squaredDistance(p, vertex, b),
    );
    const merges = (other: number): boolean =>
      collapser.collapse(
        star,
        other,
        Math.max(star.worstInside, PASSING),
        Math.max(star.worstOutside, PASSING_OUTSIDE),
        KEEP_FEATURES,
      );
    if (others.some(merges)) return true;
    const isOnCrease = mesh.featureTypes[vertex] !== SMOOTH;
    const targets = mayClear
      ? others.filter((other) => !isOnCrease || star.isCrease(other)).slice(0, CLEARED_TARGETS)
      : [];
    return targets.some(
      (other) =>
        mesh.findEdge(vertex, other) >= 0 &&
        this.clearWay(vertex, other) &&
        mesh.findEdge(vertex, other) >= 0 &&
        merges(other),
    );
  }

  /** Returns whether the vertex has reached its site. */
  moveToSite(vertex: number, mayClear: boolean, limit: number = PASSING): boolean {
    const { mesh, editor, star, smoother } = this.operations;
    const { step } = this;
    const site = this.sites[vertex]!;
    const isThere = (): boolean => radiusTo(site, mesh.positions, vertex) < 1e-9;
    if (isThere()) return true;
    star.gather(vertex);
    if (mayClear) {
      step.set(site.point);
      editor.tryAt(step, vertex);
      this.clearWay(vertex, editor.trial);
    }
    for (let k = 0; k < 3; k++) step[k] = site.point[k] - mesh.positions[3 * vertex + k];
    if (smoother.shift(star, step, limit))
      for (let i = 0; i < star.slots.length; i++) editor.touch(tetOf(star.slots.items[i]));
    return isThere();
  }

  /**
   * Widens the gathered star until its vertex could stand where another does, and gathers it again. Returns whether
   * anything was changed.
   */
  private clearWay(vertex: number, target: number): boolean {
    const { mesh, editor, star } = this.operations;
    let hasChanged = false;
    for (const slot of star.slots.toArray()) {
      const tet = tetOf(slot);
      if (mesh.regions[tet] === DEAD || mesh.corners[slot] !== vertex) continue;
      const limit = mesh.regions[tet] === OUTSIDE ? PASSING_OUTSIDE : PASSING;
      const costThere = (wall: number): number => {
        const own = mesh.slotOf(tetOf(wall), target);
        return own >= 0 && own !== wall ? 0 : editor.costWith(wall, target, limit);
      };
      if (costThere(slot) < limit) continue;
      const costOf = (wall: number): number =>
        Math.max(costThere(wall), editor.costWith(wall, vertex, FLEETING * limit) / FLEETING);
      const tets = this.holeFor(vertex, [tet], limit, costOf);
      if (tets) this.holes.fill(tets, vertex);
      hasChanged ||= tets !== undefined;
    }
    if (hasChanged) star.gather(vertex);
    return hasChanged;
  }

  /**
   * Where a face of the surface would be a line with a vertex at its site, and no flip could help, its long edge is split
   * and the new vertex merged away again. That is the same flip, with the way cleared for it.
   */
  breakThinFace(vertex: number): void {
    const { mesh, star, ring } = this.operations;
    star.gather(vertex);
    for (let at = 0; at < star.fan.length; at += 3) {
      const corners = [vertex, star.fan.items[at], star.fan.items[at + 1]];
      const points = corners.map((corner) => this.sites[corner]?.point ?? pointAt(mesh.positions, corner));
      const k = points.findIndex(
        (point, i) =>
          inner(unit(minus(points[(i + 1) % 3], point)), unit(minus(points[(i + 2) % 3], point))) < STRAIGHT,
      );
      if (k < 0) continue;
      const [tip, a, b] = [0, 1, 2].map((i) => corners[(k + i) % 3]);
      const tet = tetOf(star.fan.items[at + 2]);
      if (!ring.gather(mesh.slotOf(tet, a), mesh.slotOf(tet, b)) || ring.isCrease()) continue;
      const [from, to] = [a, b].map((end) => norm(minus(pointAt(mesh.positions, end), pointAt(mesh.positions, tip))));
      const middle = this.operations.splitEdge(a, b, from / (from + to), DEGENERATE);
      if (middle >= 0 && !this.remove(middle, true, tip)) this.added.push(middle);
      return;
    }
  }

  /**
   * Puts a new vertex over a vertex of the surface on each side, which takes all its edges but those along the surface.
   * Then only the surface can hinder it. Returns whether any was added.
   */
  shield(vertex: number): boolean {
    const { mesh, editor, star } = this.operations;
    const { holes, step, added } = this;
    const count = added.length;
    star.gather(vertex);
    const site = this.sites[vertex];
    // Where it is the envelope that holds the vertex back, this would not help.
    if (star.fan.length === 0 || !this.isHinderedByElements(site?.point)) return false;
    const around = Array.from(star.slots.view(), tetOf);
    const sides = [...new Set(around.map((tet) => mesh.regions[tet]))].map((region) =>
      around.filter((tet) => mesh.regions[tet] === region),
    );
    for (const tets of mesh.sheets ? [] : sides) {
      const limit = mesh.regions[tets[0]] === OUTSIDE ? PASSING_OUTSIDE : PASSING;
      const from = pointAt(mesh.positions, vertex);
      const toward = minus(meanOf(mesh.positions, holes.verticesOf(tets)), from);
      SHIELD_SHARES.some((share) => {
        step.set(along(from, toward, share));
        return this.fillFrom(step, tets, limit, editor.sizes[vertex], added);
      });
    }
    return added.length > count;
  }

  /** For the gathered star's vertex: whether it would invert an element at a place, or else at each of its neighbours'. */
  private isHinderedByElements(place: Point | undefined): boolean {
    const { mesh, editor, star } = this.operations;
    if (place) editor.tryAt(Float64Array.from(place), star.vertex);
    return (place ? [editor.trial] : this.neighbours(true)).every((target) =>
      star.slots.view().some((slot) => {
        const limit = mesh.regions[tetOf(slot)] === OUTSIDE ? PASSING_OUTSIDE : PASSING;
        return mesh.slotOf(tetOf(slot), target) < 0 && editor.costWith(slot, target, limit) > limit;
      }),
    );
  }

  /** Fills a hole around some tetrahedra from a new vertex, which is added to a list. */
  private fillFrom(place: Float64Array, start: number[], limit: number, size: number, list: number[]): boolean {
    const { editor } = this.operations;
    editor.tryAt(place);
    const tets = this.holeFor(editor.trial, start, limit);
    if (!tets) return false;
    const apex = editor.addVertex(place, size, SMOOTH);
    this.holes.fill(tets, apex);
    list.push(apex);
    return true;
  }

  /** A hole around some tetrahedra that can be filled from an apex within a limit, and without losing a site. */
  private holeFor(
    apex: number,
    start: number[],
    limit: number,
    costOf?: (wall: number) => number,
  ): number[] | undefined {
    const { holes } = this;
    const hole = holes.grow(
      start,
      apex,
      costOf ?? ((wall) => this.operations.editor.costWith(wall, apex, limit)),
      limit,
      limit,
    );
    return hole && !holes.swallowedBy(hole.tets, apex).some((vertex) => this.sites[vertex]) ? hole.tets : undefined;
  }

  /** Replaces a sliver and what lies around it from one of their vertices, or from a new one in the middle of a box beside it. */
  removeSliver(tet: number, limit: number): void {
    const { mesh, editor } = this.operations;
    const { holes, step } = this;
    const own = holes.verticesOf([tet]);
    for (const apex of own) {
      const tets = this.holeFor(apex, [tet], limit);
      if (tets) return holes.fill(tets, apex);
    }
    const centre = meanOf(mesh.positions, own);
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      const [a, b, c] = [0, 1, 2].map((k) => pointAt(mesh.positions, mesh.faceVertex(slot, k)));
      const span = normalOf(a, b, c);
      step.set(along(centre, span, STEINER_HEIGHT / Math.sqrt(norm(span))));
      if (this.fillFrom(step, [tet], limit, editor.sizes[own[0]], [])) return;
    }
  }
}
