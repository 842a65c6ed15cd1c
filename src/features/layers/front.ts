// The faces that layers grow from, and a column for each of their vertices. The elements let go of the wall and hold
// on to the tops of the columns instead, so the layers fill the gap that opens as those rise.
import { DisjointSets } from '../../../kernel/arrays.js';
import { along, inner, minus, norm, pointAt, times, unit } from '../../base/points.js';
import type { Point } from '../../base/types.js';
import { leaned, mostNormal, type Side, slidingDirection, visibility } from './directions.js';
import { type Simplices, spanOf } from './simplices.js';

/** A vertex that sees its faces at a smaller cosine gets no layers. It is that of a wedge of 14°. */
const LEAST_VISIBILITY = 0.12;
/** At a corner a column is longer than the layers are thick, so that they keep their thickness, but at most by this. */
const LONGEST_MITRE = 2;
/** Layers slide along a face unless that leaves them less than this share of their visibility: up to a corner of 145°. */
const SLIDING_SHARE = 0.6;
/** A face that rises from a wall by a smaller sine goes on from it, and is no side to it. */
const LOW = 0.25;
/** A column that sees its faces at a smaller cosine stands on a crease. */
const CREASE = 0.8;
const LEANING_ROUNDS = 12;

/** Where layers are to grow. */
export interface Walls {
  /** For a face of the mesh's boundary. */
  isWall(face: number): boolean;
  /** Whether layers may lie in a region. */
  isFluid(region: number): boolean;
}

/** A face of the boundary, seen from one of its elements. */
export interface FrontFace {
  face: number;
  region: number;
  /** The element's vertices, anticlockwise seen from inside it. */
  corners: number[];
  /** Of length one, into the element. */
  normal: Point;
}

export interface Column {
  /** The wall vertex at its foot, and where that lies. */
  base: number;
  foot: Point;
  /** The vertex of the elements at its top. */
  top: number;
  /** From foot to top, for layers of thickness one. It is zero where no layers can stand. */
  mitre: Point;
  faces: FrontFace[];
  /** The faces that it slides along. */
  sides: FrontFace[];
  /** The vertices that share an edge of `faces` with it. */
  neighbours: number[];
}

export class Front {
  readonly columns: Column[] = [];
  /** The walls; and the faces beside them that layers cannot slide along, over which they taper off instead. */
  readonly faces: FrontFace[] = [];
  /** All other faces of the fluid's boundary. */
  readonly sides: FrontFace[] = [];
  /** The mesh's elements, with the tops of the columns in place of the wall's vertices. */
  readonly corners: Int32Array;
  /** The mesh's vertices, and then the tops, which start at their feet. */
  readonly positions: Float64Array;
  /** By slot: the face of the boundary that it is, or -1. */
  readonly faceAt: Int32Array;
  private readonly firstTop: number;

  constructor(
    readonly mesh: Simplices,
    walls: Walls,
    thickness: number,
  ) {
    const corners = (this.corners = Int32Array.from(mesh.corners));
    this.firstTop = mesh.positions.length / 3;
    const { beyond } = mesh;
    const isFluid = (slot: number): boolean =>
      slot >= 0 && walls.isFluid(mesh.regions.ids[Math.floor(slot / mesh.size)]);
    const faceAt = (this.faceAt = new Int32Array(corners.length).fill(-1));
    const [wallSlots, otherSlots]: number[][] = [[], []];
    mesh.boundarySlots.forEach((slot, face) => {
      const both = beyond[slot] < 0 ? [slot] : [slot, beyond[slot]];
      for (const each of both) faceAt[each] = face;
      if (walls.isWall(face)) wallSlots.push(...both.filter(isFluid));
      else otherSlots.push(...both.filter(isFluid).slice(0, 1));
    });
    const isOpen = (slot: number): boolean =>
      isFluid(beyond[slot]) && !(faceAt[slot] >= 0 && walls.isWall(faceAt[slot]));
    this.raiseColumns(wallSlots, (slot) => (isFluid(slot) && isOpen(slot) ? beyond[slot] : -1));
    this.positions = new Float64Array(3 * (this.firstTop + this.columns.length));
    this.positions.set(mesh.positions);
    for (const { top, foot } of this.columns) this.positions.set(foot, 3 * top);

    for (const slot of wallSlots) this.add(this.faceOf(slot), 'faces');
    const others = new Map(otherSlots.map((slot) => [this.faceOf(slot), slot]));
    // A face inside the fluid must stay whole between the layers to either side, and one on a solid must stay as it is.
    const mayTaper = (face: FrontFace): boolean => !isFluid(beyond[others.get(face)!]);
    const mustTaper = (face: FrontFace): boolean => mayTaper(face) && beyond[others.get(face)!] >= 0;
    const tapering = this.chooseTapering([...others.keys()], mayTaper, mustTaper);
    for (const face of others.keys()) this.add(face, tapering.has(face) ? 'faces' : 'sides');
    this.aim(thickness);
  }

  /** The column whose top a vertex is, or -1. */
  columnAt(vertex: number): number {
    return vertex >= this.firstTop && vertex < this.firstTop + this.columns.length ? vertex - this.firstTop : -1;
  }

  columnsOf(vertices: Iterable<number>): number[] {
    return Array.from(vertices, (vertex) => this.columnAt(vertex)).filter((column) => column >= 0);
  }

  /** The vertices that lie on sides and on no face of the front, each with its sides. */
  verticesAmongSides(): Map<number, FrontFace[]> {
    const around = new Map<number, FrontFace[]>();
    for (const face of this.sides)
      for (const vertex of face.corners) around.set(vertex, [...(around.get(vertex) ?? []), face]);
    for (const { corners } of this.faces) for (const vertex of corners) around.delete(vertex);
    return around;
  }

  /** A face as seen from one of its corners. */
  sideAt(vertex: number, { face, corners }: FrontFace): Side {
    const at = corners.indexOf(vertex);
    const ends = [...corners.slice(at + 1), ...corners.slice(0, at)];
    const spokes = ends.map((end) => minus(pointAt(this.positions, end), pointAt(this.positions, vertex)));
    return { tag: this.mesh.tags.ids[face], ends, spokes };
  }

  /** Walls may part the elements around a vertex into several groups, as on the two sides of a sheet. Each gets a column. */
  private raiseColumns(wallSlots: number[], across: (slot: number) => number): void {
    const { corners, columns } = this;
    const groups = new DisjointSets(corners.length);
    for (let slot = 0; slot < corners.length; slot++) {
      const other = across(slot);
      if (other < slot) continue;
      const theirs = this.mesh.cornersOfFace(other);
      for (const own of this.mesh.cornersOfFace(slot))
        groups.join(
          own,
          theirs.find((corner) => corners[corner] === corners[own])!,
        );
    }
    const tops = new Int32Array(corners.length).fill(-1);
    for (const slot of wallSlots)
      for (const corner of this.mesh.cornersOfFace(slot)) {
        const [group, base, top] = [groups.find(corner), corners[corner], this.firstTop + columns.length];
        if (tops[group] >= 0) continue;
        tops[group] = top;
        columns.push({
          base,
          top,
          foot: pointAt(this.mesh.positions, base),
          mitre: [0, 0, 0],
          faces: [],
          sides: [],
          neighbours: [],
        });
      }
    for (let slot = 0; slot < corners.length; slot++)
      if (tops[groups.find(slot)] >= 0) corners[slot] = tops[groups.find(slot)];
  }

  private faceOf(slot: number): FrontFace {
    const corners = this.mesh.cornersOfFace(slot).map((corner) => this.corners[corner]);
    return {
      face: this.faceAt[slot],
      region: this.mesh.regions.ids[Math.floor(slot / this.mesh.size)],
      corners,
      normal: unit(spanOf(corners.map((vertex) => pointAt(this.positions, vertex)))),
    };
  }

  private add(face: FrontFace, role: 'faces' | 'sides'): void {
    this[role].push(face);
    for (const index of this.columnsOf(face.corners)) {
      const column = this.columns[index];
      column[role].push(face);
      if (role === 'sides') continue;
      for (const vertex of face.corners)
        if (vertex !== column.top && !column.neighbours.includes(vertex)) column.neighbours.push(vertex);
    }
  }

  /** The faces that go on from a wall too nearly in its plane, or fall away from it, for a column to slide along them. */
  private chooseTapering(
    others: FrontFace[],
    mayTaper: (face: FrontFace) => boolean,
    mustTaper: (face: FrontFace) => boolean,
  ): Set<FrontFace> {
    const beside = this.columns.map((): FrontFace[] => []);
    for (const face of others) for (const column of this.columnsOf(face.corners)) beside[column].push(face);
    const tapering = new Set<FrontFace>();
    this.columns.forEach(({ top, faces }, column) => {
      if (beside[column].length === 0) return;
      const normals = faces.map(({ normal }) => normal);
      const visibilityWith = (tapered: FrontFace[]): number => {
        const all = [...normals, ...tapered.map(({ normal }) => normal)];
        const sides = beside[column].filter((face) => !tapered.includes(face)).map((face) => this.sideAt(top, face));
        const direction = sides.length > 0 ? slidingDirection(all, sides) : mostNormal(all);
        return direction ? visibility(direction, all) : -1;
      };
      const upright = mostNormal(normals);
      const isLow = (face: FrontFace): boolean =>
        this.sideAt(top, face).spokes.every((spoke) => inner(unit(spoke), upright) < LOW);
      // From the fewest faces to the most. The middle choice is for where a plate's edge meets a side wall.
      const choices = [
        mustTaper,
        (face: FrontFace) => mustTaper(face) || (mayTaper(face) && isLow(face)),
        mayTaper,
      ].map((tapers) => beside[column].filter(tapers));
      const scores = choices.map(visibilityWith);
      const good = scores.findIndex((score) => score > 0 && score >= SLIDING_SHARE * Math.max(...scores));
      for (const face of choices.at(good)!) tapering.add(face);
    });
    return tapering;
  }

  /** Sets the mitres. Where the layers are thick for their faces, columns lean with their neighbours so as not to meet them. */
  private aim(thickness: number): void {
    const { columns } = this;
    const normals = columns.map(({ faces }) => faces.map(({ normal }) => normal));
    const upright = columns.map(({ top, sides }, i) => {
      const direction =
        sides.length > 0
          ? slidingDirection(
              normals[i],
              sides.map((face) => this.sideAt(top, face)),
            )
          : mostNormal(normals[i]);
      return direction && visibility(direction, normals[i]) >= LEAST_VISIBILITY ? direction : undefined;
    });
    const setMitre = (i: number, direction: Point | undefined): void => {
      if (direction)
        columns[i].mitre = times(direction, Math.min(LONGEST_MITRE, 1 / visibility(direction, normals[i])));
    };
    upright.forEach((direction, i) => setMitre(i, direction));

    const shares = columns.map(({ foot, neighbours, sides }, i) => {
      const spacing =
        neighbours.reduce((sum, v) => sum + norm(minus(pointAt(this.positions, v), foot)), 0) / neighbours.length;
      if (!upright[i] || sides.length > 0) return 0;
      const share = 1 / (1 + (spacing / (3 * thickness)) ** 2);
      // A column on a crease gives its faces unequal heights if it leans, so it holds out longer.
      return share > (visibility(upright[i], normals[i]) < CREASE ? 0.5 : 0.1) ? share : 0;
    });
    for (let round = 0; round < LEANING_ROUNDS; round++)
      columns
        .map(({ neighbours }, i) => {
          if (shares[i] === 0) return undefined;
          const sum = this.columnsOf(neighbours).reduce((total, other) => along(total, columns[other].mitre, 1), [
            0, 0, 0,
          ] as Point);
          return leaned(upright[i]!, unit(sum), shares[i], normals[i]);
        })
        .forEach((direction, i) => setMitre(i, direction));
  }
}
