import type { Row } from '../batch/row.js';
import { duration, whole } from '../../base/figures.js';
import { printNotice } from './print.js';
import type { ProgressBar } from './progress.js';

/** How often a log that is no terminal gets a line of progress. */
const LOG_MILLISECONDS = 30_000;

/** Counts a batch's models as they are settled, and shows how far it has come. */
export class BatchProgress {
  readonly counts = { models: 0, done: 0, warned: 0, failed: 0, skipped: 0 };
  private readonly started: number = performance.now();
  private lastLogged: number = this.started;

  constructor(
    models: number,
    private readonly bar: ProgressBar | undefined,
    private readonly quiet?: boolean,
  ) {
    this.counts.models = models;
    bar?.update(0, this.describe());
  }

  add(row: Row, isFresh: boolean): void {
    const { counts } = this;
    counts[row.status]++;
    if (row.status === 'done' && row.warnings) counts.warned++;
    if (!isFresh) counts.skipped++;
    else if (row.status === 'failed') printNotice(`${row.name}: ${row.message}`);
    this.bar?.update((counts.done + counts.failed) / counts.models, this.describe());
    if (this.bar || this.quiet || performance.now() - this.lastLogged < LOG_MILLISECONDS) return;
    this.lastLogged = performance.now();
    printNotice(this.describe());
  }

  /** Models that were skipped took no time, so they have no part in the estimate. */
  private describe(): string {
    const { models, done, failed, skipped } = this.counts;
    const settled = done + failed;
    const secondsEach = (performance.now() - this.started) / 1000 / (settled - skipped);
    const left = settled > skipped ? `, about ${duration(Math.ceil(secondsEach * (models - settled)))} left` : '';
    return `${whole(settled)} of ${whole(models)}${failed > 0 ? `, ${whole(failed)} failed` : ''}${left}`;
  }
}
