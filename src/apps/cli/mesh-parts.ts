import { TetsmithError } from '../../base/errors.js';
import { listedSurface } from '../../formats/parted/write.js';
import { meshInParts } from '../../operations/parts/mesh-in-parts.js';
import type { Order } from '../../operations/parts/terms.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import type { AnyMeshOptions } from '../../options/planar-options.js';
import { ANY_MESH_FLAGS } from './flags.js';
import { naming } from './inputs.js';
import type { MeshRequest } from './mesh-files.js';
import { readMeshSource } from './mesh-source.js';
import { checkOutputs, makeInParts } from './parted-files.js';
import { printJson, printLines, printNotice } from './print.js';
import type { PartsRequest } from './queue-flags.js';
import { partsText, summaryLines } from './summary.js';
import { describeTags, tagTable } from './tag-table.js';
import { sparingInputs } from '../../node/destination.js';

/** The options that hold through refinement. Any other works on a whole mesh, or depends on the clock. */
// prettier-ignore
const SUPPORTED: (keyof MeshOptions)[] = [
  'edgeLength', 'epsilon', 'defeature', 'maxStretch', 'stopEnergy', 'minAngle', 'featureAngle', 'inside', 'maxPasses',
  'threads', 'maxElements', 'sizing', 'grading', 'interiorEdgeLength', 'curvature', 'layers', 'tag', 'tagPatches',
  'scale', 'thickness', 'shell', 'keepSheets', 'regions', 'surround', 'onlySurround', 'padding',
];

/** As `meshFiles`, for a mesh that is made in parts. */
export async function meshFilesInParts(
  { inputs, outputs, quiet, json, ...given }: MeshRequest,
  parted: PartsRequest,
): Promise<void> {
  const { parts } = parted;
  refuseUnsupported(given.mesh);
  checkOutputs(outputs, inputs, parts);
  const source = await readMeshSource({ inputs, ...given, read: sparingInputs(given.read, outputs) });
  if (!source.surface)
    throw new TetsmithError(
      'bad-option',
      `${inputs[0]}: --parts cannot go with ${source.drawing ? 'a drawing' : 'an image'}; make a coarse mesh of this first, and give that as the input`,
    );
  const { surface, options: all } = await source.drawn();
  const { threads, ...options } = all;
  const order: Order = { surface: { ...surface, appearance: undefined }, options, parts };

  const run = { ...parted, outputs, write: given.write, threads, quiet };
  const { report, regions, tags, figures } = await makeInParts(run, { order }, async (place) => {
    const { mesh, report } = await naming(inputs, () => meshInParts(parts, place));
    const faces = options.tagPatches || options.tag ? listedSurface(mesh) : undefined;
    const tags = faces && describeTags({ ...faces, boundary: faces.triangles, report }, options);
    return { mesh, report, regions: mesh.regionNames, tags };
  });

  const totalSeconds = process.uptime();
  for (const { message } of report.warnings) printNotice(`warning: ${message}`);
  const megabytes = process.resourceUsage().maxRSS / 1024;
  if (json) printJson({ inputs, ...source.counts, ...report, ...figures, tags, totalSeconds, megabytes });
  else if (!quiet)
    printLines([
      ...summaryLines(figures.outputs, report, totalSeconds, regions, [['parts', partsText(figures.parts)]]),
      ...(tags ? tagTable(tags, report.epsilon) : []),
    ]);
}

function refuseUnsupported(options: AnyMeshOptions): void {
  if (options.sizing?.metric) throw new TetsmithError('bad-option', 'a sizing with a metric cannot go with --parts');
  for (const [flags, option] of ANY_MESH_FLAGS.flags) {
    if (options[option] === undefined || SUPPORTED.some((name) => name === option)) continue;
    if ((option === 'order' && options.order === 1) || (option === 'cells' && options.cells === 'tetrahedra')) continue;
    throw new TetsmithError('bad-option', `${/--[\w-]+/.exec(flags)![0]} cannot go with --parts`);
  }
}
