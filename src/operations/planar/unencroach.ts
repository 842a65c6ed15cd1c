// The triangulation is always Delaunay between its borders. This leaves no border encroached either, so that every
// circumcentre lies in its own region.
import type { Editor } from './editor.js';
import { norm } from './geometry.js';
import { refine, shareFor } from './refine.js';
import { worstSineAt } from './smooth.js';
import { OUTSIDE } from './triangulation.js';

/** An angle that faces a border stays this far short of a right angle, in radians, to survive shorter numbers in a file. */
const SAFE = 1e-6;
/** A vertex is pushed out to this many radii of the circle that it was in, but only in the first rounds. */
const CLEARANCE = 1.03;
const PUSHING_ROUNDS = 4;
/** Each round halves the borders at fault. Beside a tip of nearly no angle that could go on to the shortest edge. */
const MOST_ROUNDS = 60;
const MOST_GROWTH = 3;
const SPARE_VERTICES = 2000;

/** `leastAngle`, in radians, is what a push may not take an angle below. The mesh is valid whenever this yields. */
export function* unencroach(editor: Editor, leastAngle: number): Generator<void> {
  const { mesh, goals } = editor;
  const mostVertices = MOST_GROWTH * mesh.vertexCount + SPARE_VERTICES;
  for (let round = 0; round < MOST_ROUNDS && mesh.vertexCount < mostVertices; round++) {
    const ends = mesh
      .borders()
      .flatMap((edge) => (isEncroached(editor, edge) ? [[mesh.origins[edge], mesh.target(edge)]] : []));
    let hasChanged = false;
    for (const [a, b] of ends) {
      const edge = mesh.findEdge(a, b);
      if (edge < 0 || !mesh.isBorder(edge) || !isEncroached(editor, edge)) continue;
      if (round < PUSHING_ROUNDS && pushApex(editor, edge, Math.sin(leastAngle))) hasChanged = true;
      else if (mesh.length(edge) > 2 * goals.shortestEdge && editor.splitBorder(edge, shareFor(editor, edge)))
        hasChanged = true;
    }
    if (!hasChanged) return;
    yield* refine(editor, mostVertices);
  }
}

function isEncroached({ mesh }: Editor, edge: number): boolean {
  if (mesh.labelLeftOf(edge) === OUTSIDE) return false;
  const { xy } = mesh;
  const [a, b, c] = [mesh.origins[edge], mesh.target(edge), mesh.apex(edge)];
  const [ax, ay, bx, by] = [
    xy[2 * a] - xy[2 * c],
    xy[2 * a + 1] - xy[2 * c + 1],
    xy[2 * b] - xy[2 * c],
    xy[2 * b + 1] - xy[2 * c + 1],
  ];
  return ax * bx + ay * by < SAFE * norm(ax, ay) * norm(bx, by);
}

/** Moves a free vertex out of the circle on a border, which saves a split. */
function pushApex(editor: Editor, edge: number, leastSine: number): boolean {
  const { mesh } = editor;
  const { xy } = mesh;
  const [a, b, apex] = [mesh.origins[edge], mesh.target(edge), mesh.apex(edge)];
  if (mesh.pinned[apex] || editor.chainEdgesAt(apex)) return false;
  const [middleX, middleY] = [(xy[2 * a] + xy[2 * b]) / 2, (xy[2 * a + 1] + xy[2 * b + 1]) / 2];
  const [offX, offY] = [xy[2 * apex] - middleX, xy[2 * apex + 1] - middleY];
  const stretch = (CLEARANCE * mesh.length(edge)) / 2 / norm(offX, offY);
  const [x, y] = [middleX + stretch * offX, middleY + stretch * offY];
  return worstSineAt(editor, mesh.spokes(apex), x, y) >= leastSine && mesh.move(apex, x, y);
}
