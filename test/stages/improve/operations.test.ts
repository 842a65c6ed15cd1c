// Each local operation, applied at random to a small mesh of two regions. What must hold is worked out here afresh.
import { beforeAll, describe, expect, test } from 'vitest';
import { seededRandom } from '../../../kernel/random.js';
import { cross, distanceToTriangle, dot, minus, norm } from '../../../scripts/judge/geometry.js';
import { DEAD, NO_SOURCE, OUTSIDE } from '../../../src/mesh/tet-mesh.js';
import { uniformSizes } from '../../../src/mesh/size-field.js';
import { requestOf } from '../../../src/operations/request.js';
import { assemble } from '../../../src/index.js';
import { Run } from '../../../src/parallel/run.js';
import { buildSolid } from '../../../src/pipeline/pipeline.js';
import { KEEP_FEATURES } from '../../../src/stages/improve/constraints.js';
import { Improver } from '../../../src/stages/improve/improve.js';
import { Newton } from '../../../src/stages/improve/newton.js';
import { box } from '../../measure/shapes.js';
import { assertValid } from '../../mesh/assert-valid.js';
import { turned } from '../../soups.js';

const INPUT = assemble([
  ['left', turned(box([0, 0, 0], [1, 1, 1]), 0.4)],
  ['right', turned(box([1, 0, 0], [2, 1, 1]), 0.4)],
]);

const pointOf = (mesh, vertex) => [...mesh.positions.subarray(3 * vertex, 3 * vertex + 3)];
const cornersOf = (mesh, tet) => [...mesh.corners.subarray(4 * tet, 4 * tet + 4)];
const liveTets = (mesh) => [...Array(mesh.tetCount).keys()].filter((tet) => mesh.regions[tet] !== DEAD);
const liveVertices = (mesh) => [...Array(mesh.vertexCount).keys()].filter((vertex) => mesh.anchors[vertex] >= 0);
const tetsAround = (mesh, ...vertices) =>
  liveTets(mesh).filter((tet) => vertices.every((v) => mesh.slotOf(tet, v) >= 0));
const volumeOf = ([a, b, c, d]) => dot(cross(minus(b, a), minus(c, a)), minus(d, a)) / 6;
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The cube of conformal AMIPS. */
function cubedEnergy(points) {
  const squares = sum(points.flatMap((p, i) => points.slice(0, i).map((q) => norm(minus(p, q)) ** 2)));
  return squares ** 3 / (24 * volumeOf(points)) ** 2;
}

/** A raw mesh with its operations, and each of those as a try at a random place that says whether it changed anything. */
async function workbench(seed) {
  const request = requestOf(INPUT, { edgeLength: '70%', regions: true });
  const { settings, frame } = request;
  const { mesh, constraints } = await buildSolid({ ...request, sizes: uniformSizes(settings) }, new Run({}));
  assertValid(mesh);
  const improver = new Improver(mesh, constraints, settings);
  for (const step = improver.clean(); !step.next().done;) assertValid(mesh);
  const { operations } = improver;
  const { editor, star, collapser, flipper, smoother } = operations;
  const random = seededRandom(seed);
  const any = (items) => items[Math.floor(random() * items.length)];
  const anyTet = () => any(liveTets(mesh).filter((tet) => mesh.regions[tet] !== OUTSIDE));
  const anyEdge = () => {
    const corners = cornersOf(mesh, anyTet());
    const a = any(corners);
    return [a, any(corners.filter((b) => b !== a))];
  };
  const gathered = (vertex) => (star.gather(vertex), star);
  const tries = {
    split: ([a, b] = anyEdge(), t = 0.25 + random() / 2) => operations.splitEdge(a, b, t, Infinity) >= 0,
    collapse: ([u, v] = anyEdge(), limit = 1e5) => collapser.collapse(gathered(u), v, limit, Infinity, KEEP_FEATURES),
    flip: (tet = anyTet()) => flipper.improve(tet, KEEP_FEATURES),
    smooth: (vertex = anyEdge()[0], forWorst = random() < 0.5) =>
      smoother.smooth(gathered(vertex), forWorst, KEEP_FEATURES),
  };
  // Splitting longish edges at random leaves work for every other operation.
  const lengthOf = ([a, b]) => norm(minus(pointOf(mesh, a), pointOf(mesh, b)));
  for (let i = 0; i < 120; i++)
    tries.split(Array.from({ length: 20 }, anyEdge).sort((p, q) => lengthOf(q) - lengthOf(p))[0]);

  const volumes = () => {
    const totals = [0, 0, 0];
    for (const tet of liveTets(mesh))
      totals[mesh.regions[tet]] += volumeOf(cornersOf(mesh, tet).map((v) => pointOf(mesh, v))) / frame.scale ** 3;
    return totals;
  };
  const whole = sum(volumes());
  /** What every operation keeps. The solids are flat-sided, so with their features they keep their volumes too. */
  const assertSound = () => {
    assertValid(mesh);
    const [outside, left, right] = volumes();
    expect(outside + left + right).toBeCloseTo(whole, 9);
    expect(Math.max(Math.abs(left - 1), Math.abs(right - 1))).toBeLessThan(1e-9);
    const stale = liveTets(mesh).filter((tet) => !(Math.abs(editor.costs[tet] / editor.costOf(tet) - 1) < 1e-6));
    expect(stale).toEqual([]);
  };
  /** All that a later operation could tell about the store. */
  const snapshot = () =>
    JSON.stringify([
      mesh.vertexCount,
      liveVertices(mesh).map((v) => [v, pointOf(mesh, v), mesh.featureTypes[v], editor.sizes[v], editor.changed[v]]),
      liveTets(mesh).map((tet) => [
        [tet, mesh.regions[tet], editor.costs[tet]],
        [mesh.corners, mesh.neighbours].map((table) => [...table.subarray(4 * tet, 4 * tet + 4)]),
        // A move may hand a face on to a nearer triangle of the same side of the input.
        [...mesh.sources.subarray(4 * tet, 4 * tet + 4)].map((source) =>
          source < 0 ? source : constraints.patchIds[source],
        ),
      ]),
    ]);
  const worstOf = (tets) => Math.max(...tets.filter((t) => mesh.regions[t] !== OUTSIDE).map((t) => editor.costs[t]));
  return { mesh, editor, request, random, anyTet, anyEdge, gathered, tries, assertSound, snapshot, worstOf };
}

/** Runs a try until it has changed the mesh so many times. One that says it did nothing must have done nothing. */
function repeat({ assertSound, snapshot }, times, attempt) {
  let [done, before] = [0, snapshot()];
  for (let i = 0; done < times && i < 100 * times; i++) {
    if (!attempt()) continue;
    done++;
    assertSound();
  }
  expect(done).toBe(times);
  expect(snapshot()).not.toBe(before);
  do before = snapshot();
  while (attempt() && done++ < 2 * times);
  if (done <= 2 * times) expect(snapshot()).toBe(before);
}

test('a split puts one vertex on the edge, and halves each element around it', async () => {
  const bench = await workbench(1);
  const { mesh } = bench;
  repeat(bench, 40, () => {
    const [[a, b], t] = [bench.anyEdge(), 0.2 + 0.6 * bench.random()];
    const [around, count, middle] = [tetsAround(mesh, a, b).length, liveTets(mesh).length, mesh.vertexCount];
    if (!bench.tries.split([a, b], t)) return false;
    pointOf(mesh, middle).forEach((x, k) =>
      expect(x).toBeCloseTo((1 - t) * pointOf(mesh, a)[k] + t * pointOf(mesh, b)[k], 14),
    );
    expect([a, b].map((end) => tetsAround(mesh, end, middle).length)).toEqual([around, around]);
    expect([tetsAround(mesh, a, b).length, liveTets(mesh).length]).toEqual([0, count + around]);
    return true;
  });
});

test('a collapse removes one vertex and the elements on its edge, and keeps to its limit', async () => {
  const bench = await workbench(2);
  const { mesh } = bench;
  repeat(bench, 40, () => {
    const [[u, v], limit] = [bench.anyEdge(), 10 ** (2.5 + 2 * bench.random())];
    const [around, count] = [tetsAround(mesh, u, v).length, liveTets(mesh).length];
    const [vertices, untouched] = [liveVertices(mesh), new Set(tetsAround(mesh, v))];
    if (!bench.tries.collapse([u, v], limit)) return false;
    expect(liveVertices(mesh)).toEqual(vertices.filter((vertex) => vertex !== u));
    expect(liveTets(mesh).length).toBe(count - around);
    expect(bench.worstOf(tetsAround(mesh, v).filter((tet) => !untouched.has(tet)))).toBeLessThan(limit);
    return true;
  });
});

test('a flip keeps the vertices, and makes only elements that are better than the worst that it removes', async () => {
  const bench = await workbench(3);
  const { mesh, editor } = bench;
  const growths = new Set();
  repeat(bench, 60, () => {
    const [tet, vertices, before] = [bench.anyTet(), liveVertices(mesh), liveTets(mesh)];
    const costs = before.map((old) => (mesh.regions[old] === OUTSIDE ? 0 : editor.costs[old]));
    if (!bench.tries.flip(tet)) return false;
    const [old, after] = [new Set(before), liveTets(mesh)];
    expect([mesh.regions[tet], liveVertices(mesh)]).toEqual([DEAD, vertices]);
    const worstRemoved = Math.max(...costs.filter((_, i) => mesh.regions[before[i]] === DEAD));
    expect(bench.worstOf(after.filter((made) => !old.has(made)))).toBeLessThan(worstRemoved);
    growths.add(after.length - before.length);
    return true;
  });
  // 3-2, 4-4 and 2-3.
  expect([...growths]).toEqual(expect.arrayContaining([-1, 0, 1]));
});

test('smoothing moves one vertex, lowers the worst cost around it, and keeps the surface on the input', async () => {
  const bench = await workbench(4);
  const { mesh } = bench;
  const { soup } = bench.request;
  const drawn = Array.from({ length: soup.triangles.length / 3 }, (_, t) =>
    [0, 1, 2].map((k) => pointOf(soup, soup.triangles[3 * t + k])),
  );
  let onSurface = 0;
  repeat(bench, 60, () => {
    const [vertex] = bench.anyEdge();
    const [around, before] = [tetsAround(mesh, vertex), mesh.positions.slice()];
    const worst = bench.worstOf(around);
    if (!bench.tries.smooth(vertex, true)) return false;
    const hasMoved = (v) => norm(minus(pointOf(mesh, v), pointOf({ positions: before }, v))) > 0;
    expect(liveVertices(mesh).filter(hasMoved)).toEqual([vertex]);
    expect(bench.worstOf(around)).toBeLessThan(worst);
    if (new Set(around.map((tet) => mesh.regions[tet])).size === 1) return true;
    onSurface++;
    expect(Math.min(...drawn.map((triangle) => distanceToTriangle(pointOf(mesh, vertex), triangle)))).toBeLessThan(
      1e-12,
    );
    return true;
  });
  expect(onSurface).toBeGreaterThan(10);
});

test('a trial that is taken back leaves the store as it was, and one that is kept leaves it sound', async () => {
  const { mesh, editor, random, tries, snapshot, assertSound } = await workbench(5);
  const counts = { split: 0, collapse: 0, flip: 0, smooth: 0 };
  for (let trial = 0; trial < 24; trial++) {
    const [before, isKept] = [snapshot(), trial % 4 === 3];
    editor.beginTrial();
    for (let step = 0; step < 16; step++) {
      const name = Object.keys(tries)[Math.floor(4 * random())];
      if (!tries[name]()) continue;
      if (!isKept) counts[name]++;
      assertValid(mesh, true);
    }
    editor.endTrial(isKept);
    assertSound();
    expect(snapshot() === before).toBe(!isKept);
  }
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(5);
});

describe("Newton's step agrees with finite differences", () => {
  let bench;
  beforeAll(async () => {
    bench = await workbench(6);
    for (let i = 0; i < 600; i++) bench.tries.smooth();
  });

  test.each([3, 2, 1])('with %i degrees of freedom', (freedoms) => {
    const { mesh, editor, random } = bench;
    const newton = new Newton(editor);
    let compared = 0;
    for (const vertex of liveVertices(mesh)
      .filter((v) => !editor.pinned[v])
      .slice(-40)) {
      const here = pointOf(mesh, vertex);
      const tets = tetsAround(mesh, vertex);
      const objective = (point) =>
        Math.sqrt(
          sum(
            tets.map((tet) => cubedEnergy(cornersOf(mesh, tet).map((v) => (v === vertex ? point : pointOf(mesh, v))))),
          ),
        );
      const unit = (u) => u.map((x) => x / norm(u));
      const axis = unit([random() - 0.5, random() - 0.5, random() - 0.5]);
      const across = unit(cross(axis, [1, 0, 0]));
      const plane = [across, cross(axis, across)];
      const free = [[axis], plane, [axis, ...plane]][freedoms - 1];

      const star = bench.gathered(vertex);
      // The step leaves out elements that weigh next to nothing.
      if (Math.max(star.worstInside, star.worstOutside) > 1e5) continue;
      newton.accumulate(star, false, 1);
      expect(newton.solve(freedoms, Float64Array.from(axis))).toBeGreaterThan(0);
      const step = [...newton.step];
      const h = 1e-5 * Math.sqrt(newton.squaredReach);
      const at = (u, s, v = u, t = 0) => objective(here.map((x, k) => x + h * (s * u[k] + t * v[k])));
      const slope = (u) => (at(u, 1) - at(u, -1)) / (2 * h);
      const bend = (u, v) => (at(u, 1, v, 1) - at(u, 1, v, -1) - at(u, -1, v, 1) + at(u, -1, v, -1)) / (4 * h * h);
      // In each free direction u, slope(u) + bend(u, step) = 0. Only a step that was cut to its longest falls short.
      const gradient = free.map(slope);
      const response = free.map((u) => -bend(u, unit(step)) * norm(step));
      const share = Math.hypot(...response) / Math.hypot(...gradient);
      expect(Math.hypot(...free.map((u) => dot(u, step)))).toBeCloseTo(norm(step), 12);
      gradient.forEach((g, i) =>
        expect(Math.abs(share * g - response[i])).toBeLessThan(1e-3 * Math.hypot(...response)),
      );
      if (norm(step) < 0.39 * Math.sqrt(newton.squaredReach)) expect(share).toBeCloseTo(1, 3);
      compared++;
    }
    expect(compared).toBeGreaterThan(25);
  });
});

test('assertValid notices each kind of damage', async () => {
  const { mesh, anyTet } = await workbench(7);
  const tet = anyTet();
  const slot = mesh.sources.findIndex((source, at) => source !== NO_SOURCE && mesh.regions[at >> 2] !== DEAD);
  for (const [table, at, value] of [
    [mesh.neighbours, 4 * tet, mesh.neighbours[4 * tet + 1]],
    [mesh.sources, slot, NO_SOURCE],
    [mesh.regions, tet, OUTSIDE],
    [mesh.anchors, mesh.corners[4 * tet], -1],
    [mesh.positions, 3 * mesh.corners[4 * tet], 100],
  ]) {
    const right = table[at];
    table[at] = value;
    expect(() => assertValid(mesh)).toThrow();
    table[at] = right;
  }
  assertValid(mesh);
  mesh.releaseTet(tet);
  expect(() => assertValid(mesh)).toThrow();
});
