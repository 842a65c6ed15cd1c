import { select } from '../../../kernel/select.js';
import { inner } from '../../base/points.js';
import { splitLoop } from '../../mesh/split-cells.js';
import { type Fault, Inspector } from './faults.js';
import type { Front, FrontFace } from './front.js';
import { heightsInGaps, settleHeights } from './heights.js';
import { SolidCore } from './solid-core.js';
import { Stacks } from './stack.js';

/** Rounds of thinning and ending before anything is moved, which are cheap. */
const PLANNING_ROUNDS = 30;
/** Rounds of judging the whole mesh and lowering columns again. */
const CORRECTING_ROUNDS = 8;
/** A column that gets no higher than this share of the thickness, or of its plan, is ended. */
const LEAST_HEIGHT = 0.01;

/** What the sides of a mesh stand for. */
export interface SideSurface {
  closesHole(face: number): boolean;
  /** Whether a triangle, given by nine coordinates, lies within epsilon of the input. */
  contains(triangle: Float64Array): boolean;
}

/** Raises the columns of a front as far toward the full thickness as leaves a mesh that solvers accept. */
export function* grow(
  front: Front,
  thickness: number,
  levels: number[],
  surface: SideSurface,
): Generator<void, { core: SolidCore; stacks: Stacks; strays: number }> {
  const inspector = new Inspector(front, thickness);
  const plan = heightsInGaps(front, thickness);
  const strayFaults = (stacks: Stacks): Fault[] => findStrays(front, stacks, surface);
  /** Corrects the plan around some columns, going by the layers alone. */
  function* correct(changed: Iterable<number>): Generator<void> {
    for (let round = 0; round < PLANNING_ROUNDS; round++) {
      const met = settleHeights(front, plan, changed);
      if (met.size === 0) return;
      const stacks = new Stacks(front, plan, levels);
      changed = inspector.remedy(
        [...inspector.inspect(stacks, plan, facesNear(front, met)), ...strayFaults(stacks)],
        plan,
      );
      yield;
    }
  }
  yield* correct(plan.keys());

  const core = new SolidCore(front, surface.closesHole);
  yield* core.rise(plan);

  let changed = [...plan.keys()].filter((column) => core.heights[column] < plan[column]);
  for (const column of changed)
    plan[column] = core.heights[column] < LEAST_HEIGHT * plan[column] ? 0 : core.heights[column];
  for (let round = 0; ; round++) {
    yield* correct(changed);
    if (plan.some((height, column) => height !== core.heights[column])) {
      core.moveTo(plan);
      yield* core.improve();
    }
    const stacks = new Stacks(front, core.heights, levels, core.positions);
    const strays = strayFaults(stacks);
    const faults = [...inspector.inspect(stacks, core.heights, front.faces, core.elements().corners), ...strays];
    changed = [...inspector.remedy(faults, plan)];
    if (changed.length === 0 || round === CORRECTING_ROUNDS) return { core, stacks, strays: strays.length };
  }
}

/** The faces at some columns, and all that share a column with those. */
function facesNear(front: Front, columns: Set<number>): Iterable<FrontFace> {
  const wider = new Set(columns);
  for (const column of columns) for (const other of front.columnsOf(front.columns[column].neighbours)) wider.add(other);
  return new Set([...wider].flatMap((column) => front.columns[column].faces));
}

/** Where layers slide along a curved side, its new faces are other chords than the old, and must be proved near the input too. */
function findStrays(front: Front, stacks: Stacks, surface: SideSurface): Fault[] {
  const isCurved = (column: number): boolean => {
    const { mitre, sides } = front.columns[column];
    return sides.some(({ normal }) => Math.abs(inner(normal, mitre)) > 1e-9);
  };
  const raisedOf = ({ corners }: FrontFace): number[] =>
    front.columnsOf(corners.filter((vertex) => stacks.isRaised(vertex)));
  const isInDoubt = (side: FrontFace): boolean => !surface.closesHole(side.face) && raisedOf(side).some(isCurved);
  if (!front.sides.some(isInDoubt)) return [];
  const holds = (triangle: number[]): boolean => surface.contains(select(stacks.positions, 3, triangle));
  return stacks.sideLoops().flatMap((loops, i) => {
    const side = front.sides[i];
    return !isInDoubt(side) || loops.flatMap(splitLoop).every(holds)
      ? []
      : { columns: raisedOf(side), culprits: raisedOf(side) };
  });
}
