import { CellBuilder, type Shape } from '../cell-builder.js';
import { isBinaryMedit } from '../detect.js';
import { attachFields, MEDIT_REFERENCES } from '../fields.js';
import { List } from '../lists.js';
import type { Geometry } from '../model.js';
import { Scanner } from '../scanner.js';
import { DAMAGED, quoted, type Source } from '../source.js';
import { outOfRange } from '../surface-builder.js';
import { BinaryValues, type Scalar, TextValues, type Values } from '../values.js';
import { CODES, type Keyword } from '../medit-keywords.js';

/** Each kind of element: its keyword, its shape and its number of nodes. */
const ELEMENTS: [keyword: Keyword, shape: Shape, nodes: number][] = [
  ['Edges', 'line', 2],
  ['Triangles', 'triangle', 3],
  ['Quadrilaterals', 'quad', 4],
  ['Tetrahedra', 'tetrahedron', 4],
  ['Prisms', 'prism', 6],
  ['Hexahedra', 'hexahedron', 8],
  ['TrianglesP2', 'triangle', 6],
  ['EdgesP2', 'line', 3],
  ['QuadrilateralsQ2', 'quad', 9],
  ['TetrahedraP2', 'tetrahedron', 10],
  ['HexahedraQ2', 'hexahedron', 27],
  ['Pyramids', 'pyramid', 5],
  ['TrianglesP3', 'triangle', 10],
  ['EdgesP3', 'line', 4],
];

export function read(bytes: Uint8Array, source: Source): Geometry {
  const scanner = new Scanner(bytes, source, { comments: true });
  return isBinaryMedit(bytes) ? readBinary(scanner) : readAscii(scanner);
}

function readAscii(scanner: Scanner): Geometry {
  const sections = new Sections(scanner, new TextValues(scanner), 'float64', 'int32');
  while (scanner.more()) {
    if (scanner.atNumber()) scanner.unexpected('a keyword');
    const keyword = scanner.word();
    const element = ELEMENTS.find(([name]) => name.toLowerCase() === keyword);
    if (keyword === 'end') return sections.finish();
    if (keyword === 'dimension') sections.readDimension();
    else if (keyword === 'vertices') sections.readVertices();
    else if (element) sections.readElements(element[1], element[2]);
    else {
      if (/^(tri|quad|tet|pri|pyr|hex|pol)/.test(keyword))
        scanner.source.warn(`its section ${quoted(keyword)} was left out`);
      while (scanner.atNumber()) scanner.skipWord();
    }
  }
  // Some programs leave the last keyword out, so only a file that also lacks elements is surely incomplete.
  const geometry = sections.finish();
  if (!geometry.volume && geometry.surface.triangles.length === 0) scanner.unexpected('elements or "End"');
  scanner.source.warn('has no "End", so it may be cut short');
  return geometry;
}

/** Version 2 has 64-bit reals, version 3 also 64-bit file positions, and version 4 also 64-bit integers. */
function readBinary(scanner: Scanner): Geometry {
  const values = new BinaryValues(scanner, scanner.bytes[0] === 1);
  values.skip('int32', 1);
  const version = values.next('int32');
  const sections = new Sections(scanner, values, version > 1 ? 'float64' : 'float32', version > 3 ? 'int64' : 'int32');
  for (let code = values.next('int32'); code !== CODES.End; code = values.next('int32')) {
    const next = values.next(version > 2 ? 'int64' : 'uint32');
    const element = ELEMENTS.find(([name]) => CODES[name] === code);
    if (code === CODES.Dimension) sections.readDimension();
    else if (code === CODES.Vertices) sections.readVertices();
    else if (element) sections.readElements(element[1], element[2]);
    if (next === 0) break;
    // Some programs miscount these positions, so they are trusted only to pass over what is not understood.
    if (!element && code !== CODES.Dimension && code !== CODES.Vertices) values.skip('uint8', next - scanner.at);
  }
  return sections.finish();
}

class Sections {
  private readonly builder: CellBuilder;
  private readonly references = new List(Float64Array);
  private dimension = 3;
  /** Elements may come before the vertices, so the highest index is judged at the end. */
  private highest = { index: 0, at: 0 };

  constructor(
    private readonly scanner: Scanner,
    private readonly values: Values,
    private readonly real: Scalar,
    private readonly integer: Scalar,
  ) {
    this.builder = new CellBuilder(scanner.source);
  }

  readDimension(): void {
    this.dimension = this.values.next('int32');
    if (this.dimension !== 2 && this.dimension !== 3) this.values.fail(`has dimension ${this.dimension}; ${DAMAGED}`);
  }

  readVertices(): void {
    const { values, dimension } = this;
    const count = values.next(this.integer);
    this.scanner.checkRoom(count, 'vertices', 6);
    for (let vertex = 0; vertex < count; vertex++) {
      for (let axis = 0; axis < 3; axis++)
        this.builder.surface.coordinates.push(axis < dimension ? values.next(this.real) : 0);
      this.references.push(values.next(this.integer));
    }
  }

  readElements(shape: Shape, nodeCount: number): void {
    const { values, highest } = this;
    const count = values.next(this.integer);
    this.scanner.checkRoom(count, 'elements', 2 * nodeCount);
    const nodes = new Array<number>(nodeCount).fill(0);
    for (let element = 0; element < count; element++) {
      for (let k = 0; k < nodeCount; k++) {
        const index = values.next(this.integer);
        if (index < 1) values.fail(outOfRange(index, this.builder.surface.vertexCount, 1));
        if (index > highest.index) {
          highest.index = index;
          highest.at = this.scanner.at;
        }
        nodes[k] = index - 1;
      }
      this.builder.add(shape, nodes, values.next(this.integer));
    }
  }

  finish(): Geometry {
    const { vertexCount } = this.builder.surface;
    if (this.highest.index > vertexCount) {
      this.scanner.at = this.highest.at;
      this.values.fail(outOfRange(this.highest.index, vertexCount, 1));
    }
    const geometry = this.builder.finish();
    const { source } = this.scanner;
    const values = this.references.toArray();
    if (source.options.keepFields && values.some(Boolean))
      attachFields(geometry, [{ name: MEDIT_REFERENCES, components: 1, values, isWhole: true }], [], [], source);
    return geometry;
  }
}
