// The flags and the summary that improve and coarsen share.
import type { Command } from 'commander';
import { TetsmithError } from '../../base/errors.js';
import type { ImproveOptions } from '../../operations/existing/improve.js';
import { figure } from '../../base/figures.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import type { Quality } from '../../base/report.js';
import { validateOptions } from '../../options/settings.js';
import { type FlagTable, MESH_FLAGS, addFlags } from './flags.js';
import { readLength, readNumber } from './values.js';

type Options = ImproveOptions & Pick<MeshOptions, 'edgeLength'>;

/** Adds them, after a command's `own`, with its defaults in their help. Returns what reads them. */
export function addReworkFlags(
  command: Command,
  defaults: { epsilon: string; minAngle: number },
  own: FlagTable<Options>['flags'] = [],
): () => Promise<Options> {
  const heading = 'Meshing:';
  // prettier-ignore
  const flags: FlagTable<Options>['flags'] = [
    ...own,
    ['--fixed-boundary', 'fixedBoundary', () => true, 'keep the outer faces and those between regions exactly as they are'],
    ['--epsilon <length>', 'epsilon', readLength, `how far the boundary may move (default: ${defaults.epsilon})`],
    ['--min-angle <degrees>', 'minAngle', readNumber, `the smallest dihedral angle to work toward (default: ${defaults.minAngle})`],
  ];
  const ownOptions = addFlags(command, { heading, flags, validate: validateOptions });
  const meshOptions = addFlags(command, MESH_FLAGS, ['featureAngle', 'timeLimit']);
  return async () => {
    const options = { ...(await ownOptions()), ...(await meshOptions()) };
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
