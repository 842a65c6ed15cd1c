/**
 * Why a call failed. The codes are stable; the messages are for people and may change.
 *
 * - `bad-input`: a file or an array cannot be understood
 * - `bad-option`: an option makes no sense
 * - `bad-output`: the result cannot be written where or as it was asked for
 * - `too-large`: the request is past a limit that an option can raise
 * - `no-solid`: the input encloses nothing
 * - `stopped`: the time limit or the signal came before any valid mesh
 * - `internal`: a fault of tetsmith's own
 */
export type ErrorCode = 'bad-input' | 'bad-option' | 'bad-output' | 'too-large' | 'no-solid' | 'stopped' | 'internal';

/** Every error that tetsmith throws on purpose. Its message is one line that names the place and the cause. */
export class TetsmithError extends Error {
  override readonly name: string = 'TetsmithError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
