// A lever with one edge length, and with a shorter one around a point.
import { cellFaces, countOf } from '../manual/faces.js';
import { Opening } from '../manual/opening.js';
import { paint } from '../manual/paint.js';
import { LEVER_VIEW } from '../manual/scenes.js';
import { type Panel, saveSheet } from '../manual/sheet.js';

const panels: Panel[] = [];
for (const name of ['even', 'graded']) {
  const mesh = await Opening.of('sizing').mesh(`${name}.msh`);
  panels.push([paint(cellFaces(mesh), LEVER_VIEW), `${name}.msh: ${countOf(mesh)}`]);
}
await saveSheet('sizing', panels);
