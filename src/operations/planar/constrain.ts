// The constrained Delaunay triangulation of an arrangement.
import { TetsmithError } from '../../base/errors.js';
import { orientation } from './geometry.js';
import type { Arrangement } from './snap-rounding.js';
import { BOX_CORNERS, NONE, Triangulation, next, triangleOf } from './triangulation.js';

const STEPS_A_TURN = 4096;

export interface Overlay {
  /** Its vertex `BOX_CORNERS + i` is vertex i of the arrangement. */
  mesh: Triangulation;
  /**
   * The segments that run along each border. The half-edge with the mark 2i has the list i, in which 2s stands for
   * segment s running the same way, and 2s + 1 for it running the other.
   */
  bundles: number[][];
}

/** The box stands off from the vertices by `margin`. */
export function* constrain({ xy, routes, points }: Arrangement, margin: number): Generator<void, Overlay> {
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  xy.forEach((x, i) => {
    low[i & 1] = Math.min(low[i & 1], x - margin);
    high[i & 1] = Math.max(high[i & 1], x + margin);
  });
  const mesh = Triangulation.ofBox(low[0], low[1], high[0], high[1]);
  for (let i = 0; i < xy.length; i += 2) mesh.addVertex(xy[i], xy[i + 1]);
  for (const point of points) mesh.pinned[BOX_CORNERS + point] = 1;

  // Vertices come in the order of their curves, which keeps walks short. Coarse samples first keep the flips few.
  let [near, steps] = [0, 0];
  for (let stride = 4 ** 10; stride >= 1; stride /= 4)
    for (let vertex = BOX_CORNERS; vertex < mesh.vertexCount; vertex += stride) {
      if (mesh.leaving[vertex] === NONE)
        mesh.insert(vertex, mesh.locate(mesh.xy[2 * vertex], mesh.xy[2 * vertex + 1], near));
      near = triangleOf(mesh.leaving[vertex]);
      if (++steps % STEPS_A_TURN === 0) yield;
    }

  const bundles: number[][] = [];
  for (const [segment, route] of routes.entries()) {
    for (let i = 1; i < route.length; i++)
      for (let from = BOX_CORNERS + route[i - 1], to = BOX_CORNERS + route[i]; from !== to;) {
        const edge = forceEdge(mesh, from, to);
        if (!mesh.isBorder(edge)) mesh.setMark(edge, 2 * (bundles.push([]) - 1));
        bundles[mesh.marks[edge] >> 1].push(2 * segment + (mesh.marks[edge] & 1));
        from = mesh.target(edge);
        mesh.restoreDelaunay();
      }
    if (++steps % STEPS_A_TURN === 0) yield;
  }
  return { mesh, bundles };
}

/** Flips edges (after Sloan) until there is one from `from` to `to`, or to the first vertex on the way there. */
function forceEdge(mesh: Triangulation, from: number, to: number): number {
  const existing = mesh.findEdge(from, to);
  if (existing !== NONE) return existing;
  const sideOf = (vertex: number): number => Math.sign(orientation(mesh.xy, from, to, vertex));
  const spoke = mesh.spokes(from).find((edge) => sideOf(mesh.target(edge)) <= 0 && sideOf(mesh.apex(edge)) > 0)!;
  let end = mesh.target(spoke);
  const crossed: [number, number][] = [];
  for (let edge = next(spoke); sideOf(end) !== 0;) {
    if (mesh.isBorder(edge)) throw new TetsmithError('internal', 'two segments cross after snap rounding');
    crossed.push([mesh.origins[edge], mesh.target(edge)]);
    const twin = mesh.twins[edge];
    end = mesh.apex(twin);
    edge = sideOf(end) > 0 ? next(twin) : next(next(twin));
  }
  for (const [a, b] of crossed) {
    const edge = mesh.findEdge(a, b);
    const [c, d] = [mesh.apex(edge), mesh.apex(mesh.twins[edge])];
    if (!mesh.canFlip(edge)) crossed.push([a, b]);
    else {
      mesh.flip(edge);
      if (sideOf(c) * sideOf(d) < 0) crossed.push([c, d]);
    }
  }
  return mesh.findEdge(from, end);
}
