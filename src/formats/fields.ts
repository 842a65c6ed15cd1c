import type { MeshField } from '../base/types.js';
import type { Geometry } from './model.js';
import { quoted, type Source } from './source.js';

/** The field that holds the references of Medit's vertices, by the name that meshio gives it. */
export const MEDIT_REFERENCES = 'medit:ref';

/** A field with the given rows of another; a negative row is zeros. */
export function rowsOfField(field: MeshField, rows: ArrayLike<number>): MeshField {
  const { components, values } = field;
  const valueAt = (i: number): number => values[components * rows[Math.floor(i / components)] + (i % components)] ?? 0;
  return { ...field, values: new Float64Array(components * rows.length).map((_, i) => valueAt(i)) };
}

/** Gives a file's fields to its mesh. `rows` has the row of the cell fields that belongs to each tetrahedron of the file. */
export function attachFields(
  { volume }: Geometry,
  vertexFields: MeshField[],
  cellFields: MeshField[],
  rows: number[],
  source: Source,
): void {
  if (!volume) return;
  const fitting = (fields: MeshField[], fits: (field: MeshField) => boolean, why: string): MeshField[] =>
    fields.filter(
      (field) =>
        (Number.isInteger(field.components) && field.components > 0 && fits(field)) ||
        source.warn(`its field ${quoted(field.name)} was left out, since ${why}`),
    );
  const onVertices = fitting(
    vertexFields,
    ({ components, values }) => 3 * values.length === components * volume.positions.length,
    'it does not cover the vertices',
  );
  const onCells = fitting(
    cellFields,
    ({ components, values }) =>
      rows.length === volume.regions.ids.length && rows.every((row) => components * (row + 1) <= values.length),
    'it does not cover the cells, or not all of them are tetrahedra',
  );
  if (onVertices.length > 0) volume.vertexFields = onVertices;
  if (onCells.length > 0) volume.cellFields = onCells.map((field) => rowsOfField(field, rows));
}

/** The names of the fields that a format, given by its extension, has no place for. */
export function fieldsLostIn(
  extension: string,
  { vertexFields = [], cellFields = [] }: { vertexFields?: MeshField[]; cellFields?: MeshField[] },
): string[] {
  if (['.vtu', '.vtk', '.msh', '.json'].includes(extension)) return [];
  const lost = vertexFields.filter(({ name }) => !(name === MEDIT_REFERENCES && extension.startsWith('.mesh')));
  return [...lost, ...cellFields].map(({ name }) => name);
}
