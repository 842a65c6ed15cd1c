import type { AnyMesh } from '../elements.js';
import { type LongArray, asLongArray } from '../long-array.js';
import type { WriteOptions } from '../outputs.js';
import { rowsOf, Sink } from '../sink.js';
import { spaceRemark } from '../space.js';
import { truncated } from './names.js';
import { type FieldArray, type Grid, gridOf } from './vtk-grid.js';

/** VTK reads a name into 256 bytes, and an escaped byte takes three. */
const NAME_BYTES = 80;

type Given<Values extends Int32Array | Float64Array> = Values | LongArray<Values>;

/** A `Grid` whose large arrays need not be held. */
export interface LegacyGrid extends Pick<Grid, 'fieldData' | 'cellFields' | 'pointFields'> {
  /** For each cell its number of nodes, and then those. No cell lies across two pieces. */
  cells: Given<Int32Array>;
  types: Given<Int32Array>;
  cellData: [name: string, values: Given<Int32Array>][];
  space?: AnyMesh['space'];
}

export function write(mesh: AnyMesh, options: WriteOptions): Uint8Array[] {
  const { connectivity, offsets, ...grid } = gridOf(mesh, options);
  const cells = new Int32Array(offsets.length + connectivity.length);
  for (let cell = 0, at = 0; cell < offsets.length; cell++) {
    cells[cell + at] = offsets[cell] - at;
    while (at < offsets[cell]) cells[cell + at + 1] = connectivity[at++];
  }
  return [...streamLegacy(mesh.positions, { ...grid, cells, space: mesh.space }, options)];
}

/** Writes the layout of version 4.2, which old and new readers both take. Its binary form is big-endian. */
export function* streamLegacy(
  positions: Given<Float64Array>,
  grid: LegacyGrid,
  options: WriteOptions,
): Generator<Uint8Array> {
  const { cells, types, cellData, fieldData, cellFields = [], pointFields = [] } = grid;
  const sink = new Sink(false);
  const rows = rowsOf(sink, options.binary ?? false);
  /** Without `perRow`, each row starts with the number of its other values. */
  function* array(header: string, given: Given<Int32Array | Float64Array>, perRow?: number): Generator<Uint8Array> {
    sink.text(`${header}\n`);
    for (const values of asLongArray(given).pieces()) {
      const put = values instanceof Int32Array ? rows.int32 : rows.float64;
      for (let at = 0; at < values.length; rows.endRow())
        for (const end = at + (perRow ?? values[at] + 1); at < end; at++) put(values[at]);
      yield* sink.drain();
    }
    rows.endBlock();
  }
  function* fields(list: FieldArray[]): Generator<Uint8Array> {
    for (const [name, values, components] of list) {
      const type = values instanceof Int32Array ? 'int' : 'double';
      yield* array(`${escaped(name)} ${components} ${values.length / components} ${type}`, values, components);
    }
  }

  sink.text(
    `# vtk DataFile Version 4.2\nWritten by tetsmith${spaceRemark(grid.space, '. ')}\n${options.binary ? 'BINARY' : 'ASCII'}\n`,
  );
  sink.text('DATASET UNSTRUCTURED_GRID\n');
  yield* array(`POINTS ${positions.length / 3} double`, positions, 3);
  yield* array(`CELLS ${types.length} ${cells.length}`, cells);
  yield* array(`CELL_TYPES ${types.length}`, types, 1);
  // Gmsh gives up on a file whose field data come before its points.
  if (fieldData.length > 0) sink.text(`FIELD FieldData ${fieldData.length}\n`);
  for (const [name, values] of fieldData) yield* array(`${escaped(name)} 1 2 int`, values, 2);
  sink.text(`CELL_DATA ${types.length}\nFIELD FieldData ${cellData.length + cellFields.length}\n`);
  for (const [name, values] of cellData) yield* array(`${name} 1 ${types.length} int`, values, 1);
  yield* fields(cellFields);
  if (pointFields.length > 0) sink.text(`POINT_DATA ${positions.length / 3}\nFIELD FieldData ${pointFields.length}\n`);
  yield* fields(pointFields);
  yield* sink.finish();
}

/** Names are escaped as in URLs. One that could pass for a keyword has its first letter escaped too. */
function escaped(name: string): string {
  const text = encodeURIComponent(truncated(name, NAME_BYTES));
  return /^(metadata|null_array)/i.test(text) ? `%${text.charCodeAt(0).toString(16)}${text.slice(1)}` : text;
}
