import { expect, it } from 'vitest';
import { Envelope } from '../../../envelope/envelope.js';
import { InputSurface } from '../../../envelope/input-surface.js';
import { TilingGuard } from '../../../src/features/exact-surface/tiling-guard.js';

/** One triangle's corners, then two points inside it and one just above it. */
const POINTS = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0.2, 0.2, 0, 0.4, 0.1, 0, 0.2, 0.2, 1e-12);

function allows(removed: number[][], added: number[][]): boolean {
  const envelope = new Envelope(new InputSurface(POINTS, Int32Array.of(0, 1, 2), 1), Float32Array.of(0));
  const guard = new TilingGuard(envelope, Int32Array.of(0), 3);
  guard.begin();
  for (const [a, b, c] of removed) guard.remove(POINTS, a, b, c);
  for (const [a, b, c] of added) guard.add(POINTS, a, b, c, 0);
  return guard.allows();
}

const fanAround = (vertex: number): number[][] => [0, 1, 2].map((k) => [vertex, k, (k + 1) % 3]);

it('lets a vertex move within its triangle, but not off it', () => {
  expect(allows(fanAround(3), fanAround(4))).toBe(true);
  expect(allows(fanAround(3), fanAround(5))).toBe(false);
});

it('refuses a flip that folds one face over another', () => {
  const [first, second] = fanAround(3);
  const folded = [0, 2];
  expect(
    allows(
      [first, second],
      [
        [3, ...folded],
        [1, ...folded],
      ],
    ),
  ).toBe(false);
});
