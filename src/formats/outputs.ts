import { TetsmithError } from '../base/errors.js';
import type { Warning } from '../base/report.js';
import { extensionOf } from './detect.js';

export type { WriteOptions } from '../options/file-options.js';

/** A file to be saved: its name, and its bytes in pieces that follow one another. */
export interface OutputFile {
  name: string;
  chunks: Iterable<Uint8Array>;
  /** A file that is the user's to edit: one that is there already must be left as it is. */
  onlyIfMissing?: boolean;
  /** What the surface has that the file has no place for. */
  warnings?: Warning[];
}

export interface OutputFormat {
  /** In lower case, with its dot. */
  extension: string;
  title: string;
  /** A page shows a volume or a surface, whichever it is given. */
  kind: 'volume' | 'surface' | 'page' | 'picture';
  /** Whether coordinates are rounded to 32 bits. All other formats read back exactly. */
  float32: boolean;
  /** The extensions of the files that are written beside it. */
  companions: string[];
  /** For a format that takes a whole folder: the paths of its other files in there. */
  inFolder?: string[];
  /** What it has no way to hold. */
  lacks?: keyof typeof LACKS;
  /** An optional package that writing it needs. */
  needs?: string;
}

const LACKS = {
  mixedCells: 'holds only tetrahedra; add --cells tetrahedra, or choose another format',
  midNodes: 'holds no ten-node elements; choose four-node ones, or another format',
};

const FOAM_FILES = [
  ...['points', 'faces', 'owner', 'neighbour', 'boundary', 'cellZones', 'faceZones', 'pointZones'].map(
    (name) => `constant/polyMesh/${name}`,
  ),
  ...['controlDict', 'fvSchemes', 'fvSolution'].map((name) => `system/${name}`),
];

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
  format('.meshb', 'binary Medit', 'volume'),
  format('.vtu', 'VTK XML', 'volume'),
  format('.pvtu', 'VTK XML in pieces', 'volume', { companions: ['_0.vtu'] }),
  format('.vtk', 'legacy VTK', 'volume'),
  format('.node', 'TetGen', 'volume', { companions: ['.ele', '.face'], lacks: 'mixedCells' }),
  format('.ele', 'TetGen', 'volume', { companions: ['.node', '.face'], lacks: 'mixedCells' }),
  format('.face', 'TetGen', 'volume', { companions: ['.node', '.ele'], lacks: 'mixedCells' }),
  format('.inp', 'Abaqus and CalculiX', 'volume'),
  format('.bdf', 'Nastran', 'volume'),
  format('.nas', 'Nastran', 'volume'),
  format('.xdmf', 'XDMF', 'volume', {
    companions: ['.h5', '.facets.xdmf', '.facets.h5'],
    lacks: 'mixedCells',
    needs: 'h5wasm',
  }),
  format('.exo', 'Exodus II', 'volume'),
  format('.e', 'Exodus II', 'volume'),
  format('.su2', 'SU2', 'volume', { lacks: 'midNodes' }),
  format('.feb', 'FEBio', 'volume'),
  format('.foam', 'OpenFOAM', 'volume', { inFolder: FOAM_FILES, lacks: 'midNodes' }),
  format('.json', 'JSON arrays', 'volume'),
  format('.stl', 'STL', 'surface', { float32: true }),
  format('.obj', 'Wavefront OBJ', 'surface'),
  format('.ply', 'PLY', 'surface'),
  format('.off', 'OFF', 'surface'),
  format('.3mf', '3MF', 'surface'),
  format('.glb', 'binary glTF', 'surface', { float32: true }),
  format('.svg', 'SVG', 'picture'),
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

/** Refuses a name whose format cannot hold what a mesh has, or is going to have. */
export function checkFormatHolds(name: string, has: Record<keyof typeof LACKS, boolean>): void {
  const { title, lacks, kind } = requireOutputFormat(name);
  if (kind === 'picture')
    throw new TetsmithError('bad-output', `${name}: ${title} shows only a flat mesh of a drawing; .html shows any`);
  if (lacks && has[lacks]) throw new TetsmithError('bad-output', `${name}: ${title} ${LACKS[lacks]}`);
}

/** The highest order of the triangles that each format holds in a mesh of the plane. */
// prettier-ignore
const PLANAR_ORDERS: Record<string, number> = {
  '.msh': 3, '.mesh': 3, '.meshb': 3, '.vtu': 3, '.vtk': 3, '.json': 3, '.svg': 3, '.html': 3, '.node': 2, '.ele': 2,
  '.inp': 2, '.stl': 1, '.obj': 1, '.ply': 1, '.off': 1, '.3mf': 1, '.glb': 1,
};

export function holdsTriangles(extension: string, order: number): boolean {
  return PLANAR_ORDERS[extension] >= order;
}

/** Refuses a name whose format cannot hold a mesh of the plane of this order. */
export function checkFormatHoldsTriangles(name: string, order: number, hasQuadrilaterals: boolean): void {
  const { extension, title, lacks } = requireOutputFormat(name);
  if (hasQuadrilaterals && lacks === 'mixedCells' && extension in PLANAR_ORDERS)
    throw new TetsmithError(
      'bad-output',
      `${name}: Triangle's files hold no quadrilaterals; --cells tetrahedra splits them`,
    );
  if (holdsTriangles(extension, order)) return;
  const choices = Object.keys(PLANAR_ORDERS).filter((other) => holdsTriangles(other, order));
  const what = extension in PLANAR_ORDERS ? `triangles of order ${order}` : 'meshes of the plane';
  throw new TetsmithError(
    'bad-output',
    `${name}: ${what} cannot be written as ${title}; use one of ${choices.join(' ')}`,
  );
}

/** Every file that writing `name` makes: itself, then its companions. */
export function outputNames(name: string): string[] {
  const { extension, companions, inFolder } = requireOutputFormat(name);
  if (inFolder) return [name, ...inFolder.map((path) => name.replace(/[^/\\]*$/, '') + path)];
  return [name, ...companions.map((companion) => name.slice(0, -extension.length) + companion)];
}
