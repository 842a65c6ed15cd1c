import { describe, expect, test } from 'vitest';
import { TetsmithError, extrude, triangulate } from '../../../src/index.js';
import {
  areasOf,
  box,
  circle,
  codesOf,
  drawn,
  expectNear,
  expectValid,
  filled,
  lengthsOf,
  pointOf,
  polygon,
} from './shapes.js';

const { PI, sqrt } = Math;

describe('fills', () => {
  test('a later fill covers an earlier one, and the border between them is shared', async () => {
    const mesh = await triangulate({ shapes: [filled('a', box(0, 0, 3, 3)), filled('b', box(1, 2, 5, 4))] });
    expect(expectValid(mesh)).toEqual([1, 0]);
    expectNear(areasOf(mesh), { a: 7, b: 8 });
    expectNear(lengthsOf(mesh), { boundary: 18, interface: 3 });
    expect(mesh.report.warnings).toEqual([]);
    expect(mesh.report.quality.angle.min).toBeGreaterThan(25);
  });

  test('crossings at thirds, which no double holds, keep the areas', async () => {
    const shapes = [filled('a', polygon(0, 0, 1, 0, 0, 1)), filled('b', polygon(0, 0, 2, 0, 2, 1))];
    expectNear(areasOf(await triangulate({ shapes })), { a: 1 / 3, b: 1 });
  });

  test('discs that cross make a lens', async () => {
    const mesh = await triangulate(
      { shapes: [filled('a', circle(0, 0, 1)), filled('b', circle(1, 0, 1))] },
      { order: 3 },
    );
    expectValid(mesh);
    const areas = Object.fromEntries(mesh.report.regions.map(({ name, area }) => [name, area]));
    expectNear(areas, { a: PI / 3 + sqrt(3) / 2, b: PI }, 1e-6);
  });

  test.each([
    ['nonzero', 16, 0],
    ['evenodd', 12, 1],
  ] as const)('the %s rule', async (fillRule, area, holes) => {
    const mesh = await triangulate({ shapes: [{ ...filled('a', box(0, 0, 4, 4), box(1, 1, 3, 3)), fillRule }] });
    expect(expectValid(mesh)).toEqual([1, holes]);
    expectNear(areasOf(mesh), { a: area });
  });

  test.each([
    ['inside', 0.5, PI * 0.75],
    ['outside', 1.5, PI],
  ])('a disc tangent %s another has good angles', async (_, x, area) => {
    const mesh = await triangulate({ shapes: [filled('a', circle(0, 0, 1)), filled('b', circle(x, 0, 0.5, 1))] });
    expectValid(mesh);
    expectNear(areasOf(mesh), { a: area, b: PI / 4 }, 0.01);
    expect(mesh.report.quality.angle.min).toBeGreaterThan(15);
  });

  test('a disc painted over a copy of itself leaves no slivers, wherever each starts', async () => {
    const mesh = await triangulate({ shapes: [filled('a', circle(0, 0, 1)), filled('b', circle(0, 0, 1, 0.3))] });
    expectNear(areasOf(mesh), { b: PI }, 0.01);
    expect(mesh.report.triangles).toBeLessThan(600);
    expect(codesOf(mesh)).toEqual([]);
  });

  test('a hairline between two regions is closed and reported, and a wider gap is kept', async () => {
    const across = (gap) =>
      triangulate({ shapes: [filled('a', box(0, 0, 1, 1)), filled('b', box(1 + gap, 0.25, 2, 1))] });
    const closed = await across(1e-3);
    expect(expectValid(closed)).toEqual([1, 0]);
    expect(lengthsOf(closed).interface).toBeCloseTo(0.75, 2);
    expect(closed.report.warnings[0].message).toMatch(/2 parts with 0 holes into 1 part/);
    expect(expectValid(await across(3e-3))).toEqual([2, 0]);
  });

  test('a wall, a coating and a slit thinner than epsilon keep their widths', async () => {
    const strip = await triangulate({ shapes: [filled('a', box(0, 0, 1000, 0.3))] });
    expectNear(areasOf(strip), { a: 300 });
    const coated = await triangulate({
      shapes: [filled('coat', box(0, 0, 100, 50.02)), filled('core', box(0, 0, 100, 50))],
    });
    expectNear(areasOf(coated), { coat: 2, core: 5000 }, 1e-9);
    const slit = await triangulate({
      shapes: [{ ...filled('a', box(0, 0, 100, 100), box(10, 50, 90, 50.01)), fillRule: 'evenodd' }],
    });
    expect(expectValid(slit)).toEqual([1, 1]);
    for (const { report } of [strip, coated, slit]) expect(report.quality.angle.min).toBeGreaterThan(20);
  });

  test('a small region keeps its area to 1%, and one that is lost is reported', async () => {
    const page = filled('page', box(0, 0, 1000, 1000));
    const mesh = await triangulate({ shapes: [page, filled('dot', circle(300, 300, 2))] });
    expect(areasOf(mesh).dot / (4 * PI)).toBeGreaterThan(0.99);
    const hair = await triangulate({ shapes: [filled('hair', box(0, 0, 1000, 1000.03)), page] });
    expect(hair.regions.names).toEqual(['page']);
    expect(hair.report.warnings[0]).toMatchObject({
      code: 'shape-changed',
      message: expect.stringContaining('"hair"'),
    });
  });

  test('a needle is blunted within epsilon, and a wedge of 21 degrees is not', async () => {
    const wedge = (degrees) =>
      triangulate({ shapes: [filled('a', polygon(0, 0, 1, 0, 1, Math.tan((degrees * PI) / 180)))] });
    const needle = await wedge(3);
    expect(needle.report.quality.angle.min).toBeGreaterThan(15);
    expect(Math.min(...needle.positions.filter((_, i) => i % 3 === 0))).toBeLessThan(needle.report.epsilon);
    expect(codesOf(needle)).toEqual([]);
    expectNear(areasOf(await wedge(21)), { a: Math.tan((21 * PI) / 180) / 2 });
  });

  test('inside all meshes the page, and flood the holes', async () => {
    const shapes = [{ ...filled('a', box(1, 1, 5, 5), box(2, 2, 3, 3)), fillRule: 'evenodd' as const }];
    const page = await triangulate({ shapes, page: { min: [0, 0], max: [10, 5] } }, { inside: 'all' });
    expect(expectValid(page)).toEqual([1, 0]);
    expectNear(areasOf(page), { a: 15, surround: 35 });
    expectNear(areasOf(await triangulate({ shapes }, { inside: 'flood' })), { a: 15, solid: 1 });
  });
});

describe('lines', () => {
  test('nested outlines alternate, whichever way they run and however often they are drawn', async () => {
    const mesh = await triangulate({
      shapes: drawn(box(0, 0, 9, 9), box(8, 1, 1, 8), box(3, 3, 5, 5), box(1, 1, 8, 8)),
    });
    expect(expectValid(mesh)).toEqual([2, 1]);
    expectNear(areasOf(mesh), { solid: 81 - 49 + 4 });
  });

  test('a circle that is drawn twice is one outline', async () => {
    const mesh = await triangulate({
      shapes: drawn(circle(0, 0, 2), circle(0, 0, 1), circle(0, 0, 2, 1), circle(0, 0, 1, 2)),
    });
    expect(expectValid(mesh)).toEqual([1, 1]);
    expectNear(areasOf(mesh), { solid: 3 * PI }, 0.01);
  });

  test('a grid is solid throughout, and its inner lines are edges', async () => {
    const segments = [0, 1, 2, 3].flatMap((k) => [k, 0, k, 3, 0, k, 3, k]);
    const mesh = await triangulate({ segments });
    expectNear(areasOf(mesh), { solid: 9 });
    expectNear(lengthsOf(mesh), { boundary: 12, line: 12 });
  });

  test('a hole stays open under its centre lines, whose loose ends are reported', async () => {
    const mesh = await triangulate({
      shapes: drawn(box(0, 0, 8, 8), box(3, 3, 5, 5)),
      segments: [-2, 4, 10, 4, 4, 0, 4, 8],
    });
    expectNear(areasOf(mesh), { solid: 60 });
    expect(codesOf(mesh)).toEqual(['lost-input']);
    expect(mesh.report.lost.reduce((sum, { length }) => sum + length, 0)).toBeCloseTo(8, 0);
  });

  test('gaps below epsilon are closed, between ends and against a line', async () => {
    const gapped = (g) => ({ segments: [g, 0, 1, 0, 1, g, 1, 1, 1 - g, 1, 0, 1, 0, 1 - g, 0, -0.0] });
    expectNear(areasOf(await triangulate(gapped(1e-3))), { solid: 1 }, 1e-3);
    await expect(triangulate(gapped(2e-3))).rejects.toMatchObject({ code: 'no-solid' });
    expectNear(areasOf(await triangulate(gapped(2e-3), { epsilon: 3e-3 })), { solid: 1 }, 2e-3);
    const tee = await triangulate({ segments: [-1, 0, 2, 0.3], curves: [[0, 0.101, 0.5, 2, 1, 0.202]] });
    expectNear(areasOf(tee), { solid: (2 / 3) * (1.85 / 2) }, 0.01);
  });

  test.each([[[]], [[0, 0, 1, 1]], [[0, 0, 1, 0, 1, 0, 1, 1]], [[0, 0, 1, 1, 1, 1, 0, 0]]])(
    '%j encloses nothing',
    async (segments) => {
      await expect(triangulate({ segments })).rejects.toMatchObject({ code: 'no-solid' });
    },
  );
});

describe('options', () => {
  const square = { shapes: [filled('a', box(0, 0, 1, 1))] };
  const plate = { shapes: [filled('a', box(0, 0, 4, 2)), { ...filled('b', circle(1, 1, 0.5)), tag: 'rim' }] };
  const meanEdge = (mesh, isThere = (x: number, y: number) => x + y < Infinity) => {
    const lengths = Array.from(mesh.triangles, (_, i) =>
      [i, i - (i % 3) + ((i + 1) % 3)].map((k) => pointOf(mesh, mesh.triangles[k])),
    )
      .filter(([[x, y]]) => isThere(x, y))
      .map(([a, b]) => Math.hypot(b[0] - a[0], b[1] - a[1]));
    return lengths.reduce((sum, length) => sum + length) / lengths.length;
  };

  test.each([0.1, 0.023])('edges are about %f long', async (edgeLength) => {
    expect(Math.abs(meanEdge(await triangulate(square, { edgeLength })) / edgeLength - 1)).toBeLessThan(0.15);
  });

  test.each([1e-2, 1e-3, 1e-5])(
    'chords stay within an epsilon of %f, and within the reported bound',
    async (epsilon) => {
      const mesh = await triangulate({ curves: circle(0, 0, 1) }, { epsilon, edgeLength: 1 });
      const sags = Array.from(mesh.tags.ids, (_, edge) => {
        const [a, b] = [0, 1].map((k) => pointOf(mesh, mesh.boundary[2 * edge + k]));
        return 1 - Math.hypot(a[0] + b[0], a[1] + b[1]) / 2;
      });
      expect(Math.max(...sags)).toBeLessThanOrEqual(mesh.report.distances.boundaryToInput);
      expect(mesh.report.distances.boundaryToInput).toBeLessThanOrEqual(epsilon);
      expect(Math.max(...sags)).toBeGreaterThan(epsilon / 4);
    },
  );

  test.each([
    [{ sources: [{ type: 'sphere', at: [1, 1], radius: 0.5, length: 0.03 }] }],
    [{ sources: [{ type: 'box', min: [0.5, 0.5, 0], max: [1.5, 1.5, 0], length: 0.03 }] }],
    [{ parts: { b: { length: 0.03 } } }],
    [{ lengthAt: (x, y) => (Math.hypot(x - 1, y - 1) < 0.5 ? 0.03 : Infinity) }],
  ])('the sizing %j holds there and not far away', async (sizing) => {
    const mesh = await triangulate(plate, { sizing });
    expect(Math.abs(meanEdge(mesh, (x, y) => Math.hypot(x - 1, y - 1) < 0.4) / 0.03 - 1)).toBeLessThan(0.25);
    expect(meanEdge(mesh, (x) => x > 3)).toBeGreaterThan(0.18);
  });

  test('a tag can have its own length and epsilon', async () => {
    const onRim = async (rim) => {
      const { tags } = await triangulate(plate, { sizing: { tags: { rim } } });
      return tags.ids.filter((id) => tags.names[id] === 'rim').length;
    };
    expect(Math.abs((await onRim({ length: 0.02 })) / (PI / 0.02) - 1)).toBeLessThan(0.25);
    expect(await onRim({ epsilon: 1e-4 })).toBeGreaterThan(PI / Math.acos(1 - 1e-4 / 0.5));
    await expect(triangulate(plate, { sizing: { tags: { hub: { length: 1 } } } })).rejects.toThrow(/"rim"/);
  });

  test('tag names edges by line, point, box and normal, and a sizing can refer to them', async () => {
    const holed = {
      shapes: [
        { ...filled('a', box(0, 0, 4, 2), circle(1, 1, 0.5)), fillRule: 'evenodd' as const },
        filled('b', box(3, 0, 4, 2)),
      ],
    };
    const tag = ['inlet=x=min', 'floor=at:1,-1', 'pin=at:1,1', 'lid=normal:0,1', 'load=box:1.25,1.9,2,3', 'joint=x=3'];
    const mesh = await triangulate(holed, { tag, sizing: { tags: { load: { length: 0.01 } } } });
    expectNear(
      lengthsOf(mesh),
      { inlet: 2, floor: 4, pin: PI * (1 - 20 / 360), lid: 3.25 + (PI * 20) / 360, load: 0.75, joint: 2, boundary: 2 },
      0.01,
    );
    expect(lengthsOf(mesh).load).toBeCloseTo(0.75, 12);
    expect(mesh.tags.ids.filter((id) => mesh.tags.names[id] === 'load').length).toBeGreaterThan(60);
    await expect(triangulate(holed, { tag: 'a=y=1.8' })).rejects.toThrow(
      /matches no edge: the nearest is at \(.*, 2\)/,
    );
    expect(codesOf(await triangulate(square, { tag: ['a=x=0', 'b=x=min'] }))).toEqual(['unused-tag']);
  });

  test.each([30, 35])('a minAngle of %i is reached', async (minAngle) => {
    const mesh = await triangulate({ shapes: [...plate.shapes, filled('c', circle(3, 1, 0.05))] }, { minAngle });
    expect(mesh.report.quality.angle.min).toBeGreaterThanOrEqual(minAngle);
  });

  test('an angle that cannot be reached is a warning', async () => {
    expect(codesOf(await triangulate(square, { minAngle: 55 }))).toEqual(['quality-missed']);
  });

  test('targetElements, coarsen, curvature and interiorEdgeLength', async () => {
    const count = async (options) => (await triangulate(plate, options)).report.triangles;
    expect(Math.abs((await count({ targetElements: 3000 })) / 3000 - 1)).toBeLessThan(0.1);
    expect((await triangulate(square, { coarsen: true })).report.triangles).toBe(2);
    expect((await triangulate({ curves: circle(0, 0, 1) }, { curvature: 200 })).tags.ids.length).toBeGreaterThan(180);
    expect(await count({ edgeLength: 0.05, interiorEdgeLength: 0.5 })).toBeLessThan(
      (await count({ edgeLength: 0.05 })) / 2,
    );
  });

  test.each([
    [1e-9, 0],
    [1e12, 0],
    [1, 5e6],
  ])('a drawing of size %f at %f', async (size, at) => {
    const mesh = await triangulate({
      shapes: [filled('a', box(at, at, at + size, at + size)), filled('b', circle(at, at, size / 2))],
    });
    expectValid(mesh);
    expectNear(areasOf(mesh), { a: (1 - PI / 16) * size ** 2, b: (PI / 4) * size ** 2 }, 0.01);
  });

  test('scale multiplies the mesh, and lengths stay in the units of the input', async () => {
    const mesh = await triangulate({ ...square, unit: 'millimeter' }, { scale: 0.001, edgeLength: 0.1 });
    expect(mesh.unit).toBe('meter');
    expectNear({ area: mesh.report.area, edge: meanEdge(mesh) }, { area: 1e-6, edge: 1e-4 }, 0.15);
  });

  test('the same input gives the same mesh', async () => {
    const [first, second] = [await triangulate(plate), await triangulate(plate, { threads: 2 })];
    expect({ ...second, report: 0 }).toEqual({ ...first, report: 0 });
  });

  test('limits and signals', async () => {
    await expect(triangulate(square, { edgeLength: 1e-5 })).rejects.toMatchObject({ code: 'too-large' });
    await expect(triangulate(square, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'stopped' });
    const controller = new AbortController();
    const onProgress = ({ stage }) => stage === 'improve' && controller.abort();
    const early = await triangulate(plate, { signal: controller.signal, onProgress, edgeLength: 0.01 });
    expectValid(early);
    expect(codesOf(early)).toContain('stopped-early');
  });

  test.each([
    [{}, /no `shapes`/],
    [{ segments: [0, 0, 1] }, /not four for each/],
    [{ curves: [[0, 0, NaN, 1]] }, /curves\[0\]\[2\] is NaN/],
    [{ curves: [{ points: [0, 0, 1, 1], weights: [1, 0] }] }, /positive weight/],
    [{ shapes: [{ paths: [[0, 0, 1, 1]] }] }, /shapes\[0\].paths\[0\]\[0\] is not a list/],
  ])('%j is bad input', async (input, message) => {
    await expect(triangulate(input)).rejects.toThrow(TetsmithError);
    await expect(triangulate(input)).rejects.toThrow(message);
  });
});

test('an extrusion has the regions and tags of its drawing', async () => {
  const shapes = [
    { ...filled('a', box(0, 0, 4, 2), circle(1, 1, 0.5)), fillRule: 'evenodd' as const },
    filled('b', box(3, 0, 4, 2)),
  ];
  const mesh = await extrude({ shapes }, 0.5, { edgeLength: 0.5 });
  const volumes = { a: 0, b: 0 };
  mesh.regions.ids.forEach((id, t) => {
    const [o, ...corners] = [0, 1, 2, 3].map((k) => mesh.positions.subarray(3 * mesh.tetrahedra[4 * t + k]));
    const [u, v, w] = corners.map((p) => [0, 1, 2].map((k) => p[k] - o[k]));
    volumes[mesh.regions.names[id]] +=
      u.reduce((sum, x, k) => sum + x * (v[(k + 1) % 3] * w[(k + 2) % 3] - v[(k + 2) % 3] * w[(k + 1) % 3]), 0) / 6;
  });
  expectNear(volumes, { a: (6 - PI / 4) / 2, b: 1 }, 0.005);
  expect(mesh.tags.names).toEqual(expect.arrayContaining(['top', 'bottom', 'boundary']));
});
