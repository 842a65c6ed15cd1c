const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs work that Ctrl-C must not cut off in the middle. A request to stop aborts the work's signal, and ends the
 * process, by that same request, once the work has returned. Outside such work Ctrl-C ends the process at once.
 */
export async function deferringInterrupts<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const onSignal = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of SIGNALS) process.on(name, onSignal);
  try {
    return await work(controller.signal);
  } finally {
    // A signal that came during synchronous work is only delivered on a turn of the event loop.
    await new Promise((resolve) => setImmediate(resolve));
    for (const name of SIGNALS) process.off(name, onSignal);
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason);
  }
}
