import { beforeAll, describe, expect, test } from 'vitest';
import { assemble, subtract, tetrahedralize, writeVolume } from '../../../src/index.js';
import { withPairs } from '../../../src/features/periodic/pairs.js';
import { checkValidity } from '../../../src/measure/validity.js';
import { box, quad, soup, sphere, together } from '../../measure/shapes.js';
import { mapped, meshed } from '../../soups.js';
import { lathe } from '../tags/shapes.js';
import { stiffnessAgainst } from './homogenise.js';

const CUBE = box([0, 0, 0], [1, 1, 1]);
const COARSE = { edgeLength: '20%', threads: 1 };
const ball = (centre, radius) => mapped(sphere(radius, 5), (p) => p.map((x, k) => x + centre[k]));

/** A convex polygon in x and z, anticlockwise, from y = 0 to 1. */
function prism(...polygon) {
  const at = (i, y) => [polygon[i % polygon.length][0], y, polygon[i % polygon.length][1]];
  const ends = polygon
    .slice(2)
    .flatMap((_, i) => [at(0, 0), at(i + 1, 0), at(i + 2, 0), at(0, 1), at(i + 2, 1), at(i + 1, 1)]);
  return together(soup(ends), ...polygon.map((_, i) => quad(at(i, 0), at(i, 1), at(i + 1, 1), at(i + 1, 0))));
}

/** Holds the sides against each other by their coordinates alone, and then the pairs against those. */
function expectPeriodic({ positions, boundary, midNodes, periodic }, axes, size = 1) {
  const point = (node) => [...positions.subarray(3 * node, 3 * node + 3)];
  const faces = Array.from({ length: boundary.length / 3 }, (_, face) =>
    [boundary, midNodes?.boundary ?? []].flatMap((nodes) => [...nodes.slice(3 * face, 3 * face + 3)]),
  );
  expect(periodic.map(({ axis }) => axis).join('')).toBe(axes);
  for (const { axis: letter, translation, pairs } of periodic) {
    const axis = 'xyz'.indexOf(letter);
    const sides = [0, size].map((level) => faces.filter((face) => face.every((node) => point(node)[axis] === level)));
    const [low, high] = sides.map((side) =>
      side
        .map((face) =>
          face
            .map((node) => point(node).with(axis, 0))
            .sort()
            .join(' '),
        )
        .sort(),
    );
    expect(low.length).toBeGreaterThan(0);
    expect(high).toEqual(low);
    expect(pairs.length).toBe(2 * new Set(sides[0].flat()).size);
    for (let at = 0; at < pairs.length; at += 2)
      expect(point(pairs[at]).map((x, k) => x + translation[k])).toEqual(point(pairs[at + 1]));
  }
}

describe('a laminate that crosses the cell at 45 degrees', () => {
  const laminate = assemble([
    ['soft', together(prism([0, 0], [0.5, 0], [0, 0.5]), prism([1, 0], [1, 0.5], [0.5, 1], [0, 1]))],
    ['stiff', together(prism([0.5, 0], [1, 0], [0, 1], [0, 0.5]), prism([1, 0.5], [1, 1], [0.5, 1]))],
  ]);
  let mesh;
  beforeAll(async () => {
    mesh = await meshed(laminate, { regions: true, periodic: 'x,y,z' });
  });

  test.each([15, 21, 27, 28.5, 30])('keeps its layers to rounding error with edges of %d percent', async (percent) => {
    const { report } = await tetrahedralize(laminate, { regions: true, periodic: 'x,y,z', edgeLength: `${percent}%` });
    for (const { volume } of report.shape.regions) expect(volume).toBeCloseTo(0.5, 12);
  });

  test('has the exact moduli', () => {
    expectPeriodic(mesh, 'xyz');
    const lame = { soft: [2, 1], stiff: [15, 20] };
    const mean = (of) => (of(...lame.soft) + of(...lame.stiff)) / 2;
    const [normal, along, y] = [
      [Math.SQRT1_2, 0, Math.SQRT1_2],
      [Math.SQRT1_2, 0, -Math.SQRT1_2],
      [0, 1, 0],
    ];
    const modulus = (u, v) =>
      stiffnessAgainst(
        mesh,
        lame,
        u.map((_, i) => v.map((_, j) => (u[i] * v[j] + u[j] * v[i]) / 2)),
      );
    const across = 1 / mean((l, m) => 1 / (l + 2 * m));
    const within = mean((l, m) => l + 2 * m - (l * l) / (l + 2 * m)) + across * mean((l, m) => l / (l + 2 * m)) ** 2;
    expect(modulus(normal, normal) / across).toBeCloseTo(1, 7);
    expect(modulus(y, y) / within).toBeCloseTo(1, 7);
    expect(modulus(normal, along) * mean((_, m) => 1 / m)).toBeCloseTo(1, 7);
    expect(modulus(along, y) / mean((_, m) => m)).toBeCloseTo(1, 7);
  });

  test('has its pairs in MSH, .inp and JSON', async () => {
    const text = async (name) => Buffer.concat([...(await writeVolume(mesh, name))[0].chunks]).toString();
    const numbers = (list) =>
      list
        .trim()
        .split(/[\s,]+/)
        .map(Number);
    const [{ pairs }] = mesh.periodic;
    const [low, high] = [0, 1].map((k) => [...pairs].filter((_, i) => i % 2 === k).map((node) => node + 1));
    expect(JSON.parse(await text('a.json')).periodic[0]).toEqual({
      axis: 'x',
      translation: [1, 0, 0],
      pairs: [...pairs],
    });
    const sets = [...(await text('a.inp')).matchAll(/NSET=PERIODIC_XM.., UNSORTED([^*]*)/g)];
    expect(sets.map(([, list]) => numbers(list))).toEqual([low, high]);
    const link = [
      2,
      ...['xmax', 'xmin'].map((name) => mesh.tags.names.indexOf(name) + 1),
      16,
      1,
      0,
      0,
      1,
      0,
      1,
      0,
      0,
      0,
      0,
      1,
      0,
      0,
      0,
      0,
      1,
    ];
    const section = numbers(/\$Periodic([^$]*)/.exec(await text('a.msh'))![1]);
    expect(section.slice(0, 22 + pairs.length)).toEqual([
      3,
      ...link,
      low.length,
      ...high.flatMap((node, i) => [node, low[i]]),
    ]);
    expect(withPairs({ ...mesh, periodic: undefined }, [0, 1, 2]).periodic).toEqual(mesh.periodic);
  });
});

test('a pore may cross an edge of the cell, with curved elements', async () => {
  const pores = [0, 1].flatMap((x) => [0, 1].map((y) => ball([x + 0.1, y + 0.05, 0.5], 0.35)));
  const mesh = await tetrahedralize(subtract(CUBE, ...pores), {
    ...COARSE,
    epsilon: '0.3%',
    periodic: ['x', 'y'],
    order: 2,
  });
  expectPeriodic(mesh, 'xy');
  expect(Object.values(checkValidity(mesh.positions, mesh.tetrahedra).faults).filter(({ count }) => count)).toEqual([]);
  expect(mesh.report.quality.dihedral.min).toBeGreaterThan(10);
});

test.each([0.04, 0.5, 2])('a pore may reach through a side by %d epsilons', async (depth) => {
  // The top of this ball is a vertex, and the faces around it slope by 20 degrees.
  const top = 0.3 - depth * 0.003 * Math.sqrt(3);
  const pores = [top, top + 1].map((z) => mapped(sphere(0.3, 4), ([x, y, h]) => [x + 0.45, y + 0.52, h + z]));
  const mesh = await tetrahedralize(subtract(CUBE, ...pores), { ...COARSE, epsilon: '0.3%', periodic: 'z' });
  expectPeriodic(mesh, 'z');
  expect(mesh.report.quality.dihedral.min).toBeGreaterThan(12);
});

test('the caps of an open channel become flat and alike, and keep the names that they were given', async () => {
  const mesh = await meshed(
    lathe([
      [10, 0],
      [10, 30],
    ]),
    { periodic: 'z', tag: 'inlet=z=min' },
  );
  expectPeriodic(mesh, 'z', 30);
  expect(mesh.tags.names.toSorted()).toEqual(['inlet', 'surface', 'zmax']);
});

test('sides that do not match get an error that says where', async () => {
  const notched = subtract(CUBE, box([-1, 0.4, 0.6], [0.2, 0.6, 0.8]));
  await expect(tetrahedralize(notched, { ...COARSE, periodic: 'x' })).rejects.toThrow(
    /x=min and x=max are not periodic: the outline at \(0, 0\.[4-6]\d*, 0\.[6-8]\d*\) has no match at \(1, /,
  );
  await expect(tetrahedralize(sphere(1, 4), { ...COARSE, periodic: 'y' })).rejects.toThrow(
    'no flat face where it ends',
  );
  await expect(tetrahedralize(CUBE, { periodic: 'x,w' })).rejects.toThrow('periodic is "x,w", but must be');
});
