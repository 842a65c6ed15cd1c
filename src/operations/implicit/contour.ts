// Marching cubes for any number of labels, without tables: each square of the grid is cut into pieces of one label, and
// the cuts on a cube's six squares link up into loops that are filled. Neighbours share their square, so nothing leaks.
import { IntList, grown } from '../../../kernel/arrays.js';
import { IndexTable } from '../../../kernel/index-table.js';

/** Labels at the nodes of a grid; 0 is the outside. Nodes are numbered with x running fastest. */
export interface Grid {
  /** The rising coordinates of the nodes along x, y and z. */
  axes: Float64Array[];
  labels: Uint8Array | Uint16Array;
  /** The share of the way from a node to the next along an axis at which the label changes. */
  crossing(node: number, next: number): number;
  /** For a square whose labels alternate, whether its first and third corners hang together, or the other two. */
  joinsFirst(corners: number[]): boolean;
}

/** The faces between the labels of a grid. They close each label, along the grid's sides too. */
export interface Contour {
  positions: Float64Array;
  triangles: Int32Array;
  /** For each triangle: the label behind it, and the lower one that it faces or, on a side of the grid, -1 for the low x, -2 for the high, and so on. */
  behind: Int32Array;
  ahead: Int32Array;
}

/** The largest grid that is contoured, so that a node's number fits the keys of a table. */
export const MOST_NODES = 2 ** 30;

/** A crossing keeps this share of its edge clear of the nodes, so that no two vertices coincide. */
const NODE_CLEARANCE = 1e-6;

/** A cut across a square, with the higher label on its left as seen from outside the cube. */
interface Cut {
  from: number;
  to: number;
  behind: number;
  ahead: number;
}

/** Yields after each layer of cubes. `onCrossing` hears of each vertex that is made on an edge of the grid. */
export function* contour(
  grid: Grid,
  onCrossing?: (vertex: number, node: number, axis: number) => void,
): Generator<void, Contour> {
  const builder = new Builder(grid, onCrossing);
  const { labels } = grid;
  const [nx, ny, nz] = grid.axes.map((axis) => axis.length);
  const layer = nx * ny;
  const isLevel = (node: number, label: number): boolean =>
    labels[node] === label &&
    labels[node + 1] === label &&
    labels[node + nx] === label &&
    labels[node + nx + 1] === label;
  for (let z = 0; z < nz - 1; z++) {
    for (let y = 0; y < ny - 1; y++)
      for (let x = 0, node = z * layer + y * nx; x < nx - 1; x++, node++) {
        const label = labels[node];
        const isUniform = isLevel(node, label) && isLevel(node + layer, label);
        if (isUniform && label === 0) continue;
        const sides =
          +(x === 0) |
          (+(x === nx - 2) << 1) |
          (+(y === 0) << 2) |
          (+(y === ny - 2) << 3) |
          (+(z === 0) << 4) |
          (+(z === nz - 2) << 5);
        if (!isUniform || sides !== 0) builder.addCube(node, sides);
      }
    yield;
  }
  return builder.result();
}

class Builder {
  private positions: Float64Array = new Float64Array(0);
  private vertexCount: number = 0;
  private readonly triangles: IntList = new IntList();
  private readonly behind: IntList = new IntList();
  private readonly ahead: IntList = new IntList();
  /** The vertex on a node, an edge or a square, under its lowest node and its highest. */
  private readonly vertices: IndexTable = new IndexTable();
  private readonly strides: number[];
  /** Of the cube in hand: its cuts, the vertices at which three labels or more meet, and whether a square has two cuts. */
  private cuts: Cut[] = [];
  private hubs: number[] = [];
  private hasSaddle: boolean = false;

  constructor(
    private readonly grid: Grid,
    private readonly onCrossing?: (vertex: number, node: number, axis: number) => void,
  ) {
    this.strides = [1, grid.axes[0].length, grid.axes[0].length * grid.axes[1].length];
  }

  /** `sides` has a bit for each square of the cube that lies on a side of the grid. */
  addCube(node: number, sides: number): void {
    const { strides } = this;
    this.cuts = [];
    this.hubs = [];
    this.hasSaddle = false;
    for (let side = 0; side < 6; side++) {
      const axis = side >> 1;
      const first = node + (side & 1) * strides[axis];
      const u = strides[(axis + 2 - (side & 1)) % 3];
      const v = strides[(axis + 1 + (side & 1)) % 3];
      this.cutSquare([first, first + u, first + u + v, first + v], sides & (1 << side) ? side : -1);
    }
    this.fillCuts(node);
  }

  result(): Contour {
    return {
      positions: this.positions.slice(0, 3 * this.vertexCount),
      triangles: this.triangles.toArray(),
      behind: this.behind.toArray(),
      ahead: this.ahead.toArray(),
    };
  }

  /** The corners run anticlockwise seen from outside the cube. On a `side` of the grid the pieces become faces. */
  private cutSquare(corners: number[], side: number): void {
    const labels = corners.map((node) => this.grid.labels[node]);
    const changes = [0, 1, 2, 3].filter((k) => labels[k] !== labels[(k + 1) & 3]);
    const crossings = changes.map((k) => this.onEdge(corners[k], corners[(k + 1) & 3]));
    const nodesOf = (from: number, count: number): number[] =>
      Array.from({ length: count }, (_, k) => this.onNode(corners[(from + k) & 3]));
    if (changes.length === 0) {
      if (side >= 0 && labels[0] > 0) this.addFan(nodesOf(0, 4), labels[0], -1 - side);
      return;
    }
    const joined = changes.length === 4 ? this.joinedCorner(corners, labels) : -1;
    const hub = changes.length > 2 && joined < 0 ? this.onSquare(corners) : -1;
    this.hasSaddle ||= joined >= 0;
    // Each run of corners with one label is a piece, which the cut from its last crossing back to its first closes.
    changes.forEach((change, i) => {
      const next = (i + 1) % changes.length;
      const corner = (change + 1) & 3;
      const label = labels[corner];
      if (joined >= 0 && (corner & 1) === joined) return;
      const beyond = labels[(changes[next] + 1) & 3];
      if (hub >= 0) this.addCut(crossings[next], hub, label, beyond);
      else if (joined >= 0 || i === 0) this.addCut(crossings[next], crossings[i], label, beyond);
      if (side < 0 || label === 0) return;
      const piece = [crossings[i], ...nodesOf(corner, (changes[next] - change) & 3), crossings[next]];
      this.addFan(hub >= 0 ? [hub, ...piece] : piece, label, -1 - side);
    });
    if (side < 0 || joined < 0 || labels[joined] === 0) return;
    const band = [joined, joined + 2].flatMap((k) => [crossings[(k + 3) & 3], ...nodesOf(k, 1), crossings[k]]);
    this.addFan(band, labels[joined], -1 - side);
  }

  /** 0 or 1: the corner that hangs together with the one opposite; -1 if all four labels differ. */
  private joinedCorner(corners: number[], labels: number[]): number {
    if (labels[0] !== labels[2]) return labels[1] === labels[3] ? 1 : -1;
    if (labels[1] !== labels[3]) return 0;
    // Both cubes must ask the very same question, though they see the square from opposite sides.
    const [low, high] = [Math.min(corners[1], corners[3]), Math.max(corners[1], corners[3])];
    return this.grid.joinsFirst([corners[0], low, corners[2], high]) ? 0 : 1;
  }

  private addCut(from: number, to: number, left: number, right: number): void {
    this.cuts.push(
      left > right ? { from, to, behind: left, ahead: right } : { from: to, to: from, behind: right, ahead: left },
    );
  }

  /** Chains that run from hub to hub all meet at one centre; each closed loop is filled by itself. */
  private fillCuts(node: number): void {
    const { hubs } = this;
    const left = new Set(this.cuts);
    const follow = (first: Cut): Cut[] => {
      const chain: Cut[] = [];
      for (let cut: Cut | undefined = first; cut && left.delete(cut);) {
        chain.push(cut);
        const end: number = cut.to;
        cut = hubs.includes(end) ? undefined : this.cuts.find((other) => other.from === end);
      }
      return chain;
    };
    if (hubs.length > 0) {
      const centre = this.addBetween(node, node + 1 + this.strides[1] + this.strides[2], 0.5);
      this.addCone(centre, this.cuts.filter((cut) => hubs.includes(cut.from)).flatMap(follow));
    }
    for (const cut of left) {
      const loop = follow(cut);
      const corners = loop.map(({ from }) => from).reverse();
      // A fan's diagonal could lie in a square that has two cuts, and meet that of the cube beyond.
      if (this.hasSaddle && loop.length > 4) this.addCone(this.addMean(corners), loop);
      else this.addFan(corners, cut.behind, cut.ahead);
    }
  }

  private addCone(centre: number, cuts: Cut[]): void {
    for (const { from, to, behind, ahead } of cuts) this.addFan([centre, to, from], behind, ahead);
  }

  private addFan(polygon: number[], behind: number, ahead: number): void {
    for (let k = 2; k < polygon.length; k++) {
      this.triangles.push3(polygon[0], polygon[k - 1], polygon[k]);
      this.behind.push(behind);
      this.ahead.push(ahead);
    }
  }

  private onNode(node: number): number {
    const vertex = this.vertices.claim(node, node, 0, this.vertexCount);
    if (vertex === this.vertexCount) this.addVertex((k) => this.coordinate(node, k));
    return vertex;
  }

  private onEdge(one: number, other: number): number {
    const [node, next] = one < other ? [one, other] : [other, one];
    const vertex = this.vertices.claim(node, next, 0, this.vertexCount);
    if (vertex < this.vertexCount) return vertex;
    const share = Math.min(Math.max(this.grid.crossing(node, next), NODE_CLEARANCE), 1 - NODE_CLEARANCE);
    this.addBetween(node, next, share);
    this.onCrossing?.(vertex, node, this.strides.indexOf(next - node));
    return vertex;
  }

  private onSquare(corners: number[]): number {
    const vertex = this.vertices.claim(corners[0], corners[2], 1, this.vertexCount);
    if (vertex === this.vertexCount) this.addBetween(corners[0], corners[2], 0.5);
    this.hubs.push(vertex);
    return vertex;
  }

  private coordinate(node: number, axis: number): number {
    const along = this.grid.axes[axis];
    return along[Math.floor(node / this.strides[axis]) % along.length];
  }

  private addBetween(node: number, other: number, share: number): number {
    return this.addVertex(
      (k) => this.coordinate(node, k) + share * (this.coordinate(other, k) - this.coordinate(node, k)),
    );
  }

  private addMean(vertices: number[]): number {
    const p = this.positions;
    return this.addVertex((k) => vertices.reduce((sum, vertex) => sum + p[3 * vertex + k], 0) / vertices.length);
  }

  private addVertex(coordinate: (axis: number) => number): number {
    this.positions = grown(this.positions, 3 * this.vertexCount + 3);
    for (let k = 0; k < 3; k++) this.positions[3 * this.vertexCount + k] = coordinate(k);
    return this.vertexCount++;
  }
}
