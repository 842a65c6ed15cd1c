import { TetsmithError } from '../base/errors.js';
import { extensionOf } from './detect.js';

export type { WriteOptions } from '../options/file-options.js';

/** A file to be saved: its name, and its bytes in pieces that follow one another. */
export interface OutputFile {
  name: string;
  chunks: Iterable<Uint8Array>;
}

export interface OutputFormat {
  /** In lower case, with its dot. */
  extension: string;
  title: string;
  /** A page shows a volume or a surface, whichever it is given. */
  kind: 'volume' | 'surface' | 'page';
  /** Whether coordinates are rounded to 32 bits. All other formats read back exactly. */
  float32: boolean;
  /** The extensions of the files that are written beside it. */
  companions: string[];
}

function format(
  extension: string,
  title: string,
  kind: OutputFormat['kind'],
  rest?: Partial<OutputFormat>,
): OutputFormat {
  return { extension, title, kind, float32: false, companions: [], ...rest };
}

export const OUTPUT_FORMATS: readonly OutputFormat[] = [
  format('.msh', 'Gmsh', 'volume'),
  format('.mesh', 'Medit', 'volume'),
  format('.vtu', 'VTK XML', 'volume'),
  format('.vtk', 'legacy VTK', 'volume'),
  format('.node', 'TetGen', 'volume', { companions: ['.ele', '.face'] }),
  format('.ele', 'TetGen', 'volume', { companions: ['.node', '.face'] }),
  format('.face', 'TetGen', 'volume', { companions: ['.node', '.ele'] }),
  format('.inp', 'Abaqus and CalculiX', 'volume'),
  format('.bdf', 'Nastran', 'volume'),
  format('.nas', 'Nastran', 'volume'),
  format('.json', 'JSON arrays', 'volume'),
  format('.stl', 'STL', 'surface', { float32: true }),
  format('.obj', 'Wavefront OBJ', 'surface'),
  format('.ply', 'PLY', 'surface'),
  format('.off', 'OFF', 'surface'),
  format('.3mf', '3MF', 'surface'),
  format('.glb', 'binary glTF', 'surface', { float32: true }),
  format('.html', 'Web page', 'page'),
];

/** The format that a file's name asks for, or nothing if none can be written. */
export function outputFormatOf(name: string): OutputFormat | undefined {
  const extension = extensionOf(name);
  return OUTPUT_FORMATS.find((candidate) => candidate.extension === extension);
}

/** As `outputFormatOf`, but a name that asks for no format, or for none of this `kind`, is an error. */
export function requireOutputFormat(name: string, kind?: OutputFormat['kind']): OutputFormat {
  const found = outputFormatOf(name);
  if (found && (!kind || found.kind === kind || found.kind === 'page')) return found;
  const choices = OUTPUT_FORMATS.filter((other) => !kind || other.kind === kind).map((other) => other.extension);
  const cause = found ? `${found.title} is not a ${kind} format` : 'the extension names no format that can be written';
  throw new TetsmithError('bad-output', `${name}: ${cause}; use one of ${choices.join(' ')}`);
}

/** Every file that writing `name` makes: itself, then its companions. */
export function outputNames(name: string): string[] {
  const { extension, companions } = requireOutputFormat(name);
  return [name, ...companions.map((companion) => name.slice(0, -extension.length) + companion)];
}
