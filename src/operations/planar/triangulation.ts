// A constrained Delaunay triangulation of a box, kept valid by every edit.
//
// Triangle t has the half-edges 3t, 3t + 1 and 3t + 2, anticlockwise, so it lies to the left of each. A half-edge with
// a mark is a border: it is never flipped, and the two halves of an edge have marks that differ in their lowest bit.
// Vertices 0 to 3 are the corners of the box. All others lie strictly inside it, so a turn around one always closes.
import { IntList, grown } from '../../../kernel/arrays.js';
import { nextCorner as next, previousCorner as previous, triangleOf } from '../../../kernel/edge-rings.js';
import { distance, isInCircle, orientation, sideOf } from './geometry.js';

export const NONE = -1;
/** The label of the triangles that are not part of the result. They only have to stay valid. */
export const OUTSIDE = -1;
export const BOX_CORNERS = 4;

export { next, previous, triangleOf };
export const reversed = (mark: number): number => (mark === NONE ? NONE : mark ^ 1);

export class Triangulation {
  xy: Float64Array = new Float64Array(0);
  /** A half-edge that starts at each vertex; `NONE` once the vertex is removed. */
  leaving: Int32Array = new Int32Array(0);
  /** 1 for a vertex that must stay even where no border meets it. */
  pinned: Uint8Array = new Uint8Array(0);
  /** The vertex that each half-edge starts at; `NONE` in a triangle that is not in use. */
  origins: Int32Array = new Int32Array(0);
  twins: Int32Array = new Int32Array(0);
  marks: Int32Array = new Int32Array(0);
  labels: Int32Array = new Int32Array(0);
  vertexCount: number = 0;
  /** Triangles in use and not. */
  triangleCount: number = 0;
  /** Told of each triangle that an edit makes or changes. */
  onChange: ((triangle: number) => void) | undefined = undefined;
  private unused: number[] = [];
  private readonly suspects: IntList = new IntList();

  static ofBox(minX: number, minY: number, maxX: number, maxY: number): Triangulation {
    const mesh = new Triangulation();
    for (const [x, y] of [
      [minX, minY],
      [maxX, minY],
      [maxX, maxY],
      [minX, maxY],
    ])
      mesh.addVertex(x, y);
    mesh.setCorners(mesh.addTriangle(OUTSIDE), 0, 1, 2);
    mesh.setCorners(mesh.addTriangle(OUTSIDE), 0, 2, 3);
    mesh.join(2, 3, NONE);
    return mesh;
  }

  clone(): Triangulation {
    const copy = new Triangulation();
    const { xy, leaving, pinned, origins, twins, marks, labels, vertexCount, triangleCount, unused } = this;
    const state = { xy, leaving, pinned, origins, twins, marks, labels, vertexCount, triangleCount, unused };
    return Object.assign(copy, structuredClone(state));
  }

  target(edge: number): number {
    return this.origins[next(edge)];
  }

  /** The corner opposite a half-edge. */
  apex(edge: number): number {
    return this.origins[previous(edge)];
  }

  /** The next half-edge from the same vertex, anticlockwise. */
  turn(edge: number): number {
    return this.twins[previous(edge)];
  }

  isBorder(edge: number): boolean {
    return this.marks[edge] !== NONE;
  }

  labelLeftOf(edge: number): number {
    return this.labels[triangleOf(edge)];
  }

  labelRightOf(edge: number): number {
    return this.labels[triangleOf(this.twins[edge])];
  }

  isInUse(triangle: number): boolean {
    return this.origins[3 * triangle] !== NONE;
  }

  isMeshed(triangle: number): boolean {
    return this.isInUse(triangle) && this.labels[triangle] !== OUTSIDE;
  }

  length(edge: number): number {
    return distance(this.xy, this.origins[edge], this.target(edge));
  }

  shortestSide(triangle: number): number {
    let best = 3 * triangle;
    for (let edge = best + 1; edge < 3 * triangle + 3; edge++) if (this.length(edge) < this.length(best)) best = edge;
    return best;
  }

  /** Whether the angle opposite a half-edge is between two borders, so that only the drawing decides it. */
  isTip(edge: number): boolean {
    return this.isBorder(next(edge)) && this.isBorder(previous(edge));
  }

  setMark(edge: number, mark: number): void {
    this.marks[edge] = mark;
    this.marks[this.twins[edge]] = reversed(mark);
  }

  /** Both halves of every border. */
  borders(): number[] {
    const edges: number[] = [];
    for (let edge = 0; edge < 3 * this.triangleCount; edge++)
      if (this.marks[edge] !== NONE && this.origins[edge] !== NONE) edges.push(edge);
    return edges;
  }

  /** The half-edges that start at a vertex inside the box, anticlockwise. */
  spokes(vertex: number): number[] {
    const first = this.leaving[vertex];
    const edges = [first];
    for (let edge = this.turn(first); edge !== first; edge = this.turn(edge)) edges.push(edge);
    return edges;
  }

  bordersAt(vertex: number): number[] {
    return this.spokes(vertex).filter((edge) => this.marks[edge] !== NONE);
  }

  /** The first border anticlockwise from a half-edge around its origin, which may be itself after a full turn. */
  borderAfter(from: number): number {
    let edge = from;
    do edge = this.turn(edge);
    while (edge !== from && this.marks[edge] === NONE);
    return this.marks[edge] === NONE ? NONE : edge;
  }

  /** The half-edge itself if it is a border, else the first one clockwise. */
  borderAtOrBefore(from: number): number {
    let edge = from;
    while (this.marks[edge] === NONE) if ((edge = next(this.twins[edge])) === from) return NONE;
    return edge;
  }

  /** The half-edge from a to b, if there is one. At most one of them may be a corner of the box. */
  findEdge(a: number, b: number): number {
    if (a < BOX_CORNERS) return this.twins[this.findEdge(b, a)] ?? NONE;
    const first = this.leaving[a];
    if (first === NONE) return NONE;
    let edge = first;
    while (this.target(edge) !== b) if ((edge = this.turn(edge)) === first) return NONE;
    return edge;
  }

  /** The triangle that holds a point, or `NONE` beyond the box. The walk varies its order, so that it cannot circle. */
  locate(x: number, y: number, start: number = triangleOf(this.leaving[0])): number {
    for (let triangle = start, random = 1; ;) {
      let exit = NONE;
      random = (Math.imul(random, 1103515245) + 12345) >>> 0;
      for (let k = 0; k < 3 && exit === NONE; k++) {
        const edge = 3 * triangle + (((random >>> 16) + k) % 3);
        if (sideOf(this.xy, this.origins[edge], this.target(edge), x, y) < 0) exit = edge;
      }
      if (exit === NONE) return triangle;
      if (this.twins[exit] === NONE) return NONE;
      triangle = triangleOf(this.twins[exit]);
    }
  }

  /** Makes room for a vertex, which is in no triangle until it is inserted. */
  addVertex(x: number, y: number): number {
    const vertex = this.vertexCount++;
    if (vertex >= this.leaving.length) {
      this.leaving = grown(this.leaving, 2 * vertex + 16);
      this.xy = grown(this.xy, 2 * this.leaving.length);
      this.pinned = grown(this.pinned, this.leaving.length);
    }
    this.xy[2 * vertex] = x;
    this.xy[2 * vertex + 1] = y;
    this.leaving[vertex] = NONE;
    return vertex;
  }

  /** Puts a vertex into the triangle that holds it, or onto one of its sides. */
  insert(vertex: number, triangle: number): boolean {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
      if (orientation(this.xy, this.origins[edge], this.target(edge), vertex) === 0) return this.split(edge, vertex);
    this.fan(vertex, [3 * triangle, 3 * triangle + 1, 3 * triangle + 2], [triangle], NONE);
    return true;
  }

  /** Makes two edges of one, through a vertex that need not be on it. Refused if a triangle would not be positive. */
  split(edge: number, vertex: number): boolean {
    const twin = this.twins[edge];
    const rim = [next(edge), previous(edge), next(twin), previous(twin)];
    if (rim.some((side) => orientation(this.xy, this.origins[side], this.target(side), vertex) <= 0)) return false;
    this.fan(vertex, rim, [triangleOf(edge), triangleOf(twin)], this.marks[edge]);
    return true;
  }

  /** Joins a vertex to each side of a ring. Where an edge is split, the ring starts at its end and `mark` is its mark. */
  private fan(vertex: number, rim: number[], reused: number[], mark: number): void {
    const corners = rim.map((side) => this.origins[side]);
    const beyond = rim.map((side) => this.twins[side]);
    const labels = rim.map((side) => this.labelLeftOf(side));
    const triangles = rim.map((_, i) => reused[i] ?? this.addTriangle(OUTSIDE));
    triangles.forEach((triangle, i) => {
      const after = (i + 1) % rim.length;
      this.labels[triangle] = labels[i];
      this.setCorners(triangle, corners[i], corners[after], vertex);
      this.attach(3 * triangle, beyond[i]);
      this.join(3 * triangles[after] + 2, 3 * triangle + 1, after === 0 ? mark : after === 2 ? reversed(mark) : NONE);
      this.suspects.push(3 * triangle);
    });
    this.restoreDelaunay();
  }

  /** Whether the two triangles at an edge form a strictly convex quadrilateral. */
  canFlip(edge: number): boolean {
    const [c, d] = [this.apex(edge), this.apex(this.twins[edge])];
    return orientation(this.xy, c, this.origins[edge], d) > 0 && orientation(this.xy, d, this.target(edge), c) > 0;
  }

  /** Swaps the diagonal of a quadrilateral, and leaves its sides for `restoreDelaunay` to check. */
  flip(edge: number): void {
    const { twins, origins } = this;
    const twin = twins[edge];
    const first = 3 * triangleOf(edge);
    const second = 3 * triangleOf(twin);
    const a = origins[edge];
    const b = origins[twin];
    const c = this.apex(edge);
    const d = this.apex(twin);
    const beyondBC = twins[next(edge)];
    const beyondCA = twins[previous(edge)];
    const beyondAD = twins[next(twin)];
    const beyondDB = twins[previous(twin)];
    this.setCorners(first / 3, c, a, d);
    this.setCorners(second / 3, d, b, c);
    this.attach(first, beyondCA);
    this.attach(first + 1, beyondAD);
    this.attach(second, beyondDB);
    this.attach(second + 1, beyondBC);
    this.join(first + 2, second + 2, NONE);
    this.suspects.push4(first, first + 1, second, second + 1);
  }

  /** Has `restoreDelaunay` check an edge. */
  suspect(edge: number): void {
    this.suspects.push(edge);
  }

  /** Lawson's flips, from the edges that are suspected. */
  restoreDelaunay(): void {
    const { suspects, xy, origins, twins } = this;
    while (suspects.length > 0) {
      const edge = suspects.pop();
      if (origins[edge] === NONE || twins[edge] === NONE || this.marks[edge] !== NONE) continue;
      const far = this.apex(twins[edge]);
      if (isInCircle(xy, origins[edge], this.target(edge), this.apex(edge), xy[2 * far], xy[2 * far + 1]))
        this.flip(edge);
    }
  }

  /** Restores the Delaunay property after a vertex has moved. */
  settleAround(vertex: number): void {
    for (const edge of this.spokes(vertex)) {
      this.suspects.push(edge);
      this.suspects.push(next(edge));
      this.onChange?.(triangleOf(edge));
    }
    this.restoreDelaunay();
  }

  /** Moves a vertex, unless a triangle would not be positive. */
  move(vertex: number, x: number, y: number): boolean {
    if (this.spokes(vertex).some((edge) => !(sideOf(this.xy, this.target(edge), this.apex(edge), x, y) > 0)))
      return false;
    this.xy[2 * vertex] = x;
    this.xy[2 * vertex + 1] = y;
    this.settleAround(vertex);
    return true;
  }

  /** Whether all triangles stay positive if a half-edge's origin merges into its target. */
  canCollapse(edge: number): boolean {
    const kept = this.target(edge);
    const last = next(this.twins[edge]);
    for (let spoke = this.turn(edge); spoke !== last; spoke = this.turn(spoke))
      if (orientation(this.xy, kept, this.target(spoke), this.apex(spoke)) <= 0) return false;
    return kept >= BOX_CORNERS;
  }

  /** Merges a half-edge's origin into its target. Where two borders become one, the one that stays put keeps its mark. */
  collapse(edge: number): void {
    const { twins, marks, origins, leaving } = this;
    const twin = twins[edge];
    const [gone, kept] = [origins[edge], origins[twin]];
    const spokes = this.spokes(gone);
    const seams = [
      [twins[next(edge)], twins[previous(edge)]],
      [twins[previous(twin)], twins[next(twin)]],
    ];
    for (const spoke of spokes) origins[spoke] = kept;
    leaving[gone] = NONE;
    for (const [staying, moving] of seams) {
      this.join(staying, moving, marks[staying] !== NONE ? marks[staying] : reversed(marks[moving]));
      leaving[origins[staying]] = staying;
      leaving[origins[moving]] = moving;
    }
    for (const triangle of [triangleOf(edge), triangleOf(twin)]) {
      origins.fill(NONE, 3 * triangle, 3 * triangle + 3);
      this.unused.push(triangle);
    }
    for (const spoke of spokes) {
      if (origins[spoke] === NONE) continue;
      this.suspects.push3(spoke, next(spoke), previous(spoke));
      this.onChange?.(triangleOf(spoke));
    }
    this.restoreDelaunay();
  }

  /**
   * Removes a vertex that no border meets, or one between two borders, which then become one. Edges at it are flipped
   * away until it can merge into a neighbour. That fails only if a vertex stands in the way of the new border.
   */
  remove(vertex: number): boolean {
    for (;;) {
      const spokes = this.spokes(vertex);
      const borders = spokes.filter((edge) => this.isBorder(edge));
      const way = (borders.length > 0 ? borders : spokes).find((edge) => this.canCollapse(edge));
      if (way !== undefined) {
        this.collapse(way);
        return true;
      }
      const loose = spokes.find((edge) => !this.isBorder(edge) && this.canFlip(edge));
      if (loose === undefined) {
        this.restoreDelaunay();
        return false;
      }
      this.flip(loose);
    }
  }

  private addTriangle(label: number): number {
    const triangle = this.unused.pop() ?? this.triangleCount++;
    if (triangle >= this.labels.length) {
      this.labels = grown(this.labels, 2 * triangle + 16);
      this.origins = grown(this.origins, 3 * this.labels.length);
      this.twins = grown(this.twins, 3 * this.labels.length, NONE);
      this.marks = grown(this.marks, 3 * this.labels.length, NONE);
    }
    this.labels[triangle] = label;
    return triangle;
  }

  private setCorners(triangle: number, a: number, b: number, c: number): void {
    const { origins, leaving } = this;
    origins[(leaving[a] = 3 * triangle)] = a;
    origins[(leaving[b] = 3 * triangle + 1)] = b;
    origins[(leaving[c] = 3 * triangle + 2)] = c;
    this.onChange?.(triangle);
  }

  /** Pairs a new half-edge with one that stays as it is, or with none at the box. */
  private attach(edge: number, beyond: number): void {
    if (beyond === NONE) this.twins[edge] = this.marks[edge] = NONE;
    else this.join(beyond, edge, this.marks[beyond]);
  }

  private join(edge: number, twin: number, mark: number): void {
    this.twins[edge] = twin;
    this.twins[twin] = edge;
    this.setMark(edge, mark);
  }
}
