// The report's plots, as SVG. Only numbers and our own labels go into them.
import { figure, whole } from '../../../base/figures.js';

const WIDTH = 440;
const HEIGHT = 240;
const AREA = { left: 56, right: WIDTH - 20, top: 12, bottom: HEIGHT - 44 };

/** An axis: where a value lies along it, from 0 to 1, and the values to mark. */
interface Axis {
  label: string;
  share: (value: number) => number;
  ticks: number[];
  format: (value: number) => string;
}

export interface Dot {
  x: number;
  y: number;
  failed: boolean;
}

const plain = (value: number): string =>
  value >= 1e6 ? `${value / 1e6}M` : value >= 1000 ? whole(value) : figure(value);
const across = (share: number): number => Math.round(10 * (AREA.left + share * (AREA.right - AREA.left))) / 10;
const up = (share: number): number => Math.round(10 * (AREA.bottom - share * (AREA.bottom - AREA.top))) / 10;

function logarithmicAxis(label: string, values: number[]): Axis {
  const low = Math.floor(Math.log10(values.reduce((a, b) => Math.min(a, b))));
  const high = Math.max(low + 1, Math.ceil(Math.log10(values.reduce((a, b) => Math.max(a, b)))));
  const ticks = Array.from({ length: high - low + 1 }, (_, i) => 10 ** (low + i));
  return { label, ticks, format: plain, share: (value) => (Math.log10(value) - low) / (high - low) };
}

function countAxis(most: number): Axis {
  const decade = 10 ** Math.max(0, Math.floor(Math.log10(most / 5)));
  const step = [1, 2, 5, 10].map((x) => x * decade).find((x) => 5 * x >= most)!;
  const ticks = Array.from({ length: Math.ceil(most / step) + 1 }, (_, i) => i * step);
  return { label: 'models', ticks, format: plain, share: (value) => value / ticks.at(-1)! };
}

function frame(title: string, x: Axis, y: Axis, marks: string[]): string {
  const xTicks = x.ticks.map(
    (tick) => `<text x="${across(x.share(tick))}" y="${AREA.bottom + 17}">${x.format(tick)}</text>`,
  );
  const yTicks = y.ticks.map((tick) => {
    const at = up(y.share(tick));
    return `<path d="M${AREA.left} ${at}H${AREA.right}"/><text class="end" x="${AREA.left - 6}" y="${at + 4}">${y.format(tick)}</text>`;
  });
  return `<figure><figcaption>${title}</figcaption><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}">
${[...xTicks, ...yTicks, ...marks].join('')}
<text x="${across(0.5)}" y="${HEIGHT - 6}">${x.label}</text><text transform="translate(11 ${up(0.5)}) rotate(-90)">${y.label}</text>
</svg></figure>`;
}

/** Both axes are logarithmic. Dots that would fall on one pixel are drawn once. */
export function scatterPlot(title: string, xLabel: string, yLabel: string, all: Dot[]): string {
  const dots = all.filter(({ x, y }) => x > 0 && y > 0).sort((a, b) => Number(a.failed) - Number(b.failed));
  if (dots.length === 0) return '';
  const x = logarithmicAxis(
    xLabel,
    dots.map((dot) => dot.x),
  );
  const y = logarithmicAxis(
    yLabel,
    dots.map((dot) => dot.y),
  );
  const circle = (dot: Dot): string =>
    `<circle${dot.failed ? ' class="failed"' : ''} cx="${Math.round(across(x.share(dot.x)))}" cy="${Math.round(up(y.share(dot.y)))}" r="2.5"/>`;
  return frame(title, x, y, [...new Set(dots.map(circle))]);
}

/** Bars of equal width between the `edges`. The last also holds all that lies above it. */
export function histogramPlot(title: string, label: string, edges: number[], values: number[]): string {
  if (values.length === 0) return '';
  const bins = edges.length - 1;
  const counts = new Array<number>(bins).fill(0);
  for (const value of values)
    counts[
      Math.min(
        bins - 1,
        Math.max(
          0,
          edges.findLastIndex((edge) => edge <= value),
        ),
      )
    ]++;
  const overflows = values.some((value) => value > edges[bins]);
  const format = (edge: number): string => (edge === edges[bins] && overflows ? 'more' : plain(edge));
  const x: Axis = { label, ticks: edges, format, share: (edge) => edges.indexOf(edge) / bins };
  const y = countAxis(Math.max(...counts));
  const bars = counts.map((count, i) => {
    // One bad model in ten thousand must still show.
    const height = count > 0 ? Math.max(1.5, AREA.bottom - up(y.share(count))) : 0;
    const box = `x="${across(i / bins) + 1}" y="${AREA.bottom - height}" width="${across(1 / bins) - AREA.left - 2}" height="${height}"`;
    return `<rect ${box}><title>${format(edges[i])} to ${format(edges[i + 1])}: ${whole(count)}</title></rect>`;
  });
  return frame(title, x, y, bars);
}
