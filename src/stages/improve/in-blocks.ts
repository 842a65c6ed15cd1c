import { grown } from '../../../kernel/arrays.js';
import type { Start, Targets } from './improve.js';
import type { Winding } from '../../../envelope/winding.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import type { Constraints } from './constraints.js';
import { sizesAt } from '../../mesh/size-field.js';
import { type Workshop, improveBlock } from './block-work.js';
import { applyChanges } from './blocks.js';
import type { WorkerPool } from '../../parallel/worker-pool.js';
import { partition } from '../../parallel/partition.js';

/** About how many tetrahedra a block has: more leave threads idle at the end, and fewer leave more work on the seams. */
const BLOCK_SIZE = 60_000;
/** A smaller mesh has smaller blocks, so that there are this many. */
const LEAST_BLOCKS = 4;

export interface BlockOptions extends Pick<Workshop, 'onlyClears'> {
  /** Once this says so, the blocks come back as they are. */
  mustStop: () => boolean;
  /** The target length at each vertex, if that is known. */
  sizes?: Float32Array;
}

/**
 * Does the bulk of the improvement of a mesh block by block, and returns where an improver should take it up, and
 * whether any block is still raw. The result is the same for any pool. The mesh must have no dead tetrahedra.
 */
export function* improveInBlocks(
  { mesh, constraints, winding }: { mesh: TetMesh; constraints: Constraints; winding: Winding },
  { stopEnergy, minAngle, maxPasses }: Targets,
  pool: WorkerPool,
  {
    mustStop,
    onlyClears,
    sizes = sizesAt(constraints.sizeAt, mesh.positions, mesh.vertexCount, mesh.anchors),
  }: BlockOptions,
): Generator<unknown, Start & { isRaw: boolean }> {
  const { guard, creases, patchIds, epsilon, tolerances, metricField } = constraints;
  const { envelope, coverage, coverageShare } = guard;
  const { positions, featureTypes, exact, sheets, corners, neighbours, sources, regions } = mesh;
  const blockSize = Math.min(BLOCK_SIZE, mesh.tetCount / LEAST_BLOCKS);
  pool.start(mesh.tetCount / blockSize);
  const workshop: Workshop = {
    whole: { positions, featureTypes, exact, sheets, corners, neighbours, sources, regions },
    partition: partition(positions, corners.subarray(0, 4 * mesh.tetCount), 4, blockSize, pool),
    sizes,
    largestSize: sizes.reduce((a, b) => Math.max(a, b)),
    tolerances,
    metricField,
    costs: pool.allocate(Float64Array, mesh.capacity),
    stop: pool.allocate(Int32Array, 1),
    inputSurface: envelope.inputSurface,
    radii: envelope.radii,
    coverage,
    coverageShare,
    creases,
    patchIds,
    epsilon,
    winding,
    targets: { stopEnergy, minAngle, maxPasses },
    onlyClears,
  };
  const steps = pool.submit(improveBlock, workshop, workshop.partition.starts.length - 1);
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) {
      let { costs } = workshop;
      const awake = applyChanges(mesh, workshop.partition, step.value, (tet, cost) => {
        (costs = grown(costs, tet + 1))[tet] = cost;
      });
      // A vertex that has moved takes up the metric of its new place, which changes the costs around it.
      return { awake, costs: metricField ? undefined : costs, isRaw: step.value.some(({ isRaw }) => isRaw) };
    }
    yield step.value;
    if (mustStop()) Atomics.store(workshop.stop, 0, 1);
  }
}
