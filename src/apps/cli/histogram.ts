import type { Distribution } from '../../base/report.js';
import { figure, whole } from '../../base/figures.js';

const WIDTH = 40;
const EIGHTHS = '▏▎▍▌▋▊▉';

/** One bar a bin. A bin that holds anything shows, however little, since the worst elements are always few. */
export function histogramLines({ edges, counts, min, max }: Distribution, unit: string = ''): string[] {
  const tallest = Math.max(...counts);
  const last = counts.length - 1;
  const ranges = counts.map((_, i) => {
    const from = i === 0 ? Math.min(min, edges[0]) : edges[i];
    const to = i === last ? Math.max(max, edges[i + 1]) : edges[i + 1];
    return `${figure(from, 3)} to ${figure(to, 3)}${unit}`;
  });
  const rangeWidth = Math.max(...ranges.map((range) => range.length));
  return counts.map((count, i) => {
    const eighths = Math.ceil((8 * WIDTH * count) / tallest);
    const bar = '█'.repeat(eighths >> 3) + (EIGHTHS[(eighths & 7) - 1] ?? '');
    return `${ranges[i].padStart(rangeWidth)}  ${whole(count).padStart(whole(tallest).length)}  ${bar}`.trimEnd();
  });
}
