// The command that does what the page's settings say.
import type { MeshOptions } from '../../../options/mesh-options.js';
import type { LevelOptions } from '../../../options/implicit-options.js';
import { flagOf } from '../../../options/definition.js';

/** A word as a POSIX shell must be given it. */
export function quoted(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Each option is the flag of the same name. With `isMesh`, the file is a finished mesh that only gets tags. */
export function commandLine(
  name: string,
  isMesh: boolean,
  extension: string,
  options: MeshOptions & LevelOptions,
): string {
  const file = name.startsWith('-') ? `./${name}` : name;
  const flags = Object.entries(options).flatMap(([option, given]) => {
    const flag = flagOf(option);
    return [given || given === 0 ? given : []]
      .flat()
      .flatMap((value) => (value === true ? [flag] : [flag, String(value)]));
  });
  const output = `${stemOf(file)}-mesh${extension}`;
  return ['tetsmith', ...(isMesh ? ['convert'] : []), file, '-o', output, ...flags].map(quoted).join(' ');
}

export function stemOf(name: string): string {
  return name.replace(/\.\w+(\.gz)?$/i, '');
}
