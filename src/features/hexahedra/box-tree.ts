// A balanced tree of boxes along the axes. Its roots are the cells of a grid that has a plane on each large flat face
// of the solid. A box is halved only along the axes on which it is too long, so it need not stay a cube.
import { IndexTable } from '../../../kernel/index-table.js';
import { boundingBox } from '../../../kernel/vectors.js';
import { pointAt } from '../../base/points.js';
import type { Point } from '../../base/types.js';
import { INSIDE } from './outline.js';
import type { Survey } from './survey.js';

/** Coordinates are whole numbers, and a root is so many long. */
const ROOT = 2 ** 12;
/** A box is halved where it is this many times longer than it should be. */
const LONGEST = 1.4;
/** A flat face gets a plane of the grid if its area is that of so many boxes' sides. */
const LEAST_AREA = 1.5;
/** Two planes may be nearer than half a box only if the smaller face has this share of the grid's whole section. */
const LAYER_SHARE = 0.1;
export const AXES = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export interface Box {
  low: Point;
  size: Point;
  /** A tetrahedron near it. */
  tet: number;
  /** Where it is halved: the axis, and both halves. */
  axis: number;
  halves: Box[] | undefined;
}

export class BoxTree {
  private readonly roots: Box[] = [];
  private readonly rootTable: IndexTable = new IndexTable();
  /** By axis: where the planes between the roots lie. */
  private readonly planes: number[][];
  /** By vertex of the mesh: the spacing along each axis. */
  private readonly spacings: Float32Array;

  constructor(
    private readonly survey: Survey,
    private readonly sizeAt: (point: Point) => number,
  ) {
    const { mesh, graph, outline } = survey;
    const vertices = [...outline.places.keys()].filter((vertex) => graph.has(vertex));
    this.spacings = new Float32Array(3 * graph.vertexCount);
    const largest = [0, 0, 0];
    for (const vertex of vertices) {
      const point = pointAt(mesh.positions, vertex);
      const size = sizeAt(point);
      const own = survey.spacingsAt(point, size, AXES);
      own.forEach((spacing, k) => (largest[k] = Math.max(largest[k], spacing)));
      // The metric of a thin layer reaches its faces, but is not meant for the boxes beyond them.
      this.spacings.set(outline.places[vertex] === INSIDE ? own : [size, size, size], 3 * vertex);
    }
    const bounds = boundingBox(outline.positions, vertices);
    this.planes = [0, 1, 2].map((axis) => {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      const section = (bounds[3 + u] - bounds[u]) * (bounds[3 + v] - bounds[v]);
      const levels = flatLevels(survey, axis).filter(
        ({ area }) => area > LEAST_AREA * largest[u] * largest[v] || area > LAYER_SHARE * section,
      );
      const chosen: number[] = [];
      for (const { at, area } of [...levels, ...[0, 3].map((end) => ({ at: bounds[end + axis], area: 0 }))]) {
        const gap = area > LAYER_SHARE * section ? 0 : largest[axis] / 2;
        if (chosen.every((other) => Math.abs(at - other) > gap)) chosen.push(at);
      }
      return divided(
        chosen.sort((a, b) => a - b),
        largest[axis],
      );
    });
    if (this.planes.some(({ length }) => length < 2)) return;
    const members = this.plantRoots(vertices);
    this.roots.forEach((root, i) => this.refine(root, members[i]));
    this.balance();
  }

  leaves(): Box[] {
    const leaves: Box[] = [];
    for (const pending = this.roots.toReversed(); pending.length > 0;) {
      const box = pending.pop()!;
      if (box.halves) pending.push(...box.halves);
      else leaves.push(box);
    }
    return leaves;
  }

  /** The place in space of some whole coordinates. */
  pointOf(at: Point): Point {
    return at.map((whole, axis) => {
      const planes = this.planes[axis];
      const root = Math.floor(whole / ROOT);
      return whole % ROOT === 0
        ? planes[root]
        : planes[root] + ((whole % ROOT) / ROOT) * (planes[root + 1] - planes[root]);
    }) as Point;
  }

  extentOf({ low, size }: Box): Point {
    return size.map((whole, axis) => {
      const root = Math.floor(low[axis] / ROOT);
      return (whole / ROOT) * (this.planes[axis][root + 1] - this.planes[axis][root]);
    }) as Point;
  }

  private rootAlong(axis: number, x: number): number {
    const planes = this.planes[axis];
    let [low, high] = [0, planes.length - 2];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (planes[middle] <= x) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Makes the roots that the solid may reach into, and returns the vertices in each. */
  private plantRoots(vertices: number[]): number[][] {
    const { mesh, tets } = this.survey;
    const { roots, rootTable } = this;
    const cells = new Int32Array(3 * mesh.vertexCount);
    for (const vertex of vertices)
      for (let k = 0; k < 3; k++) cells[3 * vertex + k] = this.rootAlong(k, mesh.positions[3 * vertex + k]);
    const range = new Int32Array(6);
    for (const tet of tets) {
      for (let k = 0; k < 3; k++) {
        range[k] = range[3 + k] = cells[3 * mesh.corners[4 * tet] + k];
        for (let slot = 4 * tet + 1; slot < 4 * tet + 4; slot++) {
          range[k] = Math.min(range[k], cells[3 * mesh.corners[slot] + k]);
          range[3 + k] = Math.max(range[3 + k], cells[3 * mesh.corners[slot] + k]);
        }
      }
      for (let x = range[0]; x <= range[3]; x++)
        for (let y = range[1]; y <= range[4]; y++)
          for (let z = range[2]; z <= range[5]; z++)
            if (rootTable.claim(x, y, z, roots.length) === roots.length)
              roots.push({
                low: [x * ROOT, y * ROOT, z * ROOT],
                size: [ROOT, ROOT, ROOT],
                tet,
                axis: 0,
                halves: undefined,
              });
    }
    const members = roots.map((): number[] => []);
    for (const v of vertices) members[rootTable.get(cells[3 * v], cells[3 * v + 1], cells[3 * v + 2])].push(v);
    return members;
  }

  /** Halves a box until it suits the size at its centre, and at the vertices in it. */
  private refine(box: Box, vertices: number[]): void {
    const { survey, spacings } = this;
    const centre = this.pointOf(centreOf(box));
    const wanted = survey.spacingsAt(centre, this.sizeAt(centre), AXES);
    for (const vertex of vertices)
      for (let k = 0; k < 3; k++) wanted[k] = Math.min(wanted[k], spacings[3 * vertex + k]);
    const excess = this.extentOf(box).map((extent, k) => (box.size[k] > 2 ? extent / wanted[k] : 0));
    const most = Math.max(...excess);
    if (most <= LONGEST) return;
    // A box that is nearly too long another way is halved that way too, so that one size for all axes gives cubes.
    const axes = [0, 1, 2].filter((k) => excess[k] > Math.min(LONGEST, most / LONGEST));
    const divide = (part: Box, inside: number[], [axis, ...rest]: number[]): void => {
      if (axis === undefined) return this.refine(part, inside);
      halve(part, axis).forEach((half, side) => {
        const own = inside.filter((vertex) => +(survey.mesh.positions[3 * vertex + axis] >= centre[axis]) === side);
        divide(half, own, rest);
      });
    };
    divide(box, vertices, axes);
  }

  /** Halves boxes until none is more than twice as long, on any axis, as one whose corner it touches. */
  private balance(): void {
    const pending = this.leaves();
    while (pending.length > 0) {
      const box = pending.pop()!;
      if (box.halves || Math.min(...box.size) >= ROOT / 2) continue;
      // Just before, just inside, just short of the far end and just beyond, along each axis.
      const [xs, ys, zs] = box.low.map((low, k) => [low - 1, low, low + box.size[k] - 1, low + box.size[k]]);
      for (let probe = 0; probe < 64; probe++) {
        const other = this.leafAt([xs[probe & 3], ys[(probe >> 2) & 3], zs[probe >> 4]]);
        const axis = other?.size.findIndex((size, k) => size > 2 * box.size[k]) ?? -1;
        if (axis < 0) continue;
        pending.push(...halve(other!, axis));
        probe--;
      }
    }
  }

  private leafAt(at: Point): Box | undefined {
    if (Math.min(...at) < 0) return undefined;
    let box: Box | undefined =
      this.roots[this.rootTable.get(Math.floor(at[0] / ROOT), Math.floor(at[1] / ROOT), Math.floor(at[2] / ROOT))];
    while (box?.halves) box = box.halves[+(at[box.axis] >= box.halves[1].low[box.axis])];
    return box;
  }
}

export function centreOf({ low, size }: Box): Point {
  return [low[0] + size[0] / 2, low[1] + size[1] / 2, low[2] + size[2] / 2];
}

function halve(box: Box, axis: number): Box[] {
  const size = box.size.with(axis, box.size[axis] / 2) as Point;
  box.axis = axis;
  box.halves = [box.low, box.low.with(axis, box.low[axis] + size[axis]) as Point].map((low) => ({
    low,
    size,
    tet: box.tet,
    axis: 0,
    halves: undefined,
  }));
  return box.halves;
}

/** Where the surface lies flat across an axis, the largest area first. */
function flatLevels({ constraints, outline }: Survey, axis: number): { at: number; area: number }[] {
  const levels = new Map<number, { at: number; area: number }>();
  const tolerance = 1e-3 * constraints.epsilon;
  for (const { corners, area } of outline.faces) {
    const [at, ...others] = corners.map((vertex) => outline.positions[3 * vertex + axis]);
    if (others.some((other) => Math.abs(other - at) > tolerance)) continue;
    const key = Math.round(at / tolerance);
    const level = levels.get(key) ?? levels.get(key - 1) ?? levels.get(key + 1);
    if (level) level.area += area;
    else levels.set(key, { at, area });
  }
  return [...levels.values()].sort((a, b) => b.area - a.area);
}

/** Some rising numbers, and between each two of them as many more as leave steps of about some length. */
function divided(stops: number[], step: number): number[] {
  return stops.flatMap((stop, i) => {
    if (i === stops.length - 1) return stop;
    const count = Math.max(
      1,
      Math.round((stops[i + 1] - stop) / step),
      Math.ceil((stops[i + 1] - stop) / step / LONGEST),
    );
    return Array.from({ length: count }, (_, k) => stop + (k / count) * (stops[i + 1] - stop));
  });
}
