// One coarse mesh with straight edges, and with curved ones.
import { along, pointAt, times } from '../../src/base/points.js';
import type { Point } from '../../src/base/types.js';
import { BLUE, cellFaces } from '../manual/faces.js';
import { Opening } from '../manual/opening.js';
import { paint } from '../manual/paint.js';
import { LEVER_VIEW } from '../manual/scenes.js';
import { saveSheet } from '../manual/sheet.js';

const opening = Opening.of('simulation');
const { positions, boundary, midNodes } = await opening.mesh('curved.msh');

/** Points along the parabola through the three nodes of a face's edge, without the last. */
function edge(face: number, k: number): Point[] {
  const nodes = [boundary[3 * face + k], midNodes!.boundary[3 * face + k], boundary[3 * face + ((k + 1) % 3)]];
  const [a, middle, b] = nodes.map((node) => pointAt(positions, node));
  return [0, 0.25, 0.5, 0.75].map((t) =>
    along(along(times(a, (1 - t) * (1 - 2 * t)), middle, 4 * t * (1 - t)), b, t * (2 * t - 1)),
  );
}

const curved = Array.from({ length: boundary.length / 3 }, (_, face) => ({
  corners: [0, 1, 2].flatMap((k) => edge(face, k)),
  colour: BLUE,
}));
await saveSheet('simulation', [
  [paint(cellFaces(await opening.mesh('straight.msh')), LEVER_VIEW), 'four nodes an element'],
  [paint(curved, LEVER_VIEW), '<b>--order 2</b>: ten nodes'],
]);
