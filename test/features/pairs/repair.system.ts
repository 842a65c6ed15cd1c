// The features of repair in pairs, on a cube of side 4 with a unit cavity, and a unit cube beside it.
import { expect, test } from 'vitest';
import { type RepairOptions, repair, subtract } from '../../../src/index.js';
import { WeldedSurface } from '../../../src/measure/defects.js';
import { tetrahedronVolume } from '../../../kernel/vectors.js';
import { box, quad, together } from '../../measure/shapes.js';
import { sum } from './measures.js';
import { expectNear, pairsOf } from './table.js';

/** The options of each, and what it adds to the volume. What `hollow` takes is in the report. */
const FEATURES = {
  'a hole': [{}, 0],
  'a crossing': [{}, 0.5],
  'a Boolean': [{}, -8],
  thickness: [{ thickness: 0.2 }, 0.2],
  fillCavities: [{ fillCavities: true }, 1],
  keepLargest: [{ keepLargest: true }, -1],
  hollow: [{ hollow: 0.4, epsilon: 0.04 }, 0],
  precision: [{ precision: 'single' }, 0],
} satisfies Record<string, [RepairOptions, number]>;

type Name = keyof typeof FEATURES;

function inputFor(pair: Name[]) {
  const cube = box([0, 0, 0], [4, 4, 4]);
  const cavity = box([1.1, 1.1, 1.1], [2.1, 2.1, 2.1]);
  const soup = together(
    { ...cube, triangles: cube.triangles.subarray(pair.includes('a hole') ? 3 : 0) },
    { ...cavity, triangles: cavity.triangles.toReversed() },
    box([-2, 0, 0], [-1, 1, 1]),
    ...(pair.includes('a crossing') ? [box([1, 1, 3.7], [2, 2, 4.5])] : []),
    ...(pair.includes('thickness') ? [quad([-2, 2, 3], [-1, 2, 3], [-1, 3, 3], [-2, 3, 3])] : []),
  );
  return pair.includes('a Boolean') ? subtract(soup, box([3.5, -1, -1], [5, 5, 5])) : soup;
}

test.each(pairsOf(Object.keys(FEATURES) as Name[]))('a repair with %s and %s', async (...pair) => {
  const options = Object.assign({}, ...pair.map((name) => FEATURES[name][0]));
  const { positions, triangles: t, report } = await repair(inputFor(pair), options);
  const welded = new WeldedSurface(positions, t);
  expect(welded.defects()).toMatchObject({ openEdges: 0, nonManifoldEdges: 0, inconsistentEdges: 0 });
  expect(welded.intersections()).toBe(0);

  const volume = -sum(
    Array.from({ length: t.length / 3 }, (_, i) =>
      tetrahedronVolume(positions, t[3 * i], t[3 * i + 1], t[3 * i + 2], 0),
    ),
  );
  // The wall of the sheet is a part of its own.
  const counted = options.keepLargest ? pair.filter((name) => name !== 'thickness') : pair;
  expectNear(volume + report.hollowedVolume, 64 + sum(counted.map((name) => FEATURES[name][1])), 1e-3, 'the volume');
  expect(report.hollowedVolume > 5).toBe(pair.includes('hollow'));
  if (options.precision) expect(positions.every((x) => x === Math.fround(x))).toBe(true);
  expect(report.warnings).toEqual([]);
});
