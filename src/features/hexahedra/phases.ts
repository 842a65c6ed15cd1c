// Where the lattice lies: a phase for each axis at each vertex, which is whole on the lattice's planes. Phases are
// held at zero on the surface, carried inward from there, and smoothed as complex numbers. So the lattice stretches to
// fit between walls, and gains or loses a row where stretching would cost more.
import { ALIGNED, type Guide, nearestAxis } from './frames.js';
import type { Links } from './links.js';

/** The first rounds let the numbers shrink where they disagree, which settles how many rows fit. The others even the rows out. */
const FREE_ROUNDS = 28;
const UNIT_ROUNDS = 20;
const OVER_RELAXATION = 1.7;
/** A round in which no number changes by more than this is the last of its kind. */
const SETTLED = 0.01;

/** By link: the phase that is expected to be gained along it. */
export function turnsOf({ graph, nodes, advances }: Links, spacings: Float32Array): Float32Array {
  const turns = new Float32Array(nodes.length);
  for (let vertex = 0; vertex < graph.vertexCount; vertex++)
    for (let link = 3 * graph.starts[vertex]; link < 3 * graph.starts[vertex + 1]; link++)
      turns[link] = (2 * advances[link]) / (spacings[3 * vertex + (link % 3)] + spacings[nodes[link]]);
  return turns;
}

/** By node: whether the vertex is to lie on a plane of the lattice across that axis. */
export function heldNodes(frames: Float64Array, normals: Guide[], tangents: Guide[]): Uint8Array {
  const isHeld = new Uint8Array(frames.length / 3);
  for (const { vertex, direction } of normals) {
    const { axis, cosine } = nearestAxis(frames, vertex, direction);
    if (cosine > ALIGNED) isHeld[3 * vertex + axis] = 1;
  }
  for (const { vertex, direction } of tangents) {
    const { axis, cosine } = nearestAxis(frames, vertex, direction);
    if (cosine > ALIGNED) isHeld[3 * vertex + ((axis + 1) % 3)] = isHeld[3 * vertex + ((axis + 2) % 3)] = 1;
  }
  return isHeld;
}

/** By node, from -1/2 to 1/2. `isHeld` marks the nodes that lie on a plane of the lattice. */
export function* smoothPhases(links: Links, turns: Float32Array, isHeld: Uint8Array): Generator<void, Float64Array> {
  const field = new PhaseField(links, turns, isHeld);
  for (const [rounds, isUnit] of [
    [FREE_ROUNDS, false],
    [UNIT_ROUNDS, true],
  ] as const) {
    for (let round = 0; round < rounds && field.smooth(isUnit) > SETTLED; round++) yield;
    field.normalise();
  }
  const { values } = field;
  return new Float64Array(isHeld.length).map(
    (_, node) => Math.atan2(values[2 * node + 1], values[2 * node]) / (2 * Math.PI),
  );
}

class PhaseField {
  /** The real and the imaginary part by node, and of the turn by link. */
  readonly values: Float64Array;
  private readonly rotations: Float32Array;
  private real: number = 0.5;
  private imaginary: number = 0.5;

  constructor(
    private readonly links: Links,
    turns: Float32Array,
    private readonly isHeld: Uint8Array,
  ) {
    this.values = new Float64Array(2 * isHeld.length);
    this.rotations = new Float32Array(2 * turns.length);
    for (let link = 0; link < turns.length; link++) {
      this.rotations[2 * link] = Math.cos(2 * Math.PI * turns[link]);
      this.rotations[2 * link + 1] = Math.sin(2 * Math.PI * turns[link]);
    }
    const isReached = isHeld.slice();
    this.spread(
      [...isHeld.keys()].filter((node) => isHeld[node]),
      isReached,
    );
    for (let node = isReached.indexOf(0); node >= 0; node = isReached.indexOf(0, node + 1))
      this.spread([node], isReached);
  }

  /** One round of Gauss and Seidel. Returns the largest change, as a share of the number. */
  smooth(isUnit: boolean): number {
    const { values, isHeld } = this;
    let most = 0;
    for (let node = 0; node < isHeld.length; node++) {
      if (isHeld[node] || !this.average(node, isUnit)) continue;
      const x = this.real - values[2 * node];
      const y = this.imaginary - values[2 * node + 1];
      most = Math.max(most, (x * x + y * y) / (this.real ** 2 + this.imaginary ** 2));
      values[2 * node] += OVER_RELAXATION * x;
      values[2 * node + 1] += OVER_RELAXATION * y;
    }
    return Math.sqrt(most);
  }

  normalise(): void {
    const { values } = this;
    for (let at = 0; at < values.length; at += 2) {
      const length = Math.sqrt(values[at] ** 2 + values[at + 1] ** 2) || 1;
      values[at] /= length;
      values[at + 1] /= length;
    }
  }

  /** Gives some nodes the phase zero, and carries it from them to all that are not yet reached, nearest first. */
  private spread(queue: number[], isReached: Uint8Array): void {
    const { values } = this;
    const { nodes, graph } = this.links;
    for (const node of queue) values[2 * node] = isReached[node] = 1;
    for (let i = 0; i < queue.length; i++) {
      const vertex = (queue[i] / 3) | 0;
      for (let link = 3 * graph.starts[vertex] + (queue[i] % 3); link < 3 * graph.starts[vertex + 1]; link += 3) {
        const node = nodes[link];
        if (isReached[node]) continue;
        isReached[node] = 1;
        queue.push(node);
        if (!this.average(node, true)) continue;
        values[2 * node] = this.real;
        values[2 * node + 1] = this.imaginary;
      }
    }
  }

  /** Sets `real` and `imaginary` to the mean of what a node's neighbours expect of it. False if that is zero. */
  private average(node: number, isUnit: boolean): boolean {
    const { values, rotations } = this;
    const { nodes, senses, graph } = this.links;
    const vertex = (node / 3) | 0;
    const first = graph.starts[vertex];
    const end = graph.starts[vertex + 1];
    let real = 0;
    let imaginary = 0;
    for (let link = 3 * (first - vertex) + node; link < 3 * end; link += 3) {
      const x = values[2 * nodes[link]];
      const y = senses[link] * values[2 * nodes[link] + 1];
      real += x * rotations[2 * link] + y * rotations[2 * link + 1];
      imaginary += y * rotations[2 * link] - x * rotations[2 * link + 1];
    }
    const length = Math.sqrt(real * real + imaginary * imaginary);
    if (!(length > 0)) return false;
    this.real = real / (isUnit ? length : end - first);
    this.imaginary = imaginary / (isUnit ? length : end - first);
    return true;
  }
}
