// Puts a pyramid on each quadrilateral that meets tetrahedra. The tetrahedra on its diagonal are taken out, and the hole is
// filled from one apex: a vertex of the hole if one will do, or else a new one. If neither will, the cell is given up.
import { squaredDistance } from '../../../kernel/vectors.js';
import { along, cross, meanOf, minus, norm, pointAt } from '../../base/points.js';
import type { Point } from '../../base/types.js';
import { CORNER_TETRAHEDRA } from '../../mesh/cells.js';
import { tetOf } from '../../mesh/faces.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { costOfAngle } from '../../stages/improve/cost.js';
import { Editor } from '../../stages/improve/editor.js';
import type { Candidate } from './candidates.js';
import { type Hole, Holes } from './holes.js';
import type { Overlay, Side } from './overlay.js';

/** A filling this good is taken at once. */
const GOOD = costOfAngle(19);
/** Beside a cell whose edges differ by the first factor, new elements may cost the second times as much as the old. */
const FLAT = 3;
export const TOLERATED_RISE = 12;
/** Where a new apex is tried: at these heights, in lengths of the side's edges, and these shares of the way to the hole's far vertices. */
const HEIGHTS = [0.5, 0.35, 0.22, 0.13];
const SHARES = [0.6, 0.35];

interface Filling extends Hole {
  /** A vertex, or the place of a new one. */
  apex: number | Point;
}

export class PyramidMaker {
  private readonly editor: Editor;
  private readonly mesh: TetMesh;
  private readonly holes: Holes;
  /** The side in hand, and the slots of its faces as seen from beyond. */
  private loop: number[] = [];
  private base: number[] = [];

  /** No new element costs more than `limit`, unless those that were there came near that. */
  constructor(
    private readonly overlay: Overlay,
    private readonly limit: number,
  ) {
    this.mesh = overlay.mesh;
    this.editor = new Editor(this.mesh);
    this.holes = new Holes(this.editor, (tet) => overlay.isOwned(tet));
  }

  *coverAll(): Generator<void> {
    const { overlay } = this;
    const pending = overlay.groups.flatMap(({ sides }) => sides.filter((side) => overlay.isExposed(side)));
    for (const [i, side] of pending.entries()) {
      if (overlay.isExposed(side) && !this.cover(side)) pending.push(...overlay.release(side.group));
      if (i % 1024 === 0) yield;
    }
  }

  private cover(side: Side): boolean {
    const { mesh, editor, overlay, holes } = this;
    const loop = (this.loop = side.loop);
    this.base = side.slots.map((slot) => mesh.neighbours[slot]);
    const hole = [...new Set(this.base.map(tetOf))];
    const isSliver = hole.length === 1;
    if (!this.addRing(hole, loop[0], loop[2]) || (isSliver && !this.addRing(hole, loop[1], loop[3]))) return false;
    const far = holes.verticesOf(hole).filter((vertex) => !loop.includes(vertex));
    const least = Math.min(...hole.map((tet) => editor.costs[tet]));
    const limit = Math.max(this.limit, (isFlat(mesh.positions, side.group.cells[0]) ? TOLERATED_RISE : 1) * least);
    let best: Filling = { apex: -1, tets: hole, cost: limit };
    for (const vertex of far)
      if (!loop.some((corner) => overlay.isDiagonal(corner, vertex))) best = this.better(best, vertex, hole);
    if (best.apex === -1 || best.cost > GOOD)
      for (const place of this.placesToward(meanOf(mesh.positions, far))) best = this.better(best, place, hole);
    if (best.apex === -1) return false;

    const apex = typeof best.apex === 'number' ? best.apex : editor.addVertex(Float64Array.from(best.apex), 0, 0);
    holes.fill(best.tets, apex);
    overlay.addPyramid(side, apex);
    return true;
  }

  private placesToward(far: Point): Point[] {
    const { positions } = this.mesh;
    const [a, b, c, d] = this.loop.map((vertex) => pointAt(positions, vertex));
    const centre = meanOf(positions, this.loop);
    const span = cross(minus(c, a), minus(d, b));
    return [
      ...HEIGHTS.map((height) => along(centre, span, height / Math.sqrt(2 * norm(span)))),
      ...SHARES.map((share) => along(centre, minus(far, centre), share)),
    ];
  }

  /** Adds to a hole the tetrahedra on an edge, beyond the side. False if they may not all go. */
  private addRing(hole: number[], a: number, b: number): boolean {
    const { corners, neighbours } = this.mesh;
    for (const tet of hole)
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
        if (corners[slot] === a || corners[slot] === b || this.base.includes(slot)) continue;
        if (hole.includes(tetOf(neighbours[slot]))) continue;
        if (!this.holes.mayGrow(hole, slot)) return false;
        hole.push(tetOf(neighbours[slot]));
      }
    return hole.every((tet) => !this.overlay.isOwned(tet));
  }

  /** The better of a filling and the best one from an apex. */
  private better(best: Filling, apex: Filling['apex'], start: number[]): Filling {
    const { editor, mesh, loop, base } = this;
    if (typeof apex !== 'number') mesh.positions.set(apex, 3 * editor.trial);
    const vertex = typeof apex === 'number' ? apex : editor.trial;
    let own = 0;
    for (const [a, b, c] of CORNER_TETRAHEDRA.pyramid)
      own = Math.max(own, editor.measure.of(loop[a], loop[b], loop[c], vertex, true, best.cost));
    if (own >= best.cost) return best;
    const costOf = (wall: number): number => (base.includes(wall) ? own : editor.costWith(wall, vertex, best.cost));
    const hole = this.holes.grow(start, vertex, costOf, best.cost, Math.max(GOOD, 1.001 * own));
    return hole ? { apex, ...hole } : best;
  }
}

function isFlat(p: Float64Array, { shape, corners: v }: Candidate): boolean {
  const squares = CORNER_TETRAHEDRA[shape].flatMap(([from, ...ends]) =>
    ends.map((to) => squaredDistance(p, v[from], v[to])),
  );
  return Math.max(...squares) > FLAT * FLAT * Math.min(...squares);
}
