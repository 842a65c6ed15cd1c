import { columns, counted, duration, figure } from '../../base/figures.js';
import { type WriteOptions, writeSurface } from '../../formats/write.js';
import { type SurfaceInput, checkSurface } from '../../pipeline/intake.js';
import { checkWritable, writeFiles } from '../../node/files.js';
import type { Progress } from '../../options/mesh-options.js';
import type { RepairOptions } from '../../options/repair-options.js';
import { repair } from '../../operations/repair/repair.js';
import type { RepairReport, SurfaceDefects } from '../../operations/repair/report.js';
import { naming } from './inputs.js';
import { printJson, printLines, printNotice } from './print.js';
import { startProgressBar } from './progress.js';
import { distanceText } from './summary.js';

export interface RepairRequest {
  inputs: string[];
  outputs: string[];
  load: () => Promise<SurfaceInput>;
  options: RepairOptions;
  write: WriteOptions;
  quiet?: boolean;
  json?: boolean;
}

/** Reads, repairs, writes and reports. */
export async function repairFiles({
  inputs,
  outputs,
  load,
  options,
  write,
  quiet,
  json,
}: RepairRequest): Promise<void> {
  checkWritable(outputs, inputs);
  const surface = await load();
  const bar = quiet ? undefined : await startProgressBar();
  const onProgress = bar && (({ fraction, stage }: Progress) => bar.update(fraction, stage));
  const result = await naming(inputs, () => repair(surface, { ...options, onProgress })).finally(bar?.stop);
  const writing = { ...write, input: { name: inputs[0], surface: checkSurface(surface) } };
  const files = (await Promise.all(outputs.map((output) => writeSurface(result, output, writing)))).flat();
  await writeFiles(files);

  const { report } = result;
  report.warnings.push(...files.flatMap((file) => file.warnings ?? []));
  const totalSeconds = process.uptime();
  for (const { message } of report.warnings) printNotice(`warning: ${message}`);
  if (json) printJson({ inputs, outputs, ...report, totalSeconds });
  else if (!quiet) printLines(summaryLines(outputs, report, totalSeconds));
}

const DEFECT_NAMES: Record<keyof SurfaceDefects, [one: string, many?: string]> = {
  openEdges: ['open edge'],
  rims: ['rim'],
  nonManifoldEdges: ['non-manifold edge'],
  nonManifoldVertices: ['non-manifold vertex', 'non-manifold vertices'],
  degenerateTriangles: ['degenerate face'],
  duplicateTriangles: ['repeated face'],
  reversedTriangles: ['reversed face'],
  intersections: ['intersection'],
};

function summaryLines(outputs: string[], report: RepairReport, seconds: number): string[] {
  const { action, found } = report;
  const isHollowed = report.hollowedVolume > 0;
  const some = (count: number | undefined, one: string, many?: string, verb: string = ''): string[] =>
    count ? [`${counted(count, one, many)} ${verb}`.trim()] : [];
  const defects = Object.entries(DEFECT_NAMES).flatMap(([key, names]) =>
    some(found?.[key as keyof SurfaceDefects], ...names),
  );
  const done = [
    {
      none: isHollowed ? 'no repair needed' : 'nothing: the input is sound, and its triangles are as they were',
      tidied: 'no point moved',
      mended: 'mended in place',
      rebuilt: report.keptShare > 0.5 ? 'some pieces rebuilt' : 'surface rebuilt',
    }[action],
    ...some(report.holesClosed, 'hole', 'holes', `closed (area ${figure(report.holeArea)})`),
    ...some(found?.reversedTriangles, 'face', 'faces', 'turned'),
    ...some(
      found && found.degenerateTriangles + found.duplicateTriangles,
      'needless face',
      'needless faces',
      'dropped',
    ),
    ...some(found?.intersections, 'intersection', 'intersections', 'resolved'),
    ...some(report.droppedSpecks, 'speck', 'specks', 'dropped'),
    ...some(report.filledCavities, 'cavity', 'cavities', 'filled'),
    ...some(report.droppedParts, 'part', 'parts', 'dropped'),
    ...(isHollowed ? ['hollowed'] : []),
  ];
  const rows = [
    ...(found
      ? [
          ['found', defects.join(', ') || 'no defect in the triangles'],
          ['done', done.join(', ')],
        ]
      : []),
    [
      'kept',
      `${counted(report.keptTriangles, 'triangle')} of the input, ${figure(100 * report.keptShare, 3)}% of the area`,
    ],
    [
      'volume',
      `${figure(report.volume, 6)} in ${[counted(report.parts, 'part'), ...some(report.cavities, 'cavity', 'cavities')].join(' with ')}`,
    ],
    ...(isHollowed ? [['hollowed', `${figure(report.hollowedVolume, 6)} taken out`]] : []),
    ['distance', distanceText(report)],
    ['time', duration(seconds)],
  ];
  const head = `${outputs.join(', ')}: ${counted(report.triangles, 'triangle')}, closed, manifold and free of intersections`;
  return [head, ...columns(rows).map((line) => `  ${line}`)];
}
