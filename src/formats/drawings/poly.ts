// Triangle's .poly: vertices, segments, and the points that mark holes and regions.
import type { Drawing, Point2, Shape } from '../../base/drawing.js';
import { CUT_SHORT, DAMAGED, type Source } from '../source.js';
import { outOfRange } from '../surface-builder.js';
import { Rows, companionRows, readNodes } from '../triangle-rows.js';

/** The side of a triangle of unit area, less the slack that edge lengths have. */
const LENGTH_FOR_AREA = 1.1;

export async function readPoly(bytes: Uint8Array, source: Source): Promise<Drawing> {
  const rows = new Rows(bytes, source);
  let { points, first } = readNodes(rows);
  if (points.length === 0) {
    const nodes =
      (await companionRows(source, '.node')) ??
      source.fail('has no vertices, and no .node file of the same name lies beside it; put it there');
    ({ points, first } = readNodes(nodes));
  }
  const unused = new Set(points);
  const vertex = (number: number): Point2 => {
    const point = points[number - first] ?? rows.fail(outOfRange(number, points.length, first));
    unused.delete(point);
    return point;
  };
  if (!rows.more()) source.fail(`has vertices and no segments; ${CUT_SHORT}`);
  const shapes = rows.table('segments', 3, ([, a, b, marker], [, markers = 1]): Shape => ({
    paths: [[[...vertex(a), ...vertex(b)]]],
    tag: markers > 0 && marker ? String(marker) : undefined,
  }));
  const holes = rows.more() ? rows.table('holes', 3, ([, x, y]): Point2 => [x, y]) : [];
  const seeds = rows.more()
    ? rows.table('regions', 4, ([, x, y, attribute, area]) => ({
        at: [x, y] as Point2,
        name: String(attribute),
        edgeLength: area > 0 ? LENGTH_FOR_AREA * Math.sqrt(area) : undefined,
      }))
    : [];
  if (rows.more()) rows.fail(`goes on after the rows that its headers count; ${DAMAGED}`);
  return { shapes, points: [...unused], holes, seeds };
}
