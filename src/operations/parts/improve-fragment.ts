import { Offsets, regionVolumes } from '../../measure/offsets.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import { balanceVolumes } from '../../stages/improve/balance.js';
import { KEEP_FEATURES } from '../../stages/improve/constraints.js';
import { costOfAngle } from '../../stages/improve/cost.js';
import { targetCost } from '../../stages/improve/goals.js';
import { Improver } from '../../stages/improve/improve.js';
import type { Operations } from '../../stages/improve/operations.js';
import { Sweeps } from '../../stages/improve/sweeps.js';
import { type Fragment, fragmentMaker, storeOf } from './fragment.js';
import type { Terms } from './terms.js';

/** Moving a vertex onto the input may make an element this bad, and polishing leaves few that are worse. */
export const SOUND = costOfAngle(21);
/** Rounds of flips and smoothing. The jobs of the last level, which have seven eighths of all elements, make only one. */
const SWEEPS = 3;
/** The rounds of balancing that keep the elements sound. The later ones trade angles for volume. */
const GENTLE_BALANCING = 2;

export interface Improved {
  fragment: Fragment;
  /** By tetrahedron. */
  costs: Float64Array;
  /** By vertex: not zero on the hull. */
  pinned: Uint8Array;
}

/**
 * Moves the surface of a fragment onto the input and improves its elements, all with its hull held still. Where
 * `isSeam`, no later job sees to the elements at the hull. The fragment's arrays are used up.
 */
export function improveFragment(fragment: Fragment, terms: Terms, isSeam: boolean): Improved {
  const { settings, level } = terms;
  const mesh = storeOf(fragment);
  mesh.sheets = terms.sheets;
  const finish = fragmentMaker(mesh, fragment);
  const isWorthwhile = (tet: number): boolean => isSeam || !editor.touchesHull(tet);
  const constraints = { ...terms.constraints, effort: { isWorthwhile, mostAttempts: Infinity } };
  const improver = new Improver(mesh, constraints, settings);
  const { operations } = improver;
  const { editor, star, smoother } = operations;

  const onSurface = surfaceVertices(fragment);
  const snap = (): void => {
    for (let vertex = onSurface.indexOf(1); vertex >= 0; vertex = onSurface.indexOf(1, vertex + 1)) {
      star.gather(vertex);
      smoother.snap(star, SOUND);
    }
  };
  snap();
  const sweeps = new Sweeps(operations);
  for (let round = 0; round < Math.min(level === 0 && !isSeam ? 1 : SWEEPS, settings.maxPasses); round++) {
    const since = editor.clock++;
    sweeps.flipBadElements(since, KEEP_FEATURES);
    sweeps.smoothVertices(since);
  }
  // Some vertices have room to go all the way only now.
  snap();
  complete(improver.reachTargets());
  if (level === 0 && settings.balancesVolume && settings.maxPasses > 0)
    complete(
      balanceVolumes(operations, trueVolumes(operations), targetCost(settings)),
      isSeam ? GENTLE_BALANCING : Infinity,
    );
  return { fragment: finish(), costs: editor.costs, pinned: editor.pinned };
}

export function surfaceVertices({ faces, corners, regions, featureTypes }: Fragment): Uint8Array {
  const onSurface = new Uint8Array(featureTypes.length);
  for (let at = 0; at < faces.length; at += 3)
    for (let k = 1; k < 4 && regions[tetOf(faces[at])] !== OUTSIDE; k++)
      onSurface[corners[otherSlot(faces[at], k)]] = 1;
  return onSurface;
}

/** The volume that each region would have if its faces lay on the input. */
function trueVolumes({ mesh, constraints }: Operations): Float64Array {
  const volumes = regionVolumes(mesh);
  const gains = new Offsets(mesh, constraints.guard.envelope.inputSurface).gains(volumes.length - 1);
  return volumes.map((volume, region) => volume + gains[region]);
}

function complete(work: Iterator<void>, mostSteps: number = Infinity): void {
  for (let step = 0; step < mostSteps && !work.next().done; step++);
}
