// The optimiser's operations, arranged for a mesh that is sound to begin with.
import { CORNER, CREASE } from '../../../envelope/creases.js';
import { sortedIndices } from '../../../kernel/arrays.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { FIXED_FEATURES, type Latitude, KEEP_FEATURES } from '../../stages/improve/constraints.js';
import { costOfAngle, costOfEnergy } from '../../stages/improve/cost.js';
import { Improver } from '../../stages/improve/improve.js';
import { Operations } from '../../stages/improve/operations.js';
import { Polisher } from '../../stages/improve/polish.js';
import { Sweeps } from '../../stages/improve/sweeps.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import type { Settings } from '../../options/settings.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import type { Workspace } from './workspace.js';

/** Elements this many degrees above the goal get the cheap moves, which makes room for their worse neighbours. */
const MARGIN = 3;
const MOST_ROUNDS = 30;
/** The boundary gives way for an element below this angle. */
export const SOUND_ANGLE = 20;
const MENDING_PASSES = 24;
/** With more passes the optimiser would refine a thin wall down to its thickness, and the mesh is to keep its size. */
const EVENING_PASSES = 6;
/**
 * Thinning collapses edges below SHORT times their target, and aims at STRETCH times the length asked for: a collapse
 * may make no long edge, so edges end short of their target on average.
 */
const SHORT = 0.75;
const STRETCH = 1.15;
/** It may make elements this bad, for flips and smoothing to mend. */
const ROUGH = costOfEnergy(9);
/** An angle out of reach would draw vertices without end. Improving may double them and add so many more. */
const SPARE_VERTICES = 1000;
/** Coarsening may put back this share of those that it removed. */
const PUT_BACK = 0.25;

/** Evens the mesh out at the sizes of its constraints, then works on each element with an angle below so many degrees. */
export function* raiseQuality(
  workspace: Workspace,
  settings: Settings,
  angle: number,
  latitude: Latitude,
): Generator<void> {
  const { mesh, constraints } = workspace;
  const targets = { ...settings, minAngle: undefined, maxPasses: EVENING_PASSES };
  const evener = constraints.costs.withoutFloor(
    () => new Improver(mesh, { ...constraints, latitude: FIXED_FEATURES }, targets),
  );
  yield* evener.improve();
  yield* mend(workspace, evener.operations, { ...settings, minAngle: Math.min(angle, SOUND_ANGLE) }, latitude);
  yield* polish(operationsOn(workspace, 1), angle, mesh.vertexCount + SPARE_VERTICES);
}

/**
 * Lets the boundary give way around the elements below so many degrees. On a coarse or noisy boundary most creases and
 * corners are accidents of its triangles, and holding them holds the bad elements. They stay within epsilon all the
 * same, and so do the borders of tags. What still resists is refined, since a smaller element finds room in the envelope.
 * With fixed features, refining is all that is done.
 */
function* mend(
  { mesh, constraints }: Workspace,
  operations: Operations,
  goal: Settings & { minAngle: number },
  latitude: Latitude,
): Generator<void> {
  const targets = { ...goal, maxPasses: MENDING_PASSES };
  const mostVertices = 2 * mesh.vertexCount + SPARE_VERTICES;
  for (const freesCorners of latitude === FIXED_FEATURES ? [false] : [false, true]) {
    const { editor, star } = operations;
    const awake = new Uint8Array(mesh.vertexCount);
    for (const tet of new Polisher(operations).worseThan(costOfAngle(goal.minAngle))) {
      for (const vertex of mesh.corners.subarray(4 * tet, 4 * tet + 4)) {
        awake[vertex] = 1;
        star.gather(vertex);
        if (freesCorners && mesh.featureTypes[vertex] === CORNER && !star.isBetweenTags())
          mesh.featureTypes[vertex] = CREASE;
      }
    }
    if (!awake.includes(1)) return;
    const start = { sizes: editor.sizes.slice(0, mesh.vertexCount), awake };
    const improver = constraints.costs.withoutFloor(
      () => new Improver(mesh, { ...constraints, latitude }, targets, start),
    );
    for (const step of improver.improve()) {
      if (mesh.vertexCount > mostVertices) return;
      yield step;
    }
    ({ operations } = improver);
  }
}

/** Removes vertices until edges are as long as the constraints ask, or the boundary allows. */
export function* decimate(workspace: Workspace, angle: number): Generator<void> {
  const operations = operationsOn(workspace, STRETCH);
  const { mesh, editor } = operations;
  const sweeps = new Sweeps(operations);
  let removedInAll = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const removed = collapseRound(operations);
    removedInAll += removed;
    for (let step = 0; step < 2; step++) {
      sweeps.flipBadElements(editor.clock, KEEP_FEATURES);
      sweeps.smoothVertices(editor.clock);
    }
    editor.clock++;
    yield;
    if (removed <= 0.002 * mesh.anchors.subarray(0, mesh.vertexCount).filter((tet) => tet >= 0).length) break;
  }
  yield* polish(operations, angle, PUT_BACK * removedInAll);
}

function operationsOn({ mesh, constraints }: Workspace, stretch: number): Operations {
  const operations = constraints.costs.withoutFloor(() => new Operations(mesh, constraints));
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++)
    if (mesh.anchors[vertex] >= 0)
      operations.editor.sizes[vertex] =
        stretch * constraints.sizeAt(mesh.positions.subarray(3 * vertex, 3 * vertex + 3));
  return operations;
}

function* polish(operations: Operations, angle: number, newVertices: number): Generator<void> {
  const { mesh } = operations;
  const most = mesh.vertexCount + newVertices;
  const polisher = new Polisher(operations);
  const goals = {
    simple: costOfAngle(angle + MARGIN),
    /** Only compound moves add vertices. */
    get compound(): number {
      return mesh.vertexCount < most ? costOfAngle(angle) : Infinity;
    },
    relaxing: Infinity,
    refining: Infinity,
  };
  for (let round = 0; round < MOST_ROUNDS; round++) if ((yield* polisher.sweep(goals)) === 0) return;
}

/**
 * Merges each vertex into the nearest neighbour that will have it. One that has taken another in stays for this round,
 * so that what is left is spaced evenly and is at most halved. Returns how many were removed.
 */
function collapseRound({ mesh, editor, star, collapser }: Operations): number {
  const { sizes, pinned } = editor;
  const stays = new Uint8Array(mesh.vertexCount);
  let removed = 0;
  for (let vertex = 0; vertex < stays.length; vertex++) {
    if (mesh.anchors[vertex] < 0 || pinned[vertex] || stays[vertex]) continue;
    star.gather(vertex);
    const near: number[] = [];
    for (const slot of star.slots.view())
      for (let k = 1; k < 4; k++) {
        const other = mesh.corners[otherSlot(slot, k)];
        const shortest = (SHORT * (sizes[vertex] + sizes[other])) / 2;
        if (
          squaredDistance(mesh.positions, vertex, other) < shortest ** 2 &&
          !near.includes(other) &&
          mesh.regions[tetOf(slot)] > OUTSIDE
        )
          near.push(other);
      }
    const lengths = Float32Array.from(near, (other) => squaredDistance(mesh.positions, vertex, other));
    const limit = Math.max(star.worstInside, ROUGH);
    const taker = sortedIndices(lengths, near.length).find((i) =>
      collapser.collapse(star, near[i], limit, Infinity, KEEP_FEATURES),
    );
    if (taker === undefined) continue;
    stays[near[taker]] = 1;
    removed++;
  }
  return removed;
}
