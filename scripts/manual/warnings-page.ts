// Makes docs/warnings.md from the comments on the codes of `Warning` and of `ErrorCode`.
import { readFileSync } from 'node:fs';
import { ROOT } from './examples.js';
import { page, table } from './markdown.js';

const WARNINGS = `A warning comes with a result that keeps the [promises](../README.md#promises), but may not be what you meant. The
command prints it on standard error and ends with exit code 0. In \`--json\` and in the library it is an entry of
\`report.warnings\`, with a \`code\`, a \`message\` and, where it has a place, \`at\`.`;
const ERRORS = `An error leaves no result. The library throws a \`TetsmithError\` with one of these as its \`code\`, a batch records it
as the \`cause\`, and the command ends with an [exit code](checking.md#exit-codes-of-all-commands) other than 0.`;

/** The members of the union that follows `start`, each with the meaning that `meaningOf` finds for it. */
function rowsOf(source: string, start: RegExp, meaningOf: (code: string) => RegExp): string[][] {
  const union = source.replace(/\/\*.*?\*\//gs, '').split(start)[1];
  return [...union.slice(0, union.indexOf(';')).matchAll(/'([\w-]+)'/g)].map(([, code]) => {
    const meaning = meaningOf(code).exec(source)?.[1];
    if (!meaning) throw new Error(`the code "${code}" has no comment that says what it means`);
    return [`\`${code}\``, meaning.replace(/\n *\*/g, '').trim()];
  });
}

export function warningsPage(read = (path: string): string => readFileSync(ROOT + path, 'utf8')): string {
  const commentAbove = (code: string): RegExp => new RegExp(`/\\*\\*((?:(?!\\*/).)*)\\*/\\s*\\| '${code}'`, 's');
  const itemOfList = (code: string): RegExp => new RegExp(`- \`${code}\`: (.*)`);
  const warnings = rowsOf(read('src/base/report.ts'), /interface Warning \{\s*code:/, commentAbove);
  const errors = rowsOf(read('src/base/errors.ts'), /type ErrorCode =/, itemOfList);
  return page(
    '# Warnings and errors',
    'Codes are stable. Messages are for people, and may change.',
    '## Warnings',
    WARNINGS,
    table(['code', 'meaning'], warnings.sort()),
    '## Errors',
    ERRORS,
    table(['code', 'meaning'], errors),
  );
}
