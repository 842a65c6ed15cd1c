import { IntList } from '../../../kernel/arrays.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { cornerOf, tetOf } from '../../mesh/faces.js';

/** What a choice of tetrahedra is worth. */
export interface CutCosts {
  /** The gain, or if negative the loss, from choosing a tetrahedron. */
  gain(tet: number): number;
  /** The cost of a face that has a chosen tetrahedron on one side only. */
  faceCost(slot: number): number;
}

/**
 * Decides, for the `undecided` tetrahedra, which to mark in `chosen` so that gains less face costs are greatest. All
 * others keep their mark. It is a minimum cut, found by Dinic's method with the gains as sources and the losses as sinks.
 */
export function minimumCut(mesh: TetMesh, undecided: Int32Array, chosen: Uint8Array, costs: CutCosts): void {
  const count = undecided.length;
  if (count === 0) return;
  // Counted from one, so that most of the array is never touched.
  const nodeOf = new Int32Array(mesh.tetCount);
  undecided.forEach((tet, node) => (nodeOf[tet] = node + 1));
  const excess = new Float64Array(count);
  // Arc 4n + i leaves node n through face i; `opposite` names the arc that comes back.
  const opposite = new Int32Array(4 * count).fill(-1);
  const capacity = new Float64Array(4 * count);
  for (let node = 0; node < count; node++) {
    excess[node] = costs.gain(undecided[node]);
    for (let i = 0; i < 4; i++) {
      const slot = 4 * undecided[node] + i;
      const beyond = mesh.neighbours[slot];
      if (beyond >= 0 && nodeOf[tetOf(beyond)] > 0) {
        opposite[4 * node + i] = 4 * (nodeOf[tetOf(beyond)] - 1) + cornerOf(beyond);
        capacity[4 * node + i] = costs.faceCost(slot);
      } else excess[node] += (beyond >= 0 && chosen[tetOf(beyond)] ? 1 : -1) * costs.faceCost(slot);
    }
  }
  const levels = new Int32Array(count);
  while (levelFromSources(excess, opposite, capacity, levels)) drain(excess, opposite, capacity, levels);
  undecided.forEach((tet, node) => (chosen[tet] = levels[node] >= 0 ? 1 : 0));
}

/** Sets each node's distance from the sources, or -1. Returns whether a sink is within reach. */
function levelFromSources(
  excess: Float64Array,
  opposite: Int32Array,
  capacity: Float64Array,
  levels: Int32Array,
): boolean {
  const queue = new IntList(levels.length);
  for (let node = 0; node < levels.length; node++) {
    levels[node] = excess[node] > 0 ? 0 : -1;
    if (levels[node] === 0) queue.push(node);
  }
  let reached = false;
  for (let i = 0; i < queue.length; i++) {
    const node = queue.items[i];
    reached ||= excess[node] < 0;
    for (let arc = 4 * node; arc < 4 * node + 4; arc++) {
      if (!(capacity[arc] > 0) || levels[tetOf(opposite[arc])] >= 0) continue;
      levels[tetOf(opposite[arc])] = levels[node] + 1;
      queue.push(tetOf(opposite[arc]));
    }
  }
  return reached;
}

/** Sends flow along rising levels until no such path is left. */
function drain(excess: Float64Array, opposite: Int32Array, capacity: Float64Array, levels: Int32Array): void {
  const tried = new Uint8Array(levels.length);
  const path = new IntList();
  for (let source = 0; source < levels.length; source++)
    for (let node = source; excess[source] > 0 && tried[source] < 4;) {
      const arc = 4 * node + tried[node];
      if (excess[node] < 0) {
        let flow = Math.min(excess[source], -excess[node]);
        for (let i = 0; i < path.length; i++) flow = Math.min(flow, capacity[path.items[i]]);
        for (let i = 0; i < path.length; i++) {
          capacity[path.items[i]] -= flow;
          capacity[opposite[path.items[i]]] += flow;
        }
        excess[source] -= flow;
        excess[node] += flow;
        path.clear();
        node = source;
      } else if (tried[node] === 4) tried[(node = tetOf(path.pop()))]++;
      else if (capacity[arc] > 0 && levels[tetOf(opposite[arc])] === levels[node] + 1) {
        path.push(arc);
        node = tetOf(opposite[arc]);
      } else tried[node]++;
    }
}
