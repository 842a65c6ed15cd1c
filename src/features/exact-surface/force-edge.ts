// Makes an edge where the Delaunay mesh has none: splits all that is in its way, then merges the new vertices into its ends.
// A split and its merging make a flip, of whatever kind is needed; only where there is none does a vertex stay.
import { SMOOTH } from '../../../envelope/creases.js';
import { orient } from '../../../kernel/predicates.js';
import { interpolate, tetrahedronVolume } from '../../../kernel/vectors.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { KEEP_FEATURES } from '../../stages/improve/constraints.js';
import { costOfEnergy } from '../../stages/improve/cost.js';
import type { Operations } from '../../stages/improve/operations.js';
import { planSplit } from '../../stages/improve/split.js';

/** Merging may make an element this bad, or as bad as the worst that it removes. Flatter ones would foil later splits. */
const FLATTEST = costOfEnergy(1e5);

/**
 * Returns the vertices that the edge from a to b has come to be made of, between its ends; or nothing if doubles are too
 * coarse. No edge that `isKept` is disturbed.
 */
export function forceEdge(
  operations: Operations,
  a: number,
  b: number,
  isKept: (u: number, v: number) => boolean,
): number[] | undefined {
  const { mesh, editor } = operations;
  if (mesh.findEdge(Math.max(a, b), Math.min(a, b)) >= 0) return [];
  const point = new Float64Array(3);
  const chain = [a];
  for (let reached = 0, slot; (slot = slotToward(operations, chain.at(-1)!, b)) >= 0;) {
    const [p, q, r] = [1, 2, 3].map((k) => mesh.corners[otherSlot(slot, k)]);
    const before = tetrahedronVolume(mesh.positions, p, q, r, a);
    const share = before / (before - tetrahedronVolume(mesh.positions, p, q, r, b));
    if (!(share > reached && share < 1)) return undefined;
    interpolate(mesh.positions, a, b, (reached = share), point);
    const vertex = editor.addVertex(point, 0, SMOOTH);
    if (!splitBest(operations, slot, vertex, isKept)) return undefined;
    if (merge(operations, vertex, chain.slice(-1))) mesh.vertexCount--;
    else chain.push(vertex);
  }
  chain.push(b);
  for (let i = chain.length - 2; i > 0; i--) {
    if (!merge(operations, chain[i], [chain[i + 1], chain[i - 1]])) continue;
    chain.splice(i, 1);
    i = Math.min(i + 1, chain.length - 1);
  }
  return chain.slice(1, -1);
}

/** The slot of the face through which the way from a vertex to another leaves its star; -1 if they are joined. */
function slotToward({ mesh, star }: Operations, from: number, to: number): number {
  const { positions: p, corners: c } = mesh;
  mesh.star(from, star.slots);
  const { items, length } = star.slots;
  for (let i = 0; i < length; i++) {
    const slot = items[i];
    if (
      orient(p, from, c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], to) < 0 ||
      orient(p, from, c[otherSlot(slot, 2)], c[otherSlot(slot, 3)], to) < 0
    )
      continue;
    if (orient(p, from, c[otherSlot(slot, 3)], c[otherSlot(slot, 1)], to) >= 0)
      return mesh.slotOf(tetOf(slot), to) < 0 ? slot : -1;
  }
  return -1;
}

/** Splits a face, or where that gives better elements one of its edges, as when the way passes very close to that. */
function splitBest(
  { mesh, editor, ring }: Operations,
  slot: number,
  vertex: number,
  isKept: (u: number, v: number) => boolean,
): boolean {
  const face = [1, 2, 3].map((k) => mesh.corners[otherSlot(slot, k)]);
  const plan = (k: number): number => {
    if (k === 3) return planSplit(editor, face, [tetOf(slot), tetOf(mesh.neighbours[slot])], vertex);
    const [u, v] = [face[k], face[(k + 1) % 3]];
    if (isKept(u, v) || !ring.gather(mesh.slotOf(tetOf(slot), u), mesh.slotOf(tetOf(slot), v))) return Infinity;
    return planSplit(editor, [u, v], ring.tets.view(), vertex);
  };
  const costs = [0, 1, 2, 3].map(plan);
  const least = Math.min(...costs);
  if (least === Infinity) return false;
  if (costs[3] > least) plan(costs.indexOf(least));
  editor.commit();
  return true;
}

function merge({ star, collapser }: Operations, vertex: number, takers: number[]): boolean {
  star.gather(vertex);
  const limit = Math.max(star.worstOutside, FLATTEST);
  return takers.some((taker) => collapser.collapse(star, taker, limit, limit, KEEP_FEATURES));
}
