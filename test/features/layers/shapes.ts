import type { Point, Surface } from '../../../src/base/types.js';

/** Quadrilaterals, anticlockwise from outside, by tag. */
export function surfaceOfQuads(quads: Record<string, Point[][]>): Surface {
  const all = Object.values(quads).flatMap((list, id) => list.map((corners) => ({ corners, id })));
  return {
    positions: Float64Array.from(all.flatMap(({ corners }) => corners.flat())),
    triangles: Uint32Array.from(all.flatMap((_, i) => [0, 1, 2, 0, 2, 3].map((k) => 4 * i + k))),
    tags: { ids: Uint32Array.from(all.flatMap(({ id }) => [id, id])), names: Object.keys(quads) },
  };
}

/** The sides of a prism over an anticlockwise outline, from z = 0 up. */
export function sidesOf(outline: [number, number][], height: number): Point[][] {
  return outline.map(([x, y], i) => {
    const [u, v] = outline[(i + 1) % outline.length];
    return [
      [x, y, 0],
      [u, v, 0],
      [u, v, height],
      [x, y, height],
    ];
  });
}

export function circle(count: number, radius: number): [number, number][] {
  return Array.from({ length: count }, (_, i) => [
    radius * Math.cos((2 * Math.PI * i) / count),
    radius * Math.sin((2 * Math.PI * i) / count),
  ]);
}
