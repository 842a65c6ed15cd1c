import { boundingBox } from '../../../kernel/vectors.js';
import type { PeriodicPairs, Point } from '../../base/types.js';
import { type AnyMesh, Elements, type ElementType } from '../elements.js';
import { distinctNames, type Group, groupsOf } from '../../base/labels.js';
import { WRITE_OPTIONS } from '../../options/file-options.js';
import type { WriteOptions } from '../outputs.js';
import type { MeshField } from '../../base/types.js';
import { rowsOfField } from '../fields.js';
import { type Rows, rowsOf, Sink } from '../sink.js';
import { oneLine, truncated } from './names.js';

export const TYPES: Record<ElementType, number> = {
  line: 1,
  line3: 8,
  line4: 26,
  triangle10: 21,
  triangle: 2,
  quadrilateral: 3,
  tetrahedron: 4,
  hexahedron: 5,
  prism: 6,
  pyramid: 7,
  triangle6: 9,
  tetrahedron10: 11,
};
/** Gmsh has the mid-nodes of edges 23 and 13 the other way round. */
const gmshNode = (type: number, k: number): number => (type === TYPES.tetrahedron10 && k > 7 ? 17 - k : k);
/** The format allows 127, and a suffix may be needed to keep two names apart. */
const NAME_BYTES = 120;

/** A tag or a region: both an entity and the physical group of the same number. */
interface Block extends Group {
  elements: Elements;
}

export function write(mesh: AnyMesh, options: WriteOptions): Uint8Array[] {
  const { binary = false, mshVersion = WRITE_OPTIONS.mshVersion.default } = options;
  const kinds = options.volumeOnly ? [Elements.cells(mesh)] : [Elements.faces(mesh), Elements.cells(mesh)];
  const blocks = kinds.flatMap((elements) => groupsOf(elements.labels).map((group) => ({ ...group, elements })));
  const sink = new Sink();
  const rows = rowsOf(sink, binary);
  const section = (name: string, writeRows: () => void): void => {
    sink.text(`$${name}\n`);
    writeRows();
    rows.endBlock();
    sink.text(`$End${name}\n`);
  };

  section('MeshFormat', () => {
    sink.text(`${mshVersion} ${Number(binary)} 8\n`);
    if (binary) sink.int32(1);
  });
  writeNames(sink, blocks);
  if (mshVersion === '2.2') {
    section('Nodes', () => writeNodes2(sink, rows, mesh.positions));
    section('Elements', () => writeElements2(sink, rows, blocks, binary));
  } else {
    section('Entities', () => writeEntities(rows, blocks, mesh.positions));
    section('Nodes', () => writeNodes4(rows, mesh.positions, [kinds.at(-1)!.dimension, blocks.at(-1)?.number ?? 1]));
    section('Elements', () => writeElements4(rows, blocks));
  }
  const links = (mesh.periodic ?? []).flatMap((period) => linksOf(period, mesh, blocks));
  // Version 2.2 has this section as text even in a binary file.
  const linkRows = rowsOf(sink, binary && mshVersion !== '2.2');
  if (links.length > 0) {
    sink.text('$Periodic\n');
    writeLinks(sink, linkRows, links, mshVersion === '2.2');
    linkRows.endBlock();
    sink.text('$EndPeriodic\n');
  }
  if ('tetrahedra' in mesh) {
    for (const field of (mesh.vertexFields ?? []).flatMap(asViews))
      section('NodeData', () => writeView(sink, rows, field));
    // meshio wants a value for every element, so faces get zeros.
    const order = mesh.cellFields
      ? byType(blocks).flatMap(({ elements, items }) => items.map((item) => (elements.dimension === 3 ? item : -1)))
      : [];
    for (const field of (mesh.cellFields ?? []).flatMap(asViews))
      section('ElementData', () => writeView(sink, rows, rowsOfField(field, order)));
  }
  return sink.finish();
}

/** Gmsh's way to say that one entity is a copy of another. A pair has the copy's node first. */
interface Link {
  entities: [dimension: number, copy: number, master: number];
  translation: Point;
  pairs: number[][];
}

/** A link for each entity on the high side, with all the nodes that it has there. Without faces, the entities are volumes. */
function linksOf({ translation, pairs }: PeriodicPairs, { positions }: AnyMesh, blocks: Block[]): Link[] {
  const lowOf = new Int32Array(positions.length / 3).fill(-1);
  for (let at = 0; at < pairs.length; at += 2) lowOf[pairs[at + 1]] = pairs[at];
  const isLow = new Set(lowOf);
  const { dimension } = blocks[0].elements;
  const own = blocks.filter(({ elements }) => elements.dimension === dimension);
  const nodesOn = ({ elements, items }: Block, isOnSide: (node: number) => boolean): number[] => {
    const lying =
      dimension === 3 ? items : items.filter((item) => [0, 1, 2].every((k) => isOnSide(elements.node(item, k))));
    return elements
      .nodeSet(lying)
      .map((number) => number - 1)
      .filter(isOnSide);
  };
  const masters = own.map((block) => new Set(nodesOn(block, (node) => isLow.has(node))));
  return own.flatMap((block): Link[] => {
    const nodes = nodesOn(block, (node) => lowOf[node] >= 0);
    if (nodes.length === 0) return [];
    const shared = masters.map((set) => nodes.filter((node) => set.has(lowOf[node])).length);
    const master = own[shared.indexOf(Math.max(...shared))];
    return [
      {
        entities: [dimension, block.number, master.number],
        translation,
        pairs: nodes.map((node) => [node + 1, lowOf[node] + 1]),
      },
    ];
  });
}

function writeLinks(sink: Sink, rows: Rows, links: Link[], isOld: boolean): void {
  const row = (values: number[], writeOne: (value: number) => void): void => {
    values.forEach(writeOne);
    rows.endRow();
  };
  row([links.length], rows.uint64);
  for (const {
    entities,
    translation: [x, y, z],
    pairs,
  } of links) {
    row(entities, rows.int32);
    if (isOld) sink.text('Affine ');
    else rows.uint64(16);
    row([1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z, 0, 0, 0, 1], rows.float64);
    row([pairs.length], rows.uint64);
    for (const pair of pairs) row(pair, rows.uint64);
  }
}

/** Gmsh has scalars, vectors and tensors, so any other field becomes a scalar for each component. */
function asViews(field: MeshField): MeshField[] {
  const { name, components, values } = field;
  if ([1, 3, 9].includes(components)) return [field];
  return Array.from({ length: components }, (_, k) => ({
    name: `${name}_${k}`,
    components: 1,
    values: values.filter((_, i) => i % components === k),
  }));
}

function writeView(sink: Sink, rows: Rows, { name, components, values }: MeshField): void {
  const count = values.length / components;
  sink.text(`1\n"${quotable(name)}"\n1\n0\n3\n0\n${components}\n${count}\n`);
  for (let row = 0; row < count; row++) {
    rows.int32(row + 1);
    for (let k = 0; k < components; k++) rows.float64(values[components * row + k]);
    rows.endRow();
  }
}

function quotable(name: string): string {
  return truncated(oneLine(name).replaceAll('"', "'").replaceAll('\\', '/'), NAME_BYTES);
}

/** Quoted names have no escapes, and meshio takes a backslash for one. Each dimension has names of its own. */
export function writeNames(
  sink: Sink,
  blocks: (Omit<Group, 'items'> & { elements: Pick<Elements, 'dimension'> })[],
): void {
  const distinct = { 1: distinctNames('_'), 2: distinctNames('_'), 3: distinctNames('_') };
  sink.text(`$PhysicalNames\n${blocks.length}\n`);
  for (const { elements, number, name } of blocks) {
    const text = quotable(name);
    sink.text(
      `${elements.dimension} ${number} "${text === String(number) ? text : distinct[elements.dimension](text)}"\n`,
    );
  }
  sink.text('$EndPhysicalNames\n');
}

/** The blocks cut into runs of one element type, each with Gmsh's number for it and its number of nodes. */
function byType(blocks: Block[]): (Block & { type: number; size: number })[] {
  return blocks.flatMap((whole) =>
    whole.elements
      .byType(whole.items)
      .map(({ block, items }) => ({ ...whole, items, type: TYPES[block.type], size: block.size })),
  );
}

function countElements(blocks: Block[]): number {
  return blocks.reduce((sum, block) => sum + block.items.length, 0);
}

function writeNodes2(sink: Sink, rows: Rows, positions: Float64Array): void {
  sink.text(`${positions.length / 3}\n`);
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    rows.int32(vertex + 1);
    for (let axis = 0; axis < 3; axis++) rows.float64(positions[3 * vertex + axis]);
    rows.endRow();
  }
}

function writeElements2(sink: Sink, rows: Rows, blocks: Block[], binary: boolean): void {
  sink.text(`${countElements(blocks)}\n`);
  let id = 0;
  for (const { elements, items, number, type, size } of byType(blocks)) {
    // The type and the number of tags head a block in binary, and each element in ASCII.
    if (binary) [type, items.length, 2].forEach(rows.int32);
    const prefix = binary ? [number, number] : [type, 2, number, number];
    for (const element of items) {
      rows.int32(++id);
      prefix.forEach(rows.int32);
      for (let k = 0; k < size; k++) rows.int32(elements.node(element, gmshNode(type, k)) + 1);
      rows.endRow();
    }
  }
}

function writeEntities(rows: Rows, blocks: Block[], positions: Float64Array): void {
  for (let dimension = 0; dimension <= 3; dimension++) {
    rows.uint64(blocks.filter((block) => block.elements.dimension === dimension).length);
  }
  rows.endRow();
  for (const block of blocks) {
    rows.int32(block.number);
    boundingBox(positions, block.elements.verticesOf(block.items)).forEach(rows.float64);
    rows.uint64(1);
    rows.int32(block.number);
    rows.uint64(0);
    rows.endRow();
  }
}

/** All nodes go in one block of one volume, the only layout that MuJoCo reads. */
function writeNodes4(rows: Rows, positions: Float64Array, entity: number[]): void {
  const count = positions.length / 3;
  [1, count, 1, count].forEach(rows.uint64);
  rows.endRow();
  writeBlockHeader(rows, [...entity, 0], count);
  for (let vertex = 0; vertex < count; vertex++) {
    rows.uint64(vertex + 1);
    rows.endRow();
  }
  rows.points(positions);
}

function writeElements4(rows: Rows, blocks: Block[]): void {
  const count = countElements(blocks);
  const runs = byType(blocks);
  [runs.length, count, 1, count].forEach(rows.uint64);
  rows.endRow();
  let id = 0;
  for (const { elements, items, number, type, size } of runs) {
    writeBlockHeader(rows, [elements.dimension, number, type], items.length);
    for (const element of items) {
      rows.uint64(++id);
      for (let k = 0; k < size; k++) rows.uint64(elements.node(element, gmshNode(type, k)) + 1);
      rows.endRow();
    }
  }
}

export function writeBlockHeader(rows: Rows, entityAndKind: number[], count: number): void {
  entityAndKind.forEach(rows.int32);
  rows.uint64(count);
  rows.endRow();
}
