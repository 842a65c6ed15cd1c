// A mesh whose elements are coloured by their smallest angles, beside its input.
import { smallestAngles } from '../../src/measure/quality.js';
import { AMBER, BLUE, RED, cellFaces, surfaceFaces, swatch } from '../manual/faces.js';
import { Opening } from '../manual/opening.js';
import { type Colour, paint } from '../manual/paint.js';
import { MUG_VIEW } from '../manual/scenes.js';
import { saveSheet } from '../manual/sheet.js';

const mesh = await Opening.of('checking').mesh('mug.msh');
const angles = smallestAngles(mesh.positions, mesh.tetrahedra);
const BANDS: [below: number, colour: Colour][] = [
  [30, RED],
  [40, AMBER],
  [Infinity, BLUE],
];
const colourOf = (cell: number): Colour => BANDS.find(([below]) => angles[cell] < below)![1];
await saveSheet('checking', [
  [
    paint(surfaceFaces(await Opening.of('checking').surface('datasets/broken-mug.stl')), MUG_VIEW),
    '<b>info</b> counts the defects of a surface',
  ],
  [
    paint(
      cellFaces(mesh, ([, y]) => y > 0, colourOf),
      MUG_VIEW,
    ),
    `<b>check</b> measures a mesh: ${swatch(RED)} under 30° ${swatch(AMBER)} under 40°`,
  ],
]);
