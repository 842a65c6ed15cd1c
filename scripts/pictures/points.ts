// A set of points, and its Delaunay tetrahedralisation cut open.
import { along, pointAt } from '../../src/base/points.js';
import { circle } from '../examples/solids.js';
import { BLUE, countOf, cutFaces } from '../manual/faces.js';
import { Opening } from '../manual/opening.js';
import { type View, paint } from '../manual/paint.js';
import { saveSheet } from '../manual/sheet.js';

const mesh = await Opening.of('points').mesh('hull.vtu');
const view: View = { toward: [0, -1, 0], aspect: 0.7, line: 1.6 };
const dots = Array.from({ length: mesh.positions.length / 3 }, (_, vertex) => ({
  corners: circle(0.014, 0, 0, 8).map(([x, z]) => along(pointAt(mesh.positions, vertex), [x, 0, z], 1)),
  colour: BLUE,
}));
await saveSheet('points', [
  [paint(dots, view), `${dots.length} points`],
  [
    paint(
      cutFaces(mesh, ([x, y]) => x < 0 || y > 0),
      view,
    ),
    `${countOf(mesh)}, cut open`,
  ],
]);
