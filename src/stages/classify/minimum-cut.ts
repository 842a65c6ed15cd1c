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
 * others keep their mark. It is a minimum cut, found by Goldberg and Tarjan's pushing and relabelling.
 */
export function minimumCut(mesh: TetMesh, undecided: Int32Array, chosen: Uint8Array, costs: CutCosts): void {
  const count = undecided.length;
  if (count === 0) return;
  // Counted from one, so that most of the array is never touched.
  const nodeOf = new Int32Array(mesh.tetCount);
  undecided.forEach((tet, node) => (nodeOf[tet] = node + 1));
  const gains = new Float64Array(count);
  // Arc 4n + i leaves node n through face i; `opposite` names the arc that comes back.
  const opposite = new Int32Array(4 * count).fill(-1);
  const capacity = new Float64Array(4 * count);
  for (let node = 0; node < count; node++) {
    gains[node] = costs.gain(undecided[node]);
    for (let i = 0; i < 4; i++) {
      const slot = 4 * undecided[node] + i;
      const beyond = mesh.neighbours[slot];
      if (beyond >= 0 && nodeOf[tetOf(beyond)] > 0) {
        opposite[4 * node + i] = 4 * (nodeOf[tetOf(beyond)] - 1) + cornerOf(beyond);
        capacity[4 * node + i] = costs.faceCost(slot);
      } else gains[node] += (beyond >= 0 && chosen[tetOf(beyond)] ? 1 : -1) * costs.faceCost(slot);
    }
  }
  const distances = new Network(gains, opposite, capacity).settle();
  undecided.forEach((tet, node) => (chosen[tet] = +(distances[node] >= 0)));
}

/** Nodes with four arcs each, in which losses are pushed toward gains until they cancel or can go no farther. */
class Network {
  /** At most how many arcs with room lie between a node and a gain; -1 if no gain is within reach. */
  private readonly distances: Int32Array;
  /** The nodes that were within reach of a gain when that was last measured. No other ever will be again. */
  private readonly reached: IntList;
  /** The nodes that have a loss to pass on. */
  private active: IntList = new IntList();

  constructor(
    private readonly gains: Float64Array,
    private readonly opposite: Int32Array,
    private readonly capacity: Float64Array,
  ) {
    this.distances = new Int32Array(gains.length);
    this.reached = new IntList(gains.length);
    for (let node = 0; node < gains.length; node++) this.reached.push(node);
  }

  /** Returns the distances once no loss can reach a gain. */
  settle(): Int32Array {
    let waiting = new IntList();
    for (this.measureDistances(); this.active.length > 0; this.measureDistances())
      for (let steps = 0; this.active.length > 0 && steps < this.reached.length; steps += waiting.length) {
        [waiting, this.active] = [this.active, waiting];
        this.active.clear();
        for (let i = 0; i < waiting.length; i++) this.discharge(waiting.items[i]);
      }
    return this.distances;
  }

  private measureDistances(): void {
    const { gains, opposite, capacity, distances, reached, active } = this;
    const before = reached.view();
    reached.clear();
    active.clear();
    for (let i = 0; i < before.length; i++) {
      const node = before[i];
      distances[node] = gains[node] > 0 ? 0 : -1;
      if (gains[node] > 0) reached.push(node);
    }
    for (let i = 0; i < reached.length; i++) {
      const node = reached.items[i];
      if (gains[node] < 0) active.push(node);
      for (let arc = 4 * node; arc < 4 * node + 4; arc++) {
        const back = opposite[arc];
        if (back < 0 || !(capacity[back] > 0) || distances[tetOf(back)] >= 0) continue;
        distances[tetOf(back)] = distances[node] + 1;
        reached.push(tetOf(back));
      }
    }
    // The farthest go first, and their losses join those on their way.
    active.view().reverse();
  }

  /** Pushes a node's loss to the neighbours that are nearer a gain. If some is left, the node is farther than was thought. */
  private discharge(node: number): void {
    const { gains, opposite, capacity, distances, active } = this;
    let nearest = -1;
    for (let arc = 4 * node; arc < 4 * node + 4; arc++) {
      if (!(capacity[arc] > 0)) continue;
      const other = tetOf(opposite[arc]);
      const distance = distances[other];
      if (distance < 0) continue;
      if (distance >= distances[node]) {
        if (nearest < 0 || distance < nearest) nearest = distance;
        continue;
      }
      const flow = Math.min(-gains[node], capacity[arc]);
      capacity[arc] -= flow;
      capacity[opposite[arc]] += flow;
      if (gains[other] >= 0 && gains[other] < flow) active.push(other);
      gains[other] -= flow;
      gains[node] += flow;
      if (gains[node] === 0) return;
    }
    distances[node] = nearest < 0 ? -1 : nearest + 1;
    if (nearest >= 0) active.push(node);
  }
}
