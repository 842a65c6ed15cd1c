// Makes docs/images/hexahedra.jpg: one part with each kind of hexahedral mesh, cut open and coloured by the kind of cell.
import { fileURLToPath } from 'node:url';
import { cross, inner, meanOf, minus, pointAt, unit } from '../../src/base/points.js';
import type { Point } from '../../src/base/types.js';
import { type MeshResult, tetrahedralize } from '../../src/index.js';
import { cellOf, Cells, type CellShape } from '../../src/mesh/cells.js';
import { LEVER } from '../examples/solids.js';
import { launchChromium } from '../build/chromium.js';

const HUES: Record<CellShape, number> = { hexahedron: 210, prism: 140, pyramid: 0, tetrahedron: 40 };
const TOWARD = unit([0.35, -0.75, 0.7]);
const RIGHT = unit(cross([0, 0, 1], TOWARD));
const UP = cross(TOWARD, RIGHT);
const LIGHT = unit([0.5, -0.3, 0.8]);

function picture(mesh: MeshResult): string {
  const { positions } = mesh;
  const cells = new Cells(mesh);
  const twins = cells.findTwins();
  const isShown = (cell: number): boolean => {
    const [x, y, z] = meanOf(positions, cells.cornersOf(cell));
    return x < 8 || y > 0 || z < 7.2;
  };
  const faces: { depth: number; svg: string }[] = [];
  cells.forEachSide((side) => {
    if (!isShown(cellOf(side)) || (twins[side] >= 0 && isShown(cellOf(twins[side])))) return;
    const loop = cells.loopOf(side);
    const corners = loop.map((vertex): Point => pointAt(positions, vertex));
    const normal = unit(cross(minus(corners[2], corners[0]), minus(corners.at(-1)!, corners[1])));
    if (inner(normal, TOWARD) <= 0) return;
    const fill = `hsl(${HUES[cells.blockOf(cellOf(side)).shape]} 65% ${56 + 24 * inner(normal, LIGHT)}%)`;
    const points = corners.map((corner) => `${inner(corner, RIGHT)},${-inner(corner, UP)}`).join(' ');
    faces.push({ depth: inner(meanOf(positions, loop), TOWARD), svg: `<polygon points="${points}" fill="${fill}"/>` });
  });
  const polygons = faces.sort((a, b) => a.depth - b.depth).map(({ svg }) => svg);
  return `<svg viewBox="-22 -28 82 53" stroke="#223" stroke-width="0.07" stroke-linejoin="round">${polygons.join('')}</svg>`;
}

const figures: string[] = [];
for (const cells of ['hex-core', 'hex-dominant'] as const) {
  const mesh = await tetrahedralize(LEVER, { cells, edgeLength: '2%' });
  const share = Math.round(100 * mesh.report.volumeShares!.hexahedra);
  figures.push(`<figure>${picture(mesh)}<b>--cells ${cells}</b>: ${share}% of the volume in hexahedra</figure>`);
}
const legend = Object.entries(HUES).map(([shape, hue]) => `<span style="color: hsl(${hue} 65% 60%)">■</span> ${shape}`);
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 550 } });
  await page.setContent(`<style>
      body { margin: 0; color: #4a5565; font: 20px 'Liberation Sans', sans-serif; text-align: center }
      figure { display: inline-block; width: 690px; margin: 0 0 20px }
    </style>${figures.join('')}<div>${legend.join('&emsp;')}</div>`);
  const path = fileURLToPath(new URL('../../docs/images/hexahedra.jpg', import.meta.url));
  await page.screenshot({ type: 'jpeg', quality: 80, path });
} finally {
  await browser.close();
}
