import { tetrahedronVolume } from '../../../kernel/vectors.js';
import type { MeshField } from '../../base/types.js';
import { CellBuilder, CORNER_COUNTS, type Shape } from '../cell-builder.js';
import { attachFields } from '../fields.js';
import type { Geometry } from '../model.js';
import { CUT_SHORT, DAMAGED, grouped, type Source } from '../source.js';
import { outOfRange } from '../surface-builder.js';
import { chooseLabels } from './vtk-labels.js';

export interface Cells {
  connectivity: Float64Array;
  /** Where each cell ends in `connectivity`. */
  ends: Float64Array;
  /** The type of each cell, or one type for all. */
  types: Float64Array | number;
}

/** What both of VTK's formats hold. Cell data run through the lists of cells in order. */
export interface Piece {
  points: Float64Array;
  cells: Cells[];
  /** The arrays that may hold labels. */
  cellData: Map<string, Float64Array>;
  /** All arrays, if the fields are to be kept. */
  vertexFields: MeshField[];
  cellFields: MeshField[];
}

const STRIP = 6;
const POLYGON = 7;

/** The type that stands for each list of cells in polygonal data, in the order that cell data follow. */
export const POLY_DATA_TYPES = [2, 4, POLYGON, STRIP];

const SHAPES: [Shape, types: number[]][] = [
  ['point', [0, 1, 2]],
  ['line', [3, 4, 21, 35, 68, 75]],
  ['triangle', [5, 22, 34, 69, 76]],
  ['quad', [8, 9, 23, 28, 30, 70, 77]],
  ['tetrahedron', [10, 24, 71, 78]],
  ['hexahedron', [11, 12, 25, 29, 33, 72, 79]],
  ['prism', [13, 26, 31, 32, 73, 80]],
  ['pyramid', [14, 27, 37]],
];
const SHAPE_OF_TYPE = new Map(SHAPES.flatMap(([shape, types]) => types.map((type) => [type, shape] as const)));
/** Pixels and voxels list their corners row by row, not round their sides. */
const ROW_ORDER_TYPES = [8, 11];

/** `fieldData` may name the labels, each as a pair of a number and a dimension. */
export function geometryOf(pieces: Piece[], fieldData: Map<string, Float64Array>, source: Source): Geometry {
  const builder = new CellBuilder(source);
  const names = new Map([...fieldData].map(([name, values]) => [values.length === 2 ? values.join() : '', name]));
  const chosen = chooseLabels(
    pieces.map(({ cellData }) => cellData),
    source,
  );
  const rows = pieces.flatMap((piece, i) => {
    const before = pieces
      .slice(0, i)
      .reduce((sum, { cells }) => cells.reduce((count, { ends }) => count + ends.length, sum), 0);
    return addPiece(piece, chosen, names, builder, source).map((row) => before + row);
  });
  const geometry = builder.finish();
  const cellFields = joined(pieces.map((piece) => piece.cellFields)).filter(({ name }) => !chosen.includes(name));
  attachFields(geometry, joined(pieces.map((piece) => piece.vertexFields)), cellFields, rows, source);
  return geometry;
}

/** The fields of several pieces as one, without those that VTK and meshio keep for their own ends. */
function joined(pieces: MeshField[][]): MeshField[] {
  return (pieces[0] ?? [])
    .filter(({ name }) => !/^(vtk[A-Z]|gmsh:)/.test(name))
    .map((field) => {
      const parts = pieces.flatMap((fields) => fields.find(({ name }) => name === field.name)?.values ?? []);
      return {
        ...field,
        values: parts.length === 1 ? parts[0] : Float64Array.from(parts.flatMap((part) => [...part])),
      };
    });
}

/** Gives the places of the tetrahedra among the piece's cells, if there are fields on those. */
function addPiece(
  piece: Piece,
  chosen: (string | undefined)[],
  names: Map<string, string>,
  builder: CellBuilder,
  source: Source,
): number[] {
  const { points, cellData } = piece;
  const { surface } = builder;
  const first = surface.vertexCount;
  const pointCount = points.length / 3;
  for (const coordinate of points) surface.coordinates.push(coordinate);
  const [tags, regions] = chosen.map((name) => (name === undefined ? name : cellData.get(name)));

  const isFlat = regions !== undefined && points.every((x, i) => i % 3 < 2 || x === 0);
  const rows: number[] = [];
  let cell = 0;
  const fail = (cause: string): never => source.fail(`cell ${grouped(cell)} ${cause}`);
  const label = (dimension: number): string | number => {
    // The triangles of a mesh of the plane have a region and no tag.
    const number = (dimension === 3 || (dimension === 2 && isFlat) ? regions : tags)?.[cell];
    return names.get(`${number},${dimension}`) ?? number ?? '';
  };
  for (const { connectivity, ends, types } of piece.cells) {
    if (typeof types !== 'number' && types.length !== ends.length) {
      source.fail(`has ${grouped(ends.length)} cells but ${grouped(types.length)} cell types; ${CUT_SHORT}`);
    }
    for (let i = 0, start = 0; i < ends.length; start = ends[i++], cell++) {
      if (!(ends[i] >= start && ends[i] <= connectivity.length)) fail(`has an impossible offset; ${DAMAGED}`);
      const nodes: number[] = [];
      for (const index of connectivity.subarray(start, ends[i])) {
        if (!Number.isInteger(index) || index < 0 || index >= pointCount) fail(outOfRange(index, pointCount, 0));
        nodes.push(first + index);
      }
      const type = typeof types === 'number' ? types : types[i];
      if (type === STRIP || type === POLYGON) {
        surface.useGroup(label(2));
        if (type === STRIP) surface.strip(nodes);
        else surface.polygon(nodes);
        continue;
      }
      const shape =
        SHAPE_OF_TYPE.get(type) ?? fail(`has the type ${type}, which cannot be read; save it tetrahedralised`);
      if (type > 0 && nodes.length < CORNER_COUNTS[shape] && shape !== 'line') fail(`has too few points; ${DAMAGED}`);
      if (ROW_ORDER_TYPES.includes(type)) for (let k = 2; k < nodes.length; k += 4) swap(nodes, k, k + 1);
      // Programs differ on which way round a wedge's base runs, so its shape is asked.
      if (
        shape === 'prism' &&
        tetrahedronVolume(points, nodes[0] - first, nodes[1] - first, nodes[2] - first, nodes[3] - first) < 0
      ) {
        swap(nodes, 1, 2);
        swap(nodes, 4, 5);
      }
      if (shape === 'tetrahedron' && piece.cellFields.length > 0) rows.push(cell);
      builder.add(shape, nodes, label(shape === 'triangle' || shape === 'quad' ? 2 : shape === 'line' ? 1 : 3));
    }
  }
  return rows;
}

function swap(nodes: number[], i: number, j: number): void {
  [nodes[i], nodes[j]] = [nodes[j], nodes[i]];
}
