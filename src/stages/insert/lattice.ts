import type { TriangleTree } from '../../../envelope/triangle-tree.js';
import type { Winding } from '../../../envelope/winding.js';
import { joined } from '../../../kernel/arrays.js';
import { seededRandom } from '../../../kernel/random.js';
import { boxDiagonal, dot, squaredDistance } from '../../../kernel/vectors.js';
import type { Sizes } from '../../mesh/size-field.js';
import { type ParallelTask, WorkerPool, atOnce } from '../../parallel/worker-pool.js';
import type { Walls } from '../../mesh/walls.js';

/** A body-centred lattice whose cubes are this many target lengths wide has edges of the target length on average. */
const CUBE_WIDTH = 1.08;
/** Where sizes vary, a cube may be this much too wide, or half that: long edges are split more surely than short ones go. */
const COARSEST = 1.58;
/** Lattice points keep this share of their cube's width away from the surface; points that close a hole, less. */
const CLEARANCE = 0.45;
const PATCH_CLEARANCE = 0.15;
/** Near the surface the lattice is as fine as this many of its edges, and coarser by this share of the distance. */
const SURFACE_SIZE = 1;
const GRADING = 0.6;
/** Points of a perfect lattice share spheres, which only exact arithmetic can tell; this share of the padding parts them. */
const UNEVENNESS = 1e-6;
/** The box stands this share of the diagonal away from the surface. */
const PADDING = 0.12;
/** Where the winding number is this near one half, a hole may close nearby. */
const NEAR_HALF = 0.4;
/** Where it is this near a whole number, it changes slowly. */
const WHOLE = 0.05;

/** The octree is cut into pieces for threads this many levels down. */
const PIECE_DEPTH = 3;

export interface Filling extends Pick<Sizes, 'sizeAt' | 'largestSize' | 'isUniform'> {
  /** Inside, the lattice follows thin walls down to their size; outside, it keeps clear of stretched ones. */
  walls?: Pick<Walls, 'finestEmbedded' | 'isCrowdedBy'>;
  /** A guess is enough: it only decides where points are worth their cost. */
  winding: Winding;
}

interface Cubes {
  surface: TriangleTree;
  filling: Omit<Filling, 'sizeAt'> & Partial<Filling>;
  /** What `fill` is called with for each piece. */
  cubes: Cube[];
}

type Cube = [x: number, y: number, z: number, width: number, isDeep: boolean];

export const fillCube: ParallelTask<Cubes, Float64Array> = {
  name: 'lattice',
  open({ surface, filling, cubes }) {
    const lattice = new Lattice(surface, { sizeAt: () => filling.largestSize, ...filling });
    return atOnce((piece) => lattice.fillPiece(cubes[piece], piece));
  },
};

/**
 * A surface's vertices, the corners of a padded box, then points that keep clear of the surface: a body-centred lattice
 * inside the solid, which starts near its final quality; points on the patches of holes, so that faces lie along them; and
 * outside just enough to keep the tetrahedra there local.
 */
export function* withLattice(
  vertices: Float64Array,
  surface: TriangleTree,
  filling: Filling,
  pool: WorkerPool,
): Generator<unknown, Float64Array> {
  const { points, cubes } = new Lattice(surface, filling).begin();
  const { largestSize, winding, walls } = filling;
  // A size field is a function, which cannot cross to another thread.
  const pieces = yield* filling.isUniform
    ? pool.submit(fillCube, { surface, filling: { largestSize, winding, walls }, cubes }, cubes.length)
    : new WorkerPool(1).submit(fillCube, { surface, filling, cubes }, cubes.length);
  return joined(Float64Array, [vertices, points, ...pieces]);
}

/** An octree, whose leaves each give their centre and their lowest corner. */
class Lattice {
  private readonly points: number[] = [];
  private readonly box: Float64Array;
  private readonly padding: number;
  private random: () => number = seededRandom(3);
  /** Cubes no wider than this are put off, and listed. */
  private pieceWidth: number = -Infinity;
  private readonly cubes: Cube[] = [];
  private readonly point: Float64Array = new Float64Array(3);
  private readonly gradient: Float64Array = new Float64Array(3);
  private nearest: number = -1;

  constructor(
    private readonly surface: TriangleTree,
    private readonly filling: Filling,
  ) {
    const bounds = surface.nodes.boxes.subarray(0, 6);
    this.padding = PADDING * boxDiagonal(bounds);
    this.box = bounds.map((value, k) => (k < 3 ? value - this.padding : value + this.padding));
  }

  /** The box's corners and the points of the largest cubes, and the cubes that are left to fill. */
  begin(): { points: Float64Array; cubes: Cube[] } {
    const { box, points } = this;
    for (let i = 0; i < 8; i++) points.push(box[i & 1 ? 3 : 0], box[i & 2 ? 4 : 1], box[i & 4 ? 5 : 2]);
    const extent = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
    const cube = CUBE_WIDTH * Math.min(this.filling.largestSize, extent);
    const width = cube * 2 ** Math.ceil(Math.log2(extent / cube));
    this.pieceWidth = width / 2 ** PIECE_DEPTH;
    this.fill(box[0] + width / 2, box[1] + width / 2, box[2] + width / 2, width, false);
    return { points: Float64Array.from(points), cubes: this.cubes };
  }

  fillPiece(cube: Cube, piece: number): Float64Array {
    this.random = seededRandom(4 + piece);
    this.nearest = -1;
    this.fill(...cube);
    return new Float64Array(this.points.splice(0));
  }

  /** A cube is `deep` if it is known to lie well inside the solid. */
  private fill(x: number, y: number, z: number, width: number, isDeep: boolean): void {
    const { box, filling } = this;
    const half = width / 2;
    if (x - half > box[3] || y - half > box[4] || z - half > box[5]) return;
    if (width <= this.pieceWidth) return void this.cubes.push([x, y, z, width, isDeep]);
    const size = filling.sizeAt(this.at(x, y, z));
    const isFine = width <= COARSEST * CUBE_WIDTH * size;
    const distance = isDeep ? Infinity : this.distance(1.4 * width);
    const isClear = distance > 0.87 * width;
    const isLeaf =
      isFine &&
      (isClear || width <= Math.SQRT2 * CUBE_WIDTH * (SURFACE_SIZE * this.nearestEdge() + GRADING * distance));
    const winding = isDeep
      ? 1
      : isClear || (isLeaf && distance > PATCH_CLEARANCE * width)
        ? this.windingAt(this.point)
        : NaN;
    if (isClear && winding < 0.5 - NEAR_HALF) return this.addOutside(x, y, z, width);
    if (!isLeaf) {
      const step = width / 4;
      const goesDeep = winding > 0.5 + NEAR_HALF && distance > 1.3 * width;
      for (let i = 0; i < 8; i++)
        this.fill(x + (i & 1 ? step : -step), y + (i & 2 ? step : -step), z + (i & 4 ? step : -step), half, goesDeep);
      return;
    }
    if (
      !(Math.abs(winding - 0.5) < NEAR_HALF && this.addPatchPoint(x, y, z, width, winding)) &&
      distance > CLEARANCE * width
    ) {
      if (winding > 0.5) this.add(this.at(x, y, z));
      else if (2 * width > size) this.addOutside(x, y, z, width);
    }
    const corner = this.at(x - half, y - half, z - half);
    if (isDeep) this.add(corner);
    else if (this.distance(width) > CLEARANCE * width) {
      // Where the clear balls around the centre and the corner overlap, no surface lies between the two.
      const isBeside =
        distance + this.surface.distance > 0.87 * width && Math.abs(winding - Math.round(winding)) < WHOLE;
      const there = isBeside ? winding : this.windingAt(corner);
      if (there > 0.5 + NEAR_HALF || (there > 0.5 && this.stepToHalf(there, width) > CLEARANCE * width))
        this.add(this.at(x - half, y - half, z - half));
    }
  }

  /** Adds the point of a hole patch that is nearest a cube's centre, if it lies near. Returns whether the patch is that near. */
  private addPatchPoint(x: number, y: number, z: number, width: number, winding: number): boolean {
    const { point } = this;
    this.at(x, y, z);
    if (!(this.stepToHalf(winding, width) < 0.55 * width)) return false;
    if (!(this.stepToHalf(this.windingAt(point), width) < 0.2 * width)) return false;
    if (this.distance(width) > PATCH_CLEARANCE * width) this.add(point);
    return true;
  }

  /** Takes the point one Newton step toward where the winding number is one half, and returns the step's length. */
  private stepToHalf(winding: number, width: number): number {
    const { point, gradient } = this;
    const nudge = 1e-3 * width;
    for (let k = 0; k < 3; k++) {
      point[k] += nudge;
      gradient[k] = (this.windingAt(point) - winding) / nudge;
      point[k] -= nudge;
    }
    const squared = dot(gradient, gradient);
    for (let k = 0; k < 3; k++) point[k] += (gradient[k] * (0.5 - winding)) / squared;
    return Math.abs(0.5 - winding) / Math.sqrt(squared);
  }

  private windingAt(point: Float64Array): number {
    return Math.abs(this.filling.winding.at(point));
  }

  private at(x: number, y: number, z: number): Float64Array {
    const { point } = this;
    point[0] = x;
    point[1] = y;
    point[2] = z;
    return point;
  }

  /** From the point to the surface, or `reach` if that is less. */
  private distance(reach: number): number {
    this.nearest = this.surface.nearest(this.point, this.nearest, reach);
    return this.surface.distance;
  }

  private nearestEdge(): number {
    const { coordinates } = this.surface;
    const at = 3 * this.nearest;
    return Math.sqrt(
      Math.max(
        squaredDistance(coordinates, at, at + 1),
        squaredDistance(coordinates, at + 1, at + 2),
        squaredDistance(coordinates, at, at + 2),
        Math.min(this.padding ** 2 / 1000, (this.filling.walls?.finestEmbedded ?? Infinity) ** 2),
      ),
    );
  }

  private add(point: Float64Array): void {
    for (let k = 0; k < 3; k++)
      if (Math.min(point[k] - this.box[k], this.box[3 + k] - point[k]) < this.padding / 4) return;
    for (let k = 0; k < 3; k++) this.points.push(point[k] + UNEVENNESS * this.padding * this.random());
  }

  /** Off the grid, these points are not cospherical. */
  private addOutside(x: number, y: number, z: number, width: number): void {
    if (this.filling.walls?.isCrowdedBy(this.at(x, y, z))) return;
    const jitter = (): number => 0.1 * width * (this.random() - 0.5);
    this.add(this.at(x + jitter(), y + jitter(), z + jitter()));
  }
}
