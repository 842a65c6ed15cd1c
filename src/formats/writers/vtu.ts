import type { AnyMesh } from '../elements.js';
import { bytesOf, concatenate, latin1 } from '../bytes.js';
import type { WriteOptions } from '../outputs.js';
import { Sink } from '../sink.js';
import { spaceRemark } from '../space.js';
import { xmlText } from './names.js';
import { type FieldArray, type Grid, gridOf } from './vtk-grid.js';

/** A multiple of three, so that the pieces of base64 join without padding. */
const BASE64_PIECE = 3 << 14;
const VALUES_PER_LINE = 12;

type Values = Float64Array | Int32Array | Uint8Array;

export function write(mesh: AnyMesh, options: WriteOptions): Uint8Array[] {
  return writeGrid(mesh.positions, { ...gridOf(mesh, options), space: mesh.space }, options);
}

/** `polyhedra` has the faces of cells that are polyhedra, and where each cell's faces end. */
export function writeGrid(
  positions: Float64Array,
  grid: Omit<Grid, 'cellData'> & { cellData: [name: string, values: Values][]; space?: AnyMesh['space'] },
  options: WriteOptions,
  polyhedra?: { faces: Int32Array; faceoffsets: Int32Array },
): Uint8Array[] {
  const sink = new Sink();
  const array = (name: string, values: Values, attributes = ''): void => {
    const type = values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8';
    const format = options.binary ? 'binary' : 'ascii';
    sink.text(`<DataArray type="${type}" Name="${xmlText(name)}"${attributes} format="${format}">\n`);
    if (options.binary) writeBase64(sink, values);
    else writeAscii(sink, values);
    sink.text('</DataArray>\n');
  };

  sink.text('<?xml version="1.0" encoding="UTF-8"?>\n');
  sink.text('<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n');
  sink.text(`${spaceRemark(grid.space, '<!-- ', ' -->\n')}<UnstructuredGrid>\n<FieldData>\n`);
  // 3D Slicer reads the space from a string array, which meshio refuses. Without one it assumes LPS, so only RAS gets one.
  if (grid.space === 'RAS' && !options.volumeOnly)
    sink.text('<Array type="String" Name="SPACE" NumberOfTuples="1" format="ascii">82 65 83 0</Array>\n');
  for (const [name, values] of grid.fieldData) array(name, values, ` NumberOfTuples="${values.length}"`);
  sink.text(`</FieldData>\n<Piece NumberOfPoints="${positions.length / 3}" NumberOfCells="${grid.types.length}">\n`);
  sink.text('<Points>\n');
  array('Points', positions, ' NumberOfComponents="3"');
  sink.text('</Points>\n<Cells>\n');
  array('connectivity', grid.connectivity);
  array('offsets', grid.offsets);
  array('types', Uint8Array.from(grid.types));
  for (const [name, values] of Object.entries(polyhedra ?? {})) array(name, values);
  sink.text('</Cells>\n<CellData Scalars="region">\n');
  for (const [name, values] of grid.cellData) array(name, values);
  const fields = (list: FieldArray[] = []): void =>
    list.forEach(([name, values, components]) =>
      array(name, values, components > 1 ? ` NumberOfComponents="${components}"` : ''),
    );
  fields(grid.cellFields);
  sink.text('</CellData>\n');
  if (grid.pointFields?.length) {
    sink.text('<PointData>\n');
    fields(grid.pointFields);
    sink.text('</PointData>\n');
  }
  sink.text('</Piece>\n</UnstructuredGrid>\n</VTKFile>\n');
  return sink.finish();
}

function writeAscii(sink: Sink, values: Values): void {
  const real = values instanceof Float64Array;
  for (let i = 0; i < values.length; i++) {
    if (real) sink.real(values[i]);
    else sink.integer(values[i]);
    if ((i + 1) % VALUES_PER_LINE === 0 || i + 1 === values.length) sink.endLine();
  }
}

/** Base64 in place, unlike raw data at the end, leaves the file well-formed XML. */
function writeBase64(sink: Sink, values: Values): void {
  const bytes = concatenate([bytesOf(BigUint64Array.of(BigInt(values.byteLength))), bytesOf(values)]);
  for (let at = 0; at < bytes.length; at += BASE64_PIECE)
    sink.text(btoa(latin1(bytes.subarray(at, at + BASE64_PIECE))));
  sink.text('\n');
}
