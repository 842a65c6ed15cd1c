import { adapt } from '../operations/adapt/adapt.js';
import { coarsen, coarsenLevels } from '../operations/existing/coarsen.js';
import { dual } from '../operations/existing/dual.js';
import { improve } from '../operations/existing/improve.js';
import { refine } from '../operations/existing/refine.js';
import { meshImage } from '../operations/implicit/image.js';
import { triangulate } from '../operations/planar/triangulate.js';
import { delaunay } from '../operations/points/delaunay.js';
import { repair } from '../operations/repair/repair.js';
import { tetrahedralize } from '../operations/tetrahedralize/tetrahedralize.js';

/** The long calls, which are those worth a thread. */
export const operations = {
  tetrahedralize,
  triangulate,
  repair,
  meshImage,
  improve,
  refine,
  coarsen,
  coarsenLevels,
  adapt,
  dual,
  delaunay,
};
