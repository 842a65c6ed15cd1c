import {
  coarsen,
  coarsenLevels,
  delaunay,
  dual,
  improve,
  meshImage,
  refine,
  repair,
  tetrahedralize,
} from '../index.js';

/** The long calls, which are those worth a thread. */
export const operations = {
  tetrahedralize,
  repair,
  meshImage,
  improve,
  refine,
  coarsen,
  coarsenLevels,
  dual,
  delaunay,
};
