// A faceted ball, and the mesh that tiles each of its facets.
import { cellFaces, surfaceFaces } from '../manual/faces.js';
import { Opening } from '../manual/opening.js';
import { type View, paint } from '../manual/paint.js';
import { saveSheet } from '../manual/sheet.js';

const opening = Opening.of('exact-surface');
const view: View = { toward: [0.5, -1, 0.5], aspect: 0.7, line: 1.6 };
await saveSheet('exact-surface', [
  [paint(surfaceFaces(await opening.surface('datasets/shapes/ball.stl')), view), 'the input'],
  [paint(cellFaces(await opening.mesh('ball.msh')), view), 'every vertex and edge of it is still there'],
]);
