import { expect, test } from 'vitest';
import { seededRandom } from '../../kernel/random.js';
import { ENTRIES, Spectrum, exponential, isPositiveDefinite, transformBy } from '../../src/mesh/tensor.js';

const random = seededRandom(3);
const someTensor = (size: number) => new Float64Array(6).map(() => size * (2 * random() - 1));
const times = (t: Float64Array, v: ArrayLike<number>) =>
  [0, 3, 6].map((row) => t[ENTRIES[row]] * v[0] + t[ENTRIES[row + 1]] * v[1] + t[ENTRIES[row + 2]] * v[2]);
const near = (values: ArrayLike<number>, digits = 9) => Array.from(values, (x) => expect.closeTo(x, digits));

test('a spectrum has unit vectors that the matrix only scales, and they make it up again', () => {
  const spectrum = new Spectrum();
  const repeated = [Float64Array.of(2, 0, 0, 2, 0, 2), Float64Array.of(2, 1, 1, 2, 1, 2), new Float64Array(6)];
  for (const tensor of [...repeated, ...Array.from({ length: 100 }, () => someTensor(5))]) {
    const values = spectrum.of(tensor, 0);
    values.forEach((value, k) => {
      const vector = spectrum.vectors.slice(3 * k, 3 * k + 3);
      expect(Math.hypot(...vector)).toBeCloseTo(1, 12);
      expect(times(tensor, vector)).toEqual(near(vector.map((x) => value * x)));
    });
    expect(isPositiveDefinite(tensor)).toBe(Math.min(...values) > 0);
    const again = new Float64Array(6);
    spectrum.write(again, 0);
    expect([...again]).toEqual(near(tensor));
  }
});

test('the exponential has the exponentials of the eigenvalues, and undoes that of the negative', () => {
  const [spectrum, forth, back] = [new Spectrum(), new Float64Array(6), new Float64Array(6)];
  for (let i = 0; i < 100; i++) {
    const tensor = someTensor(3);
    exponential(tensor, forth);
    const expected = near(spectrum.of(tensor, 0).toSorted(), 6);
    expect([...spectrum.of(forth, 0).toSorted().map(Math.log)]).toEqual(expected);
    exponential(
      tensor.map((x) => -x / 2),
      back,
    );
    transformBy(back, forth);
    expect([...forth]).toEqual(near([1, 0, 0, 1, 0, 1], 6));
  }
});
