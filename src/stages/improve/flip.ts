import { expectChanges } from '../../../kernel/fields.js';
import { HOLE, NO_SOURCE, OUTSIDE } from '../../mesh/tet-mesh.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { type Constraints, DEGENERATE, OUTSIDE_CEILING, KEEP_FEATURES, TOLERATED } from './constraints.js';
import { type Editor, ON_HULL } from './editor.js';
import { Ring } from './ring.js';
import { Star, partsTags } from './star.js';

/** The most tetrahedra on one side of the surface around an edge that is to be removed. */
const LARGEST_RING = 9;
const WIDTH = LARGEST_RING + 1;
/** A flip must gain at least this much, or rounding could send it to and fro. */
const GAIN = 0.999;
/** A flip may make an edge this many times its target length. */
const LONGEST = 1.7;

/** The best triangulation of a polygon of ring vertices, by dynamic programming over its chords (i, j). */
class Polygon {
  size: number = 0;
  region: number = 0;
  readonly vertices: Int32Array = new Int32Array(WIDTH);
  /** For each chord: the worst cost over what it cuts off, the third corner of its triangle, and that one's costs. */
  readonly worst: Float64Array = new Float64Array(WIDTH * WIDTH);
  readonly apex: Int32Array = new Int32Array(WIDTH * WIDTH);
  readonly upper: Float64Array = new Float64Array(WIDTH * WIDTH);
  readonly lower: Float64Array = new Float64Array(WIDTH * WIDTH);
  limit: number = 0.5;
}

/** Changes of connectivity that keep the vertices: the removal of an edge (3-2, 4-4, 5-6 and on) or of a face (2-3). */
export class Flipper {
  private readonly ring: Ring;
  private readonly star: Star;
  private keepsSurface: boolean = false;
  private readonly polygons: Polygon[] = [new Polygon(), new Polygon()];

  constructor(
    private readonly editor: Editor,
    private readonly constraints: Constraints,
  ) {
    this.ring = new Ring(editor, constraints);
    this.star = new Star(editor, constraints);
    expectChanges(this, 'keepsSurface');
  }

  /** Tries each flip that would remove a tetrahedron, until one lowers the worst cost on its side of the surface. */
  improve(tet: number, freedom: number): boolean {
    for (let from = 4 * tet; from < 4 * tet + 3; from++)
      for (let to = from + 1; to < 4 * tet + 4; to++) if (this.removeEdge(from, to, freedom)) return true;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) if (this.removeFace(slot)) return true;
    return false;
  }

  /** As `improve`, for an element outside, leaving the surface as it is. */
  improveWithin(tet: number): boolean {
    this.keepsSurface = true;
    const improved = this.improve(tet, KEEP_FEATURES);
    this.keepsSurface = false;
    return improved;
  }

  /** Removes the edge between two slots. An edge of the surface gives way to the other diagonal of its two faces. */
  removeEdge(from: number, to: number, freedom: number, allowance: number = GAIN): boolean {
    const { ring, polygons, editor } = this;
    if (!ring.gather(from, to, 2 * LARGEST_RING)) return false;
    const { places, tets } = ring;
    const isForInside = editor.mesh.regions[tetOf(from)] !== OUTSIDE;
    const insideLimit = isForInside
      ? allowance * ring.worstInside
      : Math.max(ring.worstInside, ring.worstOutside > DEGENERATE ? GAIN * ring.worstOutside : TOLERATED);
    const outsideLimit = isForInside
      ? Math.max(ring.worstOutside, OUTSIDE_CEILING, GAIN * ring.worstInside)
      : GAIN * ring.worstOutside;
    if (places.length === 0) {
      if (!this.solve(polygons[0], 0, tets.length, insideLimit, outsideLimit)) return false;
      this.beginReplacement(1);
      editor.commit();
      return true;
    }
    if (this.keepsSurface || places.length !== 2) return false;
    if (
      ring.worstInside < DEGENERATE &&
      partsTags(this.constraints.patchIds, ring.sources.items[0], ring.sources.items[1])
    )
      return false;
    const first = places.items[0];
    const span = places.items[1] - first;
    if (!this.solve(polygons[0], first, span + 1, insideLimit, outsideLimit)) return false;
    if (!this.solve(polygons[1], first + span, tets.length - span + 1, insideLimit, outsideLimit)) return false;
    return (freedom !== KEEP_FEATURES || !ring.isCrease()) && this.flipSurface(freedom);
  }

  private flipSurface(freedom: number): boolean {
    const { ring, polygons, editor, star } = this;
    const { guard } = this.constraints;
    const { a, b } = ring;
    const c = polygons[0].vertices[0];
    const d = polygons[1].vertices[0];
    if (editor.pinned[c] === ON_HULL || editor.pinned[d] === ON_HULL) return false;
    if (polygons[0].size > 2 && polygons[1].size > 2 && this.isTooLong(c, d)) return false;
    // The new diagonal may exist already, where one side is a lone tetrahedron or has no shape. It must not be on the
    // surface yet.
    star.gather(c);
    if (star.facesOn(d) > 0) return false;
    const p = editor.mesh.positions;
    const source = Math.max(ring.sources.items[0], ring.sources.items[1]);
    const isRim = source !== HOLE && ring.sources.indexOf(HOLE) >= 0;
    guard.begin();
    guard.remove(p, a, b, c);
    guard.remove(p, a, b, d);
    guard.add(p, a, c, d, isRim ? HOLE : source);
    guard.add(p, b, c, d, isRim ? HOLE : source);
    if (!guard.allows(freedom !== KEEP_FEATURES || ring.worstInside > 1000)) return false;
    if (isRim && guard.adoptHoles(source) === 2) return false;
    this.beginReplacement(2);
    editor.tag(a, c, d, guard.sources.items[0]);
    editor.tag(b, c, d, guard.sources.items[1]);
    editor.commit();
    return true;
  }

  private removeFace(slot: number): boolean {
    const { editor } = this;
    const { mesh, measure, costs } = editor;
    const beyond = mesh.neighbours[slot];
    if (beyond < 0 || mesh.sources[slot] !== NO_SOURCE) return false;
    const region = mesh.regions[tetOf(slot)];
    const limit = GAIN * Math.max(costs[tetOf(slot)], costs[tetOf(beyond)]);
    const u = mesh.corners[slot];
    const v = mesh.corners[beyond];
    if (region !== OUTSIDE && limit < 1e4 && this.isTooLong(u, v)) return false;
    editor.begin();
    for (let k = 1; k < 4; k++) {
      const c = mesh.corners[otherSlot(slot, k)];
      const d = mesh.corners[otherSlot(slot, k === 3 ? 1 : k + 1)];
      const cost = measure.of(u, v, c, d, region !== OUTSIDE, limit);
      if (!(cost < limit)) return false;
      editor.add(u, v, c, d, region, cost);
    }
    editor.remove(tetOf(slot));
    editor.remove(tetOf(beyond));
    editor.commit();
    return true;
  }

  private isTooLong(u: number, v: number): boolean {
    const { sizes } = this.editor;
    return this.editor.squaredLength(u, v) > ((LONGEST * (sizes[u] + sizes[v])) / 2) ** 2;
  }

  /** Takes `size` vertices of the ring from `start` on. Returns whether they can be triangulated within the limits. */
  private solve(polygon: Polygon, start: number, size: number, insideLimit: number, outsideLimit: number): boolean {
    const { tets, vertices } = this.ring;
    if (size > LARGEST_RING) return false;
    polygon.size = size;
    polygon.region = this.editor.mesh.regions[tets.items[start]];
    polygon.limit = polygon.region === OUTSIDE ? outsideLimit : insideLimit;
    for (let i = 0; i < size; i++) {
      polygon.vertices[i] = vertices.items[start + i < tets.length ? start + i : start + i - tets.length];
      for (let j = i + 2; j < size; j++) polygon.apex[WIDTH * i + j] = -1;
    }
    return this.solveChord(polygon, 0, size - 1);
  }

  /** From the top down, since most triangles fail by themselves and what lies under them is then never needed. */
  private solveChord(polygon: Polygon, i: number, j: number): boolean {
    const { vertices: r, worst, apex } = polygon;
    const chord = WIDTH * i + j;
    if (j === i + 1) {
      worst[chord] = 0;
      return true;
    }
    if (apex[chord] >= 0) return apex[chord] > 0;
    const { measure } = this.editor;
    const { a, b } = this.ring;
    const isInside = polygon.region !== OUTSIDE;
    let best = polygon.limit;
    apex[chord] = 0;
    if (isInside && best < 1e4 && j - i < polygon.size - 1 && this.isTooLong(r[i], r[j])) return false;
    for (let k = i + 1; k < j; k++) {
      if (apex[WIDTH * i + k] === 0 && k > i + 1) continue;
      if (apex[WIDTH * k + j] === 0 && j > k + 1) continue;
      const upper = measure.of(r[i], r[k], r[j], b, isInside, best);
      if (!(upper < best)) continue;
      const lower = measure.of(r[k], r[i], r[j], a, isInside, best);
      if (!(lower < best) || !this.solveChord(polygon, i, k) || !this.solveChord(polygon, k, j)) continue;
      const cost = Math.max(upper, lower, worst[WIDTH * i + k], worst[WIDTH * k + j]);
      if (cost >= best) continue;
      best = worst[chord] = cost;
      apex[chord] = k;
      polygon.upper[chord] = upper;
      polygon.lower[chord] = lower;
    }
    return apex[chord] > 0;
  }

  private beginReplacement(polygonCount: number): void {
    const { editor, ring, polygons } = this;
    editor.begin();
    for (let i = 0; i < ring.tets.length; i++) editor.remove(ring.tets.items[i]);
    for (let i = 0; i < polygonCount; i++) this.addUnder(polygons[i], 0, polygons[i].size - 1);
  }

  private addUnder(polygon: Polygon, i: number, j: number): void {
    if (j === i + 1) return;
    const { vertices: r, region } = polygon;
    const k = polygon.apex[WIDTH * i + j];
    this.editor.add(r[i], r[k], r[j], this.ring.b, region, polygon.upper[WIDTH * i + j]);
    this.editor.add(r[k], r[i], r[j], this.ring.a, region, polygon.lower[WIDTH * i + j]);
    this.addUnder(polygon, i, k);
    this.addUnder(polygon, k, j);
  }
}
