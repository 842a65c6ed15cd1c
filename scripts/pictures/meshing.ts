// The sample mug, and its mesh cut open.
import { RED, countOf, swatch } from '../manual/faces.js';
import { Opening } from '../manual/opening.js';
import { brokenMug, meshedMug } from '../manual/scenes.js';
import { saveSheet } from '../manual/sheet.js';

await saveSheet('meshing', [
  [await brokenMug(), `${swatch(RED)} holes and wrong normals; the handle is loose`],
  [await meshedMug(), `${countOf(await Opening.of('meshing').mesh('mug.msh'))}, cut open`],
]);
