import { TriangleTree } from '../../envelope/triangle-tree.js';
import { normalise, triangleNormal } from '../../kernel/vectors.js';
import { shareClasses } from '../parallel/share.js';
import type { Metric, MetricField, Vertices } from './metric.js';
import { WallMetric, type WallProbe } from './wall-metric.js';
import { type WallPiece, sizeWalls } from './wall-sizes.js';

/** Away from a wall, lengths grow by this share of the distance. */
const GRADING = 0.8;
/** A point this many thicknesses from a wall's middle is still in it: half of one, and room for rims and corners. */
const WALL_REACH = 0.9;
/** Unless a rod is stretched, its tolerance alone gives it short enough edges; its size may be this much larger. */
const ROD_LEEWAY = 2;

/** One layer of flat elements is propped up by its two faces. Those in the middle of several need this much more stretch. */
const LAYERED_STRETCH = 2;
/** A layer counts as flat from this stretch up. */
const FLAT_LAYER = 1.5;
/** At the working scale: no wall keeps points farther away than this. */
const MOST_ROOM = 0.1;

/** What the user asks of walls. */
export interface WallTargets {
  /** No edge is longer than this in any case. */
  edgeLength: number;
  maxStretch: number;
  /** How many elements lie across a plate. */
  layers: number;
}

/** The thin parts of a solid: how long the edges along them are, and how far their elements may be stretched. */
export class Walls implements MetricField, WallProbe {
  /** About how many elements the walls take. */
  readonly elements: number;
  readonly layers: number;
  readonly isStretched: boolean;
  readonly mostStretch: number;
  /** The least edge length of a wall that has solid beside it. */
  readonly finestEmbedded: number;
  thickness: number = 0.5;
  /** After `locate`: the edge length along the wall. */
  size: number = 0.5;
  stretch: number = 0.5;
  /** And whether it is a flattened layer on other solid. Its triangles cannot be Delaunay, so they are split later, and not cut. */
  isFlatLayer: boolean = false;
  readonly normal: Float64Array = new Float64Array(3);
  private readonly tree: TriangleTree;
  private readonly thicknesses: Float32Array;
  private readonly sizes: Float32Array;
  private readonly stretches: Float32Array;
  private readonly isRod: Uint8Array;
  private readonly layerMarks: Uint8Array;
  private readonly thickest: number;
  private readonly finest: number;

  constructor(pieces: WallPiece[], { edgeLength, maxStretch, layers }: WallTargets) {
    const corners = new Float64Array(9 * pieces.length);
    pieces.forEach((piece, i) => corners.set(piece.corners, 9 * i));
    this.tree = new TriangleTree(
      corners,
      new Int32Array(3 * pieces.length).map((_, i) => i),
    );
    const { sizes, stretches, elements } = sizeWalls(pieces, edgeLength, maxStretch / layers);
    this.elements = layers * elements;
    this.layers = layers;
    const across = layers > 1 ? LAYERED_STRETCH * layers : 1;
    this.isRod = Uint8Array.from(pieces, ({ isRod }) => +isRod);
    this.thicknesses = Float32Array.from(pieces, ({ thickness }) => thickness);
    this.stretches = stretches.map((stretch, i) => Math.min(maxStretch, this.isRod[i] ? stretch : stretch * across));
    this.sizes = sizes.map((size, i) => (this.isRod[i] && stretches[i] <= 1 ? ROD_LEEWAY * size : size));
    this.mostStretch = this.stretches.reduce((a, b) => Math.max(a, b));
    this.isStretched = this.mostStretch > 1;
    this.layerMarks = Uint8Array.from(
      pieces,
      ({ isRod, solidSides }, i) => +(solidSides > 0 && !isRod && stretches[i] > FLAT_LAYER),
    );
    this.thickest = this.thicknesses.reduce((a, b) => Math.max(a, b));
    this.finest = this.sizes.reduce((a, b) => Math.min(a, b));
    this.finestEmbedded = this.sizes.reduce(
      (least, size, i) => (pieces[i].solidSides > 0 && !this.layerMarks[i] ? Math.min(least, size) : least),
      Infinity,
    );
  }

  sizeAt(point: Float64Array, ceiling: number): number {
    if (ceiling <= this.finest) return ceiling;
    const piece = this.tree.nearest(point, -1, this.thickest + (ceiling - this.finest) / GRADING);
    if (piece < 0) return ceiling;
    return Math.min(ceiling, this.sizes[piece] + GRADING * Math.max(0, this.tree.distance - this.thicknesses[piece]));
  }

  locate(point: Float64Array): boolean {
    const piece = this.tree.nearest(point, -1, WALL_REACH * this.thickest);
    if (piece < 0 || this.tree.distance > WALL_REACH * this.thicknesses[piece]) return false;
    this.thickness = this.thicknesses[piece];
    this.size = this.sizes[piece];
    this.isFlatLayer = this.layerMarks[piece] === 1;
    this.stretch = this.stretches[piece];
    triangleNormal(this.tree.coordinates, 3 * piece, 3 * piece + 1, 3 * piece + 2, this.normal);
    if (this.isRod[piece]) this.normal.fill(0);
    normalise(this.normal);
    return true;
  }

  /**
   * Whether a point is so near a stretched wall that the wall's triangles would not be Delaunay beside it. The sphere
   * through one must be large, to pass between it and the vertices of the wall's other side.
   */
  isCrowdedBy(point: Float64Array): boolean {
    const piece = this.isStretched ? this.tree.nearest(point, -1, MOST_ROOM) : -1;
    return (
      piece >= 0 && this.stretches[piece] > 1 && this.tree.distance < 1.5 * this.sizes[piece] * this.stretches[piece]
    );
  }

  metricOn(mesh: Vertices): Metric | undefined {
    return this.isStretched || this.layers > 1 ? new WallMetric(this, mesh) : undefined;
  }
}
shareClasses({ Walls });
