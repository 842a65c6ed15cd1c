const SAVE_CURSOR = '\x1b7';

/** A line on the terminal that shows how far work has come. */
export interface ProgressBar {
  update(fraction: number, text: string): void;
  stop(): void;
}

/** Starts a bar on standard error if that is a terminal. Elsewhere the code that draws one is not even loaded. */
export async function startProgressBar(): Promise<ProgressBar | undefined> {
  if (!process.stderr.isTTY) return undefined;
  const { SingleBar, Presets } = await import('cli-progress');
  // The cursor and the wrapping of lines are left alone, so that Ctrl-C at any moment leaves the terminal as it was.
  const options = { format: '{bar} {percentage}%  {text}', barsize: 24, clearOnComplete: true, linewrap: true };
  const bar = new SingleBar({ ...options, forceRedraw: true }, Presets.shades_classic);
  const room = (): number => (process.stderr.columns || 80) - options.barsize - 8;
  bar.start(1, 0, { text: '' });
  return {
    update: (fraction, text) => bar.update(fraction, { text: text.slice(0, room()) }),
    stop: () => {
      // The bar goes back to the saved cursor and clears that line, which must not be a notice printed since it began.
      process.stderr.write(SAVE_CURSOR);
      bar.stop();
    },
  };
}
