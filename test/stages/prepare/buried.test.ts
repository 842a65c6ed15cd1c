import { expect, test } from 'vitest';
import { withoutBuried } from '../../../src/stages/prepare/buried.js';
import { findSealed } from '../../../src/stages/prepare/honeycomb.js';
import { edgeRings } from '../../../kernel/edge-rings.js';
import { mergeRepeats } from '../../../src/stages/prepare/clean.js';
import { weld } from '../../../src/mesh/weld.js';
import { box, sphere, together } from '../../measure/shapes.js';
import { halfReversed, mapped, meshed, reversed, turned } from '../../soups.js';

function exposed(shape) {
  const count = shape.triangles.length / 3;
  const sources = new Int32Array(count).map((_, t) => t);
  const featureTypes = new Uint8Array(shape.positions.length / 3);
  const surface = { ...shape, triangles: Int32Array.from(shape.triangles), sources, labels: sources, featureTypes };
  return withoutBuried(surface, new Int32Array(count).fill(1), new Float32Array(count).fill(0.002))?.surface.sources;
}

test('a part inside another is left out, and the walls of a cavity are not', () => {
  const [outer, inner] = [box([-1, -1, -1], [1, 1, 1]), sphere(0.5, 4)];
  expect(exposed(together(outer, inner))).toHaveLength(outer.triangles.length / 3);
  expect(exposed(together(outer, reversed(inner)))).toBeUndefined();
});

test('a face that shows only through a small window stays', () => {
  // The top of the first box lies in the four others, but for a shaft that none of its corners or centres is in.
  const floor = box([0, 0, 0], [1, 1, 1]);
  const cover = [
    box([-1, -1, 0.5], [0.44, 2, 2]),
    box([0.47, -1, 0.5], [2, 2, 2]),
    box([0.3, -0.9, 0.6], [0.6, 0.1, 1.9]),
    box([0.3, 0.13, 0.6], [0.6, 1.9, 1.9]),
  ];
  const isTop = (t) => [0, 1, 2].every((k) => floor.positions[3 * floor.triangles[3 * t + k] + 2] === 1);
  const filler = mapped(sphere(0.2, 3), ([x, y, z]) => [x - 0.5, y, z + 1.2]);
  const tops = (...more) => [...exposed(together(floor, filler, ...cover, ...more))].filter((t) => t < 12 && isTop(t));
  expect(tops()).toHaveLength(1);
  expect(tops(box([0.35, 0, 0.7], [0.55, 0.3, 1.5]))).toHaveLength(0);
});

test('parts that overlap deeply give their union, with no face that closes a hole', async () => {
  const boxes = [0, 1, 2].map((i) => box([0.2 * i, 0.1 * i, 0.1 * i], [1 + 0.2 * i, 1 + 0.1 * i, 1 + 0.1 * i], 5));
  const { report } = await meshed(turned(together(...boxes), 0.5));
  expect(report.volume).toBeCloseTo(1 + 2 * (1 - 0.8 * 0.9 * 0.9), 2);
  expect([report.holeArea, report.warnings]).toEqual([0, []]);
});

test('all the faces of a grid of cells, facing any way, give the block that they fill', async () => {
  const cells = [...Array(64).keys()].map((i) => [i & 3, (i >> 2) & 3, i >> 4]);
  // Each cube is six tetrahedra around its diagonal, so that neighbours have the same triangles.
  const paths = [
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
  ];
  const tets = cells.flatMap((cell) =>
    paths.map((path) => [0, 1, 2, 3].map((n) => cell.map((x, k) => x + +(path.indexOf(k) < n)))),
  );
  const positions = Float64Array.from(tets.flatMap((tet) => tet.map((_, i) => tet.toSpliced(i, 1))).flat(2));
  const welded = weld(
    positions,
    new Int32Array(positions.length / 3).map((_, i) => i),
  );
  const ones = new Int32Array(welded.triangles.length / 3).fill(1);
  const faces = mergeRepeats({ ...welded, origins: ones, net: ones });
  const sealed = findSealed(faces, edgeRings(faces.triangles, 125));
  expect(sealed.filter((is) => !is)).toHaveLength(6 * 16 * 2);
  const { report } = await meshed(halfReversed(faces));
  expect(report.volume).toBeCloseTo(64, 6);
  expect([report.holeArea, report.warnings]).toEqual([0, []]);
});
