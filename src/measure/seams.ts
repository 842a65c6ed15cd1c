// Verifies a mesh a part at a time, as `checkValidity` does a whole one. Of each part only its hull is kept: the faces
// that a second part also has are the seams, and the others are the boundary.
import { DisjointSets, IntList, grown } from '../../kernel/arrays.js';
import { IndexTable } from '../../kernel/index-table.js';
import { select } from '../../kernel/select.js';
import { triangleCentre } from '../../kernel/vectors.js';
import { isHoleName, oneLabel } from '../base/labels.js';
import { workingScale } from '../base/scale.js';
import type { Point, VolumeMesh } from '../base/types.js';
import { faceSlot, tetOf } from '../mesh/faces.js';
import { PointTable } from '../mesh/point-table.js';
import { elementCentre } from './quality.js';
import {
  type Faults,
  type Occurrences,
  type Validity,
  checkBoundary,
  checkElements,
  countUnused,
  noFaults,
} from './validity.js';

/** One part, with its vertices' `numbers` in the whole if its file gives them. */
export interface CheckedPart extends Pick<VolumeMesh, 'positions' | 'tetrahedra' | 'boundary' | 'regions' | 'tags'> {
  numbers?: Float64Array;
}

export interface SeamCounts {
  /** The number of tetrahedra in each part. */
  parts: number[];
  /** The pairs of parts that share faces, and those faces. */
  seams: number;
  seamFaces: number;
}

export interface SeamVerdict {
  validity: Validity;
  counts: SeamCounts & { vertices: number; tetrahedra: number };
  /** Vertices that have two numbers, or the number of another. */
  misnumbered: Occurrences;
  /**
   * A stand-in for the mesh, with the same boundary, interfaces and volumes: a cone from one point of each region to the
   * faces around it. Where a face is seen from behind, its tetrahedron is inverted and counts as negative.
   * Only the faces that close holes are listed.
   */
  cones: VolumeMesh & { isSigned: true };
}

/** What is kept of each face of a hull: three points, and these. */
const [PART, REGION, PIECE, IS_PAIRED, WIDTH] = [3, 4, 5, 6, 7];

export class SeamCheck {
  private readonly faults: Faults = noFaults();
  private readonly misnumbered: Occurrences = { count: 0 };
  private readonly sizes: number[] = [];
  private readonly seams: Set<string> = new Set();
  private seamFaces: number = 0;
  private vertices: number = 0;
  private unusedVertices: number = 0;

  private readonly points: PointTable = new PointTable();
  /** By point: its number in the whole. And every number that has come, as bits in words of 30. */
  private numbers: Float64Array = new Float64Array(0);
  private readonly taken: Map<number, number> = new Map();
  private readonly faces: IntList = new IntList();
  private readonly places: IndexTable = new IndexTable();
  /** Three points, a region and the region beyond, for each face between two. */
  private readonly interfaces: IntList = new IntList();
  /** Three points for each face that is tagged as closing a hole. */
  private readonly holes: IntList = new IntList();
  /** How many connected pieces the parts have, and the pairs of those that share a face. */
  private pieceCount: number = 0;
  private readonly joins: IntList = new IntList();
  private readonly apexes: Point[] = [];
  private readonly regionIds: Map<string, number> = new Map();

  add(part: CheckedPart): void {
    const { positions, tetrahedra, boundary, tags } = part;
    const index = this.sizes.push(tetrahedra.length / 4) - 1;
    if (tetrahedra.length === 0) return;
    const { corners, neighbours, pieces, flat } = checkElements(positions, tetrahedra, this.faults);
    const regionIds = part.regions.names.map(
      (name) => this.regionIds.get(name) ?? this.regionIds.set(name, this.regionIds.size).size - 1,
    );
    const isFlat = new Set(flat);
    const regions = part.regions.ids
      .filter((_, tet) => isFlat.size === 0 || !isFlat.has(tet))
      .map((id) => regionIds[id]);
    this.unusedVertices += countUnused(tetrahedra, positions.length / 3);

    const known = this.points.count;
    const points = new Int32Array(positions.length / 3).fill(-1);
    const pointOf = (vertex: number): number => (points[vertex] = this.points.add(positions, vertex));
    const pointsOf = (slot: number): number[] => [0, 1, 2].map((k) => pointOf(corners[faceSlot(slot, k)]));
    const pieceIds = new Map<number, number>();
    for (let slot = 0; slot < corners.length; slot++) {
      const tet = tetOf(slot);
      this.apexes[regions[tet]] ??= elementCentre(positions, corners, tet);
      if (neighbours[slot] >= 0) {
        const beyond = regions[tetOf(neighbours[slot])];
        if (regions[tet] > beyond) [...pointsOf(slot), regions[tet], beyond].forEach((x) => this.interfaces.push(x));
        continue;
      }
      const root = pieces.find(tet);
      if (!pieceIds.has(root)) pieceIds.set(root, this.pieceCount++);
      this.addFace([...pointsOf(slot), index, regions[tet], pieceIds.get(root)!, 0]);
    }
    const isHole = tags.names.map(isHoleName);
    boundary.forEach((vertex, i) => isHole[tags.ids[Math.floor(i / 3)]] && this.holes.push(pointOf(vertex)));
    this.addVertices(part, points, known);
  }

  finish(): SeamVerdict {
    const { faults, pieceCount } = this;
    const { items, length } = this.faces;
    const [outer, sides, owners] = [new IntList(), new IntList(), new IntList()];
    for (let at = 0; at < length; at += WIDTH) {
      if (items[at + IS_PAIRED]) continue;
      outer.push3(items[at], items[at + 1], items[at + 2]);
      sides.push4(items[at], items[at + 1], items[at + 2], items[at + REGION]);
      owners.push(items[at + PIECE]);
    }
    const boundary = outer.view();
    const pieces = new DisjointSets(pieceCount);
    for (let at = 0; at < this.joins.length; at += 2) pieces.join(this.joins.items[at], this.joins.items[at + 1]);
    const components = new Set(Array.from({ length: pieceCount }, (_, piece) => pieces.find(piece))).size;
    const scale = workingScale(this.points.positions);
    const pinches = checkBoundary(
      this.points.positions.map((x) => x * scale),
      boundary,
      {
        pieceOf: (face) => pieces.find(owners.items[face]),
        note: (fault, face) => this.noteFace(fault, boundary.subarray(3 * face)),
      },
    );
    const { sizes: parts, seamFaces, vertices, unusedVertices, misnumbered } = this;
    return {
      validity: { faults, components, unusedVertices, ...pinches, boundary },
      counts: {
        vertices,
        tetrahedra: parts.reduce((sum, size) => sum + size),
        parts,
        seams: this.seams.size,
        seamFaces,
      },
      misnumbered,
      cones: this.cones(sides),
    };
  }

  private addFace(face: number[]): void {
    const { faces } = this;
    const at = this.places.claimUnordered(face[0], face[1], face[2], faces.length);
    if (at === faces.length) return face.forEach((value) => faces.push(value));
    const other = faces.items.subarray(at, at + WIDTH);
    if (other[IS_PAIRED] || other[(other.indexOf(face[0]) + 1) % 3] === face[1]) return this.noteFace('folded', face);
    // Within one part, two sides of a face that did not find each other are on vertices that were not merged.
    if (other[PART] === face[PART]) this.noteFace('colliding', face);
    other[IS_PAIRED] = 1;
    this.seamFaces++;
    this.seams.add(`${other[PART]} ${face[PART]}`);
    for (const piece of [other[PIECE], face[PIECE]]) this.joins.push(piece);
    if (other[REGION] !== face[REGION])
      [...face.slice(0, 3), face[REGION], other[REGION]].forEach((x) => this.interfaces.push(x));
  }

  /** `points` has the point that each vertex is, or -1 inside the part. Those below `known` are in earlier parts. */
  private addVertices({ positions, numbers }: CheckedPart, points: Int32Array, known: number): void {
    this.numbers = grown(this.numbers, this.points.count, NaN);
    for (let vertex = 0; vertex < points.length; vertex++) {
      const point = points[vertex];
      const isShared = point >= 0 && point < known;
      if (!isShared) this.vertices++;
      if (!numbers) continue;
      const [word, bit] = [Math.floor(numbers[vertex] / 30), 1 << (numbers[vertex] % 30)];
      const bits = this.taken.get(word) ?? 0;
      this.taken.set(word, bits | bit);
      if (point >= 0 && Number.isNaN(this.numbers[point])) this.numbers[point] = numbers[vertex];
      if ((point >= 0 && this.numbers[point] !== numbers[vertex]) || (!isShared && bits & bit))
        note(this.misnumbered, [...positions.subarray(3 * vertex, 3 * vertex + 3)] as Point);
    }
  }

  private noteFace(fault: keyof Faults, [a, b, c]: Iterable<number>): void {
    const centre = new Float64Array(3);
    triangleCentre(this.points.positions, a, b, c, centre);
    note(this.faults[fault], [...centre] as Point);
  }

  /** `sides` has three points and a region for each outer face. */
  private cones(sides: IntList): SeamVerdict['cones'] {
    const { items, length } = this.interfaces;
    for (let at = 0; at < length; at += 5) {
      sides.push4(items[at], items[at + 1], items[at + 2], items[at + 3]);
      sides.push4(items[at], items[at + 2], items[at + 1], items[at + 4]);
    }
    // The points on seams are left behind.
    const numbers = new Int32Array(this.points.count).fill(-1);
    const used = new IntList();
    const vertexOf = (point: number): number => {
      if (numbers[point] >= 0) return numbers[point];
      used.push(point);
      return (numbers[point] = used.length - 1);
    };
    const corners = sides.view().map((value, i) => (i % 4 === 3 ? value : vertexOf(value)));
    const boundary = Uint32Array.from(this.holes.view(), vertexOf);
    const positions = new Float64Array(3 * (used.length + this.regionIds.size));
    positions.set(select(this.points.positions, 3, used.view()));
    this.apexes.forEach((apex, region) => positions.set(apex, 3 * (used.length + region)));
    return {
      isSigned: true,
      positions,
      tetrahedra: Uint32Array.from(corners, (value, i) =>
        i % 4 === 3 ? used.length + value : corners[i + 2 - 2 * (i % 4)],
      ),
      regions: { ids: Uint32Array.from(corners.filter((_, i) => i % 4 === 3)), names: [...this.regionIds.keys()] },
      boundary,
      tags: oneLabel(boundary.length / 3, 'hole'),
    };
  }
}

function note(occurrences: Occurrences, at: Point): void {
  if (occurrences.count++ === 0) occurrences.at = at;
}
