import { Command } from 'commander';
import { COMMANDS } from '../../src/apps/cli/commands.js';

/** Each command by its name, with its flags defined. */
export async function allCommands(): Promise<Map<string, Command>> {
  const commands = new Map<string, Command>();
  for (const [name, { load }] of Object.entries(COMMANDS)) {
    commands.set(name, new Command(name));
    (await load()).define(commands.get(name)!);
  }
  return commands;
}
