// A poor mesh, and what the commands for existing meshes make of it.
import { figure } from '../../src/base/figures.js';
import { smallestAngles } from '../../src/measure/quality.js';
import { cellFaces, countOf } from '../manual/faces.js';
import { Opening } from '../manual/opening.js';
import { paint } from '../manual/paint.js';
import { LEVER_VIEW } from '../manual/scenes.js';
import { type Panel, saveSheet } from '../manual/sheet.js';

const panels: Panel[] = [];
for (const name of ['poor', 'better', 'fine']) {
  const mesh = await Opening.of('existing-meshes').mesh(`${name}.msh`);
  const least = smallestAngles(mesh.positions, mesh.tetrahedra).reduce((a, b) => Math.min(a, b));
  panels.push([
    paint(cellFaces(mesh), { ...LEVER_VIEW, line: 1.8 }),
    `<b>${name}.msh</b><br>${countOf(mesh)}, from ${figure(least, 2)}°`,
  ]);
}
await saveSheet('existing-meshes', panels);
