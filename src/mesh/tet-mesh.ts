import { IntList, Marks, allocate, grown } from '../../kernel/arrays.js';
import { expectChanges } from '../../kernel/fields.js';
import { type ExactPoint, exactPoint, orientExactly } from '../../kernel/homogeneous.js';
import { orient, orientRounded } from '../../kernel/predicates.js';
import { copyPoint } from '../../kernel/vectors.js';
import { cornerOf, faceSlot, findNeighbours, otherSlot, tetOf } from './faces.js';
import { FineTetrahedron } from '../../kernel/double-double.js';
import { StarCache } from './star-cache.js';

/** The region of what is not to be kept, and that of a tetrahedron which no longer exists. */
export const OUTSIDE = 0;
export const DEAD = -1;
/** The source of a face that is not on the surface. */
export const NO_SOURCE = -1;
export { HOLE } from '../../envelope/guard.js';

const fine = new FineTetrahedron();

/** The arrays that hold a mesh's tetrahedra. */
export type Room = Pick<TetMesh, 'corners' | 'neighbours' | 'sources' | 'regions'>;

/** Room that is never written to costs nothing, whereas growing an array costs a copy of it. */
export function roomFor(tets: number, shared: boolean): Room {
  const table = (width: number): Int32Array => allocate(Int32Array, width * Math.ceil(tets), shared);
  return { corners: table(4), neighbours: table(4), sources: table(4), regions: table(1) };
}

/**
 * The one mesh store: tetrahedra that fill a box, inside the solid and outside it, in flat arrays that grow. See
 * `faces.ts` for orientation and slots. The arrays are replaced when they grow, so read them afresh after adding.
 *
 * It is hybrid: a vertex in `exact` is that rational point, and its position is merely the nearest doubles.
 */
export class TetMesh {
  vertexCount: number;
  tetCount: number;

  positions: Float64Array;
  /** Some tetrahedron at each vertex; -1 for a vertex that is not in use. */
  anchors: Int32Array;
  /** SMOOTH, CREASE or CORNER. */
  featureTypes: Uint8Array;
  readonly exact: Map<number, ExactPoint> = new Map();

  /** By slot: the vertex, the slot of the same face seen from beyond or -1, and the input triangle it stands for. */
  corners: Int32Array;
  neighbours: Int32Array;
  sources: Int32Array;
  /** By tetrahedron. */
  regions: Int32Array;
  /** By source, where sheets are kept: whether its faces stay on the surface with one region on both sides. */
  sheets: Uint8Array | undefined;

  /** Whoever changes the tetrahedra at a vertex, their regions or which of their faces are surface, makes it forget that vertex. */
  readonly stars: StarCache = new StarCache();

  private readonly freeTets: IntList = new IntList();
  private readonly visited: Marks = new Marks();
  private readonly scratch: IntList = new IntList();

  /** With a `reserve`, the tetrahedra are its first ones, labels and all, and the mesh grows into the rest. */
  constructor(
    positions: Float64Array,
    corners: Int32Array,
    neighbours: Int32Array = findNeighbours(corners, positions.length / 3),
    private reserve?: Room,
  ) {
    this.vertexCount = positions.length / 3;
    this.tetCount = corners.length / 4;
    this.positions = positions;
    this.corners = corners;
    this.neighbours = neighbours;
    this.sheets = undefined;
    this.sources = reserve?.sources.subarray(0, corners.length) ?? new Int32Array(corners.length).fill(NO_SOURCE);
    this.regions = reserve?.regions.subarray(0, this.tetCount) ?? new Int32Array(this.tetCount);
    this.featureTypes = new Uint8Array(this.vertexCount);
    const anchors = (this.anchors = new Int32Array(this.vertexCount).fill(-1));
    for (let slot = 0; slot < corners.length; slot++) anchors[corners[slot]] = tetOf(slot);
    expectChanges(
      this,
      'vertexCount',
      'tetCount',
      'positions',
      'anchors',
      'featureTypes',
      'corners',
      'neighbours',
      'sources',
      'regions',
    );
  }

  static within(room: Room, tetCount: number, positions: Float64Array): TetMesh {
    return new TetMesh(
      positions,
      room.corners.subarray(0, 4 * tetCount),
      room.neighbours.subarray(0, 4 * tetCount),
      room,
    );
  }

  /** Its arrays, with all that it can grow into. */
  get room(): Room {
    const { corners, neighbours, sources, regions } = this.reserve ?? this;
    return { corners, neighbours, sources, regions };
  }

  /** How many tetrahedra it can hold before its arrays must be copied. */
  get capacity(): number {
    return this.room.regions.length;
  }

  /** The k-th vertex of a face, anticlockwise seen from outside its tetrahedron. */
  faceVertex(slot: number, k: number): number {
    return this.corners[faceSlot(slot, k)];
  }

  /** The region beyond a face; OUTSIDE past the hull. */
  regionBeyond(slot: number): number {
    const other = this.neighbours[slot];
    return other < 0 ? OUTSIDE : this.regions[tetOf(other)];
  }

  /** Whether a face is on the surface, and this is the side that stands for it: that of the higher region. */
  leadsSurfaceFace(slot: number): boolean {
    const region = this.regions[tetOf(slot)];
    if (this.sources[slot] === NO_SOURCE || region === DEAD) return false;
    const beyond = this.regionBeyond(slot);
    return region > beyond || (region === beyond && slot > this.neighbours[slot]);
  }

  /** Whether a face with this source is on the surface when it lies between these regions. */
  isSurface(source: number, region: number, beyond: number): boolean {
    return region !== beyond || (source >= 0 && region !== OUTSIDE && this.sheets?.[source] === 1);
  }

  setSource(slot: number, source: number): void {
    this.sources[slot] = source;
    if (this.neighbours[slot] >= 0) this.sources[this.neighbours[slot]] = source;
  }

  /** The slot of a vertex in a tetrahedron, or -1. */
  slotOf(tet: number, vertex: number): number {
    const { corners } = this;
    const at = 4 * tet;
    if (corners[at] === vertex) return at;
    if (corners[at + 1] === vertex) return at + 1;
    if (corners[at + 2] === vertex) return at + 2;
    return corners[at + 3] === vertex ? at + 3 : -1;
  }

  /** Lists the slots of a vertex in all the tetrahedra around it. */
  star(vertex: number, out: IntList): void {
    const { corners, neighbours, visited } = this;
    visited.reset(this.tetCount);
    const { stamps, stamp } = visited;
    let { items } = out;
    let length = 1;
    items[0] = this.anchors[vertex];
    stamps[items[0]] = stamp;
    // The hottest loop of all, and its branches would be coin tosses: each neighbour is written down, and kept if new.
    for (let i = 0; i < length; i++) {
      if (length + 3 > items.length) items = out.items = grown(items, 2 * length + 3);
      const at = 4 * items[i];
      const slot =
        at + +(corners[at + 1] === vertex) + 2 * +(corners[at + 2] === vertex) + 3 * +(corners[at + 3] === vertex);
      items[i] = slot;
      for (let k = 1; k < 4; k++) {
        const beyond = tetOf(neighbours[otherSlot(slot, k)]);
        if (beyond < 0) continue;
        items[length] = beyond;
        length += +(stamps[beyond] !== stamp);
        stamps[beyond] = stamp;
      }
    }
    out.length = length;
  }

  /** Some tetrahedron on the edge ab, or -1 if there is no such edge. */
  findEdge(a: number, b: number): number {
    const { scratch } = this;
    if (this.anchors[a] < 0) return -1;
    this.star(a, scratch);
    for (let i = 0; i < scratch.length; i++)
      if (this.slotOf(tetOf(scratch.items[i]), b) >= 0) return tetOf(scratch.items[i]);
    return -1;
  }

  /** The slot of the face that runs a, b, c seen from outside its tetrahedron, or -1. */
  findFace(a: number, b: number, c: number): number {
    const { scratch } = this;
    this.star(a, scratch);
    for (let i = 0; i < scratch.length; i++) {
      const slot = scratch.items[i];
      // Seen from a, the opposite face runs clockwise; so a, b, c faces outward where that face has b right after c.
      for (let k = 0; k < 3; k++)
        if (this.faceVertex(slot, k) === c && this.faceVertex(slot, (k + 1) % 3) === b)
          return faceSlot(slot, (k + 2) % 3);
    }
    return -1;
  }

  exactVertex(vertex: number): ExactPoint {
    return this.exact.get(vertex) ?? exactPoint(this.positions, vertex);
  }

  hasExact(a: number, b: number, c: number, d: number): boolean {
    const { exact } = this;
    return exact.size > 0 && (exact.has(a) || exact.has(b) || exact.has(c) || exact.has(d));
  }

  /** Whether abcd is right-handed, decided exactly. */
  isPositive(a: number, b: number, c: number, d: number): boolean {
    if (!this.hasExact(a, b, c, d)) return orient(this.positions, a, b, c, d) > 0;
    const sure = orientRounded(this.positions, a, b, c, d);
    if (sure !== 0) return sure > 0;
    if (fine.measure(this.positions, this.exact, a, b, c, d) && Math.abs(fine.determinant) > fine.doubt)
      return fine.determinant > 0;
    return orientExactly(this.exactVertex(a), this.exactVertex(b), this.exactVertex(c), this.exactVertex(d)) > 0;
  }

  /** Adds a vertex that is in no tetrahedron yet. */
  addVertex(point: Float64Array): number {
    const vertex = this.vertexCount++;
    if (vertex >= this.anchors.length) {
      this.anchors = grown(this.anchors, this.vertexCount);
      this.featureTypes = grown(this.featureTypes, this.anchors.length);
      this.positions = grown(this.positions, 3 * this.anchors.length);
    }
    copyPoint(point, 0, this.positions, vertex);
    this.anchors[vertex] = -1;
    this.stars.forget(vertex);
    this.featureTypes[vertex] = 0;
    return vertex;
  }

  /** Room for a tetrahedron, whose entries the caller fills in. */
  allocateTet(): number {
    if (this.freeTets.length > 0) return this.freeTets.pop();
    if (this.tetCount >= this.regions.length) this.makeRoom();
    return this.tetCount++;
  }

  /** Gives back the room of a tetrahedron that is DEAD. */
  releaseTet(tet: number): void {
    this.freeTets.push(tet);
  }

  /** Forgets all but the first vertices and tetrahedra, which must make a whole mesh. */
  truncate(vertexCount: number, tetCount: number): void {
    this.vertexCount = vertexCount;
    this.tetCount = tetCount;
    this.stars.clear();
    this.freeTets.clear();
    for (let tet = 0; tet < tetCount; tet++) if (this.regions[tet] === DEAD) this.freeTets.push(tet);
  }

  /** Closes the gaps that dead tetrahedra have left. The others keep their order, and the vertices their numbers. */
  compact(): void {
    const { corners, neighbours, sources, regions, anchors } = this;
    const numbers = new Int32Array(this.tetCount);
    let count = 0;
    for (let tet = 0; tet < this.tetCount; tet++) if (regions[tet] !== DEAD) numbers[tet] = count++;
    for (let tet = 0; tet < this.tetCount; tet++) {
      if (regions[tet] === DEAD) continue;
      regions[numbers[tet]] = regions[tet];
      for (let from = 4 * tet, to = 4 * numbers[tet]; from < 4 * tet + 4; from++, to++) {
        const beyond = neighbours[from];
        anchors[(corners[to] = corners[from])] = numbers[tet];
        neighbours[to] = beyond < 0 ? beyond : 4 * numbers[tetOf(beyond)] + cornerOf(beyond);
        sources[to] = sources[from];
      }
    }
    regions.fill(DEAD, count, this.tetCount);
    this.truncate(this.vertexCount, count);
  }

  private makeRoom(): void {
    const { corners, neighbours, sources, regions } = this.room;
    this.reserve = undefined;
    this.regions = grown(regions, this.tetCount + 1);
    this.corners = grown(corners, 4 * this.regions.length);
    this.neighbours = grown(neighbours, 4 * this.regions.length);
    this.sources = grown(sources, 4 * this.regions.length);
  }
}
