// VTK's parallel format: an index that names a .vtu file for each piece.
import { joined } from '../../../kernel/arrays.js';
import type { MeshField } from '../../base/types.js';
import { PointTable } from '../../mesh/point-table.js';
import type { Geometry } from '../model.js';
import { DAMAGED, Source, grouped, quoted, tooLarge } from '../source.js';
import { outOfRange } from '../surface-builder.js';
import { unwrap } from '../unwrap.js';
import { type Piece, geometryOf } from './vtk-cells.js';
import { decodeFile } from './vtu.js';
import { parseXml } from './xml.js';

const EMPTY_CELL = 0;
/** The bit of `vtkGhostType` for a cell that belongs to another piece. */
const DUPLICATE_CELL = 1;

export interface Index {
  files: string[];
  /** The name of the array with the vertices' numbers in the whole. */
  globalIds?: string;
}

export interface PieceFile {
  source: Source;
  bytes: number;
  fieldData: Map<string, Float64Array>;
  pieces: (Piece & { numbers?: Float64Array })[];
}

export function readIndex(bytes: Uint8Array, source: Source): Index {
  const index: Index = { files: [] };
  parseXml(bytes, source, {
    open(name, { Source: file, GlobalIds }, fail) {
      if (name === 'PPointData') index.globalIds = GlobalIds;
      if (name === 'Piece')
        index.files.push(file?.replaceAll('\\', '/') ?? fail(`has a piece without a Source; ${DAMAGED}`));
    },
  });
  return index.files.length > 0 ? index : source.fail(`names no pieces; ${DAMAGED}`);
}

/** One of the files that an index names, without its ghost cells. */
export async function readPieceFile(file: string, { globalIds }: Index, index: Source): Promise<PieceFile> {
  const { options } = index;
  const bytes =
    (await options.readCompanion?.(file)) ??
    index.fail(`needs its piece ${quoted(file)}, which is not beside it; copy that file there`);
  const source = new Source(`${index.name}: ${quoted(file)}`, { ...options, keepFields: true }, index.warnings);
  const { pieces, fieldData } = await decodeFile(await unwrap(bytes, source), source);
  const isNumbering = ({ name }: MeshField): boolean =>
    globalIds ? name === globalIds : /^global(node|point)ids?$/i.test(name);
  const own = pieces.map(({ vertexFields, cellFields, ...piece }) => {
    const ghosts = cellFields.find(({ name }) => name === 'vtkGhostType')?.values;
    const types = piece.cells[0]?.types;
    if (typeof types === 'object') ghosts?.forEach((bits, cell) => bits & DUPLICATE_CELL && (types[cell] = EMPTY_CELL));
    const numbers = vertexFields.find(isNumbering)?.values;
    if (
      numbers &&
      (3 * numbers.length !== piece.points.length || !numbers.every((x) => Number.isSafeInteger(x) && x >= 0))
    )
      source.fail(`does not give each of its points a global number; ${DAMAGED}`);
    const fields = options.keepFields
      ? { vertexFields: vertexFields.filter((field) => !isNumbering(field)), cellFields }
      : { vertexFields: [], cellFields: [] };
    return { ...piece, ...fields, numbers };
  });
  return { source, bytes: bytes.length, fieldData, pieces: own };
}

/** All the pieces as one mesh. Vertices with one global number are merged, or without such numbers those at one place. */
export async function read(bytes: Uint8Array, source: Source): Promise<Geometry> {
  const index = readIndex(bytes, source);
  const files: PieceFile[] = [];
  let total = 0;
  for (const file of index.files) {
    files.push(await readPieceFile(file, index, source));
    if ((total += files.at(-1)!.bytes) > source.maxBytes)
      throw tooLarge(source.name, 'its pieces hold', source.maxBytes);
  }
  const pieces = files.flatMap((file) => file.pieces).filter(({ points }) => points.length > 0);
  const { places, count } = placesOf(pieces);
  const byVertex = (components: number, valuesOf: (piece: Piece) => Float64Array | undefined): Float64Array => {
    const all = new Float64Array(components * count);
    pieces.forEach((piece, i) =>
      valuesOf(piece)?.forEach(
        (x, at) => (all[components * places[i][Math.floor(at / components)] + (at % components)] = x),
      ),
    );
    return all;
  };
  const points = byVertex(3, (piece) => piece.points);
  pieces.forEach((piece, i) => {
    const moved = piece.points.findIndex((x, at) => x !== points[3 * places[i][Math.floor(at / 3)] + (at % 3)]);
    if (moved >= 0 && piece.numbers)
      source.fail(
        `its pieces put the point ${grouped(piece.numbers[Math.floor(moved / 3)])} in different places; ${DAMAGED}`,
      );
  });
  const byCell = (valuesOf: (piece: Piece) => Float64Array | undefined): Float64Array =>
    joined(
      Float64Array,
      pieces.map((piece) => valuesOf(piece) ?? source.fail(`its pieces do not all have the same arrays; ${DAMAGED}`)),
    );
  const named = (fields: MeshField[], name: string): Float64Array | undefined =>
    fields.find((field) => field.name === name)?.values;
  const { cellData = new Map(), vertexFields = [], cellFields = [] } = pieces[0] ?? {};
  const whole: Piece = {
    points,
    cells: pieces.flatMap(({ cells }, i) =>
      cells.map((list) => ({
        ...list,
        connectivity: list.connectivity.map(
          (vertex) => places[i][vertex] ?? source.fail(`a cell ${outOfRange(vertex, places[i].length, 0)}`),
        ),
      })),
    ),
    cellData: new Map([...cellData.keys()].map((name) => [name, byCell((piece) => piece.cellData.get(name))])),
    vertexFields: vertexFields.map((field) => ({
      ...field,
      values: byVertex(field.components, (piece) => named(piece.vertexFields, field.name)),
    })),
    cellFields: cellFields.map((field) => ({
      ...field,
      values: byCell((piece) => named(piece.cellFields, field.name)),
    })),
  };
  return geometryOf([whole], new Map(files.flatMap(({ fieldData }) => [...fieldData])), source);
}

/** For each piece, the place of each of its points among those of the whole. */
function placesOf(pieces: PieceFile['pieces']): { places: Int32Array[]; count: number } {
  if (pieces.every(({ numbers }) => numbers)) {
    const sorted = joined(
      Float64Array,
      pieces.map(({ numbers }) => numbers!),
    ).sort();
    const distinct = sorted.filter((number, i) => number !== sorted[i - 1]);
    const ranks =
      distinct.at(-1) === distinct.length - 1 ? undefined : new Map(Array.from(distinct, (number, i) => [number, i]));
    const places = pieces.map(({ numbers }) => Int32Array.from(numbers!, (number) => ranks?.get(number) ?? number));
    return { places, count: distinct.length };
  }
  const table = new PointTable();
  const places = pieces.map(({ points }) =>
    new Int32Array(points.length / 3).map((_, vertex) => table.add(points, vertex)),
  );
  return { places, count: table.count };
}
