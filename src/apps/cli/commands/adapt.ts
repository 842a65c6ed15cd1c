import type { Command } from 'commander';
import { TetsmithError } from '../../../base/errors.js';
import { figure } from '../../../base/figures.js';
import type { VolumeMesh } from '../../../base/types.js';
import { type VertexValues, vertexLogMaps } from '../../../features/metric/given.js';
import { surfaceOf } from '../../../formats/read.js';
import { readSolutions } from '../../../formats/readers/sol.js';
import { adapt } from '../../../operations/adapt/adapt.js';
import { checkSolution } from '../../../operations/adapt/hessian.js';
import { ADAPT_OPTIONS, type AdaptOptions } from '../../../options/adapt-options.js';
import { type Conversion, addConversion, countsText } from '../conversion.js';
import { addExamples } from '../flags.js';
import { naming } from '../inputs.js';
import { addReworkFlags, boundaryText } from '../rework-flags.js';

const isSolFile = (name: unknown): name is string => typeof name === 'string' && /\.solb?(\.gz)?$/i.test(name);

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith adapt part.mesh --metric part.sol -o next.mesh', 'edges of length 1 in a metric'],
    ['tetsmith adapt heat.vtu --field T --target-elements 50000 -o next.vtu', 'fit a solution'],
  ]);
  command.argument('<MESH>', 'a tetrahedral mesh from any program');
  const readOptions = addReworkFlags<AdaptOptions>(command, ADAPT_OPTIONS);
  command.addOption(
    command
      .createOption('--surface <file>', 'the geometry that the mesh was made from, to hold the boundary to')
      .conflicts('fixedBoundary')
      .helpGroup('Meshing:'),
  );
  addConversion(command, async (conversion, { surface }: { surface?: string }) => {
    const options = await readOptions();
    const key = options.metric === undefined ? 'field' : 'metric';
    const name = options[key];
    if (name === undefined)
      throw new TetsmithError('bad-option', 'nothing says how to adapt; give --metric or --field');
    conversion.check(conversion.outputs, undefined, [surface, isSolFile(name) ? name : undefined]);
    const input = await conversion.readMesh();
    if (isSolFile(name) && !input.vertexFields?.some((field) => field.name === name))
      options[key] = await readValues(conversion, name, key, input);
    if (surface !== undefined) {
      const model = await conversion.readModel({ keepFields: false }, surface);
      options.surface = await naming([surface], () => surfaceOf(model));
    }
    const mesh = await conversion.run((onProgress) => adapt(input, { ...options, onProgress }));
    await conversion.addMesh(mesh);
    const { metric: fit, epsilon } = mesh.report;
    const range = `${figure(fit.shortestEdge, 2)} to ${figure(fit.longestEdge, 2)}`;
    await conversion.finish(mesh.report, countsText(mesh), [
      ['before', countsText(input)],
      ['edges', `${(100 * fit.unitEdges).toFixed(1)}% of unit length in the metric; ${range}`],
      ['quality', `${fit.leastQuality.toFixed(2)} at least, ${fit.meanQuality.toFixed(2)} on average, in the metric`],
      ['boundary', surface === undefined ? boundaryText(epsilon) : `within ${figure(epsilon, 2)} of ${surface}`],
    ]);
  });
}

/** The values of a .sol file. They are checked here, so that an error has the file's name and its count of vertices. */
async function readValues(
  conversion: Conversion,
  path: string,
  key: 'metric' | 'field',
  mesh: VolumeMesh,
): Promise<ArrayLike<number>> {
  const fields = await readSolutions(await conversion.readFile(path), path, conversion.readOptions);
  if (fields.length > 1)
    throw new TetsmithError(
      'bad-input',
      `${path}: has ${fields.length} solutions; write the ${key} to a file of its own`,
    );
  const given: VertexValues = { ...fields[0], name: `${path}: the ${key}`, firstVertex: 1 };
  if (key === 'metric') vertexLogMaps(given, mesh, 1);
  else checkSolution(given, mesh);
  return given.values;
}
