// Boundary layers in a pipe, and the same from close by.
import type { Point } from '../../src/base/types.js';
import { AMBER, BLUE, swatch } from '../manual/faces.js';
import { type View } from '../manual/paint.js';
import { layeredPipe } from '../manual/scenes.js';
import { saveSheet } from '../manual/sheet.js';

const view: View = { toward: [0.6, -1, 0.9], aspect: 0.8, line: 1.6 };
const corner: Point[] = [
  [0.2, -0.1, 4.2],
  [1.1, 0.3, 5.1],
];
await saveSheet('flow', [
  [await layeredPipe(view), 'the end of the pipe, cut open'],
  [await layeredPipe({ ...view, frame: corner }), `${swatch(AMBER)} five layers of prisms ${swatch(BLUE)} tetrahedra`],
]);
