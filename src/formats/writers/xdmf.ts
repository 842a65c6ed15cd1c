import { TetsmithError } from '../../base/errors.js';
import { distinctNames, labelNumbers } from '../../base/labels.js';
import type { Labels, VolumeMesh } from '../../base/types.js';
import { Elements } from '../elements.js';
import { type LongArray, asLongArray } from '../long-array.js';
import { type OutputFile, outputNames } from '../outputs.js';
import { type Dataset, writeHdf5 } from './hdf5.js';
import { xmlText } from './names.js';
import { nameFields } from './vtk-grid.js';

/** XDMF's names by number of nodes. Its node order is that of `VolumeMesh`. */
const TYPES: Record<number, string> = { 3: 'Triangle', 4: 'Tetrahedron', 6: 'Triangle_6', 10: 'Tetrahedron_10' };

/** The cells or the faces of a mesh. */
export interface XdmfGrid {
  dimension: number;
  /** The nodes of one element. */
  size: number;
  names: Omit<Labels, 'ids'>;
  nodes: LongArray<Int32Array>;
  /** The number of each element's label. */
  labels: LongArray<Int32Array>;
}

export function writeFiles(mesh: VolumeMesh, name: string): Promise<OutputFile[]> {
  const [cells, faces] = [Elements.cells(mesh), Elements.faces(mesh)].map(gridOf);
  return filesOf(name, asLongArray(mesh.positions), cells, faces, async (datasets) => [await writeHdf5(datasets)]);
}

/**
 * Writes the cells and the boundary faces as two grids over the same points. Each has an XML file of its own, since
 * meshio reads none with two, and an HDF5 file of the same stem, since FEniCSx opens no other.
 */
export async function filesOf(
  name: string,
  positions: LongArray<Float64Array>,
  cellGrid: XdmfGrid,
  faceGrid: XdmfGrid,
  writeCellData: (datasets: Dataset[]) => Promise<Iterable<Uint8Array>>,
): Promise<OutputFile[]> {
  const [cellFile, cellData, faceFile, faceData] = outputNames(name);
  const points: Dataset = { name: 'points', values: positions, columns: 3 };
  const geometry = dataItem(cellData, points);
  const cells = describe(cellGrid, ['mesh', 'region'], geometry, cellData);
  const faces = describe(faceGrid, ['facets', 'tag'], geometry, faceData);
  return [
    { name: cellFile, chunks: [cells.xml] },
    { name: cellData, chunks: await writeCellData([points, ...cells.datasets]) },
    { name: faceFile, chunks: [faces.xml] },
    { name: faceData, chunks: [await writeHdf5(faces.datasets)] },
  ];
}

export function gridOf(elements: Elements): XdmfGrid {
  const { count, labels, dimension } = elements;
  const size = elements.blocks[0]?.size ?? dimension + 1;
  const numbers = labelNumbers(labels, 'signed');
  const nodes = asLongArray(new Int32Array(size * count).map((_, at) => elements.node((at / size) | 0, at % size)));
  return {
    dimension,
    size,
    names: labels,
    nodes,
    labels: asLongArray(Int32Array.from(labels.ids, (id) => numbers[id])),
  };
}

function describe(
  { dimension, size, nodes, labels, ...grid }: XdmfGrid,
  [gridName, labelName]: string[],
  geometry: string,
  dataFile: string,
): { xml: Uint8Array; datasets: Dataset[] } {
  const topology: Dataset = { name: 'topology', values: nodes, columns: size };
  const values: Dataset = { name: labelName, values: labels, columns: 1 };
  // The names, as meshio keeps them.
  const names = nameFields(grid.names, dimension, distinctNames('_')).map(
    ([text, [number]]) => `<map key="${xmlText(text)}" dim="${dimension}">${number}</map>`,
  );
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>\n<Xdmf Version="3.0">\n<Domain>',
    `<Grid Name="${gridName}" GridType="Uniform">`,
    `<Topology TopologyType="${TYPES[size]}" NumberOfElements="${labels.length}" NodesPerElement="${size}">`,
    `${dataItem(dataFile, topology)}\n</Topology>`,
    `<Geometry GeometryType="XYZ">\n${geometry}\n</Geometry>`,
    `<Attribute Name="${labelName}" AttributeType="Scalar" Center="Cell">\n${dataItem(dataFile, values)}\n</Attribute>`,
    `<Information Name="Information" Value="${names.length}"><![CDATA[<main>${names.join('')}</main>]]></Information>`,
    '</Grid>\n</Domain>\n</Xdmf>\n',
  ];
  return { xml: new TextEncoder().encode(lines.join('\n')), datasets: [topology, values] };
}

function dataItem(path: string, { name, values, columns }: Dataset): string {
  const file = path.split(/[/\\]/).at(-1)!;
  if (/[:\p{Cc}]|^\s/u.test(file))
    throw new TetsmithError('bad-output', `${path}: XDMF cannot refer to a name with a colon or a leading blank`);
  const type = values.kind instanceof Float64Array ? 'DataType="Float" Precision="8"' : 'DataType="Int" Precision="4"';
  return `<DataItem Dimensions="${values.length / columns} ${columns}" ${type} Format="HDF">${xmlText(file)}:/${name}</DataItem>`;
}
