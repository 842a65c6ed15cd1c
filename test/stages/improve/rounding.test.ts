import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dot, normalise } from '../../../kernel/vectors.js';
import { Improver } from '../../../src/stages/improve/improve.js';
import { carveExactVertices } from '../../../src/stages/improve/rounding.js';
import { awayFromAll } from '../../../src/stages/improve/enclosing-cone.js';
import { measureQuality } from '../../../src/measure/quality.js';
import { measureTopology } from '../../../src/measure/topology.js';
import { extract } from '../../../src/mesh/extract.js';
import { HOLE } from '../../../src/mesh/tet-mesh.js';
import { buildSolid } from '../../../src/pipeline/pipeline.js';
import { requestOf } from '../../../src/operations/request.js';
import { Run } from '../../../src/parallel/run.js';
import { uniformSizes } from '../../../src/mesh/size-field.js';
import { box } from '../../measure/shapes.js';

const unit = (...vector: number[]) => {
  const direction = Float64Array.from(vector);
  normalise(direction);
  return direction;
};

test('the way out of a corner is its diagonal, and out of a thin wedge its middle plane', () => {
  for (const x of awayFromAll([unit(1, 0, 0), unit(1, 1, 1), unit(0, 1, 0), unit(0, 0, 1)]))
    expect(x).toBeCloseTo(Math.sqrt(1 / 3), 12);
  expect([...awayFromAll([unit(1e-9, 0, 1), unit(1e-9, 0, -1)])]).toEqual([1, 0, 0]);
});

test('no direction leads away from some walls faster than the way out', () => {
  const tilt = fc.integer({ min: -50, max: 50 });
  const upward = fc.tuple(tilt, tilt, fc.integer({ min: 1, max: 50 })).map((vector) => unit(...vector));
  fc.assert(
    fc.property(fc.array(upward, { minLength: 1, maxLength: 12 }), upward, (normals, other) => {
      const speed = (direction: Float64Array) => Math.min(...normals.map((normal) => dot(normal, direction)));
      expect(speed(awayFromAll(normals))).toBeGreaterThan(Math.max(0, speed(other) - 1e-9));
    }),
    { seed: 4, numRuns: 500 },
  );
});

test('a vertex that stays exact is carved out of the solid, with only a speck around it', async () => {
  const request = requestOf(box([0, 0, 0], [1, 1, 1]), { edgeLength: '30%' });
  const { settings, frame } = request;
  const { mesh, constraints } = await buildSolid({ ...request, sizes: uniformSizes(settings) }, new Run({}));
  const improver = new Improver(mesh, constraints, settings);
  Array.from(improver.clean());
  mesh.exact.set(0, mesh.exactVertex(0));
  expect(() => extract(mesh)).toThrow('could not be rounded');

  carveExactVertices(improver.operations);
  const { positions, tetrahedra, boundary, sources } = extract(mesh);
  const missing = frame.scale ** 3 - measureQuality(positions, tetrahedra).volume;
  expect(missing).toBeGreaterThan(1e-4 * settings.epsilon ** 3);
  expect(missing).toBeLessThan((4 / 3) * Math.PI * (0.2 * settings.epsilon) ** 3);
  expect(sources).not.toContain(HOLE);
  expect(measureTopology(boundary, positions.length / 3).openEdges).toBe(0);
});
