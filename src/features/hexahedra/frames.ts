// A smooth field of frames: three unit axes a vertex, nine numbers in all, of which one is normal to the surface and
// one runs along each crease. The axes have no order and no sense, so frames are compared by the fourth powers of cosines.
import { IntList } from '../../../kernel/arrays.js';
import { cross, inner, inPlane, norm, unit } from '../../base/points.js';
import type { Point } from '../../base/types.js';
import type { VertexGraph } from '../../mesh/vertex-graph.js';

/** A frame follows a guide if an axis is this near to it, as a cosine. */
export const ALIGNED = 0.92;
const SMOOTHING_ROUNDS = 16;
/** How many neighbours a guide outweighs. */
const GUIDE_WEIGHT = 40;
/** Directions within this angle, in radians, vote for the same axis. */
const SAME_AXIS = 0.05;
/** A shape is boxy if a second axis has this share of what is perpendicular to the first. */
const BOXY = 0.2;
const VOTERS = 1500;
const CANDIDATES = 40;
/** A frame that turns by less than this, in radians, has settled. */
const SETTLED = 3e-3;

/** A unit direction that an axis should have at a vertex. */
export interface Guide {
  vertex: number;
  direction: Point;
  /** The area or the length that it stands for. */
  extent: number;
}

/** `normals` and `tangents` are the guides of faces and of creases. */
export function* smoothFrames(graph: VertexGraph, normals: Guide[], tangents: Guide[]): Generator<void, Float64Array> {
  const field = new FrameField(graph, [...normals, ...tangents]);
  const { frame, isBoxy } = commonFrame(normals);
  // A shape that has one frame for the most part starts with that throughout, and its odd features turn it only nearby.
  if (!isBoxy) for (const { vertex, direction } of tangents) field.start(vertex, direction);
  field.spread();
  for (let vertex = 0; vertex < graph.vertexCount; vertex++)
    if (graph.has(vertex) && field.set(vertex, frame) && !isBoxy) field.spread();
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    field.smooth();
    yield;
  }
  return field.frames;
}

/** The axis of a vertex's frame that is nearest to a direction. */
export function nearestAxis(
  frames: ArrayLike<number>,
  vertex: number,
  [x, y, z]: Point,
): { axis: number; cosine: number } {
  let [axis, cosine] = [0, 0];
  for (let k = 0, at = 9 * vertex; k < 3; k++, at += 3) {
    const own = Math.abs(frames[at] * x + frames[at + 1] * y + frames[at + 2] * z);
    if (own > cosine) [axis, cosine] = [k, own];
  }
  return { axis, cosine };
}

function frameOf(first: Point, near: Point = Math.abs(first[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]): number[] {
  const second = unit(inPlane(near, first));
  return [...first, ...second, ...cross(first, second)];
}

/** The frame that the most of the surface is normal to. */
function commonFrame(normals: Guide[]): { frame: number[]; isBoxy: boolean } {
  const sample = (all: Guide[], count: number): Guide[] =>
    all.filter((_, i) => i % Math.ceil(all.length / count) === 0);
  const total = (some: Guide[]): number => some.reduce((sum, { extent }) => sum + extent, 0);
  const elect = (all: Guide[]): { axis?: Point; share: number } => {
    const voters = sample(all, VOTERS);
    let best: { axis?: Point; share: number } = { share: 0 };
    for (const { direction: axis } of sample(voters, CANDIDATES)) {
      const votes = voters.filter(({ direction }) => Math.abs(inner(direction, axis)) > Math.cos(SAME_AXIS));
      if (total(votes) > best.share * total(voters)) best = { axis, share: total(votes) / total(voters) };
    }
    return best;
  };
  const first = elect(normals).axis ?? [0, 0, 1];
  const { axis, share } = elect(normals.filter(({ direction }) => Math.abs(inner(direction, first)) < SAME_AXIS));
  return { frame: frameOf(first, axis), isBoxy: share > BOXY };
}

class FrameField {
  readonly frames: Float64Array;
  private readonly guides: (Guide[] | undefined)[];
  private readonly isSet: Uint8Array;
  /** Whether a vertex or a neighbour has turned since it was last smoothed. */
  private readonly isAwake: Uint8Array;
  private readonly queue: IntList = new IntList();
  private readonly sum: Float64Array = new Float64Array(9);

  constructor(
    private readonly graph: VertexGraph,
    guides: Guide[],
  ) {
    this.frames = new Float64Array(9 * graph.vertexCount);
    this.isSet = new Uint8Array(graph.vertexCount);
    this.isAwake = new Uint8Array(graph.vertexCount).fill(1);
    this.guides = new Array<Guide[] | undefined>(graph.vertexCount).fill(undefined);
    for (const guide of guides) (this.guides[guide.vertex] ??= []).push(guide);
  }

  /** False if the vertex has a frame already. */
  set(vertex: number, frame: ArrayLike<number>): boolean {
    if (this.isSet[vertex]) return false;
    this.frames.set(frame, 9 * vertex);
    this.isSet[vertex] = 1;
    this.queue.push(vertex);
    return true;
  }

  /** Sets a frame along a crease, by one of the faces there. */
  start(vertex: number, tangent: Point): void {
    const across = this.guides[vertex]!.find(({ direction }) => norm(cross(direction, tangent)) > 0.9);
    if (across) this.set(vertex, frameOf(tangent, across.direction));
  }

  /** Hands the frames that are set on to all that they are joined to, nearest first. */
  spread(): void {
    const { queue, frames, isSet } = this;
    const { starts, others } = this.graph;
    for (let i = 0; i < queue.length; i++)
      for (let from = queue.items[i], at = starts[from]; at < starts[from + 1]; at++) {
        if (isSet[others[at]]) continue;
        this.set(others[at], frames.subarray(9 * from, 9 * from + 9));
        this.turn(others[at]);
      }
    queue.clear();
  }

  smooth(): void {
    const { graph, isAwake } = this;
    for (let vertex = 0; vertex < graph.vertexCount; vertex++) {
      if (!isAwake[vertex] || !graph.has(vertex)) continue;
      isAwake[vertex] = +(this.turn(vertex) > SETTLED);
      if (isAwake[vertex])
        for (let at = graph.starts[vertex]; at < graph.starts[vertex + 1]; at++) isAwake[graph.others[at]] = 1;
    }
  }

  /** Turns a frame toward its neighbours and its guides, and returns about how far. One that is not set adds nothing. */
  private turn(vertex: number): number {
    const { frames, sum } = this;
    const { starts, others } = this.graph;
    sum.fill(0);
    for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++)
      for (let at = 9 * others[edge], end = at + 9; at < end; at += 3)
        this.pull(vertex, frames[at], frames[at + 1], frames[at + 2], 1);
    const guides = this.guides[vertex];
    for (let i = 0; guides && i < guides.length; i++) {
      const { direction } = guides[i];
      this.pull(vertex, direction[0], direction[1], direction[2], (3 * GUIDE_WEIGHT) / guides.length);
    }
    if (!toRotation(sum)) return 0;
    let change = 0;
    for (let k = 0; k < 9; k++) {
      change = Math.max(change, Math.abs(sum[k] - frames[9 * vertex + k]));
      frames[9 * vertex + k] = sum[k];
    }
    return change;
  }

  /** Adds the gradient of the fourth power of each axis's cosine to a direction. */
  private pull(vertex: number, x: number, y: number, z: number, weight: number): void {
    const { frames, sum } = this;
    for (let k = 0, at = 9 * vertex; k < 9; k += 3, at += 3) {
      const cosine = frames[at] * x + frames[at + 1] * y + frames[at + 2] * z;
      const share = weight * cosine * cosine * cosine;
      sum[k] += share * x;
      sum[k + 1] += share * y;
      sum[k + 2] += share * z;
    }
  }
}

const cofactors = new Float64Array(9);

/** Makes a matrix its nearest rotation, by Newton's iteration for the polar decomposition. False if it is singular or mirrors. */
function toRotation(m: Float64Array): boolean {
  for (let step = 0; step < 12; step++) {
    let [own, other] = [0, 0];
    for (let row = 0; row < 9; row += 3) {
      const [u, v] = [(row + 3) % 9, (row + 6) % 9];
      cofactors[row] = m[u + 1] * m[v + 2] - m[u + 2] * m[v + 1];
      cofactors[row + 1] = m[u + 2] * m[v] - m[u] * m[v + 2];
      cofactors[row + 2] = m[u] * m[v + 1] - m[u + 1] * m[v];
    }
    for (let k = 0; k < 9; k++) {
      own += m[k] * m[k];
      other += cofactors[k] * cofactors[k];
    }
    const determinant = m[0] * cofactors[0] + m[1] * cofactors[1] + m[2] * cofactors[2];
    if (!(determinant > 0)) return false;
    if (step > 0 && Math.abs(determinant - 1) + Math.abs(own - 3) < 1e-13) break;
    const [a, b] = [Math.sqrt(0.75 / own), Math.sqrt(0.75 / other)];
    for (let k = 0; k < 9; k++) m[k] = a * m[k] + b * cofactors[k];
  }
  return true;
}
