import { expect, test } from 'vitest';
import { readModelFile, writeVolumeFile } from '../../../src/node/files.js';
import { atVertices, fitOf, uniaxial } from '../../operations/adapt/fit.js';
import { block } from '../../operations/existing/meshes.js';
import { Workspace, cubeObj } from './harness.js';

const sol = (rows: string[]) =>
  `MeshVersionFormatted 2\nDimension 3\nSolAtVertices\n${rows.length}\n1 3\n${rows.join('\n')}\nEnd\n`;

test("adapt takes a .sol file in Medit's order, and names its vertices from 1", async () => {
  const tensor = uniaxial([0.8, 0, 0.6], 0.12, 0.6);
  const rows = Array<string>(8).fill([0, 3, 1, 5, 4, 2].map((i) => tensor[i]).join(' '));
  const files = { 'a.sol': sol(rows), 'bad.sol': sol(rows.with(2, '1 0 1 0 0 -1')), 'cube.obj': cubeObj(1) };
  const workspace = new Workspace(files);
  await writeVolumeFile(block(1), workspace.path('in.mesh'));
  const { metric } = await workspace.json('adapt in.mesh --metric a.sol --surface cube.obj -o out.mesh');
  const { unitEdges, leastQuality } = fitOf((await readModelFile(workspace.path('out.mesh'))).volume!, () => tensor);
  expect(unitEdges).toBeGreaterThan(0.8);
  expect(metric.leastQuality).toBeCloseTo(leastQuality, 5);
  expect((await workspace.run('adapt in.mesh --metric bad.sol -o bad.mesh')).stderr).toMatch(
    /bad.sol: the metric at vertex 3 \(counting from 1\), at .* is not positive definite/,
  );
});

test('adapt builds a metric from a point array, and carries it', async () => {
  const workspace = new Workspace();
  const mesh = block(2);
  const vertexFields = [{ name: 'heat', components: 1, values: atVertices(mesh, (x) => x * x) }];
  await writeVolumeFile({ ...mesh, vertexFields }, workspace.path('in.vtu'));
  const { stdout } = await workspace.run('adapt in.vtu --field heat --target-elements 400 -o out.vtu');
  expect(stdout).toMatch(/% of unit length in the metric/);
  const { volume } = await readModelFile(workspace.path('out.vtu'), { keepFields: true });
  expect(Math.abs(volume!.tetrahedra.length / 4 - 400)).toBeLessThan(40);
  expect(volume!.vertexFields!.map(({ name }) => name)).toEqual(['heat']);
});
