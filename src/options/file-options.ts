import type { Surface } from '../base/types.js';
import type { OptionTable } from './definition.js';
import { SWITCH, oneOf, valueType } from './values.js';

/** Options of `readModel`. */
export interface ReadOptions {
  /** The most that a file may hold or unpack to. It also bounds the triangles that instances may multiply to. */
  maxBytes?: number;
  /** Keeps prisms, pyramids and hexahedra as they are. Without it they are split into tetrahedra. */
  keepCells?: boolean;
  /** Reads the fields on the vertices and cells of a VTK or Gmsh mesh, and the references of Medit's vertices. */
  keepFields?: boolean;
  /**
   * Fetches a file that belongs to the model, by a path inside the model's folder: a glTF buffer, or TetGen's `.node`
   * beside its `.ele`. Gives `undefined` where there is no such file.
   */
  readCompanion?: (path: string) => Promise<Uint8Array | undefined>;
}

export const READ_OPTIONS = {
  maxBytes: {
    type: valueType('bytes', (value) => typeof value === 'number' && value >= 0, 'a number of bytes'),
    default: 2e9 as number,
    defaultText: '2GB',
    flag: '--max-file-size',
    placeholder: 'size',
    help: 'refuse a larger input',
  },
  keepCells: { type: SWITCH },
  keepFields: { type: SWITCH },
  readCompanion: {},
} satisfies OptionTable<ReadOptions>;

/** Options of `writeVolume` and `writeSurface`. A format ignores those that it has no use for. */
export interface WriteOptions {
  /** Binary or ASCII, where a format has both. By default STL and PLY are binary, and the others ASCII. */
  binary?: boolean;
  /** The version of Gmsh's format; 4.1 by default. */
  mshVersion?: '4.1' | '2.2';
  /** Leaves the boundary faces out of MSH, Medit, VTK and VTU files, for programs that accept only tetrahedra. */
  volumeOnly?: boolean;
  /** What the result was made from. An `.html` page shows it too, and can mesh it again. */
  input?: { name: string; surface: Surface };
}

export const WRITE_OPTIONS = {
  binary: {
    type: SWITCH,
    help: 'write the binary form of a format that has both (default for STL and PLY)',
    aliases: [{ flags: '--ascii', syntax: 'off', help: 'write the text form (default for the other formats)' }],
  },
  volumeOnly: { type: SWITCH, help: 'leave the boundary faces out, for programs that accept only tetrahedra' },
  mshVersion: {
    type: oneOf('2.2', '4.1'),
    default: '4.1',
    placeholder: 'version',
    help: 'the version of .msh files: 2.2 or 4.1',
  },
  input: {},
} satisfies OptionTable<WriteOptions>;
