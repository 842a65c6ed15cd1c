import { parse } from 'node:path';
import type { Command } from 'commander';
import { carryFields } from '../../../operations/existing/carry-fields.js';
import { isPlanar } from '../../../base/drawing.js';
import { measureTriangles } from '../../../measure/triangle-quality.js';
import type { RefinedTriangles } from '../../../operations/planar/bisect.js';
import { anglesText } from '../summary.js';
import { TetsmithError } from '../../../base/errors.js';
import { type RefinedMesh, refine } from '../../../operations/existing/refine.js';
import { distinctNames } from '../../../base/labels.js';
import { measureQuality } from '../../../measure/quality.js';
import { REFINE_OPTIONS } from '../../../options/existing-options.js';
import { addConversion, countsOf, countsText, triangleCountsOf } from '../conversion.js';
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
    .argument('<MESH>', 'a mesh of tetrahedra, or of triangles in the plane, from any program')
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
    const model = await conversion.readModel();
    const input = model.planar ?? (await conversion.readMesh(model));
    const elements = marked === undefined ? undefined : await conversion.readNumbers(marked);
    const fields = new Map<string, Float64Array>();
    const distinct = distinctNames('_');
    for (const path of paths) fields.set(distinct(parse(path).name), await conversion.readNumbers(path));

    const all = { ...options, elements, fields: Object.fromEntries(fields) };
    const mesh = byRegion(await conversion.run(() => (isPlanar(input) ? refine(input, all) : refine(input, all))));
    // Bisection keeps every vertex, so no mark moves.
    const carried = isPlanar(input) || isPlanar(mesh) ? {} : carryFields(input, mesh).fields;
    await conversion.addMesh({ ...mesh, ...carried });
    if (data !== undefined) conversion.addData(data, { parents: mesh.parents, fields: mesh.fields });
    const report = isPlanar(mesh)
      ? { ...triangleCountsOf(mesh), ...measureTriangles(mesh) }
      : { ...countsOf(mesh), ...measureQuality(mesh.positions, mesh.tetrahedra) };
    const { quality } = report;
    await conversion.finish<object>(report, countsText(mesh), [
      ['before', countsText(input)],
      'angle' in quality ? ['angles', anglesText(quality.angle)] : ['quality', qualityText(quality)],
    ]);
  });
}

/** Some formats group elements by region. In that order, the parents match the elements of every format. */
function byRegion(mesh: RefinedMesh | RefinedTriangles): RefinedMesh | RefinedTriangles {
  const { ids } = mesh.regions;
  const order = ids.map((_, element) => element).sort((a, b) => ids[a] - ids[b] || a - b);
  const [key, corners, size] = isPlanar(mesh)
    ? (['triangles', mesh.triangles, 3] as const)
    : (['tetrahedra', mesh.tetrahedra, 4] as const);
  return {
    ...mesh,
    [key]: corners.map((_, slot) => corners[size * order[Math.floor(slot / size)] + (slot % size)]),
    regions: { ...mesh.regions, ids: order.map((element) => ids[element]) },
    parents: order.map((element) => mesh.parents[element]),
  };
}
