import { figure } from '../../base/figures.js';
import { inner, norm, pointAt } from '../../base/points.js';
import type { LayerCoverage, Warning } from '../../base/report.js';
import type { Front, Walls } from './front.js';
import { spanOf } from './simplices.js';

/** A tag that has all the layers on less of its area gets a warning. */
const EXPECTED_COVERAGE = 0.9;

/** `firsts` has the height of the first layer at each column, at the working scale. */
export function reportCoverage(
  front: Front,
  walls: Walls,
  firsts: Float64Array,
  scale: number,
  count: number,
): { boundaryLayers: LayerCoverage[]; warnings: Warning[] } {
  const { tags, size } = front.mesh;
  const sums = tags.names.map(() => ({ area: 0, covered: 0, volume: 0, least: Infinity }));
  for (const { face, corners, normal } of front.faces) {
    if (!walls.isWall(face)) continue;
    const sum = sums[tags.ids[face]];
    const span = norm(spanOf(corners.map((vertex) => pointAt(front.positions, vertex)))) / scale;
    const area = size === 4 ? span / 2 / scale : span;
    sum.area += area;
    const heights = front
      .columnsOf(corners)
      .map((column) => firsts[column] * inner(front.columns[column].mitre, normal));
    if (heights.includes(0)) continue;
    const height = heights.reduce((a, b) => a + b) / heights.length / scale;
    sum.covered += area;
    sum.volume += area * height;
    sum.least = Math.min(sum.least, height);
  }
  const boundaryLayers = sums.flatMap(({ area, covered, volume, least }, id) => {
    if (area === 0) return [];
    const [firstHeight, leastFirstHeight] = covered > 0 ? [volume / covered, least] : [0, 0];
    return { tag: tags.names[id], area, coverage: covered / area, firstHeight, leastFirstHeight };
  });

  const short = boundaryLayers.filter(({ coverage }) => coverage < EXPECTED_COVERAGE).sort((a, b) => b.area - a.area);
  if (short.length === 0) return { boundaryLayers, warnings: [] };
  const others = short.length > 1 ? `, and ${short.length - 1} smaller tags fall short too` : '';
  const message = `only ${figure(100 * short[0].coverage, 3)}% of ${short[0].tag} has all ${count} layers${others}; they end at sharp edges, and shorter edges there lose less`;
  return { boundaryLayers, warnings: [{ code: 'layers-missed', message }] };
}
