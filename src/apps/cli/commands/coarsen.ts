import type { Command } from 'commander';
import { TetsmithError } from '../../../base/errors.js';
import { coarsen, coarsenLevels } from '../../../operations/existing/coarsen.js';
import { counted } from '../../../base/figures.js';
import { extensionOf } from '../../../formats/detect.js';
import { COARSEN_OPTIONS, type CoarsenOptions, HIERARCHY_OPTIONS } from '../../../options/existing-options.js';
import type { Length } from '../../../options/mesh-options.js';
import { type Conversion, addConversion, countsText } from '../conversion.js';
import { addExamples } from '../flags.js';
import { addReworkFlags, boundaryText, qualityText } from '../rework-flags.js';
import { badValue } from '../values.js';

/** Each level doubles the edges, so no mesh has more. */
const MOST_LEVELS = 30;

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith coarsen part.msh -o coarse.msh --edge-length 10%', 'one coarser mesh'],
    ['tetsmith coarsen part.msh -o grid.msh --levels 2', 'grid.1.msh, grid.2.msh and grid.interpolation.json'],
  ]);
  command.argument('<MESH>', 'a tetrahedral mesh from any program');
  const table = { ...HIERARCHY_OPTIONS, ...COARSEN_OPTIONS };
  const readOptions = addReworkFlags<CoarsenOptions & { edgeLength?: Length; levels?: number }>(command, table);
  addConversion(command, async (conversion) => {
    const { edgeLength, levels, ...options } = await readOptions();
    if (edgeLength !== undefined && levels === undefined) return writeOne(conversion, edgeLength, options);
    if (edgeLength !== undefined || levels === undefined)
      throw new TetsmithError('bad-option', 'give either --edge-length or --levels');
    if (levels > MOST_LEVELS) throw badValue('--levels', String(levels), `at most ${MOST_LEVELS}`);
    return writeLevels(conversion, levels, options);
  });
}

async function writeOne(conversion: Conversion, edgeLength: Length, options: CoarsenOptions): Promise<void> {
  conversion.check(conversion.outputs);
  const input = await conversion.readMesh();
  const mesh = await conversion.run((onProgress) => coarsen(input, { ...options, edgeLength, onProgress }));
  await conversion.addMesh(mesh);
  await conversion.finish(mesh.report, countsText(mesh), [
    ['before', countsText(input)],
    ['quality', qualityText(mesh.report.quality)],
    ['boundary', boundaryText(mesh.report.epsilon)],
  ]);
}

async function writeLevels(conversion: Conversion, count: number, options: CoarsenOptions): Promise<void> {
  const stemOf = (path: string): string => path.slice(0, path.length - extensionOf(path).length);
  const names = Array.from({ length: count }, (_, i) =>
    conversion.outputs.map((path) => `${stemOf(path)}.${i + 1}${path.slice(stemOf(path).length)}`),
  );
  const data = `${stemOf(conversion.outputs[0])}.interpolation.json`;
  conversion.check(names.flat(), data);
  const input = await conversion.readMesh();
  const levels = await conversion.run((onProgress) => coarsenLevels(input, { ...options, levels: count, onProgress }));
  const shortfall = `${levels.length} of ${counted(count, 'level')} could be made${options.timeLimit ? ' in the time' : ''}`;
  const advice = options.fixedBoundary
    ? 'the fixed boundary holds too many vertices'
    : 'a larger --epsilon may allow more';
  if (levels.length === 0) throw new TetsmithError('bad-option', `${conversion.input}: ${shortfall}; ${advice}`);

  for (const [i, level] of levels.entries()) await conversion.addMesh(level, names[i]);
  conversion.addData(data, { levels: levels.map((level) => level.interpolation) });
  const warnings = levels.flatMap(({ report }) => report.warnings);
  if (levels.length < count) warnings.push({ code: 'count-missed', message: `${shortfall}; ${advice}` });
  await conversion.finish({ levels: levels.map(({ report }) => report), warnings }, counted(levels.length, 'level'), [
    ['input', countsText(input)],
    ...levels.map((level, i) => [`level ${i + 1}`, `${countsText(level)}, ${qualityText(level.report.quality)}`]),
  ]);
}
