import { isPlanar } from '../../base/drawing.js';
import { checkFormatHolds, checkFormatHoldsTriangles } from '../../formats/outputs.js';
import { type WriteOptions, writeMesh } from '../../formats/write.js';
import { checkWritable, writeFiles } from '../../node/files.js';
import { asksForMixedCells } from '../../options/layer-options.js';
import type { MeshOptions, Progress } from '../../options/mesh-options.js';
import { naming } from './inputs.js';
import { type SourceRequest, readMeshSource } from './mesh-source.js';
import { printJson, printLines, printNotice } from './print.js';
import { startProgressBar } from './progress.js';
import { summaryLines } from './summary.js';
import { sharingOf } from '../../parallel/sharing.js';
import { sparingInputs } from '../../node/destination.js';
import { hasDrawingName } from '../../formats/detect.js';

export interface MeshRequest extends SourceRequest {
  outputs: string[];
  write: WriteOptions;
  quiet?: boolean;
  json?: boolean;
}

/** Reads, meshes, writes and reports. All that can be refused is refused before the meshing starts. */
export async function meshFiles({ inputs, outputs, quiet, json, ...options }: MeshRequest): Promise<void> {
  checkWritable(outputs, inputs);
  const { order = 1 } = options.mesh;
  const mixedCells = asksForMixedCells(options.mesh);
  const checkOutputs = (isFlat: boolean): void => {
    for (const output of outputs)
      if (isFlat) checkFormatHoldsTriangles(output, order, mixedCells);
      else checkFormatHolds(output, { mixedCells, midNodes: order === 2 });
  };
  // Only its content tells a drawing for certain, but outputs that would suit neither kind need not wait for that.
  const seemsFlat = inputs.some(hasDrawingName);
  try {
    checkOutputs(!seemsFlat);
  } catch {
    checkOutputs(seemsFlat);
  }
  const started = process.uptime();
  const source = await readMeshSource({ inputs, ...options, read: sparingInputs(options.read, outputs) });
  const read = process.uptime() - started;
  checkOutputs(!!source.isPlanar);

  const bar = quiet ? undefined : await startProgressBar();
  const onProgress = bar && (({ fraction, stage }: Progress) => bar.update(fraction, stage));
  const mesh = await naming(inputs, () => source.mesh({ ...options.mesh, onProgress })).finally(bar?.stop);

  const meshed = process.uptime();
  // A scaled mesh does not lie where its input does, so a page cannot show the two together.
  const surface = options.mesh.scale ? undefined : source.surface;
  const write = { ...options.write, input: surface && { name: inputs[0], surface } };
  const files = (await Promise.all(outputs.map((output) => writeMesh(mesh, output, write)))).flat();
  const written = await writeFiles(files);
  const totalSeconds = process.uptime();

  const { report } = mesh;
  for (const { message } of report.warnings) printNotice(`warning: ${message}`);
  const tagging =
    !source.isPlanar && (options.mesh.tagPatches || options.mesh.tag) ? await import('./tag-table.js') : undefined;
  const tags = isPlanar(mesh) ? undefined : tagging?.describeTags(mesh, options.mesh as MeshOptions);
  if (json) {
    const seconds = { start: started, read, ...report.seconds, write: totalSeconds - meshed };
    const megabytes = process.resourceUsage().maxRSS / 1024;
    printJson({
      inputs,
      outputs: written,
      ...source.counts,
      ...report,
      tags,
      seconds,
      sharing: 'sharing' in report && report.sharing ? sharingOf(report.sharing, seconds) : undefined,
      totalSeconds,
      megabytes,
    });
  } else if (!quiet)
    printLines([
      ...summaryLines(written, report, totalSeconds, mesh.regions.names),
      ...(tagging?.tagTable(tags!, report.epsilon) ?? []),
    ]);
}
