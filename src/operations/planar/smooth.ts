// Moves vertices to raise the smallest angles around them.
import type { Editor } from './editor.js';
import { DEGREE, sideOf, smallestSine } from './geometry.js';
import { BOX_CORNERS, NONE, OUTSIDE } from './triangulation.js';

/** Around a vertex whose angles stay above this, evenness counts for more than the smallest of them. */
const GOOD_SINE = Math.sin(38 * DEGREE);
const SEARCH_STEPS = 12;
const DIRECTIONS = Array.from({ length: 6 }, (_, k) => [Math.cos((k * Math.PI) / 3), Math.sin((k * Math.PI) / 3)]);

/** The sine of the smallest angle in the regions' triangles at some spokes, were their origin at (x, y); -1 if any inverts. */
export function worstSineAt({ mesh }: Editor, spokes: number[], x: number, y: number): number {
  const { xy } = mesh;
  const vertex = mesh.origins[spokes[0]];
  const [oldX, oldY] = [xy[2 * vertex], xy[2 * vertex + 1]];
  xy[2 * vertex] = x;
  xy[2 * vertex + 1] = y;
  let worst = 1;
  for (let i = 0; i < spokes.length && worst > 0; i++) {
    const a = mesh.target(spokes[i]);
    const b = mesh.apex(spokes[i]);
    if (mesh.labelLeftOf(spokes[i]) !== OUTSIDE) worst = Math.min(worst, smallestSine(xy, vertex, a, b));
    else if (!(sideOf(xy, a, b, x, y) > 0)) worst = -1;
  }
  xy[2 * vertex] = oldX;
  xy[2 * vertex + 1] = oldY;
  return worst > 0 ? worst : -1;
}

/**
 * One sweep. Each vertex tries the middle of its neighbours, unless `onlyPoor`; one at an angle below `poorAngle` also
 * searches around. Returns how many of those there were.
 */
export function* smooth(editor: Editor, poorAngle: number, onlyPoor: boolean = false): Generator<void, number> {
  const { mesh } = editor;
  const poorSine = Math.sin(poorAngle);
  let poor = 0;
  for (let vertex = BOX_CORNERS; vertex < mesh.vertexCount; vertex++) {
    if (vertex % 8192 === 0) yield;
    if (mesh.leaving[vertex] === NONE || mesh.pinned[vertex]) continue;
    const spokes = mesh.spokes(vertex);
    const worst = worstSineAt(editor, spokes, mesh.xy[2 * vertex], mesh.xy[2 * vertex + 1]);
    const searchSteps = worst < poorSine ? SEARCH_STEPS : 0;
    if (searchSteps > 0) poor++;
    else if (onlyPoor) continue;
    const chainEdges = editor.chainEdgesAt(vertex);
    if (chainEdges) slide(editor, spokes, chainEdges, worst, searchSteps);
    else wander(editor, spokes, worst, searchSteps);
  }
  return poor;
}

function wander(editor: Editor, spokes: number[], worst: number, searchSteps: number): void {
  const { mesh } = editor;
  const vertex = mesh.origins[spokes[0]];
  let [x, y] = [mesh.xy[2 * vertex], mesh.xy[2 * vertex + 1]];
  let [middleX, middleY, step] = [0, 0, Infinity];
  for (const spoke of spokes) {
    middleX += mesh.xy[2 * mesh.target(spoke)] / spokes.length;
    middleY += mesh.xy[2 * mesh.target(spoke) + 1] / spokes.length;
    step = Math.min(step, mesh.length(spoke) / 4);
  }
  const tryAt = (toX: number, toY: number, bar: number): boolean => {
    const sine = worstSineAt(editor, spokes, toX, toY);
    if (sine <= bar) return false;
    [x, y, worst] = [toX, toY, sine];
    return true;
  };
  let hasMoved =
    tryAt(middleX, middleY, Math.min(worst, GOOD_SINE)) || tryAt((x + middleX) / 2, (y + middleY) / 2, worst);
  for (let left = searchSteps; left > 0; left -= 2)
    if (DIRECTIONS.some(([dx, dy]) => tryAt(x + step * dx, y + step * dy, worst))) hasMoved = true;
    else step /= 2;
  if (hasMoved) mesh.move(vertex, x, y);
}

function slide(editor: Editor, spokes: number[], [back, forth]: number[], worst: number, searchSteps: number): void {
  const { mesh, places } = editor;
  const { xy } = mesh;
  const [vertex, a, b] = [mesh.origins[forth], mesh.target(back), mesh.target(forth)];
  const [chain, from, to] = [editor.chainOf(forth), editor.placeAhead(back), editor.placeAhead(forth)];
  const start = places[vertex];
  const tryAt = (place: number, bar: number): boolean => {
    if (!(place > from && place < to)) return false;
    const { x, y } = chain.moveTo(place);
    const sine = worstSineAt(editor, spokes, x, y);
    if (sine <= bar || !editor.fits(chain, from, place, xy[2 * a], xy[2 * a + 1], x, y)) return false;
    if (!editor.fits(chain, place, to, x, y, xy[2 * b], xy[2 * b + 1])) return false;
    [places[vertex], worst] = [place, sine];
    return true;
  };
  if (Math.abs(from + to - 2 * start) > 0.02 * (to - from)) tryAt((from + to) / 2, Math.min(worst, GOOD_SINE));
  for (let left = searchSteps, step = Math.min(start - from, to - start) / 4; left > 0; left -= 2)
    if (!tryAt(places[vertex] + step, worst) && !tryAt(places[vertex] - step, worst)) step /= 2;
  if (places[vertex] !== start) mesh.move(vertex, chain.moveTo(places[vertex]).x, chain.y);
}
