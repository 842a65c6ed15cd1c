// Divides the edges of a surface. Where edges run side by side their points form rows, each the mirror image of the last.
// Such pieces are Delaunay however narrow the gap, and the triangles between them have no obtuse angle.
import { sortedIndices } from '../../../kernel/arrays.js';
import { nextCorner, previousCorner } from '../../../kernel/edge-rings.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { seededRandom } from '../../../kernel/random.js';
import { dot, normalise, squaredDistance } from '../../../kernel/vectors.js';
import type { SizeField } from '../../mesh/size-field.js';

/** Pieces are from the first to the second of these times their target length, where the edge is that long. */
const SHORT = 0.45;
const LONG = 4 / 3;
/** A row goes on across gaps of up to this share of the target length. */
const BESIDE = 0.3;
/**
 * Points that mirror each other share circles, and once rounded would make tetrahedra as flat as rounding. So each is
 * moved along its edge by up to this share of what would make it encroach on its neighbour's.
 */
const UNEVENNESS = 0.01;

/** An edge, from the start of its leading side. */
interface Line {
  origin: Float64Array;
  axis: Float64Array;
  length: number;
}

/** The edges of a closed surface, each as a chain of vertices. */
export class Segments {
  /** The coordinates of the surface's vertices, and then of those on its edges. */
  readonly points: number[];
  /** By leading side, the lower of the two on an edge: its vertices from start to end. */
  readonly chains: Map<number, number[]> = new Map();
  /** Both ends of each piece. One that has been divided since stays in it, and is no edge of the mesh. */
  private readonly pieces: IndexTable = new IndexTable();
  private readonly random: () => number = seededRandom(5);
  private readonly point: Float64Array = new Float64Array(3);

  constructor(
    private readonly positions: Float64Array,
    private readonly triangles: Int32Array,
    private readonly rings: Int32Array,
    private readonly sizeAt: SizeField,
  ) {
    this.points = Array.from(positions);
  }

  /** Starts from the longest edges, and goes on from each to those that its rows reach. Yields after each edge. */
  *divide(): Generator<void> {
    const { positions, triangles, rings, chains } = this;
    const keys = Float32Array.from(triangles, (a, side) => -squaredDistance(positions, a, triangles[nextCorner(side)]));
    for (const seed of sortedIndices(keys, keys.length))
      for (const pending = [seed]; pending.length > 0;) {
        const reached = pending.pop()!;
        const side = Math.min(reached, rings[reached]);
        if (chains.has(side)) continue;
        this.setChain(side, this.chainFor(side));
        for (const other of this.beside(side))
          if (!chains.has(other) && this.images(side, this.lineOf(other)).length > 0) pending.push(other);
        yield;
      }
  }

  setChain(side: number, chain: number[]): void {
    this.chains.set(side, chain);
    for (let i = 1; i < chain.length; i++) this.pieces.claimUnordered(chain[i - 1], chain[i], 0, side);
  }

  /** The vertices along any side of a triangle, from its start to its end. */
  along(side: number): number[] {
    const chain = this.chains.get(Math.min(side, this.rings[side]))!;
    return chain[0] === this.triangles[side] ? chain : chain.toReversed();
  }

  /** Whether an edge of the mesh lies along one of the surface. */
  has(a: number, b: number): boolean {
    return this.pieces.get(0, Math.min(a, b), Math.max(a, b)) >= 0;
  }

  private chainFor(side: number): number[] {
    const line = this.lineOf(side);
    const sizeAt = (distance: number): number => this.sizeAt(this.pointAt(line, distance));
    const chain = [this.triangles[side]];
    const addPoint = (distance: number): number =>
      chain.push(this.points.push(...this.pointAt(line, distance)) / 3 - 1);
    const fill = (from: number, to: number): void => {
      const ratio = (to - from) / sizeAt((from + to) / 2);
      if (ratio <= LONG) return;
      const parts = Math.max(2, Math.round(ratio));
      const middle = from + ((to - from) * (Math.floor(parts / 2) + 1e-3 * (this.random() - 0.5))) / parts;
      fill(from, middle);
      addPoint(middle);
      fill(middle, to);
    };
    let last = 0;
    const images = this.beside(side).flatMap((other) => this.images(other, line));
    for (const distance of images.sort((a, b) => a - b)) {
      if (Math.min(distance - last, line.length - distance) < SHORT * sizeAt(distance)) continue;
      fill(last, distance);
      addPoint((last = distance));
    }
    fill(last, line.length);
    return [...chain, this.triangles[nextCorner(side)]];
  }

  /**
   * How far along a line lie the images of the points on a side that are near it. The mirror halves the angle between the
   * two, so that around a common corner the rows are Ruppert's concentric shells.
   */
  private images(side: number, { origin, axis, length }: Line): number[] {
    const { point: offset, points } = this;
    const inner = this.chains.get(side)?.slice(1, -1) ?? [];
    if (inner.length === 0) return [];
    const direction = this.lineOf(side).axis;
    const cosine = dot(direction, axis);
    return inner.flatMap((vertex) => {
      for (let k = 0; k < 3; k++) offset[k] = points[3 * vertex + k];
      const size = this.sizeAt(offset);
      for (let k = 0; k < 3; k++) offset[k] -= origin[k];
      const foot = dot(offset, axis);
      for (let k = 0; k < 3; k++) offset[k] -= foot * axis[k];
      const squaredGap = dot(offset, offset);
      const image = foot + dot(offset, direction) / (cosine + (cosine < 0 ? -1 : 1));
      if (squaredGap > (BESIDE * size) ** 2 || image < 0 || image > length) return [];
      return image + (UNEVENNESS * (this.random() - 0.5) * squaredGap) / size;
    });
  }

  /** The leading sides of the four edges that share a triangle with one. */
  private beside(side: number): number[] {
    const { rings } = this;
    const others = [nextCorner(side), previousCorner(side), nextCorner(rings[side]), previousCorner(rings[side])];
    return others.map((other) => Math.min(other, rings[other]));
  }

  private lineOf(side: number): Line {
    const { positions, triangles } = this;
    const origin = positions.subarray(3 * triangles[side], 3 * triangles[side] + 3);
    const axis = origin.map((x, k) => positions[3 * triangles[nextCorner(side)] + k] - x);
    return { origin, axis, length: normalise(axis) };
  }

  private pointAt({ origin, axis }: Line, distance: number): Float64Array {
    for (let k = 0; k < 3; k++) this.point[k] = origin[k] + distance * axis[k];
    return this.point;
  }
}
