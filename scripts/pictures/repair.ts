// The sample mug before and after its repair, with the triangles that are new.
import { GREEN, RED, surfaceFaces, swatch } from '../manual/faces.js';
import { Opening } from '../manual/opening.js';
import { type Face, paint } from '../manual/paint.js';
import { MUG_VIEW } from '../manual/scenes.js';
import { saveSheet } from '../manual/sheet.js';

const opening = Opening.of('repair');
const before = surfaceFaces(await opening.surface('datasets/broken-mug.stl'));
const keyOf = ({ corners }: Face): string => corners.map(String).sort().join();
const old = new Set(before.map(keyOf));
const after = surfaceFaces(await opening.surface('fixed.stl')).map((face) =>
  old.has(keyOf(face)) ? face : { ...face, colour: GREEN },
);
await saveSheet('repair', [
  [paint(before, MUG_VIEW), `${swatch(RED)} holes and wrong normals`],
  [paint(after, MUG_VIEW), `${swatch(GREEN)} new triangles; the others are the input's`],
]);
