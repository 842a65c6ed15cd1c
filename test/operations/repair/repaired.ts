import { expect } from 'vitest';
import { toManifold } from '../../../scripts/bench/judges.js';
import { type RepairOptions, type SurfaceInput, repair } from '../../../src/index.js';
import { WeldedSurface } from '../../../src/measure/defects.js';
import type { Triangles } from '../../measure/shapes.js';

/** Repairs for STL, and examines the result as a slicer gets it. */
export async function repaired(input: SurfaceInput, options: RepairOptions = {}) {
  const result = await repair(input, { precision: 'single', ...options });
  expect(result.positions).toEqual(result.positions.map(Math.fround));
  const welded = new WeldedSurface(result.positions, result.triangles);
  const { components, ...defects } = welded.defects();
  expect(Object.entries({ ...defects, crossings: welded.intersections() }).filter(([, count]) => count > 0)).toEqual(
    [],
  );
  expect(components).toBe(result.report.parts + result.report.cavities);
  const solid = toManifold(result);
  expect(solid.volume() / result.report.volume).toBeCloseTo(1, 4);
  return { ...result, area: solid.surfaceArea(), genus: solid.genus() };
}

/** Each triangle as text that does not depend on the order of its corners. */
export function triangleKeys({ positions, triangles }: Triangles) {
  return Array.from({ length: triangles.length / 3 }, (_, t) =>
    [0, 1, 2]
      .map((k) => [0, 1, 2].map((axis) => positions[3 * triangles[3 * t + k] + axis] + 0).join())
      .sort()
      .join(' '),
  );
}

/** The share of a surface's triangles that another has too. */
export function survivingShare(before: Triangles, after: Triangles) {
  const present = new Set(triangleKeys(after));
  return triangleKeys(before).filter((key) => present.has(key)).length / (before.triangles.length / 3);
}
