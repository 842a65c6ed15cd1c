import type { Command } from 'commander';
import { counted } from '../../../base/figures.js';
import { delaunay } from '../../../operations/points/delaunay.js';
import { addConversion, countsOf, countsText } from '../conversion.js';
import { addExamples } from '../flags.js';
import { printNotice } from '../print.js';

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith delaunay scan.ply -o hull.vtu', 'fill the convex hull of the points'],
    ['tetsmith delaunay atoms.xyz -o cells.msh --weights radii.txt', 'with a squared radius for each'],
  ]);
  command
    .argument('<POINTS>', 'an .xyz, .ply or .node file, or the vertices of any model')
    .option('--weights <file>', 'a text file with a weight, the square of a radius, for each point')
    .option('--data <file.json>', 'where to write which input point each vertex is');
  addConversion(command, async (conversion, { weights: path, data }: { weights?: string; data?: string }) => {
    conversion.check(conversion.outputs, data, [path]);
    const { volume, surface } = await conversion.readModel({ keepFields: false });
    const { positions, unit } = volume ?? surface;
    const weights = path === undefined ? undefined : await conversion.readNumbers(path);
    const mesh = await conversion.run(() => delaunay({ positions, weights, unit }));
    await conversion.addMesh(mesh);
    if (data !== undefined) conversion.addData(data, { indices: mesh.indices });
    const leftOut = positions.length / 3 - mesh.indices.length;
    const cause = weights ? 'repeated or hidden by weights' : 'repeated';
    if (leftOut > 0) printNotice(`warning: ${counted(leftOut, 'point was', 'points were')} ${cause}, and left out`);
    await conversion.finish({ ...countsOf(mesh), leftOut }, countsText(mesh), []);
  });
}
