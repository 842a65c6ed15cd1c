// Makes docs/images/parts.jpg: the sample in parts, as they fit together and drawn apart.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { boundingBox, boxDiagonal, dot, normalise, triangleNormal } from '../../kernel/vectors.js';
import { readModelFile } from '../../src/node/index.js';
import { scratchFolder } from '../bench/command.js';
import { launchChromium } from '../build/chromium.js';

const HUES = [207, 28, 140, 345, 265, 52];
const PANEL = 620;
/** The view looks down by TILT, and is turned about z by TURN. */
const [TILT, TURN] = [0.5, -0.45];
const RIGHT = Float64Array.of(Math.cos(TURN), Math.sin(TURN), 0);
const [UP, TOWARD] = [TILT, TILT - Math.PI / 2].map((angle) =>
  Float64Array.of(-Math.sin(TURN) * Math.sin(angle), Math.cos(TURN) * Math.sin(angle), Math.cos(angle)),
);
const LIGHT = TOWARD.map((x, k) => 0.8 * x + 0.5 * UP[k] - 0.33 * RIGHT[k]);

const path = (relative: string): string => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const folder = scratchFolder();
const flags = ['-o', join(folder, 'mug.pvtu'), '--edge-length', '2.5%', '--parts', String(HUES.length), '--quiet'];
execFileSync(process.execPath, [path('bin/tetsmith.js'), path('datasets/broken-mug.stl'), ...flags]);
const parts = await Promise.all(HUES.map(async (_, i) => (await readModelFile(join(folder, `mug_${i}.vtu`))).volume!));
const box = boundingBox(Float64Array.from(parts.flatMap(({ positions }) => [...boundingBox(positions)])));
const middleOf = (own: Float64Array): Float64Array => own.slice(0, 3).map((x, k) => (x + own[3 + k]) / 2);
const middle = middleOf(box);

/** Each part is moved from the middle by this share of its distance. Faces are painted from the back to the front. */
function panel(caption: string, spread: number): string {
  const zoom = (1.15 * PANEL) / (1 + 0.6 * spread) / boxDiagonal(box);
  const normal = new Float64Array(3);
  const faces = parts.flatMap(({ positions, boundary }, part) => {
    const shift = middleOf(boundingBox(positions)).map((x, k) => spread * (x - middle[k]) - middle[k]);
    return Array.from({ length: boundary.length / 3 }, (_, face) => {
      const [a, b, c] = boundary.subarray(3 * face);
      const corners = [a, b, c].map((v) => shift.map((x, k) => x + positions[3 * v + k]));
      triangleNormal(positions, a, b, c, normal);
      normalise(normal);
      const points = corners.map((point) => [dot(point, RIGHT), -dot(point, UP)].map((x) => (zoom * x).toFixed(1)));
      const fill = `hsl(${HUES[part]} 62% ${44 + 30 * Math.max(0, dot(normal, LIGHT))}%)`;
      const nearness = corners.reduce((sum, point) => sum + dot(point, TOWARD), 0);
      return {
        nearness,
        text: dot(normal, TOWARD) > 0 ? `<polygon fill="${fill}" points="${points.join(' ')}"/>` : '',
      };
    });
  });
  const polygons = faces.sort((a, b) => a.nearness - b.nearness).map(({ text }) => text);
  const view = [-PANEL / 2, -PANEL / 2, PANEL, PANEL].join(' ');
  return `<figure><svg width="${PANEL}" viewBox="${view}">${polygons.join('')}</svg>${caption}</figure>`;
}

const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 2 * PANEL, height: PANEL + 40 } });
  await page.setContent(`<style>
      body { display: flex; margin: 0; color: #4a5565; font: 21px 'Liberation Sans', sans-serif }
      figure { margin: 0; text-align: center } svg { display: block }
      polygon { stroke: #2b3440; stroke-width: 0.25; stroke-linejoin: round }
    </style>${panel('one mesh', 0)}${panel(`its ${parts.length} parts, drawn apart`, 0.7)}`);
  await page.screenshot({ type: 'jpeg', quality: 75, path: path('docs/images/parts.jpg') });
} finally {
  await browser.close();
}
