import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { counted, duration, whole } from '../../../base/figures.js';
import type { Row } from '../row.js';
import { type Dot, histogramPlot, scatterPlot } from './plots.js';
import { STYLE } from './style.js';
import type { Cell, Table } from './table.js';

const ANGLE_EDGES = [0, 5, 10, 15, 20, 25, 30, 35, 40, 45];
const ENERGY_EDGES = [3, 4, 5, 6, 7, 8, 9, 10, 20, 100, 1000];
const DISTANCE_EDGES = [0, 0.2, 0.4, 0.6, 0.8, 1, 2, 10, 100];

const overEpsilon = (distance: number | undefined, { epsilon }: Row): number | undefined =>
  epsilon && distance !== undefined ? Math.round((1000 * distance) / epsilon) / 1000 : undefined;

const COLUMNS: [title: string, cell: (row: Row) => Cell | undefined, isText?: boolean][] = [
  ['model', (row) => row.name, true],
  ['status', (row) => row.cause ?? row.status, true],
  ['triangles', (row) => row.triangles ?? row.planarTriangles],
  ['open edges', (row) => row.openEdges],
  ['non-manifold edges', (row) => row.nonManifoldEdges],
  ['tetrahedra', (row) => row.tetrahedra],
  ['least angle', (row) => row.minDihedral ?? row.minAngle],
  ['most energy', (row) => row.maxEnergy],
  ['to input, in ε', (row) => overEpsilon(row.boundaryToInput, row)],
  ['from input, in ε', (row) => overEpsilon(row.inputToSolid, row)],
  ['seconds', (row) => row.seconds],
  ['MB', (row) => row.megabytes],
  ['cause or warnings', (row) => row.message ?? row.warnings, true],
];

/** One page that needs no other file. Names reach it only as JSON, and its policy lets no script run but its own. */
export function* reportPage(title: string, rows: () => Iterable<Row>): Generator<string> {
  const script = readFileSync(new URL('table.js', import.meta.url), 'utf8');
  const hash = createHash('sha256').update(script).digest('base64');
  const heading = title.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
  yield `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>${heading}: tetsmith batch</title>
<style>${STYLE}</style>
<h1>${heading}</h1>
${overview(rows())}
<nav aria-label="Table">
<input id="filter" type="search" placeholder="Filter by name, status or cause" aria-label="Filter">
<output></output><button id="previous">Previous</button><button id="next">Next</button>
</nav>
<div class="scroll"><table><thead><tr></tr></thead><tbody></tbody></table></div>
<noscript>The table needs JavaScript. results.csv has the same rows.</noscript>
`;
  const columns: Table['columns'] = COLUMNS.map(([title, , isText = false]) => ({ title, isText }));
  yield `<script id="data" type="application/json">{"columns":${inert(columns)},"rows":[`;
  let separator = '';
  for (const row of rows()) {
    yield `${separator}\n${inert([...COLUMNS.map(([, cell]) => cell(row)), row.thumbnail])}`;
    separator = ',';
  }
  yield `]}</script>\n<script type="module">${script}</script>\n</html>\n`;
}

/** JSON in which no text can end the element that holds it. */
function inert(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}

function overview(rows: Iterable<Row>): string {
  const byTriangles: Dot[] = [];
  const byTetrahedra: Dot[] = [];
  const [angles, energies, outward, inward]: number[][] = [[], [], [], []];
  const causes = new Map<string, number>();
  let warned = 0;
  let seconds = 0;
  let tetrahedra = 0;
  for (const row of rows) {
    const failed = row.status === 'failed';
    seconds += row.seconds ?? 0;
    tetrahedra += row.tetrahedra ?? 0;
    byTriangles.push({ x: row.triangles ?? row.planarTriangles ?? 0, y: row.seconds ?? 0, failed });
    if (failed) {
      const cause = String(row.cause).replace(/[^\w-]/g, '');
      causes.set(cause, (causes.get(cause) ?? 0) + 1);
      continue;
    }
    if (row.warnings) warned++;
    outward.push(overEpsilon(row.boundaryToInput, row)!);
    if (row.minAngle !== undefined) {
      angles.push(row.minAngle);
      continue;
    }
    inward.push(overEpsilon(row.inputToSolid, row)!);
    if (row.repair) continue;
    byTetrahedra.push({ x: row.tetrahedra!, y: row.seconds!, failed });
    angles.push(row.minDihedral!);
    energies.push(row.maxEnergy ?? Infinity);
  }
  const models = byTriangles.length;
  const done = outward.length;
  const median = (values: number[], show: (value: number) => string): string =>
    values.length > 0 ? show(values.toSorted((a, b) => a - b)[values.length >> 1]) : '–';
  const tiles = {
    // Rounded down, so that one failure in ten thousand is not shown as none.
    'success rate': models > 0 ? `${Math.floor((10_000 * done) / models) / 100}%` : '–',
    failed: whole(models - done),
    'with warnings': whole(warned),
    tetrahedra: whole(tetrahedra),
    'median least angle': median(angles, (angle) => `${angle.toFixed(1)}°`),
    'median time': median(
      byTriangles.filter(({ failed }) => !failed).map(({ y }) => y),
      duration,
    ),
    'total time': duration(seconds),
  };
  const failures = [...causes].sort((a, b) => b[1] - a[1]).map(([cause, count]) => `${whole(count)} ${cause}`);
  return `<p>${whole(done)} of ${counted(models, 'model')} done.${failures.length > 0 ? ` Failed: ${failures.join(', ')}.` : ''}</p>
<dl>${Object.entries(tiles)
    .map(([name, value]) => `<div><dt>${name}</dt><dd>${value}</dd></div>`)
    .join('')}</dl>
<div class="plots">
${scatterPlot('Time against input size (failures in red)', 'triangles', 'seconds', byTriangles)}
${scatterPlot('Time against output size', 'tetrahedra', 'seconds', byTetrahedra)}
${histogramPlot('Smallest dihedral angle', 'degrees', ANGLE_EDGES, angles)}
${histogramPlot('Largest energy', 'AMIPS energy', ENERGY_EDGES, energies)}
${histogramPlot('Distance from the boundary to the input', 'multiples of ε', DISTANCE_EDGES, outward)}
${histogramPlot('Distance from the input to the solid', 'multiples of ε', DISTANCE_EDGES, inward)}
</div>`;
}
