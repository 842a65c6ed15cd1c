import type { ReadOptions } from '../formats/read.js';
import { type WriteOptions, writeVolume } from '../formats/write.js';
import type { SurfaceInput } from '../intake.js';
import { checkWritable, writeFiles } from '../node/files.js';
import type { MeshOptions, Progress } from '../options.js';
import { tetrahedralize } from '../tetrahedralize.js';
import type { Surface } from '../types.js';
import { naming, readSoup } from './inputs.js';
import { printJson, printLines, printNotice } from './print.js';
import { startProgressBar } from './progress.js';
import { summaryLines } from './summary.js';

export interface MeshRequest {
  inputs: string[];
  outputs: string[];
  /** Makes the surface from the inputs, where they are not simply put together. */
  load?: () => Promise<SurfaceInput & Surface>;
  mesh: MeshOptions;
  read: ReadOptions;
  write: WriteOptions;
  quiet?: boolean;
  json?: boolean;
}

/** Reads, meshes, writes and reports. All that can be refused is refused before the meshing starts. */
export async function meshFiles({ inputs, outputs, load, quiet, json, ...options }: MeshRequest): Promise<void> {
  checkWritable(outputs, inputs);
  const started = process.uptime();
  const surface = await (load?.() ?? readSoup(inputs, options.read, options.mesh.regions !== undefined));
  const regions = options.mesh.regions ?? (!load && inputs.length > 1);
  const read = process.uptime() - started;

  const bar = quiet ? undefined : await startProgressBar();
  const onProgress = bar && (({ fraction, stage }: Progress) => bar.update(fraction, stage));
  const mesh = await naming(inputs, () => tetrahedralize(surface, { ...options.mesh, regions, onProgress })).finally(
    bar?.stop,
  );

  const meshed = process.uptime();
  const write = { ...options.write, input: { name: inputs[0], surface } };
  const files = (await Promise.all(outputs.map((output) => writeVolume(mesh, output, write)))).flat();
  await writeFiles(files);
  const written = files.map(({ name }) => name);
  const totalSeconds = process.uptime();

  const { report } = mesh;
  for (const { message } of report.warnings) printNotice(`warning: ${message}`);
  if (json) {
    const seconds = { start: started, read, ...report.seconds, write: totalSeconds - meshed };
    const megabytes = process.resourceUsage().maxRSS / 1024;
    printJson({
      inputs,
      outputs: written,
      triangles: surface.triangles.length / 3,
      ...report,
      seconds,
      totalSeconds,
      megabytes,
    });
  } else if (!quiet) printLines(summaryLines(written, report, totalSeconds));
}
