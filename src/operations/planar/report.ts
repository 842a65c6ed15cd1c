// Holds the finished mesh against the drawing.
import type { TriangleMesh } from '../../base/drawing.js';
import { counted, figure, place } from '../../base/figures.js';
import type { LayerCoverage, Warning } from '../../base/report.js';
import type { Run } from '../../parallel/run.js';
import type { Point } from '../../base/types.js';
import { describeDelaunayFaults, findPlanarDelaunayFaults } from '../../measure/delaunay.js';
import { asksForDelaunay } from '../../options/delaunay-options.js';
import { type TriangleQuality, measureTriangles } from '../../measure/triangle-quality.js';
import type { PlanarOptions } from '../../options/planar-options.js';
import type { Cleaned } from './clean.js';
import type { Bends } from './curve.js';
import { DEGREE } from './geometry.js';
import { findLost } from './lost.js';
import { type Topology, topologyOf } from './topology.js';
import { OUTSIDE } from './triangulation.js';

const MOST_AREA_CHANGE = 0.01;
/** An angle below this is worth a warning even where none was asked for. */
const POOR_ANGLE = 10;

/** What a run of `triangulate` did and what came of it. Lengths are in model units. */
export interface PlanarReport {
  vertices: number;
  triangles: number;
  /** With boundary layers. Their `area` is a length, and `quality` leaves their elements out. */
  boundaryLayers?: LayerCoverage[];
  quadrilaterals?: number;
  /** With `cells` of `hex-core` or `hex-dominant`: the share of the area in quadrilaterals, and the least sine at their corners. */
  quadrilateralShare?: number;
  scaledJacobian?: number;
  area: number;
  epsilon: number;
  edgeLength: number;
  quality: TriangleQuality;
  /** Every region of the drawing. One that was only a hairline may have no area in the mesh. */
  regions: { name: string; area: number; drawnArea: number }[];
  /** Lines and points that lie farther than epsilon from the mesh, the longest first. */
  lost: { length: number; at: Point }[];
  /** A bound on the distance from the edges in `boundary` to the input. */
  distances: { boundaryToInput: number };
  /** Time by stage, in the order in which they ran. */
  seconds: Record<string, number>;
  warnings: Warning[];
}

/** A finished mesh of a drawing, with how the run went. */
export interface PlanarResult extends TriangleMesh {
  report: PlanarReport;
}

export function reportOn(
  mesh: TriangleMesh,
  bends: Bends,
  cleaned: Cleaned,
  edgeLength: number,
  options: PlanarOptions,
  run: Run,
): PlanarReport {
  const { editor } = bends;
  const { scene, regionNames } = cleaned.domain;
  const unit = scene.toResult;
  const pointAt = (x: number, y: number): Point => [x * unit, y * unit, 0];
  const shown = (point: Point): string => place(point.slice(0, 2));
  const { area, regionAreas, quality } = measureTriangles(mesh);
  const areaOf = new Map(mesh.regions.names.map((name, id) => [name, regionAreas[id]]));
  const regions = regionNames.map((name, label) => ({
    name,
    area: areaOf.get(name) ?? 0,
    drawnArea: cleaned.areas[label] * unit * unit,
  }));
  const lost = findLost(cleaned.domain, editor).map(({ length, x, y }) => ({
    length: length * unit,
    at: pointAt(x, y),
  }));
  const warnings: Warning[] = [];
  const warn = (code: Warning['code'], message: string): number => warnings.push({ code, message });

  if (run.wasCutShort) warn('stopped-early', `${run.stopReason}; this is the best mesh so far`);
  if (lost.length > 0) {
    const total = figure(lost.reduce((sum, piece) => sum + piece.length, 0));
    const where = `${lost.length === 1 ? 'at' : `in ${lost.length} pieces, the longest at`} ${shown(lost[0].at)}`;
    warn(
      'lost-input',
      `input of length ${total} is farther than epsilon from the mesh, ${where}; what encloses nothing is left out`,
    );
  }

  const changeOf = (region: (typeof regions)[number]): number => Math.abs(region.area - region.drawnArea);
  const changed = regions.filter((region) => changeOf(region) > MOST_AREA_CHANGE * region.drawnArea);
  if (changed.length > 0) {
    const worst = changed.reduce((a, b) => (changeOf(b) > changeOf(a) ? b : a));
    const [x, y] = cleaned.places[regions.indexOf(worst)];
    const others =
      changed.length > 1 ? `, and ${counted(changed.length - 1, 'other region')} changed by over 1% too` : '';
    warn(
      'shape-changed',
      `the region ${JSON.stringify(worst.name)} at ${shown(pointAt(x, y))} has the area ${figure(worst.area)} instead of ${figure(worst.drawnArea)}${others}; a smaller --epsilon keeps thinner shapes`,
    );
  }
  const topology = topologyOf(editor.mesh);
  if (cleaned.widest && (topology.parts !== cleaned.topology.parts || topology.holes !== cleaned.topology.holes)) {
    const { x, y, width } = cleaned.widest;
    const told = ({ parts, holes }: Topology): string => `${counted(parts, 'part')} with ${counted(holes, 'hole')}`;
    warn(
      'shape-changed',
      `closing gaps and slivers turned ${told(cleaned.topology)} into ${told(topology)}; the widest was ${figure(width * unit)} at ${shown(pointAt(x, y))}, and a smaller --epsilon keeps it`,
    );
  }

  let boundaryToInput = 0;
  let stray: number | undefined;
  for (const edge of editor.borders()) {
    const error = bends.errorOf(edge);
    boundaryToInput = Math.max(boundaryToInput, error * unit);
    if (error > editor.chainOf(edge).tolerance) stray = editor.mesh.origins[edge];
  }
  const vertexAt = (vertex: number): string =>
    shown(pointAt(editor.mesh.xy[2 * vertex], editor.mesh.xy[2 * vertex + 1]));
  if (stray !== undefined)
    warn('shape-changed', `the edge at ${vertexAt(stray)} is not proved to be within epsilon of the input`);

  const { minAngle = POOR_ANGLE } = options;
  if (quality.angle.min < minAngle)
    warn(
      'quality-missed',
      `the smallest angle is ${figure(quality.angle.min)}°, below the target of ${minAngle}°, at ${shown(quality.angle.worstAt)}; look there for a wedge in the input that forbids more`,
    );
  const ratio = 0.5 / Math.sin(quality.angle.min * DEGREE);
  if (ratio > (options.radiusEdge ?? Infinity))
    warn(
      'quality-missed',
      `the largest radius-edge ratio is ${figure(ratio)}, above the bound of ${options.radiusEdge}, at ${shown(quality.angle.worstAt)}; look there for a wedge in the input that forbids less`,
    );
  const failure = asksForDelaunay(options) && describeDelaunayFaults(findPlanarDelaunayFaults(mesh), 'edge');
  if (failure) {
    const message = `${failure.message}; Voronoi lengths may be negative there, where a small angle in the input may forbid more`;
    warnings.push({ code: 'not-delaunay', message, at: failure.at });
  }
  const starts = editor.mesh
    .borders()
    .flatMap((edge) => (editor.mesh.labelRightOf(edge) === OUTSIDE ? [editor.mesh.origins[edge]] : []));
  const pinches = new Set(starts.sort((a, b) => a - b).filter((vertex, i) => vertex === starts[i + 1]));
  if (pinches.size > 0)
    warn(
      'not-manifold',
      `the boundary touches itself at ${counted(pinches.size, 'vertex', 'vertices')}, such as ${vertexAt([...pinches][0])}`,
    );

  return {
    vertices: mesh.positions.length / 3,
    triangles: mesh.triangles.length / 3,
    area,
    epsilon: editor.chains.reduce((most, { tolerance }) => Math.max(most, tolerance), 0) * unit,
    edgeLength: edgeLength * unit,
    quality,
    regions,
    lost,
    distances: { boundaryToInput },
    seconds: run.seconds,
    warnings,
  };
}
