// The operation that Bowyer and Watson insert a vertex by: some tetrahedra are taken out, and the hole is filled with new
// ones from its walls to one apex. If all of those are positive they fill it exactly, whatever its shape.
import { tetOf } from '../../mesh/faces.js';
import { NO_SOURCE } from '../../mesh/tet-mesh.js';
import type { Editor } from '../../stages/improve/editor.js';

/** How many tetrahedra a hole may gain, to lose the walls that its apex sees worst. */
const MOST_GROWTH = 10;

export interface Hole {
  tets: number[];
  /** The worst among the elements that would fill it. */
  cost: number;
}

export class Holes {
  constructor(
    private readonly editor: Editor,
    /** Whether a tetrahedron must stay. */
    private readonly isFixed: (tet: number) => boolean = () => false,
  ) {}

  /** Whether some tetrahedra may be joined by the one beyond a face of theirs. */
  mayGrow(tets: number[], face: number): boolean {
    const { neighbours, sources } = this.editor.mesh;
    const tet = tetOf(neighbours[face]);
    if (tet < 0 || this.isFixed(tet)) return false;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
      if (sources[slot] !== NO_SOURCE && tets.includes(tetOf(neighbours[slot]))) return false;
    return true;
  }

  /**
   * Takes in the tetrahedron beyond the costliest wall, again and again. Returns the best hole on the way that costs
   * less than `limit`, or the first that costs less than `enough`. `costOf` gives that of the element on a wall.
   */
  grow(
    start: number[],
    apex: number,
    costOf: (wall: number) => number,
    limit: number,
    enough: number,
  ): Hole | undefined {
    const { neighbours } = this.editor.mesh;
    let best: Hole | undefined;
    for (let tets = start; tets.length <= start.length + MOST_GROWTH;) {
      let [cost, worst] = [0, -1];
      for (const wall of this.wallsOf(tets, apex)) {
        const own = costOf(wall);
        if (own > cost) [cost, worst] = [own, wall];
      }
      if (cost < (best?.cost ?? limit)) best = { tets, cost };
      if (cost < Math.min(enough, limit) || !this.mayGrow(tets, worst)) break;
      tets = [...tets, tetOf(neighbours[worst])];
    }
    return best;
  }

  /** The vertices that would go with some tetrahedra. */
  swallowedBy(tets: number[], apex: number): number[] {
    const { mesh } = this.editor;
    const kept = this.wallsOf(tets, apex).flatMap((wall) => [0, 1, 2].map((k) => mesh.faceVertex(wall, k)));
    return this.verticesOf(tets).filter((vertex) => vertex !== apex && !kept.includes(vertex));
  }

  verticesOf(tets: number[]): number[] {
    const { corners } = this.editor.mesh;
    return [...new Set(tets.flatMap((tet) => [0, 1, 2, 3].map((k) => corners[4 * tet + k])))];
  }

  fill(tets: number[], apex: number): void {
    const { editor } = this;
    editor.begin();
    for (const tet of tets) editor.remove(tet);
    for (const wall of this.wallsOf(tets, apex)) editor.addWith(wall, apex, editor.costWith(wall, apex, Infinity));
    editor.commit();
  }

  /** The faces around some tetrahedra that do not have the apex for a corner. */
  private wallsOf(tets: number[], apex: number): number[] {
    const { mesh } = this.editor;
    const walls: number[] = [];
    for (const tet of tets) {
      const own = mesh.slotOf(tet, apex);
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
        if ((own < 0 || own === slot) && !tets.includes(tetOf(mesh.neighbours[slot]))) walls.push(slot);
    }
    return walls;
  }
}
