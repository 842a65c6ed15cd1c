import { IntList, grown, sortedIndices } from '../../../kernel/arrays.js';
import { expectChanges } from '../../../kernel/fields.js';
import { copyPoint, interpolate, squaredDistance, triangleCentre } from '../../../kernel/vectors.js';
import type { SizeField } from '../../mesh/size-field.js';
import type { Clearance } from './clearance.js';
import { type SurfaceEditor, distortion } from './surface-editor.js';
import type { Walls } from '../../mesh/walls.js';
import { IndexTable } from '../../../kernel/index-table.js';

const MOST_DECIMATING_ROUNDS = 30;
const MOST_SHAPING_ROUNDS = 30;
/** The distortion that a collapse may cause while the surface is decimated, and once it is being shaped. */
const DECIMATING_DISTORTION = 2.2;
const SHAPING_DISTORTION = 1.45;
/** A triangle more distorted than this has its longest side halved, unless that is under so many epsilons long. */
const SPLIT_DISTORTION = 2;
const SHORTEST_SPLIT = 5;
/** A feature gives way across an edge shorter than this many epsilons that spoils a triangle. */
const RELAXING_LENGTH = 1.5;
/** Edges on a wall aim for this many times its thickness. */
const WALL_ASPECT = 3.5;

/** On a wall that is stretched less, triangles are shaped as they are anywhere. */
const LEAST_STRETCH = 1.5;

const SMOOTH_DISTORTION = 1.2;
/** A round that changes less than this share of the triangles is the last. */
const SETTLED = 0.02;

/**
 * Brings a surface close to what the finished mesh's boundary will be: as few triangles as the envelope allows, well
 * shaped and no longer than the target. An edit here costs a fraction of one among tetrahedra, and most well-shaped
 * triangles turn out to be faces of the Delaunay mesh, which then need no cut.
 */
export class Remesher {
  private isShaping: boolean = false;
  private coarsestShaped: number = Infinity;
  private walls: Walls | undefined = undefined;
  /** The edges that were halved for the sake of shape. One that a collapse has brought back would go to and fro for ever. */
  private readonly halved: IndexTable = new IndexTable();
  private readonly fan: IntList = new IntList();
  private readonly corners: IntList = new IntList();
  private readonly inward: Float64Array = new Float64Array(3);
  private readonly point: Float64Array = new Float64Array(3);

  constructor(
    private readonly editor: SurfaceEditor,
    private readonly sizeAt: SizeField,
    /** Epsilon for each input triangle. */
    private readonly radii: Float32Array,
    /** Tells which input triangles are hidden, and left coarse. Without it, none that the surface stands for is. */
    private readonly clearance: Clearance | undefined,
    /** The target length at each vertex, or 0 until it is needed. */
    private sizes: Float32Array = new Float32Array(0),
  ) {
    expectChanges(this, 'isShaping', 'sizes');
  }

  /** Removes what the envelope lets go of, everywhere or from the vertices that are `awake` on. Yields after each round. */
  *decimate(awake?: Uint8Array): Generator<void> {
    const { editor } = this;
    if (awake) editor.changed.set(awake);
    for (let round = 0, since = awake ? 1 : 0; round < MOST_DECIMATING_ROUNDS; round++, since = editor.clock++) {
      const collapsed = this.collapseEdges(since, DECIMATING_DISTORTION);
      if (collapsed + this.flipEdges(since) / 4 <= SETTLED * this.liveTriangles()) return;
      yield;
    }
  }

  /** Refines the triangles, and evens them out where sizes are under `coarsestShaped`. Yields after each round. */
  *shape(coarsestShaped: number, walls: Walls | undefined): Generator<void> {
    const { editor } = this;
    this.walls = walls;
    this.coarsestShaped = coarsestShaped;
    this.isShaping = true;
    this.sizes.fill(0);
    for (let round = 0, since = 0; round < MOST_SHAPING_ROUNDS; round++, since = editor.clock++) {
      let edits = this.splitEdges(since, round > 0);
      this.flipEdges(since);
      edits += this.collapseEdges(since, SHAPING_DISTORTION);
      // Halving alone leaves the vertices on the two sides of a stretched wall abreast, and its triangles Delaunay.
      for (let vertex = 0; vertex < editor.mesh.vertexCount; vertex++)
        if (editor.changed[vertex] >= since && !this.mayStretch(vertex, vertex))
          editor.smooth(vertex, SMOOTH_DISTORTION);
      this.flipEdges(since);
      if (round > 1 && edits <= SETTLED * this.liveTriangles()) return;
      yield;
    }
  }

  private liveTriangles(): number {
    const { mesh } = this.editor;
    let count = 0;
    for (let t = 0; t < mesh.triangleCount; t++) if (mesh.isAlive(t)) count++;
    return count;
  }

  private sizeOf(vertex: number): number {
    const { mesh } = this.editor;
    if (vertex >= this.sizes.length) this.sizes = grown(this.sizes, mesh.vertexCount);
    if (this.sizes[vertex] === 0) {
      copyPoint(mesh.positions, vertex, this.point, 0);
      const size = this.sizeAt(this.point);
      this.sizes[vertex] = Math.min(
        size,
        this.isShaping && size < this.coarsestShaped ? this.wallSize(vertex) : Infinity,
      );
    }
    return this.sizes[vertex];
  }

  /** The size that the wall at a vertex allows: elements much wider than a wall is thick are flat. */
  private wallSize(vertex: number): number {
    const { mesh, guard } = this.editor;
    const { tree, normals } = guard.envelope.inputSurface;
    const { point, inward, corners } = this;
    mesh.fan(vertex, corners);
    const source = mesh.sourceAt(corners.items[0]);
    if (this.walls?.locate(point))
      return this.isExposed(source) && !this.walls.isFlatLayer ? this.walls.size : Infinity;
    if (!this.clearance) return Infinity;
    const radius = this.radii[source];
    const reach = this.sizeAt(point) / WALL_ASPECT;
    triangleCentre(mesh.positions, vertex, mesh.after(corners.items[0]), mesh.before(corners.items[0]), inward);
    for (let k = 0; k < 3; k++) inward[k] = 0.8 * point[k] + 0.2 * inward[k];
    const start = guard.envelope.inputSurface.project(inward, source, point);
    for (let k = 0; k < 3; k++) inward[k] = -normals[3 * start + k];
    const hit = tree.cast(point, inward, reach, start);
    const thickness = tree.distance;
    if (hit < 0 || !this.clearance.isExposed(start) || !this.clearance.isExposed(hit)) return Infinity;
    const facing = inward[0] * normals[3 * hit] + inward[1] * normals[3 * hit + 1] + inward[2] * normals[3 * hit + 2];
    return facing > 0.9 ? WALL_ASPECT * Math.max(thickness, 2 * radius) : Infinity;
  }

  private isExposed(source: number): boolean {
    return this.clearance?.isExposed(source) ?? true;
  }

  /** Whether an edge lies on a wall whose elements are flat or long, so that its triangles may be too. */
  private mayStretch(a: number, b: number): boolean {
    const { walls, point } = this;
    if (!walls?.isStretched) return false;
    interpolate(this.editor.mesh.positions, a, b, 0.5, point);
    return (
      walls.locate(point) &&
      walls.stretch > LEAST_STRETCH &&
      (walls.isFlatLayer || squaredDistance(this.editor.mesh.positions, a, b) < walls.size ** 2)
    );
  }

  private hasChanged(t: number, since: number): boolean {
    const { mesh, changed } = this.editor;
    const { corners } = mesh;
    if (!mesh.isAlive(t)) return false;
    return (
      changed[corners[3 * t]] >= since && changed[corners[3 * t + 1]] >= since && changed[corners[3 * t + 2]] >= since
    );
  }

  /** Each vertex tries its nearest neighbours. One whose fan has just changed waits, so the surface is decimated evenly. */
  private collapseEdges(since: number, tolerated: number): number {
    const { editor, fan } = this;
    const { mesh } = editor;
    const grew = new Uint8Array(mesh.vertexCount);
    let count = 0;
    for (let u = 0; u < mesh.vertexCount; u++) {
      if (editor.changed[u] < since || grew[u]) continue;
      mesh.fan(u, fan);
      for (let attempt = 0, tried = -1; attempt < 3 && fan.length > 0; attempt++) {
        let corner = -1;
        let v = -1;
        let nearest = Infinity;
        for (let i = 0; i < 2 * fan.length; i++) {
          const other = i & 1 ? mesh.after(fan.items[i >> 1]) : mesh.before(fan.items[i >> 1]);
          const squared = squaredDistance(mesh.positions, u, other);
          if (squared <= tried || squared >= nearest) continue;
          nearest = squared;
          v = other;
          corner = fan.items[i >> 1];
        }
        tried = nearest;
        const size = v < 0 ? 0 : (this.sizeOf(u) + this.sizeOf(v)) / 2;
        if (nearest > (0.8 * size) ** 2) break;
        const yielding =
          nearest < (RELAXING_LENGTH * this.radii[mesh.sourceAt(corner)]) ** 2 &&
          distortion(mesh.positions, u, mesh.after(corner), mesh.before(corner)) > SPLIT_DISTORTION;
        if (!editor.collapse(u, v, tolerated, (4 / 3) * size, yielding)) continue;
        grew[v] = 1;
        count++;
        break;
      }
    }
    return count;
  }

  private longestSide(t: number): number {
    const { positions, corners } = this.editor.mesh;
    const ab = squaredDistance(positions, corners[3 * t], corners[3 * t + 1]);
    const bc = squaredDistance(positions, corners[3 * t + 1], corners[3 * t + 2]);
    const ca = squaredDistance(positions, corners[3 * t + 2], corners[3 * t]);
    return 3 * t + (ab >= bc && ab >= ca ? 0 : bc >= ca ? 1 : 2);
  }

  private flipEdges(since: number): number {
    const { editor } = this;
    let count = 0;
    for (let t = 0; t < editor.mesh.triangleCount; t++)
      for (let again = 0; again < 8 && this.hasChanged(t, since) && editor.flip(this.longestSide(t)); again++) count++;
    return count;
  }

  /** Halves the sides that are too long, and with `forShape` those of distorted triangles, the longest first. */
  private splitEdges(since: number, forShape: boolean): number {
    const { editor, fan } = this;
    const { mesh } = editor;
    const ends = new IntList();
    const keys = new Float32Array(mesh.triangleCount);
    for (let t = 0; t < mesh.triangleCount; t++) {
      if (!this.hasChanged(t, forShape ? since - 1 : since)) continue;
      const side = this.longestSide(t);
      const a = mesh.corners[side];
      const b = mesh.after(side);
      const length = Math.sqrt(squaredDistance(mesh.positions, a, b));
      const isDistorted =
        forShape &&
        Math.min(this.sizeOf(a), this.sizeOf(b)) < this.coarsestShaped &&
        length > SHORTEST_SPLIT * this.radii[mesh.sources[t]] &&
        distortion(mesh.positions, a, b, mesh.before(side)) > SPLIT_DISTORTION &&
        this.isExposed(mesh.sources[t]) &&
        !this.mayStretch(a, b);
      const isLong = length > (2 / 3) * (this.sizeOf(a) + this.sizeOf(b));
      if (!isLong && !(isDistorted && this.halved.claim(Math.min(a, b), Math.max(a, b), 0, since) === since)) continue;
      keys[ends.length / 2] = -length;
      ends.push(a);
      ends.push(b);
    }
    let count = 0;
    for (const i of sortedIndices(keys, ends.length / 2)) {
      mesh.edge(ends.items[2 * i], ends.items[2 * i + 1], fan);
      if (fan.length === 0) continue;
      mesh.fan(editor.split(ends.items[2 * i], ends.items[2 * i + 1]), fan);
      // Flipping at once keeps a split among long thin triangles from breeding more of them.
      for (let j = 0; j < fan.length; j++) {
        const t = (fan.items[j] / 3) | 0;
        if (mesh.isAlive(t)) editor.flip(this.longestSide(t));
      }
      count++;
    }
    return count;
  }
}
