import type { Command } from 'commander';
import { DEFAULT_ANGLE, improve } from '../../../operations/existing/improve.js';
import { addConversion, countsText } from '../conversion.js';
import { addExamples } from '../flags.js';
import { addReworkFlags, boundaryText, qualityText } from '../rework-flags.js';

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith improve part.msh -o better.msh', 'let the boundary slide within epsilon'],
    ['tetsmith improve part.msh -o better.msh --fixed-boundary', 'change only the inside'],
  ]);
  command.argument('<MESH>', 'a tetrahedral mesh from any program');
  const readOptions = addReworkFlags(command, { epsilon: '0.1%', minAngle: DEFAULT_ANGLE });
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
