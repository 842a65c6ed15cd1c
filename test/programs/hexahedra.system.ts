import { expect, test } from 'vitest';
import { beamTheory, meshPipe, sagOf, tetrahedraWith } from '../../scripts/examples/sagging-pipe.js';
import { circle, raised, rectangle } from '../../scripts/examples/solids.js';
import { writeSurfaceFile } from '../../src/node/index.js';
import { Workspace } from '../apps/cli/harness.js';
import { gmsh, openFoam } from './programs.js';

test.each(['hex-core', 'hex-dominant --boundary-layers 2'])(
  'checkMesh and Gmsh take --cells %s',
  async (flags) => {
    const space = new Workspace();
    await writeSurfaceFile(raised(rectangle(0, 0, 30, 20), [circle(4, 10, 10)], 0, 10), space.path('block.stl'));
    const report = await space.json(`block.stl -o block.msh -o case/case.foam --edge-length 2 --cells ${flags}`);
    const checked = await openFoam(space, 'checkMesh', '-case', 'case');
    expect(checked).toContain('Mesh OK');
    for (const kind of ['hexahedra', 'prisms', 'pyramids', 'tetrahedra'])
      expect(checked).toMatch(new RegExp(`${kind}: +${report[kind]}\\n`));
    expect(report.volumeShares.hexahedra).toBeGreaterThan(0.6);
    const script = 'Merge "block.msh"; Printf("hexahedra %g", Mesh.NbHexahedra);\n';
    expect(await gmsh(space, script)).toContain(`hexahedra ${report.hexahedra}`);
  },
  300_000,
);

test('CalculiX finds the sag of a pipe better with hexahedra than with tetrahedra on as many vertices', async () => {
  const { root } = new Workspace();
  const hexahedra = await sagOf(await meshPipe({ edgeLength: 2, cells: 'hex-dominant' }), root);
  const tetrahedra = await sagOf(await tetrahedraWith(hexahedra.vertices, 2), root);
  const [ours, theirs] = [hexahedra, tetrahedra].map(({ sag }) => Math.abs(sag / beamTheory() - 1));
  expect(ours).toBeLessThan(0.03);
  expect(ours).toBeLessThan(theirs);
}, 600_000);
