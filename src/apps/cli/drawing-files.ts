// What the commands do with a drawing, or with a mesh of the plane.
import { type Drawing, type TriangleMesh, orderOf } from '../../base/drawing.js';
import { TetsmithError } from '../../base/errors.js';
import { columns, counted, figure, place, whole } from '../../base/figures.js';
import { findPlanarDelaunayFaults } from '../../measure/delaunay.js';
import { measureTriangles } from '../../measure/triangle-quality.js';
import { checkTriangles } from '../../measure/triangle-validity.js';
import { splitQuadrilaterals } from '../../mesh/split-cells.js';
import { measureDrawingFidelity } from '../../operations/planar/fidelity.js';
import { DEGREE } from '../../operations/planar/geometry.js';
import { extentOf } from '../../operations/planar/intake.js';
import { triangulate } from '../../operations/planar/triangulate.js';
import type { AnyMeshOptions, PlanarOptions } from '../../options/planar-options.js';
import { triangleCountsOf } from './conversion.js';
import { isUntangled, judgeDelaunay } from './delaunay-verdict.js';
import { EXIT } from './exit-codes.js';
import { type Finding, validityFindings } from './findings.js';
import { histogramLines } from './histogram.js';
import { printJson, printLines } from './print.js';
import { anglesText, listed, type PlanarCounts } from './summary.js';

/** `info` for a drawing, which is meshed coarsely to see what it encloses. */
export async function describeDrawing(file: string, format: string, drawing: Drawing, json?: boolean): Promise<void> {
  const { shapes, unit } = drawing;
  const [left, bottom, right, top] = extentOf(shapes);
  const mesh = await triangulate(drawing, { edgeLength: '50%' }).catch((error) => {
    if (error instanceof TetsmithError && error.code === 'no-solid') return undefined;
    throw error;
  });
  const info = {
    file,
    format,
    shapes: shapes.length,
    curves: shapes.reduce((sum, { paths }) => sum + paths.flat().length, 0),
    bounds: left <= right ? [[left, bottom], [right, top]] : undefined, // prettier-ignore
    diagonal: left <= right ? Math.hypot(right - left, top - bottom) : 0,
    unit,
    area: mesh?.report.regions.reduce((sum, { drawnArea }) => sum + drawnArea, 0) ?? 0,
    regions: mesh?.regions.names ?? [],
    parts: [...new Set(shapes.flatMap(({ name }) => name ?? []))],
    tags: mesh?.tags.names ?? [],
    warnings: mesh?.report.warnings.filter(({ code }) => code !== 'quality-missed') ?? [],
  };
  if (json) return printJson(info);
  printRows([
    ['format', format],
    ['shapes', whole(info.shapes)],
    ['curves', whole(info.curves)],
    ['bounds', info.bounds?.map(place).join(' to ')],
    ['diagonal', `${figure(info.diagonal, 6)} ${unit ?? ''}`],
    ['area', mesh ? figure(info.area, 5) : 'none is enclosed'],
    ['regions', listed(info.regions)],
    ['parts', listed(info.parts)],
    ['tags', listed(info.tags)],
    ...info.warnings.map(({ message }, i) => [i === 0 ? 'defects' : '', message]),
  ]);
}

interface CheckFlags {
  against?: { drawing?: Drawing };
  options: AnyMeshOptions;
  quiet?: boolean;
  json?: boolean;
}

/** `check` for a mesh of the plane. */
export async function checkTriangleFile(file: string, mesh: TriangleMesh, flags: CheckFlags): Promise<void> {
  const { against, options, quiet, json } = flags;
  if (against && !against.drawing)
    throw new TetsmithError('bad-option', `${file} is a mesh of the plane, so --against needs a drawing`);
  const validity = checkTriangles(mesh);
  const { boundary, ...counts } = validity;
  const distances =
    against && (await measureDrawingFidelity(splitQuadrilaterals(mesh), against.drawing!, options as PlanarOptions));
  const findings: Finding[] = [...validityFindings(validity, 'edge')];
  const beyond = (code: string, what: string, at?: number[]): unknown =>
    at && findings.push({ code, isFault: true, message: `${what}, the farthest at ${place(at)}` });
  beyond('stray', 'the boundary is farther than epsilon from the drawing', distances?.strayAt);
  beyond('lost', 'some of what the drawing encloses is farther than epsilon from the mesh', distances?.lostAt);
  beyond('extra', 'the mesh covers what the drawing leaves open', distances?.extraAt);
  const { area, quality } = measureTriangles(mesh);
  const ratio = { max: 0.5 / Math.sin(quality.angle.min * DEGREE), worstAt: quality.angle.worstAt };
  const isPlain = !mesh.quadrilaterals && !mesh.midNodes && isUntangled(validity);
  const delaunay = judgeDelaunay(
    'edge',
    options,
    isPlain ? { faults: findPlanarDelaunayFaults(mesh), ratio } : undefined,
  );
  findings.push(...delaunay.findings);
  const faults = findings.filter(({ isFault }) => isFault);
  const verdict = {
    file,
    valid: faults.length === 0,
    findings,
    ...countsOf(mesh),
    ...counts,
    outerEdges: boundary.length / 2,
    area,
    quality,
    delaunay: delaunay.facts,
    distances,
  };
  if (!verdict.valid) process.exitCode = EXIT.fault;
  if (json) return printJson(verdict);
  if (quiet) return verdict.valid ? undefined : printLines(faults.map(({ message }) => `${file}: ${message}`));
  printRows([
    ['triangles', trianglesText(verdict)],
    ['quadrilaterals', verdict.quadrilaterals ? whole(verdict.quadrilaterals) : undefined],
    ['vertices', whole(verdict.vertices)],
    ['components', whole(verdict.components)],
    ['area', figure(area, 6)],
    ['angles', `${anglesText(quality.angle)}, the worst at ${place(quality.angle.worstAt.slice(0, 2))}`],
    ['Delaunay', delaunay.text],
    ['boundary to drawing', distances && figure(distances.boundaryToInput, 3)],
    ['drawing to mesh', distances && figure(distances.inputToSolid, 3)],
    ['epsilon', distances && figure(distances.epsilon, 3)],
  ]);
  printLines([
    '',
    ...histogramLines(quality.angle, '°').map((line) => `  ${line}`),
    '',
    ...findings.map(({ isFault, message }) => `${isFault ? 'fault' : 'note'}: ${message}`),
    `${file}: ${verdict.valid ? 'valid' : counted(faults.length, 'fault')}`,
  ]);
}

function countsOf(mesh: TriangleMesh): PlanarCounts & { order: number } {
  return { ...triangleCountsOf(mesh), order: orderOf(mesh) };
}

function trianglesText({ triangles, order }: { triangles: number; order: number }): string {
  return order > 1 ? `${whole(triangles)} of order ${order}` : whole(triangles);
}

function printRows(rows: (string | undefined)[][]): void {
  printLines(columns(rows.filter((row): row is string[] => Boolean(row[1]))));
}
