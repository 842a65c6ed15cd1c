import { readFileSync, rmSync, statSync, utimes, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { TetsmithError } from '../../base/errors.js';
import { statePath } from './job.js';
import { isAlive } from './processes.js';

const HEARTBEAT_MILLISECONDS = 5000;
/** A lock that has missed this many heartbeats is dead, even if its process id has since been given to another. */
const MISSED_HEARTBEATS = 6;

/** Keeps a second batch out of an output folder. A lock that a killed run left is taken over. Returns the release. */
export function lockFolder(folder: string, kind: string = 'batch'): () => void {
  const path = statePath(folder, 'lock');
  const holder = holderOf(path);
  if (holder) throw new TetsmithError('bad-output', `${folder}: another ${kind} (${holder}) is writing here`);
  rmSync(path, { force: true });
  writeFileSync(path, `${process.pid} ${hostname()}`, { flag: 'wx' });
  const heartbeat = setInterval(() => utimes(path, new Date(), new Date(), () => {}), HEARTBEAT_MILLISECONDS);
  return () => {
    clearInterval(heartbeat);
    rmSync(path, { force: true });
  };
}

function holderOf(path: string): string | undefined {
  const touched = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Date.now() - touched > MISSED_HEARTBEATS * HEARTBEAT_MILLISECONDS) return undefined;
  const [pid, host] = readFileSync(path, 'utf8').split(' ');
  if (!host) return undefined;
  const isLive = host !== hostname() || (Number(pid) !== process.pid && isAlive(Number(pid)));
  return isLive ? `process ${pid} on ${host}` : undefined;
}
