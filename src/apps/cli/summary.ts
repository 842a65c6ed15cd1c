import type { Report } from '../../base/report.js';
import { columns, counted, duration, figure } from '../../base/figures.js';

const MOST_NAMES = 8;

/** The few lines with which a meshing run ends. */
export function summaryLines(outputs: string[], report: Report, seconds: number, regions: string[] = []): string[] {
  const { dihedral, energy } = report.quality;
  const rows = [
    ['angles', `${dihedral.min.toFixed(1)}° to ${dihedral.max.toFixed(1)}°`],
    ['energy', `${figure(energy.max, 3)} at worst, ${figure(energy.mean, 3)} on average`],
    ['volume', figure(report.volume, 6)],
    ...(regions.length > 1 ? [['regions', listed(regions)]] : []),
    ['distance', distanceText(report)],
    ...(report.holeArea > 0 ? [['holes', `closed with faces of area ${figure(report.holeArea)}`]] : []),
    ['time', duration(seconds)],
  ];
  const counts = `${counted(report.tetrahedra, 'tetrahedron', 'tetrahedra')}, ${counted(report.vertices, 'vertex', 'vertices')}`;
  return [`${outputs.join(', ')}: ${counts}`, ...columns(rows).map((line) => `  ${line}`)];
}

function listed(names: string[]): string {
  const more = names.length - MOST_NAMES;
  return names.slice(0, MOST_NAMES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function distanceText(report: Pick<Report, 'distances' | 'epsilon'>): string {
  const { boundaryToInput, inputToSolid } = report.distances;
  return `${figure(boundaryToInput, 2)} to the input, ${figure(inputToSolid, 2)} from it (epsilon ${figure(report.epsilon, 2)})`;
}
