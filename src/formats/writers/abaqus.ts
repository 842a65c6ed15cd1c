import { isPlanar } from '../../base/drawing.js';
import { splitQuadrilaterals } from '../../mesh/split-cells.js';
import { TriangleSides } from '../../mesh/triangle-edges.js';
import { boundaryLoops, cellOf, Cells, type CellShape } from '../../mesh/cells.js';
import { type AnyMesh, Elements } from '../elements.js';
import { distinctNames, groupsOf } from '../../base/labels.js';
import { Sink } from '../sink.js';
import { spaceRemark } from '../space.js';
import { asciiWord, oneLine, truncated } from './names.js';

/** Abaqus's number for each of `CELL_SIDES`. Its node orders are those of `VolumeMesh`. */
export const SIDE_NUMBERS: Record<CellShape, number[]> = {
  tetrahedron: [3, 4, 2, 1],
  prism: [1, 2, 3, 4, 5],
  pyramid: [1, 2, 3, 4, 5],
  hexahedron: [1, 2, 3, 4, 5, 6],
};
/** The same for the sides of the two halves of a quadrilateral; 0 for the cut. */
const SIDES_OF_HALVES = [1, 2, 0, 0, 3, 4];
/** CalculiX reads 132 characters of a line. */
const NAME_BYTES = 70;
export const ENTRIES_PER_LINE = 8;
const FIELD_WIDTH = 20;

/** Writes the mesh alone, for a deck to `*INCLUDE`: a set for each region, and a node set and a surface for each tag. */
export function write(mesh: AnyMesh): Uint8Array[] {
  const sink = new Sink();
  sink.text(opening(mesh.space));
  writeNodes(sink, mesh.positions, 0);
  const elements = Elements.cells(mesh);
  for (const { size, first, count } of elements.blocks) {
    sink.text(`*ELEMENT, TYPE=${isPlanar(mesh) ? 'CPS' : 'C3D'}${size}, ELSET=EALL\n`);
    for (let cell = first; cell < first + count; cell++)
      sink.text(`${cell + 1},${elements.nodeNumbers(cell).join()}\n`);
  }

  const sets = new Sets(sink);
  for (const { name, items } of groupsOf(mesh.regions)) {
    sets.startRegion(name);
    writeList(
      sink,
      items.map((element) => element + 1),
    );
  }
  const faces = Elements.faces(mesh);
  const sideOf = sideFinder(mesh);
  for (const { name, items } of groupsOf(mesh.tags)) sets.writeTag(name, faces.nodeSet(items), items.map(sideOf));
  for (const { axis, translation, pairs } of mesh.periodic ?? []) {
    sink.text(
      `** PERIODIC ${axis}: the nodes of the next two sets correspond in order, ${translation.join(', ')} apart\n`,
    );
    ['MIN', 'MAX'].forEach((end, k) => {
      sink.text(`*NSET, NSET=${sets.distinct(`PERIODIC_${axis.toUpperCase()}${end}`)}, UNSORTED\n`);
      writeList(
        sink,
        Array.from(
          pairs.filter((_, i) => i % 2 === k),
          (node) => node + 1,
        ),
      );
    });
  }
  return sink.finish();
}

export function opening(space: AnyMesh['space']): string {
  return `** Written by tetsmith${spaceRemark(space, '. ')}\n*NODE, NSET=NALL\n`;
}

/** So many nodes have come `before` these. */
export function writeNodes(sink: Sink, positions: Float64Array, before: number): void {
  for (let i = 0; i < positions.length; i += 3)
    sink.text(
      `${before + i / 3 + 1}, ${field(positions[i])}, ${field(positions[i + 1])}, ${field(positions[i + 2])}\n`,
    );
}

/** Writes sets, each under a name of its own. */
export class Sets {
  readonly distinct: (name: string) => string = distinctNames('_');

  constructor(private readonly sink: Sink) {
    ['NALL', 'EALL'].forEach(this.distinct);
  }

  /** The list of its elements is to follow. */
  startRegion(name: string): void {
    this.sink.text(`*ELSET, ELSET=${this.announce('REGION', name)}\n`);
  }

  writeTag(name: string, nodes: number[], sides: [cell: number, side: number][]): void {
    const { sink } = this;
    const set = this.announce('TAG', name);
    sink.text(`*NSET, NSET=${set}\n`);
    writeList(sink, nodes);
    sink.text(`*SURFACE, NAME=${set}, TYPE=ELEMENT\n`);
    for (const [cell, side] of sides) sink.text(`${cell + 1}, S${side}\n`);
  }

  private announce(kind: string, name: string): string {
    this.sink.text(`** ${kind} ${truncated(oneLine(name), NAME_BYTES)}\n`);
    // Names in keyword lines do not differ by case.
    return this.distinct(asciiWord(name, kind).toUpperCase());
  }
}

/** Gives the element at a face of the boundary, and Abaqus's number for that side of it. */
function sideFinder(mesh: AnyMesh): (face: number) => [cell: number, side: number] {
  if (isPlanar(mesh)) {
    const all = new TriangleSides(splitQuadrilaterals(mesh).triangles);
    return (edge) => {
      const side = all.between(mesh.boundary[2 * edge], mesh.boundary[2 * edge + 1]);
      const inHalves = side - mesh.triangles.length;
      if (inHalves < 0) return [Math.floor(side / 3), 1 + (side % 3)];
      return [mesh.triangles.length / 3 + Math.floor(inHalves / 6), SIDES_OF_HALVES[inHalves % 6]];
    };
  }
  const cells = new Cells(mesh);
  const sides = cells.findSides(boundaryLoops(mesh));
  return (face) => [cellOf(sides[face]), SIDE_NUMBERS[cells.blockOf(cellOf(sides[face])).shape][sides[face] % 6]];
}

export function writeList(sink: Sink, numbers: number[]): void {
  for (let i = 0; i < numbers.length; i += ENTRIES_PER_LINE)
    sink.text(`${numbers.slice(i, i + ENTRIES_PER_LINE).join(', ')}\n`);
}

/**
 * CalculiX reads the first 20 characters of a number and drops the rest, which would lose an exponent. A longer number
 * is therefore spelt without one: exact for other readers, and cut only in its last digits for CalculiX. Where the
 * zeros would not fit in the line, it is rounded to 13 digits instead.
 */
function field(value: number): string {
  const text = String(value);
  if (text.length <= FIELD_WIDTH) return text;
  const [mantissa, exponent] = value.toExponential().split('e');
  const power = Number(exponent);
  if (power < -19 || power > 16) return value.toExponential(12);
  if (power >= 0) return text;
  return `${value < 0 ? '-' : ''}.${'0'.repeat(-power - 1)}${mantissa.replace(/\D/g, '')}`;
}
