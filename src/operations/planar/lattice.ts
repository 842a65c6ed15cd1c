// Puts the vertices of a drawing's triangles on a lattice that follows its borders, so that they pair into squares. The
// fields are those that hexahedra follow, with one axis out of the plane.
import { pointAt } from '../../base/points.js';
import { Links } from '../../features/hexahedra/links.js';
import { ALIGNED, type Guide, nearestAxis, smoothFrames } from '../../features/hexahedra/frames.js';
import { VertexGraph } from '../../mesh/vertex-graph.js';
import { heldNodes, smoothPhases, turnsOf } from '../../features/hexahedra/phases.js';
import { fitSpacings } from '../../features/hexahedra/spacings.js';
import { type WholePoint, wholePoints } from '../../features/hexahedra/whole-points.js';
import type { Editor } from './editor.js';
import { DEGREE, norm } from './geometry.js';
import { type Areas, balance } from './improve.js';
import { refine } from './refine.js';
import { canJoin } from './simplify.js';
import { BOX_CORNERS, NONE, triangleOf } from './triangulation.js';

/** Where edges are shorter than this share of the size, the drawing has detail that a lattice cannot follow. */
const DETAIL = 0.55;
/** In spacings: the least distance from a new vertex to any other or to a border, and the longest edge along a border. */
const CLEARANCE = 0.45;
const LONGEST = 1.45;
/** The diagonals of squares are longer than the size by this, and the lattice may leave angles as small as the second. */
const ROOM = 1.6;
const LEAST_ANGLE = 20 * DEGREE;

/** The mesh is valid whenever this yields. `best.editor` is replaced. No angle is left under `target` for the lattice's sake. */
export function* alignToLattice(best: { editor: Editor }, target: number, areas: Areas): Generator<void> {
  const { sizeAt, minAngle } = best.editor.goals;
  const editor = best.editor.withGoals({
    sizeAt: (x, y, label) => ROOM * sizeAt(x, y, label),
    minAngle: Math.min(minAngle, Math.max(LEAST_ANGLE, target)),
  });
  const lattice = new PlanarLattice(editor);
  const points = yield* lattice.findPoints();
  lattice.replaceVertices(points);
  yield* refine(editor);
  yield* balance(editor, areas);
  best.editor = editor;
}

class PlanarLattice {
  private readonly corners: Int32Array;
  private readonly positions: Float64Array;
  private readonly graph: VertexGraph;
  /** By vertex of the old mesh. */
  private readonly sizes: Float32Array;
  private readonly isDetail: Uint8Array;

  constructor(private readonly editor: Editor) {
    const { mesh } = editor;
    const triangles = Array.from({ length: mesh.triangleCount }, (_, t) => t).filter((t) => mesh.isMeshed(t));
    this.corners = Int32Array.from(triangles.flatMap((t) => [...mesh.origins.subarray(3 * t, 3 * t + 3)]));
    this.positions = new Float64Array(3 * mesh.vertexCount).map((_, i) =>
      i % 3 < 2 ? mesh.xy[2 * Math.floor(i / 3) + (i % 3)] : 0,
    );
    this.graph = new VertexGraph(this.corners, 3, mesh.vertexCount);
    this.sizes = new Float32Array(mesh.vertexCount).fill(Infinity);
    for (const t of triangles)
      for (const vertex of mesh.origins.subarray(3 * t, 3 * t + 3))
        this.sizes[vertex] = Math.min(this.sizes[vertex], editor.sizeBetween(vertex, vertex, mesh.labels[t]) / ROOM);
    this.isDetail = Uint8Array.from(this.sizes, (size, vertex) => {
      const lengths = Array.from(this.graph.around(vertex), (other) =>
        this.distance(vertex, mesh.xy[2 * other], mesh.xy[2 * other + 1]),
      );
      return +!(lengths.reduce((a, b) => a + b, 0) > DETAIL * size * lengths.length);
    });
  }

  *findPoints(): Generator<void, WholePoint[]> {
    const { editor, graph, positions, sizes, isDetail } = this;
    const { mesh } = editor;
    const tangents = editor.borders().flatMap((edge): Guide[] => {
      const ends = [mesh.origins[edge], mesh.target(edge)];
      const [from, to] = ends.map((end) => pointAt(positions, end));
      const extent = mesh.length(edge);
      const direction = from.map((x, k) => (to[k] - x) / extent) as Guide['direction'];
      return ends.filter((vertex) => !isDetail[vertex]).map((vertex) => ({ vertex, direction, extent }));
    });
    const normals = tangents.map((guide): Guide => ({
      ...guide,
      direction: [-guide.direction[1], guide.direction[0], 0],
    }));
    const frames = yield* smoothFrames(graph, normals, tangents);
    const links = new Links(graph, positions, frames);
    const wanted = new Float32Array(positions.length).map((_, node) =>
      graph.has(Math.floor(node / 3)) ? sizes[Math.floor(node / 3)] : 1,
    );
    // A border that needed short edges to follow its curve still does.
    const limits = new Float32Array(positions.length).fill(Infinity);
    for (const { vertex, direction, extent } of tangents) {
      const { axis, cosine } = nearestAxis(frames, vertex, direction);
      const chainEdges = mesh.pinned[vertex] ? undefined : editor.chainEdgesAt(vertex);
      if (cosine > ALIGNED && chainEdges && !canJoin(editor, ...chainEdges)) limits[3 * vertex + axis] = 1.1 * extent;
    }
    const turns = turnsOf(links, fitSpacings(links, wanted, limits));
    const phases = yield* smoothPhases(links, turns, heldNodes(frames, normals, tangents));
    return wholePoints(this.corners, 3, links, turns, phases).filter(({ vertex }) => !isDetail[vertex]);
  }

  replaceVertices(points: WholePoint[]): void {
    const { editor, sizes, isDetail } = this;
    const { mesh } = editor;
    const old = [...sizes.keys()].filter(
      (vertex) => vertex >= BOX_CORNERS && !isDetail[vertex] && !mesh.pinned[vertex],
    );
    const isSliding = new Set(old.filter((vertex) => editor.chainEdgesAt(vertex)));
    const inner = points.filter((point) => !this.placeOnBorder(point, isSliding));
    for (const vertex of isSliding) {
      const [back, forth] = editor.chainEdgesAt(vertex)!;
      if (mesh.length(back) + mesh.length(forth) < LONGEST * sizes[vertex] && canJoin(editor, back, forth))
        mesh.remove(vertex);
    }
    for (const vertex of old) if (mesh.leaving[vertex] !== NONE && !editor.chainEdgesAt(vertex)) mesh.remove(vertex);
    let near = BOX_CORNERS - 1;
    // From left to right in narrow bands, so that each search starts near its goal.
    const band = ({ point, vertex }: WholePoint): number =>
      Math.floor(point[1] / (8 * 2 ** Math.round(Math.log2(sizes[vertex]))));
    for (const { point, vertex } of inner.sort((a, b) => band(a) - band(b) || a.point[0] - b.point[0])) {
      const [x, y] = point;
      const triangle = mesh.locate(x, y, triangleOf(mesh.leaving[near]));
      if (triangle === NONE || !mesh.isMeshed(triangle)) continue;
      const added = editor.addVertex(x, y);
      if (this.isCrowded(triangle, x, y, CLEARANCE * sizes[vertex]) || !mesh.insert(added, triangle)) continue;
      near = added;
    }
  }

  /** If a point lies near a border at its vertex, gives the border a vertex there, and takes that off those that may go. */
  private placeOnBorder({ point: [x, y], vertex }: WholePoint, mayGo: Set<number>): boolean {
    const { editor } = this;
    const { mesh } = editor;
    const clearance = CLEARANCE * this.sizes[vertex];
    const edges = [vertex, ...this.graph.around(vertex)].flatMap((end) => mesh.bordersAt(end));
    const nearest = edges
      .map((edge) => this.footOn(edge, x, y))
      .sort((a, b) => a.gap - b.gap)
      .at(0);
    if (!nearest || nearest.gap > clearance) return false;
    const { edge, share } = nearest;
    const ends = [mesh.origins[edge], mesh.target(edge)];
    const gaps = [share, 1 - share].map((part) => part * mesh.length(edge));
    if (ends.some((end, k) => !mayGo.has(end) && gaps[k] < clearance)) return true;
    const taken = ends.find((_, k) => gaps[k] < 0.01 * clearance);
    if (taken !== undefined) mayGo.delete(taken);
    else editor.splitBorder(edge, share);
    return true;
  }

  /** Whether a point is near a corner of its triangle or of those beside it, or near a border among their sides. */
  private isCrowded(triangle: number, x: number, y: number, clearance: number): boolean {
    const { mesh } = this.editor;
    const isNear = (edge: number): boolean =>
      this.distance(mesh.origins[edge], x, y) < clearance ||
      (mesh.isBorder(edge) && this.footOn(edge, x, y).gap < clearance);
    const sidesOf = (t: number): number[] => [3 * t, 3 * t + 1, 3 * t + 2];
    const beside = sidesOf(triangle)
      .filter((edge) => !mesh.isBorder(edge))
      .map((edge) => triangleOf(mesh.twins[edge]));
    return [triangle, ...beside].flatMap(sidesOf).some(isNear);
  }

  private distance(vertex: number, x: number, y: number): number {
    const { xy } = this.editor.mesh;
    return norm(xy[2 * vertex] - x, xy[2 * vertex + 1] - y);
  }

  /** The nearest point of an edge: the share of the way along it, and how far away that is. */
  private footOn(edge: number, x: number, y: number): { edge: number; share: number; gap: number } {
    const { mesh } = this.editor;
    const [from, to, length] = [
      this.distance(mesh.origins[edge], x, y),
      this.distance(mesh.target(edge), x, y),
      mesh.length(edge),
    ];
    const along = (from * from - to * to + length * length) / (2 * length);
    const gap = along < 0 ? from : along > length ? to : Math.sqrt(Math.max(0, from * from - along * along));
    return { edge, share: Math.max(0, Math.min(1, along / length)), gap };
  }
}
