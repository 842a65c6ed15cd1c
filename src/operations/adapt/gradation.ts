// Bounds how fast a metric may grow. At a distance d from a vertex, measured in its own tensor, no length may be more
// than 1 + d ln(ratio) times what it is at the vertex.
import FlatQueue from 'flatqueue';
import { VertexGraph } from '../../mesh/vertex-graph.js';
import type { Samples } from '../../features/metric/interpolated.js';
import { Spectrum, isPositiveDefinite, quadraticForm, trace, transformBy } from '../../mesh/tensor.js';

/** A tensor that falls short by less than this factor is left, since gains of a hundredth in length only add rounds. */
const SLACK = 1.02;

const spectrum = new Spectrum();
const [limit, root, excess] = [0, 1, 2].map(() => new Float64Array(6));

/** Shortens lengths, in place, until none grows by more than about `ratio` from one unit edge to the next. */
export function limitGradation({ positions: p, tetrahedra, logMaps }: Samples, ratio: number): void {
  const count = p.length / 3;
  const graph = new VertexGraph(tetrahedra, 4, count);
  const tensors = new Float64Array(6 * count);
  const isQueued = new Uint8Array(count);
  // The finest first: what they impose seldom has to be imposed again.
  const queue = new FlatQueue<number>();
  const enqueue = (vertex: number): void => {
    if (!isQueued[vertex]) queue.push(vertex, -trace(logMaps, 6 * vertex));
    isQueued[vertex] = 1;
  };
  for (let vertex = 0; vertex < count; vertex++) {
    apply((x) => Math.exp(2 * x), logMaps, tensors, 6 * vertex);
    enqueue(vertex);
  }
  const growth = Math.log(ratio);
  for (let a = queue.pop(); a !== undefined; a = queue.pop()) {
    isQueued[a] = 0;
    for (const b of graph.around(a)) {
      const squared = quadraticForm(
        tensors,
        6 * a,
        p[3 * b] - p[3 * a],
        p[3 * b + 1] - p[3 * a + 1],
        p[3 * b + 2] - p[3 * a + 2],
      );
      const factor = (1 + growth * Math.sqrt(squared)) ** -2;
      for (let i = 0; i < 6; i++) excess[i] = SLACK * tensors[6 * b + i] - (limit[i] = factor * tensors[6 * a + i]);
      if (isPositiveDefinite(excess) || !intersect(logMaps, 6 * b)) continue;
      tensors.set(limit, 6 * b);
      apply((x) => Math.log(x) / 2, tensors, logMaps, 6 * b);
      enqueue(b);
    }
  }
}

/**
 * Replaces `limit` by its intersection with the tensor of a log map: in the space where that is the identity, the
 * eigenvalues are raised to 1. Returns false if the tensor is as fine already.
 */
function intersect(logMaps: Float64Array, at: number): boolean {
  const own = logMaps.subarray(at, at + 6);
  apply((x) => Math.exp(-x), own, root, 0);
  transformBy(root, limit);
  apply((x) => Math.max(x, 1), limit, limit, 0);
  if (!(Math.max(...spectrum.values) > SLACK)) return false;
  apply(Math.exp, own, root, 0);
  transformBy(root, limit);
  return isPositiveDefinite(limit);
}

function apply(change: (eigenvalue: number) => number, from: Float64Array, to: Float64Array, at: number): void {
  const values = spectrum.of(from, at);
  for (let k = 0; k < 3; k++) values[k] = change(values[k]);
  spectrum.write(to, at);
}
