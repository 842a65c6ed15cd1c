// The surface of a mesh as a lattice sees it: which faces and creases it can follow, and which are too fine for it.
import { CORNER, SMOOTH } from '../../../envelope/creases.js';
import { DisjointSets, IntList } from '../../../kernel/arrays.js';
import { edgeRings, leadsRing, mateOf, nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { along, inner, minus, norm, normalOf, pointAt, times, unit } from '../../base/points.js';
import type { Point } from '../../base/types.js';
import { HOLE, type TetMesh } from '../../mesh/tet-mesh.js';
import type { Constraints } from '../../stages/improve/constraints.js';
import { isCreaseBetween } from '../../stages/improve/star.js';

/** Where a vertex lies. */
export const INSIDE = 0;
export const ON_FACE = 1;
export const ON_CREASE = 2;
export const AT_CORNER = 3;

/** The share of epsilon by which the middle of a lattice's edge may miss a curved surface. */
const SAGITTA = 0.5;
/** In lattice spacings: a tighter radius, a narrower patch or a shorter crease is detail, and so is a bend that needs shorter chords. */
const LEAST_RADIUS = 1.3;
const LEAST_WIDTH = 0.35;
const LEAST_LENGTH = 0.7;
const LEAST_CHORD = 0.45;

export interface Face {
  corners: number[];
  source: number;
  normal: Point;
  area: number;
  /** The normal of the smooth surface at each corner. */
  normals: Point[];
  /** Whether it is too tightly bent or too narrow for a lattice to follow. */
  isDetail: boolean;
  isBent: boolean;
  /** Of its smooth patch: twice the area over the perimeter. */
  width: number;
}

export interface Crease {
  corners: number[];
  tangent: Point;
  faces: number[];
  curvature: number;
  isDetail: boolean;
}

export class Outline {
  readonly faces: Face[] = [];
  readonly creases: Crease[] = [];
  /** By vertex. */
  readonly places: Uint8Array;
  /** The vertices, with those of the surface taken back to the input. The optimiser leaves them up to epsilon away. */
  readonly positions: Float64Array;
  private readonly epsilon: number;

  /** `sizes` is the lattice's spacing at each vertex. */
  constructor(
    private readonly mesh: TetMesh,
    constraints: Constraints,
    sizes: Float32Array,
  ) {
    const { faces, creases } = this;
    this.epsilon = constraints.epsilon;
    this.places = new Uint8Array(mesh.vertexCount);
    this.positions = positionsOnInput(mesh, constraints);
    const corners = new IntList();
    for (let slot = 0; slot < 4 * mesh.tetCount; slot++) {
      if (!mesh.leadsSurfaceFace(slot)) continue;
      const own = [0, 1, 2].map((k) => mesh.faceVertex(slot, k));
      const [a, b, c] = own.map((vertex) => pointAt(this.positions, vertex));
      const span = normalOf(a, b, c);
      const [source, normal, area] = [mesh.sources[slot], unit(span), norm(span) / 2];
      faces.push({ corners: own, source, normal, area, normals: [], isDetail: false, isBent: false, width: 0 });
      corners.push3(own[0], own[1], own[2]);
      for (const vertex of own) this.places[vertex] = ON_FACE;
    }
    const triangles = corners.view();
    const rings = edgeRings(triangles, mesh.vertexCount);
    const [fans, patches] = [new DisjointSets(triangles.length), new DisjointSets(faces.length)];
    for (let side = 0; side < triangles.length; side++) {
      if (!leadsRing(rings, side)) continue;
      const [a, b, c] = [side, nextCorner(side), previousCorner(side)].map((corner) => triangles[corner]);
      const [mate, own, other] = [mateOf(rings, side), triangleOf(side), triangleOf(rings[side])];
      const d = triangles[previousCorner(rings[side])];
      if (mate < 0 || isCreaseBetween(mesh, constraints, a, b, c, d, faces[own].source, faces[other].source)) {
        const tangent = unit(minus(pointAt(this.positions, b), pointAt(this.positions, a)));
        const around = [own];
        for (let next = rings[side]; next !== side; next = rings[next]) around.push(triangleOf(next));
        creases.push({ corners: [a, b], tangent, faces: around, curvature: 0, isDetail: false });
      } else if (triangles[mate] === b) {
        fans.join(side, nextCorner(mate));
        fans.join(nextCorner(side), mate);
        patches.join(own, other);
      }
    }
    this.averageNormals(fans);
    this.judgeFaces(patches, sizes);
    this.judgeCreases(sizes);
  }

  /** The longest edge that stays in the envelope on a bend. */
  chordAt(curvature: number): number {
    return Math.min(Math.sqrt((8 * SAGITTA * this.epsilon) / curvature), 0.7 / curvature);
  }

  /** How sharply the surface at a face bends along a unit direction. */
  curvatureAlong({ corners, normals }: Face, direction: Point): number {
    const [a, b, c] = corners.map((vertex) => pointAt(this.positions, vertex));
    const [u, v] = [minus(b, a), minus(c, a)];
    const [uu, uv, vv, du, dv] = [inner(u, u), inner(u, v), inner(v, v), inner(direction, u), inner(direction, v)];
    const turn = along(
      times(minus(normals[1], normals[0]), du * vv - dv * uv),
      minus(normals[2], normals[0]),
      dv * uu - du * uv,
    );
    return Math.abs(inner(turn, direction) / (uu * vv - uv * uv));
  }

  private isTight(curvature: number, size: number): boolean {
    return curvature * size * LEAST_RADIUS > 1 || this.chordAt(curvature) < LEAST_CHORD * size;
  }

  private lengthOf({ corners: [a, b] }: Crease): number {
    return Math.sqrt(squaredDistance(this.positions, a, b));
  }

  private averageNormals(fans: DisjointSets): void {
    const sums = new Float64Array(9 * this.faces.length);
    this.faces.forEach(({ normal, area }, face) => {
      for (let corner = 3 * face; corner < 3 * face + 3; corner++)
        for (let k = 0; k < 3; k++) sums[3 * fans.find(corner) + k] += area * normal[k];
    });
    this.faces.forEach((face, i) => (face.normals = [0, 1, 2].map((k) => unit(pointAt(sums, fans.find(3 * i + k))))));
  }

  private judgeFaces(patches: DisjointSets, sizes: Float32Array): void {
    const { faces, creases } = this;
    const [areas, perimeters] = [0, 1].map(() => new Float64Array(faces.length));
    faces.forEach(({ area }, face) => (areas[patches.find(face)] += area));
    for (const crease of creases)
      for (const face of crease.faces) perimeters[patches.find(face)] += this.lengthOf(crease);
    faces.forEach((face, i) => {
      const { corners, normals } = face;
      const size = sizes[corners[0]];
      const bends = corners.map(
        (vertex, k) =>
          norm(minus(normals[k], normals[(k + 1) % 3])) /
          Math.sqrt(squaredDistance(this.positions, vertex, corners[(k + 1) % 3])),
      );
      const patch = patches.find(i);
      face.width = (2 * areas[patch]) / perimeters[patch];
      face.isBent = this.chordAt(Math.max(...bends)) < 1.5 * size;
      face.isDetail = this.isTight(Math.max(...bends), size) || face.width < LEAST_WIDTH * size;
    });
  }

  private judgeCreases(sizes: Float32Array): void {
    const { faces, creases, places, mesh } = this;
    const meeting = new Map<number, number[]>();
    creases.forEach(({ corners }, i) => corners.forEach((end) => meeting.set(end, [...(meeting.get(end) ?? []), i])));
    const curves = new DisjointSets(creases.length);
    for (const [vertex, list] of meeting) {
      places[vertex] = list.length === 2 ? ON_CREASE : AT_CORNER;
      if (list.length !== 2 || mesh.featureTypes[vertex] === CORNER) continue;
      curves.join(list[0], list[1]);
      const [one, other] = list.map((i) => creases[i]);
      const turn = Math.acos(Math.min(1, Math.abs(inner(one.tangent, other.tangent))));
      const curvature = (2 * turn) / (this.lengthOf(one) + this.lengthOf(other));
      for (const crease of [one, other]) crease.curvature = Math.max(crease.curvature, curvature);
    }
    places.forEach(
      (place, vertex) => place !== INSIDE && mesh.featureTypes[vertex] === CORNER && (places[vertex] = AT_CORNER),
    );
    const lengths = new Float64Array(creases.length);
    creases.forEach((crease, i) => (lengths[curves.find(i)] += this.lengthOf(crease)));
    creases.forEach((crease, i) => {
      const size = sizes[crease.corners[0]];
      crease.isDetail =
        this.isTight(crease.curvature, size) ||
        lengths[curves.find(i)] < LEAST_LENGTH * size ||
        crease.faces.every((face) => faces[face].isDetail);
    });
  }
}

function positionsOnInput(mesh: TetMesh, { guard, creases }: Constraints): Float64Array {
  const positions = mesh.positions.slice(0, 3 * mesh.vertexCount);
  const isDone = new Uint8Array(mesh.vertexCount);
  const foot = new Float64Array(3);
  for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
    for (let k = 0; k < 3 && mesh.leadsSurfaceFace(slot) && mesh.sources[slot] !== HOLE; k++) {
      const vertex = mesh.faceVertex(slot, k);
      if (isDone[vertex]) continue;
      isDone[vertex] = 1;
      const point = positions.subarray(3 * vertex, 3 * vertex + 3);
      if (mesh.featureTypes[vertex] !== SMOOTH && creases.project(point)) continue;
      guard.envelope.inputSurface.project(point, mesh.sources[slot], foot);
      point.set(foot);
    }
  return positions;
}
