import { expect, test } from 'vitest';
import { edgeRings, imbalance } from '../../../kernel/edge-rings.js';
import { triangleArea } from '../../../kernel/vectors.js';
import { randomSoup } from '../../../scripts/bench/random-soups.js';
import { weld } from '../../../src/mesh/weld.js';
import { alone } from '../../../src/parallel/worker-pool.js';
import { cutAtCrossings, withArea } from '../../../src/stages/insert/arrangement/pieces.js';
import { backgroundMesh } from '../../../src/stages/insert/background.js';
import { conform } from '../../../src/stages/insert/conform.js';
import { recoverFaces } from '../../../src/stages/insert/recover.js';
import { box, sphere, together } from '../../measure/shapes.js';
import { assertValid } from '../../mesh/assert-valid.js';
import { turned } from '../../soups.js';

/** A shape's triangles, on its points and then the corners of a box around them. */
function boxed(shape) {
  const { positions, triangles } = weld(shape.positions, shape.triangles);
  const corners = [...Array(8).keys()].flatMap((i) => [1, 2, 4].map((bit) => (i & bit ? 50 : -50)));
  return { ...withArea(Float64Array.from([...positions, ...corners]), triangles), firstOfBox: positions.length / 3 };
}

const cornersOf = ({ triangles }, t): [number, number, number] => [
  triangles[3 * t],
  triangles[3 * t + 1],
  triangles[3 * t + 2],
];
const missingOf = (mesh, pieces) =>
  [...pieces.originals.keys()].filter((t) => mesh.findFace(...cornersOf(pieces, t)) < 0);
const mapped = (shape, change) => ({ ...shape, positions: shape.positions.map((x, i) => change(x, i % 3)) });

test('flips give a flattened ball the faces that are not Delaunay, with no new vertex', () => {
  const pieces = boxed(mapped(turned(sphere(1, 6), 0.7), (x, k) => x * [4, 1, 0.2][k]));
  const mesh = alone((pool) => backgroundMesh(pieces.positions, pieces.firstOfBox, pool));
  expect(missingOf(mesh, pieces).length).toBeGreaterThan(30);
  expect(alone(() => recoverFaces(mesh, pieces.triangles))).toBe(0);
  expect(missingOf(mesh, pieces)).toEqual([]);
  expect(mesh.vertexCount).toBe(pieces.positions.length / 3);
  assertValid(mesh);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])('flips lose no face or vertex of soup %i', (seed) => {
  const pieces = boxed(randomSoup(2 * seed));
  const mesh = alone((pool) => backgroundMesh(pieces.positions, pieces.firstOfBox, pool));
  const before = missingOf(mesh, pieces);
  alone(() => recoverFaces(mesh, pieces.triangles));
  expect(before).toEqual(expect.arrayContaining(missingOf(mesh, pieces)));
  expect(mesh.anchors).not.toContain(-1);
  assertValid(mesh);
});

test('the pieces of triangles that cross, overlap and repeat have their areas and stay closed', () => {
  const unit = box([0, 0, 0], [1, 1, 1]);
  const whole = boxed(together(unit, unit, box([0.5, 0.25, 0], [1.5, 1, 0.75]), turned(unit, 0.5)));
  const pieces = alone(() => cutAtCrossings(whole));
  expect(pieces.originals.length).toBeGreaterThan(3 * whole.originals.length);
  const areas = new Float64Array(whole.originals.length);
  pieces.originals.forEach(
    (original, t) => (areas[original] += triangleArea(pieces.positions, ...cornersOf(pieces, t))),
  );
  areas.forEach((area, t) => expect(area).toBeCloseTo(triangleArea(whole.positions, ...cornersOf(whole, t)), 12));
  const rings = edgeRings(pieces.triangles, pieces.positions.length / 3);
  const weights = pieces.originals.map((original) => 1 + Math.floor(original / 12));
  const isOpen = (side) =>
    pieces.triangles[side] !== pieces.triangles[side - (side % 3) + ((side + 1) % 3)] &&
    imbalance(pieces.triangles, rings, weights, side) !== 0;
  expect([...rings.keys()].filter(isOpen)).toEqual([]);
});

test('balls that cross are cut at their crossings first, unless no point may be rounded', () => {
  const balls = [0, 1, 2, 3, 4].map((i) =>
    mapped(turned(sphere(1, 8), 0.3 * i), (x, k) => x + [0.37 * i, 0.21 * (i % 2), 0.1 * i][k]),
  );
  const whole = boxed(together(...balls));
  const [exact, rounded] = [false, true].map((mayRound) =>
    alone((pool) => conform(whole, whole.firstOfBox, mayRound, pool)),
  );
  expect(exact.pieces).toBe(whole);
  expect(rounded.missing).toBeLessThan(exact.missing / 3);
  assertValid(rounded.mesh);
});
