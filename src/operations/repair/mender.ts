// Works on a mesh where its boundary pinches or does not survive rounding. Elsewhere its elements may stay slivers.
import { otherSlot } from '../../mesh/faces.js';
import { RELAX_TOPOLOGY, KEEP_FEATURES, RELAX_FEATURES } from '../../stages/improve/constraints.js';
import { Improver, type Targets } from '../../stages/improve/improve.js';
import { resolvePinches } from '../../stages/improve/pinches.js';
import { Sweeps } from '../../stages/improve/sweeps.js';
import type { RawSolid } from '../../pipeline/job.js';

const GENTLY = [KEEP_FEATURES, KEEP_FEATURES];
const FIRMLY = [KEEP_FEATURES, RELAX_FEATURES, RELAX_FEATURES];
const BY_FORCE = [RELAX_FEATURES, RELAX_TOPOLOGY, RELAX_TOPOLOGY];
/** What is tried in turn: rounds of local work, by their freedom, and where those fail a stage on the whole mesh. */
const REMEDIES = [GENTLY, FIRMLY, BY_FORCE, 'clean', BY_FORCE, BY_FORCE, 'improve', BY_FORCE] as const;
/** A pinched edge that degenerate elements keep from opening is halved in each round, so it is better left to the next remedy. */
const PINCH_ROUNDS = 3;

export class Mender {
  private readonly improver: Improver;
  private readonly sweeps: Sweeps;
  private tried: number = 0;

  constructor({ mesh, constraints }: RawSolid, targets: Targets) {
    this.improver = new Improver(mesh, constraints, targets);
    this.sweeps = new Sweeps(this.improver.operations);
  }

  get isSpent(): boolean {
    return this.tried === REMEDIES.length;
  }

  /** Applies the next remedy, for trouble at some vertices. */
  *mend(vertices: number[]): Generator<void> {
    const remedy = REMEDIES[this.tried++];
    if (typeof remedy === 'string') return yield* this.improver[remedy]();
    const around = remedy === GENTLY ? vertices : this.withNeighbours(vertices);
    for (const freedom of remedy) yield this.clearAround(around, freedom);
    resolvePinches(this.improver.operations, PINCH_ROUNDS);
  }

  private withNeighbours(vertices: number[]): number[] {
    const { mesh, star } = this.improver.operations;
    const all = new Set(vertices);
    for (const vertex of vertices) {
      star.gather(vertex);
      for (const slot of star.slots.view()) for (let k = 1; k < 4; k++) all.add(mesh.corners[otherSlot(slot, k)]);
    }
    return [...all];
  }

  private clearAround(vertices: number[], freedom: number): void {
    const { sweeps } = this;
    const { mesh, editor, star, smoother } = this.improver.operations;
    // The stars of an unimproved mesh are huge, so work that followed its own changes would soon cover all of it.
    const wake = (): number => {
      editor.clock++;
      for (const vertex of vertices) editor.changed[vertex] = editor.clock;
      return editor.clock;
    };
    sweeps.collapseShortEdges(wake(), freedom);
    if (freedom === KEEP_FEATURES) return;
    sweeps.flipBadElements(wake(), freedom);
    sweeps.smoothVertices(wake());
    for (const vertex of vertices) {
      if (mesh.anchors[vertex] < 0 || !mesh.exact.has(vertex)) continue;
      star.gather(vertex);
      smoother.escape(star);
    }
  }
}
