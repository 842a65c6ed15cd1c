// The zero set of a distance field, by marching tetrahedra on a hierarchy that is bisected only where the field bends.
// The tetrahedra around an edge are halved together, after those that they come from, so the surface has no cracks.
import { IntList, grown } from '../../../../kernel/arrays.js';
import { IndexTable } from '../../../../kernel/index-table.js';
import { orient } from '../../../../kernel/predicates.js';
import { squaredDistance } from '../../../../kernel/vectors.js';

/** Values nearer zero than this share of the step count as that far off, so that no face is null. */
const LEAST_VALUE = 1e-3;
/** Every tetrahedron near the surface is halved until no edge is longer than this share of the grid. */
const LONGEST_SHARE = 1 / 8;
// prettier-ignore
const AXIS_ORDERS = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

export interface LevelSetTask {
  /** It changes no faster than position. `near` is its value at a point `gap` away. Positive values are enclosed. */
  field(point: Float64Array, near: number, gap: number): number;
  /** A box outside which the field is negative. */
  box: Float64Array;
  /** The finest spacing. */
  step: number;
  /** How far the surface may lie on the negative side of the true one, and how far on the positive. */
  outward: number;
  inward: number;
  mostPoints: number;
}

/** A closed manifold that faces into what it encloses, or undefined if that would take too many points. */
export function* levelSet(
  task: LevelSetTask,
): Generator<void, { positions: Float64Array; triangles: Int32Array } | undefined> {
  const grid = new Hierarchy(task);
  let visits = 0;
  for (const leaves = grid.leaves(true); !leaves.next().done;) {
    if (grid.count > task.mostPoints) return undefined;
    if (++visits % 20_000 === 0) yield;
  }
  const marcher = new Marcher(grid);
  for (const leaf of grid.leaves(false)) marcher.add(leaf);
  return { positions: Float64Array.from(marcher.positions), triangles: marcher.triangles.toArray() };
}

/** Maubach's bisection of the six tetrahedra of a cube, on whole coordinates. */
class Hierarchy {
  count: number = 0;
  coordinates: Float64Array = new Float64Array(3072);
  readonly values: number[] = [];
  private readonly size: number;
  private readonly points: IndexTable = new IndexTable();
  /** The middles of the edges that are halved. */
  private readonly halved: IndexTable = new IndexTable();
  private readonly place: Float64Array = new Float64Array(3);

  constructor(private readonly task: LevelSetTask) {
    const { box, step } = task;
    this.size = 2 ** Math.ceil(Math.log2(Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]) / step + 2));
  }

  /** A coordinate in space. */
  at(point: number, axis: number): number {
    return this.task.box[axis] + (this.coordinates[3 * point + axis] - 1) * this.task.step;
  }

  /** The tetrahedra that are not halved, and that the surface may pass through. While it `refines`, more are halved. */
  *leaves(refines: boolean): Generator<number[]> {
    const pending = AXIS_ORDERS.map((axes) => {
      const corner = [0, 0, 0];
      const next = (axis: number): number => (
        (corner[axis] = this.size),
        this.pointAt(corner[0], corner[1], corner[2], -1)
      );
      return [this.pointAt(0, 0, 0, -1), ...axes.map(next), 3];
    });
    // Four corners, and which of them ends the edge from the first that is halved next.
    for (let tet; (tet = pending.pop());) {
      const far = tet[4];
      const longest = Math.sqrt(squaredDistance(this.coordinates, tet[0], tet[far]));
      if (this.isClear(tet, longest)) continue;
      const [x, y, z] = [
        this.middle(tet[0], tet[far], 0),
        this.middle(tet[0], tet[far], 1),
        this.middle(tet[0], tet[far], 2),
      ];
      const canHalve = longest >= 2;
      if (canHalve && refines && this.halved.get(x, y, z) < 0 && this.bends(tet, longest)) this.halve([x, y, z]);
      if (!canHalve || this.halved.get(x, y, z) < 0) {
        yield tet;
        continue;
      }
      const middle = this.pointAt(x, y, z, tet[0]);
      const [first, second] = [tet.slice(), tet.slice()];
      for (let i = 0; i < far; i++) second[i] = tet[i + 1];
      first[far] = second[far] = middle;
      first[4] = second[4] = far - 1 || 3;
      pending.push(first, second);
    }
  }

  /** Whether the field keeps one sign throughout. */
  private isClear(tet: number[], longest: number): boolean {
    let [least, most] = [Infinity, 0];
    for (let i = 0; i < 4; i++) {
      if (this.values[tet[i]] > 0 !== this.values[tet[0]] > 0) return false;
      least = Math.min(least, Math.abs(this.values[tet[i]]));
      most = Math.max(most, Math.abs(this.values[tet[i]]));
    }
    return most > longest * this.task.step || least > 0.6 * longest * this.task.step;
  }

  /** Whether the middle of some edge is too far from the mean of its ends. */
  private bends(tet: number[], longest: number): boolean {
    if (longest > LONGEST_SHARE * this.size) return true;
    const { values } = this;
    for (let i = 0; i < 4; i++)
      for (let j = 0; j < i; j++) {
        const [x, y, z] = [
          this.middle(tet[i], tet[j], 0),
          this.middle(tet[i], tet[j], 1),
          this.middle(tet[i], tet[j], 2),
        ];
        if (!(Number.isInteger(x) && Number.isInteger(y) && Number.isInteger(z))) continue;
        const error = (values[tet[i]] + values[tet[j]]) / 2 - values[this.pointAt(x, y, z, tet[i])];
        if (error > this.task.outward || -error > this.task.inward) return true;
      }
    return false;
  }

  /** Marks the centre of a cube, a face or an edge, and before it those whose halving makes its tetrahedra. */
  private halve(centre: number[]): void {
    const [x, y, z] = centre;
    if (centre.some((value) => value < 0 || value > this.size) || this.halved.get(x, y, z) >= 0) return;
    this.halved.claim(x, y, z, 1);
    const unit = (x | y | z) & -(x | y | z);
    if (x & y & z & unit) {
      for (let i = 0; i < 8 && 2 * unit < this.size; i++) {
        const corner = centre.map((value, k) => value + ((i >> k) & 1 ? unit : -unit));
        if (corner.filter((value) => value & (2 * unit)).length === 1) this.halve(corner);
      }
    } else
      for (let k = 0; k < 3; k++)
        for (const step of centre[k] & unit ? [] : [-unit, unit]) this.halve(centre.with(k, centre[k] + step));
  }

  private middle(a: number, b: number, axis: number): number {
    return (this.coordinates[3 * a + axis] + this.coordinates[3 * b + axis]) / 2;
  }

  private pointAt(x: number, y: number, z: number, near: number): number {
    const point = this.points.claim(x, y, z, this.count);
    if (point < this.count) return point;
    const { step, field } = this.task;
    this.coordinates = grown(this.coordinates, 3 * ++this.count);
    this.coordinates.set([x, y, z], 3 * point);
    for (let k = 0; k < 3; k++) this.place[k] = this.at(point, k);
    const gap = near < 0 ? Infinity : step * Math.sqrt(squaredDistance(this.coordinates, point, near));
    const value = field(this.place, this.values[near] ?? 0, gap);
    this.values.push(Math.abs(value) < LEAST_VALUE * step ? -LEAST_VALUE * step : value);
    return point;
  }
}

class Marcher {
  readonly positions: number[] = [];
  readonly triangles: IntList = new IntList();
  private readonly crossings: IndexTable = new IndexTable();

  constructor(private readonly grid: Hierarchy) {}

  add(tet: number[]): void {
    const { values, coordinates } = this.grid;
    const [a, b, c, d] = tet.slice(0, 4).sort((i, j) => values[j] - values[i]);
    if (values[a] < 0 || values[d] > 0) return;
    // Each of these is anticlockwise seen from the positive side, if abcd is right-handed.
    // prettier-ignore
    const edges = values[b] < 0 ? [[a, b], [a, d], [a, c]] : values[c] > 0 ? [[a, d], [c, d], [b, d]] : [[a, c], [b, c], [b, d], [a, d]];
    const corners = edges.map(([from, to]) => this.crossing(from, to));
    if (orient(coordinates, a, b, c, d) < 0) corners.reverse();
    for (let i = 2; i < corners.length; i++) this.triangles.push3(corners[0], corners[i - 1], corners[i]);
  }

  private crossing(a: number, b: number): number {
    const { grid, positions } = this;
    const vertex = this.crossings.claim(a, b, 0, positions.length / 3);
    const share = grid.values[a] / (grid.values[a] - grid.values[b]);
    for (let k = 0; positions.length < 3 * vertex + 3; k++)
      positions.push(grid.at(a, k) + share * (grid.at(b, k) - grid.at(a, k)));
    return vertex;
  }
}
