// Which edges the selectors of `tag` take.
import { DisjointSets } from '../../../kernel/arrays.js';
import { TetsmithError } from '../../base/errors.js';
import { figure, place } from '../../base/figures.js';
import type { Warning } from '../../base/report.js';
import { SAME_LEVEL } from '../../features/tags/facets.js';
import { unusedTags } from '../../features/tags/apply-rules.js';
import type { Selector, TagRule } from '../../options/selectors.js';
import { distanceToSegment, norm } from './geometry.js';

/** An edge of a line that is straight only to within epsilon may be tilted until its normal has this cosine. */
const LEAST_COSINE = 0.9;

/** An edge of the boundary. An outer one has the mesh on its left. */
export interface TaggedEdge {
  ends: [number, number];
  from: number[];
  to: number[];
  isOuter: boolean;
  isCurved: boolean;
  tag: string;
}

export interface Tolerances {
  epsilon: number;
  featureAngle: number;
  /** The edges are this many times the model. */
  scale: number;
}

/** Renames the edges that each rule in turn takes. */
export function applyTagRules(edges: TaggedEdge[], rules: TagRule[], tolerances: Tolerances): Warning[] {
  const patches = rules.some(({ selector }) => selector.kind === 'at') ? patchesOf(edges, tolerances) : undefined;
  for (const { name, selector, text } of rules) {
    const { distanceOf, limit } = measureFor(selector, edges, tolerances);
    const distances = edges.map(distanceOf);
    const nearest = distances.reduce((best, distance, i) => (distance < distances[best] ? i : best), 0);
    const near = edges.filter((_, i) =>
      selector.kind === 'at' ? patches!.find(i) === patches!.find(nearest) : distances[i] <= limit,
    );
    const taken = selector.kind === 'plane' ? onOneLine(near, selector.axis, distanceOf, tolerances) : near;
    if (taken.length === 0) {
      const where = place(middleOf(edges[nearest]).map((x) => x / tolerances.scale));
      const advice =
        distances[nearest] < Infinity
          ? `the nearest is at ${where}`
          : 'no straight edge runs that way; at: or box: takes a curved one';
      const off = selector.kind === 'normal' ? `, ${figure((distances[nearest] * 180) / Math.PI, 3)}° off` : '';
      throw new TetsmithError('bad-option', `the tag ${JSON.stringify(text)} matches no edge: ${advice}${off}`);
    }
    const hasOuter = taken.some(({ isOuter }) => isOuter);
    for (const edge of taken) if (edge.isOuter || !hasOuter) edge.tag = name;
  }
  return unusedTags(rules, [...new Set(edges.map(({ tag }) => tag))]);
}

function middleOf({ from, to }: TaggedEdge): number[] {
  return [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
}

function normalOf({ from, to }: TaggedEdge): number[] {
  const length = norm(to[0] - from[0], to[1] - from[1]);
  return [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
}

/** How far an edge is from what a selector asks for, and how far it may be. */
function measureFor(
  selector: Selector,
  edges: TaggedEdge[],
  { epsilon }: Tolerances,
): { distanceOf: (edge: TaggedEdge) => number; limit: number } {
  switch (selector.kind) {
    case 'at': {
      const [x, y] = selector.point;
      return { distanceOf: ({ from, to }) => distanceToSegment(x, y, from[0], from[1], to[0], to[1]), limit: Infinity };
    }
    case 'box': {
      const beyond = (x: number, k: number): number => Math.max(selector.box[k] - x, x - selector.box[3 + k]);
      return { distanceOf: (edge) => Math.max(...middleOf(edge).map(beyond)), limit: SAME_LEVEL * epsilon };
    }
    case 'normal': {
      const cosineOf = (edge: TaggedEdge): number =>
        normalOf(edge).reduce((sum, x, k) => sum + x * selector.direction[k], 0);
      const distanceOf = (edge: TaggedEdge): number =>
        edge.isOuter ? Math.acos(Math.max(-1, Math.min(1, cosineOf(edge)))) : Infinity;
      return { distanceOf, limit: Math.acos(selector.cosine) + 1e-6 };
    }
    case 'plane': {
      const { axis, level } = selector;
      const target =
        typeof level === 'number' ? level : edges.map(({ from }) => from[axis]).reduce((a, b) => Math[level](a, b));
      const distanceOf = (edge: TaggedEdge): number =>
        !edge.isCurved && Math.abs(normalOf(edge)[axis]) > LEAST_COSINE
          ? Math.max(Math.abs(edge.from[axis] - target), Math.abs(edge.to[axis] - target))
          : Infinity;
      return { distanceOf, limit: epsilon };
    }
  }
}

/** Leaves out the far side of a thin wall. */
function onOneLine(
  edges: TaggedEdge[],
  axis: number,
  distanceOf: (edge: TaggedEdge) => number,
  { epsilon }: Tolerances,
): TaggedEdge[] {
  if (edges.length === 0) return edges;
  const nearest = edges.reduce((best, edge) => (distanceOf(edge) < distanceOf(best) ? edge : best));
  const isLevel = (edge: TaggedEdge): boolean =>
    Math.abs(middleOf(edge)[axis] - middleOf(nearest)[axis]) <= SAME_LEVEL * epsilon;
  return edges.filter(
    (edge) => isLevel(edge) || (edge.isOuter && nearest.isOuter && normalOf(edge)[axis] * normalOf(nearest)[axis] > 0),
  );
}

/** A patch ends at a corner, where the tag changes, and where an inner line meets another. */
function patchesOf(edges: TaggedEdge[], { featureAngle }: Tolerances): DisjointSets {
  const meeting = new Map<number, number[]>();
  edges.forEach(({ ends, isOuter }, i) => {
    for (const key of ends.map((vertex) => 2 * vertex + Number(isOuter)))
      meeting.set(key, [...(meeting.get(key) ?? []), i]);
  });
  const patches = new DisjointSets(edges.length);
  for (const [key, pair] of meeting) {
    if (pair.length !== 2 || edges[pair[0]].tag !== edges[pair[1]].tag) continue;
    const [p, q] = pair.map((i) => normalOf(edges[i]).map((x) => (edges[i].ends[0] === key >> 1 ? x : -x)));
    if (-(p[0] * q[0] + p[1] * q[1]) >= Math.cos(featureAngle)) patches.join(pair[0], pair[1]);
  }
  return patches;
}
