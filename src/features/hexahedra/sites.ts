// The places that are to be vertices of the lattice. Distances are measured in the lattice's own spacings, and by the
// largest of the three coordinates, so that what lies within some distance of a point is a box.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { IntList, Marks } from '../../../kernel/arrays.js';
import { pointAt } from '../../base/points.js';
import type { Point } from '../../base/types.js';
import { HOLE, OUTSIDE } from '../../mesh/tet-mesh.js';
import { nearestAxis } from './frames.js';
import { AT_CORNER, INSIDE, ON_CREASE, ON_FACE } from './outline.js';
import type { Survey } from './survey.js';

/** A vertex of the old mesh that is nearer than this to a site is not needed. */
const COVERED = 0.72;
/** A node goes onto a face that the lattice cannot follow only if it is this near already. */
const ON_DETAIL = 0.05;

/** A point of a lattice. */
export interface Node {
  point: Point;
  /** Its three axes. */
  frame: ArrayLike<number>;
  /** The longest and the shortest of its edges along each. */
  spacing: Point;
  least: Point;
  /** Whether it is the centre of a box, and no corner. */
  isCentre?: boolean;
}

/** A node in the solid or on its surface. */
export interface Site extends Node {
  place: number;
  region: number;
  /** A vertex of the old mesh near it, on the same face or crease. */
  home: number;
}

/** In spacings: a node nearer than `snap` to the surface goes onto it, and any other must keep its `clearance`. */
export interface Margins {
  snap: number;
  clearance: number;
  /** Whether it may go only onto flat faces and straight creases that lie along its axes. */
  isStrict: boolean;
}

export class Sites {
  readonly list: Site[] = [];
  readonly faceTree: TriangleTree;
  private readonly creaseTree: TriangleTree;
  private readonly byHome: (Site[] | undefined)[];
  /** Vertices of the old mesh that stay as they are, and that no site may be near. */
  private readonly spared: Set<number> = new Set();
  private readonly near: IntList = new IntList();
  private readonly seen: Marks = new Marks();
  private readonly point: Float64Array = new Float64Array(3);

  constructor(
    private readonly survey: Survey,
    private readonly margins: Margins,
  ) {
    const { mesh, outline } = survey;
    const treeOf = (corners: number[]): TriangleTree => new TriangleTree(outline.positions, corners);
    this.faceTree = treeOf(outline.faces.flatMap(({ corners }) => corners));
    this.creaseTree = treeOf(outline.creases.flatMap(({ corners: [a, b] }) => [a, b, b]));
    this.byHome = new Array<Site[] | undefined>(mesh.vertexCount).fill(undefined);
  }

  /** Where a node belongs, if anywhere. `tet` is the tetrahedron that holds it, or -1. */
  siteOf(node: Node, tet: number): Site | undefined {
    const { point, faceTree, creaseTree } = this;
    const { mesh, outline, constraints } = this.survey;
    const { snap, clearance, isStrict } = this.margins;
    const reach = Math.max(...node.spacing) * clearance;
    point.set(node.point);
    const face = outline.faces[faceTree.nearest(point, -1, reach)];
    const depth = face ? radiusTo(node, faceTree.closest, 0) : Infinity;
    if (depth >= clearance) {
      if (tet < 0 || mesh.regions[tet] <= OUTSIDE) return undefined;
      return this.siteAt(node, node.point, INSIDE, mesh.corners.subarray(4 * tet, 4 * tet + 4), mesh.regions[tet]);
    }
    if (depth > snap) return undefined;
    const crease = outline.creases[creaseTree.nearest(point, -1, reach)];
    const offset = crease ? radiusTo(node, creaseTree.closest, 0) : Infinity;
    if (offset >= clearance) {
      if (isStrict ? face.isBent || !isAxis(node, face.normal) : face.isDetail && depth > ON_DETAIL) return undefined;
      point.set(faceTree.closest);
      if (face.source !== HOLE) constraints.guard.envelope.inputSurface.project(faceTree.closest, face.source, point);
      return this.siteAt(node, pointAt(point, 0), ON_FACE, face.corners);
    }
    if (offset > snap || (isStrict ? !isAxis(node, crease.tangent) : crease.isDetail)) return undefined;
    for (const end of crease.corners)
      if (outline.places[end] === AT_CORNER && radiusTo(node, mesh.positions, end) < clearance)
        return this.siteAt(node, pointAt(outline.positions, end), AT_CORNER, [end]);
    point.set(creaseTree.closest);
    constraints.creases.project(point);
    return this.siteAt(node, pointAt(point, 0), ON_CREASE, crease.corners);
  }

  /** Whether there is a site within some distance of a node, which lies near the vertex `home`. */
  isCrowded(node: Node, home: number, distance: number): boolean {
    return this.someVertexNear(node, home, distance + 0.25, (vertex) => {
      const own = this.byHome[vertex];
      for (let i = 0; own && i < own.length; i++) if (isWithin(node, own[i].point, 0, distance)) return true;
      return false;
    });
  }

  spare(vertex: number): void {
    this.spared.add(vertex);
  }

  add(site: Site): void {
    if (this.spared.has(site.home)) return;
    this.list.push(site);
    (this.byHome[site.home] ??= []).push(site);
  }

  /** By vertex of the old mesh: a site that makes it needless, if any does. One on the surface is replaced only by its like. */
  findCovers(): (Site | undefined)[] {
    const { mesh, outline } = this.survey;
    const covers = new Array<Site | undefined>(outline.places.length).fill(undefined);
    for (const site of this.list)
      this.someVertexNear(site, site.home, COVERED, (vertex) => {
        if (!covers[vertex] && site.place >= outline.places[vertex] && isWithin(site, mesh.positions, vertex, COVERED))
          covers[vertex] = site;
        return false;
      });
    for (const { corners, isDetail } of outline.creases)
      if (isDetail && !this.margins.isStrict) for (const end of corners) covers[end] = undefined;
    for (const vertex of this.spared) covers[vertex] = undefined;
    return covers;
  }

  private siteAt(node: Node, point: Point, place: number, near: Iterable<number>, region: number = OUTSIDE): Site {
    const { frame, spacing, least, isCentre } = node;
    const site = { point, frame, spacing, least, isCentre, place, region, home: -1 };
    let best = Infinity;
    for (const vertex of near) {
      const radius = radiusTo(site, this.survey.mesh.positions, vertex);
      if (radius < best) [site.home, best] = [vertex, radius];
    }
    return site;
  }

  /** Whether a vertex within some distance of a node, or next to such a one, passes a test. Going by edges, it never leaps a gap. */
  private someVertexNear(node: Node, home: number, distance: number, passes: (vertex: number) => boolean): boolean {
    const { near, seen } = this;
    const { mesh, graph } = this.survey;
    seen.reset(graph.vertexCount);
    seen.add(home);
    near.clear();
    near.push(home);
    for (let i = 0; i < near.length; i++) {
      const vertex = near.items[i];
      if (passes(vertex)) return true;
      if (i > 0 && !isWithin(node, mesh.positions, vertex, distance)) continue;
      for (let at = graph.starts[vertex]; at < graph.starts[vertex + 1]; at++)
        if (seen.add(graph.others[at])) near.push(graph.others[at]);
    }
    return false;
  }
}

function isAxis({ frame }: Node, direction: Point): boolean {
  return nearestAxis(frame, 0, direction).cosine > 1 - 1e-6;
}

function coordinateOf({ point, frame, spacing }: Node, p: ArrayLike<number>, vertex: number, axis: number): number {
  const along =
    (p[3 * vertex] - point[0]) * frame[3 * axis] +
    (p[3 * vertex + 1] - point[1]) * frame[3 * axis + 1] +
    (p[3 * vertex + 2] - point[2]) * frame[3 * axis + 2];
  return Math.abs(along) / spacing[axis];
}

function isWithin(node: Node, p: ArrayLike<number>, vertex: number, distance: number): boolean {
  for (let axis = 0; axis < 3; axis++) if (coordinateOf(node, p, vertex, axis) >= distance) return false;
  return true;
}

/** The usual distance, in spacings. */
export function radiusTo(node: Node, p: ArrayLike<number>, vertex: number): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) sum += coordinateOf(node, p, vertex, axis) ** 2;
  return Math.sqrt(sum);
}
