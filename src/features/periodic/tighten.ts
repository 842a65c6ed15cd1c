// Where a wall grazes a side or an edge of the cell, a move within epsilon changes its outline a great deal, or removes it.
// Opposite sides may then not match though the input's do. A smaller epsilon near the sides keeps them alike.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import type { Point } from '../../base/types.js';
import type { Job } from '../../pipeline/job.js';
import type { Side } from './sides.js';

/** In epsilons: a triangle this near a side may decide its outline. */
const NEAR = 3;

/** The triangles of a job that come near some sides without lying in them. */
export class Walls {
  private readonly triangles: Set<number> = new Set();
  private readonly reach: number;

  constructor(
    private readonly job: Job,
    sides: Side[],
    slack: number,
  ) {
    const { positions, triangles } = job.soup;
    const reach = (this.reach = NEAR * job.settings.epsilon);
    for (let t = 0; 3 * t < triangles.length; t++)
      for (const { axis, level } of sides) {
        const heights = [0, 1, 2].map((k) => positions[3 * triangles[3 * t + k] + axis] - level);
        const [low, high] = [Math.min(...heights), Math.max(...heights)];
        if (low < reach && high > -reach && Math.max(-low, high) > slack) this.triangles.add(t);
      }
  }

  /** Whether there is one near each of some points. */
  areAt(points: Point[]): boolean {
    const { positions, triangles } = this.job.soup;
    const corners = [...this.triangles].flatMap((t) => [0, 1, 2].map((k) => triangles[3 * t + k]));
    const tree = corners.length > 0 ? new TriangleTree(positions, corners) : undefined;
    return points.every((point) => tree && tree.nearest(Float64Array.from(point), -1, this.reach) >= 0);
  }

  /** The job with shares of its epsilon: one on these triangles, and one on all the others. */
  tightened(near: number, elsewhere: number): Job {
    const { sizes, settings } = this.job;
    const epsilonOf = (t: number): number => (this.triangles.has(t) ? near : elsewhere) * sizes.epsilonOf(t);
    return {
      ...this.job,
      sizes: { ...sizes, epsilonOf },
      settings: { ...settings, epsilon: elsewhere * settings.epsilon },
    };
  }
}
