// What the commands share that turn one mesh or point set into another.
import type { Command } from 'commander';
import { type TriangleMesh, isPlanar } from '../../base/drawing.js';
import { TetsmithError } from '../../base/errors.js';
import { columns, duration } from '../../base/figures.js';
import { CELL_ARRAYS, Cells } from '../../mesh/cells.js';
import { extensionOf } from '../../formats/detect.js';
import { fieldsLostIn } from '../../formats/fields.js';
import { quoted } from '../../formats/source.js';
import { DEFAULT_MAX_BYTES, type Model, type ReadOptions } from '../../formats/model.js';
import { type OutputFile, type WriteOptions, writeMesh } from '../../formats/write.js';
import { writeData } from '../../formats/writers/json.js';
import { checkWritable, writeFiles } from '../../node/files.js';
import { readBytes } from '../../node/read-file.js';
import type { Progress } from '../../options/mesh-options.js';
import type { Warning } from '../../base/report.js';
import type { VolumeMesh } from '../../base/types.js';
import { READ_FLAGS, WRITE_FLAGS, addFlags, addThreadsFlag, collect } from './flags.js';
import { naming, readInput } from './inputs.js';
import { printJson, printLines, printNotice } from './print.js';
import { type Counts, type PlanarCounts, countsLine, outputsText } from './summary.js';
import { startProgressBar } from './progress.js';
import { addForceFlag, refuseJobs } from './solver-jobs.js';
import { sparingInputs } from '../../node/destination.js';

interface Flags {
  output: string[];
  quiet?: boolean;
  json?: boolean;
  force?: boolean;
}

/** Adds the flags for files and reports to a command, and sets its action. */
export function addConversion<Own>(
  command: Command,
  action: (conversion: Conversion, flags: Own) => Promise<void>,
  writeFlags?: (keyof WriteOptions)[],
): void {
  command
    .option('-o, --output <file>', 'where to write; the extension picks the format (repeatable)', collect)
    .option('-q, --quiet', 'print only warnings and errors')
    .option('--json', 'print the full report as JSON');
  const readOptions = addFlags(command, READ_FLAGS);
  const writeOptions = addFlags(command, WRITE_FLAGS, writeFlags);
  if (!writeFlags) addForceFlag(command);
  addThreadsFlag(command);
  command.action(async (input: string, flags: Flags & Own) => {
    if (!flags.output) throw new TetsmithError('bad-option', 'no output was named; add -o FILE');
    await action(new Conversion(input, flags, await readOptions(), await writeOptions()), flags);
  });
}

export function countsOf(mesh: VolumeMesh): Counts {
  const counts: Counts = { vertices: mesh.positions.length / 3, tetrahedra: 0 };
  for (const { shape, count } of new Cells(mesh).blocks) counts[CELL_ARRAYS[shape]] = count;
  return counts;
}

export function triangleCountsOf({ positions, triangles, quadrilaterals }: TriangleMesh): PlanarCounts {
  return {
    vertices: positions.length / 3,
    triangles: triangles.length / 3,
    ...(quadrilaterals && { quadrilaterals: quadrilaterals.length / 4 }),
  };
}

export function countsText(mesh: VolumeMesh | TriangleMesh): string {
  return countsLine(isPlanar(mesh) ? triangleCountsOf(mesh) : countsOf(mesh));
}

/** One run of such a command. Its files are gathered, and then written all or none. */
export class Conversion {
  readonly outputs: string[];
  /** The names of files that were too large to gather, and have been written already. */
  readonly written: string[] = [];
  private readonly files: OutputFile[] = [];

  constructor(
    readonly input: string,
    private readonly flags: Flags,
    readonly readOptions: ReadOptions,
    readonly writeOptions: WriteOptions,
  ) {
    this.outputs = flags.output;
  }

  /** Refuses, before any work is done, what could not be written or would overwrite an input. */
  check(outputs: string[], data?: string, moreInputs: (string | undefined)[] = []): void {
    if (data !== undefined && extensionOf(data) !== '.json')
      throw new TetsmithError('bad-output', `${data}: --data is written as JSON; end its name in .json`);
    if (!this.flags.force) refuseJobs(outputs);
    checkWritable(data === undefined ? outputs : [...outputs, data], [
      this.input,
      ...moreInputs.filter((path) => path !== undefined),
    ]);
  }

  readModel(options?: ReadOptions, path: string = this.input): Promise<Model> {
    return readInput(path, sparingInputs({ ...this.readOptions, keepFields: true, ...options }, this.outputs));
  }

  async readMesh(model?: Model): Promise<VolumeMesh> {
    const { volume } = model ?? (await this.readModel());
    if (volume) return volume;
    throw new TetsmithError(
      'bad-input',
      `${this.input}: holds no tetrahedra; mesh it first, with tetsmith FILE -o MESH`,
    );
  }

  readFile(path: string): Promise<Uint8Array> {
    return readBytes(path, this.readOptions.maxBytes ?? DEFAULT_MAX_BYTES);
  }

  async readNumbers(path: string): Promise<Float64Array> {
    const bytes = await this.readFile(path);
    const { readNumbers } = await import('../../formats/tables/number-list.js');
    const { numbers, warnings } = await readNumbers(bytes, path);
    for (const warning of warnings) printNotice(`warning: ${warning}`);
    return numbers;
  }

  /** Does the work under a progress bar, and names the input in its errors. */
  async run<T>(work: (onProgress?: (progress: Progress) => void) => T | Promise<T>): Promise<T> {
    const bar = this.flags.quiet ? undefined : await startProgressBar();
    return naming([this.input], () => work(bar && (({ fraction, stage }) => bar.update(fraction, stage)))).finally(
      bar?.stop,
    );
  }

  addFile(file: OutputFile): void {
    this.files.push(file);
  }

  async addMesh(mesh: VolumeMesh | TriangleMesh, outputs: string[] = this.outputs): Promise<void> {
    for (const output of outputs) {
      this.files.push(...(await writeMesh(mesh, output, this.writeOptions)));
      const lost = 'tetrahedra' in mesh ? fieldsLostIn(extensionOf(output), mesh) : [];
      if (lost.length > 0)
        printNotice(
          `warning: ${output}: has no place for the fields or vertex marks ${lost.map(quoted).join(', ')}; .vtu and .msh keep them`,
        );
    }
  }

  addData(name: string, data: object): void {
    this.addFile({ name, chunks: writeData({ version: 1, ...data }) });
  }

  /** Writes the files and prints the report: as JSON, or as a headline and rows. */
  async finish<Report extends object>(
    report: Report & { warnings?: Warning[] },
    headline: string,
    rows: string[][],
  ): Promise<void> {
    const outputs = [...this.written, ...(await writeFiles(this.files))];
    const totalSeconds = process.uptime();
    for (const { message } of report.warnings ?? []) printNotice(`warning: ${message}`);
    if (this.flags.json) printJson({ inputs: [this.input], outputs, ...report, totalSeconds });
    else if (!this.flags.quiet)
      printLines([
        `${outputsText(outputs)}: ${headline}`,
        ...columns([...rows, ['time', duration(totalSeconds)]]).map((line) => `  ${line}`),
      ]);
  }
}
