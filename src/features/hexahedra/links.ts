import type { VertexGraph } from '../../mesh/vertex-graph.js';

const PERMUTATIONS = [0, 1, 2, 0, 2, 1, 1, 0, 2, 1, 2, 0, 2, 0, 1, 2, 1, 0];

/**
 * How the frames at the ends of each edge of a graph correspond. Axis k of vertex v is the "node" 3v + k, and as seen
 * along edge e it has the "link" 3e + k.
 */
export class Links {
  /** By link: the node at the far end, whether that points the same way (1) or not (-1), and how far along them the edge leads. */
  readonly nodes: Int32Array;
  readonly senses: Int8Array;
  readonly advances: Float32Array;

  constructor(
    readonly graph: VertexGraph,
    readonly positions: Float64Array,
    readonly frames: Float64Array,
  ) {
    const { starts, others } = graph;
    this.nodes = new Int32Array(3 * others.length);
    this.senses = new Int8Array(3 * others.length);
    this.advances = new Float32Array(3 * others.length);
    const cosines = new Float64Array(9);
    for (let vertex = 0; vertex < graph.vertexCount; vertex++)
      for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) this.match(vertex, edge, cosines);
  }

  private match(vertex: number, edge: number, cosines: Float64Array): void {
    const { frames: f, positions: p } = this;
    const other = this.graph.others[edge];
    for (let k = 0, i = 9 * vertex; k < 9; i += 3)
      for (let j = 9 * other; j < 9 * other + 9; j += 3)
        cosines[k++] = f[i] * f[j] + f[i + 1] * f[j + 1] + f[i + 2] * f[j + 2];
    let best = 0;
    for (let at = 0, most = 0; at < 18 && most < 2.7; at += 3) {
      let sum = 0;
      for (let k = 0; k < 3; k++) sum += Math.abs(cosines[3 * k + PERMUTATIONS[at + k]]);
      if (sum <= most) continue;
      best = at;
      most = sum;
    }
    for (let k = 0; k < 3; k++) {
      const node = 3 * other + PERMUTATIONS[best + k];
      const sense = cosines[3 * k + PERMUTATIONS[best + k]] < 0 ? -1 : 1;
      let advance = 0;
      for (let i = 0; i < 3; i++)
        advance += (p[3 * other + i] - p[3 * vertex + i]) * (f[9 * vertex + 3 * k + i] + sense * f[3 * node + i]);
      this.nodes[3 * edge + k] = node;
      this.senses[3 * edge + k] = sense;
      this.advances[3 * edge + k] = advance / 2;
    }
  }
}
