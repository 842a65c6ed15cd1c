import { parse } from 'node:path';
import type { Command } from 'commander';
import { TetsmithError } from '../../../base/errors.js';
import { type RefinedMesh, refine } from '../../../operations/existing/refine.js';
import { distinctNames } from '../../../base/labels.js';
import { measureQuality } from '../../../measure/quality.js';
import { REFINE_OPTIONS } from '../../../options/existing-options.js';
import { addConversion, countsOf, countsText } from '../conversion.js';
import { addExamples, addFlags, collect, flagsOf } from '../flags.js';
import { qualityText } from '../rework-flags.js';

interface Flags {
  elements?: string;
  field?: string[];
  data?: string;
  sizing?: string;
}

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith refine part.msh -o fine.msh --edge-length 2%', 'everywhere'],
    ['tetsmith refine part.msh -o fine.msh --elements marked.txt', 'where a solver asks for it'],
  ]);
  command
    .argument('<MESH>', 'a tetrahedral mesh from any program')
    .option('--elements <file>', 'a text file of elements to bisect, by their place in the mesh, counted from 0')
    .option('--field <file>', 'a text file with a row of values for each vertex, to interpolate (repeatable)', collect)
    .option('--data <file.json>', "where to write each element's parent, and the fields");
  const refineOptions = addFlags(command, flagsOf('Meshing:', REFINE_OPTIONS));
  addConversion(command, async (conversion, { elements: marked, field: paths = [], data, sizing }: Flags) => {
    const options = await refineOptions();
    if (marked === undefined && options.edgeLength === undefined && !options.sizing)
      throw new TetsmithError('bad-option', 'nothing says what to refine; give --edge-length, --sizing or --elements');
    if (paths.length > 0 && data === undefined)
      throw new TetsmithError('bad-option', '--field needs --data FILE.json, to which the fields are written');
    conversion.check(conversion.outputs, data, [marked, sizing, ...paths]);
    const input = await conversion.readMesh();
    const elements = marked === undefined ? undefined : await conversion.readNumbers(marked);
    const fields = new Map<string, Float64Array>();
    const distinct = distinctNames('_');
    for (const path of paths) fields.set(distinct(parse(path).name), await conversion.readNumbers(path));

    const mesh = byRegion(
      await conversion.run(() => refine(input, { ...options, elements, fields: Object.fromEntries(fields) })),
    );
    await conversion.addMesh(mesh);
    if (data !== undefined) conversion.addData(data, { parents: mesh.parents, fields: mesh.fields });
    const report = { ...countsOf(mesh), ...measureQuality(mesh.positions, mesh.tetrahedra) };
    await conversion.finish(report, countsText(mesh), [
      ['before', countsText(input)],
      ['quality', qualityText(report.quality)],
    ]);
  });
}

/** Some formats group elements by region. In that order, the parents match the elements of every format. */
function byRegion(mesh: RefinedMesh): RefinedMesh {
  const { ids } = mesh.regions;
  const order = ids.map((_, element) => element).sort((a, b) => ids[a] - ids[b] || a - b);
  return {
    ...mesh,
    tetrahedra: mesh.tetrahedra.map((_, slot, corners) => corners[4 * order[slot >> 2] + (slot & 3)]),
    regions: { ...mesh.regions, ids: order.map((element) => ids[element]) },
    parents: order.map((element) => mesh.parents[element]),
  };
}
