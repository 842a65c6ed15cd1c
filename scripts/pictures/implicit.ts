// The voxels of a segmentation, and its mesh, both cut open.
import type { Point } from '../../src/base/types.js';
import { readImage } from '../../src/index.js';
import { rectangle } from '../examples/solids.js';
import { PALETTE, cellFaces } from '../manual/faces.js';
import { Opening } from '../manual/opening.js';
import { type Face, type View, paint } from '../manual/paint.js';
import { saveSheet } from '../manual/sheet.js';

const opening = Opening.of('implicit');
const { size, values } = await readImage(opening.bytes('datasets/labels.nrrd'), 'labels.nrrd');
const isKept = ([x, y]: number[]): boolean => x < 9.5 || y > 9.5;

// The three sides of each voxel that face the eye: at its highest x, its lowest y and its highest z.
const voxels: Face[] = [];
for (let i = 0; i < values.length; i++) {
  const centre: Point = [i % size[0], Math.floor(i / size[0]) % size[1], Math.floor(i / size[0] / size[1])];
  if (values[i] === 0 || !isKept(centre)) continue;
  for (const [axis, side] of [1, -1, 1].entries()) {
    const corners = rectangle(-0.5, -0.5, 1, 1).map(
      ([u, v]) => centre.map((x, k) => x + [side / 2, u, v][(k + 3 - axis) % 3]) as Point,
    );
    voxels.push({ corners, colour: PALETTE[values[i] - 1] });
  }
}
const view: View = { toward: [0.7, -1, 0.5], aspect: 0.7 };
await saveSheet('implicit', [
  [paint(voxels, view), 'voxels with two labels'],
  [paint(cellFaces(await opening.mesh('labels.msh'), isKept), view), 'a region for each, with smooth walls'],
]);
