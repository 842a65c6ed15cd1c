// Plain solids, for samples, figures, pictures and tests.
import earcut from 'earcut';
import type { Point2, Surface } from '../../src/index.js';

export function circle(radius: number, x: number = 0, y: number = 0, count: number = 96): Point2[] {
  const step = (2 * Math.PI) / count;
  return Array.from({ length: count }, (_, i) => [x + radius * Math.cos(step * i), y + radius * Math.sin(step * i)]);
}

export function rectangle(x: number, y: number, width: number, depth: number): Point2[] {
  return [0, 1, 2, 3].map((k) => [x + (k % 3 === 0 ? 0 : width), y + (k < 2 ? 0 : depth)]);
}

/** An anticlockwise outline less some holes, raised from one height to another. Its tags are `bottom`, `top` and `side`. */
export function raised(outline: Point2[], holes: Point2[][], bottom: number, top: number): Surface {
  const loops = [outline, ...holes.map((hole) => hole.toReversed())];
  const starts = loops.map((_, i) => loops.slice(0, i).flat().length);
  const points = loops.flat();
  const up = points.length;
  const cap = earcut(points.flat(), starts.slice(1));
  const walls = loops.flatMap((loop, i) =>
    loop.flatMap((_, k) => {
      const [a, b] = [starts[i] + k, starts[i] + ((k + 1) % loop.length)];
      return [a, b, b + up, a, b + up, a + up];
    }),
  );
  const faces = [cap.toReversed(), cap.map((corner) => corner + up), walls];
  return {
    positions: Float64Array.from([bottom, top].flatMap((z) => points.flatMap((point) => [...point, z]))),
    triangles: Uint32Array.from(faces.flat()),
    tags: {
      ids: Uint32Array.from(faces.flatMap(({ length }, id) => Array<number>(length / 3).fill(id))),
      names: ['bottom', 'top', 'side'],
    },
  };
}

/** One part of each surface. */
export function assembled(parts: Record<string, Surface>): Surface {
  const all = Object.values(parts);
  const firsts = all.map((_, i) => all.slice(0, i).reduce((sum, { positions }) => sum + positions.length / 3, 0));
  return {
    positions: Float64Array.from(all.flatMap(({ positions }) => [...positions])),
    triangles: Uint32Array.from(all.flatMap(({ triangles }, i) => [...triangles.map((corner) => corner + firsts[i])])),
    parts: {
      ids: Uint32Array.from(all.flatMap(({ triangles }, id) => Array<number>(triangles.length / 3).fill(id))),
      names: Object.keys(parts),
    },
  };
}

/** Turned about z, and then by nearly twice as much about x. */
export function tilted(surface: Surface, angle: number): Surface {
  const positions = surface.positions.slice();
  for (let at = 0; at < positions.length; at += 3)
    for (const [k, turn] of [angle, 1.8 * angle].entries()) {
      const [u, v] = positions.subarray(at + k);
      positions.set([u * Math.cos(turn) - v * Math.sin(turn), u * Math.sin(turn) + v * Math.cos(turn)], at + k);
    }
  return { ...surface, positions };
}

/** Of radius one, with so many rings from pole to pole. */
export function ball(rings: number = 48): Surface {
  const [positions, triangles]: number[][] = [[], []];
  for (let ring = 0; ring <= rings; ring++) {
    const radius = ring % rings === 0 ? 0 : Math.sin((Math.PI * ring) / rings);
    circle(radius, 0, 0, 2 * rings).forEach((point, k, { length }) => {
      positions.push(...point, Math.cos((Math.PI * ring) / rings));
      const [a, b] = [ring * length + k, ring * length + ((k + 1) % length)];
      if (ring < rings) triangles.push(a, a + length, b + length, a, b + length, b);
    });
  }
  return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}

// prettier-ignore
const ELL: Point2[] = [[0, 0], [60, 0], [60, 12], [12, 12], [12, 50], [0, 50]];

const TWO_ARCS = [...circle(20).filter(([x]) => x <= 3.4), ...circle(12, 50).filter(([x]) => x >= 52)].sort(
  ([x, y], [u, v]) => Math.atan2(y, x - 20) - Math.atan2(v, u - 20),
);

/** Two eyes of different sizes, and the tangents between them. */
export const LEVER = raised(TWO_ARCS, [circle(10), circle(5, 50)], 0, 16);
export const BRICK = raised(rectangle(0, 0, 30, 20), [], 0, 10);
export const BRACKET = raised(ELL, [], 0, 30);
export const PIPE = raised(circle(10), [circle(6)], 0, 30);
/** A substrate under two thin films, and a block on top. */
export const DEVICE = assembled({
  substrate: raised(rectangle(0, 0, 20, 20), [], 0, 6),
  oxide: raised(rectangle(0, 0, 20, 20), [], 6, 6.4),
  film: raised(rectangle(0, 0, 20, 20), [], 6.4, 7),
  gate: raised(rectangle(6, 6, 8, 8), [], 7, 9),
});
