// A periodic cell, and four copies of it whose sides meet node for node.
import { along } from '../../src/base/points.js';
import { PALETTE, cellFaces } from '../manual/faces.js';
import { Opening } from '../manual/opening.js';
import { paint } from '../manual/paint.js';
import { LEVER_VIEW } from '../manual/scenes.js';
import { saveSheet } from '../manual/sheet.js';

const faces = cellFaces(await Opening.of('periodic').mesh('cell.msh'));
const SIDE = 10;
const copies = PALETTE.flatMap((colour, i) =>
  faces.map(({ corners }) => ({ colour, corners: corners.map((corner) => along(corner, [i & 1, i >> 1, 0], SIDE)) })),
);
await saveSheet('periodic', [
  [paint(faces, { ...LEVER_VIEW, aspect: 0.75 }), 'one cell'],
  [paint(copies, { ...LEVER_VIEW, aspect: 0.75 }), 'four copies meet node for node'],
]);
