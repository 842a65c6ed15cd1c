import { IntList, Marks, sortedIndices } from '../../../kernel/arrays.js';
import { dot, normalise, squaredDistance, triangleNormal } from '../../../kernel/vectors.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import { ANGLE_WEIGHT } from '../../stages/improve/cost.js';
import type { Operations } from '../../stages/improve/operations.js';
import { watchEdges } from './creases.js';
import { type Edge, Moves } from './moves.js';
import { Penalty, cosineAt } from './penalty.js';

/** In degrees: the smallest dihedral angle that is aimed for, and those that are settled for where it hinders. */
const ANGLES = [15, 12, 9];
/** Where the mesh had a poor angle to begin with, as in a wedge that must stay, the last is this share of that. */
const WEDGE_SHARE = 0.55;
const LEAST_ANGLE = 0.5;
/** The first angle may take this share of the bound on work. */
const FIRST_SHARE = 0.4;
/** Rounds for the first angle, and for each of the others. */
const ROUNDS = 30;
const FALLBACK_ROUNDS = 12;
/** Once only shapes are at fault, the work ends after so many rounds that leave no fewer of them. */
const PATIENCE = 3;
/** Sweeps of flips and moves at the start, and after each round of splits or compound moves. */
const FIRST_SWEEPS = 4;
const SWEEPS = 3;
/** So many rounds split what is encroached by more than this depth or cosine: the first everywhere, the others in walls. */
const REFINING_ROUNDS = 3;
const DEEP = 0.1;
/** The cosine of the largest angle between the two sides of a wall. */
const PARALLEL = 0.8;
/** In tolerances: the shortest edges that are split in those rounds, later, and once an angle has been given up. */
const SHORTEST_AT_FIRST = 4;
const SHORTEST = 2;
const SHORTEST_AT_LAST = 0.1;
/** What outlasts the moves up to this weight is split all the same, and its weights are divided by the second. */
const SPLITTING_WEIGHT = 3.5;
const RELIEF = 2;
/** The work may multiply the vertices by this, and try to move each of the first ones so often; small meshes get more. */
const MOST_GROWTH = 5;
const MOST_VISITS = 250;
const SPARE_VERTICES = 1000;
/**
 * The optimiser leaves the surface at the limit of its coverage samples. Letting them out gives it room to slide, but may
 * leave the input between them a little over epsilon away, so that is only for what outlasts so many rounds.
 */
const LOOSE_COVERAGE = 0.85;
const STUBBORN_ROUND = 12;
const FAULTS_A_TURN = 256;

/** What is asked of the elements, beyond that they are Delaunay. */
export interface Bounds {
  radiusEdge?: number;
  /** In degrees. */
  minAngle?: number;
}

/**
 * Makes a good mesh boundary-conforming Delaunay, and keeps it good.
 *
 * Flipping to Delaunay alone would make slivers, and Delaunay refinement never ends beside a sharp crease. So all the
 * conditions go into one penalty, which flips, moves and compound moves lower. Where a fault outlasts a round its
 * vertices gain weight, until it is worth more than what stands in its way; features then give way, and last it is split.
 */
export class Conformer {
  private readonly penalty: Penalty;
  private readonly moves: Moves;
  private readonly seen: Marks = new Marks();
  /** The elements at fault, the worst first, as of this reading of the editor's clock. */
  private faults: Int32Array = new Int32Array(0);
  private since: number = 0;
  /** The angles to aim for in turn, and how many of them have been given up. */
  private readonly angles: number[];
  private stage: number = 0;
  private readonly mostVertices: number;
  private readonly mostVisits: number;

  constructor(
    private readonly operations: Operations,
    { radiusEdge = Infinity, minAngle = 0 }: Bounds,
  ) {
    const { mesh } = operations;
    this.angles = anglesFor(operations, minAngle);
    this.penalty = new Penalty(mesh, radiusEdge, this.angles[0]);
    this.moves = new Moves(operations, this.penalty);
    const vertices = mesh.anchors.subarray(0, mesh.vertexCount).filter((tet) => tet >= 0).length + SPARE_VERTICES;
    this.mostVertices = mesh.vertexCount + (MOST_GROWTH - 1) * vertices;
    this.mostVisits = MOST_VISITS * vertices;
  }

  /** The bulk of the work, in which the mesh is refined where its surface comes near itself. */
  *start(): Generator<void> {
    yield* this.sweep(FIRST_SWEEPS);
    for (let round = 0; round < REFINING_ROUNDS && this.splitEncroached(round > 0); round++) yield* this.sweep(SWEEPS);
  }

  /**
   * Works until nothing is at fault, or the bound on work is reached. Returns whether all but the shapes are as they
   * should be. After other changes to the mesh it goes on from the angle that it settled for.
   */
  *finish(): Generator<void, boolean> {
    this.moves.relaxer.visits = 0;
    for (let i = this.stage; i < this.angles.length; i++) {
      this.penalty.aimFor(this.angles[(this.stage = i)]);
      const share = FIRST_SHARE + ((1 - FIRST_SHARE) * i) / (this.angles.length - 1);
      if (yield* this.pursue(i === 0 ? ROUNDS : FALLBACK_ROUNDS, share)) return true;
    }
    // A ratio that is out of reach is not to cost the mesh the rest.
    if (this.penalty.radiusEdge === Infinity) return false;
    this.penalty.radiusEdge = Infinity;
    this.moves.relaxer.visits = 0;
    return yield* this.pursue(FALLBACK_ROUNDS, FIRST_SHARE);
  }

  /** The same for one angle, within a share of the bound on work. */
  private *pursue(rounds: number, share: number): Generator<void, boolean> {
    const { penalty, moves } = this;
    const { guard } = this.operations.constraints;
    this.findAllFaults();
    for (let round = 0, stale = 0, fewest = Infinity; ; round++) {
      const violates = (tet: number): boolean => penalty.violates(tet);
      const conforms = !this.faults.some(violates) && !this.findAllFaults().some(violates);
      const isSpent = round >= rounds || moves.relaxer.visits > share * this.mostVisits;
      if (conforms) [stale, fewest] = this.faults.length < fewest ? [0, this.faults.length] : [stale + 1, fewest];
      if (this.faults.length === 0 || isSpent || (conforms && stale >= PATIENCE)) return conforms;
      if (round === STUBBORN_ROUND) guard.coverageShare = Math.max(guard.coverageShare, LOOSE_COVERAGE);
      // A forced split is a step back that only more rounds make good.
      yield* this.tryCompoundMoves(round < rounds - PATIENCE);
      penalty.raiseWeights(this.findFaults());
      yield* this.sweep(SWEEPS);
    }
  }

  /** A flip can turn an inner edge into a crease without touching the elements on it, which only this finds. */
  private findAllFaults(): Int32Array {
    this.since = 0;
    this.penalty.updateAll();
    return this.findFaults();
  }

  /** Looks where there were faults, and where the mesh has changed. */
  private findFaults(): Int32Array {
    const { penalty, since, seen } = this;
    const { mesh, editor } = this.operations;
    const { corners: c } = mesh;
    const { changed } = editor;
    watchEdges(this.operations, penalty, since);
    seen.reset(mesh.tetCount);
    for (const tet of this.faults) seen.add(tet);
    const found = new IntList();
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      if (mesh.regions[tet] <= OUTSIDE) continue;
      // A change at a tetrahedron or beyond one of its faces marks at least three of its corners.
      const mayBe = changed[c[4 * tet]] >= since || changed[c[4 * tet + 1]] >= since || seen.has(tet);
      if (mayBe && penalty.isFaulty(tet)) found.push(tet);
    }
    this.since = ++editor.clock;
    const keys = Float32Array.from(found.view(), (tet) => -penalty.ofTet(tet));
    return (this.faults = sortedIndices(keys, found.length).map((i) => found.items[i]));
  }

  /** Flips at each fault, or else moves its corners, each vertex once a sweep. */
  private *sweep(count: number): Generator<void> {
    const { penalty, moves, seen } = this;
    const { mesh } = this.operations;
    if (this.since === 0) this.findFaults();
    for (; count > 0; count--) {
      seen.reset(mesh.vertexCount);
      for (let i = 0; i < this.faults.length; i++) {
        const tet = this.faults[i];
        if (i % (8 * FAULTS_A_TURN) === 0) yield;
        if (!penalty.isFaulty(tet) || moves.flipAt(tet)) continue;
        for (let slot = 4 * tet; slot < 4 * tet + 4 && penalty.isFaulty(tet); slot++)
          if (seen.add(mesh.corners[slot])) moves.relax(mesh.corners[slot]);
      }
      this.findFaults();
    }
  }

  /** Tries the compound moves at faults that are not next to each other. */
  private *tryCompoundMoves(mayForce: boolean): Generator<void> {
    const { penalty, moves, seen } = this;
    const { mesh } = this.operations;
    const shortest = this.stage === 0 ? SHORTEST : SHORTEST_AT_LAST;
    seen.reset(mesh.vertexCount + 2 * this.faults.length);
    for (let i = 0; i < this.faults.length && mesh.vertexCount < this.mostVertices; i++) {
      const tet = this.faults[i];
      if (i % FAULTS_A_TURN === 0) yield;
      const corners = [...mesh.corners.subarray(4 * tet, 4 * tet + 4)];
      if (!penalty.isFaulty(tet) || corners.filter((vertex) => seen.has(vertex)).length > 1) continue;
      for (const vertex of corners) seen.add(vertex);
      if (moves.tryCompoundMoves(tet) || !mayForce || !penalty.violates(tet)) continue;
      const [edge] = moves.suspects(tet, moves.edgesOf(tet));
      if (corners.some((vertex) => penalty.pressureAt(vertex) < SPLITTING_WEIGHT) || !this.isLonger(edge, shortest))
        continue;
      for (const vertex of corners) penalty.lowerWeights(vertex, RELIEF);
      moves.forceSplit(edge, true);
    }
  }

  /**
   * Splits edges of the boundary that are deeply encroached, or whose faces are, no two with a common end. Both sides of
   * a wall have to be refined before either gains by it, so no one split would be worth keeping.
   */
  private splitEncroached(onlyWalls: boolean): boolean {
    const { penalty, moves, seen } = this;
    const { mesh } = this.operations;
    const count = mesh.vertexCount;
    seen.reset(count + this.faults.length);
    for (const tet of this.faults) {
      if (!penalty.isFaulty(tet)) continue;
      const edge = moves.edgesOf(tet).find((each) => this.isDeeplyEncroached(tet, each, onlyWalls));
      if (!edge || seen.has(edge[0]) || seen.has(edge[1]) || !this.isLonger(edge, SHORTEST_AT_FIRST)) continue;
      for (const end of edge) seen.add(end);
      moves.forceSplit(edge, false);
    }
    this.findFaults();
    return mesh.vertexCount > count;
  }

  private isDeeplyEncroached(tet: number, [a, b]: Edge, onlyWalls: boolean): boolean {
    const { penalty } = this;
    const { corners, positions } = this.operations.mesh;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      if (corners[slot] === a || corners[slot] === b) continue;
      if (penalty.isBoundary(slot) && penalty.depthOf(slot) < -DEEP && (!onlyWalls || this.isInWall(slot))) return true;
      if (!onlyWalls && penalty.watched.has(a, b) && cosineAt(positions, corners[slot], a, b) < -DEEP) return true;
    }
    return false;
  }

  /** Whether the far corner of a face's element is on a part of the surface that is about parallel to the face. */
  private isInWall(slot: number): boolean {
    const { mesh, star } = this.operations;
    const [own, far] = [new Float64Array(3), new Float64Array(3)];
    star.gather(mesh.corners[slot]);
    if (star.fan.length === 0) return false;
    star.normal(far);
    triangleNormal(mesh.positions, mesh.faceVertex(slot, 0), mesh.faceVertex(slot, 1), mesh.faceVertex(slot, 2), own);
    normalise(own);
    return Math.abs(dot(own, far)) > PARALLEL;
  }

  private isLonger([a, b]: Edge, tolerances: number): boolean {
    const { mesh, star } = this.operations;
    star.gather(a);
    return squaredDistance(mesh.positions, a, b) > (tolerances * star.tolerance()) ** 2;
  }
}

function anglesFor({ mesh, editor }: Operations, minAngle: number): number[] {
  let worst = ANGLE_WEIGHT;
  for (let tet = 0; tet < mesh.tetCount; tet++)
    if (mesh.regions[tet] > OUTSIDE) worst = Math.max(worst, editor.costs[tet]);
  const smallest = (180 * Math.asin(Math.sqrt(ANGLE_WEIGHT / worst))) / Math.PI;
  const wedge = Math.max(LEAST_ANGLE, WEDGE_SHARE * smallest);
  return [...(minAngle > ANGLES[0] ? [minAngle] : []), ...ANGLES, ...(wedge < Math.min(...ANGLES) ? [wedge] : [])];
}
