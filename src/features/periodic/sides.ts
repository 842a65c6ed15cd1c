// The sides of a periodic cell. Once they are flat, a vertex is on one if and only if it has that very coordinate.
import type { Point } from '../../base/types.js';

/** Two opposite sides. */
export interface Period {
  axis: number;
  low: number;
  high: number;
}

export interface Plane {
  axis: number;
  level: number;
}

export interface Side extends Plane {
  /** 1 if the solid lies toward higher coordinates, else -1. */
  inward: number;
}

export function sidesOf({ axis, low, high }: Period): [low: Side, high: Side] {
  return [
    { axis, level: low, inward: 1 },
    { axis, level: high, inward: -1 },
  ];
}

/** The same point on a side. */
export function imageOn({ axis, level }: Side, point: Point): Point {
  return point.with(axis, level) as Point;
}

export function isOn({ axis, level }: Side, positions: Float64Array, ...vertices: number[]): boolean {
  return vertices.every((vertex) => positions[3 * vertex + axis] === level);
}

/** The same for a point and all its images. */
export function orbitOf(periods: Period[], point: Point): string {
  const lowest = [...point];
  for (const { axis, low, high } of periods) if (lowest[axis] === high) lowest[axis] = low;
  return lowest.join();
}
