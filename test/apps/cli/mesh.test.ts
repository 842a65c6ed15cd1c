import { readdirSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { box, quad, together } from '../../measure/shapes.js';
import { Workspace, cubeObj, obj } from './harness.js';

describe('tetsmith INPUT -o OUT', () => {
  it('writes every output, and ends with a summary', async () => {
    const space = new Workspace({ 'cube.obj': cubeObj(2) });
    const result = await space.run('cube.obj -o a.mesh -o a.vtu -o a.msh --msh-version 2.2 --edge-length 30%');
    expect(result).toMatchObject({ code: 0, stderr: '' });
    expect(result.stdout).toMatch(
      /^a.mesh, a.vtu, a.msh: [\d,]+ tetrahedra.*angles.*energy.*volume +8 \(8 was drawn\)\n.*time/s,
    );
    expect(space.read('a.msh')).toMatch(/^\$MeshFormat\n2.2 0/);
    expect(readdirSync(space.root).sort()).toEqual(['a.mesh', 'a.msh', 'a.vtu', 'cube.obj']);
  });

  it('meshes several inputs as one soup, and reports as JSON', async () => {
    const space = new Workspace({ 'a.obj': cubeObj(2), 'b.obj': obj(box([1, 1, 1], [3, 3, 3])) });
    const report = await space.json('a.obj b.obj -o out.mesh --edge-length 1 --epsilon 0.001');
    expect(report).toMatchObject({ triangles: 24, edgeLength: 1, epsilon: 0.001, volume: expect.closeTo(15, 1) });
    expect(Object.keys(report.seconds)).toEqual(expect.arrayContaining(['read', 'insert', 'write']));
  });

  it("gives fTetWild's flags their meaning", async () => {
    const space = new Workspace({ 'cube.obj': cubeObj(1) });
    const report = await space.json('-i cube.obj -o out.mesh -l 0.3 -e 2e-3 --max-its 0 --max-threads 1');
    expect(report.edgeLength).toBeCloseTo(0.3 * Math.sqrt(3), 12);
    expect(report.epsilon).toBeCloseTo(0.002 * Math.sqrt(3), 12);
    expect(report.passes).toBe(0);
  });

  it('warns of lost input even with --quiet', async () => {
    const sheet = quad([0, 0, 3], [1, 0, 3], [1, 1, 3], [0, 1, 3]);
    const space = new Workspace({ 'in.obj': obj(together(box([0, 0, 0], [1, 1, 1]), sheet)) });
    const result = await space.run('in.obj -o out.mesh --edge-length 30% --quiet');
    expect(result).toMatchObject({ code: 0, stdout: '', stderr: expect.stringContaining('warning: input of area 1 ') });
  });

  it.each([
    ['missing.stl -o out.mesh', /missing.stl: .*no such file/],
    ['empty.stl -o out.mesh', /empty.stl: is empty/],
    ['sheet.obj -o out.mesh --edge-length 30%', /sheet.obj: .*encloses nothing/],
    ['cube.obj', /add -o/],
    ['chek out.mesh', /no command "chek"; did you mean check\?/],
    ['repiar cube.obj -o out.mesh --keep-largest', /no command "repiar"; did you mean repair\?/],
    ['help frobnicate', /no command "frobnicate", nor a file/],
    ['cube.obj -o cube.obj', /cube.obj: is an input/],
    ['cube.obj -o out.mesh -o nowhere/out.mesh', /nowhere does not exist/],
    ['cube.obj -o out.mesh --edge-lenght 1', /Did you mean --edge-length/],
    ['cube.obj -o out.mesh --edge-length -1', /--edge-length is -1, but/],
    ['cube.obj -o out.mesh --epsilon 0,5', /--epsilon is "0,5", but/],
    ['cube.obj -o out.mesh --edge-length 1 -l 0.1', /--edge-length and -l set the same/],
    ['cube.obj -o out.mesh --edge-length 0.01%', /about [\d,]+ elements.*--max-elements/],
    ['cube.obj -o out.mesh --max-file-size 100', /cube.obj: .*--max-file-size/],
    ['\x1b[2J.stl -o out.mesh', /^tetsmith: \\x1b\[2J.stl/],
  ])('refuses %j in one line, and leaves an earlier output alone', async (line, message) => {
    const sheet = obj(quad([0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]));
    const space = new Workspace({ 'cube.obj': cubeObj(1), 'sheet.obj': sheet, 'empty.stl': '', 'out.mesh': 'earlier' });
    const result = await space.run(line);
    expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(/^tetsmith: .*\n$/) });
    expect(result.stderr).toMatch(message);
    expect([space.read('out.mesh'), space.read('cube.obj')]).toEqual(['earlier', cubeObj(1)]);
  });

  it('writes over a job only with --force', async () => {
    const job = '*INCLUDE, INPUT=cube.inp\r\n* Step, nlgeom\r\n*END STEP\r\n';
    const space = new Workspace({ 'cube.obj': cubeObj(1), 'job.inp': job, 'cube.inp': '** STEP\n*NODE\n' });
    const refusal = { code: 2, stderr: expect.stringMatching(/job.inp: holds a \*STEP.*--force/) };
    expect(await space.run('cube.obj -o job.inp')).toMatchObject(refusal);
    expect(await space.run('cube.obj -o cube.inp --edge-length 1')).toMatchObject({ code: 0 });
    expect(await space.run('convert cube.inp -o job.inp')).toMatchObject(refusal);
    expect(space.read('job.inp')).toBe(job);
    expect(await space.run('convert cube.inp -o job.inp --force --threads 2')).toMatchObject({ code: 0 });
    expect(space.read('job.inp')).toContain('*ELEMENT');
  });

  it('exits with 3 if the time runs out before any mesh', async () => {
    const result = await new Workspace({ 'cube.obj': cubeObj(1) }).run('cube.obj -o out.mesh --time-limit 1e-9');
    expect(result).toMatchObject({ code: 3, stderr: expect.stringContaining('time limit') });
  });

  it('leaves no file after Ctrl-C', async () => {
    const space = new Workspace({ 'cube.obj': cubeObj(100) });
    const { child, ended } = space.start('cube.obj -o out.mesh --edge-length 1');
    await delay(700);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ signal: 'SIGINT', stderr: '' });
    expect(readdirSync(space.root)).toEqual(['cube.obj']);
  });

  it('leads its help with examples, and knows its version', async () => {
    const space = new Workspace();
    const { stdout } = await space.run('--help');
    expect(stdout).toMatch(/^Examples:.*--edge-length.*Commands.*check.*--help-all/s);
    expect(stdout).toMatch(/^(.{0,80}\n){1,23}$/);
    expect((await space.run('--help-all')).stdout).toMatch(/^Examples:.*--stop-energy.*Commands.*delaunay/s);
    expect((await space.run('help repair')).stdout).toMatch(/Usage: tetsmith repair.*--keep-largest/s);
    expect((await space.run('--version')).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
    expect(await space.run('')).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('Usage:') });
  });
});
