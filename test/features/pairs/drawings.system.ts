// The features of meshing on a drawing: a plate of 1.5 by 1 in two parts, one with a round hole.
import { expect, test } from 'vitest';
import { FULL_TURN, ellipticArc } from '../../../src/formats/drawings/curves.js';
import { rectangle } from '../../../src/formats/drawings/svg-geometry.js';
import { cornersOfCell } from '../../../src/formats/path-data.js';
import { type PlanarResult, triangulate } from '../../../src/index.js';
import { meshDrawing } from '../../../src/operations/planar/mesh-drawing.js';
import { flagOf } from '../../../src/options/definition.js';
import { distance, mean, middle, sum } from './measures.js';
import { FEATURES, type Name, expectNear, isRefused, pairsOf, requestFor } from './table.js';

const RADIUS = 0.2;
const AREA = 1.5 - Math.PI * RADIUS ** 2;
const hole = ellipticArc([RADIUS, 0, 0, RADIUS, 1, 0.5], 0, FULL_TURN);
const PLATE = {
  shapes: [
    { paths: [rectangle(0, 0, 0.5, 1)], fill: 'grey', name: 'left' },
    { paths: [rectangle(0.5, 0, 1, 1), hole], fill: 'grey', name: 'right', fillRule: 'evenodd' as const },
  ],
};

function measure(mesh: PlanarResult, scale = 1) {
  const pointOf = (v: number) => [...mesh.positions.subarray(3 * v, 3 * v + 3)].map((x) => x / scale);
  const cells = Array.from(mesh.regions.ids, (id, cell) => {
    const corners = cornersOfCell(mesh, cell).map(pointOf);
    const sides = corners.map((p, k) => [p, corners[(k + 1) % corners.length]]);
    const area = sum(sides.map(([p, q]) => p[0] * q[1] - q[0] * p[1])) / 2;
    return { corners, sides, area, region: mesh.regions.names[id] };
  });
  const edges = Array.from(mesh.tags.ids, (id, edge) => ({
    ends: [0, 1].map((k) => pointOf(mesh.boundary[2 * edge + k])),
    middle: mesh.midNodes && pointOf(mesh.midNodes.boundary[edge]),
    tag: mesh.tags.names[id],
  }));
  const onHole = edges.filter(({ ends }) => ends.every((p) => distance(p, [1, 0.5, 0]) < 1.05 * RADIUS));
  const areaOf = (isCounted: (cell: (typeof cells)[0]) => boolean) =>
    sum(cells.filter(isCounted).map(({ area }) => area));
  return { mesh, cells, edges, onHole, areaOf };
}

type Outcome = ReturnType<typeof measure>;

/** Opposite angles of neighbours add up to half a turn at most, so the cotangents of an edge do not add up to less than 0. */
function expectDelaunay({ cells }: Outcome): void {
  const weights = new Map<string, number>();
  for (const { corners, sides, area } of cells)
    sides.forEach(([p, q], k) => {
      const [r, key] = [corners[(k + 2) % 3], String([p, q].sort())];
      const cotangent = sum([0, 1].map((i) => (p[i] - r[i]) * (q[i] - r[i]))) / (2 * area);
      weights.set(key, (weights.get(key) ?? 0) + cotangent);
    });
  expect(Math.min(...weights.values())).toBeGreaterThan(-1e-9);
}

const FLAT: Partial<Record<Name, [options: object, check: (outcome: Outcome) => void]>> = {
  regions: [
    { regions: true },
    ({ areaOf }) =>
      expectNear(
        areaOf(({ region }) => region === 'left'),
        0.5,
        1e-3,
        'left',
      ),
  ],
  tag: [
    { tag: 'inlet=x=min' },
    ({ edges }) =>
      expectNear(
        sum(edges.filter(({ tag }) => tag === 'inlet').map(({ ends: [p, q] }) => distance(p, q))),
        1,
        1e-3,
        'the inlet',
      ),
  ],
  'order 2': [
    { order: 2 },
    ({ onHole }) =>
      expectNear(mean(onHole.map(({ middle }) => distance(middle!, [1, 0.5, 0]))), RADIUS, 1e-3, 'the radius'),
  ],
  scale: [{ scale: 1000 }, ({ mesh }) => expectNear(mesh.report.area, 1e6 * AREA, 0.01, 'the report')],
  minAngle: [{ minAngle: 28 }, ({ mesh }) => expect(mesh.report.quality.angle.min).toBeGreaterThanOrEqual(28)],
  sizing: [
    { sizing: { sources: [{ type: 'sphere', at: [0, 0], radius: 0.2, length: 0.04 }] } },
    ({ cells }) => {
      const near = cells.flatMap(({ sides }) => sides).filter((ends) => Math.hypot(...middle(ends)) < 0.2);
      expect(mean(near.map(([p, q]) => distance(p, q)))).toBeLessThan(0.055);
    },
  ],
  curvature: [{ curvature: 60 }, ({ onHole }) => expect(onHole.length).toBeGreaterThan(50)],
  targetElements: [
    { targetElements: 900, edgeLength: undefined },
    ({ cells }) => expectNear(cells.length, 900, 0.1001, 'the count'),
  ],
  coarsen: [
    { coarsen: true, edgeLength: undefined },
    ({ cells }) => expect(Math.max(...cells.map(({ area }) => area))).toBeGreaterThan(0.02),
  ],
  boundaryLayers: [
    { boundaryLayers: 2, firstLayer: 0.005 },
    ({ cells }) =>
      expect(
        cells.filter(({ corners }) => corners.length === 4 && corners.every(([, y]) => y < 0.006)).length,
      ).toBeGreaterThan(1),
  ],
  'hex-dominant': [
    { cells: 'hex-dominant' },
    ({ areaOf }) => expect(areaOf(({ corners }) => corners.length === 4) / AREA).toBeGreaterThan(0.5),
  ],
  delaunay: [{ delaunay: true }, expectDelaunay],
  radiusEdge: [
    { radiusEdge: 1.1 },
    ({ mesh }) => expect(0.5 / Math.sin((mesh.report.quality.angle.min * Math.PI) / 180)).toBeLessThanOrEqual(1.1),
  ],
};

const PAIRS = pairsOf(Object.keys(FLAT) as Name[]);
const optionsOf = (pair: Name[]) => Object.assign({ edgeLength: 0.12 }, ...pair.map((name) => FLAT[name]![0]));

test.each(PAIRS.filter((pair) => !isRefused(pair)))('a drawing with %s and %s', async (...pair) => {
  const options = optionsOf(pair);
  const outcome = measure(await triangulate(PLATE, options), options.scale);
  expect(outcome.cells.filter(({ area }) => !(area > 0))).toEqual([]);
  expectNear(
    outcome.areaOf(() => true),
    AREA,
    options.order ? 0.04 : 0.01,
    'the area',
  );
  for (const name of pair) FLAT[name]![1](outcome);
  expect(outcome.mesh.report.warnings).toEqual([]);
});

test.each(PAIRS.filter(isRefused))('a drawing with %s and %s is refused, by both names', async (...pair) => {
  const error = await triangulate(PLATE, optionsOf(pair)).catch((e) => e);
  expect(error).toMatchObject({ code: 'bad-option' });
  for (const name of pair) expect(error.message).toMatch(FEATURES[name].named);
});

const FOR_SOLIDS = [
  'thickness',
  'keepSheets',
  'surround',
  'onlySurround',
  'exactSurface',
  'tagPatches',
  'periodic',
  'embed',
  'layers',
] as const;

test.each(FOR_SOLIDS)('a drawing with %s is refused, by both names', async (name) => {
  await expect(meshDrawing(PLATE, requestFor([name]).options)).rejects.toMatchObject({
    code: 'bad-option',
    message: expect.stringContaining(`${flagOf(name)} does not apply to a drawing`),
  });
});
