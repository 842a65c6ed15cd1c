// How the vertices that insertion could not round come to lie on doubles.
import { squaredDistance } from '../../../kernel/vectors.js';
import { DEAD, OUTSIDE } from '../../mesh/tet-mesh.js';
import { DEGENERATE } from './constraints.js';
import type { Operations } from './operations.js';
import type { Point } from '../../base/types.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { changeRegion } from './change-region.js';

/** What is carved away around a vertex reaches this many epsilons from it, where its edges can be split. */
const TIP = 0.2;

/** Rounds each exact vertex whose rounding inverts nothing, and with `force` moves the others to where it would not. */
export function roundVertices({ mesh, editor, star, smoother }: Operations, force: boolean): void {
  for (const vertex of mesh.exact.keys())
    if (mesh.anchors[vertex] < 0) mesh.exact.delete(vertex);
    else if (!editor.pinned[vertex]) {
      star.gather(vertex);
      smoother.round(star);
      if (force && mesh.exact.has(vertex) && !smoother.escape(star)) smoother.grope(star);
    }
}

export function hasExactVertex({ mesh, editor }: Operations): boolean {
  for (const vertex of mesh.exact.keys()) if (!editor.pinned[vertex]) return true;
  return false;
}

/** Draws the corners of degenerate elements apart. What holds an exact vertex fast is often a neighbour that is free to move. */
export function loosenDegenerate({ mesh, editor, star, smoother }: Operations): void {
  const tried = new Set<number>();
  for (let tet = 0; tet < mesh.tetCount; tet++)
    for (
      let slot = 4 * tet;
      slot < 4 * tet + 4 && editor.costs[tet] > DEGENERATE && mesh.regions[tet] !== DEAD;
      slot++
    ) {
      const vertex = mesh.corners[slot];
      if (editor.pinned[vertex] || tried.has(vertex)) continue;
      tried.add(vertex);
      star.gather(vertex);
      smoother.escape(star);
    }
}

/**
 * The last resort, which cannot fail: the elements at each vertex that is still exact go over to the outside, which is
 * never written. Its edges are split close to it first, so that only a speck goes and its walls lie in the envelope.
 * Returns the places.
 */
export function carveExactVertices(operations: Operations): Point[] {
  const { mesh, star, constraints } = operations;
  const specks: Point[] = [];
  for (const vertex of mesh.exact.keys()) {
    if (mesh.anchors[vertex] < 0) continue;
    star.gather(vertex);
    const inSolid = star.slots.view().filter((slot) => mesh.regions[tetOf(slot)] !== OUTSIDE);
    for (const end of new Set([...inSolid].flatMap((slot) => [1, 2, 3].map((k) => mesh.corners[otherSlot(slot, k)])))) {
      const share = (TIP * constraints.epsilon) / Math.sqrt(squaredDistance(mesh.positions, vertex, end));
      if (share < 0.5) operations.splitEdge(vertex, end, share, Infinity);
    }
    star.gather(vertex);
    const slots = star.slots.view().filter((slot) => mesh.regions[tetOf(slot)] !== OUTSIDE);
    if (slots.length > 0) specks.push([...mesh.positions.subarray(3 * vertex, 3 * vertex + 3)] as Point);
    changeRegion(operations, slots.map(tetOf), OUTSIDE);
  }
  return specks;
}
