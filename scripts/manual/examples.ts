// The fenced examples of README.md and docs/. The words after a fence say what is done with one:
//   sh            its tetsmith commands are run; in any other block they are only checked against the flags
//   js, ts        it is run as a program
//   json a.json   it is saved under that name, for the page's other examples
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export interface Block {
  language: string;
  note: string | undefined;
  text: string;
}

export const PAGES = ['README.md', ...readdirSync(`${ROOT}docs`).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md') && existsSync(ROOT + page),
);

export function blocksOf(page: string): Block[] {
  const fenced = readFileSync(ROOT + page, 'utf8').matchAll(/^ *```(\w*)(?: +(\S+))?\r?\n(.*?)^ *```/gms);
  return [...fenced].map(([, language, note, text]) => ({ language, note, text }));
}

/** The arguments of each tetsmith command in a block, up to any comment, pipe or redirection. */
export function commandsIn({ text }: Block): string[][] {
  const lines = text.replace(/\\\r?\n/g, ' ').matchAll(/^ *(?:\$ )?(?:npx )?tetsmith (.*)/gm);
  return [...lines].map(([, line]) => {
    const words = [...line.matchAll(/"[^"]*"|'[^']*'|\S+/g)].map(([word]) => word);
    const end = words.findIndex((word) => /^(#|\||&|2?>)/.test(word));
    return words.slice(0, end < 0 ? undefined : end).map((word) => word.replace(/^(["'])(.*)\1$/, '$2'));
  });
}
