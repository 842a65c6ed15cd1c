// Fins of several thicknesses, and the thinnest from close by.
import type { Point } from '../../src/base/types.js';
import { FINS_VIEW, meshedFins } from '../manual/scenes.js';
import { saveSheet } from '../manual/sheet.js';

const tip: Point[] = [
  [16.6, 0, 4.2],
  [17.6, 0.6, 5.1],
];
await saveSheet('shape', [
  [await meshedFins(), 'fins of 0.8, 0.3, 0.1 and 0.02, where epsilon is 0.022'],
  [await meshedFins({ ...FINS_VIEW, toward: [0.6, -1, 0.6], frame: tip, line: 1.6 }), 'a corner of the thinnest'],
]);
