// Prints how far linear hexahedra, and linear tetrahedra on as many vertices, miss the sag of a pipe. Needs CalculiX.
import { columns } from '../../src/base/figures.js';
import { scratchFolder } from '../bench/command.js';
import { meshPipe, sagOf, tetrahedraWith } from './sagging-pipe.js';

const folder = scratchFolder();
const reference = await sagOf(await meshPipe({ edgeLength: 2.5, order: 2 }), folder);
const rows = [
  ['mesh', 'nodes', 'sag', 'error'],
  ['ten-node tetrahedra', reference.vertices, reference.sag.toExponential(4), ''],
];
for (const edgeLength of [2, 1.4]) {
  const hexahedra = await meshPipe({ edgeLength, cells: 'hex-dominant' });
  const tetrahedra = await tetrahedraWith(hexahedra.report.vertices, edgeLength);
  for (const [name, mesh] of Object.entries({ 'hex-dominant': hexahedra, tetrahedra })) {
    const { vertices, sag } = await sagOf(mesh, folder);
    rows.push([name, vertices, sag.toExponential(4), `${(100 * (sag / reference.sag - 1)).toFixed(1)}%`]);
  }
}
console.log(columns(rows.map((row) => row.map(String))).join('\n'));
