import type { Geometry } from '../model.js';
import { Scanner } from '../scanner.js';
import { DAMAGED, quoted, type Source, unescaped } from '../source.js';
import { BinaryValues, isScalar, type Scalar, TextValues, type Values } from '../values.js';
import { type Cells, geometryOf, type Piece, POLY_DATA_TYPES } from './vtk-cells.js';
import { mayHoldLabels } from './vtk-labels.js';

const TYPE_NAMES = new Map<string, Scalar>([
  ['char', 'int8'],
  ['signed_char', 'int8'],
  ['unsigned_char', 'uint8'],
  ['short', 'int16'],
  ['unsigned_short', 'uint16'],
  ['int', 'int32'],
  ['vtkidtype', 'int32'],
  ['unsigned_int', 'uint32'],
  ['long', 'int64'],
  ['unsigned_long', 'uint64'],
  ['float', 'float32'],
  ['double', 'float64'],
]);
const POLY_DATA_LISTS = ['vertices', 'lines', 'polygons', 'triangle_strips'];
/** The attributes whose header is a name and a type, with their numbers of components. */
const COMPONENTS = new Map(
  Object.entries({ vectors: 3, normals: 3, tensors: 9, tensors6: 6, global_ids: 1, pedigree_ids: 1 }),
);

export function read(bytes: Uint8Array, source: Source): Geometry {
  return new LegacyReader(new Scanner(bytes, source)).read();
}

class LegacyReader {
  private readonly values: Values;
  private readonly piece: Piece = {
    points: new Float64Array(),
    cells: [],
    cellData: new Map(),
    vertexFields: [],
    cellFields: [],
  };
  private readonly fieldData = new Map<string, Float64Array>();
  /** What the attributes that follow belong to. */
  private owner = { kind: 'dataset', count: 0 };

  constructor(private readonly scanner: Scanner) {
    scanner.more();
    scanner.skipLine();
    // The title is any text, or none. So it is told from the line after it, which is one word and precedes the data set.
    const takeForm = (): boolean | undefined => {
      const start = scanner.at;
      const isBinary = scanner.accept('binary');
      if ((isBinary || scanner.accept('ascii')) && !scanner.moreOnLine() && scanner.accept('dataset')) return isBinary;
      scanner.at = start;
      return undefined;
    };
    let binary = takeForm();
    if (binary === undefined) {
      scanner.more();
      scanner.skipLine();
      binary = takeForm();
    }
    if (binary === undefined) scanner.expect('dataset');
    this.values = binary ? new BinaryValues(scanner, false) : new TextValues(scanner);
  }

  read(): Geometry {
    const { scanner, piece } = this;
    const kind = scanner.word();
    if (kind !== 'polydata' && kind !== 'unstructured_grid') {
      scanner.fail(`holds a ${quoted(kind)} data set; save its surface, or save it as an unstructured grid`);
    }
    const lists: Cells[] = [];
    while (scanner.more()) {
      const start = scanner.at;
      const keyword = scanner.word();
      const list = POLY_DATA_LISTS.indexOf(keyword);
      if (keyword === 'points') piece.points = this.readArray(3 * scanner.count('points', 3), this.readType(), 3);
      else if (keyword === 'cells') lists[0] = this.readCells(new Float64Array());
      else if (list >= 0) lists[list] = this.readCells(POLY_DATA_TYPES[list]);
      else if (keyword === 'cell_types' && lists[0]) lists[0].types = this.readArray(scanner.integer(), 'int32');
      else if (keyword === 'cell_data' || keyword === 'point_data')
        this.owner = { kind: keyword, count: scanner.integer() };
      else if (!this.readAttribute(keyword)) {
        scanner.at = start;
        if (this.owner.kind === 'dataset') scanner.unexpected('a keyword');
        scanner.source.warn(`its data from ${quoted(keyword)} on were left out; the geometry is not affected`);
        break;
      }
    }
    piece.cells = lists.filter(Boolean);
    return geometryOf([piece], this.fieldData, scanner.source);
  }

  private readCells(types: Cells['types']): Cells {
    const { scanner } = this;
    const count = scanner.count('cells', 1);
    const size = scanner.count('indices', 1);
    const headerEnd = scanner.at;
    if (scanner.accept('offsets')) {
      const ends = this.readArray(count, this.readType()).subarray(1);
      scanner.expect('connectivity');
      return { connectivity: this.readArray(size, this.readType()), ends, types };
    }
    // Before version 5, each cell starts with its length.
    scanner.at = headerEnd;
    const connectivity = this.readArray(size, 'int32');
    const ends = new Float64Array(count);
    for (let cell = 0, from = 0, to = 0; cell < count; cell++) {
      const length = connectivity[from++];
      if (!(length >= 0 && from + length <= size))
        this.values.fail(`its cells do not add up to their size; ${DAMAGED}`);
      connectivity.copyWithin(to, from, from + length);
      from += length;
      ends[cell] = to += length;
    }
    return { connectivity, ends, types };
  }

  /** Says whether it knew the keyword. */
  private readAttribute(keyword: string): boolean {
    const { scanner } = this;
    const { count } = this.owner;
    if (keyword === 'field') {
      scanner.word();
      for (let left = scanner.integer(); left > 0; left--) {
        if (scanner.accept('null_array')) continue;
        this.readData(this.readName(), scanner.integer(), scanner.integer());
      }
    } else if (keyword === 'scalars') {
      const name = this.readName();
      const type = scanner.word();
      const components = scanner.moreOnLine() ? scanner.integer() : 1;
      const headerEnd = scanner.at;
      if (scanner.accept('lookup_table')) scanner.word();
      else scanner.at = headerEnd;
      this.readData(name, components, count, type);
    } else if (COMPONENTS.has(keyword)) {
      this.readData(this.readName(), COMPONENTS.get(keyword)!, count);
    } else if (keyword === 'texture_coordinates') {
      this.readData(this.readName(), scanner.integer(), count);
    } else if (keyword === 'color_scalars' || keyword === 'lookup_table') {
      scanner.word();
      this.skipArray(scanner.integer() * (keyword === 'lookup_table' ? 4 : count), 'uint8', 0);
    } else {
      return false;
    }
    return true;
  }

  /** Keeps the arrays that hold or name labels, and passes over the others. */
  private readData(name: string, components: number, tuples: number, typeName: string = this.scanner.word()): void {
    const count = components * tuples;
    if (typeName === 'string' || typeName === 'utf8_string') return this.skipStrings(count);
    // In binary, eight bits share a byte.
    if (typeName === 'bit')
      return this.skipArray(this.values instanceof TextValues ? count : Math.ceil(count / 8), 'uint8', components);
    const type = this.readType(typeName);
    const { kind } = this.owner;
    const isWhole = type.includes('int');
    const mayLabel = kind === 'cell_data' && components === 1 && mayHoldLabels(name, isWhole);
    const isKept = kind !== 'dataset' && this.scanner.source.options.keepFields;
    if (mayLabel || isKept) {
      const values = this.readArray(count, type, components, 'nextResult');
      if (mayLabel) this.piece.cellData.set(name, values);
      if (isKept)
        this.piece[kind === 'cell_data' ? 'cellFields' : 'vertexFields'].push({ name, components, values, isWhole });
    } else if (kind === 'dataset' && count === 2 && type.includes('int'))
      this.fieldData.set(name, this.readArray(count, type, components));
    else this.skipArray(count, type, components);
  }

  /** Names escape spaces and other bytes as URLs do. */
  private readName(): string {
    const { scanner } = this;
    scanner.more();
    const start = scanner.at;
    scanner.skipWord();
    return unescaped(scanner.source.decodeName(scanner.bytes.subarray(start, scanner.at)));
  }

  private readType(word: string = this.scanner.word()): Scalar {
    const name = word.replace(/^vtktype/, '');
    if (isScalar(name)) return name;
    return (
      TYPE_NAMES.get(name) ?? this.scanner.fail(`has an array of the unknown type ${quoted(name)}; save it as .vtu`)
    );
  }

  private readArray(
    count: number,
    type: Scalar,
    components: number = 1,
    next: 'next' | 'nextResult' = 'next',
  ): Float64Array {
    this.scanner.checkRoom(count, 'values', 1);
    this.values.begin();
    const array = new Float64Array(count);
    for (let i = 0; i < count; i++) array[i] = this.values[next](type);
    this.skipMetadata(components);
    return array;
  }

  private skipArray(count: number, type: Scalar, components: number): void {
    this.values.begin();
    this.values.skip(type, count);
    this.skipMetadata(components);
  }

  /** In ASCII a string is a line. In binary the top two bits of its length say whether that takes 8, 4, 2 or 1 bytes. */
  private skipStrings(count: number): void {
    const { scanner, values } = this;
    scanner.checkRoom(count, 'strings', 1);
    scanner.skipLine();
    for (let i = 0; i < count; i++) {
      if (values instanceof TextValues) {
        scanner.skipLine();
        continue;
      }
      const first = values.next('uint8');
      let length = first & 63;
      for (let left = 8 >> (first >> 6); left > 1; left--) length = 256 * length + values.next('uint8');
      values.skip('uint8', length);
    }
    this.skipMetadata(1);
  }

  /** A block of metadata ends at a blank line, but a component without a name has one too. */
  private skipMetadata(components: number): void {
    const { scanner } = this;
    if (!scanner.accept('metadata')) return;
    scanner.skipLine();
    while (scanner.moreOnLine()) {
      const lines = scanner.accept('component_names') ? 1 + components : 1;
      for (let i = 0; i < lines && scanner.at < scanner.bytes.length; i++) scanner.skipLine();
    }
  }
}
