import { boundingBox, boxDiagonal } from '../../../../kernel/vectors.js';
import type { Point, Surface, VolumeMesh } from '../../../base/types.js';

/**
 * Brings models to the origin with a diagonal of one. It is done in doubles, since the floats of a graphics card
 * would crumple a small part that lies far from the origin.
 */
export class Placement {
  readonly diagonal: number;
  /** The sides of the bounding box, in model units. */
  readonly size: number[];
  private readonly centre: number[];

  constructor(...models: (Surface | VolumeMesh)[]) {
    const boxes = models.map((model) =>
      boundingBox(model.positions, 'tetrahedra' in model ? model.tetrahedra : model.triangles),
    );
    const box = boundingBox(Float64Array.from(boxes.flatMap((corners) => [...corners])));
    this.diagonal = boxDiagonal(box) || 1;
    this.size = [0, 1, 2].map((k) => box[3 + k] - box[k]);
    this.centre = this.size.map((side, k) => box[k] + side / 2);
  }

  place(positions: ArrayLike<number>): Float32Array {
    const placed = new Float32Array(positions.length);
    for (let i = 0; i < placed.length; i++) placed[i] = (positions[i] - this.centre[i % 3]) / this.diagonal;
    return placed;
  }

  /** The model's point for a placed one. */
  unplace(point: Point): Point {
    return point.map((x, k) => x * this.diagonal + this.centre[k]) as Point;
  }

  /** How far the placed box reaches from the origin along a unit vector. */
  reach(direction: Point): number {
    return this.size.reduce((sum, side, k) => sum + Math.abs(direction[k]) * side, 0) / this.diagonal / 2;
  }
}
