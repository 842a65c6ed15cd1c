// All that the commands write to the terminal passes through here: results to standard output, the rest to standard error.

/** Keeps a file's name or content from steering the terminal, and the password of a URL from showing. */
export function printable(text: string): string {
  return text
    .replace(/(rediss?:\/*).*@/gi, '$1')
    .replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function printLines(lines: string[]): void {
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** One line on standard error. On a terminal it takes the place of any progress bar, which is then drawn below it. */
export function printNotice(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}tetsmith: ${printable(message)}\n`);
}
