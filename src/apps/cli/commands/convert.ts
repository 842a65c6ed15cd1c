import type { Command } from 'commander';
import type { Warning } from '../../../base/report.js';
import { TetsmithError } from '../../../base/errors.js';
import { counted } from '../../../base/figures.js';
import type { Surface, VolumeMesh } from '../../../base/types.js';
import { scaleSurface } from '../../../base/units.js';
import { requireOutputFormat, writeSurface } from '../../../formats/write.js';
import { cellSigns, scaleMesh } from '../../../operations/existing/scale-mesh.js';
import { tagFaces } from '../../../operations/existing/tag-faces.js';
import { tagEdges } from '../../../operations/planar/tags.js';
import { FLAT_TAG_RULES } from '../../../options/selectors.js';
import { TAG_OPTIONS } from '../../../options/existing-options.js';
import { withPairs } from '../../../features/periodic/pairs.js';
import { MESH_OPTIONS, type MeshOptions } from '../../../options/mesh-options.js';
import { periodicAxes } from '../../../options/periodic-axes.js';
import { type Conversion, addConversion, countsOf, countsText, triangleCountsOf } from '../conversion.js';
import { addExamples, addFlags, flagsOf } from '../flags.js';
import { printNotice } from '../print.js';
import { badValue, readPositive } from '../values.js';

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith convert part.msh -o part.inp', 'the same nodes, elements, regions and tags for another solver'],
    ['tetsmith convert part.msh -o part.inp --tag fixed=z=min', 'and name the faces in the lowest plane'],
    ['tetsmith convert part.3mf -o part.stl --scale 0.001', 'the same triangles, from millimetres to metres'],
  ]);
  command
    .argument('<FILE>', 'a surface or a mesh')
    .option('--scale <factor>', 'multiply all coordinates', (text) => readPositive(text, '--scale'))
    .option('--cells <kind>', 'tetrahedra: split prisms, pyramids and hexahedra', readCells);
  const tagOptions = addFlags(
    command,
    flagsOf('Tags:', { ...TAG_OPTIONS, tag: { ...TAG_OPTIONS.tag, type: FLAT_TAG_RULES } }),
  );
  const periodic = {
    ...MESH_OPTIONS.periodic,
    help: 'write the pairs of nodes of a mesh that is periodic along these',
  };
  const periodicOption = addFlags(command, flagsOf<Pick<MeshOptions, 'periodic'>>('Tags:', { periodic }));
  addConversion(command, async (conversion, { scale = 1, cells }: { scale?: number; cells?: string }) => {
    const tagging = await tagOptions();
    const axes = periodicAxes((await periodicOption()).periodic);
    conversion.check(conversion.outputs);
    const { surface, volume, planar } = await conversion.readModel({ keepCells: cells !== 'tetrahedra' });
    if (planar) return convertTriangles(conversion, await conversion.run(() => tagEdges(planar, tagging)), scale);
    if (tagging.tag && !volume)
      throw new TetsmithError(
        'bad-option',
        `--tag names the faces of a mesh, and ${conversion.input} is a surface; give it when you mesh that`,
      );
    if (axes.length > 0 && !volume)
      throw new TetsmithError(
        'bad-option',
        `--periodic pairs the nodes of a volume mesh, and ${conversion.input} is none`,
      );
    const tagged = volume && tagging.tag ? await conversion.run(() => tagFaces(volume, tagging)) : undefined;
    for (const { message } of tagged?.warnings ?? []) printNotice(`warning: ${message}`);
    if (volume)
      await convertMesh(conversion, await conversion.run(() => withPairs(scaleMesh(tagged ?? volume, scale), axes)));
    else await convertSurface(conversion, await conversion.run(() => scaleSurface(surface, scale)));
  });
}

function readCells(text: string): string {
  if (text !== 'tetrahedra' && text !== 'mixed') throw badValue('--cells', text, 'tetrahedra or mixed');
  return text;
}

async function convertMesh(conversion: Conversion, mesh: VolumeMesh): Promise<void> {
  const unsound = cellSigns(mesh).filter((sign) => sign <= 0).length;
  if (unsound > 0) {
    const count = counted(unsound, 'element is', 'elements are');
    printNotice(`warning: ${conversion.input}: ${count} flat or inverted, and written so; tetsmith check says where`);
  }
  await conversion.addMesh(mesh);
  await conversion.finish({ ...countsOf(mesh), unit: mesh.unit }, countsText(mesh), unitRows(mesh));
}

async function convertTriangles(
  conversion: Conversion,
  tagged: ReturnType<typeof tagEdges>,
  scale: number,
): Promise<void> {
  const mesh = { ...tagged, ...scaleSurface(tagged, scale), tags: tagged.tags };
  await conversion.addMesh(mesh);
  await conversion.finish(
    { ...triangleCountsOf(mesh), unit: mesh.unit, warnings: tagged.warnings },
    countsText(mesh),
    unitRows(mesh),
  );
}

async function convertSurface(conversion: Conversion, surface: Surface): Promise<void> {
  const { input, outputs, writeOptions } = conversion;
  const counts = { vertices: surface.positions.length / 3, triangles: surface.triangles.length / 3 };
  const warnings: Warning[] = [];
  if (counts.triangles === 0) throw new TetsmithError('bad-input', `${input}: holds neither triangles nor cells`);
  for (const output of outputs) {
    if (requireOutputFormat(output).kind === 'volume') {
      const advice = `convert does not mesh, so run tetsmith ${input} -o ${output}`;
      throw new TetsmithError('bad-output', `${output}: takes a volume mesh, but ${input} is a surface; ${advice}`);
    }
    for (const file of await writeSurface(surface, output, writeOptions)) {
      conversion.addFile(file);
      warnings.push(...(file.warnings ?? []));
    }
  }
  const headline = `${counted(counts.triangles, 'triangle')}, ${counted(counts.vertices, 'vertex', 'vertices')}`;
  await conversion.finish(
    { ...counts, unit: surface.unit, ...(warnings.length > 0 && { warnings }) },
    headline,
    unitRows(surface),
  );
}

function unitRows({ unit }: { unit?: string }): string[][] {
  return unit ? [['unit', unit]] : [];
}
