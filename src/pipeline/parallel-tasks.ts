import { insertSlab } from '../stages/delaunay/slabs.js';
import { fillCube } from '../stages/insert/lattice.js';
import { copyTurned, findTurns, sortGroups } from '../stages/delaunay/standard-order.js';
import { tallyShapes } from '../measure/quality.js';
import { copyOut, findLowest } from '../mesh/extract.js';
import { narrowRun } from '../stages/prepare/clearance.js';
import { decimateBlock } from '../stages/prepare/simplify.js';
import { improveBlock } from '../stages/improve/block-work.js';
import type { ParallelTask } from '../parallel/worker-pool.js';
import { screenTriangles } from '../stages/prepare/soundings.js';
import '../mesh/walls.js';
import '../stages/prepare/buried.js';
import { replaceBlock } from '../stages/prepare/proxy.js';

/** All that another thread can be asked to do. */
export const PARALLEL_TASKS: ParallelTask<never, unknown>[] = [
  screenTriangles,
  narrowRun,
  replaceBlock,
  decimateBlock,
  fillCube,
  insertSlab,
  findTurns,
  sortGroups,
  copyTurned,
  improveBlock,
  findLowest,
  copyOut,
  tallyShapes,
];
