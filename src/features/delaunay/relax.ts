import { SMOOTH } from '../../../envelope/creases.js';
import { IntList, grown } from '../../../kernel/arrays.js';
import { expectChanges } from '../../../kernel/fields.js';
import { copyPoint, normalise, squaredDistance } from '../../../kernel/vectors.js';
import { regionVolumes } from '../../measure/offsets.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { volumeOf } from '../../mesh/geometry.js';
import { HOLE, OUTSIDE } from '../../mesh/tet-mesh.js';
import type { Operations } from '../../stages/improve/operations.js';
import { LeastSquares } from './least-squares.js';
import { RECORD } from './circumsphere.js';
import { OUTSIDE_LIMIT, type Penalty, hinge, leastCorner, residual } from './penalty.js';

/** As shares of the shortest edge at the vertex: the step for difference quotients, and the longest move. */
const PROBE = 1e-5;
const LONGEST_STEP = 0.45;
/** A move must take this share off the penalty around the vertex. */
const LEAST_GAIN = 0.03;
/** The price of a step as long as that edge. Without one, a vertex would wander wherever the penalty is flat. */
const DAMPING = 1.25;
/** A vertex that has a larger weight may leave the surface's plane, which changes the volume. */
const RISING_WEIGHT = 2.5;
const MOST_DRIFT = 0.003;

/** Moves one vertex at a time to lower the penalty around it, by a Gauss-Newton step. */
export class Relaxer {
  /** How many steps have been tried. */
  visits: number = 0;
  private readonly solver: LeastSquares = new LeastSquares();
  /** Around the vertex in hand: the elements of the solid, their inner faces once each, and their faces on the boundary. */
  private readonly tets: IntList = new IntList();
  private readonly inner: IntList = new IntList();
  private readonly outer: IntList = new IntList();
  /** By region: its volume at first, and the share of that which it has gained by vertices that rose or sank. */
  private readonly volumes: Float64Array;
  private readonly drifts: Float64Array;
  private saved: Float64Array = new Float64Array(64 * RECORD);
  /** The directions in which it may move, three numbers each. */
  private readonly basis: Float64Array = new Float64Array(9);
  private readonly axis: Float64Array = new Float64Array(3);
  private readonly origin: Float64Array = new Float64Array(3);
  private readonly height: Float64Array = new Float64Array(3);
  private readonly point: Float64Array = new Float64Array(3);
  private readonly foot: Float64Array = new Float64Array(3);

  constructor(
    private readonly operations: Operations,
    private readonly penalty: Penalty,
  ) {
    this.volumes = regionVolumes(operations.mesh);
    this.drifts = new Float64Array(this.volumes.length);
    expectChanges(this, 'saved', 'visits');
  }

  /** If it `yields`, a vertex of the surface is not held to the input and its creases, but only to the envelope. */
  relax(vertex: number, yields: boolean): boolean {
    const { solver, origin, point, basis } = this;
    const { editor, star } = this.operations;
    if (editor.pinned[vertex]) return false;
    star.gather(vertex);
    const freedoms = this.findFreedoms(yields);
    if (freedoms === 0) return false;
    this.visits++;
    const reach = this.listTerms();
    solver.reset(2 * this.tets.length + this.inner.length + 2 * this.outer.length, freedoms);
    const before = this.evaluate(solver.values);
    if (!(before > 0 && before < Infinity)) return false;

    this.setBasis(freedoms, reach);
    this.save(vertex);
    for (let i = 0; i < freedoms; i++) {
      for (let k = 0; k < 3; k++) point[k] = origin[k] + PROBE * basis[3 * i + k];
      this.place(vertex);
      this.evaluate(solver.probes);
      solver.setSlopes(i, PROBE);
    }
    const promised = solver.solve(DAMPING * this.penalty.weights[vertex] ** 2, LONGEST_STEP);
    if (promised < (1 - LEAST_GAIN) * before && this.step(freedoms, star.fan.length > 0 && !yields, before))
      return true;
    this.restore(vertex);
    return false;
  }

  /** In how many directions the gathered vertex may move. Sets the axis to the normal of two, or along one. */
  private findFreedoms(yields: boolean): number {
    const { mesh, star, smoother } = this.operations;
    if (star.fan.length === 0) return yields ? 0 : 3;
    if (!yields) return smoother.findAxis(star, this.axis);
    if (star.isBetweenTags()) return 0;
    if (this.penalty.pressureAt(star.vertex) > RISING_WEIGHT) return 3;
    return mesh.featureTypes[star.vertex] !== SMOOTH && star.normal(this.axis) > 0 ? 2 : 0;
  }

  /** Takes the solver's step, or a part of it. */
  private step(freedoms: number, isBound: boolean, before: number): boolean {
    const { solver, origin, point, basis, height } = this;
    const { mesh, star, smoother } = this.operations;
    if (isBound) this.measureHeight(freedoms);
    for (let share = 1; share > 0.2; share /= 2) {
      point.set(origin);
      for (let i = 0; i < freedoms; i++)
        for (let k = 0; k < 3; k++) point[k] += share * solver.step[i] * basis[3 * i + k];
      if (isBound && this.project(point, freedoms)) for (let k = 0; k < 3; k++) point[k] += height[k];
      this.place(star.vertex);
      const after = this.evaluate(solver.probes);
      if (!(after < (1 - LEAST_GAIN / 2) * before)) continue;
      const rises = freedoms === 3 && star.fan.length > 0;
      const now = rises ? this.volumesAround() : undefined;
      copyPoint(origin, 0, mesh.positions, star.vertex);
      const drifts =
        now &&
        this.volumesAround().map((old, region) => this.drifts[region] + (now[region] - old) / this.volumes[region]);
      if (drifts?.some((drift) => Math.abs(drift) > MOST_DRIFT)) return false;
      if (smoother.moveTo(star, point, OUTSIDE_LIMIT)) {
        if (drifts) this.drifts.set(drifts);
        this.penalty.change += after - before;
        return true;
      }
    }
    return false;
  }

  /** By region. */
  private volumesAround(): Float64Array {
    const { mesh } = this.operations;
    const volumes = new Float64Array(this.volumes.length);
    for (const tet of this.tets.view()) volumes[mesh.regions[tet]] += volumeOf(mesh, tet);
    return volumes;
  }

  /** Returns the length of the shortest edge at the vertex. */
  private listTerms(): number {
    const { tets, inner, outer, penalty } = this;
    const { mesh, star } = this.operations;
    const { corners, neighbours, regions, positions } = mesh;
    tets.length = inner.length = outer.length = 0;
    let shortest = Infinity;
    for (let i = 0; i < star.slots.length; i++) {
      const own = star.slots.items[i];
      if (regions[tetOf(own)] === OUTSIDE) continue;
      tets.push(tetOf(own));
      for (let k = 0; k < 4; k++) {
        const slot = otherSlot(own, k);
        if (penalty.isBoundary(slot)) outer.push(slot);
        else if (k === 0 || slot < neighbours[slot]) inner.push(slot);
        const squared = squaredDistance(positions, star.vertex, corners[slot]);
        if (k > 0 && squared < shortest) shortest = squared;
      }
    }
    return Math.sqrt(shortest);
  }

  /** Writes the residuals around the vertex, and returns their penalty. */
  private evaluate(out: Float64Array): number {
    const { tets, inner, outer, penalty } = this;
    const { corners: c, neighbours } = this.operations.mesh;
    const { records, weights: w, shapeWeights: s } = penalty;
    let n = 0;
    for (let i = 0; i < tets.length; i++) {
      const tet = tets.items[i];
      const weight = (w[c[4 * tet]] + w[c[4 * tet + 1]] + w[c[4 * tet + 2]] + w[c[4 * tet + 3]]) / 4;
      out[n++] = penalty.shapeResidual(
        records,
        RECORD * tet,
        (s[c[4 * tet]] + s[c[4 * tet + 1]] + s[c[4 * tet + 2]] + s[c[4 * tet + 3]]) / 4,
      );
      out[n++] = penalty.limitResidual(records, RECORD * tet, weight);
    }
    for (let i = 0; i < inner.length; i++) {
      const slot = inner.items[i];
      const weight = penalty.weightOf(c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], c[otherSlot(slot, 3)]);
      out[n++] = residual(penalty.depthOf(slot) + penalty.depthOf(neighbours[slot]), weight);
    }
    for (let i = 0; i < outer.length; i++) {
      const slot = outer.items[i];
      const weight = penalty.weightOf(c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], c[otherSlot(slot, 3)]);
      out[n++] = residual(penalty.depthOf(slot), weight);
      out[n++] = residual(
        leastCorner(penalty.mesh.positions, c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], c[otherSlot(slot, 3)]),
        weight,
      );
    }
    let sum = 0;
    for (let i = 0; i < n; i++) sum += hinge(out[i]);
    return sum;
  }

  /** All of space, the plane square to the axis, or the axis, by vectors of one length. */
  private setBasis(freedoms: number, length: number): void {
    const { basis, axis, point } = this;
    basis.fill(0);
    if (freedoms === 3) basis[0] = basis[4] = basis[8] = 1;
    else if (freedoms === 1) basis.set(axis);
    else {
      const across = Math.abs(axis[0]) < 0.6 ? 0 : 1;
      for (let k = 0; k < 3; k++) point[k] = +(k === across) - axis[across] * axis[k];
      normalise(point);
      basis.set(point);
      for (let k = 0; k < 3; k++)
        basis[3 + k] = axis[(k + 1) % 3] * point[(k + 2) % 3] - axis[(k + 2) % 3] * point[(k + 1) % 3];
    }
    for (let k = 0; k < 9; k++) basis[k] *= length;
  }

  /** A vertex keeps its offset from the input as it slides, since that may be what gives the solid its volume. */
  private measureHeight(freedoms: number): void {
    const { height, origin } = this;
    height.set(origin);
    this.project(height, freedoms);
    for (let k = 0; k < 3; k++) height[k] = origin[k] - height[k];
  }

  /** Takes a point to the input, or with one freedom to its creases. Returns false, and leaves it, where there is none. */
  private project(point: Float64Array, freedoms: number): boolean {
    const { star, constraints } = this.operations;
    if (freedoms === 1) return constraints.creases.project(point);
    const source = star.someSource();
    if (source === HOLE) return false;
    constraints.guard.envelope.inputSurface.project(point, source, this.foot);
    point.set(this.foot);
    return true;
  }

  private place(vertex: number): void {
    const { tets } = this;
    copyPoint(this.point, 0, this.operations.mesh.positions, vertex);
    for (let i = 0; i < tets.length; i++) this.penalty.updateMoved(tets.items[i]);
  }

  private save(vertex: number): void {
    const { tets } = this;
    const { records } = this.penalty;
    const saved = (this.saved = grown(this.saved, RECORD * tets.length));
    copyPoint(this.operations.mesh.positions, vertex, this.origin, 0);
    for (let i = 0; i < tets.length; i++)
      for (let k = 0; k < RECORD; k++) saved[RECORD * i + k] = records[RECORD * tets.items[i] + k];
  }

  private restore(vertex: number): void {
    const { tets, saved } = this;
    const { records } = this.penalty;
    copyPoint(this.origin, 0, this.operations.mesh.positions, vertex);
    for (let i = 0; i < tets.length; i++)
      for (let k = 0; k < RECORD; k++) records[RECORD * tets.items[i] + k] = saved[RECORD * i + k];
  }
}
