import { concatenate, indexOfText, latin1 } from '../bytes.js';
import type { Geometry } from '../model.js';
import { CUT_SHORT, DAMAGED, grouped, quoted, type Source } from '../source.js';
import { isScalar } from '../values.js';
import { geometryOf, type Piece, POLY_DATA_TYPES } from './vtk-cells.js';
import { mayHoldLabels } from './vtk-labels.js';
import { type Appended, ArrayDecoder, type DataArray } from './vtu-arrays.js';
import { type Attributes, parseXml } from './xml.js';

/** Each list of cells: its element, the attribute that counts it, and its type unless an array gives that. */
const CELL_LISTS: [element: string, count: string, type?: number][] = [
  ['Cells', 'NumberOfCells'],
  ...['Verts', 'Lines', 'Polys', 'Strips'].map((name, i): [string, string, number] => [
    name,
    `NumberOf${name}`,
    POLY_DATA_TYPES[i],
  ]),
];

interface PieceElement {
  attributes: Attributes;
  /** By `Parent/name`, the name in lower case. The coordinates are `Points/`, whatever they are called. */
  arrays: Map<string, DataArray>;
}

interface Outline {
  file: Attributes;
  pieces: PieceElement[];
  fields: DataArray[];
  offsets: number[];
}

/** Reads VTK's XML formats for unstructured grids and polygonal data. */
export async function read(bytes: Uint8Array, source: Source): Promise<Geometry> {
  const { pieces, fieldData } = await decodeFile(bytes, source);
  return geometryOf(pieces, fieldData, source);
}

export async function decodeFile(
  bytes: Uint8Array,
  source: Source,
): Promise<{ pieces: Piece[]; fieldData: Map<string, Float64Array> }> {
  const { xml, ...appended } = splitAppended(bytes);
  const { file, pieces, fields, offsets } = outlineOf(xml, source);
  const decoder = new ArrayDecoder(file, { ...appended, offsets }, source);
  const fieldData = new Map<string, Float64Array>();
  for (const field of fields) fieldData.set(field.attributes.Name ?? '', await decoder.decode(field));
  const decoded: Piece[] = [];
  for (const piece of pieces) decoded.push(await decodePiece(piece, decoder, source));
  return { pieces: decoded, fieldData };
}

/** Raw appended data are not XML, so they are cut off and the document is closed in their place. */
function splitAppended(bytes: Uint8Array): Omit<Appended, 'offsets'> & { xml: Uint8Array } {
  const start = indexOfText(bytes, '<AppendedData');
  const underscore = start < 0 ? -1 : indexOfText(bytes, '_', start);
  if (underscore < 0) return { xml: bytes, bytes: new Uint8Array(), base64: false };
  const xml = concatenate([bytes.subarray(0, start), new TextEncoder().encode('</VTKFile>')]);
  const base64 = latin1(bytes.subarray(start, Math.min(underscore, start + 200))).includes('base64');
  const end = base64 ? indexOfText(bytes, '<', underscore) : -1;
  return { xml, bytes: bytes.subarray(underscore + 1, end < 0 ? undefined : end), base64 };
}

function outlineOf(xml: Uint8Array, source: Source): Outline {
  const outline: Outline = { file: {}, pieces: [], fields: [], offsets: [] };
  const path: string[] = [];
  let array: DataArray | undefined;
  parseXml(xml, source, {
    open(name, attributes, fail) {
      const parent = path.at(-1);
      path.push(name);
      if (name === 'VTKFile') {
        outline.file = attributes;
        const { type = '' } = attributes;
        if (type === 'UnstructuredGrid' || type === 'PolyData') return;
        fail(`holds a ${quoted(type)}; save it as one unstructured grid (.vtu) or as polygonal data (.vtp)`);
      }
      if (name === 'Piece') outline.pieces.push({ attributes, arrays: new Map() });
      if (attributes.offset) outline.offsets.push(Number(attributes.offset));
      if (name !== 'DataArray') return;
      array = { attributes, text: [] };
      const key = `${parent}/${parent === 'Points' ? '' : parent?.endsWith('Data') ? attributes.Name : attributes.Name?.toLowerCase()}`;
      if (parent !== 'FieldData') outline.pieces.at(-1)?.arrays.set(key, array);
      else if (/int/i.test(attributes.type ?? '')) outline.fields.push(array);
    },
    close: () => path.pop(),
    data(text) {
      if (path.at(-1) === 'DataArray') array?.text.push(text);
    },
  });
  return outline;
}

async function decodePiece(
  { attributes, arrays }: PieceElement,
  decoder: ArrayDecoder,
  source: Source,
): Promise<Piece> {
  const decode = async (key: string, count?: number): Promise<Float64Array> => {
    if (count === 0) return new Float64Array();
    const values = await decoder.decode(arrays.get(key) ?? source.fail(`has no array ${key}; ${DAMAGED}`));
    if (count === undefined || values.length === count) return values;
    return source.fail(`its array ${key} has ${grouped(values.length)} of ${grouped(count)} values; ${CUT_SHORT}`);
  };
  const points = await decode('Points/', 3 * Number(attributes.NumberOfPoints));
  const piece: Piece = { points, cells: [], cellData: new Map(), vertexFields: [], cellFields: [] };
  for (const [element, counter, type] of CELL_LISTS) {
    const ends = await decode(
      `${element}/offsets`,
      Number(attributes[counter] ?? (arrays.has(`${element}/offsets`) ? NaN : 0)),
    );
    if (ends.length === 0) continue;
    const types = type ?? (await decode(`${element}/types`, ends.length));
    piece.cells.push({ connectivity: await decode(`${element}/connectivity`), ends, types });
  }
  for (const [key, array] of arrays) {
    const { Name: name = '', type = '', NumberOfComponents = 1 } = array.attributes;
    const [isOnCells, components, isWhole] = [
      key.startsWith('CellData/'),
      Number(NumberOfComponents),
      /int/i.test(type),
    ];
    const mayLabel = isOnCells && components === 1 && mayHoldLabels(name, isWhole);
    const isKept =
      source.options.keepFields && (isOnCells || key.startsWith('PointData/')) && isScalar(type.toLowerCase());
    if (!mayLabel && !isKept) continue;
    const values = await decode(key);
    if (mayLabel) piece.cellData.set(name, values);
    if (isKept) piece[isOnCells ? 'cellFields' : 'vertexFields'].push({ name, components, values, isWhole });
  }
  return piece;
}
