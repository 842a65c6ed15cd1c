// Makes docs/flags.md from the commands as the command line defines them.
import type { Command, Option } from 'commander';
import { COMMANDS } from '../../src/apps/cli/commands.js';
import { allCommands } from './commands.js';
import { page, plain, table } from './markdown.js';

const INTRODUCTION = `\`tetsmith help COMMAND\` prints the same. A length is in model units (\`2.5\`) or a share of the diagonal of the
bounding box (\`5%\`). In the [library](library.md) an option is its flag in camel case. See also the
[warnings](warnings.md) and the [exit codes](checking.md#exit-codes-of-all-commands).`;

const link = (name: string): string => `[${name}](#${name})`;
const identityOf = ({ flags, description }: Option): string => `${flags} ${description}`;

/** A flag is explained under the first command that has it. `homes` says which that is, and gains this one's. */
function section(name: string, command: Command, homes: Map<string, string>): string[] {
  const options = command.options.filter(({ hidden }) => !hidden);
  for (const option of options) if (!homes.has(identityOf(option))) homes.set(identityOf(option), name);
  const explainedUnder = (home: string): Option[] => options.filter((option) => homes.get(identityOf(option)) === home);
  const rows = [
    ...command.registeredArguments.map((argument) => [argument.name(), argument.description]),
    ...explainedUnder(name).map(({ flags, description }) => [flags, description]),
  ].map(([syntax, meaning]) => [`\`${syntax}\``, plain(meaning)]);
  const borrowed = [...new Set(homes.values())]
    .filter((home) => home !== name && explainedUnder(home).length > 0)
    .map((home) => {
      const flags = explainedUnder(home).map(({ long }) => `\`${long}\``);
      return `As for ${link(home)}: ${flags.join(', ')}.`;
    });
  return [
    `## ${name}`,
    `\`tetsmith ${name} ${command.usage()}\``,
    ...(rows.length > 0 ? [table(['argument', 'meaning'], rows)] : []),
    ...borrowed,
  ];
}

export async function flagsPage(): Promise<string> {
  const homes = new Map<string, string>();
  const summaries = Object.entries(COMMANDS).map(([name, { summary }]) => [link(name), plain(summary)]);
  const sections = [...(await allCommands())].flatMap(([name, command]) => section(name, command, homes));
  return page('# Commands and flags', INTRODUCTION, table(['command', 'what it is for'], summaries), ...sections);
}
