import { existsSync, readFileSync, readdirSync } from 'node:fs';
import type { Row } from '../../../src/apps/batch/row.js';
import { type Running, type Workspace, cubeObj } from '../cli/harness.js';

export const BATCH = 'batch in -o out --edge-length 1';

/** Cubes of which no two are alike. Those of size 3 take a few hundredths of a second each. */
export function cubeFiles(count: number, size: number = 1): Record<string, string> {
  return Object.fromEntries(Array.from({ length: count }, (_, i) => [`in/${i}.obj`, cubeObj(size + i / count)]));
}

export function rowsOf(space: Workspace): Row[] {
  return space
    .read('out/results.jsonl')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

/** The whole lines of the journal: one for each time that a model was done. */
export function attempts(space: Workspace): number {
  const path = 'out/.tetsmith/journal.jsonl';
  return existsSync(space.path(path)) ? space.read(path).split('\n').length - 1 : 0;
}

export function meshesIn(space: Workspace, folder: string): Record<string, string> {
  const names = readdirSync(space.path(folder), { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.mesh'),
  );
  return Object.fromEntries(names.map((name) => [name, space.read(`${folder}/${name}`)]));
}

/** Linux only. */
export function childrenOf({ child: { pid } }: Running): number[] {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number);
}

/** Linux only. The fields of a process's status that follow its name, or nothing if it is gone. */
function statusOf(pid: number): string[] | undefined {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  } catch {
    return undefined;
  }
}

export function isRunning(pid: number): boolean {
  return (statusOf(pid)?.[0] ?? 'Z') !== 'Z';
}

/** Whether a child has used a second of processor time, and so is past its start and deep in a model. */
export function isBusy(pid: number): boolean {
  return Number(statusOf(pid)?.[11]) > 100;
}
