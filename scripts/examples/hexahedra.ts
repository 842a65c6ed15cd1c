// Prints how far linear hexahedra, and linear tetrahedra on as many vertices, miss the sag of a pipe. Needs CalculiX.
import { scratchFolder } from '../bench/command.js';
import { beamTheory, meshPipe, sagOf, tetrahedraWith } from './sagging-pipe.js';

const folder = scratchFolder();
const hexahedra = await meshPipe({ edgeLength: 2, cells: 'hex-dominant' });
const tetrahedra = await tetrahedraWith(hexahedra.report.vertices, 2);
for (const [name, mesh] of Object.entries({ 'hex-dominant': hexahedra, tetrahedra })) {
  const { vertices, sag } = await sagOf(mesh, folder);
  console.log(`${name}: ${vertices} vertices, ${(100 * (sag / beamTheory() - 1)).toFixed(1)}% off beam theory`);
}
