import { seededRandom } from '../../../../kernel/random.js';
import { cotangent } from '../../../../kernel/vectors.js';

const KEY_BASE = 2 ** 20;
/** Shapes are judged in doubles, which can go round in circles on points that all but coincide. */
const MOST_FLIPS = 64;

/** The points of a subdivision, numbered from its three corners on. */
export interface Plane {
  /** 1 if three points run as the corners do, -1 if the other way, 0 if they are in line. Must be exact. */
  turn(a: number, b: number, c: number): number;
  /** Writes roughly where a point is in space, at `place`. */
  locate(point: number, positions: Float64Array, place: number): void;
  /** The point at which two lines cross. Without it, an edge that would cross a required one is left out. */
  cross?(line: number, other: number): number;
}

const quadrilateral = new Float64Array(12);

/** A constrained Delaunay triangulation of one triangle. */
export class Subdivision {
  /** For each directed edge, the third corner of the triangle on its left. */
  private readonly apexes: Map<number, number> = new Map();
  /** For each required edge, from its lower end, the line that it lies on. */
  private readonly lines: Map<number, number> = new Map();
  /** For each point, the end of some directed edge from it. */
  private readonly neighbours: number[] = [];
  private latest: number = 0;
  private readonly random: () => number = seededRandom(1);

  constructor(private readonly plane: Plane) {
    this.add(0, 1, 2);
  }

  /** Adds a point of the triangle, and returns whether it could: another may be in the same place. */
  insert(point: number): boolean {
    const { plane } = this;
    // A walk toward the point that tries the sides in a random order cannot be trapped.
    for (let a = this.latest, b = this.neighbours[a]; ;) {
      const corners = [a, b, this.apex(a, b)];
      const first = Math.floor(3 * this.random());
      let [beyond, on, onCount] = [-1, -1, 0];
      for (let i = first; i < first + 3 && beyond < 0; i++) {
        const turn = plane.turn(corners[i % 3], corners[(i + 1) % 3], point);
        if (turn < 0) beyond = i;
        else if (turn === 0) [on, onCount] = [i, onCount + 1];
      }
      if (beyond >= 0) {
        [a, b] = [corners[(beyond + 1) % 3], corners[beyond % 3]];
        if (this.apex(a, b) < 0) return false;
        continue;
      }
      if (onCount > 1) return false;
      if (onCount === 1) this.splitEdge(corners[on % 3], corners[(on + 1) % 3], point);
      else for (let i = 0; i < 3; i++) this.add(corners[i], corners[(i + 1) % 3], point);
      this.latest = point;
      this.improve(this.fan(point).map((u) => [u, this.apex(point, u)]));
      return true;
    }
  }

  /** Makes the segment between two points a chain of edges, with a new point wherever it crosses an earlier one. */
  require(a: number, b: number, line: number): void {
    const { plane } = this;
    for (const ends = [b]; ends.length > 0;) {
      const end = ends[ends.length - 1];
      if (a === end) {
        ends.pop();
        continue;
      }
      const { crossed, reached } = this.trace(a, end);
      if (reached >= 0) {
        const made = this.flipAway(crossed, a, reached);
        this.lines.set(undirected(a, reached), line);
        this.improve(made);
        a = reached;
        continue;
      }
      if (!plane.cross) return;
      const [u, v] = crossed[crossed.length - 1];
      const point = plane.cross(line, this.lines.get(undirected(u, v))!);
      this.splitEdge(u, v, point);
      ends.push(point);
    }
  }

  /** Three corners a triangle. */
  triangles(): number[] {
    const corners: number[] = [];
    this.apexes.forEach((c, key) => {
      const [a, b] = [Math.floor(key / KEY_BASE), key % KEY_BASE];
      if (a < b && a < c) corners.push(a, b, c);
    });
    return corners;
  }

  /** The edges that a segment crosses up to the first point on it; `reached` is -1 if a required edge comes first. */
  private trace(a: number, b: number): { crossed: number[][]; reached: number } {
    const { plane } = this;
    const crossed: number[][] = [];
    if (this.apex(a, b) >= 0 || this.apex(b, a) >= 0) return { crossed, reached: b };
    for (let right of this.fan(a)) {
      let left = this.apex(a, right);
      const rightTurn = plane.turn(a, b, right);
      const leftTurn = rightTurn > 0 ? -1 : plane.turn(a, b, left);
      if (leftTurn < 0) continue;
      if (rightTurn === 0 || leftTurn === 0) return { crossed, reached: rightTurn === 0 ? right : left };
      for (;;) {
        crossed.push([right, left]);
        if (this.lines.has(undirected(right, left))) return { crossed, reached: -1 };
        const next = this.apex(left, right);
        const turn = next === b ? 0 : plane.turn(a, b, next);
        if (turn === 0) return { crossed, reached: next };
        if (turn > 0) left = next;
        else right = next;
      }
    }
    throw new Error('a segment leaves its triangle');
  }

  /** Sloan's method: flips the edges that cross ab until none does. Returns the other edges that it made. */
  private flipAway(crossed: number[][], a: number, b: number): number[][] {
    const { plane } = this;
    const made: number[][] = [];
    for (const [u, v] of crossed) {
      const [c, d] = [this.apex(u, v), this.apex(v, u)];
      const isClear = (): boolean =>
        c === a || c === b || d === a || d === b || plane.turn(a, b, c) * plane.turn(a, b, d) >= 0;
      if (!this.flip(u, v)) crossed.push([u, v]);
      else (isClear() ? made : crossed).push([c, d]);
    }
    return made;
  }

  /** Flips some edges, and those that this affects, where that gives better shapes. */
  private improve(edges: number[][]): void {
    for (let flips = MOST_FLIPS + edges.length; flips > 0 && edges.length > 0;) {
      const [a, b] = edges.pop()!;
      const [c, d] = [this.apex(a, b), this.apex(b, a)];
      if (c < 0 || d < 0 || this.lines.has(undirected(a, b))) continue;
      [a, b, c, d].forEach((point, place) => this.plane.locate(point, quadrilateral, place));
      if (!(cotangent(quadrilateral, 2, 0, 1) + cotangent(quadrilateral, 3, 1, 0) < -1e-6 && this.flip(a, b))) continue;
      edges.push([a, d], [d, b], [b, c], [c, a]);
      flips--;
    }
  }

  /** Swaps an edge for the other diagonal, if its two triangles make a convex quadrilateral. */
  private flip(a: number, b: number): boolean {
    const [c, d] = [this.apex(a, b), this.apex(b, a)];
    if (this.plane.turn(c, a, d) <= 0 || this.plane.turn(d, b, c) <= 0) return false;
    this.apexes.delete(a * KEY_BASE + b);
    this.apexes.delete(b * KEY_BASE + a);
    this.add(c, a, d);
    this.add(d, b, c);
    return true;
  }

  private splitEdge(a: number, b: number, point: number): void {
    const line = this.lines.get(undirected(a, b));
    if (line !== undefined) {
      this.lines.delete(undirected(a, b));
      this.lines.set(undirected(a, point), line).set(undirected(point, b), line);
    }
    for (const [u, v] of [
      [a, b],
      [b, a],
    ]) {
      const apex = this.apex(u, v);
      if (apex < 0) continue;
      this.apexes.delete(u * KEY_BASE + v);
      this.add(u, point, apex);
      this.add(point, v, apex);
    }
  }

  /** The ends of the directed edges from a point. */
  private fan(point: number): number[] {
    const first = this.neighbours[point];
    const ends = [first];
    let end = this.apex(point, first);
    for (; end !== first && this.apex(point, end) >= 0; end = this.apex(point, end)) ends.push(end);
    if (end !== first) for (end = this.apex(first, point); end >= 0; end = this.apex(end, point)) ends.push(end);
    return ends;
  }

  private apex(a: number, b: number): number {
    return this.apexes.get(a * KEY_BASE + b) ?? -1;
  }

  private add(a: number, b: number, c: number): void {
    const { apexes, neighbours } = this;
    apexes
      .set(a * KEY_BASE + b, c)
      .set(b * KEY_BASE + c, a)
      .set(c * KEY_BASE + a, b);
    neighbours[a] = b;
    neighbours[b] = c;
    neighbours[c] = a;
  }
}

function undirected(a: number, b: number): number {
  return Math.min(a, b) * KEY_BASE + Math.max(a, b);
}
