import type { OptionTable } from './definition.js';
import { LENGTH, type Length, SWITCH, oneOf } from './values.js';
import type { Formula } from '../base/types.js';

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
  /** Keeps the surround, and drops the parts inside it. Without a `surround` it is a box. */
  onlySurround?: boolean;
  /** How far the surround stands off from the input. Default `'20%'`. */
  padding?: Length;
}

export const COMPOSE_OPTIONS = {
  thickness: { type: LENGTH, help: 'give each sheet that encloses nothing a wall this thick' },
  shell: {
    type: SWITCH,
    help: 'with --thickness: make a wall of every surface, also of a closed one',
    conflict: ({ thickness }: WallOptions) => thickness === undefined && 'shell needs a thickness',
  },
  keepSheets: {
    type: SWITCH,
    help: 'keep the sheets inside the solid as tagged faces',
    conflict: ({ thickness }) =>
      thickness !== undefined && 'keepSheets cannot go with a thickness, which leaves no sheets',
  },
  regions: {
    type: SWITCH,
    defaultText: 'one for each file',
    help: 'make a region of each named part of a file',
    aliases: [{ flags: '--one-solid', syntax: 'off', help: 'mesh several files as pieces of one solid' }],
  },
  surround: {
    type: oneOf('box', 'sphere'),
    placeholder: 'shape',
    help: 'add the space around the input as a region: box or sphere',
  },
  onlySurround: {
    type: SWITCH,
    help: 'keep the space around the input and drop the parts, for a flow around them',
    conflict: ({ embed }: ComposeOptions & { embed?: boolean }) => embed && 'onlySurround cannot go with an embedding',
  },
  padding: {
    type: LENGTH,
    default: '20%',
    help: 'how far the surround stands off',
    conflict: ({ surround, onlySurround, inside }: ComposeOptions & { inside?: string }) =>
      !surround && !onlySurround && inside !== 'all' && 'padding needs a surround',
  },
} satisfies OptionTable<ComposeOptions>;

/** The shape of the surround, which `inside: 'all'` and `onlySurround` ask for too. */
export function surroundOf(options: ComposeOptions & { inside?: string }): ComposeOptions['surround'] {
  return options.surround ?? (options.inside === 'all' || options.onlySurround ? 'box' : undefined);
}

/** Whether an input stands for anything but the one solid that it bounds. */
export function asksForComposing(formula: Formula | undefined, options: ComposeOptions): boolean {
  const { thickness, keepSheets, regions } = options;
  return formula !== undefined || thickness !== undefined || Boolean(keepSheets || regions || surroundOf(options));
}
