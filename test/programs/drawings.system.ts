// Other programs read meshes of the plane, and CalculiX solves on one.
import { expect, test } from 'vitest';
import { Workspace } from '../apps/cli/harness.js';
import { call, gmsh } from './programs.js';

const DISC = '<svg><circle r="1"/></svg>';

test('Gmsh finds the area of cubic triangles, and meshio their cells', async () => {
  const space = new Workspace({ 'disc.svg': DISC });
  const { triangles } = await space.json('disc.svg -o a.msh -o a.vtu --order 3 --edge-length 20%');
  const linear = await space.json('disc.svg -o b.mesh -o b.inp --edge-length 20%');
  const log = await gmsh(
    space,
    `Merge "a.msh"; Plugin(MeshVolume).Dimension = 2; Plugin(MeshVolume).Run; Printf("area %.8f", View[0].Max);
     Delete Model; Merge "b.mesh"; Printf("triangles %g", Mesh.NbTriangles);\n`,
  );
  expect(Number(/area ([\d.]+)/.exec(log)![1]) / Math.PI).toBeCloseTo(1, 4);
  expect(log).toContain(`triangles ${linear.triangles}`);
  const script = 'import meshio, sys\nfor f in sys.argv[1:]: print(list(meshio.read(f).cells[-1].data.shape))';
  const shapes = await call(space, '/usr/bin/python3', '-c', script, 'a.msh', 'a.vtu', 'b.mesh', 'b.inp');
  expect(shapes.match(/\[.*\]/g)).toEqual([
    ...Array(2).fill(`[${triangles}, 10]`),
    ...Array(2).fill(`[${linear.triangles}, 3]`),
  ]);
});

test('a ring under inner pressure widens as Lamé found', async () => {
  const job = `*INCLUDE, INPUT=ring.inp
*MATERIAL, NAME=M
*ELASTIC
1000, 0.25
*SOLID SECTION, ELSET=EALL, MATERIAL=M
0.01
*BOUNDARY
LEFT, 1, 1
BOTTOM, 2, 2
*STEP
*STATIC
*DSLOAD
BORE, P, 1
*NODE PRINT, NSET=BORE
U
*END STEP
`;
  const space = new Workspace({
    'ring.svg': '<svg><path d="M1 0H2A2 2 0 0 0 0-2V-1A1 1 0 0 1 1 0"/></svg>',
    'job.inp': job,
  });
  await space.json('ring.svg -o ring.inp --order 2 --tag left=x=min --tag bottom=y=min --tag bore=at:0.7,0.7');
  await call(space, 'ccx', 'job');
  const moves = [...space.read('job.dat').matchAll(/^ +\d+ +(\S+) +(\S+)/gm)].map(([, x, y]) =>
    Math.hypot(Number(x), Number(y)),
  );
  expect(moves.length).toBeGreaterThan(10);
  for (const move of moves) expect(move / ((5 / 3 + 0.25) / 1000)).toBeCloseTo(1, 2);
});
