// A mesh in Triangle's .node and .ele files, with the markers of its .edge file.
import { distinctLabels, UNNAMED_BODY } from '../../base/labels.js';
import { Rows, companionRows, readNodes } from '../triangle-rows.js';
import { flatMeshOf } from '../flat-cells.js';
import type { Geometry } from '../model.js';
import type { Source } from '../source.js';
import { outOfRange } from '../surface-builder.js';
import { TRIANGLE_NODE_ORDER } from '../tetgen-order.js';

export async function readTriangleMesh(nodes: Uint8Array, elements: Uint8Array, source: Source): Promise<Geometry> {
  const { points, first } = readNodes(new Rows(nodes, source));
  const vertexIn = (rows: Rows, number: number): number =>
    points[number - first] ? number - first : rows.fail(outOfRange(number, points.length, first));
  const rows = new Rows(elements, source);
  const cells = rows.table('triangles', 4, (row, [, size = 3]) => {
    if (size !== 3 && size !== 6) rows.fail(`has triangles of ${size} nodes, but only 3 or 6 can be read`);
    const own = Array.from({ length: size }, (_, k) => vertexIn(rows, row[1 + TRIANGLE_NODE_ORDER.indexOf(k)]));
    return { own, name: String(row[1 + size] || UNNAMED_BODY) };
  });
  const edges = await companionRows(source, '.edge');
  const lines = edges?.table('edges', 3, ([, a, b, marker]): [number, number, string] => [
    vertexIn(edges, a),
    vertexIn(edges, b),
    String(marker || ''),
  ]);
  const surface = {
    positions: Float64Array.from(points.flatMap((point) => [...point, 0])),
    triangles: Uint32Array.from(cells.flatMap(({ own }) => own.slice(0, 3))),
    tags: distinctLabels(cells.map(({ name }) => name)),
  };
  return { surface, planar: flatMeshOf(surface, lines, Uint32Array.from(cells.flatMap(({ own }) => own.slice(3)))) };
}
