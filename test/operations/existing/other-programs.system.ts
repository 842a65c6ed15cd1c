// Needs gmsh, tetgen and python3-vtk9.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../kernel/random.js';
import { meshBall } from '../../../scripts/bench/ball-meshes.js';
import { delaunay, improve } from '../../../src/index.js';
import { readModelFile, writeVolumeFile } from '../../../src/node/files.js';
import { Workspace } from '../../apps/cli/harness.js';
import { expectSound, labelledBlock, smallestAngle } from './meshes.js';

test("Gmsh's and TetGen's meshes of a ball reach 30 degrees", async () => {
  for (const path of Object.values(meshBall(new Workspace().root, 0.25))) {
    const mesh = (await readModelFile(path)).volume!;
    const result = await improve(mesh);
    expectSound(result);
    expect(smallestAngle(mesh)).toBeLessThan(20);
    expect(smallestAngle(result)).toBeGreaterThan(30);
  }
});

test.each([false, true])('random points get the elements that TetGen gives them (weighted: %s)', (isWeighted) => {
  const random = seededRandom(13);
  const points = Array.from({ length: 3000 }, () => [random(), random(), random(), 0.004 * random()]);
  const workspace = new Workspace({
    'in.node': `3000 3 1 0\n${points.map((point, i) => `${i} ${point.join(' ')}\n`).join('')}`,
  });
  execFileSync('tetgen', [isWeighted ? '-QJw' : '-QJ', 'in.node'], { cwd: workspace.root });
  const theirs = workspace
    .read('in.1.ele')
    .split('\n')
    .slice(1, -2)
    .map((row) => row.trim().split(/\s+/).slice(1, 5).map(Number));
  const weights = isWeighted ? points.map((point) => point[3]) : undefined;
  const { tetrahedra, indices } = delaunay({ positions: points.flatMap((point) => point.slice(0, 3)), weights });
  const ours = Array.from({ length: tetrahedra.length / 4 }, (_, t) =>
    [0, 1, 2, 3].map((k) => indices[tetrahedra[4 * t + k]]),
  );
  const keysOf = (elements: number[][]): string[] => elements.map((corners) => corners.sort().join()).sort();
  expect(indices.length < 3000).toBe(isWeighted);
  expect(keysOf(ours)).toEqual(keysOf(theirs));
});

const READ_POLYHEDRA = `
import sys, vtk
reader = vtk.vtkXMLUnstructuredGridReader()
reader.SetFileName(sys.argv[1])
surface = vtk.vtkDataSetSurfaceFilter()
surface.SetInputConnection(reader.GetOutputPort())
triangles = vtk.vtkTriangleFilter()
triangles.SetInputConnection(surface.GetOutputPort())
mass = vtk.vtkMassProperties()
mass.SetInputConnection(triangles.GetOutputPort())
mass.Update()
grid = reader.GetOutput()
print(grid.GetNumberOfCells(), grid.GetCellType(0), round(mass.GetVolume(), 6), round(mass.GetSurfaceArea(), 6))
`;

test.each(['--ascii', '--binary'])('VTK reads the polyhedra (%s), and finds no gap between them', async (form) => {
  const workspace = new Workspace();
  await writeVolumeFile(labelledBlock(), workspace.path('in.msh'));
  await workspace.run(`dual in.msh -o cells.vtu ${form}`);
  const printed = execFileSync('/usr/bin/python3', ['-c', READ_POLYHEDRA, workspace.path('cells.vtu')], {
    encoding: 'utf8',
  });
  // The 49 vertices between the regions have a part in each.
  expect(printed).toBe(`${343 + 49} 42 216.0 216.0\n`);
});
