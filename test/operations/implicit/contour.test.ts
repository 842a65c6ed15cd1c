import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tetrahedronVolume } from '../../../kernel/vectors.js';
import { type Contour, contour } from '../../../src/operations/implicit/contour.js';
import { WeldedSurface } from '../../../src/measure/defects.js';

const SIDE = 4;

function contourOf(labels: number[], joins: boolean): Contour {
  const axis = Float64Array.of(0, 1, 2, 3);
  const grid = { axes: [axis, axis, axis], labels: Uint8Array.from(labels), crossing: () => 0.4 };
  const work = contour({ ...grid, joinsFirst: ([, second]) => joins === (second % 3 === 0) });
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** The triangles around one label, facing out of it. */
function shellOf({ triangles, behind, ahead }: Contour, label: number): number[][] {
  return [...behind.keys()].flatMap((t) => {
    const corners = [...triangles.subarray(3 * t, 3 * t + 3)];
    return behind[t] === label ? [corners] : ahead[t] === label ? [corners.reverse()] : [];
  });
}

const labelsBetween = (min: number, max: number): fc.Arbitrary<number[]> =>
  fc.array(fc.integer({ min, max }), { minLength: SIDE ** 3, maxLength: SIDE ** 3 });

it('bounds any one label by a closed, oriented manifold', () => {
  const property = fc.property(labelsBetween(0, 1), fc.boolean(), (labels, joins) => {
    const { positions, triangles } = contourOf(labels, joins);
    const defects = new WeldedSurface(positions, triangles).defects();
    expect(Object.entries(defects).filter(([name, count]) => name !== 'components' && count > 0)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it('closes each of several labels, and together they fill the grid', () => {
  const property = fc.property(labelsBetween(1, 5), fc.boolean(), (labels, joins) => {
    const surface = contourOf(labels, joins);
    let total = 0;
    for (const label of new Set(labels)) {
      const shell = shellOf(surface, label);
      const sidesOf = (step: number): string[] =>
        shell.flatMap((t) => t.map((v, k) => `${v} ${t[(k + step) % 3]}`)).sort();
      expect(sidesOf(1).join()).toBe(sidesOf(2).join());
      const volume = shell.reduce((sum, [a, b, c]) => sum + tetrahedronVolume(surface.positions, 0, a, b, c), 0);
      expect(volume).toBeGreaterThan(0);
      total += volume;
    }
    expect(total).toBeCloseTo(27, 9);
  });
  fc.assert(property, { seed: 2, numRuns: 30 });
});
