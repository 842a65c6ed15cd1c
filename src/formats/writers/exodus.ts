import { distinctNames, type Group, groupsOf, labelNumbers } from '../../base/labels.js';
import type { VolumeMesh } from '../../base/types.js';
import { boundaryLoops, cellOf, Cells, type CellShape } from '../../mesh/cells.js';
import { Elements, type ElementType } from '../elements.js';
import { type LongArray, asLongArray, mapPieces } from '../long-array.js';
import { oneLine, truncated } from './names.js';
import { NetCdfFile } from './netcdf.js';

/** Exodus's node orders are those of `VolumeMesh`. */
const TYPES: Partial<Record<ElementType, string>> = {
  tetrahedron: 'TETRA',
  tetrahedron10: 'TETRA10',
  prism: 'WEDGE',
  pyramid: 'PYRAMID',
  hexahedron: 'HEX8',
};
/** Exodus's number for each of `CELL_SIDES`. */
export const SIDE_NUMBERS: Record<CellShape, number[]> = {
  tetrahedron: [2, 3, 1, 4],
  prism: [4, 5, 1, 2, 3],
  pyramid: [5, 1, 2, 3, 4],
  hexahedron: [5, 6, 1, 2, 3, 4],
};
/** Most programs read 32 bytes of a name, and some more. */
const NAME_BYTES = 80;
const VERSION = Float32Array.of(8.03);

/** Writes Exodus II: an element block for each region and type of cell, and a side set and a node set for each tag. */
export function write(mesh: VolumeMesh): Uint8Array[] {
  const file = startFile(asLongArray(mesh.positions));
  const cellNumbers = writeBlocks(file, mesh);
  const [cells, faces] = [new Cells(mesh), Elements.faces(mesh)];
  const sides = cells.findSides(boundaryLoops(mesh));
  const sideOf = (face: number): [number, number] => {
    const cell = cellOf(sides[face]);
    return [cellNumbers[cell], SIDE_NUMBERS[cells.blockOf(cell).shape][sides[face] % 6]];
  };
  return [...endFile(file, groupsOf(mesh.tags), sideOf, (items) => faces.nodeSet(items))];
}

/** A file with the nodes, to which the blocks are to be added. */
export function startFile(positions: LongArray<Float64Array>): NetCdfFile {
  const file = new NetCdfFile({
    api_version: VERSION,
    version: VERSION,
    floating_point_word_size: Int32Array.of(8),
    file_size: Int32Array.of(1),
    maximum_name_length: Int32Array.of(NAME_BYTES),
    int64_status: Int32Array.of(0),
    title: 'Written by tetsmith',
  });
  file.dimension('len_string', 33);
  file.dimension('len_name', NAME_BYTES + 1);
  file.dimension('time_step', 0);
  file.dimension('num_dim', 3);
  file.dimension('num_nodes', positions.length / 3);
  [...'xyz'].forEach((name, axis) => {
    const coordinates = mapPieces(positions, positions.length / 3, (piece) => piece.filter((_, i) => i % 3 === axis));
    file.variable(`coord${name}`, ['num_nodes'], coordinates);
  });
  file.variable('coor_names', ['num_dim', 'len_name'], nameTable([...'xyz']));
  return file;
}

/** Returns the number that each cell has in the file, where they are counted block by block. */
function writeBlocks(file: NetCdfFile, mesh: VolumeMesh): Int32Array {
  const elements = Elements.cells(mesh);
  const runs = elements.runs();
  file.dimension('num_elem', elements.count);
  // A region's first block has its name and number, and any others get the next free numbers.
  let spare = labelNumbers(mesh.regions).reduce((a, b) => Math.max(a, b));
  const blocks = runs.map(({ name, number, block }, i) =>
    runs[i - 1]?.number === number ? { name: `${name}_${block.type}`, number: ++spare } : { name, number },
  );
  writeDirectory(file, 'eb', 'num_el_blk', blocks);
  const numbers = new Int32Array(elements.count);
  let next = 1;
  runs.forEach(({ block: { type, size }, items }, i) => {
    const nodes = new Int32Array(size * items.length).map(
      (_, at) => elements.node(items[(at / size) | 0], at % size) + 1,
    );
    writeBlock(file, i, type, size, nodes);
    for (const cell of items) numbers[cell] = next++;
  });
  return numbers;
}

export function writeBlock(
  file: NetCdfFile,
  index: number,
  type: ElementType,
  size: number,
  nodes: Int32Array | LongArray<Int32Array>,
): void {
  const shape = [
    file.dimension(`num_el_in_blk${index + 1}`, nodes.length / size),
    file.dimension(`num_nod_per_el${index + 1}`, size),
  ];
  file.variable(`connect${index + 1}`, shape, nodes, { elem_type: TYPES[type]! });
}

/** Adds the sets of the tags. `sideOf` gives the number of the cell at a face, and Exodus's for that side of it. */
export function endFile(
  file: NetCdfFile,
  groups: Group[],
  sideOf: (face: number) => [cell: number, side: number],
  nodeSet: (faces: number[]) => number[],
): Iterable<Uint8Array> {
  if (groups.length > 0) {
    writeDirectory(file, 'ss', 'num_side_sets', groups);
    writeDirectory(file, 'ns', 'num_node_sets', groups);
  }
  groups.forEach(({ items }, i) => {
    const shape = [file.dimension(`num_side_ss${i + 1}`, items.length)];
    ['elem', 'side'].forEach((name, k) =>
      file.variable(
        `${name}_ss${i + 1}`,
        shape,
        Int32Array.from(items, (face) => sideOf(face)[k]),
      ),
    );
    const nodes = Int32Array.from(nodeSet(items));
    file.variable(`node_ns${i + 1}`, [file.dimension(`num_nod_ns${i + 1}`, nodes.length)], nodes);
  });
  file.variable('time_whole', ['time_step'], new Float64Array(0));
  return file.finish();
}

/** The numbers and names of the blocks, or of the sets of one kind. */
export function writeDirectory(
  file: NetCdfFile,
  prefix: string,
  dimension: string,
  entries: Omit<Group, 'items'>[],
): void {
  const shape = [file.dimension(dimension, entries.length)];
  const numbers = Int32Array.from(entries, ({ number }) => number);
  file.variable(`${prefix}_status`, shape, new Int32Array(entries.length).fill(1));
  file.variable(`${prefix}_prop1`, shape, numbers, { name: 'ID' });
  file.variable(`${prefix}_names`, [dimension, 'len_name'], nameTable(entries.map(({ name }) => name)));
}

function nameTable(names: string[]): Uint8Array {
  const table = new Uint8Array(names.length * (NAME_BYTES + 1));
  const distinct = distinctNames('_');
  names.forEach((name, i) => {
    const text = distinct(truncated(oneLine(name), NAME_BYTES - 8));
    table.set(new TextEncoder().encode(text), i * (NAME_BYTES + 1));
  });
  return table;
}
