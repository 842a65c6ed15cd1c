import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { rowsOf } from '../batch/harness.js';
import { box } from '../../measure/shapes.js';
import { HOLED } from '../../operations/repair/defective.js';
import { Workspace, cubeObj, obj } from './harness.js';

const FILES = { 'in/a.obj': cubeObj(1), 'in/b.obj': obj(box([0.5, 0, 0], [1.5, 1, 1])), 'in/holed.obj': obj(HOLED) };

describe('tetsmith repair', () => {
  it('says what was wrong and what was done, and then finds nothing more', async () => {
    const space = new Workspace(FILES);
    const { stdout } = await space.run('repair in/holed.obj -o out.stl');
    expect(stdout).toMatch(
      /out.stl: 12 triangles.*\n +found +4 open edges, 1 rim\n +done +mended in place, 1 hole closed.*\n +kept +10 triangles/,
    );
    expect((await space.run('repair out.stl -o again.3mf')).stdout).toContain('the input is sound');
  });

  it('hollows and drains, and info lists the walls that are then thin', async () => {
    const space = new Workspace(FILES);
    const { stdout } = await space.run('repair in/a.obj -o out.stl --hollow 0.2 --drain 0.5,0.5,0,0.1');
    expect(stdout).toMatch(/in 1 part\n +hollowed +0.2175/);
    expect((await space.run('info out.stl --min-wall 0.25')).stdout).toMatch(
      /thin walls +\d places? thinner than 0.25\n +0.2 at/,
    );
    expect((await space.run('info out.stl --min-wall 0.15')).stdout).toMatch(/thin walls +none/);
  });

  it.each([
    ['repair in/a.obj -o out.stl --drain 1,2,3', '--drain is'],
    ['info in/a.obj --min-wall 0', '--min-wall is 0'],
    ['repair in/a.obj -o out.msh', 'not a surface format'],
    ['repair in/a.obj -o in/a.obj', 'is an input'],
    ['repair in/a.obj -o out.stl --precision double', 'only 32-bit'],
    ['union in/a.obj in/b.obj -o out.stl --edge-length 1', '--edge-length applies only'],
    ['union in/a.obj in/b.obj -o out.msh --keep-largest', '--keep-largest applies only'],
    ['subtract in/a.obj in/a.obj -o out.stl', 'the result is empty'],
  ])('refuses %s', async (line, cause) => {
    const space = new Workspace(FILES);
    expect(await space.run(line)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
    expect(existsSync(space.path('out.stl'))).toBe(false);
  });

  it('runs over a folder', async () => {
    const space = new Workspace(FILES);
    expect((await space.run('batch in -o out --repair --jobs 1')).code).toBe(0);
    expect(rowsOf(space)).toMatchObject([
      { repair: 'none' },
      { repair: 'none' },
      { output: 'holed.stl', repair: 'mended' },
    ]);
    expect(space.read('out/report.html')).not.toContain('NaN"');
  });
});

describe('Booleans and materials on the command line', () => {
  it('write a volume mesh or a surface, by the extension', async () => {
    const space = new Workspace(FILES);
    expect(await space.json('intersect in/a.obj in/b.obj -o out.obj')).toMatchObject({
      triangles: 12,
      volume: expect.closeTo(0.5),
    });
    const mesh = await space.json('union in/a.obj in/b.obj -o out.mesh --edge-length 1');
    expect(mesh).toMatchObject({ tetrahedra: expect.any(Number), volume: expect.closeTo(1.5) });
  });

  it('find the files of a tree beside it, and do not overwrite the tree', async () => {
    const tree = { operation: 'difference', left: 'a.obj', right: { file: 'b.obj', translate: [0.25, 0, 0] } };
    const space = new Workspace({ ...FILES, 'in/tree.json': JSON.stringify(tree) });
    expect((await space.json('csg in/tree.json -o out.stl')).volume).toBeCloseTo(0.75, 6);
    expect((await space.run('csg in/tree.json -o in/tree.json')).stderr).toContain('is an input');
  });

  it('name a region after each file', async () => {
    const space = new Workspace(FILES);
    await space.run('in/a.obj in/b.obj -o out.msh --edge-length 1');
    expect(space.read('out.msh')).toMatch(/"interface_a_b"[^$]*3 \d+ "a"\n3 \d+ "b"/);
  });
});

it('says that a Boolean leaves out the names of parts', async () => {
  const space = new Workspace({
    'a.obj': `o lid\n${cubeObj(1).replace(/(f .*\n){2}/, '$&o tub\n')}`,
    'b.obj': cubeObj(2),
  });
  expect(await space.run('union a.obj b.obj -o out.obj')).toMatchObject({
    code: 0,
    stderr: 'tetsmith: warning: a.obj: its 2 parts are one solid in a Boolean, so their names were left out\n',
  });
});
