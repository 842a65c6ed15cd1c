import { CellBuilder } from '../cell-builder.js';
import { openCompanion } from '../companion.js';
import { inputExtensionOf } from '../detect.js';
import type { Geometry } from '../model.js';
import { Scanner } from '../scanner.js';
import { DAMAGED, type Source } from '../source.js';
import { outOfRange } from '../surface-builder.js';
import { TETGEN_NODE_ORDER } from '../tetgen-order.js';

/** Reads `.node`, `.ele` and `.face` together, whichever of them is given, or the facets of a `.smesh` or `.poly`. */
export async function read(bytes: Uint8Array, source: Source): Promise<Geometry> {
  const given = new Scanner(bytes, source, { comments: true });
  const extension = inputExtensionOf(source.name);
  const role = roleOf(given, extension);
  const open = async (wanted: string): Promise<Scanner | undefined> =>
    wanted === role ? given : openCompanion(wanted, source);
  const needNodes = async (): Promise<Scanner> =>
    (await openCompanion('.node', source)) ??
    source.fail("looks like one of TetGen's files, but no .node file of the same name lies beside it; put it there");

  const mesh = new TetGenMesh(source);
  const nodes = role === '.node' ? given : await needNodes();
  if (secondNumberOf(nodes) === 2) {
    const elements =
      (await open('.ele')) ??
      source.fail('has points in the plane, but no .ele file of the same name lies beside it; put it there');
    return (await import('./triangle-mesh.js')).readTriangleMesh(nodes.bytes, elements.bytes, source);
  }
  mesh.readNodes(nodes);
  if (role === '.node' && given.more()) {
    // A list of facets follows, whose nodes may be kept apart.
    if (mesh.builder.surface.vertexCount === 0) mesh.readNodes(await needNodes());
    mesh.readFacets(given, extension === '.poly');
    return mesh.builder.finish();
  }
  const [elements, faces] = [await open('.ele'), await open('.face')];
  if (elements) mesh.readTetrahedra(elements);
  if (faces) mesh.readFaces(faces);
  if (!elements && !faces) source.warn('has no .ele or .face file beside it, so only its points were read');
  return mesh.builder.finish();
}

/** The second number of the header tells the files apart: a dimension, a number of corners, or a flag. */
function roleOf(scanner: Scanner, extension: string): string {
  const second = secondNumberOf(scanner);
  if (second === 3 && extension === '.ele') return '.ele';
  if (second === 3 || second === 2) return '.node';
  if (second === 4 || second === 6 || second === 10) return '.ele';
  if (second === 0 || second === 1) return '.face';
  return scanner.source.fail("starts with numbers, but not as TetGen's files do; if it is an OFF file, name it .off");
}

function secondNumberOf(scanner: Scanner): number {
  scanner.integer();
  const second = scanner.integer();
  scanner.at = 0;
  return second;
}

class TetGenMesh {
  readonly builder: CellBuilder;
  /** The number of the first node, which may be 0 or 1. */
  private first = 0;

  constructor(source: Source) {
    this.builder = new CellBuilder(source);
  }

  readNodes(scanner: Scanner): void {
    const count = scanner.count('nodes', 8);
    scanner.skipLine();
    for (let node = 0; node < count; node++) {
      const number = scanner.integer();
      if (node === 0) this.first = number;
      if (number !== this.first + node) scanner.fail(`its nodes are not numbered in a row; ${DAMAGED}`);
      for (let axis = 0; axis < 3; axis++) this.builder.surface.coordinates.push(scanner.numberOnLine());
      scanner.skipLine();
    }
  }

  readTetrahedra(scanner: Scanner): void {
    const count = scanner.count('tetrahedra', 10);
    const nodes = new Array<number>(scanner.integer() === 10 ? 10 : 4).fill(0);
    scanner.skipLine();
    for (let element = 0; element < count; element++) {
      scanner.integer();
      for (let k = 0; k < nodes.length; k++) nodes[TETGEN_NODE_ORDER[k]] = this.readVertex(scanner);
      this.builder.add('tetrahedron', nodes, restOfRow(scanner).at(-1) ?? '');
    }
    warnOfMore(scanner);
  }

  readFaces(scanner: Scanner): void {
    const count = scanner.count('faces', 8);
    const marked = restOfRow(scanner)[0] === 1;
    for (let face = 0; face < count; face++) {
      scanner.integer();
      const corners = this.readVertices(scanner, 3);
      // Three mid-nodes may come before the marker, and two neighbours after it.
      const rest = restOfRow(scanner);
      this.builder.add('triangle', corners, marked ? (rest[rest.length > 3 ? 3 : 0] ?? '') : '');
    }
    warnOfMore(scanner);
  }

  /** In a `.poly` file each facet has a header of its own, with its marker. */
  readFacets(scanner: Scanner, poly: boolean): void {
    const count = scanner.count('facets', 4);
    const marked = restOfRow(scanner)[0] === 1;
    const { surface } = this.builder;
    for (let facet = 0; facet < count; facet++) {
      const [polygons, holes = 0, marker] = poly ? [scanner.integer(), ...restOfRow(scanner)] : [1];
      if (polygons !== 1 || holes !== 0) {
        scanner.fail(
          'has a facet with holes or several polygons; triangulate it with "tetgen -p" and give the .face file',
        );
      }
      const corners = this.readVertices(scanner, scanner.count('corners', 2));
      const rest = restOfRow(scanner);
      surface.useGroup(marked ? (marker ?? rest[0] ?? '') : '');
      surface.polygon(corners);
    }
    while (scanner.more()) {
      if (restOfRow(scanner).length > 1) scanner.source.warn('its points that mark holes and regions were left out');
    }
  }

  private readVertices(scanner: Scanner, count: number): number[] {
    return Array.from({ length: count }, () => this.readVertex(scanner));
  }

  private readVertex(scanner: Scanner): number {
    const { vertexCount } = this.builder.surface;
    const index = scanner.integer();
    if (index < this.first || index >= this.first + vertexCount)
      scanner.fail(outOfRange(index, vertexCount, this.first));
    return index - this.first;
  }
}

function restOfRow(scanner: Scanner): number[] {
  const numbers: number[] = [];
  while (scanner.moreOnLine()) numbers.push(scanner.number());
  return numbers;
}

function warnOfMore(scanner: Scanner): void {
  if (scanner.more()) scanner.source.warn('goes on after the rows that its header counts; the rest was left out');
}
