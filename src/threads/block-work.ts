import { Envelope } from '../../envelope/envelope.js';
import { Guard } from '../../envelope/guard.js';
import type { Reference } from '../../envelope/reference.js';
import type { WindingNumber } from '../../envelope/winding.js';
import type { Witnesses } from '../../envelope/witnesses.js';
import { holeCloser } from '../classify/holes.js';
import type { Constraints } from '../improve/constraints.js';
import { Improver, type Targets } from '../improve/improve.js';
import { type Block, compacted, meshOf } from './blocks.js';

/** The entries of the threads' common counters: the next block to take, and whether to stop. */
export const NEXT = 0;
export const STOP = 1;

/** All that a thread needs besides its blocks, as data. */
export interface Workshop extends Pick<Constraints, 'creases' | 'kinds' | 'epsilon'> {
  reference: Reference;
  radii: Float32Array;
  witnesses: Witnesses;
  witnessShare: number;
  winding: WindingNumber;
  sheets: Uint8Array | undefined;
  targets: Targets;
}

/** A block to improve, with the target length at each of its vertices. */
export interface Task extends Block {
  sizes: Float32Array;
}

/** What a thread is started with. `workshop` and each of the `tasks` are in the form that `share` gives. */
export interface Assignment {
  workshop: unknown;
  tasks: unknown[];
  counters: Int32Array;
}

/**
 * Takes blocks from the common queue until none is left, and hands each over when it is improved. A block's result
 * depends on that block alone, so it does not matter which thread takes it. Yields now and then.
 */
export function* workThrough(
  workshop: Workshop,
  tasks: Task[],
  counters: Int32Array,
  deliver: (index: number, block: Block) => void,
): Generator<void> {
  const { reference, radii, witnesses, witnessShare, kinds, creases, epsilon } = workshop;
  const guard = new Guard(new Envelope(reference, radii), witnesses, witnessShare, kinds);
  // A size field may be a function of the caller's, which cannot cross threads; new vertices take after their edges' ends.
  const constraints = {
    guard,
    creases,
    kinds,
    epsilon,
    sizeAt: () => Infinity,
    closeHole: holeCloser(workshop.winding),
  };
  for (let index; (index = Atomics.add(counters, NEXT, 1)) < tasks.length;) {
    const mesh = meshOf(tasks[index]);
    mesh.sheets = workshop.sheets;
    const steps = new Improver(mesh, constraints, workshop.targets, tasks[index]).improveBlock();
    while (Atomics.load(counters, STOP) === 0 && !steps.next().done) yield;
    deliver(index, compacted(mesh, tasks[index]));
  }
}
