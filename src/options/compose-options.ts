import { TetsmithError } from '../base/errors.js';
import type { Length } from './mesh-options.js';
import { badOption, checkLength } from './settings.js';

/** Options that give open surfaces a body. */
export interface WallOptions {
  /** Gives each sheet that encloses nothing a wall this thick, half to either side. */
  thickness?: Length;
  /** With `thickness`: makes a wall of every surface, also of one that encloses something. */
  shell?: boolean;
}

/** Options that say which solids the input stands for. */
export interface ComposeOptions extends WallOptions {
  /** Keeps the sheets that lie inside the mesh, such as cracks and membranes, as tagged faces of it. */
  keepSheets?: boolean;
  /** Makes each of the input's `parts` a region. Where two overlap the later wins, unless the earlier is nested in it. */
  regions?: boolean;
  /** Adds the space around the input as a last region, out to a box or a sphere. */
  surround?: 'box' | 'sphere';
  /** How far the surround stands off from the input. Default `'20%'`. */
  padding?: Length;
}

export function checkSwitch(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== 'boolean') throw badOption(name, value, 'true or false');
}

export function validateComposeOptions(options: ComposeOptions & { inside?: string }): void {
  const { thickness, shell, keepSheets, surround, padding } = options;
  checkLength('thickness', thickness);
  checkLength('padding', padding);
  for (const name of ['shell', 'keepSheets', 'regions'] as const) checkSwitch(name, options[name]);
  if (surround !== undefined && surround !== 'box' && surround !== 'sphere')
    throw badOption('surround', surround, 'box or sphere');
  const refuse = (message: string): never => {
    throw new TetsmithError('bad-option', message);
  };
  if (shell && thickness === undefined) refuse('shell needs a thickness');
  if (keepSheets && thickness !== undefined) refuse('keepSheets cannot go with a thickness, which leaves no sheets');
  if (padding !== undefined && !surround && options.inside !== 'all') refuse('padding needs a surround');
}
