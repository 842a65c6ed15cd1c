import { isPlanar } from '../../base/drawing.js';
import { labelNumbers } from '../../base/labels.js';
import { type AnyMesh, Elements, type ElementType } from '../elements.js';
import { MEDIT_REFERENCES } from '../fields.js';
import type { WriteOptions } from '../outputs.js';
import { type Rows, rowsOf, Sink } from '../sink.js';
import { CODES, type Keyword } from '../medit-keywords.js';

const KEYWORDS: Record<ElementType, Keyword> = {
  line: 'Edges',
  line3: 'EdgesP2',
  line4: 'EdgesP3',
  triangle10: 'TrianglesP3',
  triangle: 'Triangles',
  quadrilateral: 'Quadrilaterals',
  tetrahedron: 'Tetrahedra',
  prism: 'Prisms',
  hexahedron: 'Hexahedra',
  triangle6: 'TrianglesP2',
  tetrahedron10: 'TetrahedraP2',
  pyramid: 'Pyramids',
};
const VERTEX_BYTES = 28;

/** The frame of a Medit file, whose rows the caller writes. */
export class MeditFile {
  readonly rows: Rows;
  private readonly isLong: boolean;
  private end: number = 8;

  /**
   * Version 2 has doubles. Version 3 adds file positions of 64 bits, but fewer programs read it, so only a file that needs
   * it gets it. The elements are going to take so many `integers`.
   */
  constructor(
    private readonly sink: Sink,
    private readonly binary: boolean,
    private readonly dimension: number,
    vertexCount: number,
    integers: number,
  ) {
    this.rows = rowsOf(sink, binary);
    this.isLong = 4 * integers + VERTEX_BYTES * vertexCount > 2e9;
    if (binary) {
      [1, this.isLong ? 3 : 2].forEach(this.rows.int32);
      this.link(CODES.Dimension, 4);
      sink.int32(dimension);
    } else sink.text(`MeshVersionFormatted 2\nDimension${dimension === 2 ? '\n' : ' '}${dimension}\n`);
    this.begin('Vertices', vertexCount, 8 * dimension + 4);
  }

  /** Some or all of the vertices, which come first. */
  vertices(positions: Float64Array, references?: Float64Array): void {
    const { rows, dimension } = this;
    if (!this.binary && dimension === 3 && !references) return this.sink.points(positions, ' 0');
    positions.forEach((value, i) => {
      if (i % 3 < dimension) rows.float64(value);
      if (i % 3 < 2) return;
      rows.int32(Math.round(references?.[(i - 2) / 3] ?? 0) | 0);
      rows.endRow();
    });
  }

  beginElements(type: ElementType, count: number, size: number): void {
    this.begin(KEYWORDS[type], count, 4 * (size + 1));
  }

  finish(): Uint8Array[] {
    if (this.binary) this.link(CODES.End, 0);
    else this.sink.text('End\n');
    return this.sink.finish();
  }

  private begin(word: Keyword, count: number, bytesEach: number): void {
    if (!this.binary) return this.sink.text(`${word}\n${count}\n`);
    this.link(CODES[word], 4 + count * bytesEach);
    this.sink.int32(count);
  }

  /** In a binary file, each section starts with its code and the position of the next. */
  private link(code: number, bytes: number): void {
    this.end += (this.isLong ? 12 : 8) + bytes;
    this.sink.int32(code);
    (this.isLong ? this.rows.uint64 : this.rows.int32)(code === CODES.End ? 0 : this.end);
  }
}

export function write(mesh: AnyMesh, options: WriteOptions, extension: string): Uint8Array[] {
  const { positions } = mesh;
  const kinds = options.volumeOnly ? [Elements.cells(mesh)] : [Elements.faces(mesh), Elements.cells(mesh)];
  const integers = kinds.flatMap(({ blocks }) => blocks).reduce((sum, { count, size }) => sum + count * (size + 1), 0);
  const file = new MeditFile(
    new Sink(),
    extension === '.meshb',
    isPlanar(mesh) ? 2 : 3,
    positions.length / 3,
    integers,
  );
  const { rows } = file;
  const fields = 'tetrahedra' in mesh ? mesh.vertexFields : undefined;
  file.vertices(
    positions,
    fields?.find(({ name, components }) => name === MEDIT_REFERENCES && components === 1)?.values,
  );
  for (const elements of kinds) {
    const numbers = labelNumbers(elements.labels, 'signed');
    for (const { type, first, count, size } of elements.blocks) {
      file.beginElements(type, count, size);
      for (let element = first; element < first + count; element++) {
        for (let k = 0; k < size; k++) rows.int32(elements.node(element, k) + 1);
        rows.int32(numbers[elements.labels.ids[element]]);
        rows.endRow();
      }
    }
  }
  return file.finish();
}
