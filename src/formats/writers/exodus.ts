import { distinctNames, type Group, groupsOf, labelNumbers } from '../../base/labels.js';
import type { VolumeMesh } from '../../base/types.js';
import { boundaryLoops, cellOf, Cells, type CellShape } from '../../mesh/cells.js';
import { Elements, type ElementType } from '../elements.js';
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
const SIDE_NUMBERS: Record<CellShape, number[]> = {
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
  const { positions } = mesh;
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
  [...'xyz'].forEach((name, axis) =>
    file.variable(
      `coord${name}`,
      ['num_nodes'],
      positions.filter((_, i) => i % 3 === axis),
    ),
  );
  file.variable('coor_names', ['num_dim', 'len_name'], nameTable([...'xyz']));
  writeSets(file, mesh, writeBlocks(file, mesh));
  file.variable('time_whole', ['time_step'], new Float64Array(0));
  return file.finish();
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
    const shape = [
      file.dimension(`num_el_in_blk${i + 1}`, items.length),
      file.dimension(`num_nod_per_el${i + 1}`, size),
    ];
    file.variable(`connect${i + 1}`, shape, nodes, { elem_type: TYPES[type]! });
    for (const cell of items) numbers[cell] = next++;
  });
  return numbers;
}

function writeSets(file: NetCdfFile, mesh: VolumeMesh, cellNumbers: Int32Array): void {
  const groups = groupsOf(mesh.tags);
  if (groups.length === 0) return;
  const cells = new Cells(mesh);
  const faces = Elements.faces(mesh);
  const sides = cells.findSides(boundaryLoops(mesh));
  writeDirectory(file, 'ss', 'num_side_sets', groups);
  writeDirectory(file, 'ns', 'num_node_sets', groups);
  groups.forEach(({ items }, i) => {
    const own = Int32Array.from(items, (face) => sides[face]);
    const shape = [file.dimension(`num_side_ss${i + 1}`, own.length)];
    const owners = own.map((side) => cellNumbers[cellOf(side)]);
    const sideNumbers = own.map((side) => SIDE_NUMBERS[cells.blockOf(cellOf(side)).shape][side % 6]);
    file.variable(`elem_ss${i + 1}`, shape, owners);
    file.variable(`side_ss${i + 1}`, shape, sideNumbers);
    const nodes = Int32Array.from(faces.nodeSet(items));
    file.variable(`node_ns${i + 1}`, [file.dimension(`num_nod_ns${i + 1}`, nodes.length)], nodes);
  });
}

/** The numbers and names of the blocks, or of the sets of one kind. */
function writeDirectory(file: NetCdfFile, prefix: string, dimension: string, entries: Omit<Group, 'items'>[]): void {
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
