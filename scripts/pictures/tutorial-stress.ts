// The cantilever as CalculiX bends it, coloured by the stress along it.
import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { along } from '../../src/base/points.js';
import { readFrd } from '../examples/frd.js';
import { BLUE, GREY, RED, swatch, triangleFaces } from '../manual/faces.js';
import { Opening } from '../manual/opening.js';
import { type Colour, paint } from '../manual/paint.js';
import { saveSheet } from '../manual/sheet.js';

const EXAGGERATION = 15;
const FULL_STRESS = 120;

const opening = Opening.of('tutorial-stress');
copyFileSync(opening.path('datasets/cantilever/job.inp'), opening.path('job.inp'));
execFileSync('ccx', ['job'], { cwd: opening.folder });
const nodes = readFrd(opening.bytes('job.frd').toString());
const { positions, boundary } = await opening.mesh('beam.inp');
const bent = Float64Array.from(
  nodes.flatMap(({ position, displacement }) => along(position, displacement, EXAGGERATION)),
);

function colourOf(face: number): Colour {
  const stress = [0, 1, 2].reduce((sum, k) => sum + nodes[boundary[3 * face + k]].stress[0], 0) / 3;
  const share = Math.min(1, Math.abs(stress) / FULL_STRESS) ** 0.7;
  return GREY.map(
    (channel, k) => channel + share * ((stress > 0 ? [240, 40, 30] : [20, 100, 240])[k] - channel),
  ) as Colour;
}

if (bent.length !== positions.length) throw new Error('the results are not of this mesh');
const caption = `${swatch(RED)} tension ${swatch(BLUE)} compression, up to ${FULL_STRESS} MPa; the sag is drawn ${EXAGGERATION} times as large`;
await saveSheet('tutorial-stress', [
  [paint(triangleFaces(bent, boundary, colourOf), { toward: [0.25, -1, 0.45], aspect: 0.24, line: 0.5 }), caption],
]);
