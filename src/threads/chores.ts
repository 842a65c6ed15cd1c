import { insertSlab } from '../insert/delaunay-slabs.js';
import { fillCube } from '../insert/lattice.js';
import { copyTurned, findTurns, sortGroups } from '../insert/standard-order.js';
import { tallyShapes } from '../measure/quality.js';
import { copyOut, findLowest } from '../mesh/extract.js';
import { narrowRun } from '../surface/crowding.js';
import { thinBlock } from '../surface/simplify.js';
import { improveBlock } from './block-work.js';
import type { Chore } from './crew.js';

/** All that another thread can be asked to do. */
export const CHORES: Chore<never, unknown>[] = [
  narrowRun,
  thinBlock,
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
