// The flags and the summary that improve, coarsen and adapt share.
import type { Command } from 'commander';
import { TetsmithError } from '../../base/errors.js';
import { figure } from '../../base/figures.js';
import type { Quality } from '../../base/report.js';
import type { OptionTable } from '../../options/definition.js';
import type { ImproveOptions } from '../../options/existing-options.js';
import { addFlags, flagsOf } from './flags.js';

/** Adds them, and returns what reads them. */
export function addReworkFlags<Options extends ImproveOptions>(
  command: Command,
  table: OptionTable<Options>,
): () => Promise<Options> {
  const readOptions = addFlags(command, flagsOf('Meshing:', table));
  return async () => {
    const options = await readOptions();
    if (options.fixedBoundary && options.epsilon !== undefined)
      throw new TetsmithError('bad-option', '--fixed-boundary leaves no room for --epsilon; give one of them');
    return options;
  };
}

export function qualityText({ dihedral, energy }: Quality): string {
  return `angles ${dihedral.min.toFixed(1)}° to ${dihedral.max.toFixed(1)}°, energy up to ${figure(energy.max, 3)}`;
}

export function boundaryText(epsilon: number): string {
  return epsilon > 0 ? `within ${figure(epsilon, 2)} of the input's` : 'unchanged';
}
