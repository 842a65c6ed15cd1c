// Flips toward the weighted Delaunay mesh, in which each box of a lattice is a union of tetrahedra. The corners of a box
// lie on one sphere, and small weights break that tie in a way on which neighbouring boxes agree.
import { squaredDistance } from '../../../kernel/vectors.js';
import { faceSlot, tetOf } from '../../mesh/faces.js';
import { applyMap, type Metric } from '../../mesh/metric.js';
import { NO_SOURCE, OUTSIDE } from '../../mesh/tet-mesh.js';
import { KEEP_FEATURES } from '../../stages/improve/constraints.js';
import { costOfAngle, costOfEnergy } from '../../stages/improve/cost.js';
import type { Operations } from '../../stages/improve/operations.js';

const LARGEST_RING = 7;
/** No flip makes an element worse than this that was not. One of the surface may, since those inside mend it. */
const FLOOR = costOfAngle(13);
const SURFACE_FLOOR = costOfAngle(5);
/** An element outside that costs more may hinder the surface. */
const HINDERING = costOfEnergy(15);
const MOST_PASSES = 12;
const GAIN = 1e-7;

export function squaredEdges(p: Float64Array, a: number, b: number, c: number, d: number): number {
  const fromFirst = squaredDistance(p, a, b) + squaredDistance(p, a, c) + squaredDistance(p, a, d);
  return fromFirst + squaredDistance(p, b, c) + squaredDistance(p, b, d) + squaredDistance(p, c, d);
}

/** Of the three vectors that start at some places of an array. */
function determinant(o: Float64Array, u: number, v: number, w: number): number {
  const x = o[u + 1] * o[v + 2] - o[u + 2] * o[v + 1];
  return x * o[w] + (o[u + 2] * o[v] - o[u] * o[v + 2]) * o[w + 1] + (o[u] * o[v + 1] - o[u + 1] * o[v]) * o[w + 2];
}

function squaredLength(o: Float64Array, u: number): number {
  return o[u] * o[u] + o[u + 1] * o[u + 1] + o[u + 2] * o[u + 2];
}

export class RegularFlips {
  /** For each chord of the ring in hand: the least energy of what it cuts off, and the third corner of its triangle. */
  private readonly energies: Float64Array = new Float64Array(LARGEST_RING * LARGEST_RING);
  private readonly apexes: Int32Array = new Int32Array(LARGEST_RING * LARGEST_RING);
  private readonly offsets: Float64Array = new Float64Array(12);
  /** The metric's map at the element in hand. */
  private readonly map: Float64Array = new Float64Array(6);
  /** The clock's reading from which changes have not been looked at. */
  private since: number = 0;

  /** `weights` are added to the squared lengths by which vertices are lifted. A vertex past their end has none. */
  constructor(
    private readonly operations: Operations,
    private readonly weights: Float64Array,
    /** If given, the mesh is to be Delaunay as this sees it. */
    private readonly metric?: Metric,
  ) {}

  /** Flips wherever the mesh has changed since the last call. */
  run(): void {
    const { mesh, editor, flipper } = this.operations;
    for (let pass = 0, count = 1; pass < MOST_PASSES && count > 0; pass++) {
      const { since } = this;
      this.since = ++editor.clock;
      count = 0;
      for (let tet = 0; tet < mesh.tetCount; tet++) {
        if (mesh.regions[tet] < OUTSIDE || !this.hasChanged(tet, since)) continue;
        if (mesh.regions[tet] !== OUTSIDE) count += +this.flipAt(tet, since);
        else if (pass === 0 && editor.costs[tet] > HINDERING) flipper.improveWithin(tet);
      }
    }
  }

  private hasChanged(tet: number, since: number): boolean {
    const { changed } = this.operations.editor;
    const { corners } = this.operations.mesh;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) if (changed[corners[slot]] < since) return false;
    return true;
  }

  private flipAt(tet: number, since: number): boolean {
    const { mesh } = this.operations;
    const { corners: c } = mesh;
    this.metric?.mapOf(c[4 * tet], c[4 * tet + 1], c[4 * tet + 2], c[4 * tet + 3], this.map);
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      if (mesh.sources[slot] === NO_SOURCE) {
        const beyond = mesh.neighbours[slot];
        const wasTried = beyond < slot && this.operations.editor.changed[mesh.corners[beyond]] >= since;
        if (beyond >= 0 && !wasTried && this.flipFace(slot)) return true;
      } else
        for (let k = 0; k < 3; k++) if (this.flipSurface(faceSlot(slot, k), faceSlot(slot, (k + 1) % 3))) return true;
    }
    return false;
  }

  /** Four vertices less a fifth, as the metric sees them. They are overwritten by the next call. */
  private offsetsOf(a: number, b: number, c: number, d: number, origin: number): Float64Array {
    const { offsets: o } = this;
    const p = this.operations.mesh.positions;
    for (let k = 0; k < 3; k++) {
      o[k] = p[3 * a + k] - p[3 * origin + k];
      o[3 + k] = p[3 * b + k] - p[3 * origin + k];
      o[6 + k] = p[3 * c + k] - p[3 * origin + k];
      o[9 + k] = p[3 * d + k] - p[3 * origin + k];
    }
    if (this.metric) for (let at = 0; at < 12; at += 3) applyMap(this.map, o, at);
    return o;
  }

  private weightOf(vertex: number): number {
    return vertex < this.weights.length ? this.weights[vertex] : 0;
  }

  /** Six times the volume between the lifted element and the paraboloid. The weighted Delaunay mesh has the least sum of these. */
  private energyOf(a: number, b: number, c: number, d: number): number {
    const o = this.offsetsOf(a, b, c, d, a);
    const weight = this.weightOf(a) + this.weightOf(b) + this.weightOf(c) + this.weightOf(d);
    return determinant(o, 3, 6, 9) * (squaredEdges(o, 0, 1, 2, 3) / 20 + weight / 4);
  }

  private flipFace(slot: number): boolean {
    const { mesh } = this.operations;
    const { corners } = mesh;
    const near = corners[slot];
    const far = corners[mesh.neighbours[slot]];
    const a = corners[faceSlot(slot, 0)];
    const b = corners[faceSlot(slot, 1)];
    const c = corners[faceSlot(slot, 2)];
    const o = this.offsetsOf(a, b, c, near, far);
    // The far apex's barycentric weights, times the element's volume. The first three are also the volumes after a flip.
    const atA = determinant(o, 9, 6, 3);
    const atB = determinant(o, 9, 0, 6);
    const atC = determinant(o, 9, 3, 0);
    const atNear = determinant(o, 0, 3, 6);
    const across = squaredLength(o, 9);
    const lifted =
      atA * (squaredLength(o, 0) + this.weightOf(a)) +
      atB * (squaredLength(o, 3) + this.weightOf(b)) +
      atC * (squaredLength(o, 6) + this.weightOf(c)) +
      atNear * (across + this.weightOf(near));
    if (!(lifted > (atA + atB + atC + atNear) * (this.weightOf(far) + GAIN * across))) return false;
    const least = Math.min(atA, atB, atC);
    if (least > 0 && this.removeFace(slot, near, far, a, b, c)) return true;
    const k = least === atA ? 0 : least === atB ? 1 : 2;
    return this.removeEdge(faceSlot(slot, (k + 1) % 3), faceSlot(slot, (k + 2) % 3));
  }

  private removeFace(slot: number, near: number, far: number, a: number, b: number, c: number): boolean {
    const { mesh, editor } = this.operations;
    const own = tetOf(slot);
    const other = tetOf(mesh.neighbours[slot]);
    const limit = Math.max(FLOOR, editor.costs[own], editor.costs[other]);
    const region = mesh.regions[own];
    editor.begin();
    if (!this.add(near, far, a, b, region, limit) || !this.add(near, far, b, c, region, limit)) return false;
    if (!this.add(near, far, c, a, region, limit)) return false;
    editor.remove(own);
    editor.remove(other);
    editor.commit();
    return true;
  }

  private add(a: number, b: number, c: number, d: number, region: number, limit: number): boolean {
    const { editor } = this.operations;
    const cost = editor.measure.of(a, b, c, d, true, limit);
    editor.add(a, b, c, d, region, cost);
    return cost <= limit;
  }

  private removeEdge(from: number, to: number): boolean {
    const { energies, apexes } = this;
    const { mesh, editor, ring } = this.operations;
    if (!ring.gather(from, to, LARGEST_RING) || ring.places.length > 0) return false;
    const { a, b } = ring;
    const r = ring.vertices.items;
    const size = ring.tets.length;
    const limit = Math.max(FLOOR, ring.worstInside);
    let before = 0;
    for (let i = 0; i < size; i++) before += this.energyOf(a, b, r[i], r[i + 1]);
    for (let span = 1; span < size; span++)
      for (let i = 0, j = span; j < size; i++, j++) {
        let best = span === 1 ? 0 : (1 - GAIN) * before;
        let apex = span === 1 ? 0 : -1;
        for (let k = i + 1; k < j; k++) {
          const under = energies[LARGEST_RING * i + k] + energies[LARGEST_RING * k + j];
          if (under >= best) continue;
          const energy = under + this.energyOf(r[i], r[k], r[j], b) + this.energyOf(r[k], r[i], r[j], a);
          if (!(energy < best && editor.measure.of(r[i], r[k], r[j], b, true, limit) <= limit)) continue;
          if (!(editor.measure.of(r[k], r[i], r[j], a, true, limit) <= limit)) continue;
          best = energy;
          apex = k;
        }
        energies[LARGEST_RING * i + j] = apex < 0 ? Infinity : best;
        apexes[LARGEST_RING * i + j] = apex;
      }
    if (apexes[size - 1] < 0) return false;
    editor.begin();
    for (let i = 0; i < size; i++) editor.remove(ring.tets.items[i]);
    this.addUnder(0, size - 1, mesh.regions[tetOf(from)]);
    editor.commit();
    return true;
  }

  private addUnder(i: number, j: number, region: number): void {
    if (j === i + 1) return;
    const { a, b, vertices } = this.operations.ring;
    const r = vertices.items;
    const k = this.apexes[LARGEST_RING * i + j];
    this.add(r[i], r[k], r[j], b, region, Infinity);
    this.add(r[k], r[i], r[j], a, region, Infinity);
    this.addUnder(i, k, region);
    this.addUnder(k, j, region);
  }

  /** Takes the other diagonal of two faces of the surface, if that is lifted less where the two cross. */
  private flipSurface(from: number, to: number): boolean {
    const { mesh, ring, flipper } = this.operations;
    if (mesh.corners[from] > mesh.corners[to] || !ring.gather(from, to) || ring.places.length !== 2) return false;
    const { a, b, vertices, places } = ring;
    const c = vertices.items[places.items[0]];
    const d = vertices.items[places.items[1]];
    const o = this.offsetsOf(a, b, c, d, a);
    const ab = squaredDistance(o, 0, 1);
    const cd = squaredDistance(o, 2, 3);
    let [both, onOld, onNew] = [0, 0, 0];
    for (let k = 0; k < 3; k++) {
      both += o[3 + k] * (o[9 + k] - o[6 + k]);
      onOld += o[3 + k] * o[6 + k];
      onNew += (o[9 + k] - o[6 + k]) * o[6 + k];
    }
    const s = (onOld * cd - onNew * both) / (ab * cd - both * both);
    const t = (onOld * both - onNew * ab) / (ab * cd - both * both);
    if (!(s > 0 && s < 1 && t > 0 && t < 1)) return false;
    const before = s * (1 - s) * ab + (1 - s) * this.weightOf(a) + s * this.weightOf(b);
    const after = t * (1 - t) * cd + (1 - t) * this.weightOf(c) + t * this.weightOf(d);
    return (
      after < (1 - GAIN) * before &&
      flipper.removeEdge(from, to, KEEP_FEATURES, Math.max(1, SURFACE_FLOOR / ring.worstInside))
    );
  }
}
