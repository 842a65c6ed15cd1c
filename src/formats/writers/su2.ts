import { distinctNames, groupsOf } from '../../base/labels.js';
import type { VolumeMesh } from '../../base/types.js';
import { boundaryLoops, cellOf, Cells } from '../../mesh/cells.js';
import { Elements } from '../elements.js';
import { Sink } from '../sink.js';
import { asciiWord } from './names.js';
import { VTK_TYPES, vtkNode } from './vtk-grid.js';

/**
 * Writes SU2's native format, which has VTK's cell types and corner orders. Each tag is a marker. Several regions
 * become the zones of a multizone mesh, each with its own points, and a face between two is a marker of both.
 */
export function write(mesh: VolumeMesh): Uint8Array[] {
  const sink = new Sink();
  const elements = Elements.cells(mesh);
  const zones = groupsOf(mesh.regions);
  const markers = markersByRegion(mesh);
  const distinct = distinctNames('_');
  const names = mesh.tags.names.map((name) => distinct(asciiWord(name, 'tag')));
  const local = new Int32Array(mesh.positions.length / 3);
  const row = (type: number, vertices: number[]): void => {
    sink.integer(type);
    for (const vertex of vertices) sink.integer(local[vertex]);
    sink.endLine();
  };

  if (zones.length > 1) sink.text(`NZONE= ${zones.length}\n`);
  zones.forEach(({ name, items }, zone) => {
    if (zones.length > 1) sink.text(`% Region ${asciiWord(name, 'region')}\nIZONE= ${zone + 1}\n`);
    const vertices = elements.verticesOf(items).sort();
    vertices.forEach((vertex, i) => (local[vertex] = i));
    sink.text(`NDIME= 3\nNELEM= ${items.length}\n`);
    for (const cell of items) {
      const { type, size } = elements.blockOf(cell);
      row(
        VTK_TYPES[type],
        Array.from({ length: size }, (_, k) => elements.node(cell, vtkNode(type, k))),
      );
    }
    sink.text(`NPOIN= ${vertices.length}\n`);
    sink.points(
      new Float64Array(3 * vertices.length).map((_, i) => mesh.positions[3 * vertices[(i / 3) | 0] + (i % 3)]),
    );
    const own = [...markers[mesh.regions.ids[items[0]]]].sort(([a], [b]) => a - b);
    sink.text(`NMARK= ${own.length}\n`);
    for (const [tag, loops] of own) {
      sink.text(`MARKER_TAG= ${names[tag]}\nMARKER_ELEMS= ${loops.length}\n`);
      for (const loop of loops) row(VTK_TYPES[loop.length === 3 ? 'triangle' : 'quadrilateral'], loop);
    }
  });
  return sink.finish();
}

/** For each region, the faces of each tag that bound it, facing away from it. */
function markersByRegion(mesh: VolumeMesh): Map<number, number[][]>[] {
  const { regions, tags } = mesh;
  const cells = new Cells(mesh);
  const twins = regions.names.length > 1 ? cells.findTwins() : undefined;
  const markers = regions.names.map(() => new Map<number, number[][]>());
  const add = (side: number, tag: number): void => {
    const own = markers[regions.ids[cellOf(side)]];
    if (!own.has(tag)) own.set(tag, []);
    own.get(tag)!.push(cells.loopOf(side));
  };
  cells.findSides(boundaryLoops(mesh)).forEach((side, face) => {
    const twin = twins?.[side] ?? -1;
    add(side, tags.ids[face]);
    if (twin >= 0 && regions.ids[cellOf(twin)] !== regions.ids[cellOf(side)]) add(twin, tags.ids[face]);
  });
  return markers;
}
