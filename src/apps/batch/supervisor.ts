import { type ChildProcess, fork } from 'node:child_process';
import { setTimeout as delay } from 'node:timers/promises';
import type { Reply, Request } from './child.js';
import { OVER_CAP } from './gauge.js';
import type { Caps, Failure } from './job.js';
import type { Figures } from './row.js';

/** How much of a child's standard error is kept to explain its death. */
const LAST_WORDS = 4000;
/** Ctrl-C reaches a whole process group, and the child's death may be noticed first. This is how long the signal has. */
const SIGNAL_GRACE_MILLISECONDS = 200;

/** One child process, seen from its parent. */
export class Supervisor {
  /** The jobs that the child has been given. */
  jobs: number = 0;
  private readonly child: ChildProcess;
  private readonly ended: Promise<string>;
  private lastWords: string = '';

  constructor() {
    const stdio = ['ignore', 'ignore', 'pipe', 'ipc'] as const;
    this.child = fork(new URL('child.js', import.meta.url), [String(process.pid)], { stdio: [...stdio] });
    this.child.stderr?.on('data', (text) => (this.lastWords = (this.lastWords + text).slice(-LAST_WORDS)));
    this.ended = new Promise((resolve) => {
      this.child.on('close', (code, signal) => resolve(signal ?? `exit code ${code}`));
      this.child.on('error', (error) => resolve(error.message));
    });
  }

  get isAlive(): boolean {
    return this.child.connected;
  }

  /** Gives the child a job. If the child dies or the signal comes, the reply is a failure. */
  async run(request: Request, signal: AbortSignal): Promise<Reply> {
    const { child } = this;
    const { caps } = request.job;
    const figures: Figures = {};
    const started = performance.now();
    const kill = (): boolean => child.kill('SIGKILL');
    let timedOut = false;
    const timer = setTimeout(() => (timedOut = kill()), Math.min(1000 * caps.seconds, 2 ** 31 - 1));
    signal.addEventListener('abort', kill);
    this.jobs++;

    const last = await new Promise<Reply | undefined>((resolve) => {
      const finish = (reply?: Reply): void => {
        child.off('message', onReply).off('close', onEnd).off('error', onEnd);
        resolve(reply);
      };
      const onEnd = (): void => finish();
      const onReply = (reply: Reply): void => {
        Object.assign(figures, reply.figures);
        if (reply.heldBytes !== undefined && !timedOut) finish(reply);
      };
      child.on('message', onReply).on('close', onEnd).on('error', onEnd);
      child.send?.(request, () => {});
    });
    clearTimeout(timer);
    signal.removeEventListener('abort', kill);
    figures.seconds = Math.round(performance.now() - started) / 1000;
    return last ? { ...last, figures } : { figures, failure: await this.explainDeath(caps, timedOut) };
  }

  async stop(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.ended;
  }

  private async explainDeath(caps: Caps, timedOut: boolean): Promise<Failure> {
    const how = await this.ended;
    if (timedOut) return { code: 'timeout', message: `no result within ${caps.seconds} s; --timeout allows longer` };
    if (this.lastWords.includes(OVER_CAP))
      return {
        code: 'memory',
        message: `needs more than ${Math.round(caps.bytes / 2 ** 20)} MB; --max-memory allows more`,
      };
    if (/^SIG(INT|TERM|HUP)$/.test(how)) await delay(SIGNAL_GRACE_MILLISECONDS);
    const reason = /^.*(?:Error|ERROR).*$/m.exec(this.lastWords)?.[0];
    return { code: 'crash', message: `the process ended with ${how}${reason ? `: ${reason}` : ''}` };
  }
}
