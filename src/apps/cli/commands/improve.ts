import type { Command } from 'commander';
import { improve } from '../../../operations/existing/improve.js';
import { IMPROVE_OPTIONS, type ImproveOptions } from '../../../options/existing-options.js';
import { addConversion, countsText } from '../conversion.js';
import { addExamples } from '../flags.js';
import { addReworkFlags, boundaryText, qualityText } from '../rework-flags.js';

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith improve part.msh -o better.msh', 'let the boundary slide within epsilon'],
    ['tetsmith improve part.msh -o better.msh --fixed-boundary', 'change only the inside'],
    ['tetsmith improve part.msh -o better.msh --delaunay', 'for finite volumes on Voronoi cells'],
  ]);
  command.argument('<MESH>', 'a tetrahedral mesh from any program');
  const readOptions = addReworkFlags<ImproveOptions>(command, IMPROVE_OPTIONS);
  addConversion(command, async (conversion) => {
    const options = await readOptions();
    conversion.check(conversion.outputs);
    const input = await conversion.readMesh();
    const mesh = await conversion.run((onProgress) => improve(input, { ...options, onProgress }));
    await conversion.addMesh(mesh);
    await conversion.finish(mesh.report, countsText(mesh), [
      ['before', qualityText(mesh.report.before)],
      ['after', qualityText(mesh.report.quality)],
      ['boundary', boundaryText(mesh.report.epsilon)],
    ]);
  });
}
