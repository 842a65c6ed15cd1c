import { IntList, Marks } from '../../../kernel/arrays.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { EDGE_CORNERS } from '../../mesh/edges.js';
import { tetOf } from '../../mesh/faces.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import { KEEP_FEATURES, RELAX_FEATURES } from '../../stages/improve/constraints.js';
import { costOfAngle } from '../../stages/improve/cost.js';
import type { Operations } from '../../stages/improve/operations.js';
import { split } from '../../stages/improve/split.js';
import { Flips } from './flips.js';
import { OUTSIDE_LIMIT, type Penalty } from './penalty.js';
import { Relaxer } from './relax.js';
import { AS_CREASE } from './watched-edges.js';

/** A forced move may make an element this bad, or add this much to the penalty, for the moves after it to mend. */
const WORST_FORCED = costOfAngle(3);
const PENALTY_SETBACK = 300;
/** Taking a new vertex to the input may multiply the worst cost around it by this. */
const SNAP_SETBACK = 1.5;
/** A trial is kept if it takes this share of its element's penalty off the whole. */
const LEAST_GAIN = 0.2;
/** How many of its worst elements a trial moves the corners of. A flip counts for this share of one. */
const DESCENT_STEPS = 6;
const FLIP_STEP = 0.25;
/** Features give way, within the envelope, around vertices with a larger weight. */
const YIELDING_WEIGHT = 1.4;

export type Edge = [a: number, b: number];

/** All that can be done about one element at fault. */
export class Moves {
  readonly relaxer: Relaxer;
  private readonly flips: Flips;
  private readonly cavity: IntList = new IntList();
  private readonly exhausted: Marks = new Marks();
  /** The edges whose split has been forced, and the vertices that have split one of them a second time. */
  private readonly forced: Set<string> = new Set();
  private readonly lasting: Set<number> = new Set();

  constructor(
    private readonly operations: Operations,
    private readonly penalty: Penalty,
  ) {
    this.flips = new Flips(operations, penalty);
    this.relaxer = new Relaxer(operations, penalty);
  }

  /** Makes a flip at an element that lowers the penalty, if there is one. */
  flipAt(tet: number): boolean {
    return this.flips.mend(tet, this.yieldsAround(tet));
  }

  relax(vertex: number): boolean {
    return this.relaxer.relax(vertex, false) || (this.yieldsAt(vertex) && this.relaxer.relax(vertex, true));
  }

  /** Forces one split, flip or collapse after another, mends what follows, and keeps the first that lowers the penalty. */
  tryCompoundMoves(tet: number): boolean {
    const yields = this.yieldsAround(tet);
    const goal = -LEAST_GAIN * this.penalty.ofTet(tet);
    const edges = this.edgesOf(tet);
    const [first, second, third] = this.suspects(tet, edges);
    const splitting = ([a, b]: Edge): boolean => this.attempt(() => this.split(a, b), goal);
    const flipping = ([a, b]: Edge): boolean => this.attempt(() => this.flip(a, b, yields), goal);
    const collapsing = ([a, b]: Edge): boolean =>
      this.attempt(() => this.collapse(a, b, yields), goal) || this.attempt(() => this.collapse(b, a, yields), goal);
    return (
      flipping(first) ||
      collapsing(edges[5]) ||
      splitting(first) ||
      flipping(second) ||
      flipping(third) ||
      collapsing(edges[4]) ||
      splitting(second)
    );
  }

  /**
   * Splits an edge whatever that adds to the penalty. With `mends`, it then does what it can about that. A collapse may
   * undo it only once, or a mesh that needs several more vertices would never get past the first.
   */
  forceSplit([a, b]: Edge, mends: boolean): void {
    const middle = this.operations.mesh.vertexCount;
    const move = (): boolean => {
      if (!this.split(a, b)) return false;
      if (mends) this.descend(0);
      return true;
    };
    if (!this.attempt(move, Infinity)) return;
    const key = `${Math.min(a, b)} ${Math.max(a, b)}`;
    if (this.forced.has(key)) this.lasting.add(middle);
    this.forced.add(key);
  }

  /** An element's edges, the longest first. */
  edgesOf(tet: number): Edge[] {
    const { corners, positions } = this.operations.mesh;
    return EDGE_CORNERS.map(([i, j]): Edge => [corners[4 * tet + i], corners[4 * tet + j]]).sort(
      (e, f) => squaredDistance(positions, f[0], f[1]) - squaredDistance(positions, e[0], e[1]),
    );
  }

  /** Three or more of them, likeliest to be to blame first: those of its worst face at fault, or those that are encroached. */
  suspects(tet: number, edges: Edge[]): Edge[] {
    const { penalty } = this;
    let worst = -1;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
      if (penalty.isFaultyFace(slot) && (worst < 0 || penalty.ofSlot(slot) > penalty.ofSlot(worst))) worst = slot;
    if (worst >= 0) return edges.filter((edge) => !edge.includes(penalty.mesh.corners[worst]));
    if (!penalty.encroachesWatched(tet)) return edges;
    return edges.toSorted((e, f) => +penalty.watched.has(f[0], f[1]) - +penalty.watched.has(e[0], e[1]));
  }

  private yieldsAt(vertex: number): boolean {
    const { latitude } = this.operations.constraints;
    return this.penalty.pressureAt(vertex) > YIELDING_WEIGHT && latitude?.forQuality !== KEEP_FEATURES;
  }

  private yieldsAround(tet: number): boolean {
    const { corners } = this.operations.mesh;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) if (!this.yieldsAt(corners[slot])) return false;
    return true;
  }

  /** Makes a move and descends from there, and takes it all back unless the penalty has changed by less than `goal`. */
  private attempt(move: () => boolean, goal: number): boolean {
    const { penalty } = this;
    const { editor } = this.operations;
    editor.beginTrial();
    penalty.change = 0;
    const isKept = move() && this.descend(goal);
    editor.endTrial(isKept);
    this.flips.protectedEdges.clear();
    for (let i = 0; !isKept && i < editor.touched.length; i++) penalty.update(editor.touched.items[i]);
    return isKept;
  }

  private flip(a: number, b: number, yields: boolean): boolean {
    const { mesh } = this.operations;
    const tet = mesh.findEdge(a, b);
    const allowance = PENALTY_SETBACK * this.penalty.pressureAt(a) ** 4;
    if (tet < 0 || !this.flips.removeEdge(mesh.slotOf(tet, a), mesh.slotOf(tet, b), allowance, yields)) return false;
    const diagonal = this.apexes();
    for (const vertex of diagonal) this.flips.protectedEdges.push(vertex);
    for (const vertex of [...diagonal, a, b]) this.relax(vertex);
    return true;
  }

  private split(a: number, b: number): boolean {
    const { penalty } = this;
    const { mesh, editor, constraints, ring, star, smoother } = this.operations;
    const tet = mesh.findEdge(a, b);
    if (tet < 0 || !ring.gather(mesh.slotOf(tet, a), mesh.slotOf(tet, b))) return false;
    const before = penalty.ofCavity(ring.tets);
    const middle = split(editor, constraints, ring, 0.5, Math.max(WORST_FORCED, 4 * ring.worstInside));
    if (middle < 0) return false;
    penalty.addMiddle(middle, a, b);
    for (const apex of this.apexes()) for (const end of [middle, apex]) this.flips.protectedEdges.push(end);
    if (ring.places.length > 0) {
      star.gather(middle);
      smoother.snap(star, SNAP_SETBACK * star.worstInside);
    }
    penalty.account(editor.made, before);
    this.relax(middle);
    return true;
  }

  private collapse(u: number, v: number, yields: boolean): boolean {
    const { cavity, penalty } = this;
    const { editor, star, collapser } = this.operations;
    if (this.lasting.has(u)) return false;
    star.gather(u);
    cavity.clear();
    for (let i = 0; i < star.slots.length; i++) cavity.push(tetOf(star.slots.items[i]));
    const before = penalty.ofCavity(cavity);
    const [inside, outside] = [Math.max(WORST_FORCED, star.worstInside), Math.max(OUTSIDE_LIMIT, star.worstOutside)];
    if (!collapser.collapse(star, v, inside, outside, yields ? RELAX_FEATURES : KEEP_FEATURES)) return false;
    const { items, length } = star.fan;
    const { watched } = penalty;
    for (let at = 0; at < length; at += 3)
      if (items[at] !== v && watched.reasonFor(u, items[at]) === AS_CREASE) watched.set(v, items[at], AS_CREASE);
    penalty.account(editor.made, before);
    this.relax(v);
    return true;
  }

  /** The third corners of the faces of the surface on the gathered ring's edge. */
  private apexes(): number[] {
    const { places, vertices } = this.operations.ring;
    return Array.from(places.view(), (place) => vertices.items[place]);
  }

  /** Works on the worst of what the trial has touched. Returns whether its change came down to the goal. */
  private descend(goal: number): boolean {
    const { penalty, exhausted } = this;
    const { mesh, editor } = this.operations;
    exhausted.reset(2 * mesh.tetCount);
    for (let step = 0; step < DESCENT_STEPS && !(penalty.change < goal);) {
      let worst = -1;
      let most = 0;
      for (let i = 0; i < editor.touched.length; i++) {
        const tet = editor.touched.items[i];
        const own = mesh.regions[tet] > OUTSIDE && !exhausted.has(tet) ? penalty.ofTet(tet) : 0;
        if (!(own > most)) continue;
        worst = tet;
        most = own;
      }
      if (worst < 0) break;
      if (this.flipAt(worst)) {
        step += FLIP_STEP;
        continue;
      }
      const start = penalty.change;
      for (let slot = 4 * worst; slot < 4 * worst + 4; slot++) this.relax(mesh.corners[slot]);
      const gain = start - penalty.change;
      if (gain < 0.1 * most) exhausted.add(worst);
      const isHopeless = penalty.change - (DESCENT_STEPS - ++step) * gain > goal;
      if (isHopeless && step > 1) break;
    }
    return penalty.change < goal;
  }
}
