// The help of the command as a whole, and what it says to a word that is no command.
import { TetsmithError } from '../../base/errors.js';
import { columns } from '../../base/figures.js';
import { nearestWord } from '../../base/nearest-word.js';
import { MESH_OPTIONS } from '../../options/mesh-options.js';
import { COMMANDS } from './commands.js';

/** A word is taken for a command's name with up to one slip in this many letters, and always with one. */
const LETTERS_A_SLIP = 3;
const WIDTH = 80;

/** What a newcomer needs, within the 24 lines and 80 columns of a terminal. */
export function overview(): string {
  const { edgeLength, epsilon } = MESH_OPTIONS;
  const table = (rows: string[][]): string[] => columns(rows).map((line) => `  ${line}`);
  const names = `Commands: ${Object.keys(COMMANDS).join(', ')}`;
  return [
    'Examples:',
    ...table([
      ['tetsmith part.stl -o part.msh', 'mesh a surface, whatever its defects'],
      ['tetsmith view part.msh', 'look at it, and name faces by a click'],
      ['tetsmith check part.msh', 'verify it, and see its quality'],
      ['tetsmith repair part.stl -o ok.stl', 'make a surface fit to print'],
    ]),
    '',
    'Usage: tetsmith [COMMAND] INPUT... -o OUT [options]',
    ...table([
      ['-o, --output FILE', 'the extension picks the format: .msh .inp .vtu ...'],
      ['--edge-length LENGTH', `in model units, or of the diagonal (default: ${edgeLength.default})`],
      ['--epsilon LENGTH', `how far the mesh may lie from the input (${epsilon.default})`],
      ['--order 2', 'ten-node elements, for stress analysis'],
      ['--tag NAME=SELECTOR', 'name faces: --tag fixed=z=min --tag load=at:0,0,9'],
      ['--thickness LENGTH', 'give an open surface a wall'],
    ]),
    '',
    names.replace(new RegExp(`(.{1,${WIDTH - 2}})( |$)`, 'g'), '$1\n  ').trimEnd(),
    '',
    'tetsmith help COMMAND explains one, and tetsmith --help-all has every flag.',
  ].join('\n');
}

export function commandList(): string {
  const rows = Object.entries(COMMANDS).map(([name, { summary }]) => `  ${name.padEnd(12)}${summary}`);
  return ['', 'Commands (each has its own --help):', ...rows].join('\n');
}

export function noSuchCommand(word: string): TetsmithError {
  const nearest = nearestWord(word, [...Object.keys(COMMANDS), 'help']);
  const meant =
    nearest.edits <= Math.max(1, word.length / LETTERS_A_SLIP)
      ? nearest.word
      : Object.keys(COMMANDS).find((name) => name.startsWith(word) || word.startsWith(name));
  const advice = meant ? `; did you mean ${meant}?` : ', nor a file of that name; see tetsmith --help';
  return new TetsmithError('bad-option', `there is no command ${JSON.stringify(word)}${advice}`);
}
