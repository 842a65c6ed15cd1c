import { threads } from '#threads';
import { copyPoint } from '../../kernel/vectors.js';
import type { Targets } from '../improve/improve.js';
import type { TetMesh } from '../mesh/tet-mesh.js';
import type { RawSolid } from '../pipeline.js';
import { STOP, type Task, type Workshop, workThrough } from './block-work.js';
import { type Block, joinBlocks, splitIntoBlocks } from './blocks.js';
import { share } from './share.js';

/** About how many tetrahedra a block has: more leave threads idle at the end, and fewer leave more work on the seams. */
const BLOCK_SIZE = 60_000;
/** How often a thread that only waits for the others looks at the clock. */
const WAIT_MILLISECONDS = 50;

/**
 * Does the bulk of the improvement block by block, on up to `count` threads, and returns the mesh with the seams that
 * still need work. The result is the same for any count. Once `mustStop` says so, the blocks come back as they are.
 */
export function* improveInBlocks(
  { mesh, constraints, winding }: RawSolid,
  { stopEnergy, minAngle, maxPasses, holdFeatures }: Targets,
  count: number | undefined,
  mustStop: () => boolean,
): Generator<unknown, { mesh: TetMesh; seams: Uint8Array }> {
  const { guard, creases, kinds, epsilon, sizeAt } = constraints;
  const { envelope, witnesses, witnessShare } = guard;
  const targets = { stopEnergy, minAngle, maxPasses, holdFeatures };
  const { reference, radii } = envelope;
  const workshop: Workshop = {
    reference,
    radii,
    witnesses,
    witnessShare,
    creases,
    kinds,
    epsilon,
    winding,
    sheets: mesh.sheets,
    targets,
  };
  const point = new Float64Array(3);
  const tasks = splitIntoBlocks(mesh, Math.round(Math.log2(mesh.tetCount / BLOCK_SIZE))).map((block): Task => ({
    ...block,
    sizes: new Float32Array(block.ranks.length).map(
      (_, vertex) => (copyPoint(block.positions, vertex, point, 0), sizeAt(point)),
    ),
  }));

  const helpers =
    threads && typeof SharedArrayBuffer === 'function' ? Math.min(count ?? threads.cores(), tasks.length) - 1 : 0;
  const counters = new Int32Array(helpers > 0 ? new SharedArrayBuffer(8) : new ArrayBuffer(8));
  const blocks: Block[] = [];
  let delivered = 0;
  let wake = (): void => undefined;
  const deliver = (index: number, block: Block): void => {
    blocks[index] = block;
    delivered++;
    wake();
  };
  const assignment = helpers > 0 && { workshop: share(workshop), tasks: tasks.map(share), counters };
  const started = assignment ? Array.from({ length: helpers }, () => threads!.start(assignment, deliver)) : [];
  const failure = Promise.race(started.map((thread) => thread.failure));
  failure.catch(() => Atomics.store(counters, STOP, 1));
  try {
    for (const own = workThrough(workshop, tasks, counters, deliver); delivered < tasks.length;) {
      if (mustStop()) Atomics.store(counters, STOP, 1);
      if (!own.next().done) yield;
      else if (delivered < tasks.length)
        yield Promise.race([failure, new Promise<void>((resolve) => setTimeout((wake = resolve), WAIT_MILLISECONDS))]);
    }
  } finally {
    for (const thread of started) thread.stop();
  }
  const joined = joinBlocks(blocks);
  joined.mesh.sheets = mesh.sheets;
  return joined;
}
