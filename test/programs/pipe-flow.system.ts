import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { blocksOf, commandsIn } from '../../scripts/manual/examples.js';
import { Workspace } from '../apps/cli/harness.js';
import { sum } from '../formats/fixtures.js';
import { openFoam } from './programs.js';

test("OpenFOAM finds Hagen and Poiseuille's pressure drop in the manual's pipe", async () => {
  const space = new Workspace();
  cpSync(new URL('../../datasets/pipe', import.meta.url), space.path('datasets/pipe'), { recursive: true });
  const schemes = space.read('datasets/pipe/system/fvSchemes');
  const command = blocksOf('docs/flow.md')
    .flatMap(commandsIn)
    .find((args) => args.includes('pipe/case.foam'))!;
  cpSync(space.path('datasets/pipe'), space.path('pipe'), { recursive: true });
  expect(await space.json(command.join(' '))).toMatchObject({ boundaryLayers: [{ tag: 'surface', coverage: 1 }] });
  expect(space.read('pipe/system/fvSchemes')).toBe(schemes);
  expect(await openFoam(space, 'checkMesh', '-case', 'pipe')).toContain('Mesh OK');
  await openFoam(space, 'simpleFoam', '-case', 'pipe');

  const flow = sum(/outlet[^(]*\(([^)]*)\)/.exec(space.read('pipe/200/phi'))![1].trim().split(/\s+/).map(Number));
  const [viscosity, length, radius, drop] = [1, 5, 1, 40];
  const theory = (8 * viscosity * length * flow) / (Math.PI * radius ** 4);
  console.log('flow', flow, 'pressure drop', drop, 'theory', theory);
  expect(Math.abs(drop / theory - 1)).toBeLessThan(0.03);
}, 300_000);
