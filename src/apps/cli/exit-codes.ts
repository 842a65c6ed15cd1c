import { TetsmithError } from '../../base/errors.js';

export const EXIT = {
  done: 0,
  /** A fault of ours, a fault that `check` found, or a model of a batch that failed. */
  fault: 1,
  /** Bad arguments or input, or a request past a limit. */
  refused: 2,
  /** The time ran out before any valid mesh. */
  stopped: 3,
} as const;

export function exitCodeOf(error: unknown): number {
  if (!(error instanceof TetsmithError) || error.code === 'internal') return EXIT.fault;
  return error.code === 'stopped' ? EXIT.stopped : EXIT.refused;
}
