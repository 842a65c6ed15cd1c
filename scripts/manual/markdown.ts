/** The first line of a page that is made from the source. */
const GENERATED = '<!-- Made by `npm run reference`. Edit the source, and not this file. -->';

/** Each row of the result is one line, whatever its cells hold. */
export function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replace(/\s+/g, ' ').replaceAll('|', '\\|')).join(' | ')} |`;
  return [head, head.map(() => '---'), ...rows].map(line).join('\n');
}

/** Plain text, such as a line of help, as Markdown that shows the same. Flags become code. */
export function plain(text: string): string {
  return text.replace(/[*_<`\\]/g, '\\$&').replace(/(?<![\w-])--[a-z][a-z-]*/g, '`$&`');
}

export function page(...paragraphs: string[]): string {
  return `${[GENERATED, ...paragraphs].join('\n\n')}\n`;
}
