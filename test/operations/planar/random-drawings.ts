import { seededRandom } from '../../../kernel/random.js';
import type { Curve, Drawing } from '../../../src/base/drawing.js';
import { box, circle, polygon } from './shapes.js';

/** Shapes on a coarse grid, so that they touch and overlap exactly, or with some noise, so that they nearly do. */
export function randomDrawing(seed: number): Drawing {
  const random = seededRandom(seed);
  const pick = <T>(...choices: T[]): T => choices[Math.floor(random() * choices.length)];
  const noise = pick(0, 0, 1e-13, 1e-7, 1e-4, 2e-3, 1e-2, 1);
  const x = () => Math.floor(7 * random()) + noise * (random() - 0.5);
  const xs = (count: number) => Array.from({ length: count }, x);
  const curves = (): Curve[] => {
    const points = xs(12);
    return [points.slice(0, 8), [...points.slice(6), points[0], points[1]]];
  };
  const path = () =>
    pick(
      () => box(x(), x(), x(), x()),
      () => circle(x(), x(), pick(1, 2, 3) + noise * random(), pick(0, random())),
      () => polygon(...xs(pick(6, 10))),
      curves,
    )();
  const isLines = seed % 4 === 3;
  const shapes = Array.from({ length: pick(2, 4, 8) }, () => ({
    paths: Array.from({ length: pick(1, 1, 2) }, path),
    fill: isLines ? undefined : pick('a', 'b', 'c'),
    fillRule: pick('nonzero' as const, 'evenodd' as const),
  }));
  return { shapes };
}

/** The polygon of each path, finely and evenly sampled. */
export function sampled(paths: Curve[][]): number[][][] {
  return paths.map((path) =>
    path.flatMap((curve) => {
      const points = Array.isArray(curve) ? curve : curve.points;
      const steps = points.length > 4 ? 200 : 1;
      return Array.from({ length: steps + 1 }, (_, step) => {
        let net = Array.from({ length: points.length / 2 }, (_, i) =>
          [points[2 * i], points[2 * i + 1], 1].map((value) => value * (Array.isArray(curve) ? 1 : curve.weights[i])),
        );
        while (net.length > 1)
          net = net.slice(1).map((q, i) => q.map((value, k) => net[i][k] + (step / steps) * (value - net[i][k])));
        return [net[0][0] / net[0][2], net[0][1] / net[0][2]];
      });
    }),
  );
}

export function windingAndDistance(polygons: number[][][], x: number, y: number): [number, number] {
  let [winding, distance] = [0, Infinity];
  for (const points of polygons)
    for (let i = 0; i < points.length; i++) {
      const [a, b] = [points[i], points[(i + 1) % points.length]];
      const [ux, uy, vx, vy] = [b[0] - a[0], b[1] - a[1], x - a[0], y - a[1]];
      const rise = Number(b[1] > y) - Number(a[1] > y);
      if (rise * (ux * vy - uy * vx) > 0) winding += rise;
      const t = Math.min(Math.max((ux * vx + uy * vy) / (ux * ux + uy * uy) || 0, 0), 1);
      distance = Math.min(distance, Math.sqrt((vx - t * ux) ** 2 + (vy - t * uy) ** 2));
    }
  return [winding, distance];
}
