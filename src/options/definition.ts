// An option is defined once, in a table beside its interface. The library's check, the default, the flag and its line
// of help all come from that row. The flag of `edgeLength` is `--edge-length`.
import { TetsmithError } from '../base/errors.js';
import { nearestWord } from '../base/nearest-word.js';
import type { Warning } from '../base/report.js';
import type { Syntax, ValueType } from './values.js';

export interface OptionDefinition<Options = never, Value = unknown> {
  /** Without one, the value is checked by the code that uses it. */
  type?: ValueType;
  default?: Value;
  /** The default as the help words it, where that is not the plain value. */
  defaultText?: string;
  /** Without a line of help there is no flag: the option is for the library alone. */
  help?: string;
  /** What the help calls the flag's value. By default the name of its syntax, such as `length`. */
  placeholder?: string;
  /** The flag, where it is not the option's name with dashes. */
  flag?: string;
  /** More flags that set this option. Their syntax is the option's, unless they have their own. */
  aliases?: { flags: string; syntax?: Syntax; help: string }[];
  /** Asked when the option is given and not false: why it cannot go with the others, starting with its name. */
  conflict?: (options: Options) => string | false | undefined;
}

/** A row for every option of an interface, in the order of the help. */
export type OptionTable<Options> = { [Name in keyof Options]-?: OptionDefinition<Options, Options[Name]> };

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Some rows of a table, or some values of a set of options. */
export function pick<Whole extends object, Name extends keyof Whole>(
  whole: Whole,
  names: readonly Name[],
): Pick<Whole, Name> {
  return Object.fromEntries(names.map((name) => [name, whole[name]])) as Pick<Whole, Name>;
}

/** The first of some options that asks for anything: that is given, and neither false nor empty. */
export function firstSet(options: object, names: string[]): string | undefined {
  return names.find((name) => [Reflect.get(options, name)].flat().some(Boolean));
}

/** The options that a table has rows for. */
export function knownOptions<Options extends object>(table: OptionTable<Options>, options: Options): Options {
  return pick(options, Object.keys(table) as (keyof Options)[]);
}

/**
 * Throws a `bad-option` error for the first option that makes no sense whatever the input. Returns a warning for each
 * that the table does not have, since a misspelt option would otherwise be ignored in silence.
 */
export function checkOptions<Options extends object>(table: OptionTable<Options>, options: Options): Warning[] {
  const rows = Object.entries<OptionDefinition<Options>>(table);
  const valueOf = (name: string): unknown => Reflect.get(options, name);
  for (const [name, { type }] of rows) type?.check(name, valueOf(name));
  for (const [name, { conflict }] of rows) {
    const reason = valueOf(name) !== undefined && valueOf(name) !== false && conflict?.(options);
    if (reason) throw new TetsmithError('bad-option', reason);
  }
  return Object.keys(options)
    .filter((name) => !Object.hasOwn(table, name) && valueOf(name) !== undefined)
    .map((name) => ({
      code: 'unknown-option',
      message: `there is no option ${JSON.stringify(name)} here, so it was ignored; the nearest is ${nearestWord(name, Object.keys(table)).word}`,
    }));
}

/** Puts the warnings about the options at the head of a result's report. */
export function withWarnings<Result extends { report: { warnings: Warning[] } }>(
  result: Result,
  warnings: Warning[],
): Result {
  result.report.warnings.unshift(...warnings);
  return result;
}
