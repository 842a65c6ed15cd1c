import { boundingBox, boxDiagonal } from '../../../kernel/vectors.js';
import { type TriangleMesh, orderOf } from '../../base/drawing.js';
import { groupsOf } from '../../base/labels.js';
import { bezierThrough } from '../../measure/curved-triangle.js';
import { nodesOf } from '../../measure/triangle-quality.js';
import { Sink } from '../sink.js';
import { xmlText } from './names.js';

const PIXELS = 1000;
/** Successive multiples of the golden angle are hues far apart. */
const HUE_STEP = 137.5;
/** Renderers give up on very long attributes. */
const ITEMS_A_PATH = 2000;

/** An SVG picture in the mesh's own coordinates with y negated. A region that is named for a colour has that colour. */
export function write(mesh: TriangleMesh): Uint8Array[] {
  const { positions, boundary, midNodes } = mesh;
  const order = orderOf(mesh);
  const box = boundingBox(positions);
  const diagonal = boxDiagonal(box);
  const digits = Math.min(Math.max(0, 6 - Math.floor(Math.log10(diagonal))), 100);
  const number = (value: number): string => String(Number(value.toFixed(digits)));
  /** From the first of some nodes through the others. */
  const curveTo = (nodes: number[]): string => {
    const [xs, ys] = [0, 1].map((k) => bezierThrough(nodes.map((vertex) => positions[3 * vertex + k])));
    return (
      'LQC'[order - 1] +
      xs
        .slice(1)
        .map((x, i) => `${number(x)} ${number(-ys[i + 1])}`)
        .join(' ')
    );
  };
  const moveTo = (vertex: number): string => `M${number(positions[3 * vertex])} ${number(-positions[3 * vertex + 1])}`;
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
    group(name, style, items, (triangle) => {
      const at = 4 * (triangle - mesh.triangles.length / 3);
      if (at >= 0) {
        const [first, ...others] = mesh.quadrilaterals!.subarray(at, at + 4);
        return `${moveTo(first)}${others.map((vertex) => curveTo([first, vertex])).join('')}Z`;
      }
      const nodes = nodesOf(mesh, triangle);
      const side = (k: number): number[] => [
        nodes[k],
        ...nodes.slice(3 + k * (order - 1), 3 + (k + 1) * (order - 1)),
        nodes[(k + 1) % 3],
      ];
      return `${moveTo(nodes[0])}${[0, 1, 2].map((k) => curveTo(side(k))).join('')}Z`;
    });
  }
  for (const { name, items } of groupsOf(mesh.tags))
    group(name, `fill="none" stroke-width="${number(diagonal / 1200)}"`, items, (edge) => {
      const between = midNodes?.boundary.subarray((order - 1) * edge, (order - 1) * (edge + 1)) ?? [];
      return moveTo(boundary[2 * edge]) + curveTo([boundary[2 * edge], ...between, boundary[2 * edge + 1]]);
    });
  sink.text('</svg>\n');
  return sink.finish();
}
