import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { TetsmithError } from '../../base/errors.js';
import { COMMANDS } from './commands.js';
import { EXIT, exitCodeOf } from './exit-codes.js';
import { messageOf, printNotice } from './print.js';
import { tuneCompiler } from './tune.js';

// Importing a CommonJS package makes Node parse it once more to find its exports, which every run would wait for.
const { Command, CommanderError } = createRequire(import.meta.url)('commander') as typeof import('commander');

/** Runs the command line, and returns the exit code. */
export async function main(args: string[]): Promise<number> {
  const isNamed = Object.hasOwn(COMMANDS, args[0]);
  const { summary, load } = COMMANDS[isNamed ? args[0] : 'mesh'];
  const { version } = JSON.parse(readFileSync(new URL('../../../../package.json', import.meta.url), 'utf8'));
  const command = new Command(isNamed ? `tetsmith ${args[0]}` : 'tetsmith')
    .description(
      isNamed ? `${summary[0].toUpperCase()}${summary.slice(1)}.` : 'Tetrahedral meshes from triangle soups.',
    )
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError: (text) =>
        printNotice(
          text
            .replace(/^error: /, '')
            .trim()
            .replaceAll('\n', ' '),
        ),
    });
  // A reader such as `head` may leave early, which is no fault of the run.
  for (const stream of [process.stdout, process.stderr])
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') process.exit(EXIT.fault);
    });
  try {
    (await load()).define(command);
    tuneCompiler();
    if (!isNamed) command.addHelpText('after', commandList());
    if (args.length === 0) command.help({ error: true });
    await command.parseAsync(args.slice(isNamed ? 1 : 0), { from: 'user' });
    return Number(process.exitCode ?? EXIT.done);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.refused;
    const isOurs = !(error instanceof TetsmithError) || error.code === 'internal';
    printNotice(isOurs ? `internal error: ${messageOf(error)}; TETSMITH_TRACE=1 shows where` : error.message);
    if (process.env.TETSMITH_TRACE) console.error(error);
    return exitCodeOf(error);
  }
}

function commandList(): string {
  const rows = Object.entries(COMMANDS).map(([name, { summary }]) => `  ${name.padEnd(12)}${summary}`);
  return ['', 'Commands (each has its own --help):', ...rows].join('\n');
}
