// What was drawn, and ends up farther than epsilon from the mesh.
import RBush from 'rbush';
import { DisjointSets } from '../../../kernel/arrays.js';
import type { Domain } from './domain.js';
import type { Editor } from './editor.js';
import { type Box, boxAround, distanceToSegment, norm } from './geometry.js';
import { BOX_CORNERS, NONE, OUTSIDE, triangleOf } from './triangulation.js';

/** A connected piece of line, by its length and a point on it. */
export interface LostLine {
  length: number;
  x: number;
  y: number;
}

/** Only borders that were dropped, and lone points, can be lost: an edge is held to its chain both ways. Longest first. */
export function findLost({ dropped, scene }: Domain, editor: Editor): LostLine[] {
  const { mesh } = editor;
  const { xy } = mesh;
  const lines = Array.from({ length: dropped.length / 4 }, (_, i) => dropped.slice(4 * i, 4 * i + 4));
  for (let vertex = BOX_CORNERS; vertex < mesh.vertexCount; vertex++)
    if (
      mesh.pinned[vertex] &&
      mesh.leaving[vertex] !== NONE &&
      !mesh.spokes(vertex).some((edge) => mesh.isMeshed(triangleOf(edge)))
    )
      lines.push([xy[2 * vertex], xy[2 * vertex + 1], xy[2 * vertex], xy[2 * vertex + 1]]);
  if (lines.length === 0) return [];
  const outer = mesh.borders().filter((edge) => mesh.labelRightOf(edge) === OUTSIDE);
  const endsOf = (edge: number): [number, number, number, number] => {
    const [a, b] = [mesh.origins[edge], mesh.target(edge)];
    return [xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1]];
  };
  const tree = new RBush<Box>().load(outer.map((edge) => boxAround(...endsOf(edge), 0, edge)));
  let near = triangleOf(mesh.leaving[0]);
  const isLost = (x: number, y: number): boolean => {
    const isNear = ({ item }: Box): boolean => distanceToSegment(x, y, ...endsOf(item)) <= scene.epsilon;
    if (tree.search(boxAround(x, y, x, y, scene.epsilon)).some(isNear)) return false;
    near = mesh.locate(x, y, near);
    return !mesh.isMeshed(near);
  };

  const pieces = new DisjointSets(lines.length);
  const lineAt = new Map<string, number>();
  const losses = lines.map(([ax, ay, bx, by], i): LostLine | undefined => {
    const length = norm(bx - ax, by - ay);
    const steps = Math.min(Math.ceil(length / scene.epsilon) + 1, 256);
    const shares = Array.from({ length: steps }, (_, k) => k / Math.max(steps - 1, 1));
    const lost = shares.filter((t) => isLost(ax + t * (bx - ax), ay + t * (by - ay)));
    if (lost.length === 0) return undefined;
    for (const end of [`${ax},${ay}`, `${bx},${by}`]) {
      pieces.join(i, lineAt.get(end) ?? i);
      lineAt.set(end, i);
    }
    const t = lost[lost.length >> 1];
    return { length: (length * lost.length) / steps, x: ax + t * (bx - ax), y: ay + t * (by - ay) };
  });
  const joined = new Map<number, LostLine>();
  losses.forEach((loss, i) => {
    const piece = joined.get(pieces.find(i));
    if (loss && piece) piece.length += loss.length;
    else if (loss) joined.set(pieces.find(i), loss);
  });
  return [...joined.values()].sort((a, b) => b.length - a.length);
}
