import type { Envelope } from '../../envelope/envelope.js';
import { Guard } from '../../envelope/guard.js';
import { Witnesses } from '../../envelope/witnesses.js';
import { IntList } from '../../kernel/arrays.js';
import { dot, normalise, triangleNormal } from '../../kernel/vectors.js';

/** A face may lie this many spacings of doubles off its triangle: rounding adds up over splits and moves. */
const ROUNDING_STEPS = 32;

/**
 * Allows a change only if each new face lies, to rounding error, in the very triangle that it stands for, and every
 * vertex of the input stays. The faces of a closed surface that all pass this tile each triangle once.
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

  /** The mesh's first `inputVertices` vertices are the input's. */
  constructor(
    envelope: Envelope,
    kinds: Int32Array,
    private readonly inputVertices: number,
  ) {
    super(envelope, new Witnesses(new Float64Array(0), new Float64Array(0)), 1, kinds);
    const { coordinates, count } = envelope.reference.tree;
    this.coordinates = coordinates;
    this.tolerance = ROUNDING_STEPS * Number.EPSILON * coordinates.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    this.normals = new Float64Array(12 * count);
    for (let t = 0; t < count; t++) writeNormals(coordinates, 3 * t, this.normals.subarray(12 * t, 12 * t + 12));
  }

  override begin(): void {
    this.sources.clear();
    this.removed.clear();
    this.added.clear();
    this.strays = false;
  }

  override remove(_: Float64Array, a: number, b: number, c: number): void {
    this.removed.push3(a, b, c);
  }

  override add(positions: Float64Array, a: number, b: number, c: number, source: number): void {
    this.added.push3(a, b, c);
    this.sources.push(source);
    this.strays ||= !(
      this.holds(source, positions, a) &&
      this.holds(source, positions, b) &&
      this.holds(source, positions, c)
    );
  }

  override allows(): boolean {
    const { removed, added } = this;
    if (this.strays) return false;
    for (let i = 0; i < removed.length; i++)
      if (removed.items[i] < this.inputVertices && added.indexOf(removed.items[i]) < 0) return false;
    return true;
  }

  private holds(triangle: number, positions: Float64Array, vertex: number): boolean {
    const { coordinates, normals, tolerance } = this;
    for (let plane = 0; plane < 4; plane++) {
      const origin = 9 * triangle + 3 * (plane % 3);
      let height = 0;
      for (let k = 0; k < 3; k++)
        height += (positions[3 * vertex + k] - coordinates[origin + k]) * normals[12 * triangle + 3 * plane + k];
      if (!((plane === 3 ? Math.abs(height) : height) <= tolerance)) return false;
    }
    return true;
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
