// Bends the borders to their curves, and proves the triangles beside them valid.
import RBush from 'rbush';
import { measureCurved } from '../../measure/curved-triangle.js';
import type { Editor } from './editor.js';
import { type Box, boxAround, distanceToSegment, orientation, signedArea } from './geometry.js';
import { refine } from './refine.js';
import { smooth } from './smooth.js';
import { OUTSIDE, triangleOf } from './triangulation.js';

/** The Jacobian must be proved to exceed this share of the straight triangle's, which no rounding comes near. */
const LEAST_JACOBIAN = 0.2;
const MOST_SPLITTINGS = 6;

/** The x and the y of the nodes between the ends of an edge. */
type Nodes = [xs: number[], ys: number[]];

/** The nodes of the borders that are bent, by the half-edge that runs the way of the chain. */
export class Bends {
  readonly nodes: Map<number, Nodes> = new Map();

  constructor(readonly editor: Editor) {}

  /** From the origin of any half-edge to its target. */
  along(edge: number): Nodes {
    const { mesh, goals } = this.editor;
    const bent = this.nodes.get(edge) ?? this.nodes.get(mesh.twins[edge])?.map((values) => values.toReversed());
    const straight = (k: number): number[] => {
      const [from, to] = [mesh.xy[2 * mesh.origins[edge] + k], mesh.xy[2 * mesh.target(edge) + k]];
      return Array.from({ length: goals.order - 1 }, (_, i) => from + ((to - from) * (i + 1)) / goals.order);
    };
    return (bent as Nodes | undefined) ?? [straight(0), straight(1)];
  }

  /** One coordinate of all nodes of a triangle. The middle one is where a quadratic map would put it. */
  coordinates(triangle: number, k: 0 | 1): number[] {
    const { mesh, goals } = this.editor;
    const sides = [3 * triangle, 3 * triangle + 1, 3 * triangle + 2];
    const corners = sides.map((edge) => mesh.xy[2 * mesh.origins[edge] + k]);
    const rim = sides.flatMap((edge) => this.along(edge)[k]);
    const sum = (values: number[]): number => values.reduce((total, value) => total + value - corners[0], 0);
    return goals.order === 3
      ? [...corners, ...rim, corners[0] + sum(rim) / 4 - sum(corners) / 6]
      : [...corners, ...rim];
  }

  /** A bound on the distance from a border, bent or not, to the input. */
  errorOf(edge: number): number {
    const { editor } = this;
    const { xy } = editor.mesh;
    const [a, b] = [editor.mesh.origins[edge], editor.mesh.target(edge)];
    const [chain, from, to, nodes] = [
      editor.chainOf(edge),
      editor.placeBehind(edge),
      editor.placeAhead(edge),
      this.nodes.get(edge),
    ];
    if (!nodes) return chain.measureChord(from, to, xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1]).error;
    return chain.curveError(from, to, [xy[2 * a], ...nodes[0], xy[2 * b]], [xy[2 * a + 1], ...nodes[1], xy[2 * b + 1]]);
  }
}

/** An edge that cannot be bent is split and tried again; in the end it stays straight. */
export function* bendBorders(editor: Editor): Generator<void, Bends> {
  const { mesh, goals } = editor;
  const bends = new Bends(editor);
  for (let round = 0; goals.order > 1; round++) {
    if (round <= MOST_SPLITTINGS) {
      bends.nodes.clear();
      for (const edge of editor.borders())
        bends.nodes.set(
          edge,
          editor.chainOf(edge).nodesBetween(editor.placeBehind(edge), editor.placeAhead(edge), goals.order),
        );
    }
    const faulty = faultyBends(bends);
    if (faulty.length === 0) break;
    if (round >= MOST_SPLITTINGS) for (const edge of faulty) bends.nodes.delete(edge);
    else {
      for (const [a, b] of faulty.map((edge) => [mesh.origins[edge], mesh.target(edge)]))
        editor.splitBorder(mesh.findEdge(a, b));
      yield* refine(editor);
      for (let sweep = 0; sweep < 3; sweep++) yield* smooth(editor, goals.minAngle, true);
    }
  }
  return bends;
}

function faultyBends(bends: Bends): number[] {
  const { editor } = bends;
  const { mesh } = editor;
  const isProved = (triangle: number): boolean => {
    const [a, b, c] = mesh.origins.subarray(3 * triangle, 3 * triangle + 3);
    const { leastJacobian } = measureCurved(bends.coordinates(triangle, 0), bends.coordinates(triangle, 1));
    return leastJacobian > LEAST_JACOBIAN * 2 * signedArea(mesh.xy, a, b, c);
  };
  const clashing = clashingEdges(bends);
  return [...bends.nodes.keys()].filter(
    (edge) =>
      clashing.has(edge) ||
      bends.errorOf(edge) > editor.chainOf(edge).tolerance ||
      [edge, mesh.twins[edge]].some((half) => mesh.isMeshed(triangleOf(half)) && !isProved(triangleOf(half))),
  );
}

/** Outer edges that may cross over a narrow gap, which no Jacobian would show. */
function clashingEdges(bends: Bends): Set<number> {
  const { editor } = bends;
  const { mesh } = editor;
  const { xy } = mesh;
  const outer = editor.borders().filter((edge) => editor.chainOf(edge).sides.includes(OUTSIDE));
  const ends = outer.map((edge) => [mesh.origins[edge], mesh.target(edge)]);
  const gapTo = ([a, b]: number[], x: number, y: number): number =>
    distanceToSegment(x, y, xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1]);
  // A bent edge stays within 1.7 times the distance of its nodes from the chord, which is Lebesgue's constant for a cubic.
  const sags = outer.map((edge, i) => {
    const [xs, ys] = bends.along(edge);
    return 1.7 * Math.max(...xs.map((x, k) => gapTo(ends[i], x, ys[k])));
  });
  const boxes = ends.map(([a, b], i) => boxAround(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], sags[i], i));
  const tree = new RBush<Box>().load(boxes);
  const clashing = new Set<number>();
  for (const box of boxes)
    for (const { item } of tree.search(box)) {
      const [own, other] = [ends[box.item], ends[item]];
      // Edges that share an end are measured at the far end of each, where a bulge has less to spare.
      const loose = own.filter((vertex) => !other.includes(vertex));
      const reach = (sags[box.item] + sags[item]) * (loose.length === 1 ? 2 : 1);
      const isNear = (vertex: number): boolean =>
        gapTo(other, xy[2 * vertex], xy[2 * vertex + 1]) < reach && isOnOpenSide(vertex, outer[item]);
      if (loose.some(isNear)) for (const i of [box.item, item]) if (sags[i] >= reach / 8) clashing.add(outer[i]);
    }
  return clashing;

  function isOnOpenSide(vertex: number, edge: number): boolean {
    const side = orientation(xy, mesh.origins[edge], mesh.target(edge), vertex);
    return mesh.labelLeftOf(edge) === OUTSIDE ? side > 0 : side < 0;
  }
}
