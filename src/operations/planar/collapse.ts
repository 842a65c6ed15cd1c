// Removes the vertices that neither the edge length nor the angles need.
import { type Editor, LENGTH_SLACK } from './editor.js';
import { distance } from './geometry.js';
import { canJoin } from './simplify.js';
import { worstSineAt } from './smooth.js';
import { BOX_CORNERS, NONE, next } from './triangulation.js';

/** An edge is worth removing below this share of the length asked for. */
const SHORT = 0.7;

/** One sweep. A collapse may lower the smallest angle around it, but not below `goodAngle`. Returns how many it made. */
export function* collapseShortEdges(editor: Editor, goodAngle: number): Generator<void, number> {
  const { mesh } = editor;
  const goodSine = Math.sin(goodAngle);
  let count = 0;
  for (let vertex = mesh.vertexCount - 1; vertex >= BOX_CORNERS; vertex--) {
    if (vertex % 8192 === 0) yield;
    if (mesh.leaving[vertex] === NONE || mesh.pinned[vertex]) continue;
    const { xy } = mesh;
    const spokes = mesh.spokes(vertex);
    const chainEdges = editor.chainEdgesAt(vertex);
    const size = editor.sizeBetween(vertex, vertex, mesh.labelLeftOf(spokes[0]));
    const ways = (chainEdges ?? spokes).filter((edge) => mesh.length(edge) < SHORT * size);
    if (ways.length === 0) continue;
    let bar = Math.min(goodSine, worstSineAt(editor, spokes, xy[2 * vertex], xy[2 * vertex + 1]));
    let best = NONE;
    for (const way of ways) {
      const kept = mesh.target(way);
      const staying = spokes.filter((edge) => edge !== way && edge !== next(mesh.twins[way]));
      const sine = worstSineAt(editor, staying, xy[2 * kept], xy[2 * kept + 1]);
      const isTooLong = (edge: number): boolean =>
        (mesh.isBorder(edge) || mesh.labelLeftOf(edge) >= 0) &&
        distance(xy, kept, mesh.target(edge)) > LENGTH_SLACK * size;
      if (sine >= bar && !spokes.some(isTooLong)) [best, bar] = [way, sine];
    }
    if (best === NONE || (chainEdges && !canJoin(editor, ...chainEdges))) continue;
    mesh.collapse(best);
    count++;
  }
  return count;
}
