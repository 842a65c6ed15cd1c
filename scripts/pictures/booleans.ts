// A block and a ball: three Booleans, and the two as materials.
import { cellFaces, surfaceFaces } from '../manual/faces.js';
import { Opening } from '../manual/opening.js';
import { type View, paint } from '../manual/paint.js';
import { type Panel, saveSheet } from '../manual/sheet.js';

const opening = Opening.of('booleans');
const view: View = { toward: [0.8, -1, 0.7], aspect: 1, line: 1.6 };
const frame = surfaceFaces(await opening.surface('union.stl')).flatMap(({ corners }) => corners);
const panels: Panel[] = [];
for (const name of ['union', 'intersect', 'subtract'])
  panels.push([paint(surfaceFaces(await opening.surface(`${name}.stl`)), { ...view, frame }), `<b>${name}</b>`]);
const materials = cellFaces(await opening.mesh('both.msh'), ([, y]) => y > -3);
await saveSheet('booleans', [...panels, [paint(materials, { ...view, frame }), 'two materials, cut open']]);
