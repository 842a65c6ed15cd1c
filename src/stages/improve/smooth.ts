import { CORNER, CREASE } from '../../../envelope/creases.js';
import { grown } from '../../../kernel/arrays.js';
import { copyPoint, normalise, squaredDistance } from '../../../kernel/vectors.js';
import { centreOf } from '../../mesh/geometry.js';
import { HOLE, OUTSIDE } from '../../mesh/tet-mesh.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { type Constraints, OUTSIDE_CEILING, KEEP_FEATURES, TOLERATED } from './constraints.js';
import type { Editor } from './editor.js';
import { Newton } from './newton.js';
import type { Star } from './star.js';
import { awayFromAll, wallOpposite } from './enclosing-cone.js';

/** Weighted by this, an element outside pushes back as it nears its ceiling. */
const OUTSIDE_WEIGHT = TOLERATED / OUTSIDE_CEILING;
/** A step that promises less than this share of the cost is not taken; on the surface a step costs more. */
const LEAST_GAIN = 0.01;
const LEAST_SURFACE_GAIN = 0.03;
/** A move shorter than this share of the edges around it does not wake the neighbours. */
const NOTABLE_MOVE = 0.05;
/** A vertex that leaves the input keeps within this share of the envelope, so that its faces have room too. */
const FARTHEST = 0.9;
/** The first step that a vertex tries to get clear of another sheet, in epsilons. */
const ESCAPE = 0.2;
/** No move may stretch an edge beyond this many times its target length. */
const LONGEST = 1.8;

/** A shift is the last move that a vertex makes, so the outside may get this much worse for it. */
const LOOSER_OUTSIDE = 8;

/** Moves vertices: freely inside the solid, and on the surface along the input and its creases. */
export class Smoother {
  private readonly newton: Newton;
  private readonly axis: Float64Array = new Float64Array(3);
  private readonly point: Float64Array = new Float64Array(3);
  private readonly foot: Float64Array = new Float64Array(3);
  private costs: Float64Array = new Float64Array(64);
  /** After `isWithinLimits`: the sum of the new costs, weighted. */
  private total: number = 0.5;

  constructor(
    private readonly editor: Editor,
    private readonly constraints: Constraints,
  ) {
    this.newton = new Newton(editor);
  }

  /** Takes a step that lowers the sum of the costs around a vertex, or with `forWorst` the worst of them. */
  smooth(star: Star, forWorst: boolean, freedom: number): boolean {
    const { editor, newton, point } = this;
    const { mesh } = editor;
    const { vertex } = star;
    if (editor.pinned[vertex] || (editor.inTrial && mesh.exact.has(vertex))) return false;
    const isOnSurface = star.fan.length > 0;
    const freedoms = isOnSurface && freedom === KEEP_FEATURES ? this.findAxis(star, this.axis) : 3;
    if (freedoms === 0 || (isOnSurface && star.isFirmCorner())) return false;
    newton.accumulate(star, forWorst, OUTSIDE_WEIGHT);
    if (newton.solve(freedoms, this.axis) < (isOnSurface && !forWorst ? LEAST_SURFACE_GAIN : LEAST_GAIN)) return false;
    const before = forWorst ? Infinity : this.totalCost(star);
    const insideLimit = forWorst ? 0.997 * star.worstInside : Math.max(star.worstInside, TOLERATED);
    const outsideLimit = Math.max(star.worstOutside, OUTSIDE_CEILING);
    for (let length = 1, refusals = 0; length > 0.1 && refusals < (forWorst ? 3 : 2); length /= 2) {
      for (let k = 0; k < 3; k++) point[k] = mesh.positions[3 * vertex + k] + length * newton.step[k];
      if (isOnSurface && !this.bringBack(star, freedom)) continue;
      if (!this.isWithinLimits(star, insideLimit, outsideLimit) || this.total >= before) continue;
      if (this.moveIfAllowed(star, freedom !== KEEP_FEATURES, forWorst)) return true;
      refusals++;
    }
    return false;
  }

  /** Moves a vertex of the surface onto the input, or to where its hole closes, unless that spoils an element. */
  snap(star: Star, insideLimit: number): boolean {
    const { editor, point } = this;
    const { mesh, trial } = editor;
    if (star.fan.length === 0 || editor.pinned[star.vertex] || mesh.featureTypes[star.vertex] === CORNER) return false;
    copyPoint(mesh.positions, star.vertex, point, 0);
    const reach = star.normal(this.axis);
    if (star.someSource() === HOLE) {
      if (!editor.inTrial) this.constraints.closeHole(point, this.axis, reach);
    } else if (!this.bringBack(star, KEEP_FEATURES)) return false;
    copyPoint(point, 0, mesh.positions, trial);
    if (squaredDistance(mesh.positions, star.vertex, trial) < (1e-9 * reach) ** 2) return false;
    for (let attempt = 0; attempt < 3; attempt++) {
      const fits = this.isWithinLimits(
        star,
        Math.max(star.worstInside, insideLimit),
        Math.max(star.worstOutside, OUTSIDE_CEILING),
      );
      if (fits && this.moveIfAllowed(star, false, true)) return true;
      for (let k = 0; k < 3; k++) point[k] = (point[k] + mesh.positions[3 * star.vertex + k]) / 2;
    }
    return false;
  }

  /** Moves a vertex by a step, or by part of it, unless that spoils an element. */
  shift(star: Star, step: Float64Array, insideLimit: number): boolean {
    const { mesh, pinned } = this.editor;
    const limit = Math.max(star.worstInside, insideLimit);
    for (let share = 1; share > 0.2 && !pinned[star.vertex]; share /= 2) {
      for (let k = 0; k < 3; k++) this.point[k] = mesh.positions[3 * star.vertex + k] + share * step[k];
      if (!this.isWithinLimits(star, limit, LOOSER_OUTSIDE * Math.max(star.worstOutside, OUTSIDE_CEILING))) continue;
      if (this.moveIfAllowed(star, true, false)) return true;
    }
    return false;
  }

  /** Moves a vertex to a place that the caller has judged, if the outside, the sizes and the guard allow. */
  moveTo(star: Star, point: Float64Array, outsideLimit: number): boolean {
    this.point.set(point);
    const fits = this.isWithinLimits(star, Infinity, Math.max(star.worstOutside, outsideLimit));
    return fits && this.moveIfAllowed(star, true, true);
  }

  /** Takes an exact vertex at its doubles, if that inverts nothing. The envelope's margin covers the move. */
  round(star: Star): void {
    copyPoint(this.editor.mesh.positions, star.vertex, this.point, 0);
    if (this.isWithinLimits(star, Infinity, Infinity)) this.editor.move(star.vertex, star.slots, this.costs, true);
  }

  /**
   * Draws a vertex away from whatever it all but touches, where doubles are too coarse for a Newton step to tell the way.
   * It tries ever shorter steps, away from the walls within reach, and takes the first that halves the worst cost.
   */
  escape(star: Star): boolean {
    const walls = Array.from(star.slots.view(), (slot) => wallOpposite(this.editor.mesh, slot));
    for (let share = ESCAPE; share > 1e-7; share /= 20) {
      const step = share * this.constraints.epsilon;
      const near = walls.filter(({ distance }) => distance < 2 * step).map(({ normal }) => normal);
      if (near.length > 0 && this.tryStep(star, awayFromAll(near), step)) return true;
    }
    return false;
  }

  /** The same, by steps into each of its elements, for where the envelope bars the best way. */
  grope(star: Star): boolean {
    const { axis } = this;
    const { mesh } = this.editor;
    for (let share = ESCAPE; share > 1e-7; share /= 20)
      for (let i = 0; i < star.slots.length; i++) {
        centreOf(mesh, tetOf(star.slots.items[i]), axis);
        for (let k = 0; k < 3; k++) axis[k] -= mesh.positions[3 * star.vertex + k];
        if (this.tryStep(star, axis, Math.min(normalise(axis), share * this.constraints.epsilon))) return true;
      }
    return false;
  }

  private tryStep(star: Star, direction: Float64Array, length: number): boolean {
    const limit = Math.max(star.worstInside, star.worstOutside) / 2;
    for (let k = 0; k < 3; k++) this.point[k] = this.editor.mesh.positions[3 * star.vertex + k] + length * direction[k];
    return this.isWithinLimits(star, limit, limit) && this.moveIfAllowed(star, true, true);
  }

  /** In how many directions a vertex of the surface may slide. Sets the axis to its normal, or along its crease. */
  findAxis(star: Star, axis: Float64Array): number {
    const { featureTypes, positions } = this.editor.mesh;
    if (featureTypes[star.vertex] === CORNER) return 0;
    if (featureTypes[star.vertex] !== CREASE) return star.normal(axis) > 0 ? 2 : 0;
    let first = -1;
    let second = -1;
    for (let at = 0; at < star.fan.length; at++) {
      const other = star.fan.items[at];
      if (at % 3 === 2 || other === first || other === second || !star.isCrease(other)) continue;
      if (second >= 0) return 0;
      if (first < 0) first = other;
      else second = other;
    }
    if (first < 0) return star.normal(axis) > 0 ? 2 : 0;
    for (let k = 0; k < 3; k++)
      axis[k] = positions[3 * first + k] - positions[3 * (second < 0 ? star.vertex : second) + k];
    return normalise(axis) > 0 ? 1 : 0;
  }

  /** Takes the point back to what the vertex is bound to: all the way, or with more freedom only into the envelope. */
  private bringBack(star: Star, freedom: number): boolean {
    const { point, constraints } = this;
    const source = star.someSource();
    const { inputSurface, radii } = constraints.guard.envelope;
    if (source === HOLE) {
      // A hole patch that has come to lie over input may not sink away from it.
      copyPoint(this.editor.mesh.positions, star.vertex, this.foot, 0);
      const reach = FARTHEST * constraints.epsilon;
      const under = freedom === KEEP_FEATURES ? -1 : inputSurface.tree.nearest(this.foot, -1, reach, reach);
      return under < 0 || inputSurface.tree.nearest(point, under, reach, reach) >= 0;
    }
    if (freedom === KEEP_FEATURES && this.editor.mesh.featureTypes[star.vertex] === CREASE)
      return constraints.creases.project(point);
    if (freedom !== KEEP_FEATURES && star.isBetweenTags() && !constraints.creases.isNear(point)) return false;
    const { foot } = this;
    const room = freedom === KEEP_FEATURES ? 0 : FARTHEST;
    const radius = room * radii[inputSurface.project(point, source, foot)];
    const distance = Math.sqrt((point[0] - foot[0]) ** 2 + (point[1] - foot[1]) ** 2 + (point[2] - foot[2]) ** 2);
    if (distance > radius) for (let k = 0; k < 3; k++) point[k] = foot[k] + (radius / distance) * (point[k] - foot[k]);
    return true;
  }

  private totalCost(star: Star): number {
    const { costs, mesh } = this.editor;
    let total = 0;
    for (let i = 0; i < star.slots.length; i++) {
      const tet = tetOf(star.slots.items[i]);
      total += mesh.regions[tet] === OUTSIDE ? OUTSIDE_WEIGHT * costs[tet] : costs[tet];
    }
    return total;
  }

  /** Puts the trial vertex at the point, and costs the star's elements with it. */
  private isWithinLimits(star: Star, insideLimit: number, outsideLimit: number): boolean {
    const { editor } = this;
    const { mesh, trial } = editor;
    const { items, length } = star.slots;
    if (length > this.costs.length) this.costs = grown(this.costs, length);
    const { costs } = this;
    editor.tryAt(this.point, star.vertex);
    let total = 0;
    for (let i = 0; i < length; i++) {
      const isOutside = mesh.regions[tetOf(items[i])] === OUTSIDE;
      const limit = isOutside ? outsideLimit : insideLimit;
      costs[i] = editor.costWith(items[i], trial, limit);
      if (!(costs[i] <= limit && costs[i] < Infinity)) return false;
      total += isOutside ? OUTSIDE_WEIGHT * costs[i] : costs[i];
    }
    this.total = total;
    return true;
  }

  private stretchesAnEdge(star: Star): boolean {
    const { mesh, trial, sizes } = this.editor;
    const { items, length } = star.slots;
    const longest = (LONGEST * sizes[star.vertex]) ** 2;
    for (let i = 0; i < length; i++) {
      if (mesh.regions[tetOf(items[i])] === OUTSIDE) continue;
      for (let k = 1; k < 4; k++) {
        const other = mesh.corners[otherSlot(items[i], k)];
        const squared = this.editor.squaredLength(trial, other);
        if (
          squared > longest &&
          squared > (LONGEST * sizes[other]) ** 2 &&
          squared > this.editor.squaredLength(star.vertex, other)
        )
          return true;
      }
    }
    return false;
  }

  private moveIfAllowed(star: Star, thorough: boolean, isNotable: boolean): boolean {
    const { editor } = this;
    const { mesh, trial } = editor;
    const { fan } = star;
    if (star.worstInside < 1e4 && this.stretchesAnEdge(star)) return false;
    if (fan.length > 0) {
      if (star.movesBorder(trial) || !star.allowsReplacement(trial, thorough)) return false;
      const found = this.constraints.guard.sources.items;
      for (let at = 2, next = 0; at < fan.length; at += 3) editor.setSource(fan.items[at], found[next++]);
    }
    isNotable ||= squaredDistance(mesh.positions, star.vertex, trial) > NOTABLE_MOVE ** 2 * this.newton.squaredReach;
    editor.move(star.vertex, star.slots, this.costs, isNotable);
    star.measure();
    return true;
  }
}
