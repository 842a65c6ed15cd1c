import { grown } from '../../kernel/arrays.js';
import { copyPoint, dot, normalise, squaredDistance, triangleNormal } from '../../kernel/vectors.js';
import { otherSlot } from './faces.js';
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
const EDGES = [0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3];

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
  private readonly vertices: Int32Array = new Int32Array(4);
  /** The element in hand: its six edges, and the axes along which it is flat and long. */
  private readonly edges: Float64Array = new Float64Array(18);
  private readonly normals: Float64Array = new Float64Array(12);
  private readonly flat: Float64Array = new Float64Array(3);
  private readonly long: Float64Array = new Float64Array(3);

  constructor(
    private readonly walls: WallProbe,
    private readonly mesh: Vertices,
  ) {
    this.largestAngle = 180 - Math.min(LEAST_OPENING, IMAGE_OPENING / walls.mostStretch);
    this.values = new Float64Array(STRIDE * mesh.vertexCount);
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) this.place(vertex);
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
    const { values: v, vertices, edges, flat, long } = this;
    const count = +(v[STRIDE * a] > 0) + +(v[STRIDE * b] > 0) + +(v[STRIDE * c] > 0) + +(v[STRIDE * d] > 0);
    const stretch = Math.max(v[STRIDE * a + 1], v[STRIDE * b + 1], v[STRIDE * c + 1], v[STRIDE * d + 1]);
    if (count < 2 || stretch <= 1) return false;
    const p = this.mesh.positions;
    vertices[0] = a;
    vertices[1] = b;
    vertices[2] = c;
    vertices[3] = d;
    let total = 0;
    let longest = 0;
    let shortest = Infinity;
    let thinnest = Infinity;
    for (let e = 0; e < 6; e++) {
      const from = vertices[EDGES[2 * e]];
      const to = vertices[EDGES[2 * e + 1]];
      for (let k = 0; k < 3; k++) edges[3 * e + k] = p[3 * to + k] - p[3 * from + k];
      const squared = squaredDistance(p, from, to);
      total += squared;
      if (squared > longest) {
        longest = squared;
        copyPoint(edges, e, long, 0);
      }
      if (v[STRIDE * from] === 0 || v[STRIDE * to] === 0) continue;
      shortest = Math.min(shortest, squared);
      thinnest = Math.min(thinnest, v[STRIDE * from], v[STRIDE * to]);
    }
    let most = Math.min(stretch, (FULL_HEIGHT * this.walls.layers * Math.sqrt(longest)) / thinnest);
    if (count < 4) most = Math.min(most, EDGE_RATIO_SHARE * Math.sqrt(longest / shortest));
    if (!(most > 1)) return false;

    // With s the squared edges along an axis and r the rest, stretching by f gives the cubed energy (r + f² s)³ / f²,
    // times a constant, which is least at f² = r / 2s.
    this.findFlatAxis();
    const across = this.squaresAlong(flat);
    const widening = Math.max(1, Math.min(most * most, (total - across) / (2 * across)));
    const widened = total + (widening - 1) * across;
    followSpread(edges, 6, long);
    const along = this.squaresAlong(long);
    const shortening = Math.min(1, Math.max(1 / (most * most), (total - along) / (2 * along)));
    const shortened = total + (shortening - 1) * along;
    if (widened * widened * widened * shortening <= shortened * shortened * shortened * widening)
      stretchAlong(flat, Math.sqrt(widening), map);
    else stretchAlong(long, Math.sqrt(shortening), map);
    return widening > 1 || shortening < 1;
  }

  private findFlatAxis(): void {
    const { vertices: v, normals, point, flat } = this;
    let largest = -1;
    for (let face = 0; face < 4; face++) {
      triangleNormal(this.mesh.positions, v[otherSlot(face, 1)], v[otherSlot(face, 2)], v[otherSlot(face, 3)], point);
      copyPoint(point, 0, normals, face);
      if (dot(point, point) <= largest) continue;
      largest = dot(point, point);
      copyPoint(point, 0, flat, 0);
    }
    followSpread(normals, 4, flat);
  }

  private squaresAlong(axis: Float64Array): number {
    const { edges: e } = this;
    let sum = 0;
    for (let at = 0; at < 18; at += 3) {
      const along = e[at] * axis[0] + e[at + 1] * axis[1] + e[at + 2] * axis[2];
      sum += along * along;
    }
    return sum;
  }
}

/** Turns a guess toward the unit axis along which some vectors spread most, by one step of power iteration. */
function followSpread(vectors: Float64Array, count: number, axis: Float64Array): void {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let at = 0; at < 3 * count; at += 3) {
    const weight = vectors[at] * axis[0] + vectors[at + 1] * axis[1] + vectors[at + 2] * axis[2];
    x += weight * vectors[at];
    y += weight * vectors[at + 1];
    z += weight * vectors[at + 2];
  }
  axis[0] = x;
  axis[1] = y;
  axis[2] = z;
  normalise(axis);
}
