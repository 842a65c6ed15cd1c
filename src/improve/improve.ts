import { copyPoint, squaredDistance } from '../../kernel/vectors.js';
import { HOLE, OUTSIDE, type TetMesh } from '../mesh/tet-mesh.js';
import { type Constraints, DEBRIS, RECKLESS, STRICT, YIELDING } from './constraints.js';
import { costOfAngle, costOfEnergy } from './cost.js';
import { volumeOf } from '../mesh/geometry.js';
import { Operations } from './operations.js';
import { resolvePinches } from './pinches.js';
import { type Goals, Polisher } from './polish.js';
import { Sweeps } from './sweeps.js';

export interface Targets {
  stopEnergy: number;
  minAngle: number | undefined;
  maxPasses: number;
  /** Keeps features where they are, and vertices on the input, however bad the elements there. */
  holdFeatures?: boolean;
}

const T = globalThis.process?.env ?? {};
export function log(operations: Operations, what: string): void {
  if (!T.TRACE) return;
  const { mesh, editor } = operations;
  let volume = 0;
  for (let t = 0; t < mesh.tetCount; t++) if (mesh.regions[t] > 0) volume += volumeOf(mesh, t);
  what += ` v${volume}`;
  let inside = 0,
    outside = 0,
    worst = 0,
    worstOut = 0;
  const over = [0, 0, 0, 0];
  for (let t = 0; t < mesh.tetCount; t++) {
    const c = editor.costs[t];
    if (mesh.regions[t] > 0) {
      inside++;
      worst = Math.max(worst, c);
      [250, 385, 1000, 1e9].forEach((x, i) => {
        if (c > x) over[i]++;
      });
    } else if (mesh.regions[t] === 0) {
      outside++;
      worstOut = Math.max(worstOut, c);
    }
  }
  console.error(
    `${performance.now().toFixed(0)} ${what} in ${inside} out ${outside} worst ${Math.cbrt(worst).toPrecision(3)} ${Math.cbrt(worstOut).toPrecision(3)} over ${over} exact ${mesh.exact.size}`,
  );
}

/** Improves a mesh in rounds. */
export class Improver {
  passes: number = 0;
  pinches: number = 0;
  private readonly operations: Operations;
  private readonly sweeps: Sweeps;
  private readonly polisher: Polisher;
  private since: number = 0;

  constructor(
    private readonly mesh: TetMesh,
    private readonly constraints: Constraints,
    private readonly targets: Targets,
  ) {
    this.operations = new Operations(mesh, constraints);
    this.sweeps = new Sweeps(this.operations);
    this.polisher = new Polisher(this.operations);
    const point = new Float64Array(3);
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      copyPoint(mesh.positions, vertex, point, 0);
      this.operations.editor.sizes[vertex] = constraints.sizeAt(point);
    }
  }

  *clean(): Generator<void> {
    const { sweeps, operations } = this;
    log(operations, 'start');
    for (let round = 0, freedom = STRICT; round < 40; round++) {
      const since = this.startRound();
      const collapsed = sweeps.collapseShortEdges(since, freedom);
      const flipped = sweeps.flipBadElements(since, freedom);
      if (round > 1) sweeps.smoothVertices(since);
      this.roundVertices();
      log(operations, `clean ${freedom} c${collapsed} f${flipped}`);
      yield;
      if (round > 0 && this.mesh.exact.size === 0 && this.polisher.worseThan(DEBRIS).length === 0) break;
      if (round % 3 === 2 && !this.targets.holdFeatures) {
        freedom = freedom === STRICT ? YIELDING : RECKLESS;
        this.wakeDebris();
      }
    }
    this.pinches = resolvePinches(operations);
    log(operations, `pinches ${this.pinches}`);
  }

  *improve(): Generator<void> {
    const { sweeps, operations, polisher, targets } = this;
    const goals: Goals = {
      simple: costOfAngle(+(T.GS ?? 23)),
      compound: costOfAngle(+(T.GC ?? 21)),
      yielding: targets.holdFeatures ? Infinity : costOfAngle(+(T.GY ?? 20.3)),
    };
    const hard = Math.min(costOfEnergy(targets.stopEnergy), costOfAngle(targets.minAngle ?? +(T.GH ?? 16)));
    for (let round = 0; this.passes < targets.maxPasses; round++) {
      const splits = this.sweep();
      yield;
      if (round >= +(T.R ?? 1) && splits < +(T.ST ?? 0.001) * this.mesh.tetCount) break;
    }
    for (let stale = 0, best = Infinity; this.passes < targets.maxPasses && stale < 6;) {
      for (let round = 0; round < 12; round++) {
        const mended = polisher.sweep(round < 3 ? goals : { ...goals, simple: goals.compound }, 1e9);
        log(operations, `polish ${mended}`);
        yield;
        if (mended === 0) break;
      }
      this.passes++;
      const stubborn = polisher.worseThan(hard);
      if (stubborn.length === 0) break;
      const score = stubborn.reduce((sum, tet) => sum + Math.log(operations.editor.costs[tet] / hard), 0);
      stale = score < 0.9 * best ? 0 : stale + 1;
      best = Math.min(best, score);
      this.startRound();
      this.refineAround(stubborn);
      this.sweep();
      this.sweep();
    }
    void sweeps;
  }

  private sweep(): number {
    const { sweeps, operations } = this;
    const since = this.startRound();
    const freedom = this.targets.holdFeatures ? STRICT : YIELDING;
    const splits = sweeps.splitLongEdges(since);
    const collapsed = sweeps.collapseShortEdges(this.passes === 0 ? 1 : since, freedom); const flipped = sweeps.flipBadElements(since, freedom); this.fairHoles();
    const moved = sweeps.smoothVertices(since);
    this.passes++;
    log(operations, `sweep s${splits} c${collapsed} f${flipped} m${moved}`);
    return Math.abs(splits - collapsed);
  }

  private startRound(): number {
    const { since } = this;
    this.since = ++this.operations.editor.clock;
    return since;
  }

  private fairHoles(): void {
    const { mesh, star, smoother } = this.operations;
    if (this.passes > 3) return;
    const onHole = new Uint8Array(mesh.vertexCount);
    for (
      let slot = mesh.sources.indexOf(HOLE);
      slot >= 0 && slot < 4 * mesh.tetCount;
      slot = mesh.sources.indexOf(HOLE, slot + 1)
    )
      if (mesh.regions[slot >> 2] > OUTSIDE) for (let k = 1; k < 4; k++) onHole[mesh.corners[slot ^ k]] = 1;
    for (let vertex = onHole.indexOf(1); vertex >= 0; vertex = onHole.indexOf(1, vertex + 1)) {
      star.gather(vertex);
      smoother.snap(star, 2000);
    }
  }

  private refineAround(stubborn: Int32Array): void {
    const { mesh, editor } = this.operations;
    for (const tet of stubborn) {
      let longest = 0;
      for (let i = 4 * tet; i < 4 * tet + 3; i++)
        for (let j = i + 1; j < 4 * tet + 4; j++)
          longest = Math.max(longest, squaredDistance(mesh.positions, mesh.corners[i], mesh.corners[j]));
      const size = Math.max(0.6 * Math.sqrt(longest), this.constraints.epsilon);
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
        editor.sizes[mesh.corners[slot]] = Math.min(editor.sizes[mesh.corners[slot]], size);
      editor.touch(tet);
    }
  }

  private wakeDebris(): void {
    const { mesh, editor } = this.operations;
    for (let tet = 0; tet < mesh.tetCount; tet++)
      if (mesh.regions[tet] >= OUTSIDE && editor.costs[tet] > DEBRIS) editor.touch(tet);
  }

  /** Rounds each exact vertex whose rounding inverts nothing. */
  private roundVertices(): void {
    const { mesh, star, smoother } = this.operations;
    const place = new Float64Array(3);
    for (const vertex of mesh.exact.keys()) {
      if (mesh.anchors[vertex] < 0) mesh.exact.delete(vertex);
      else {
        star.gather(vertex);
        smoother.round(star);
      }
    }
    void place;
  }
}
