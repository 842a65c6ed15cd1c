// Makes flags from the library's tables of options, and reads them back into options.
import type { Command } from 'commander';
import { TetsmithError } from '../../base/errors.js';
import { type OptionDefinition, type OptionTable, checkOptions, flagOf } from '../../options/definition.js';
import { READ_OPTIONS, type ReadOptions, WRITE_OPTIONS, type WriteOptions } from '../../options/file-options.js';
import { LEVEL_OPTIONS } from '../../options/implicit-options.js';
import { ANY_MESH_OPTIONS, type AnyMeshOptions } from '../../options/planar-options.js';
import type { Syntax } from '../../options/values.js';
import { type ValueReader, readBytes, readCount, readLength, readNumber, readShare } from './values.js';

type FlagReader = (...args: [...Parameters<ValueReader<unknown>>, command: Command]) => unknown;

/** A flag, the option that it sets, the reader of its value, and its line of help. */
type Flag<Options> = [flags: string, option: keyof Options, read: FlagReader, help: string];

export interface FlagTable<Options> {
  heading: string;
  flags: Flag<Options>[];
  /** Throws a `bad-option` error whose message starts with the option's name. */
  validate?: (options: Options) => void;
}

const READERS: Record<Syntax, FlagReader> = {
  switch: () => true,
  off: () => false,
  number: readNumber,
  length: readLength,
  share: readShare,
  bytes: readBytes,
  word: String,
  list: (texts) => texts,
  words: (texts) => [texts].flat().flatMap((text) => text.split(',').map((word) => word.trim())),
  rows: (texts, flag) => [texts].flat().map((text) => text.split(',').map((word) => readNumber(word.trim(), flag))),
  'sizing-file': readSizingFlag,
};

/** The flags of those options in a table that have a line of help. Other spellings of them come last. */
export function flagsOf<Options extends object>(heading: string, table: OptionTable<Options>): FlagTable<Options> {
  const flags: Flag<Options>[] = [];
  const aliases: Flag<Options>[] = [];
  for (const [name, row] of Object.entries<OptionDefinition<Options>>(table)) {
    if (!row.type || !row.help) continue;
    const [option, { syntax }] = [name as keyof Options, row.type];
    const flag = row.flag ?? flagOf(name);
    const value = syntax === 'switch' ? '' : ` <${row.placeholder ?? syntax}>`;
    const usual = row.defaultText ?? row.default;
    flags.push([
      flag + value,
      option,
      READERS[syntax],
      usual === undefined ? row.help : `${row.help} (default: ${usual})`,
    ]);
    for (const alias of row.aliases ?? [])
      (alias.syntax === 'off' ? flags : aliases).push([
        alias.flags,
        option,
        READERS[alias.syntax ?? syntax],
        alias.help,
      ]);
  }
  return { heading, flags: [...flags, ...aliases], validate: (options) => checkOptions(table, options) };
}

export const ANY_MESH_FLAGS = flagsOf<AnyMeshOptions>('Meshing:', ANY_MESH_OPTIONS);
export const IMAGE_FLAGS = flagsOf('Images:', LEVEL_OPTIONS);
export const READ_FLAGS = flagsOf<ReadOptions>('Files:', READ_OPTIONS);
export const WRITE_FLAGS = flagsOf<WriteOptions>('Files:', WRITE_OPTIONS);

async function readSizingFlag(path: string, _flag: string, command: Command): Promise<unknown> {
  return (await import('./sizing-file.js')).readSizingFile(path, [command.getOptionValue('output') ?? []].flat());
}

/** Adds a table's flags to a command, or only those for some options. Returns what reads them once it has parsed. */
export function addFlags<Options>(
  command: Command,
  table: FlagTable<Options>,
  only?: (keyof Options)[],
): () => Promise<Options> {
  const added = table.flags
    .filter(([, option]) => only?.includes(option) ?? true)
    .map(([flags, option, read, help]) => ({ flag: command.createOption(flags, help), option, read }));
  for (const { flag, read } of added)
    command.addOption(
      ([READERS.list, READERS.words, READERS.rows].includes(read) ? flag.argParser(collect) : flag).helpGroup(
        table.heading,
      ),
    );

  return async () => {
    const options = {} as Options;
    const setBy = new Map<string, string>();
    for (const { flag, option, read } of added) {
      const text = command.getOptionValue(flag.attributeName());
      if (text === undefined) continue;
      const name = flag.short ?? flag.long!;
      const rival = setBy.get(String(option));
      if (rival) throw new TetsmithError('bad-option', `${rival} and ${name} set the same thing; give one of them`);
      setBy.set(String(option), name);
      options[option] = (await read(text, name, command)) as Options[keyof Options];
    }
    try {
      table.validate?.(options);
    } catch (error) {
      // The library names its option, and the user typed a flag.
      if (error instanceof TetsmithError)
        error.message = error.message.replace(/^\w+/, (name) => setBy.get(name) ?? name);
      throw error;
    }
    return options;
  };
}

/** For a command that works on one thread, so that a script can give the same limit to every command. */
export function addThreadsFlag(command: Command): void {
  if (command.options.some(({ long }) => long === '--threads')) return;
  command.option('--threads <count>', 'the most threads or processes to use', (text) => readCount(text, '--threads'));
}

/** Puts examples at the head of a command's help: pairs of a command line and what it does. */
export function addExamples(command: Command, examples: [line: string, meaning: string][]): void {
  const width = Math.max(...examples.map(([line]) => line.length)) + 2;
  const lines = examples.map(([line, meaning]) => `  ${line.padEnd(width)}${meaning}`);
  command.addHelpText('before', ['Examples:', ...lines, ''].join('\n'));
}

/** Gathers the values of a flag that may be repeated. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
