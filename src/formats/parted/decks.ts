// Joins parts into the formats that list the nodes, then the cells, and then the faces or sets of them.
import { distinctNames, groupsOf, labelNumbers } from '../../base/labels.js';
import type { WriteOptions } from '../outputs.js';
import { Sink } from '../sink.js';
import * as abaqus from '../writers/abaqus.js';
import * as exodus from '../writers/exodus.js';
import * as febio from '../writers/febio.js';
import { MeditFile } from '../writers/medit.js';
import { xmlText } from '../writers/names.js';
import { BulkData } from '../writers/nastran.js';
import { writeRows } from '../writers/tetgen.js';
import { type Chunks, type Joined, nodeNumbers } from './joined.js';

export function* joinMedit(whole: Joined, options: WriteOptions, extension: string): Chunks {
  const { mesh, cellCount } = whole;
  const faceCount = options.volumeOnly ? 0 : whole.faces.cells.length;
  const sink = new Sink();
  const file = new MeditFile(sink, extension === '.meshb', 3, mesh.vertexCount, 4 * faceCount + 5 * cellCount);
  const row = (corners: Uint32Array | Int32Array, element: number, size: number, label: number): void => {
    for (let k = 0; k < size; k++) file.rows.int32(corners[size * element + k] + 1);
    file.rows.int32(label);
    file.rows.endRow();
  };
  const [tags, regions] = [mesh.tagNames, mesh.regionNames].map((names) => labelNumbers({ names }, 'signed'));
  yield* whole.eachPoints(sink, (positions) => file.vertices(positions));
  if (faceCount > 0) file.beginElements('triangle', faceCount, 3);
  for (let face = 0; face < faceCount; face++) row(whole.faces.corners, face, 3, tags[whole.faces.tags.ids[face]]);
  file.beginElements('tetrahedron', cellCount, 4);
  yield* whole.eachCell(sink, (cells, tet) => row(cells.corners, tet, 4, regions[cells.regions[tet]]));
  yield* file.finish();
}

export function* joinTetgen(whole: Joined, _options: WriteOptions, extension: string): Chunks {
  const sink = new Sink();
  if (extension === '.node') {
    sink.text(`${whole.mesh.vertexCount} 3 0 0\n`);
    yield* whole.eachPoints(sink, (p, before) => {
      for (let i = 0; i < p.length; i += 3) sink.text(`${before + i / 3 + 1} ${p[i]} ${p[i + 1]} ${p[i + 2]}\n`);
    });
  } else if (extension === '.ele') {
    const numbers = labelNumbers({ names: whole.mesh.regionNames }, 'signed');
    sink.text(`${whole.cellCount} 4 1\n`);
    yield* whole.eachCell(sink, ({ first, corners, regions }, tet) => {
      sink.integer(first + tet + 1);
      for (let k = 0; k < 4; k++) sink.integer(corners[4 * tet + k] + 1);
      sink.integer(numbers[regions[tet]]);
      sink.endLine();
    });
  } else {
    sink.text(`${whole.faces.cells.length} 1\n`);
    writeRows(sink, whole.faces.elements, [0, 1, 2]);
  }
  yield* sink.finish();
}

export function* joinAbaqus(whole: Joined): Chunks {
  const sink = new Sink();
  sink.text(abaqus.opening(whole.mesh.space));
  yield* whole.eachPoints(sink, (positions, before) => abaqus.writeNodes(sink, positions, before));
  sink.text('*ELEMENT, TYPE=C3D4, ELSET=EALL\n');
  yield* whole.eachCell(sink, (cells, tet) =>
    sink.text(`${cells.first + tet + 1},${nodeNumbers(cells, tet).join()}\n`),
  );
  const sets = new abaqus.Sets(sink);
  for (const region of whole.regions) {
    sets.startRegion(region.name);
    const line: number[] = [];
    const add = (number: number): unknown =>
      line.push(number) === abaqus.ENTRIES_PER_LINE && abaqus.writeList(sink, line.splice(0));
    yield* whole.eachCell(sink, ({ first }, tet) => add(first + tet + 1), region);
    abaqus.writeList(sink, line);
  }
  const { tags, elements, cells, sides } = whole.faces;
  const sideOf = (face: number): [number, number] => [cells[face], abaqus.SIDE_NUMBERS.tetrahedron[sides[face]]];
  for (const { name, items } of groupsOf(tags)) sets.writeTag(name, elements.nodeSet(items), items.map(sideOf));
  yield* sink.finish();
}

export function* joinNastran(whole: Joined): Chunks {
  const sink = new Sink();
  const deck = new BulkData(sink, whole.mesh.space);
  const numbers = labelNumbers({ names: whole.mesh.regionNames });
  yield* whole.eachPoints(sink, (positions, before) => deck.nodes(positions, before));
  yield* whole.eachCell(sink, (cells, tet) =>
    deck.cell(cells.first + tet, 4, numbers[cells.regions[tet]], nodeNumbers(cells, tet)),
  );
  const { tags, elements } = whole.faces;
  yield* deck.finish(whole.regions, groupsOf(tags), (items) => elements.nodeSet(items));
}

export function* joinFebio(whole: Joined): Chunks {
  const sink = new Sink();
  sink.text(febio.OPENING);
  yield* whole.eachPoints(sink, (positions, before) => febio.writeNodes(sink, positions, before));
  sink.text('</Nodes>\n');
  const distinct = distinctNames('_');
  const parts = whole.regions.map((region) => ({ ...region, part: distinct(xmlText(region.name)) }));
  let id = 0;
  for (const region of parts) {
    sink.text(`<Elements type="tet4" name="${region.part}">\n`);
    yield* whole.eachCell(
      sink,
      (cells, tet) => sink.text(`<elem id="${++id}">${nodeNumbers(cells, tet).join()}</elem>\n`),
      region,
    );
    sink.text('</Elements>\n');
  }
  yield* febio.finish(sink, whole.faces.elements, parts);
}

export function joinExodus(whole: Joined): Iterable<Uint8Array> {
  const file = exodus.startFile(whole.points);
  file.dimension('num_elem', whole.cellCount);
  exodus.writeDirectory(file, 'eb', 'num_el_blk', whole.regions);
  /** By region: the number of its first cell in the file, where they are counted block by block. */
  const starts: number[] = [];
  let next = 1;
  whole.regions.forEach((region, i) => {
    const nodes = whole.byCell(Int32Array, 4, ({ corners }, tet, k) => corners[4 * tet + k] + 1, region);
    exodus.writeBlock(file, i, 'tetrahedron', 4, nodes);
    starts[region.id] = next;
    next += region.count;
  });
  const { tags, elements, regions, places, sides } = whole.faces;
  const sideOf = (face: number): [number, number] => [
    starts[regions[face]] + places[face],
    exodus.SIDE_NUMBERS.tetrahedron[sides[face]],
  ];
  return exodus.endFile(file, groupsOf(tags), sideOf, (items) => elements.nodeSet(items));
}
