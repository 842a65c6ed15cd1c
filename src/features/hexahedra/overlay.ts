// Cells laid over a tetrahedral mesh. Each owns the tetrahedra that fill it, and those stay in the store, so a cell can be
// given up at any time. No edge of one cell is a diagonal of another's side, so two cells share a whole side or none of it.
import { grown } from '../../../kernel/arrays.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { CELL_SIDES, lowestFirst } from '../../mesh/cells.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { NO_SOURCE, type TetMesh } from '../../mesh/tet-mesh.js';
import { type Candidate, isConvex } from './candidates.js';
import { chainSlots } from '../../mesh/vertex-graph.js';
import type { Rim } from './rim.js';

/** The most cells that are taken together, and the most tetrahedra that each may hold. */
const LARGEST_GROUP = 10;
const MOST_TETS = 24;

/** Cells that are taken and given up together, since tetrahedra reach through the sides between them. Mostly there is one. */
export interface Group {
  cells: Candidate[];
  tets: number[];
  /** Their quadrilateral sides. */
  sides: Side[];
  isAlive: boolean;
}

export interface Side {
  group: Group;
  /** Anticlockwise from outside. The mesh has the diagonal from its first corner. */
  loop: number[];
  /** Of its two triangles, seen from inside; none for a side within a group. */
  slots: number[];
  /** The same quadrilateral as a side of the cell beyond. */
  twin: Side | undefined;
}

export class Overlay {
  readonly groups: Group[] = [];
  /** By tetrahedron. */
  private owned: Uint8Array;
  private readonly latestSlots: Int32Array;
  private readonly earlierSlots: Int32Array;
  private readonly edgeIds: IndexTable;
  /** By edge: how many cells have it, and a side that it is a diagonal of. */
  private readonly uses: number[] = [0];
  private readonly crossed: (Side | undefined)[] = [undefined];

  constructor(
    readonly mesh: TetMesh,
    private readonly rim: Rim,
  ) {
    this.owned = new Uint8Array(mesh.tetCount);
    ({ latest: this.latestSlots, earlier: this.earlierSlots } = chainSlots(mesh.corners, mesh.vertexCount));
    this.edgeIds = new IndexTable(mesh.tetCount);
  }

  isOwned(tet: number): boolean {
    return tet < this.owned.length && this.owned[tet] === 1;
  }

  /** Whether a side meets tetrahedra, and so needs a pyramid. */
  isExposed({ group, twin, slots }: Side): boolean {
    return group.isAlive && !twin && this.mesh.neighbours[slots[0]] >= 0;
  }

  isDiagonal(a: number, b: number): boolean {
    return this.crossed[this.idOf(a, b)] !== undefined;
  }

  /** Takes all that it can of some cells, in their order. */
  takeAll(candidates: Candidate[]): void {
    const incomplete = candidates.filter((candidate) => this.take(candidate) === 'incomplete');
    const bySide = new Map<string, Candidate>();
    for (const candidate of incomplete.toReversed())
      for (const loop of loopsOf(candidate)) bySide.set(lowestFirst(loop.toReversed()).join(), candidate);
    for (const candidate of incomplete) this.take(candidate, (loop) => bySide.get(lowestFirst(loop).join()));
  }

  /** Records a pyramid that has been made beyond a side. */
  addPyramid({ loop }: Side, apex: number): void {
    const [a, b, c, d] = loop;
    const slots = [this.mesh.findFace(a, d, c), this.mesh.findFace(a, c, b)];
    const cells: Candidate[] = [{ shape: 'pyramid', corners: [...loop, apex], quality: 1 }];
    const group: Group = { cells, tets: slots.map(tetOf), sides: [], isAlive: true };
    group.sides.push({ group, loop: [a, d, c, b], slots, twin: undefined });
    this.record(group);
  }

  /** Gives up some cells, and the pyramids on them. Returns the sides of other cells that this exposes. */
  release(group: Group): Side[] {
    group.isAlive = false;
    for (const tet of group.tets) this.owned[tet] = 0;
    this.countEdges(group, -1);
    const exposed: Side[] = [];
    for (const side of group.sides) {
      const { loop, twin } = side;
      const heir = twin?.group.isAlive ? twin : undefined;
      this.crossed[this.idOf(loop[0], loop[2])] = this.crossed[this.idOf(loop[1], loop[3])] = heir;
      if (!heir) continue;
      heir.twin = undefined;
      if (heir.group.cells[0].shape === 'pyramid') this.release(heir.group);
      else exposed.push(heir);
    }
    return exposed;
  }

  /** A cell is `incomplete` if one of its quadrilaterals is not two faces of the mesh, and `beyond` has no cell there. */
  private take(
    first: Candidate,
    beyond?: (loop: number[]) => Candidate | undefined,
  ): 'taken' | 'refused' | 'incomplete' {
    const group: Group = { cells: [first], tets: [], sides: [], isAlive: true };
    const walls: number[] = [];
    for (const cell of group.cells) {
      const loops = loopsOf(cell);
      if (!loops.every((loop) => this.fits(loop)) || !isConvex(this.mesh.positions, cell)) return 'refused';
      for (const loop of loops) {
        const slots = this.findSide(loop);
        if (slots.length === 0) {
          const other = loop.length === 4 && beyond?.(loop);
          if (!other) return loop.length === 4 ? 'incomplete' : 'refused';
          if (!group.cells.includes(other) && group.cells.push(other) > LARGEST_GROUP) return 'refused';
        } else if (slots.some((slot) => this.isOwned(tetOf(slot)))) return 'refused';
        walls.push(...slots);
        if (loop.length === 4) group.sides.push({ group, loop, slots, twin: undefined });
      }
    }
    if (!this.fill(group, walls) || !group.sides.every((side) => this.mayStand(side))) return 'refused';
    this.record(group);
    return 'taken';
  }

  /** Whether a side crosses no other. A quadrilateral may be the back of one that has no twin yet. */
  private fits(loop: number[]): boolean {
    if (loop.some((vertex, k) => this.isDiagonal(vertex, loop[(k + 1) % loop.length]))) return false;
    if (loop.length === 3) return true;
    const [one, other] = [this.idOf(loop[0], loop[2]), this.idOf(loop[1], loop[3])];
    const side = this.crossed[one];
    if (this.uses[one] > 0 || this.uses[other] > 0 || side !== this.crossed[other]) return false;
    return !side || (!side.twin && side.loop[(side.loop.indexOf(loop[1]) + 1) % 4] === loop[0]);
  }

  /** The inner slots of a side's faces, or none. A quadrilateral is turned to start at its diagonal. */
  private findSide(loop: number[]): number[] {
    for (let turn = 0; turn < loop.length - 2; turn++) {
      if (turn > 0) loop.push(loop.shift()!);
      const first = this.findFace(loop[0], loop[1], loop[2]);
      if (first < 0) continue;
      if (loop.length === 3) return [first];
      const second = this.findFace(loop[0], loop[2], loop[3]);
      // A sliver on the four corners has both diagonals, and counts as lying outside.
      if (second >= 0 && tetOf(first) !== tetOf(second)) return [first, second];
    }
    return [];
  }

  /** As the store's method, which is slower, but only until the first pyramid changes the mesh. */
  private findFace(a: number, b: number, c: number): number {
    const { corners } = this.mesh;
    for (let slot = this.latestSlots[a]; slot >= 0; slot = this.earlierSlots[slot]) {
      const u = corners[otherSlot(slot, 1)];
      const v = corners[otherSlot(slot, 2)];
      const w = corners[otherSlot(slot, 3)];
      if (u === c ? v === b : v === c ? w === b : w === c && u === b)
        return otherSlot(slot, u === c ? 3 : v === c ? 1 : 2);
    }
    return -1;
  }

  /** Gathers the tetrahedra behind some faces. False unless those enclose just a few, with nothing tagged between them. */
  private fill({ tets, cells }: Group, walls: number[]): boolean {
    const { neighbours, sources } = this.mesh;
    for (const wall of walls) if (!tets.includes(tetOf(wall))) tets.push(tetOf(wall));
    for (const tet of tets)
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
        if (walls.includes(slot)) continue;
        const next = tetOf(neighbours[slot]);
        if (next < 0 || sources[slot] !== NO_SOURCE || this.isOwned(next)) return false;
        if (!tets.includes(next) && tets.push(next) > MOST_TETS * cells.length) return false;
      }
    return tets.length > 0;
  }

  /** A quadrilateral lies on the rim as a whole or not at all, and there is at most a sliver between it and its twin. */
  private mayStand({ loop, slots }: Side): boolean {
    const { rim } = this;
    const { neighbours, sources } = this.mesh;
    if (rim.hasEdge(loop[1], loop[3])) return false;
    if (slots.length === 0) return !rim.hasEdge(loop[0], loop[2]);
    if (rim.hasEdge(loop[0], loop[2]) && !rim.mayJoin(sources[slots[0]], sources[slots[1]], loop)) return false;
    const twin = this.crossed[this.idOf(loop[0], loop[2])];
    if (!twin || twin.slots.includes(neighbours[slots[0]])) return true;
    return new Set([...slots, ...twin.slots].map((slot) => tetOf(neighbours[slot]))).size === 1;
  }

  private record(group: Group): void {
    this.groups.push(group);
    this.owned = grown(this.owned, this.mesh.tetCount);
    for (const tet of group.tets) this.owned[tet] = 1;
    this.countEdges(group, 1);
    for (const side of group.sides) {
      const [a, b, c, d] = side.loop;
      const [one, other] = [this.claim(a, c), this.claim(b, d)];
      side.twin = this.crossed[one];
      if (side.twin) side.twin.twin = side;
      this.crossed[one] = this.crossed[other] = side;
    }
  }

  private countEdges({ cells }: Group, change: number): void {
    for (const { shape, corners } of cells)
      for (const side of CELL_SIDES[shape])
        for (let k = 0; k < side.length; k++) {
          const next = side[(k + 1) % side.length];
          if (side[k] < next) this.uses[this.claim(corners[side[k]], corners[next])] += change;
        }
  }

  /** The number of an edge. All that no cell has ever had share the number 0. */
  private idOf(a: number, b: number): number {
    return Math.max(0, this.edgeIds.get(Math.min(a, b), Math.max(a, b), 0));
  }

  private claim(a: number, b: number): number {
    const id = this.edgeIds.claim(Math.min(a, b), Math.max(a, b), 0, this.uses.length);
    if (id === this.uses.length) {
      this.uses.push(0);
      this.crossed.push(undefined);
    }
    return id;
  }
}

function loopsOf({ shape, corners }: Candidate): number[][] {
  return CELL_SIDES[shape].map((side) => side.map((k) => corners[k]));
}
