// Surface that has solid on both sides bounds nothing. Inserting it would only cut the mesh into slivers.
import { boxAround, itemsNearBox } from '../../../envelope/box-query.js';
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { type Winding, WindingNumber } from '../../../envelope/winding.js';
import { ConvexPieces } from '../../../envelope/convex-pieces.js';
import { IntList } from '../../../kernel/arrays.js';
import { copyPoint, normalise, triangleCentre, triangleNormal } from '../../../kernel/vectors.js';
import { triangleOf } from '../../../kernel/edge-rings.js';
import { select } from '../../../kernel/select.js';
import { shareClasses } from '../../parallel/share.js';
import type { Simplified } from './triangle-mesh.js';

/** A winding number beyond this, of either sign, is solid beyond doubt. */
const SOLID = 0.75;
/** A rough winding number is enough for that. */
const FARNESS = 1.5;
/** Corners are tried this many depths farther out, so that no buried triangle comes near the boundary sideways. */
const MARGIN = 2;

/** With a smaller share of buried triangles, leaving them out saves less than finding them costs. So many tell. */
const LEAST_SHARE = 0.12;
const SAMPLES = 300;

/** The part of a surface that is worth inserting. */
export interface Exposed {
  surface: Simplified;
  /** Of the whole surface; but the hairline gaps between buried triangles count as solid. */
  winding: Winding;
}

/** Leaves out the buried triangles, if there are enough. `depths` says how deep each must lie. */
export function withoutBuried(whole: Simplified, weights: Int32Array, depths: Float32Array): Exposed | undefined {
  const tree = new TriangleTree(whole.positions, whole.triangles);
  const winding = new WindingNumber(tree, weights);
  const probe = new BurialProbe(tree, winding, depths);
  const tried = Array.from({ length: SAMPLES }, (_, i) => Math.floor((i * tree.count) / SAMPLES));
  if (tried.filter((t) => probe.isBuried(t, weights)).length < LEAST_SHARE * SAMPLES) return undefined;
  const isBuried = new Uint8Array(tree.count);
  for (const t of tree.nodes.order) isBuried[t] = +probe.isBuried(t, weights);
  const cornersOf = (buried: number): Int32Array =>
    whole.triangles.filter((_, i) => isBuried[triangleOf(i)] === buried);
  const [kept, dropped] = [cornersOf(0), cornersOf(1)];
  const vertices = Int32Array.from(new Set(kept)).sort();
  const numbers = new Int32Array(whole.featureTypes.length);
  vertices.forEach((vertex, i) => (numbers[vertex] = i));
  const surface = {
    positions: select(whole.positions, 3, vertices),
    featureTypes: Uint8Array.from(vertices, (vertex) => whole.featureTypes[vertex]),
    triangles: kept.map((vertex) => numbers[vertex]),
    sources: whole.sources.filter((_, t) => !isBuried[t]),
    labels: whole.labels.filter((_, t) => !isBuried[t]),
  };
  const droppedDepths = depths.filter((_, t) => isBuried[t]);
  return { surface, winding: new BuriedWinding(winding, new TriangleTree(whole.positions, dropped), droppedDepths) };
}

class BuriedWinding implements Winding {
  private readonly deepest: number;

  constructor(
    private readonly whole: WindingNumber,
    private readonly buried: TriangleTree,
    private readonly depths: Float32Array,
  ) {
    this.deepest = depths.reduce((a, b) => Math.max(a, b));
  }

  at(point: Float64Array, farness?: number): number {
    const value = this.whole.at(point, farness);
    if (Math.abs(value) > SOLID) return value;
    const nearest = this.buried.nearest(point, -1, this.deepest);
    return nearest >= 0 && this.buried.distance < this.depths[nearest] ? 1 : value;
  }
}
shareClasses({ BuriedWinding });

class BurialProbe {
  private readonly pieces: ConvexPieces = new ConvexPieces();
  private readonly box: Float64Array = new Float64Array(6);
  private readonly near: IntList = new IntList();
  private readonly normal: Float64Array = new Float64Array(3);
  private readonly centre: Float64Array = new Float64Array(3);
  private readonly point: Float64Array = new Float64Array(3);
  private readonly outward: Float64Array = new Float64Array(3);

  constructor(
    private readonly tree: TriangleTree,
    private readonly winding: WindingNumber,
    private readonly depths: Float32Array,
  ) {}

  /**
   * Whether a triangle has solid at its depth before and behind it, all over. A place between its corners that is not solid
   * has other triangles for its walls, so it is looked for along each that passes through.
   */
  isBuried(t: number, weights: Int32Array): boolean {
    const { tree, box, near } = this;
    const value = this.windingBefore(t);
    if (Math.abs(value) <= SOLID) return false;
    boxAround(tree.coordinates, 9 * t, 3, box);
    for (let k = 0; k < 6; k++) box[k] += k < 3 ? -this.depths[t] : this.depths[t];
    itemsNearBox(tree.nodes, box, near);
    // A triangle that counts has more solid on one side than on the other, and only the other is in question.
    const sides = weights[t] === 0 ? [1, -1] : [Math.sign(value)];
    const walls = near.view().filter((wall) => sides.some((side) => this.clipWall(t, side, wall)));
    // Each wall takes at most its weight off the winding number, and so may the triangle itself.
    if (walls.reduce((left, wall) => left - weights[wall], Math.abs(value) - weights[t]) > SOLID) return true;
    return (
      this.hasBuriedCorners(t, Math.sign(value)) &&
      sides.every((side) => walls.every((wall) => this.isBuriedAlong(t, side, wall)))
    );
  }

  /** At a triangle's depth before its centre. */
  private windingBefore(t: number): number {
    const { normal, point } = this;
    this.normalOf(t, normal);
    triangleCentre(this.tree.coordinates, 3 * t, 3 * t + 1, 3 * t + 2, point);
    for (let k = 0; k < 3; k++) point[k] += this.depths[t] * normal[k];
    return this.winding.at(point, FARNESS);
  }

  /** Whether there is solid, with a winding number of this sign, on both sides of every corner. */
  private hasBuriedCorners(t: number, sense: number): boolean {
    const { normal, centre, point, outward } = this;
    const { coordinates: c } = this.tree;
    const depth = this.depths[t];
    this.normalOf(t, normal);
    triangleCentre(c, 3 * t, 3 * t + 1, 3 * t + 2, centre);
    for (let side = 1; side >= -1; side -= 2)
      for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
        for (let k = 0; k < 3; k++) outward[k] = c[3 * corner + k] - centre[k];
        normalise(outward);
        for (let k = 0; k < 3; k++) point[k] = c[3 * corner + k] + depth * (MARGIN * outward[k] + side * normal[k]);
        if (this.senseAt(point) !== sense) return false;
      }
    return true;
  }

  /** Whether there is solid just before a wall, wherever that passes over one side of a triangle at about its depth. */
  private isBuriedAlong(t: number, side: number, wall: number): boolean {
    const { pieces, normal, centre: start, point, outward: direction } = this;
    const depth = this.depths[t];
    if (!this.clipWall(t, side, wall)) return true;
    pieces.longestChord(start, direction);
    this.normalOf(wall, normal);
    for (let k = 0; k < 3; k++) start[k] += depth * normal[k];
    // The winding number changes only where the line meets another triangle.
    for (let left = normalise(direction); left > 0;) {
      this.tree.cast(start, direction, left);
      const step = this.tree.distance;
      for (let k = 0; k < 3; k++) point[k] = start[k] + (step / 2) * direction[k];
      if (step > depth && this.senseAt(point) === 0) return false;
      for (let k = 0; k < 3; k++) start[k] += (step + depth / 4) * direction[k];
      left -= step + depth / 4;
    }
    return true;
  }

  /** Takes in hand the part of a wall that lies over a triangle, from half its depth to all of it. Returns whether there is any. */
  private clipWall(t: number, side: number, wall: number): boolean {
    const { pieces, normal, centre: origin, outward } = this;
    const { coordinates: c } = this.tree;
    const depth = this.depths[t];
    this.normalOf(t, normal);
    pieces.start(c, 9 * wall);
    pieces.next();
    copyPoint(c, 3 * t, origin, 0);
    for (let sign = 1; sign >= -1 && pieces.size > 0; sign -= 2) {
      for (let k = 0; k < 3; k++) outward[k] = sign * side * normal[k];
      pieces.cut(origin, outward, sign > 0 ? depth : -depth / 2);
    }
    pieces.keepOver(c, 9 * t, normal, depth);
    return pieces.size > 1;
  }

  private normalOf(t: number, out: Float64Array): void {
    triangleNormal(this.tree.coordinates, 3 * t, 3 * t + 1, 3 * t + 2, out);
    normalise(out);
  }

  /** The sign of the winding number where a point is in the solid, else 0. */
  private senseAt(point: Float64Array): number {
    const value = this.winding.at(point, FARNESS);
    return Math.abs(value) > SOLID ? Math.sign(value) : 0;
  }
}
