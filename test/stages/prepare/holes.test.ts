import { describe, expect, it } from 'vitest';
import { repair } from '../../../src/index.js';
import { measured, where } from '../../features/compose/measures.js';
import { type Triangles, box, sphere, together } from '../../measure/shapes.js';
import { remade, reversed, turned } from '../../soups.js';

const BALL = sphere(1, 14);
const capped = (level: number) => where(BALL, (x, y, z) => 0.8 * z + 0.6 * x + 0.01 * y < level);
const radii = (positions: Float64Array, vertices: ArrayLike<number>) =>
  Array.from(vertices, (v) => Math.hypot(...positions.subarray(3 * v, 3 * v + 3)));
const withoutFace = (shape: Triangles, axis: number, level: number) =>
  remade(shape, (t) => (t.every((p) => p[axis] === level) ? [] : [t]));

describe('hole patches', () => {
  it.each([
    [0.9, 0.01],
    [0.6, 0.015],
  ])('continue a sphere that is cut off at %d', async (level, tolerance) => {
    const { positions, triangles, report } = await repair(capped(level));
    expect(report).toMatchObject({
      action: 'mended',
      holesClosed: 1,
      keptTriangles: capped(level).triangles.length / 3,
    });
    expect(Math.max(...radii(positions, triangles).map((radius) => Math.abs(radius - 1)))).toBeLessThan(tolerance);
  });

  it('do so in a mesh too, where they are tagged and measured as holes', async () => {
    const { positions, boundary, tags, areas, report } = await measured(capped(0.75), { epsilon: '0.3%' });
    const onPatch = boundary.filter((_, corner) => tags.names[tags.ids[Math.floor(corner / 3)]] === 'hole');
    expect(Math.min(...radii(positions, onPatch))).toBeGreaterThan(0.98);
    expect(areas.hole).toBeCloseTo(report.holeArea, 9);
    expect(areas.hole / (2 * Math.PI * 0.25)).toBeCloseTo(1.2, 0);
    expect(report.volume / ((4 * Math.PI) / 3)).toBeCloseTo(0.98, 1);
  });

  it('are flat across a flat rim, even on a curved surface', async () => {
    const { report } = await repair(
      turned(
        where(BALL, (x, y, z) => z <= 0),
        0.7,
      ),
    );
    expect(report.holeArea).toBeCloseTo(Math.PI, 1);
    expect(report.volume).toBeCloseTo((await repair(BALL)).report.volume / 2, 5);
  });

  it('go around the rims that lie in a flat one', async () => {
    const bores = [1, 3].map((x) => withoutFace(reversed(box([x, 1, 0.5], [x + 1, 2, 1])), 2, 1));
    const { report } = await repair(turned(together(withoutFace(box([0, 0, 0], [5, 3, 1]), 2, 1), ...bores), 0.7));
    expect(report).toMatchObject({ action: 'mended', holeArea: expect.closeTo(13, 4), volume: expect.closeTo(14, 4) });
  });

  it('stay taut among sharp edges', async () => {
    const { report } = await repair(withoutFace(withoutFace(box([0, 0, 0], [1, 1, 1], 1), 2, 1), 0, 1));
    expect(report.vertices).toBe(8);
  });

  it('bridge a wide crack with a band', async () => {
    const { report } = await repair(where(BALL, (x, y, z) => Math.abs(z) > 1e-9));
    expect(report).toMatchObject({ action: 'mended', parts: 1, holesClosed: 1 });
  });
});
