import { grown } from '../../../../kernel/arrays.js';
import { cotangent, triangleArea, triangleCentre } from '../../../../kernel/vectors.js';
import type { EdgeTest } from './span.js';

const MOST_SWEEPS = 60;
/** A patch has fewer vertices than this, so that two make one small integer. */
const KEY_BASE = 2 ** 15;
export const LONGEST_RIM = KEY_BASE / 4;

/** A disc of triangles that can be refined. Its first `rimCount` vertices are its rim, in order. */
export class PatchMesh {
  vertexCount: number;
  readonly rimCount: number;

  /** `isEdge` tells which vertices of the rim the surface around the patch has already joined. */
  constructor(
    public positions: Float64Array,
    readonly corners: number[],
    private readonly isEdge: EdgeTest,
  ) {
    this.vertexCount = this.rimCount = positions.length / 3;
  }

  /** Puts a vertex in the middle of each triangle that is larger than the `spacings` at its corners call for. */
  refine(spacings: number[], mostVertices: number): boolean {
    const { corners } = this;
    const before = this.vertexCount;
    for (let at = corners.length - 3; at >= 0 && this.vertexCount < mostVertices; at -= 3) {
      const [a, b, c] = corners.slice(at, at + 3);
      const spacing = (spacings[a] + spacings[b] + spacings[c]) / 3;
      if (triangleArea(this.positions, a, b, c) < 0.8 * spacing * spacing) continue;
      const middle = this.vertexCount++;
      this.positions = grown(this.positions, 3 * this.vertexCount);
      triangleCentre(this.positions, a, b, c, this.positions.subarray(3 * middle));
      spacings[middle] = spacing;
      corners[at + 2] = middle;
      corners.push(b, c, middle, c, a, middle);
    }
    return this.vertexCount > before;
  }

  /** Flips edges until the two angles across each sum to no more than a straight one. */
  makeDelaunay(): void {
    const { corners, positions: p, rimCount } = this;
    const next = (side: number): number => (side % 3 === 2 ? side - 2 : side + 1);
    const sides = new Map<number, number>();
    const note = (side: number): unknown => sides.set(corners[side] * KEY_BASE + corners[next(side)], side);
    corners.forEach((_, side) => note(side));
    for (let sweep = 0, hasFlipped = true; hasFlipped && sweep < MOST_SWEEPS; sweep++) {
      hasFlipped = false;
      for (let side = 0; side < corners.length; side++) {
        const a = corners[side];
        const b = corners[next(side)];
        const mate = a < b ? sides.get(b * KEY_BASE + a) : undefined;
        if (mate === undefined) continue;
        const c = corners[next(next(side))];
        const d = corners[next(next(mate))];
        if (!(cotangent(p, c, a, b) + cotangent(p, d, b, a) < -1e-6) || c === d) continue;
        if (sides.has(c * KEY_BASE + d) || sides.has(d * KEY_BASE + c)) continue;
        if (c < rimCount && d < rimCount && this.isEdge(c, d)) continue;
        sides.delete(a * KEY_BASE + b);
        sides.delete(b * KEY_BASE + a);
        corners[next(side)] = d;
        corners[next(mate)] = c;
        for (const changed of [side, next(side), mate, next(mate)]) note(changed);
        hasFlipped = true;
      }
    }
  }

  /** Moves each inner vertex to the mean of its neighbours. */
  relax(): void {
    const { corners, positions: p } = this;
    const sums = new Float64Array(4 * this.vertexCount);
    corners.forEach((vertex, at) => {
      const neighbour = corners[at % 3 === 2 ? at - 2 : at + 1];
      for (let k = 0; k < 3; k++) sums[4 * vertex + k] += p[3 * neighbour + k];
      sums[4 * vertex + 3]++;
    });
    for (let vertex = this.rimCount; vertex < this.vertexCount; vertex++)
      for (let k = 0; k < 3; k++) p[3 * vertex + k] = sums[4 * vertex + k] / sums[4 * vertex + 3];
  }
}
