import { insertSlab } from '../insert/delaunay-slabs.js';
import { fillCube } from '../insert/lattice.js';
import { measureRun } from '../measure/quality.js';
import { improveBlock } from './block-work.js';
import type { Chore } from './crew.js';

/** All that another thread can be asked to do. */
export const CHORES: Chore<never, unknown>[] = [fillCube, insertSlab, improveBlock, measureRun];
