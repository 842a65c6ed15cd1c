// The flags that several commands share, as tables that map each to an option of the library.
import type { Command } from 'commander';
import { TetsmithError } from '../../base/errors.js';
import type { ReadOptions } from '../../formats/read.js';
import type { WriteOptions } from '../../formats/write.js';
import { type LevelOptions, validateLevelOptions } from '../../options/implicit-options.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import { validateOptions } from '../../options/settings.js';
import { type ValueReader, badValue, readBytes, readLength, readNumber, readShare } from './values.js';

type FlagReader = (...args: [...Parameters<ValueReader<unknown>>, command: Command]) => unknown;

/** A flag, the option that it sets, the reader of its value, and its line of help. */
type Flag<Options> = [flags: string, option: keyof Options, read: FlagReader, help: string];

export interface FlagTable<Options> {
  heading: string;
  flags: Flag<Options>[];
  /** Throws a `bad-option` error whose message starts with the option's name. */
  validate?: (options: Options) => void;
}

export const on = (): boolean => true;
const off = (): boolean => false;

// prettier-ignore
export const MESH_FLAGS: FlagTable<MeshOptions> = {
  heading: 'Meshing:',
  validate: validateOptions,
  flags: [
    ['--edge-length <length>', 'edgeLength', readLength, 'the length that edges aim for, in model units or as a share of the diagonal (default: 5%)'],
    ['--epsilon <length>', 'epsilon', readLength, 'how far the boundary may lie from the input (default: 0.1%)'],
    ['--stop-energy <energy>', 'stopEnergy', readNumber, 'refine until no element has a larger AMIPS energy (default: 10)'],
    ['--min-angle <degrees>', 'minAngle', readNumber, 'work harder, until no dihedral angle is smaller'],
    ['--feature-angle <degrees>', 'featureAngle', readNumber, 'keep edges sharp that turn by more; 180 keeps none (default: 35)'],
    ['--inside <rule>', 'inside', String, 'auto, winding, flood, even-odd or all (default: auto)'],
    ['--exact-surface', 'exactSurface', on, 'keep every vertex and triangle of a sound input exactly where it is'],
    ['--max-passes <count>', 'maxPasses', readNumber, 'the most rounds of improvement (default: 80)'],
    ['--time-limit <seconds>', 'timeLimit', readNumber, 'stop then, and write the best mesh so far'],
    ['--threads <count>', 'threads', readNumber, 'threads for one model; the mesh does not depend on it'],
    ['--max-elements <count>', 'maxElements', readNumber, 'refuse a request estimated to need more (default: 20e6)'],
    ['--sizing <file>', 'sizing', readSizingFlag, 'a JSON file of local lengths and epsilons: by place, part or tag'],
    ['--grading <rate>', 'grading', readNumber, 'the most that the edge length may grow per unit of distance (default: 0.4)'],
    ['--interior-edge-length <length>', 'interiorEdgeLength', readLength, 'a longer edge length for the inside'],
    ['--curvature <count>', 'curvature', readNumber, 'elements around a full turn of a curved surface'],
    ['--layers <count>', 'layers', readNumber, 'the fewest elements across a thin wall'],
    ['--target-elements <count>', 'targetElements', readNumber, 'choose the edge length that gives this many elements, to within 10%'],
    ['--coarsen', 'coarsen', on, 'as few elements as epsilon and the quality target allow'],
    ['--tag-patches', 'tagPatches', on, 'tag each smooth patch between creases, for boundary conditions'],
    ['--order <order>', 'order', readNumber, '2 writes ten-node elements, curved to the input (default: 1)'],
    ['--scale <factor>', 'scale', readNumber, "multiply all coordinates; lengths in options stay in the input's units"],
    ['--thickness <length>', 'thickness', readLength, 'give each sheet that encloses nothing a wall this thick'],
    ['--shell', 'shell', on, 'with --thickness: make a wall of every surface, also of a closed one'],
    ['--keep-sheets', 'keepSheets', on, 'keep the sheets inside the solid as tagged faces'],
    ['--regions', 'regions', on, 'make a region of each named part of a file (default: one for each file)'],
    ['--one-solid', 'regions', off, 'mesh several files as pieces of one solid'],
    ['--surround <shape>', 'surround', String, 'add the space around the input as a region: box or sphere'],
    ['--padding <length>', 'padding', readLength, 'how far the surround stands off (default: 20%)'],
    ['-l, --lr <ratio>', 'edgeLength', readShare, 'as in fTetWild: -l 0.05 is --edge-length 5%'],
    ['-e, --epsr <ratio>', 'epsilon', readShare, 'as in fTetWild: -e 1e-3 is --epsilon 0.1%'],
    ['--max-its <count>', 'maxPasses', readNumber, 'as in fTetWild: --max-passes'],
    ['--max-threads <count>', 'threads', readNumber, 'as in fTetWild: --threads'],
  ],
};

// prettier-ignore
export const IMAGE_FLAGS: FlagTable<LevelOptions> = {
  heading: 'Images:',
  validate: validateLevelOptions,
  flags: [
    ['--iso <value>', 'iso', readNumber, 'mesh where the voxels are at least this; without it, each label becomes a region'],
    ['--below', 'below', on, 'with --iso: mesh where they are at most that'],
  ],
};

export const READ_FLAGS: FlagTable<ReadOptions> = {
  heading: 'Files:',
  flags: [['--max-file-size <size>', 'maxBytes', readBytes, 'refuse a larger input (default: 2GB)']],
};

// prettier-ignore
export const WRITE_FLAGS: FlagTable<WriteOptions> = {
  heading: 'Files:',
  flags: [
    ['--binary', 'binary', on, 'write the binary form of a format that has both (default for STL and PLY)'],
    ['--ascii', 'binary', off, 'write the text form (default for the other formats)'],
    ['--volume-only', 'volumeOnly', on, 'leave the boundary faces out, for programs that accept only tetrahedra'],
    ['--msh-version <version>', 'mshVersion', readMshVersion, 'the version of .msh files: 2.2 or 4.1 (default: 4.1)'],
  ],
};

async function readSizingFlag(path: string, _flag: string, command: Command): Promise<unknown> {
  return (await import('./sizing-file.js')).readSizingFile(path, [command.getOptionValue('output') ?? []].flat());
}

function readMshVersion(text: string, flag: string): string {
  if (text !== '2.2' && text !== '4.1') throw badValue(flag, text, '2.2 or 4.1');
  return text;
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
  for (const { flag } of added) command.addOption(flag.helpGroup(table.heading));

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

/** Puts examples at the head of a command's help: pairs of a command line and what it does. */
export function addExamples(command: Command, examples: [line: string, meaning: string][]): void {
  const width = Math.max(...examples.map(([line]) => line.length)) + 2;
  const lines = examples.map(([line, meaning]) => `  ${line.padEnd(width)}${meaning}`);
  command.addHelpText('before', ['Examples:', ...lines, ''].join('\n'));
}

/** Gathers the values of a flag that may be repeated. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
