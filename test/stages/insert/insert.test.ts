import { expect, test } from 'vitest';
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { exactPoint, exactVolume } from '../../../kernel/homogeneous.js';
import { Rational } from '../../../kernel/rational.js';
import { boundingBox, triangleArea } from '../../../kernel/vectors.js';
import { randomSoup } from '../../../scripts/bench/random-soups.js';
import { insert } from '../../../src/stages/insert/insert.js';
import { areaOf } from '../../../src/mesh/geometry.js';
import { weld } from '../../../src/mesh/weld.js';
import { type Triangles, box, quad, sphere, together } from '../../measure/shapes.js';
import { turned } from '../../soups.js';

function inserted(shape: Triangles, kindOf: (t: number) => number = () => 0) {
  const { positions, triangles: all } = weld(shape.positions, shape.triangles);
  const triangles = all.filter((_, i) => new Set(all.subarray(i - (i % 3), i - (i % 3) + 3)).size === 3);
  const patchIds = Int32Array.from({ length: triangles.length / 3 }, (_, t) => kindOf(t));
  const stage = insert(
    { positions, triangles, patchIds, tree: new TriangleTree(positions, triangles) },
    { sizeAt: () => 3, largestSize: 3, winding: { at: () => 0 } },
  );
  for (;;) {
    const step = stage.next();
    if (step.done) return { ...step.value, positions, triangles };
  }
}

/** By halves, so that the denominators grow evenly. */
const total = (terms: Rational[]): Rational =>
  terms.length < 2
    ? (terms[0] ?? new Rational(0n))
    : total(terms.slice(0, terms.length >> 1)).plus(total(terms.slice(terms.length >> 1)));

/** Checks the mesh, and that the cells' exact volumes, weighted by winding number, sum to the surface's. */
function expectExactVolume(shape: Triangles) {
  const { mesh, trackedFaces, points, positions, triangles } = inserted(shape);
  const jumps = new Int32Array(4 * mesh.tetCount);
  for (let at = 0; at < trackedFaces.length; at += 2) {
    jumps[trackedFaces[at]]++;
    jumps[mesh.neighbours[trackedFaces[at]]]--;
  }
  const windings = new Map([[mesh.neighbours.indexOf(-1) >> 2, 0]]);
  const terms: Rational[] = [];
  let faults = 0;
  for (const [tet, winding] of windings) {
    const [a, b, c, d] = mesh.corners.subarray(4 * tet, 4 * tet + 4);
    const volume = exactVolume(points.exact(a), points.exact(b), points.exact(c), points.exact(d));
    if (volume.sign <= 0 || !mesh.isPositive(a, b, c, d)) faults++;
    if (winding !== 0) terms.push(volume.times(new Rational(BigInt(winding))));
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      const beyond = mesh.neighbours[slot] >> 2;
      if (beyond >= 0 && !windings.has(beyond)) windings.set(beyond, winding - jumps[slot]);
      if (beyond >= 0 && windings.get(beyond) !== winding - jumps[slot]) faults++;
    }
  }
  const sum = total(terms);
  let expected = new Rational(0n);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = Array.from(triangles.subarray(at, at + 3), (v) => exactPoint(positions, v));
    expected = expected.plus(exactVolume([0n, 0n, 0n, 1n], a, b, c)).reduced();
  }
  expect(faults).toBe(0);
  expect(windings.size).toBe(mesh.tetCount);
  const [x, y, z, ...high] = boundingBox(mesh.positions, mesh.corners);
  const [width, depth, height] = [high[0] - x, high[1] - y, high[2] - z];
  const hullArea = mesh.neighbours.reduce((area, beyond, slot) => area + (beyond < 0 ? areaOf(mesh, slot) : 0), 0);
  expect(hullArea).toBeCloseTo(2 * (width * depth + depth * height + height * width), 9);
  expect(sum.compare(expected)).toBe(0);
  return { mesh, volume: sum.toNumber() };
}

const unit = box([0, 0, 0], [1, 1, 1]);

test('a ball is inserted exactly', () => {
  expect(expectExactVolume(sphere(1, 3)).volume).toBeGreaterThan(3.3);
});

test('boxes that cross, and whose sides are coplanar, are inserted exactly', () => {
  expect(expectExactVolume(together(unit, box([0.5, 0, 0.25], [1.5, 1, 0.75]), box([1, 0, 0], [2, 1, 1]))).volume).toBe(
    2.5,
  );
});

test('vertices that cannot be rounded stay exact', () => {
  const { mesh } = expectExactVolume(together(turned(unit, 0.5), turned(box([0.5, 0, 0.25], [1.5, 1, 0.75]), 0.5)));
  expect(mesh.exact.size).toBeGreaterThan(0);
});

test.each([2, 4, 8, 10, 14, 16, 20, 22, 26, 28])('closed soup %i on a grid is inserted exactly', (seed) => {
  expectExactVolume(randomSoup(seed));
});

test('the tracked surface ends at rims, and at borders within a plane', () => {
  const sheets = together(
    quad([0, 0, 0], [4, 0, 0], [4, 0.5, 0], [0, 0.5, 0]),
    quad([1, -1, 0], [1.5, -1, 0], [3, 2, 0], [2.5, 2, 0]),
    box([1.8, -0.3, -0.2], [2.1, 0.2, 0.3]),
  );
  const { mesh, trackedFaces, positions, triangles } = inserted(sheets, (t) => t);
  const areas = new Float64Array(triangles.length / 3);
  for (let at = 0; at < trackedFaces.length; at += 2) areas[trackedFaces[at + 1]] += areaOf(mesh, trackedFaces[at]);
  areas.forEach((area, t) =>
    expect(area).toBeCloseTo(triangleArea(positions, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]), 12),
  );
});
