import { IntList, Marks } from '../../../kernel/arrays.js';
import { orient } from '../../../kernel/predicates.js';
import { FaceMatcher } from '../../mesh/face-matcher.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { DEAD, NO_SOURCE, OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';

/** A larger cavity is seldom free of what must stay, and would be filled with needles. */
const LARGEST_CAVITY = 64;

/** The edges and faces that no flip may remove. */
export interface Kept {
  hasEdge(a: number, b: number): boolean;
  hasFace(a: number, b: number, c: number): boolean;
}

/**
 * Joins a vertex to what it cannot see. A tetrahedron and all that hide any of it from the vertex make a cavity, which is
 * filled again with a cone from the vertex. The flips 2-3, 3-2 and 4-4 are its smallest cases. Every test is exact.
 */
export class ConeFlipper {
  private readonly cavity: IntList = new IntList();
  private readonly inCavity: Marks = new Marks();
  /** The slots of the cavity's walls that do not have the apex. */
  private readonly walls: IntList = new IntList();
  private readonly onWall: Marks = new Marks();
  private readonly matcher: FaceMatcher = new FaceMatcher();

  constructor(
    private readonly mesh: TetMesh,
    private readonly kept: Kept,
  ) {}

  /** Returns false, and changes nothing, if a vertex or something that is kept would go. */
  flip(apex: number, seed: number): boolean {
    if (!this.dig(apex, seed) || this.swallows(apex)) return false;
    this.fill(apex);
    return true;
  }

  private dig(apex: number, seed: number): boolean {
    const { mesh, cavity, inCavity, walls } = this;
    const { corners, neighbours, positions } = mesh;
    inCavity.reset(mesh.tetCount);
    inCavity.add(seed);
    cavity.clear();
    cavity.push(seed);
    walls.clear();
    for (let i = 0; i < cavity.length; i++)
      for (let slot = 4 * cavity.items[i], end = slot + 4; slot < end; slot++) {
        const a = corners[otherSlot(slot, 1)];
        const b = corners[otherSlot(slot, 2)];
        const c = corners[otherSlot(slot, 3)];
        if (a === apex || b === apex || c === apex) continue;
        if (orient(positions, apex, a, b, c) > 0) walls.push(slot);
        else if (neighbours[slot] < 0 || cavity.length > LARGEST_CAVITY || this.kept.hasFace(a, b, c)) return false;
        else if (inCavity.add(tetOf(neighbours[slot]))) cavity.push(tetOf(neighbours[slot]));
      }
    let count = 0;
    for (let i = 0; i < walls.length; i++)
      if (!this.isInCavity(neighbours[walls.items[i]])) walls.items[count++] = walls.items[i];
    walls.length = count;
    return true;
  }

  private isInCavity(slot: number): boolean {
    return slot >= 0 && this.inCavity.has(tetOf(slot));
  }

  /** Whether a vertex, or an edge that is kept, lies in the cavity and on none of its walls. */
  private swallows(apex: number): boolean {
    const { mesh, cavity, walls, onWall } = this;
    const { corners } = mesh;
    onWall.reset(mesh.vertexCount);
    for (let i = 0; i < walls.length; i++)
      for (let k = 1; k < 4; k++) onWall.add(corners[otherSlot(walls.items[i], k)]);
    for (let i = 0; i < cavity.length; i++)
      for (let from = 4 * cavity.items[i], end = from + 4; from < end; from++) {
        const a = corners[from];
        if (a === apex) continue;
        if (!onWall.has(a)) return true;
        for (let to = from + 1; to < end; to++)
          if (corners[to] !== apex && this.kept.hasEdge(a, corners[to]) && !this.isOnWall(a, corners[to])) return true;
      }
    return false;
  }

  private isOnWall(a: number, b: number): boolean {
    const { corners } = this.mesh;
    const { items, length } = this.walls;
    for (let i = 0; i < length; i++) {
      let ends = 0;
      for (let k = 1; k < 4; k++)
        ends += +(corners[otherSlot(items[i], k)] === a) + +(corners[otherSlot(items[i], k)] === b);
      if (ends === 2) return true;
    }
    return false;
  }

  private fill(apex: number): void {
    const { mesh, cavity, walls, matcher } = this;
    matcher.reset(4 * (cavity.length + walls.length));
    // The old tetrahedra's outer faces wait for the new ones that take them over.
    for (let i = 0; i < cavity.length; i++) {
      mesh.regions[cavity.items[i]] = DEAD;
      for (let slot = 4 * cavity.items[i], end = slot + 4; slot < end; slot++)
        if (!this.isInCavity(mesh.neighbours[slot])) this.match(slot);
    }
    for (let i = 0; i < walls.length; i++) {
      const tet = mesh.allocateTet();
      const { corners, neighbours, sources, regions, anchors } = mesh;
      regions[tet] = OUTSIDE;
      for (let k = 0; k < 4; k++)
        anchors[(corners[4 * tet + k] = k === 0 ? apex : corners[otherSlot(walls.items[i], k)])] = tet;
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
        sources[slot] = NO_SOURCE;
        const match = this.match(slot);
        if (match < 0) continue;
        const beyond = (neighbours[slot] = regions[tetOf(match)] === DEAD ? neighbours[match] : match);
        if (beyond >= 0) neighbours[beyond] = slot;
      }
    }
    for (let i = 0; i < cavity.length; i++) mesh.releaseTet(cavity.items[i]);
  }

  private match(slot: number): number {
    const { corners: c } = this.mesh;
    return this.matcher.match(c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], c[otherSlot(slot, 3)], slot);
  }
}
