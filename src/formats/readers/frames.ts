// The local coordinates in which a solver's deck may give its nodes.
import { type Transform, transformed } from './scene.js';

/** Cylindrical (`C`) radius, azimuth and height, or spherical (`S`) radius, polar angle and azimuth, in degrees. */
export function fromCurvilinear(point: number[], kind: string | undefined): number[] {
  if (kind !== 'C' && kind !== 'S') return point;
  const [radius, second, third] = point;
  const [a, b] = [second, third].map((degrees) => (degrees * Math.PI) / 180);
  if (kind === 'C') return [radius * Math.cos(a), radius * Math.sin(a), third];
  return [radius * Math.sin(a) * Math.cos(b), radius * Math.sin(a) * Math.sin(b), radius * Math.cos(a)];
}

/** The right-handed frame whose first axis runs along `first`, and whose second points to the side of `second`. */
export function frameThrough(origin: number[], first: number[], second: number[]): Transform {
  const unit = (v: number[]): number[] => v.map((x) => x / Math.hypot(...v));
  const cross = (a: number[], b: number[]): number[] =>
    [1, 2, 3].map((k) => a[k % 3] * b[(k + 1) % 3] - a[(k + 1) % 3] * b[k % 3]);
  const [u, w] = [unit(first), unit(cross(first, second))];
  return [...u, ...cross(w, u), ...w, ...origin];
}

export function pointIn(frame: Transform, point: number[]): number[] {
  return point.map((_, axis) => transformed(frame, point, 0, axis));
}
