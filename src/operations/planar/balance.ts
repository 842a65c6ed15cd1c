// Chords cut the bulges off a region. Where that costs it too much of its area, the worst of them are split.
import type { Editor } from './editor.js';
import { OUTSIDE } from './triangulation.js';

/** A little less than the 1% that is promised. */
const MOST_ERROR = 0.008;
/** The area under a polynomial through evenly spaced heights, by Simpson's rules, as a share of their sum. */
const NODE_WEIGHTS = [0, 0, 2 / 3, 3 / 8];

/** `cleaned` is the area of each region out to its chains, and `drawn` what it should be. Returns whether any was split. */
export function balanceAreas(editor: Editor, drawn: Float64Array, cleaned: Float64Array): boolean {
  const { mesh } = editor;
  const errors = cleaned.map((area, label) => area - drawn[label]);
  const cuts = Array.from(drawn, (): { a: number; b: number; gain: number }[] => []);
  for (const edge of editor.borders()) {
    const loss = areaCutOff(editor, edge);
    editor.chainOf(edge).sides.forEach((label, side) => {
      if (label === OUTSIDE) return;
      const gain = side === 0 ? -loss : loss;
      errors[label] += gain;
      cuts[label].push({ a: mesh.origins[edge], b: mesh.target(edge), gain });
    });
  }
  const count = mesh.vertexCount;
  cuts.forEach((own, label) => {
    const sign = Math.sign(errors[label]);
    // No split brings back what cleaning took.
    const allowed = Math.max(MOST_ERROR * drawn[label], Math.abs(cleaned[label] - drawn[label]) + 0.001 * drawn[label]);
    let excess = Math.abs(errors[label]) - allowed;
    if (excess <= 0 || cleaned[label] < drawn[label] / 2) return;
    excess += 0.001 * drawn[label];
    for (const { a, b, gain } of own.sort((p, q) => sign * (q.gain - p.gain))) {
      if (excess <= 0 || sign * gain <= 0) break;
      const edge = mesh.findEdge(a, b);
      // Two chords cut off a quarter of what one does.
      excess -= 0.75 * sign * gain;
      if (edge >= 0 && mesh.isBorder(edge) && mesh.length(edge) > 2 * editor.goals.shortestEdge)
        editor.splitBorder(edge);
    }
  });
  return mesh.vertexCount > count;
}

/** The area between a border and its chain: positive where the chain is to its right. */
function areaCutOff(editor: Editor, edge: number): number {
  const { mesh, goals } = editor;
  const [chain, from, to] = [editor.chainOf(edge), editor.placeBehind(edge), editor.placeAhead(edge)];
  const [ax, ay, bx, by] = [mesh.origins[edge], mesh.target(edge)].flatMap((v) => [mesh.xy[2 * v], mesh.xy[2 * v + 1]]);
  const heightOf = (x: number, y: number): number => (x - ax) * (by - ay) - (y - ay) * (bx - ax);
  const area = chain.areaAround(from, to, ax, ay) + heightOf(chain.moveTo(to).x, chain.y) / 2;
  if (goals.order === 1) return area;
  const [xs, ys] = chain.nodesBetween(from, to, goals.order);
  return xs.reduce((left, x, k) => left - NODE_WEIGHTS[goals.order] * heightOf(x, ys[k]), area);
}
