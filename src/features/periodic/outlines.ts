// The curves on a side of a cell: where the solid ends, and where regions meet.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import type { Point } from '../../base/types.js';
import { type Side, isOn } from './sides.js';
import type { Surgery } from './surgery.js';

/** A curve from one junction to the next, or a loop. */
export interface Outline {
  /** A closed one ends in its first vertex. */
  vertices: number[];
  /** Whether it has no junction, so that it might as well start anywhere. */
  isLoop: boolean;
  /** Seen from outside: 1 if the solid is only to its left, -1 if only to its right, and 0 if on both hands. */
  solidAt: number;
}

export function outlinesOn(surgery: Surgery, side: Side): Outline[] {
  const { positions } = surgery.mesh;
  const edges = new Set<string>();
  const triangles = surgery.trianglesOn(side);
  for (const corners of triangles) corners.forEach((a, k) => edges.add(`${a} ${corners[(k + 1) % 3]}`));
  const next = new Map<number, number[]>();
  for (const vertex of new Set(triangles.flat())) {
    const others = surgery.wings(vertex).flatMap(([b, c]) => (isOn(side, positions, b, c) ? [] : [b, c]));
    const along = [...new Set(others)].filter(
      (other) => edges.has(`${vertex} ${other}`) || edges.has(`${other} ${vertex}`),
    );
    if (along.length > 0) next.set(vertex, along);
  }
  // A curve also ends where it leaves an edge of the cell, since it has more images up to there.
  const isJunction = (vertex: number): boolean =>
    next.get(vertex)!.length !== 2 ||
    surgery.sides.some((other) => isOn(other, positions, vertex) && !isOn(other, positions, ...next.get(vertex)!));

  const outlines: Outline[] = [];
  const traced = new Set<string>();
  const all = [...next.keys()];
  for (const start of [...all.filter(isJunction), ...all])
    for (const second of next.get(start)!) {
      if (traced.has(`${start} ${second}`)) continue;
      const vertices = [start, second];
      for (let last = second; last !== start && !isJunction(last); vertices.push(last))
        last = next.get(last)!.find((vertex) => vertex !== vertices.at(-2))!;
      vertices.slice(1).forEach((b, i) => traced.add(`${vertices[i]} ${b}`).add(`${b} ${vertices[i]}`));
      const solidAt = Number(edges.has(`${start} ${second}`)) - Number(edges.has(`${second} ${start}`));
      outlines.push({ vertices, isLoop: !isJunction(start), solidAt });
    }
  return outlines;
}

/** Some outlines as they look along a side's axis, to be held against those of the opposite side. */
export class Tracing {
  readonly tree: TriangleTree;
  /** The vertices, and the middles of the edges. */
  private readonly samples: Float64Array[] = [];

  constructor(surgery: Surgery, { axis }: Side, outlines: Outline[]) {
    const segments = outlines.flatMap(({ vertices }) => {
      const points = vertices.map((vertex) => surgery.point(vertex).with(axis, 0));
      return points.slice(1).map((end, i) => [points[i], end]);
    });
    for (const [from, to] of segments)
      this.samples.push(
        Float64Array.from(from),
        Float64Array.from(from, (x, k) => (x + to[k]) / 2),
      );
    const corners = segments.flatMap((_, i) => [2 * i, 2 * i + 1, 2 * i + 1]);
    this.tree = new TriangleTree(Float64Array.from(segments.flat(2)), corners);
  }

  /** The point of these curves that is farthest from some others. */
  farthestFrom({ tree }: Tracing): { distance: number; at: Point } {
    const farthest = { distance: -1, at: [0, 0, 0] as Point };
    for (const sample of this.samples) {
      tree.nearest(sample);
      if (tree.distance > farthest.distance) Object.assign(farthest, { distance: tree.distance, at: [...sample] });
    }
    return farthest;
  }

  /** How far the boxes around two tracings differ, which is never more than the curves do. */
  boxGap({ tree }: Tracing): number {
    return Math.max(...tree.nodes.boxes.subarray(0, 6).map((x, k) => Math.abs(x - this.tree.nodes.boxes[k])));
  }
}
