import type { Envelope } from '../../../envelope/envelope.js';
import { Guard } from '../../../envelope/guard.js';
import { CoverageSamples } from '../../../envelope/coverage-samples.js';
import { IntList } from '../../../kernel/arrays.js';
import { dot, normalise, squaredDistance, triangleArea, triangleNormal } from '../../../kernel/vectors.js';

/** A face may lie this many spacings of doubles off its triangle: rounding adds up over splits and moves. */
const ROUNDING_STEPS = 32;

export function roundingError(coordinates: Float64Array): number {
  return ROUNDING_STEPS * Number.EPSILON * coordinates.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
}

/**
 * Allows a change only if each new face lies, to rounding error, in the very triangle that it stands for, none folds
 * over, and every vertex of the input stays. The faces of a closed surface that all pass this tile each triangle once.
 */
export class TilingGuard extends Guard {
  private readonly tolerance: number;
  private readonly coordinates: Float64Array;
  /** For each triangle, four unit normals that face away from it: one across each side, and its own. */
  private readonly normals: Float64Array;
  /** Of the change in hand: the input's vertices before it and after, and whether a new face strays. */
  private readonly removed: IntList = new IntList();
  private readonly added: IntList = new IntList();
  private strays: boolean = false;
  /** The area that it gains, as a fold would, and what rounding may account for. */
  private gain: number = 0.5;
  private slack: number = 0.5;

  /** The mesh's first `inputVertices` vertices are the input's. */
  constructor(
    envelope: Envelope,
    patchIds: Int32Array,
    private readonly inputVertices: number,
  ) {
    super(envelope, new CoverageSamples(new Float64Array(0), new Float64Array(0)), 1, patchIds);
    const { coordinates, count } = envelope.inputSurface.tree;
    this.coordinates = coordinates;
    this.tolerance = roundingError(coordinates);
    this.normals = new Float64Array(12 * count);
    for (let t = 0; t < count; t++) writeNormals(coordinates, 3 * t, this.normals.subarray(12 * t, 12 * t + 12));
  }

  override begin(): void {
    this.sources.clear();
    this.removed.clear();
    this.added.clear();
    this.strays = false;
    this.gain = this.slack = 0;
  }

  override remove(positions: Float64Array, a: number, b: number, c: number): void {
    this.removed.push3(a, b, c);
    this.gain -= triangleArea(positions, a, b, c);
    this.slack += this.tolerance * Math.sqrt(squaredDistance(positions, a, b) + squaredDistance(positions, a, c));
  }

  override add(positions: Float64Array, a: number, b: number, c: number, source: number): void {
    this.added.push3(a, b, c);
    this.gain += triangleArea(positions, a, b, c);
    this.sources.push(source);
    this.strays ||= !(
      this.holds(source, positions, a) &&
      this.holds(source, positions, b) &&
      this.holds(source, positions, c)
    );
  }

  override allows(): boolean {
    const { removed, added } = this;
    if (this.strays || this.gain > this.slack) return false;
    for (let i = 0; i < removed.length; i++)
      if (removed.items[i] < this.inputVertices && added.indexOf(removed.items[i]) < 0) return false;
    return true;
  }

  /** Whether a vertex lies in a triangle, to rounding error. */
  holds(triangle: number, positions: Float64Array, vertex: number): boolean {
    for (let side = 0; side < 3; side++)
      if (!(this.heightOver(triangle, positions, vertex, side) <= this.tolerance)) return false;
    return Math.abs(this.heightOver(triangle, positions, vertex)) <= this.tolerance;
  }

  /** How far a vertex is above a triangle, or beyond one of its three sides. */
  heightOver(triangle: number, positions: Float64Array, vertex: number, plane: number = 3): number {
    const { coordinates, normals } = this;
    const origin = 9 * triangle + 3 * (plane % 3);
    let height = 0;
    for (let k = 0; k < 3; k++)
      height += (positions[3 * vertex + k] - coordinates[origin + k]) * normals[12 * triangle + 3 * plane + k];
    return height;
  }
}

/** The normals across the sides that start at the points `first`, `first + 1` and `first + 2`, then the triangle's. */
function writeNormals(p: Float64Array, first: number, out: Float64Array): void {
  const ends = [first + 1, first + 2, first];
  const sides = ends.map((end, i) => p.slice(3 * end, 3 * end + 3).map((x, k) => x - p[3 * (first + i) + k]));
  const lengths = sides.map(normalise);
  const normal = out.subarray(9);
  triangleNormal(p, first, first + 1, first + 2, normal);
  // Rounding tilts a needle's normal. About the long side that is harmless; along it, it must be taken out.
  const longest = sides[lengths.indexOf(Math.max(...lengths))];
  const tilt = dot(normal, longest);
  for (let k = 0; k < 3; k++) normal[k] -= tilt * longest[k];
  normalise(normal);
  sides.forEach((side, i) =>
    triangleNormal(Float64Array.of(0, 0, 0, ...side, ...normal), 0, 1, 2, out.subarray(3 * i)),
  );
}
