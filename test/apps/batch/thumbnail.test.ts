import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { thumbnailOf } from '../../../src/apps/batch/thumbnail.js';
import { box, sphere } from '../../measure/shapes.js';

function shadesOf(shape) {
  const png = Buffer.from(thumbnailOf(shape)!, 'base64');
  return [...inflateSync(png.subarray(png.indexOf('IDAT') + 4))].filter((shade) => shade > 0);
}

test('a ball is a disc as high as the picture, and a far box has three sides', () => {
  expect(shadesOf(sphere(1e-6, 20)).length / (Math.PI * 44 ** 2)).toBeCloseTo(1, 1);
  const shades = shadesOf(box([1e6, 0, 0], [1e6 + 1, 1, 1]));
  expect([...new Set(shades)].filter((shade) => shades.filter((other) => other === shade).length > 500)).toHaveLength(
    3,
  );
});
