import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Workspace, cubeObj } from '../cli/harness.js';

test('writes a piece for each part, leaves nothing else, and checks them seam by seam', async () => {
  const space = new Workspace({ 'a.obj': cubeObj(4) });
  const made = await space.json('a.obj -o out.pvtu --edge-length 1 --parts 3 --threads 1');
  expect(readdirSync(space.root).sort()).toEqual(['a.obj', 'out.pvtu', 'out_0.vtu', 'out_1.vtu', 'out_2.vtu']);
  const { parts, vertices, tetrahedra } = made;
  const verdict = await space.json('check out.pvtu --against a.obj');
  expect(verdict).toMatchObject({ valid: true, findings: [], parts, vertices, tetrahedra, components: 1 });
  expect(verdict.volume).toBeCloseTo(64, 9);
  expect(verdict.seamFaces).toBeGreaterThan(0);
});

test.each([
  ['a.obj -o out.msh --parts 2 --order 2', '--order cannot go with --parts'],
  ['a.obj -o out.html --parts 2', 'out.html: would hold the whole mesh at once'],
  ['a.obj -o out.msh --queue mine', '--queue needs --redis URL'],
  ['out_1.vtu -o out.pvtu --parts 2', 'out_1.vtu: is an input'],
])('refuses %s before any work', async (line, message) => {
  const space = new Workspace({ 'a.obj': cubeObj(1), 'out_1.vtu': '' });
  expect(await space.run(line)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(readdirSync(space.root)).toHaveLength(2);
});
