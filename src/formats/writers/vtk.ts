import type { AnyMesh } from '../elements.js';
import type { WriteOptions } from '../outputs.js';
import { rowsOf, Sink } from '../sink.js';
import { spaceRemark } from '../space.js';
import { truncated } from './names.js';
import { type FieldArray, gridOf } from './vtk-grid.js';

/** VTK reads a name into 256 bytes, and an escaped byte takes three. */
const NAME_BYTES = 80;

/** Writes the layout of version 4.2, which old and new readers both take. Its binary form is big-endian. */
export function write(mesh: AnyMesh, options: WriteOptions): Uint8Array[] {
  const {
    connectivity,
    offsets,
    types,
    cellData,
    fieldData,
    cellFields = [],
    pointFields = [],
  } = gridOf(mesh, options);
  const sink = new Sink(false);
  const rows = rowsOf(sink, options.binary ?? false);
  const array = (header: string, values: Int32Array | Float64Array, perRow: number): void => {
    const put = values instanceof Int32Array ? rows.int32 : rows.float64;
    sink.text(`${header}\n`);
    for (let i = 0; i < values.length; i++) {
      put(values[i]);
      if ((i + 1) % perRow === 0) rows.endRow();
    }
    rows.endBlock();
  };

  sink.text(
    `# vtk DataFile Version 4.2\nWritten by tetsmith${spaceRemark(mesh.space, '. ')}\n${options.binary ? 'BINARY' : 'ASCII'}\n`,
  );
  sink.text('DATASET UNSTRUCTURED_GRID\n');
  array(`POINTS ${mesh.positions.length / 3} double`, mesh.positions, 3);
  sink.text(`CELLS ${types.length} ${types.length + connectivity.length}\n`);
  for (let cell = 0, at = 0; cell < types.length; cell++) {
    rows.int32(offsets[cell] - at);
    while (at < offsets[cell]) rows.int32(connectivity[at++]);
    rows.endRow();
  }
  rows.endBlock();
  array(`CELL_TYPES ${types.length}`, types, 1);
  // Gmsh gives up on a file whose field data come before its points.
  if (fieldData.length > 0) sink.text(`FIELD FieldData ${fieldData.length}\n`);
  for (const [name, values] of fieldData) array(`${escaped(name)} 1 2 int`, values, 2);
  sink.text(`CELL_DATA ${types.length}\nFIELD FieldData ${cellData.length + cellFields.length}\n`);
  for (const [name, values] of cellData) array(`${name} 1 ${types.length} int`, values, 1);
  const fields = (list: FieldArray[]): void => {
    for (const [name, values, components] of list) {
      const type = values instanceof Int32Array ? 'int' : 'double';
      array(`${escaped(name)} ${components} ${values.length / components} ${type}`, values, components);
    }
  };
  fields(cellFields);
  if (pointFields.length > 0)
    sink.text(`POINT_DATA ${mesh.positions.length / 3}\nFIELD FieldData ${pointFields.length}\n`);
  fields(pointFields);
  return sink.finish();
}

/** Names are escaped as in URLs. One that could pass for a keyword has its first letter escaped too. */
function escaped(name: string): string {
  const text = encodeURIComponent(truncated(name, NAME_BYTES));
  return /^(metadata|null_array)/i.test(text) ? `%${text.charCodeAt(0).toString(16)}${text.slice(1)}` : text;
}
