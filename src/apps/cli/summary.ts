import type { PlanarReport } from '../../operations/planar/report.js';
import type { CellQuality, Distribution, Report, ShapeReport, Stretched } from '../../base/report.js';
import { columns, counted, duration, figure, whole } from '../../base/figures.js';
import { CELL_ARRAYS, CELL_SHAPES, type CellArrays } from '../../mesh/cells.js';
import { describeTopology } from '../../measure/shape.js';

const MOST_NAMES = 8;

/** The few lines with which a meshing run ends. */
export function summaryLines(
  outputs: string[],
  report: Report | PlanarReport,
  seconds: number,
  regions: string[] = [],
  moreRows: string[][] = [],
): string[] {
  const rows = [
    ...(!('volume' in report) ? planarRows(report, regions) : volumeRows(report, regions)),
    ...layerRows(report),
    ...moreRows,
    ['time', duration(seconds)],
  ];
  return [`${outputsText(outputs)}: ${countsLine(report)}`, ...columns(rows).map((line) => `  ${line}`)];
}

function planarRows(report: PlanarReport, regions: string[]): string[][] {
  const { quality, area, distances, epsilon, quadrilateralShare: share, scaledJacobian = 1 } = report;
  return [
    ...(share === undefined
      ? []
      : [['by area', `${percent(share)} quadrilaterals, of scaled Jacobian ${scaledJacobian.toFixed(2)} at worst`]]),
    ['angles', anglesText(quality.angle)],
    ...(quality.jacobian ? [['Jacobian', `at least ${figure(quality.jacobian, 2)} of the straight triangle's`]] : []),
    ['area', figure(area, 6)],
    ...(regions.length > 1 ? [['regions', listed(regions)]] : []),
    ['distance', `at most ${figure(distances.boundaryToInput, 2)} to the input (epsilon ${figure(epsilon, 2)})`],
  ];
}

function volumeRows(report: Report, regions: string[]): string[][] {
  const { dihedral, energy } = report.quality;
  const ofTetrahedra = [
    ['angles', anglesText(dihedral)],
    ['energy', `${figure(energy.max, 3)} at worst, ${figure(energy.mean, 3)} on average`],
    ...(report.stretched.elements > 0 ? [['stretched', stretchedText(report.stretched)]] : []),
  ];
  return [
    ...hexahedraRows(report),
    ...(report.tetrahedra > 0 ? ofTetrahedra : []),
    ['volume', volumeText(report.shape)],
    ['shape', shapeText(report.shape)],
    ...(regions.length > 1 ? [['regions', listed(regions)]] : []),
    ['distance', distanceText(report)],
    ...(report.holeArea > 0 ? [['holes', `closed with faces of area ${figure(report.holeArea)}`]] : []),
  ];
}

/** For a mesh whose parts have these numbers of elements. */
export function partsText(sizes: number[]): string {
  return `${whole(sizes.length)}, of ${whole(Math.min(...sizes))} to ${whole(Math.max(...sizes))} tetrahedra`;
}

function hexahedraRows({ volumeShares, scaledJacobian }: Report): string[][] {
  if (!volumeShares) return [];
  const shares = Object.entries(volumeShares).filter(([kind, share]) => share > 0 || kind === 'hexahedra');
  const { min = 0, mean = 0 } = scaledJacobian ?? {};
  return [
    ['by volume', shares.map(([kind, share]) => `${percent(share)} ${kind}`).join(', ')],
    ...(scaledJacobian
      ? [['hexahedra', `scaled Jacobian ${min.toFixed(2)} at worst, ${mean.toFixed(2)} on average`]]
      : []),
  ];
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

export function anglesText({ min, max }: Distribution): string {
  return `${min.toFixed(1)}° to ${max.toFixed(1)}°`;
}

export type Counts = { vertices: number; tetrahedra: number } & { [Key in keyof CellArrays]?: number };

export type PlanarCounts = Pick<PlanarReport, 'vertices' | 'triangles' | 'quadrilaterals'>;

export function countsLine(counts: Counts | PlanarCounts): string {
  const cells =
    'triangles' in counts
      ? [
          counted(counts.triangles, 'triangle'),
          ...(counts.quadrilaterals ? [counted(counts.quadrilaterals, 'quadrilateral')] : []),
        ]
      : CELL_SHAPES.flatMap((shape) => {
          const count = counts[CELL_ARRAYS[shape]];
          return count ? counted(count, shape, CELL_ARRAYS[shape]) : [];
        });
  return [...cells, counted(counts.vertices, 'vertex', 'vertices')].join(', ');
}

/** The files of an OpenFOAM mesh are named by their folder. */
export function outputsText(outputs: string[]): string {
  return [...new Set(outputs.map((path) => path.replace(/(?<=\b(constant\/polyMesh|system))\/\w+$/, '')))].join(', ');
}

function layerRows({
  boundaryLayers = [],
  nonOrthogonality,
  skewness,
}: Pick<Report, 'boundaryLayers' | keyof CellQuality>): string[][] {
  const largest = boundaryLayers.toSorted((a, b) => b.area - a.area).slice(0, MOST_NAMES);
  const lines = largest.map(
    ({ tag, coverage, firstHeight, leastFirstHeight }) =>
      `${tag}: all on ${Math.floor(1000 * coverage + 1e-6) / 10}%, the first ${figure(firstHeight, 3)} high on average and ${figure(leastFirstHeight, 3)} at least`,
  );
  if (boundaryLayers.length > largest.length)
    lines.push(`and ${boundaryLayers.length - largest.length} smaller tags, which --json lists`);
  const rows = lines.map((line, i) => [i === 0 ? 'layers' : '', line]);
  if (nonOrthogonality && skewness)
    rows.push([
      'faces',
      `non-orthogonality up to ${nonOrthogonality.max.toFixed(1)}°, skewness up to ${figure(skewness.max, 3)}`,
    ]);
  return rows;
}

function stretchedText({ elements, factor, minAngle }: Stretched): string {
  return `${counted(elements, 'element')} in thin walls, by up to ${figure(factor, 2)}; allowing for that, no angle is under ${minAngle.toFixed(1)}°`;
}

function volumeText({ regions }: ShapeReport): string {
  const [volume, drawn] = (['volume', 'inputVolume'] as const).map((key) =>
    regions.reduce((sum, region) => sum + region[key], 0),
  );
  return `${figure(volume, 6)} (${figure(drawn, 6)} was drawn)`;
}

function shapeText(shape: ShapeReport): string {
  const { welded, defeatured } = shape;
  return [
    describeTopology(shape),
    ...(welded.length > 0 ? [`${counted(welded.length, 'gap')} welded`] : []),
    ...(defeatured.length > 0 ? [`${counted(defeatured.length, 'feature')} let go`] : []),
  ].join('; ');
}

export function listed(names: string[]): string {
  const more = names.length - MOST_NAMES;
  return names.slice(0, MOST_NAMES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function distanceText(report: Pick<Report, 'distances' | 'epsilon'>): string {
  const { boundaryToInput, inputToSolid } = report.distances;
  return `${figure(boundaryToInput, 2)} to the input, ${figure(inputToSolid, 2)} from it (epsilon ${figure(report.epsilon, 2)})`;
}
