// Makes docs/images/stages.jpg: the sample after each stage, with the volume meshes cut open.
import { fileURLToPath } from 'node:url';
import { boundingBox, boxDiagonal, normalise, triangleNormal } from '../../kernel/vectors.js';
import { surfaceOf } from '../../src/index.js';
import { extract } from '../../src/mesh/extract.js';
import { faceSlot } from '../../src/mesh/faces.js';
import { DEAD, OUTSIDE, type TetMesh } from '../../src/mesh/tet-mesh.js';
import { readModelFile } from '../../src/node/index.js';
import { Run } from '../../src/parallel/run.js';
import { ENVELOPE_BINDING } from '../../src/pipeline/envelope-binding.js';
import { improveSolid } from '../../src/pipeline/improve-solid.js';
import { plainRequest } from '../../src/pipeline/request.js';
import { uniformJob } from '../../src/pipeline/uniform-job.js';
import { launchChromium } from '../build/chromium.js';

type Vector = [number, number, number];
interface Face {
  corners: number[];
  isSolid: boolean;
}

/** The axes of the view, which looks along y and a little down. */
const RIGHT: Vector = [1, 0, 0];
const UP: Vector = [0, Math.sin(0.35), Math.cos(0.35)];
const AWAY: Vector = [0, Math.cos(0.35), -Math.sin(0.35)];
const LIGHT: Vector = [-0.4, -0.75, 0.53];
const PANEL = 420;

const path = (relative: string): string => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const along = (axis: Vector, p: ArrayLike<number>, vertex: number = 0): number =>
  axis.reduce((sum, x, k) => sum + x * p[3 * vertex + k], 0);

const run = new Run({ threads: 1 });
const sample = surfaceOf(await readModelFile(path('datasets/broken-mug.stl')));
const job = uniformJob(plainRequest(sample, { edgeLength: '6%', epsilon: '0.4%' }), run);
const box = boundingBox(job.soup.positions);
const middle = [0, 1, 2].map((k) => (box[k] + box[3 + k]) / 2);

/** Paints faces from the back to the front. */
function panel(caption: string, positions: Float64Array, faces: Face[]): string {
  const normal = new Float64Array(3);
  const depth = ({ corners }: Face): number => corners.reduce((sum, v) => sum + along(AWAY, positions, v), 0);
  const pixel = (axis: Vector, v: number): number =>
    (1.15 * PANEL * (along(axis, positions, v) - along(axis, middle))) / boxDiagonal(box);
  const polygons = faces
    .sort((a, b) => depth(b) - depth(a))
    .map(({ corners: [a, b, c], isSolid }) => {
      triangleNormal(positions, a, b, c, normal);
      normalise(normal);
      const light = Math.abs(along(LIGHT, normal));
      const fill = isSolid ? `hsl(207 62% ${42 + 32 * light}%)` : `hsl(40 12% ${80 + 16 * light}%)`;
      return `<polygon fill="${fill}" points="${[a, b, c].map((v) => [pixel(RIGHT, v), -pixel(UP, v)]).join(' ')}"/>`;
    });
  const view = `${-PANEL / 2} ${-PANEL / 2} ${PANEL} ${PANEL}`;
  return `<figure><svg width="${PANEL}" viewBox="${view}">${polygons.join('')}</svg>${caption}</figure>`;
}

function surfacePanel(caption: string, positions: Float64Array, triangles: ArrayLike<number>): string {
  const corners = Array.from(triangles);
  const faceOf = (t: number): Face => ({ corners: corners.slice(3 * t, 3 * t + 3), isSolid: true });
  return panel(
    caption,
    positions,
    Array.from({ length: corners.length / 3 }, (_, t) => faceOf(t)),
  );
}

/** The elements just behind the middle plane. */
function cutPanel(caption: string, { positions, corners, regions, tetCount }: TetMesh): string {
  const faces: Face[] = [];
  for (let tet = 0; tet < tetCount; tet++) {
    const sides = [0, 1, 2, 3].map((k) => Math.sign(positions[3 * corners[4 * tet + k] + 1] - middle[1]));
    if (regions[tet] === DEAD || !sides.includes(1) || sides.every((side) => side > 0)) continue;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
      faces.push({ corners: [0, 1, 2].map((k) => corners[faceSlot(slot, k)]), isSolid: regions[tet] !== OUTSIDE });
  }
  const flattened = positions.map((x, i) => (i % 3 === 1 ? middle[1] + (x - middle[1]) / 4 : x));
  return panel(caption, flattened, faces);
}

const panels = [surfacePanel('the input', job.soup.positions, job.soup.triangles)];
const prepared = await ENVELOPE_BINDING.prepare(job, run);
panels.push(surfacePanel('1. prepare', prepared.surface.positions, prepared.surface.triangles));
const inserted = await ENVELOPE_BINDING.insert(prepared, job, run);
panels.push(cutPanel('2. insert', inserted.mesh));
const classified = await ENVELOPE_BINDING.classify(inserted, job, run);
panels.push(cutPanel('3. classify', classified.mesh));
const { mesh } = await improveSolid(classified, job, run);
panels.push(cutPanel('4. improve', mesh));
const solid = extract(mesh);
panels.push(surfacePanel('5. extract', solid.positions, solid.boundary));

const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 3 * (PANEL + 20), height: 2 * (PANEL + 50) } });
  await page.setContent(`<style>
      body { display: flex; flex-wrap: wrap; margin: 0; color: #4a5565; font: 21px 'Liberation Sans', sans-serif }
      figure { margin: 10px; text-align: center } svg { display: block; margin-bottom: 4px }
      polygon { stroke: #2b3440; stroke-width: 0.35; stroke-linejoin: round }
    </style>${panels.join('')}`);
  await page.screenshot({ type: 'jpeg', quality: 80, path: path('docs/images/stages.jpg') });
} finally {
  await browser.close();
}
