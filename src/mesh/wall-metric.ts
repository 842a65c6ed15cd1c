import { grown } from '../../kernel/arrays.js';
import { copyPoint, squaredDistance } from '../../kernel/vectors.js';
import { ElementAxes } from './element-axes.js';
import { type Metric, type Vertices, stretchAlong } from './metric.js';

/** Numbers a vertex: the thickness of its wall, or 0 outside walls; the most stretch there; and the wall's normal. */
const STRIDE = 5;
/** An element is stretched no further than would make one layer of the wall this share of its longest edge. */
const FULL_HEIGHT = 0.8;
/** An element that only touches a wall may be stretched by this share of its longest edge over its shortest. */
const EDGE_RATIO_SHARE = 0.7;
/** An edge that rises by more than this many thicknesses does not run across the wall, but along another. */
const MOST_RISE = 1.5;
/** Two normals with a larger cosine than this are those of one wall. */
const SAME_WALL = 0.7;
/** Edges get this many times their target length, and one fewer than the layers must still not reach across. */
const LONGEST_RISE = 1.4;
/** In degrees short of flat: the true angle to keep clear of, where that leaves an image at least the second. */
const LEAST_OPENING = 2.6;
const IMAGE_OPENING = 45;

/** What a metric needs to know of the walls. */
export interface WallProbe {
  /** How many elements lie across a plate. */
  readonly layers: number;
  readonly mostStretch: number;
  /** After `locate`: the wall's thickness, and the most by which its elements may be stretched. */
  readonly thickness: number;
  readonly stretch: number;
  /** And its unit normal, which is zero for a rod. */
  readonly normal: Float64Array;
  /** Whether a point lies in a wall or on it. */
  locate(point: Float64Array): boolean;
}

/**
 * Lets the elements of thin walls be flat or long. Each is stretched along its own flat direction, or shortened along its
 * own long one, by the factor that suits it best up to what the wall's thickness calls for. Taking the direction from the
 * element serves for curved walls, for corners where walls meet, and for the wedges that join a wall to the bulk, which
 * can stay regular right up to the wall.
 */
export class WallMetric implements Metric {
  readonly largestAngle: number;
  private values: Float64Array;
  private readonly point: Float64Array = new Float64Array(3);
  private readonly shape: ElementAxes = new ElementAxes();

  constructor(
    private readonly walls: WallProbe,
    private readonly mesh: Vertices,
  ) {
    this.largestAngle = 180 - Math.min(LEAST_OPENING, IMAGE_OPENING / walls.mostStretch);
    this.values = new Float64Array(STRIDE * mesh.vertexCount);
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) if (mesh.anchors?.[vertex] !== -1) this.place(vertex);
  }

  place(vertex: number): void {
    const { walls, point } = this;
    const values = (this.values = grown(this.values, STRIDE * (vertex + 1)));
    copyPoint(this.mesh.positions, vertex, point, 0);
    const isInWall = walls.locate(point);
    values[STRIDE * vertex] = isInWall ? walls.thickness : 0;
    values[STRIDE * vertex + 1] = isInWall ? walls.stretch : 0;
    for (let k = 0; k < 3; k++) values[STRIDE * vertex + 2 + k] = walls.normal[k];
  }

  copy(from: number, to: number): void {
    const values = (this.values = grown(this.values, STRIDE * (to + 1)));
    for (let k = 0; k < STRIDE; k++) values[STRIDE * to + k] = values[STRIDE * from + k];
  }

  /** An edge that rises by one layer of a wall counts as long enough, however short it is. */
  squaredLength(a: number, b: number, target: number): number {
    const { layers } = this.walls;
    const across = this.riseOf(a, b) * Math.max(layers, LONGEST_RISE * (layers - 1)) * target;
    return Math.max(squaredDistance(this.mesh.positions, a, b), across * across);
  }

  /** An edge across several layers is split between two of them. */
  middleOf(a: number, b: number): number {
    const layers = Math.round(this.riseOf(a, b) * this.walls.layers);
    return layers < 2 ? 0.5 : Math.floor(layers / 2) / layers;
  }

  /** The share of a wall's thickness that an edge crosses. */
  private riseOf(a: number, b: number): number {
    const { values: v } = this;
    const p = this.mesh.positions;
    const i = STRIDE * a;
    const j = STRIDE * b;
    if (v[i] === 0 || v[j] === 0) return 0;
    let first = 0;
    let second = 0;
    let cosine = 0;
    for (let k = 0; k < 3; k++) {
      first += (p[3 * b + k] - p[3 * a + k]) * v[i + 2 + k];
      second += (p[3 * b + k] - p[3 * a + k]) * v[j + 2 + k];
      cosine += v[i + 2 + k] * v[j + 2 + k];
    }
    // On a curved wall a chord rises against the normal at one end, and falls against that at the other.
    const height =
      Math.abs(cosine) > SAME_WALL
        ? Math.abs(first + Math.sign(cosine) * second) / 2
        : Math.min(Math.abs(first), Math.abs(second));
    const rise = (2 * height) / (v[i] + v[j]);
    return rise > MOST_RISE ? 0 : Math.min(rise, 1);
  }

  mapOf(a: number, b: number, c: number, d: number, map: Float64Array): boolean {
    const { values: v, shape } = this;
    const ta = v[STRIDE * a];
    const tb = v[STRIDE * b];
    const tc = v[STRIDE * c];
    const td = v[STRIDE * d];
    const count = +(ta > 0) + +(tb > 0) + +(tc > 0) + +(td > 0);
    const stretch = Math.max(v[STRIDE * a + 1], v[STRIDE * b + 1], v[STRIDE * c + 1], v[STRIDE * d + 1]);
    if (count < 2 || stretch <= 1) return false;

    shape.measure(this.mesh.positions, a, b, c, d);
    const { total, longest, flat, across, long, along } = shape;
    const thinnest = Math.min(ta || Infinity, tb || Infinity, tc || Infinity, td || Infinity);
    let most = Math.min(stretch, (FULL_HEIGHT * this.walls.layers * longest) / thinnest);
    if (count < 4) most = Math.min(most, (EDGE_RATIO_SHARE * longest) / this.shortestInWall(a, b, c, d));
    if (!(most > 1)) return false;

    // With s the squared edges along an axis and r the rest, stretching by f gives the cubed energy (r + f² s)³ / f²,
    // times a constant, which is least at f² = r / 2s.
    const widening = Math.max(1, Math.min(most * most, (total - across) / (2 * across)));
    const widened = total + (widening - 1) * across;
    const shortening = Math.min(1, Math.max(1 / (most * most), (total - along) / (2 * along)));
    const shortened = total + (shortening - 1) * along;
    if (widened * widened * widened * shortening <= shortened * shortened * shortened * widening)
      stretchAlong(flat, Math.sqrt(widening), map);
    else stretchAlong(long, Math.sqrt(shortening), map);
    return widening > 1 || shortening < 1;
  }

  private shortestInWall(a: number, b: number, c: number, d: number): number {
    const from = Math.min(this.squaredInWall(a, b), this.squaredInWall(a, c), this.squaredInWall(a, d));
    return Math.sqrt(Math.min(from, this.squaredInWall(b, c), this.squaredInWall(b, d), this.squaredInWall(c, d)));
  }

  private squaredInWall(a: number, b: number): number {
    const isInWall = this.values[STRIDE * a] > 0 && this.values[STRIDE * b] > 0;
    return isInWall ? squaredDistance(this.mesh.positions, a, b) : Infinity;
  }
}
