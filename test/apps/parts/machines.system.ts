import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../kernel/random.js';
import { sphere } from '../../measure/shapes.js';
import { call, gmsh, openFoam } from '../../programs/programs.js';
import { childrenOf } from '../batch/harness.js';
import { kill, redisFor } from '../batch/redis-server.js';
import { Workspace, cubeObj, obj, until } from '../cli/harness.js';

const BALL = { 'ball.obj': obj(sphere(1, 10)), 'local/.keep': '', 'out/.keep': '' };
const mesh = (folder: string) => `ball.obj -o ${folder}/a.pvtu -o ${folder}/a.msh --edge-length 3% --parts 12`;

function filesIn(space: Workspace, folder: string): Record<string, string> {
  const names = readdirSync(space.path(folder));
  return Object.fromEntries(names.map((name) => [name, readFileSync(space.path(`${folder}/${name}`), 'latin1')]));
}

/** How many jobs of one kind have their files. */
function done(space: Workspace, kind: string): number {
  const folder = space.path('out/a.tetsmith-parts');
  return existsSync(folder) ? readdirSync(folder).filter((name) => name.startsWith(kind)).length : 0;
}

describe('a mesh in parts', () => {
  it('loses only the parts in hand to a killed worker or coordinator, and has the bytes of a local run', async () => {
    const space = new Workspace(BALL);
    const { flag } = await redisFor(space);
    const local = await space.json(`${mesh('local')} --threads 1`);
    const first = space.start(`${mesh('out')} ${flag}`);
    const doomed = space.start(`worker ${flag} --jobs 1`);
    await until(() => done(space, 'refined') >= 2);
    doomed.child.kill('SIGSTOP');
    await kill(first);
    const before = done(space, 'refined');
    await kill(doomed);
    expect(done(space, 'part')).toBe(0);

    const workers = [1, 2].map(() => space.start(`worker ${flag} --jobs 1`));
    const second = await space.json(`${mesh('out')} ${flag}`);
    expect(second.jobs).toMatchObject({ plan: { doneEarlier: 1 }, refine: { count: 12, doneEarlier: before } });
    expect(second.quality).toEqual(local.quality);
    expect(filesIn(space, 'out')).toEqual(filesIn(space, 'local'));
    for (const { output } of workers) expect(output.stdout).toContain('done in');
  });

  it('carries on here after Ctrl-C and a killed child, and starts afresh for other options', async () => {
    const space = new Workspace(BALL);
    await space.run(`${mesh('local')} --threads 1`);
    const other = space.start(`${mesh('out')} --threads 1 --epsilon 1%`);
    await until(() => done(space, 'refined') >= 1);
    other.child.kill('SIGINT');
    expect(await other.ended).toMatchObject({
      signal: 'SIGINT',
      stderr: expect.stringContaining('the same command carries on'),
    });

    const key = space.read('out/a.tetsmith-parts/key');
    const run = space.start(`${mesh('out')} --threads 2 --json`);
    await until(() => childrenOf(run).length === 2 && space.read('out/a.tetsmith-parts/key') !== key);
    process.kill(childrenOf(run)[0], 'SIGKILL');
    expect(JSON.parse((await run.ended).stdout).jobs.plan.doneEarlier).toBe(0);
    expect(filesIn(space, 'out')).toEqual(filesIn(space, 'local'));
  });

  it('is read by VTK, Gmsh, HDF5 and OpenFOAM', async () => {
    const space = new Workspace({ 'a.obj': cubeObj(5) });
    const outputs = '-o a.pvtu -o a.msh -o a.xdmf -o case/a.foam';
    const { vertices, tetrahedra, parts } = await space.json(
      `a.obj ${outputs} --edge-length 1 --parts 3 --threads 1 --binary`,
    );
    space.write(
      'read.py',
      `import h5py, json, numpy
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader
from vtkmodules.util.numpy_support import vtk_to_numpy
reader = vtkXMLPUnstructuredGridReader()
reader.SetFileName('a.pvtu')
reader.Update()
grid, data = reader.GetOutput(), h5py.File('a.h5')
ids = vtk_to_numpy(grid.GetPointData().GetGlobalIds())
cells = ids[vtk_to_numpy(grid.GetCells().GetConnectivityArray())]
same = numpy.array_equal(data['points'][:][ids], vtk_to_numpy(grid.GetPoints().GetData())) and numpy.array_equal(cells, data['topology'][:].ravel())
print(json.dumps([reader.GetNumberOfPieces(), len(set(ids)), grid.GetNumberOfCells(), bool(same)]))`,
    );
    expect(JSON.parse(await call(space, '/usr/bin/python3', 'read.py'))).toEqual([3, vertices, tetrahedra, true]);
    await gmsh(space, 'Merge "a.msh"; Mesh.PartitionSplitMeshFiles = 1; Save "split.msh";\n');
    for (const [i, count] of parts.entries())
      expect((await space.json(`info split_${i + 1}.msh`)).tetrahedra).toBe(count);
    expect(await openFoam(space, 'checkMesh', '-case', 'case')).toContain('Mesh OK');
  });
});

it('delaunay gives the bytes of a local run through Redis, and the elements of a single one', async () => {
  const random = seededRandom(3);
  const rows = Array.from({ length: 2000 }, () => [random(), random(), random()].join(' '));
  const space = new Workspace({ 'a.xyz': [...rows, rows[0]].join('\n') });
  const { flag } = await redisFor(space);
  space.start(`worker ${flag} --jobs 1`);
  const lines = ['-o single.ele', '-o local.ele --parts 4 --threads 1', `-o far.ele --parts 4 ${flag}`];
  for (const line of lines)
    expect(await space.json(`delaunay a.xyz ${line}`)).toMatchObject({ vertices: 2000, leftOut: 1 });
  expect(space.read('far.ele')).toBe(space.read('local.ele'));
  expect(space.read('far.node')).toBe(space.read('single.node'));
  const elementsOf = (name: string) =>
    space
      .read(name)
      .split('\n')
      .slice(1)
      .map((row) => row.split(' ').slice(1, 5).sort().join())
      .sort();
  expect(elementsOf('far.ele')).toEqual(elementsOf('single.ele'));
});
