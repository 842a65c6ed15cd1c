import { distinctNames } from '../../base/labels.js';
import { Sink } from '../sink.js';
import { asciiWord } from '../writers/names.js';
import { VTK_TYPES } from '../writers/vtk-grid.js';
import type { Chunks, Joined } from './joined.js';

/** Each region is a zone with points of its own, and a face between two is a marker of both. */
export function* joinSu2(whole: Joined): Chunks {
  const { mesh, regions: zones, faces } = whole;
  const sink = new Sink();
  const distinct = distinctNames('_');
  const names = mesh.tagNames.map((name) => distinct(asciiWord(name, 'tag')));
  if (zones.length > 1) sink.text(`NZONE= ${zones.length}\n`);
  for (const [index, zone] of zones.entries()) {
    if (zones.length > 1) sink.text(`% Region ${asciiWord(zone.name, 'region')}\nIZONE= ${index + 1}\n`);
    const local = zones.length > 1 ? numbersIn(whole, zone.id) : undefined;
    const row = (type: number, vertices: Iterable<number>): void => {
      sink.integer(type);
      for (const vertex of vertices) sink.integer(local ? local[vertex] : vertex);
      sink.endLine();
    };
    sink.text(`NDIME= 3\nNELEM= ${zone.count}\n`);
    yield* whole.eachCell(
      sink,
      ({ corners }, tet) => row(VTK_TYPES.tetrahedron, corners.subarray(4 * tet, 4 * tet + 4)),
      zone,
    );
    sink.text(`NPOIN= ${local ? local.findLast((number) => number >= 0)! + 1 : mesh.vertexCount}\n`);
    yield* whole.eachPoints(sink, (positions, before) =>
      sink.points(local ? positions.filter((_, i) => local[before + Math.floor(i / 3)] >= 0) : positions),
    );
    const markers = names.map((name) => ({ name, own: [] as number[] }));
    faces.tags.ids.forEach((tag, face) => {
      if (faces.regions[face] === zone.id || faces.beyond[face] === zone.id) markers[tag].own.push(face);
    });
    const used = markers.filter(({ own }) => own.length > 0);
    sink.text(`NMARK= ${used.length}\n`);
    for (const { name, own } of used) {
      sink.text(`MARKER_TAG= ${name}\nMARKER_ELEMS= ${own.length}\n`);
      for (const face of own) {
        const loop = faces.corners.slice(3 * face, 3 * face + 3);
        row(VTK_TYPES.triangle, faces.regions[face] === zone.id ? loop : loop.reverse());
      }
    }
  }
  yield* sink.finish();
}

/** For each vertex its place among those of a region, or -1. */
function numbersIn(whole: Joined, region: number): Int32Array {
  const numbers = new Int32Array(whole.mesh.vertexCount);
  for (const { corners, regions } of whole.cells(region))
    for (let slot = 0; slot < corners.length; slot++) if (regions[slot >> 2] === region) numbers[corners[slot]] = 1;
  for (let vertex = 0, next = 0; vertex < numbers.length; vertex++) numbers[vertex] = numbers[vertex] ? next++ : -1;
  return numbers;
}
