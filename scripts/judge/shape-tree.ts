import { type Shape, type Vector, distanceToTriangle } from './geometry.js';

interface Box {
  low: Vector;
  high: Vector;
}

interface Node extends Box {
  shape?: Shape;
  children: Node[];
}

function boxOf(points: Shape): Box {
  const [low, high]: [number, number, number][] = [[...points[0]], [...points[0]]];
  for (const point of points)
    for (let k = 0; k < 3; k++) {
      low[k] = Math.min(low[k], point[k]);
      high[k] = Math.max(high[k], point[k]);
    }
  return { low, high };
}

function nodeOf(points: Shape, shape: Shape | undefined, children: Node[]): Node {
  const { low, high } = boxOf(points);
  return { low, high, shape, children };
}

function gap(one: Box, other: Box): number {
  let squared = 0;
  for (let k = 0; k < 3; k++) squared += Math.max(0, one.low[k] - other.high[k], other.low[k] - one.high[k]) ** 2;
  return Math.sqrt(squared);
}

function join(nodes: Node[]): Node {
  if (nodes.length === 1) return nodes[0];
  const { low, high } = boxOf(nodes.map((node) => node.low));
  const extents = high.map((x, k) => x - low[k]);
  const axis = extents.indexOf(Math.max(...extents));
  const middle = (low[axis] + high[axis]) / 2;
  const halves: Node[][] = [[], []];
  for (const node of nodes) halves[Number(node.low[axis] > middle)].push(node);
  if (halves[1].length === 0) halves[1] = halves[0].splice(nodes.length >> 1);
  const children = halves.map(join);
  return nodeOf([low, children[0].high, children[1].high], undefined, children);
}

/** Nested boxes around one or more shapes. */
export class ShapeTree {
  private readonly root: Node;

  constructor(shapes: Shape[]) {
    this.root = join(shapes.map((shape) => nodeOf(shape, shape, [])));
  }

  /** Whether any shape whose box meets that of some points passes a test. */
  some(points: Shape, test: (shape: Shape) => boolean): boolean {
    const box = boxOf(points);
    const visit = (node: Node): boolean =>
      gap(node, box) === 0 && (node.shape ? test(node.shape) : node.children.some(visit));
    return visit(this.root);
  }

  /** For a tree of triangles. */
  nearest(point: Vector): { triangle: Shape; distance: number } {
    const box = { low: point, high: point };
    const best = { triangle: [] as Shape, distance: Infinity };
    const visit = (node: Node): void => {
      if (gap(node, box) >= best.distance) return;
      const { shape, children } = node;
      if (shape) {
        const distance = distanceToTriangle(point, shape);
        if (distance < best.distance) Object.assign(best, { triangle: shape, distance });
      } else {
        const first = Number(gap(children[1], box) < gap(children[0], box));
        visit(children[first]);
        visit(children[1 - first]);
      }
    };
    visit(this.root);
    return best;
  }
}
