import { isPlanar } from '../../base/drawing.js';
import { labelNumbers } from '../../base/labels.js';
import { type AnyMesh, Elements, type ElementType } from '../elements.js';
import { MEDIT_REFERENCES } from '../fields.js';
import type { WriteOptions } from '../outputs.js';
import { rowsOf, Sink } from '../sink.js';

/** A section's keyword, and its code in binary files. */
type Keyword = [word: string, code: number];

const KEYWORDS: Record<ElementType, Keyword> = {
  line: ['Edges', 5],
  line3: ['EdgesP2', 25],
  line4: ['EdgesP3', 92],
  triangle10: ['TrianglesP3', 90],
  triangle: ['Triangles', 6],
  quadrilateral: ['Quadrilaterals', 7],
  tetrahedron: ['Tetrahedra', 8],
  prism: ['Prisms', 9],
  hexahedron: ['Hexahedra', 10],
  triangle6: ['TrianglesP2', 24],
  tetrahedron10: ['TetrahedraP2', 30],
  pyramid: ['Pyramids', 49],
};
const DIMENSION_CODE = 3;
const VERTICES: Keyword = ['Vertices', 4];
const END_CODE = 54;
const VERTEX_BYTES = 28;

/** Version 2 has doubles. Version 3 adds file positions of 64 bits, but fewer programs read it, so only a file that needs it gets it. */
export function write(mesh: AnyMesh, options: WriteOptions, extension: string): Uint8Array[] {
  const { positions } = mesh;
  const kinds = options.volumeOnly ? [Elements.cells(mesh)] : [Elements.faces(mesh), Elements.cells(mesh)];
  const dimension = isPlanar(mesh) ? 2 : 3;
  const binary = extension === '.meshb';
  const sink = new Sink();
  const rows = rowsOf(sink, binary);
  const integers = kinds.flatMap(({ blocks }) => blocks).reduce((sum, { count, size }) => sum + count * (size + 1), 0);
  const isLong = 4 * integers + (VERTEX_BYTES * positions.length) / 3 > 2e9;

  let end = 8;
  /** In a binary file, each section starts with its code and the position of the next. */
  const link = (code: number, bytes: number): void => {
    end += (isLong ? 12 : 8) + bytes;
    sink.int32(code);
    (isLong ? rows.uint64 : rows.int32)(code === END_CODE ? 0 : end);
  };
  const begin = ([word, code]: Keyword, count: number, bytesEach: number): void => {
    if (!binary) return sink.text(`${word}\n${count}\n`);
    link(code, 4 + count * bytesEach);
    sink.int32(count);
  };

  if (binary) {
    [1, isLong ? 3 : 2].forEach(rows.int32);
    link(DIMENSION_CODE, 4);
    sink.int32(dimension);
  } else sink.text(`MeshVersionFormatted 2\nDimension${dimension === 2 ? '\n' : ' '}${dimension}\n`);
  begin(VERTICES, positions.length / 3, 8 * dimension + 4);
  const fields = 'tetrahedra' in mesh ? mesh.vertexFields : undefined;
  const references = fields?.find(({ name, components }) => name === MEDIT_REFERENCES && components === 1)?.values;
  if (!binary && dimension === 3 && !references) sink.points(positions, ' 0');
  else
    positions.forEach((value, i) => {
      if (i % 3 < dimension) rows.float64(value);
      if (i % 3 < 2) return;
      rows.int32(Math.round(references?.[(i - 2) / 3] ?? 0) | 0);
      rows.endRow();
    });
  for (const elements of kinds) {
    const numbers = labelNumbers(elements.labels, 'signed');
    for (const { type, first, count, size } of elements.blocks) {
      begin(KEYWORDS[type], count, 4 * (size + 1));
      for (let element = first; element < first + count; element++) {
        for (let k = 0; k < size; k++) rows.int32(elements.node(element, k) + 1);
        rows.int32(numbers[elements.labels.ids[element]]);
        rows.endRow();
      }
    }
  }
  if (binary) link(END_CODE, 0);
  else sink.text('End\n');
  return sink.finish();
}
