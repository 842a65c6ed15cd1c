import { TriangleTree } from '../../../../envelope/triangle-tree.js';
import { WindingNumber } from '../../../../envelope/winding.js';
import { triangleCentre } from '../../../../kernel/vectors.js';
import type { Soup } from '../../../stages/prepare/soup.js';
import type { Body } from './mend.js';
import { indicesWhere } from '../../../../kernel/arrays.js';

/** The triangles of a soup that lie outside the bodies of their own operand, by more than epsilon: its sheets. */
export function looseTriangles(
  { positions, triangles: c, operands }: Soup,
  bodies: Body[],
  epsilon: number,
): Int32Array {
  const isInBody = new Uint8Array(c.length / 3);
  for (const { origins } of bodies) for (const origin of origins) if (origin >= 0) isInBody[origin] = 1;
  const solids = new Map<Body, { tree: TriangleTree; winding: WindingNumber }>();
  const centre = new Float64Array(3);
  const holdsCentre = (body: Body): boolean => {
    if (!solids.has(body)) {
      const tree = new TriangleTree(body.positions, body.triangles);
      solids.set(body, { tree, winding: new WindingNumber(tree, body.weights) });
    }
    const { tree, winding } = solids.get(body)!;
    return tree.nearest(centre, -1, epsilon, epsilon) >= 0 || Math.abs(winding.at(centre)) > 0.5;
  };
  return indicesWhere(isInBody.length, (t) => {
    if (isInBody[t]) return false;
    triangleCentre(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2], centre);
    return !bodies.some((body) => body.operand === operands![t] && holdsCentre(body));
  });
}
