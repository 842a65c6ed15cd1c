// The program of a child process. It does one job after another, so that start-up and compilation are paid for once.
import { dirname, relative, sep } from 'node:path';
import { Worker } from 'node:worker_threads';
import { TetsmithError } from '../../base/errors.js';
import { surfaceOf } from '../../formats/read.js';
import { isImage } from '../../formats/read-any.js';
import { WeldedSurface } from '../../measure/defects.js';
import { readModelFile } from '../../node/files.js';
import { readAnyFile } from '../../node/read-any-file.js';
import type { RepairReport } from '../../operations/repair/report.js';
import type { Surface } from '../../base/types.js';
import type { PlanarReport } from '../../operations/planar/report.js';
import type { Report } from '../../base/report.js';
import { CAP, PEAK } from './gauge.js';
import type { Failure, Job } from './job.js';
import type { Figures } from './row.js';
import { loadSizing } from './shared-sizing.js';
import { meshDrawingTo, meshImageTo, type Task, TASKS } from './tasks.js';
import { thumbnailOf } from './thumbnail.js';

/** The parent's request: a job, and the path to write to. */
export interface Request {
  job: Job;
  output: string;
}

/** The child's answer. The input's figures come ahead of the last, so that they survive a crash. */
export interface Reply {
  figures: Figures;
  failure?: Failure;
  /** In the last reply only: the memory that the child still holds. */
  heldBytes?: number;
}

const gauge = new Float64Array(new SharedArrayBuffer(16));
gauge[CAP] = Infinity;
const workerData = { gauge, parent: Number(process.argv[2]) };
new Worker(new URL('watchdog.js', import.meta.url), { workerData }).unref();

process.on('message', async ({ job, output }: Request) => {
  gauge[CAP] = job.caps.bytes;
  gauge[PEAK] = 0;
  const reply = await work(job, output).then(
    (figures): Reply => ({ figures }),
    (error): Reply => ({ figures: {}, failure: failureOf(error, job, output) }),
  );
  reply.heldBytes = process.memoryUsage.rss();
  reply.figures.megabytes = Math.round(Math.max(gauge[PEAK], reply.heldBytes) / 2 ** 20);
  await send(reply);
});

function send(reply: Reply): Promise<unknown> {
  return new Promise((resolve) => process.send!(reply, resolve));
}

async function work(job: Job, output: string): Promise<Figures> {
  const { input } = job;
  if (job.task.kind === 'part') return (await import('../parts/task.js')).doPartTask(job.task, input, output);
  const task = await loadSizing(job.task, job.folder);
  if (!Object.hasOwn(TASKS, task.kind))
    throw new TetsmithError('bad-option', `this version of tetsmith has no task "${task.kind}"`);
  const companions: string[] = [];
  const read = { ...task.read, onCompanion: (path: string) => companions.push(relative(dirname(input), path)) };
  const reading = (task.kind === 'mesh' ? readAnyFile : readModelFile)(input, read);
  const model = await reading.finally(() => companions.length > 0 && send({ figures: { companions } }));
  const report = await (isImage(model)
    ? meshImageTo(model, output, task, sendPicture)
    : model.drawing && task.kind === 'mesh'
      ? meshDrawingTo(model.drawing, output, task, sendPicture)
      : workOn(surfaceOf(model), output, task));
  const warnings = [
    ...model.warnings.map((text) => withoutPath(text, input)),
    ...report.warnings.map(({ message }) => message),
  ];
  return { ...figuresOf(report), warnings: warnings.join(' | ') || undefined };
}

function sendPicture(surface: Pick<Surface, 'positions' | 'triangles'>): Promise<unknown> {
  return send({ figures: { thumbnail: thumbnailOf(surface) } });
}

async function workOn(surface: Surface, output: string, task: Task): Promise<Report | RepairReport> {
  const defects = new WeldedSurface(surface.positions, surface.triangles).defects();
  await send({ figures: { triangles: surface.triangles.length / 3, ...defects } });
  await sendPicture(surface);
  return TASKS[task.kind](surface, output, task);
}

function figuresOf(report: Report | RepairReport | PlanarReport): Figures {
  if (!('volume' in report)) {
    const { vertices, triangles, area, epsilon, distances, quality } = report;
    return { vertices, planarTriangles: triangles, area, epsilon, ...distances, minAngle: quality.angle.min };
  }
  const { vertices, volume, epsilon, distances, holeArea, lost } = report;
  const lostArea = lost.reduce((sum, { area }) => sum + area, 0);
  const shared = { vertices, volume, epsilon, ...distances, holeArea, lostArea };
  if ('action' in report) return { ...shared, repair: report.action, repairedTriangles: report.triangles };
  const { tetrahedra, quality } = report;
  return {
    ...shared,
    tetrahedra,
    minDihedral: quality.dihedral.min,
    maxDihedral: quality.dihedral.max,
    maxEnergy: quality.energy.max,
    meanEnergy: quality.energy.mean,
    minRadiusRatio: quality.radiusRatio.min,
  };
}

/** The row already names the model, and the staging folder means nothing to a reader. */
function failureOf(error: unknown, { input }: Job, output: string): Failure {
  if (!(error instanceof TetsmithError)) return { code: 'internal', message: String(error) };
  return { code: error.code, message: withoutPath(error.message, input).replaceAll(dirname(output) + sep, '') };
}

function withoutPath(message: string, path: string): string {
  return message.startsWith(path) ? message.slice(path.length).replace(/^[:,] ?/, '') : message;
}
