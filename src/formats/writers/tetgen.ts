import { isPlanar } from '../../base/drawing.js';
import { type AnyMesh, Elements } from '../elements.js';
import { labelNumbers } from '../../base/labels.js';
import type { WriteOptions } from '../outputs.js';
import { Sink } from '../sink.js';
import { TETGEN_NODE_ORDER, TRIANGLE_NODE_ORDER } from '../tetgen-order.js';

/** Writes one of TetGen's or Triangle's three files. Regions are the attribute of `.ele`, and tags the markers of `.face` or `.edge`. */
export function write(mesh: AnyMesh, _options: WriteOptions, extension: string): Uint8Array[] {
  const sink = new Sink();
  const dimension = isPlanar(mesh) ? 2 : 3;
  if (extension === '.node') {
    const { positions } = mesh;
    sink.text(`${positions.length / 3} ${dimension} 0 0\n`);
    for (let i = 0; i < positions.length; i += 3)
      sink.text(`${i / 3 + 1} ${positions.subarray(i, i + dimension).join(' ')}\n`);
  } else if (extension === '.ele') {
    const cells = Elements.cells(mesh);
    const order = (dimension === 2 ? TRIANGLE_NODE_ORDER : TETGEN_NODE_ORDER).slice(
      0,
      mesh.midNodes ? 10 : dimension + 1,
    );
    sink.text(`${cells.count} ${order.length} 1\n`);
    writeRows(sink, cells, order);
  } else {
    // The header has no way to announce mid-nodes, so a reader would take the first for the marker.
    const faces = Elements.faces(mesh);
    sink.text(`${faces.count} 1\n`);
    writeRows(sink, faces, [0, 1, 2].slice(0, dimension));
  }
  return sink.finish();
}

export function writeRows(sink: Sink, elements: Elements, order: number[]): void {
  const numbers = labelNumbers(elements.labels, 'signed');
  for (let element = 0; element < elements.count; element++) {
    sink.integer(element + 1);
    for (const k of order) sink.integer(elements.node(element, k) + 1);
    sink.integer(numbers[elements.labels.ids[element]]);
    sink.endLine();
  }
}
