import type { Labels, MeshField } from '../../base/types.js';
import { type AnyMesh, Elements, type ElementType } from '../elements.js';
import { distinctNames, labelNumbers } from '../../base/labels.js';
import type { WriteOptions } from '../outputs.js';
import { oneLine } from './names.js';

export const VTK_TYPES: Record<ElementType, number> = {
  line: 3,
  line3: 21,
  line4: 68,
  triangle10: 69,
  triangle: 5,
  quadrilateral: 9,
  tetrahedron: 10,
  hexahedron: 12,
  prism: 13,
  pyramid: 14,
  triangle6: 22,
  tetrahedron10: 24,
};
const WEDGE_ORDER = [0, 2, 1, 3, 5, 4];

/** Which of an element's nodes VTK lists in place `k`. It differs from `VolumeMesh` only in how a prism's base runs. */
export function vtkNode(type: ElementType, k: number): number {
  return type === 'prism' ? WEDGE_ORDER[k] : k;
}

export type FieldArray = [name: string, values: Int32Array | Float64Array, components: number];

/** A mesh as the arrays of an unstructured grid, for both of VTK's formats. */
export interface Grid {
  connectivity: Int32Array;
  /** Where each cell ends in `connectivity`. */
  offsets: Int32Array;
  types: Int32Array;
  /** `region` and `tag`, each 0 on the cells of the other dimension. */
  cellData: [name: string, values: Int32Array][];
  /** The mesh's fields. Those on cells are 0 on the faces. */
  pointFields?: FieldArray[];
  cellFields?: FieldArray[];
  /** The number and the dimension that each name stands for, as meshio keeps Gmsh's physical names. */
  fieldData: [name: string, values: Int32Array][];
}

/** Faces that all bear one tag would say nothing, and would get in the way of every filter on the volume. */
export function listsFaces({ ids }: Labels, options: WriteOptions): boolean {
  return !options.volumeOnly && ids.some((id) => id !== ids[0]);
}

export function gridOf(mesh: AnyMesh, options: WriteOptions, hasFaces: boolean = listsFaces(mesh.tags, options)): Grid {
  const kinds = [Elements.cells(mesh), ...(hasFaces ? [Elements.faces(mesh)] : [])];
  const cellCount = kinds.reduce((sum, { count }) => sum + count, 0);
  const grid: Grid = {
    connectivity: new Int32Array(
      kinds.flatMap(({ blocks }) => blocks).reduce((sum, { count, size }) => sum + count * size, 0),
    ),
    offsets: new Int32Array(cellCount),
    types: new Int32Array(cellCount),
    cellData: [],
    fieldData: [],
  };
  const distinct = distinctNames('_');
  let cell = 0;
  let at = 0;
  for (const elements of kinds) {
    const { labels, dimension } = elements;
    const numbers = labelNumbers(labels, 'signed');
    const values = new Int32Array(cellCount);
    for (let element = 0; element < elements.count; element++, cell++) {
      const { type, size } = elements.blockOf(element);
      for (let k = 0; k < size; k++) grid.connectivity[at++] = elements.node(element, vtkNode(type, k));
      grid.offsets[cell] = at;
      grid.types[cell] = VTK_TYPES[type];
      values[cell] = numbers[labels.ids[element]];
    }
    grid.cellData.push([elements === kinds[0] ? 'region' : 'tag', values]);
    grid.fieldData.push(...nameFields(labels, dimension, distinct));
  }
  if (!('tetrahedra' in mesh)) return grid;
  return {
    ...grid,
    pointFields: arraysOf(mesh.vertexFields, mesh.positions.length / 3),
    cellFields: arraysOf(
      mesh.cellFields,
      cellCount,
      grid.cellData.map(([name]) => name),
    ),
  };
}

function arraysOf(fields: MeshField[] = [], count: number, taken: string[] = []): FieldArray[] {
  const distinct = distinctNames('_');
  taken.forEach((name) => distinct(name));
  return fields.map(({ name, components, values, isWhole }) => {
    const fits = isWhole && values.every((value) => value === (value | 0));
    const array = new (fits ? Int32Array : Float64Array)(components * count);
    array.set(values);
    return [distinct(oneLine(name) || 'field'), array, components];
  });
}

/** The field data for the names of some labels. A name that is just its number needs none. */
export function nameFields(
  labels: Omit<Labels, 'ids'>,
  dimension: number,
  distinct: (name: string) => string,
): Grid['fieldData'] {
  const numbers = labelNumbers(labels, 'signed');
  return labels.names.flatMap((name, id): Grid['fieldData'] =>
    name === String(numbers[id]) ? [] : [[distinct(oneLine(name)), Int32Array.of(numbers[id], dimension)]],
  );
}
