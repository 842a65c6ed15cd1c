// Takes vertices off the grid, and puts them back on the curves.
import type { Domain } from './domain.js';
import { norm } from './geometry.js';
import { type Segment, projectOnCurve } from './linework.js';
import { BOX_CORNERS, NONE } from './triangulation.js';

/** Curves that meet at an angle with a smaller sine have no crossing worth looking for. */
const LEAST_SINE = 0.05;

/** A vertex of the input goes exactly where it was, and a crossing to where the curves themselves cross. */
export function settleVertices(domain: Domain, homes: number[]): void {
  const { mesh, scene } = domain;
  for (let vertex = BOX_CORNERS; vertex < mesh.vertexCount; vertex++) {
    if (mesh.leaving[vertex] === NONE) continue;
    const home = homes.slice(2 * (vertex - BOX_CORNERS), 2 * (vertex - BOX_CORNERS) + 2);
    if (Number.isFinite(home[0])) {
      mesh.move(vertex, home[0], home[1]);
      continue;
    }
    const [x, y] = mesh.xy.subarray(2 * vertex, 2 * vertex + 2);
    const [first, ...others] = mesh.bordersAt(vertex).map((edge) => domain.segmentOf(edge));
    if (!first) continue;
    const places = others.map((other) => (other.curve === first.curve ? undefined : crossingOf(first, other, x, y)));
    projectOnCurve(first, x, y);
    const [toX, toY] = places.find((place) => place) ?? [first.curve.x, first.curve.y];
    const room = Math.min(2 * scene.flatness, ...mesh.spokes(vertex).map((edge) => mesh.length(edge) / 4));
    if (norm(toX - x, toY - y) < room) mesh.move(vertex, toX, toY);
  }
}

/** Newton's method: the crossing of the tangents at the nearest points, again and again. */
function crossingOf(first: Segment, second: Segment, x: number, y: number): [number, number] | undefined {
  const [p, q] = [first.curve, second.curve];
  for (let step = 0; step < 3; step++) {
    projectOnCurve(first, x, y);
    projectOnCurve(second, x, y);
    const cross = p.dx * q.dy - p.dy * q.dx;
    if (!(Math.abs(cross) > LEAST_SINE * norm(p.dx, p.dy) * norm(q.dx, q.dy))) return undefined;
    const t = ((q.x - p.x) * q.dy - (q.y - p.y) * q.dx) / cross;
    [x, y] = [q.dx === 0 ? q.x : p.x + t * p.dx, q.dy === 0 ? q.y : p.y + t * p.dy];
  }
  return [x, y];
}
