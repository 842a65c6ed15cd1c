// Makes docs/images/adaptation.jpg: two boxes that are adapted to a solution, coloured by it.
import { fileURLToPath } from 'node:url';
import { triangleNormal } from '../../kernel/vectors.js';
import type { VolumeMesh } from '../../src/index.js';
import { type Solution, WAFER, adaptTo, doping, front, valuesOn } from '../examples/front-solutions.js';
import { launchChromium } from '../build/chromium.js';

const PANEL = 640;
const ROUNDS = 5;

/** The faces of a box that look toward the origin's side and up, by `elevation` radians. */
function panel(caption: string, mesh: VolumeMesh, solution: Solution, elevation: number): string {
  const { positions: p, boundary } = mesh;
  const [turn, level] = [0.95, Math.cos(elevation)];
  const right = [Math.sin(turn), -Math.cos(turn), 0];
  const up = [Math.cos(turn) * Math.sin(elevation), Math.sin(turn) * Math.sin(elevation), level];
  const toEye = [-Math.cos(turn) * level, -Math.sin(turn) * level, Math.sin(elevation)];
  const along = (axis: number[], points: ArrayLike<number>, v: number): number =>
    axis.reduce((sum, x, k) => sum + x * points[3 * v + k], 0);
  const values = valuesOn(mesh, solution);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const normal = new Float64Array(3);
  const polygons: string[] = [];
  for (let at = 0; at < boundary.length; at += 3) {
    const corners = [...boundary.subarray(at, at + 3)];
    triangleNormal(p, corners[0], corners[1], corners[2], normal);
    const light = along(toEye, normal, 0) / Math.hypot(...normal);
    if (light <= 0) continue;
    const value = corners.reduce((sum, v) => sum + values[v] / 3, 0);
    const strength = value / (value < 0 ? low : high);
    const fill = `hsl(${value < 0 ? 207 : 24} 75% ${84 + 16 * light - 22 * strength}%)`;
    polygons.push(
      `<polygon fill="${fill}" points="${corners.map((v) => [along(right, p, v), -along(up, p, v)]).join(' ')}"/>`,
    );
  }
  const [xs, ys] = [right, up].map((axis) => Array.from(values, (_, v) => along(axis, p, v)));
  const view = [
    Math.min(...xs),
    -Math.max(...ys),
    Math.max(...xs) - Math.min(...xs),
    Math.max(...ys) - Math.min(...ys),
  ];
  return `<figure><svg width="${PANEL}" height="560" viewBox="${view.join(' ')}">${polygons.join('')}</svg>${caption}</figure>`;
}

const panels = [
  panel('a spherical front', await adaptTo(front, [1, 1, 1], ROUNDS, { targetElements: 15_000 }), front, -0.45),
  panel('a diffused junction', await adaptTo(doping, WAFER, ROUNDS, { error: 0.4 }), doping, 0.5),
];
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 2 * (PANEL + 20), height: 620 }, deviceScaleFactor: 1.25 });
  await page.setContent(`<style>
      body { display: flex; margin: 0; color: #4a5565; font: 21px 'Liberation Sans', sans-serif }
      figure { margin: 10px; text-align: center } svg { display: block; margin-bottom: 12px }
      polygon { stroke: #2b3440; stroke-width: 0.35px; stroke-linejoin: round; vector-effect: non-scaling-stroke }
    </style>${panels.join('')}`);
  const path = fileURLToPath(new URL('../../docs/images/adaptation.jpg', import.meta.url));
  await page.screenshot({ type: 'jpeg', quality: 80, path });
} finally {
  await browser.close();
}
