import type { VolumeMesh } from '../../base/types.js';
import { Elements } from '../elements.js';
import { labelNumbers } from '../../base/labels.js';
import type { WriteOptions } from '../outputs.js';
import { Sink } from '../sink.js';

export function write(mesh: VolumeMesh, options: WriteOptions): Uint8Array[] {
  const sink = new Sink();
  const { positions } = mesh;
  // Version 2 tells readers that the coordinates are doubles.
  sink.text(`MeshVersionFormatted 2\nDimension 3\nVertices\n${positions.length / 3}\n`);
  sink.points(positions, ' 0');
  const order = mesh.midNodes ? 'P2' : '';
  if (!options.volumeOnly) writeElements(sink, `Triangles${order}`, Elements.faces(mesh));
  writeElements(sink, `Tetrahedra${order}`, Elements.tetrahedra(mesh));
  sink.text('End\n');
  return sink.finish();
}

function writeElements(sink: Sink, keyword: string, elements: Elements): void {
  const { count, size, labels } = elements;
  const numbers = labelNumbers(labels);
  sink.text(`${keyword}\n${count}\n`);
  for (let element = 0; element < count; element++) {
    for (let k = 0; k < size; k++) sink.integer(elements.node(element, k) + 1);
    sink.integer(numbers[labels.ids[element]]);
    sink.endLine();
  }
}
