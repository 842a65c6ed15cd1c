// Makes docs/images/delaunay.jpg: the Voronoi cells of a plate after a step of the heat equation, on two meshes.
import { fileURLToPath } from 'node:url';
import { counted, figure } from '../../src/base/figures.js';
import { heatStep } from '../examples/heat-step.js';
import { launchChromium } from '../build/chromium.js';

const [WIDTH, HEIGHT, ZOOM] = [640, 470, 80];
const [TURN, TILT] = [0.4, 0.85];
/** A temperature beyond its range by less than this is the solver's rounding. */
const ROUNDING = 1e-9;

/** To the right, up, and toward the viewer. */
function viewed([x, y, z]: number[]): number[] {
  const depth = x * Math.sin(TURN) + y * Math.cos(TURN);
  return [
    x * Math.cos(TURN) - y * Math.sin(TURN),
    depth * Math.sin(TILT) + z * Math.cos(TILT),
    z * Math.sin(TILT) - depth * Math.cos(TILT),
  ];
}

const blend = (points: number[][], weights: number[]): number[] =>
  [0, 1, 2].map((k) => points.reduce((sum, p, i) => sum + weights[i] * p[k], 0) / weights.reduce((a, b) => a + b));
const pixels = (points: number[][]): string => points.map(([x, y]) => [ZOOM * x, -ZOOM * y]).join(' ');

async function panel(delaunay: boolean): Promise<string> {
  const { mesh, cells, temperatures } = await heatStep(delaunay);
  const isWrong = (u: number): boolean => u < -ROUNDING || u > 1 + ROUNDING;
  const faces = Array.from({ length: mesh.boundary.length / 3 }, (_, face) => {
    const vertices = [...mesh.boundary.subarray(3 * face, 3 * face + 3)];
    const corners = vertices.map((v) => viewed([...mesh.positions.subarray(3 * v, 3 * v + 3)]));
    return { vertices, corners, normal: viewed([...cells.boundary.normals.subarray(9 * face, 9 * face + 3)]) };
  });
  const shapes = faces
    .filter(({ normal }) => normal[2] > 0)
    .sort((f, g) => blend(f.corners, [1, 1, 1])[2] - blend(g.corners, [1, 1, 1])[2])
    .flatMap(({ vertices, corners, normal }) => {
      const sides = corners.map(
        (_, i) => Math.hypot(...corners[(i + 1) % 3].map((x, k) => x - corners[(i + 2) % 3][k])) ** 2,
      );
      // The circumcentre, or for an obtuse face the point of it that stands in for that.
      const centre = blend(
        corners,
        sides.map((side) => Math.max(0, side * (sides[0] + sides[1] + sides[2] - 2 * side))),
      );
      return corners.map((corner, i) => {
        const [next, last] = [1, 2].map((step) => blend([corner, corners[(i + step) % 3]], [1, 1]));
        const u = temperatures[vertices[i]];
        const light = 58 + 26 * normal[2];
        const fill = isWrong(u)
          ? 'hsl(330 75% 42%)'
          : `color-mix(in srgb, hsl(32 90% ${light}%) ${100 * Math.sqrt(Math.min(1, Math.max(0, u)))}%, hsl(207 62% ${light}%))`;
        return `<polygon style="fill: ${fill}; stroke: ${fill}" points="${pixels([corner, next, centre, last])}"/>
          <polyline points="${pixels([next, centre, last])}"/>`;
      });
    });
  const range = [Math.min(...temperatures), Math.max(...temperatures)].map((u) => figure(Number(u.toFixed(4)), 2));
  const caption = `<b>${delaunay ? '--delaunay' : 'by default'}</b>: ${counted(cells.faces.areas.filter((area) => area < 0).length, 'negative area')}<br>
    temperatures from ${range.join(' to ')}; ${counted(temperatures.filter(isWrong).length, 'cell')} out of range`;
  return `<figure><svg width="${WIDTH}" viewBox="${-WIDTH / 2} ${-HEIGHT / 2 - 35} ${WIDTH} ${HEIGHT}">${shapes.join('')}</svg>${caption}</figure>`;
}

const panels = [await panel(false), await panel(true)];
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 2 * WIDTH, height: HEIGHT + 70 } });
  await page.setContent(`<style>
      body { display: flex; margin: 0; color: #4a5565; font: 21px 'Liberation Sans', sans-serif; text-align: center }
      figure { margin: 0 } svg { display: block } polygon { stroke-width: 0.5 }
      polyline { fill: none; stroke: #2b3440; stroke-width: 0.8 }
    </style>${panels.join('')}`);
  const path = fileURLToPath(new URL('../../docs/images/delaunay.jpg', import.meta.url));
  await page.screenshot({ type: 'jpeg', quality: 80, path });
} finally {
  await browser.close();
}
