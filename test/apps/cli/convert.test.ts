import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readModelFile, writeVolumeFile } from '../../../src/node/files.js';
import { bar, cornersOf, enclosedVolume } from '../../formats/fixtures.js';
import { OBJ, threeMf } from '../../formats/samples.js';
import { Workspace } from './harness.js';

describe('convert', () => {
  it('changes nothing in a mesh but its format', async () => {
    const space = new Workspace();
    await writeVolumeFile(bar(2), space.path('a.msh'));
    expect(await space.json('convert a.msh -o b.vtu')).toMatchObject({ tetrahedra: 12, outputs: ['b.vtu'] });
    expect((await readModelFile(space.path('b.vtu'))).volume).toEqual(bar(2));
  });

  it('leaves the defects of a surface as they are', async () => {
    const space = new Workspace({ 'a.obj': `${OBJ}f 1 2 3\nf 1 1 2\n` });
    await space.run('convert a.obj -o b.ply');
    const [before, after] = await Promise.all(['a.obj', 'b.ply'].map((name) => readModelFile(space.path(name))));
    expect(after.surface.triangles).toHaveLength(18);
    expect(cornersOf(after.surface)).toEqual(cornersOf(before.surface));
  });

  it('scales a mesh, and a surface with its unit', async () => {
    const space = new Workspace();
    space.write('a.3mf', threeMf());
    await writeVolumeFile(bar(), space.path('a.msh'));
    await Promise.all([
      space.run('convert a.3mf -o b.3mf --scale 25.4'),
      space.run('convert a.msh -o b.mesh --scale 3'),
    ]);
    const { surface } = await readModelFile(space.path('b.3mf'));
    expect(surface.unit).toBe('millimeter');
    expect(enclosedVolume(surface)).toBeCloseTo(25.4 ** 3 / 2, 8);
    expect((await readModelFile(space.path('b.mesh'))).volume?.positions).toEqual(bar().positions.map((x) => 3 * x));
  });

  it.each([
    ['a.obj -o b.msh', /is a surface; convert does not mesh, so run tetsmith a.obj -o b.msh/],
    ['a.obj -o b.stl --scale -1', /--scale is "-1", but must be above 0/],
    ['sliver.mesh -o b.msh --scale 0.57', /rounding would flatten or invert the element at/],
  ])('refuses %s', async (line, message) => {
    const vertices = '0 0 1.9 0\n1 0 1.9 0\n0 1 1.9 0\n0 0 1.9000000000000001 0';
    const sliver = `MeshVersionFormatted 2\nDimension 3\nVertices 4\n${vertices}\nTetrahedra 1\n1 2 3 4 1\nEnd\n`;
    const space = new Workspace({ 'a.obj': OBJ, 'sliver.mesh': sliver });
    expect(await space.run(`convert ${line}`)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
    expect(existsSync(space.path(line.split(' ')[2]))).toBe(false);
  });
});

it('does not write over a file that the input refers to', async () => {
  const nodes = '*NODE\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n*ELEMENT,TYPE=C3D4\n1,1,2,3,4\n';
  const space = new Workspace({ 'job.inp': '*INCLUDE, INPUT=mesh.inp\n', 'mesh.inp': nodes });
  for (const command of ['convert', 'mesh'])
    expect(await space.run(`${command} job.inp -o mesh.inp`)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('mesh.inp: is an input'),
    });
  expect(space.read('mesh.inp')).toBe(nodes);
});
