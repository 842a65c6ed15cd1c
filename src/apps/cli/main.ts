import { existsSync, readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { TetsmithError } from '../../base/errors.js';
import { COMMANDS } from './commands.js';
import { EXIT, exitCodeOf } from './exit-codes.js';
import { messageOf, printNotice } from './print.js';
import { tuneCompiler } from './tune.js';

const HELP_FLAGS = ['-h', '--help', '--help-all'];

/** Runs the command line, and returns the exit code. */
export async function main(given: string[]): Promise<number> {
  const isHelp = given[0] === 'help';
  const args = isHelp ? [...given.slice(1, 2), '--help'] : given;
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
    // A bare word that is no file's name can only have been meant as a command.
    if (!isNamed && args.length > 0 && /^[a-z][a-z-]*$/i.test(args[0]) && !existsSync(args[0])) {
      throw (await import('./help.js')).noSuchCommand(args[0]);
    }
    tuneCompiler();
    (await load()).define(command);
    if (args.length === 0 || args.some((arg) => HELP_FLAGS.includes(arg))) await addHelp(command, isNamed);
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

/** Without a command's name, `--help` gives the overview alone. */
async function addHelp(command: Command, isNamed: boolean): Promise<void> {
  const { commandList, overview } = await import('./help.js');
  const { outputHelp } = command;
  const showAll = (): never => {
    command.outputHelp = outputHelp;
    return command.help();
  };
  command.addOption(command.createOption('--help-all').hideHelp()).on('option:help-all', showAll);
  if (isNamed) return;
  command.addHelpText('after', commandList());
  command.outputHelp = (context) =>
    process[typeof context === 'object' && context.error ? 'stderr' : 'stdout'].write(`${overview()}\n`);
}
