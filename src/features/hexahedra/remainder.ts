// The tetrahedra that are left between the other cells, and the mending of those that the pyramids have made worse.
import { IntList } from '../../../kernel/arrays.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { CORNER_TETRAHEDRA } from '../../mesh/cells.js';
import { tetOf } from '../../mesh/faces.js';
import { DEAD, NO_SOURCE, TetMesh } from '../../mesh/tet-mesh.js';
import { costOfAngle, Costs } from '../../stages/improve/cost.js';
import { improveWithinHull } from '../../stages/improve/within-hull.js';
import type { Candidate } from './candidates.js';
import type { Overlay } from './overlay.js';

const WORTH_MENDING = costOfAngle(17);
/** The search for a better place starts with steps of this share of the shortest edge, and halves them so many times. */
const FIRST_STEP = 0.25;
const HALVINGS = 3;
const MOST_STEPS = 12;

export class Remainder {
  readonly mesh: TetMesh;
  private readonly costs: Costs;
  private readonly pyramids: Candidate[];
  /** By vertex: whether it is on the rim or a corner of a quadrilateral. */
  private readonly isHeld: Uint8Array;

  /** `startCosts` has the worst cost at each vertex before anything was merged. */
  constructor(
    overlay: Overlay,
    onRim: Uint8Array,
    private readonly startCosts: Float64Array,
  ) {
    const { mesh: all } = overlay;
    const isGone = Uint8Array.from(
      all.regions.subarray(0, all.tetCount),
      (region, tet) => +(region === DEAD || overlay.isOwned(tet)),
    );
    const groups = overlay.groups.filter(({ isAlive }) => isAlive);
    this.pyramids = groups.flatMap(({ cells }) => cells.filter(({ shape }) => shape === 'pyramid'));
    this.isHeld = new Uint8Array(all.vertexCount);
    this.isHeld.set(onRim);
    for (const { sides } of groups)
      for (const { loop, slots, twin } of sides) {
        for (const vertex of loop) this.isHeld[vertex] = 1;
        // Two cells that cut their side differently have a sliver between them, which they share out.
        if (twin && slots.length > 0) isGone[tetOf(all.neighbours[slots[0]])] = 1;
      }
    const slots = new IntList();
    for (let slot = 0; slot < 4 * all.tetCount; slot++) if (!isGone[tetOf(slot)]) slots.push(slot);
    const corners = slots.view().map((slot) => all.corners[slot]);
    const mesh = (this.mesh = new TetMesh(all.positions.slice(0, 3 * all.vertexCount), corners));
    slots.view().forEach((from, slot) => {
      mesh.regions[tetOf(slot)] = all.regions[tetOf(from)];
      if (all.sources[from] !== NO_SOURCE) mesh.neighbours[slot] = -1;
    });
    this.costs = new Costs(mesh);
  }

  *mend(): Generator<void> {
    const { mesh } = this;
    if (mesh.tetCount === 0) return;
    this.smooth();
    yield* improveWithinHull(mesh, (tet) => this.isSpoilt(mesh.corners, 4 * tet));
    this.smooth();
  }

  /** An element that was flat before, as in a thin wall, is left as it is. */
  private isSpoilt(corners: Int32Array, at: number): boolean {
    const cost = this.costAt(corners, at, Infinity);
    return (
      cost > WORTH_MENDING && corners.subarray(at, at + 4).every((vertex) => cost > (this.startCosts[vertex] ?? 0))
    );
  }

  private costAt(c: Int32Array, at: number, bound: number): number {
    return this.costs.of(c[at], c[at + 1], c[at + 2], c[at + 3], true, bound);
  }

  /** Moves the free corners of spoilt elements, the apexes of pyramids among them, which the optimiser must leave alone. */
  private smooth(): void {
    const { mesh, isHeld } = this;
    const list = new IntList();
    for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
      if (mesh.regions[tetOf(slot)] !== DEAD) list.push(mesh.corners[slot]);
    for (const { corners: v } of this.pyramids)
      for (const [a, b, c, d] of CORNER_TETRAHEDRA.pyramid) list.push4(v[a], v[b], v[c], v[d]);
    const corners = list.view();
    const stars = new Map<number, number[]>();
    for (let at = 0; at < corners.length; at += 4)
      if (this.isSpoilt(corners, at))
        for (const vertex of corners.subarray(at, at + 4)) if (!isHeld[vertex]) stars.set(vertex, []);
    corners.forEach((vertex, slot) => stars.get(vertex)?.push(slot - (slot % 4)));
    for (const [vertex, star] of stars) this.descend(vertex, star, corners);
  }

  /** Lowers the worst cost around a vertex, by steps along the axes and the diagonals between them. */
  private descend(vertex: number, star: number[], corners: Int32Array): void {
    const p = this.mesh.positions;
    const worstUnder = (bound: number): number => {
      let worst = 0;
      for (let i = 0; i < star.length && worst < bound; i++) {
        const cost = this.costAt(corners, star[i], bound);
        // The worst element is the likeliest to refuse the next step too.
        if (cost > worst) [worst, star[0], star[i]] = [cost, star[i], star[0]];
      }
      return worst;
    };
    let worst = worstUnder(Infinity);
    const others = [...corners.subarray(star[0], star[0] + 4)].filter((other) => other !== vertex);
    let step = FIRST_STEP * Math.sqrt(Math.min(...others.map((other) => squaredDistance(p, vertex, other))));
    for (
      let round = 0, halvings = 0;
      round < MOST_STEPS && halvings <= HALVINGS && worst > WORTH_MENDING / 1.5;
      round++
    ) {
      const before = worst;
      for (let way = 0; way < 27; way++) {
        const from = p.slice(3 * vertex, 3 * vertex + 3);
        for (let k = 0; k < 3; k++) p[3 * vertex + k] += step * ((Math.floor(way / 3 ** k) % 3) - 1);
        const cost = worstUnder(worst);
        if (cost < worst) worst = cost;
        else p.set(from, 3 * vertex);
      }
      if (worst > 0.97 * before) [step, halvings] = [step / 2, halvings + 1];
    }
  }
}
