import type { TriangleTree } from '../../envelope/triangle-tree.js';
import { IntList } from '../../kernel/arrays.js';
import { copyPoint, dot, normalise, squaredDistance, triangleNormal } from '../../kernel/vectors.js';
import { boxAround, itemsNearBox } from '../../envelope/box-query.js';
import type { ConvexPieces } from '../../envelope/convex-pieces.js';

/** No axis or diagonal of a model is likely to lie this way, so rays keep clear of edges. */
const RAY = Float64Array.of(Math.SQRT1_2, Math.LOG10E, Math.PI / 3);

/** Questions about the solid that a closed, outward and self-avoiding surface bounds. */
export class Solid {
  private readonly normal: Float64Array = new Float64Array(3);
  private readonly origin: Float64Array = new Float64Array(3);
  private readonly box: Float64Array = new Float64Array(6);
  private readonly near: IntList = new IntList();
  /** The two ends of the segment in which a face's plane meets a piece. */
  private readonly chord: Float64Array = new Float64Array(6);

  constructor(private readonly boundary: TriangleTree) {}

  /** A ray from inside first meets the boundary from behind. */
  contains(point: Float64Array): boolean {
    const face = this.boundary.cast(point, RAY);
    if (face < 0) return false;
    triangleNormal(this.boundary.coordinates, 3 * face, 3 * face + 1, 3 * face + 2, this.normal);
    return dot(this.normal, RAY) > 0;
  }

  /**
   * If the piece in hand passes through a face of the boundary by more than `margin`, cuts it along that face, stacks
   * both parts and returns true. If not, the whole piece lies on one side of the boundary.
   */
  divide(pieces: ConvexPieces, margin: number): boolean {
    const { boundary, near, normal, origin } = this;
    boxAround(pieces.corners, 0, pieces.size, this.box);
    itemsNearBox(boundary.nodes, this.box, near);
    for (let i = 0; i < near.length; i++) {
      const first = 3 * near.items[i];
      copyPoint(boundary.coordinates, first, origin, 0);
      triangleNormal(boundary.coordinates, first, first + 1, first + 2, normal);
      normalise(normal);
      if (!this.findChord(pieces, margin) || !this.chordMeetsFace(first, margin)) continue;
      pieces.cut(origin, normal, 0);
      pieces.putBack();
      return true;
    }
    return false;
  }

  /** Whether the piece reaches more than `margin` to both sides of the plane; if so, where it passes through. */
  private findChord(pieces: ConvexPieces, margin: number): boolean {
    const { origin, normal, chord } = this;
    const { corners, size } = pieces;
    let above = false;
    let below = false;
    let before = pieces.height(size - 1, origin, normal);
    for (let i = 0, previous = size - 1; i < size; previous = i++) {
      const height = pieces.height(i, origin, normal);
      above ||= height > margin;
      below ||= height < -margin;
      if (height > 0 !== before > 0)
        for (let k = 0; k < 3; k++) {
          const from = corners[3 * previous + k];
          chord[height > 0 ? k : 3 + k] = from + (before / (before - height)) * (corners[3 * i + k] - from);
        }
      before = height;
    }
    return above && below;
  }

  /** Clips the chord by the face's three edges, pushed out by `margin`, and tells whether any of it is left. */
  private chordMeetsFace(first: number, margin: number): boolean {
    const { chord, normal } = this;
    const p = this.boundary.coordinates;
    let low = 0;
    let high = 1;
    for (let edge = 0; edge < 3; edge++) {
      const a = 3 * (first + edge);
      const b = 3 * (first + ((edge + 1) % 3));
      let start = margin * Math.sqrt(squaredDistance(p, a / 3, b / 3));
      let end = start;
      for (let k = 0; k < 3; k++) {
        const i = (k + 1) % 3;
        const j = (k + 2) % 3;
        const inward = normal[i] * (p[b + j] - p[a + j]) - normal[j] * (p[b + i] - p[a + i]);
        start += inward * (chord[k] - p[a + k]);
        end += inward * (chord[3 + k] - p[a + k]);
      }
      if (start < 0 && end < 0) return false;
      if (start < 0) low = Math.max(low, start / (start - end));
      if (end < 0) high = Math.min(high, start / (start - end));
    }
    return low <= high;
  }
}
