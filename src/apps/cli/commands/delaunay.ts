import type { Command } from 'commander';
import { counted } from '../../../base/figures.js';
import { delaunay } from '../../../operations/points/delaunay.js';
import { addConversion, countsOf } from '../conversion.js';
import { addExamples } from '../flags.js';
import { printNotice } from '../print.js';
import { addPartsFlags } from '../queue-flags.js';
import { type Counts, countsLine } from '../summary.js';

interface Flags {
  weights?: string;
  data?: string;
  threads?: number;
  quiet?: boolean;
}

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith delaunay scan.ply -o hull.vtu', 'fill the convex hull of the points'],
    ['tetsmith delaunay atoms.xyz -o cells.msh --weights radii.txt', 'with a squared radius for each'],
  ]);
  command
    .argument('<POINTS>', 'an .xyz, .ply or .node file, or the vertices of any model')
    .option('--weights <file>', 'a text file with a weight, the square of a radius, for each point')
    .option('--data <file.json>', 'where to write which input point each vertex is');
  const partsRequest = addPartsFlags(command);
  addConversion(command, async (conversion, { weights: path, data, threads, quiet }: Flags) => {
    const parted = await partsRequest();
    conversion.check(conversion.outputs, data, [path]);
    const inputs = [conversion.input, ...(path === undefined ? [] : [path])];
    const partedFiles = parted && (await import('../parted-files.js'));
    partedFiles?.checkOutputs(conversion.outputs, inputs, parted!.parts);
    const { volume, surface } = await conversion.readModel({ keepFields: false });
    const { positions, unit } = volume ?? surface;
    const weights = path === undefined ? undefined : await conversion.readNumbers(path);
    const points = { positions, weights, unit };
    const whole = async (): Promise<{ indices: Uint32Array; counts: Counts }> => {
      const mesh = await conversion.run(() => delaunay(points));
      await conversion.addMesh(mesh);
      return { indices: mesh.indices, counts: countsOf(mesh) };
    };
    const { indices, counts } = await (parted
      ? (await import('../delaunay-parts.js')).delaunayInParts(points, conversion, { ...parted, threads, quiet })
      : whole());
    if (data !== undefined) conversion.addData(data, { indices });
    const leftOut = positions.length / 3 - indices.length;
    const cause = weights ? 'repeated or hidden by weights' : 'repeated';
    if (leftOut > 0) printNotice(`warning: ${counted(leftOut, 'point was', 'points were')} ${cause}, and left out`);
    await conversion.finish({ ...counts, leftOut }, countsLine(counts), []);
  });
}
