import { boundingBox, boxDiagonal } from '../../../kernel/vectors.js';
import type { TriangleMesh } from '../../base/drawing.js';
import { groupsOf } from '../../base/labels.js';
import { PathData } from '../path-data.js';
import { Sink } from '../sink.js';
import { xmlText } from './names.js';

const PIXELS = 1000;
/** Successive multiples of the golden angle are hues far apart. */
const HUE_STEP = 137.5;
/** Renderers give up on very long attributes. */
const ITEMS_A_PATH = 2000;

/** An SVG picture in the mesh's own coordinates with y negated. A region that is named for a colour has that colour. */
export function write(mesh: TriangleMesh): Uint8Array[] {
  const box = boundingBox(mesh.positions);
  const diagonal = boxDiagonal(box);
  const paths = new PathData(mesh);
  const number = (value: number): string => paths.number(value);
  const sink = new Sink();
  const group = (name: string, style: string, items: number[], draw: (item: number) => string): void => {
    sink.text(`<g ${style}><title>${xmlText(name)}</title>\n`);
    for (let i = 0; i < items.length; i += ITEMS_A_PATH)
      sink.text(
        `<path d="${items
          .slice(i, i + ITEMS_A_PATH)
          .map(draw)
          .join('')}"/>\n`,
      );
    sink.text('</g>\n');
  };

  const margin = diagonal / 100;
  const view = [box[0] - margin, -box[4] - margin, box[3] - box[0] + 2 * margin, box[4] - box[1] + 2 * margin];
  const [width, height] = view.slice(2).map((side) => Math.ceil((PIXELS * side) / Math.max(view[2], view[3])));
  sink.text(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="${view.map(number).join(' ')}"`,
  );
  sink.text(` stroke="#222" stroke-width="${number(diagonal / 3000)}" stroke-linejoin="round">\n`);
  for (const [i, { name, items }] of groupsOf(mesh.regions).entries()) {
    const colour = /^#[\da-f]{6}/.exec(name)?.[0];
    const style = colour
      ? `fill="${colour}" fill-opacity="0.6"`
      : `fill="hsl(${(205 + i * HUE_STEP) % 360}, 55%, 78%)"`;
    group(name, style, items, (cell) => paths.cell(cell));
  }
  for (const { name, items } of groupsOf(mesh.tags))
    group(name, `fill="none" stroke-width="${number(diagonal / 1200)}"`, items, (edge) => paths.edge(edge));
  sink.text('</svg>\n');
  return sink.finish();
}
