import type { AnyMesh } from '../elements.js';
import { bytesOf, concatenate, latin1 } from '../bytes.js';
import { type LongArray, asLongArray } from '../long-array.js';
import type { WriteOptions } from '../outputs.js';
import { Sink } from '../sink.js';
import { spaceRemark } from '../space.js';
import { xmlText } from './names.js';
import { type FieldArray, type Grid, gridOf } from './vtk-grid.js';

/** A multiple of three, so that the pieces of base64 join without padding. */
const BASE64_PIECE = 3 << 14;
const VALUES_PER_LINE = 12;

type Values = Float64Array | BigInt64Array | Int32Array | Uint8Array;
type Given = Values | LongArray<Values>;

/** The name under which the vertices of a piece have their numbers in the whole mesh. */
export const GLOBAL_IDS = 'GlobalNodeId';

/** A `Grid` whose large arrays need not be held. */
export interface XmlGrid extends Pick<Grid, 'fieldData' | 'cellFields' | 'pointFields'> {
  connectivity: Given;
  offsets: Given;
  types: Int32Array | LongArray<Uint8Array>;
  cellData: [name: string, values: Given][];
  globalIds?: BigInt64Array;
  space?: AnyMesh['space'];
}

export function write(mesh: AnyMesh, options: WriteOptions): Uint8Array[] {
  return writeGrid(mesh.positions, { ...gridOf(mesh, options), space: mesh.space }, options);
}

export function writeGrid(...given: Parameters<typeof streamGrid>): Uint8Array[] {
  return [...streamGrid(...given)];
}

/** `polyhedra` has the faces of cells that are polyhedra, and where each cell's faces end. */
export function* streamGrid(
  positions: Float64Array | LongArray<Float64Array>,
  grid: XmlGrid,
  options: WriteOptions,
  polyhedra?: { faces: Int32Array; faceoffsets: Int32Array },
): Generator<Uint8Array> {
  const sink = new Sink();
  function* array(name: string, given: Given, attributes = ''): Generator<Uint8Array> {
    const values = asLongArray(given);
    const format = options.binary ? 'binary' : 'ascii';
    sink.text(`<DataArray ${typeAttributes(values.kind)} Name="${xmlText(name)}"${attributes} format="${format}">\n`);
    yield* options.binary ? writeBase64(sink, values) : writeAscii(sink, values);
    sink.text('</DataArray>\n');
  }
  function* fields(list: FieldArray[] = []): Generator<Uint8Array> {
    for (const [name, values, components] of list) yield* array(name, values, componentsAttribute(components));
  }

  sink.text(
    `${xmlOpening('UnstructuredGrid')}${spaceRemark(grid.space, '<!-- ', ' -->\n')}<UnstructuredGrid>\n<FieldData>\n`,
  );
  // 3D Slicer reads the space from a string array, which meshio refuses. Without one it assumes LPS, so only RAS gets one.
  if (grid.space === 'RAS' && !options.volumeOnly)
    sink.text('<Array type="String" Name="SPACE" NumberOfTuples="1" format="ascii">82 65 83 0</Array>\n');
  for (const [name, values] of grid.fieldData) yield* array(name, values, ` NumberOfTuples="${values.length}"`);
  sink.text(`</FieldData>\n<Piece NumberOfPoints="${positions.length / 3}" NumberOfCells="${grid.types.length}">\n`);
  sink.text('<Points>\n');
  yield* array('Points', positions, componentsAttribute(3));
  sink.text('</Points>\n<Cells>\n');
  yield* array('connectivity', grid.connectivity);
  yield* array('offsets', grid.offsets);
  yield* array('types', grid.types instanceof Int32Array ? new Uint8Array(grid.types) : grid.types);
  for (const [name, values] of Object.entries(polyhedra ?? {})) yield* array(name, values);
  sink.text('</Cells>\n<CellData Scalars="region">\n');
  for (const [name, values] of grid.cellData) yield* array(name, values);
  yield* fields(grid.cellFields);
  sink.text('</CellData>\n');
  if (grid.pointFields?.length || grid.globalIds) {
    sink.text(grid.globalIds ? `<PointData GlobalIds="${GLOBAL_IDS}">\n` : '<PointData>\n');
    if (grid.globalIds) yield* array(GLOBAL_IDS, grid.globalIds);
    yield* fields(grid.pointFields);
    sink.text('</PointData>\n');
  }
  sink.text('</Piece>\n</UnstructuredGrid>\n</VTKFile>\n');
  yield* sink.finish();
}

export function xmlOpening(type: string): string {
  const root = `<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}

export function typeAttributes(values: Values): string {
  if (values instanceof BigInt64Array) return 'type="Int64" IdType="1"';
  return `type="${values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8'}"`;
}

export function componentsAttribute(components: number): string {
  return components > 1 ? ` NumberOfComponents="${components}"` : '';
}

function* writeAscii(sink: Sink, { length, pieces }: LongArray<Values>): Generator<Uint8Array> {
  let count = 0;
  for (const values of pieces()) {
    const real = values instanceof Float64Array;
    for (let i = 0; i < values.length; i++) {
      if (real) sink.real(values[i]);
      else sink.integer(Number(values[i]));
      if (++count % VALUES_PER_LINE === 0 || count === length) sink.endLine();
    }
    yield* sink.drain();
  }
}

/** Base64 in place, unlike raw data at the end, leaves the file well-formed XML. */
function* writeBase64(sink: Sink, { kind, length, pieces }: LongArray<Values>): Generator<Uint8Array> {
  let left = bytesOf(BigUint64Array.of(BigInt(length * kind.BYTES_PER_ELEMENT)));
  for (const values of pieces()) {
    const bytes = concatenate([left, bytesOf(values)]);
    const end = bytes.length - (bytes.length % 3);
    for (let at = 0; at < end; at += BASE64_PIECE)
      sink.text(btoa(latin1(bytes.subarray(at, Math.min(end, at + BASE64_PIECE)))));
    left = bytes.slice(end);
    yield* sink.drain();
  }
  sink.text(`${btoa(latin1(left))}\n`);
}
