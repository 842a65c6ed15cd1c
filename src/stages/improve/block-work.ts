import { Envelope } from '../../../envelope/envelope.js';
import { Guard } from '../../../envelope/guard.js';
import type { InputSurface } from '../../../envelope/input-surface.js';
import type { Winding } from '../../../envelope/winding.js';
import type { CoverageSamples } from '../../../envelope/coverage-samples.js';
import { holeCloser } from '../classify/holes.js';
import type { Constraints } from './constraints.js';
import { Improver, type Targets } from './improve.js';
import { BlockTaker, type Changes, type Whole } from './blocks.js';
import type { ParallelTask } from '../../parallel/worker-pool.js';
import type { Partition } from '../../parallel/partition.js';

/** All that a thread needs to improve any block of a mesh, as data. */
export interface Workshop extends Pick<Constraints, 'creases' | 'patchIds' | 'epsilon' | 'tolerances' | 'metricField'> {
  whole: Whole;
  partition: Partition;
  /** The target length at each vertex. */
  sizes: Float32Array;
  largestSize: number;
  /** Gets the costs of the tetrahedra that the blocks began with. */
  costs: Float64Array;
  /** Once its one entry is set, blocks come back as they are. */
  stop: Int32Array;
  inputSurface: InputSurface;
  radii: Float32Array;
  coverage: CoverageSamples;
  coverageShare: number;
  winding: Winding;
  targets: Targets;
  /** Whether the blocks are only to be cleared of most of their debris. By default those are that have much on their hulls. */
  onlyClears?: boolean;
}

/** A block that cannot be cleaned by itself loses most of its debris, and comes back raw. */
export const improveBlock: ParallelTask<Workshop, Changes & { isRaw: boolean }> = {
  name: 'improve',
  open(workshop) {
    const { inputSurface, radii, coverage, coverageShare, patchIds, creases, epsilon, sizes, costs, stop } = workshop;
    const guard = new Guard(new Envelope(inputSurface, radii), coverage, coverageShare, patchIds);
    const closeHole = holeCloser(workshop.winding);
    // A size field may be a function of the caller's, which cannot cross threads; new vertices take after their edges' ends.
    const { tolerances, metricField } = workshop;
    const sizeAt = (point: Float64Array): number => metricField?.sizeAt(point, workshop.largestSize) ?? Infinity;
    const constraints = { guard, creases, patchIds, epsilon, tolerances, metricField, sizeAt, closeHole };
    const taker = new BlockTaker(workshop.whole, workshop.partition);
    return function* (block) {
      const mesh = taker.take(block);
      const { vertices, tets } = taker;
      const start = { sizes: new Float32Array(vertices.length).map((_, i) => sizes[vertices[i]]) };
      const improver = new Improver(mesh, constraints, workshop.targets, start);
      const isRaw = workshop.onlyClears ?? improver.isEntangled();
      for (const steps = improver.improveBlock(isRaw); Atomics.load(stop, 0) === 0 && !steps.next().done;) yield;
      const { editor } = improver.operations;
      for (let tet = 0; tet < tets.length; tet++) costs[tets[tet]] = editor.costs[tet];
      const awake = editor.pinned.slice();
      for (const tet of improver.shortOf('compound')) for (let k = 0; k < 4; k++) awake[mesh.corners[4 * tet + k]] = 1;
      return { ...taker.changesOf(mesh, editor.costs, (vertex) => isRaw || awake[vertex] > 0), isRaw };
    };
  },
};
