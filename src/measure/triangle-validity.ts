// Verifies any mesh of triangles in the plane z = 0.
import RBush from 'rbush';
import { orient2d } from 'robust-predicates';
import { DisjointSets } from '../../kernel/arrays.js';
import { triangleOf } from '../../kernel/edge-rings.js';
import type { TriangleMesh } from '../base/drawing.js';
import { workingScale } from '../base/scale.js';
import type { Point } from '../base/types.js';
import { splitQuadrilaterals } from '../mesh/split-cells.js';
import { TriangleSides } from '../mesh/triangle-edges.js';
import { isJacobianPositive } from './curved-triangle.js';
import { centreOfTriangle, nodesOf } from './triangle-quality.js';
import { PROBE_DEPTH, type Validity, noFaults } from './validity.js';

function signOf(p: Float64Array, a: number, b: number, c: number): number {
  return -Math.sign(orient2d(p[3 * a], p[3 * a + 1], p[3 * b], p[3 * b + 1], p[3 * c], p[3 * c + 1]));
}

/** 1 for each anticlockwise triangle, -1 for a clockwise one and 0 for a flat one, decided exactly. */
export function triangleSigns(positions: Float64Array, triangles: Uint32Array): Int8Array {
  const scale = workingScale(positions, triangles);
  const p = positions.map((x) => x * scale);
  return new Int8Array(triangles.length / 3).map((_, t) =>
    signOf(p, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]),
  );
}

/** As `checkValidity`, with edges for faces. A curved triangle is inverted unless its Jacobian is proved positive. */
export function checkTriangles(mesh: TriangleMesh): Validity {
  if (mesh.quadrilaterals) {
    // The halves of its two cuts are the corners of a quadrilateral.
    const [one, other] = ([0, 1] as const).map((from) => checkTriangles(splitQuadrilaterals(mesh, from)));
    return Object.values(one.faults).some(({ count }) => count > 0) ? one : other;
  }
  const { triangles } = mesh;
  const scale = workingScale(mesh.positions, triangles);
  const p = mesh.positions.map((x) => x * scale);
  const faults = noFaults();
  const note = (kind: keyof typeof faults, triangle: number): void => {
    faults[kind] = {
      count: faults[kind].count + 1,
      at: faults[kind].at ?? (centreOfTriangle(mesh, triangle) as Point),
    };
  };
  const used = new Set<number>();
  triangleSigns(p, triangles).forEach((sign, triangle) => {
    const nodes = nodesOf(mesh, triangle);
    for (const node of nodes) used.add(node);
    const [xs, ys] = [0, 1].map((k) => nodes.map((node) => p[3 * node + k]));
    if (sign === 0) note('flat', triangle);
    else if (sign < 0 || (mesh.midNodes && !isJacobianPositive(xs, ys))) note('inverted', triangle);
  });

  const sides = new TriangleSides(triangles);
  const pieces = new DisjointSets(triangles.length / 3);
  const outer: number[] = [];
  for (let side = 0; side < triangles.length; side++) {
    if (sides.from(...sides.endsOf(side)) !== side) note('folded', triangleOf(side));
    if (sides.twinOf(side) < 0) outer.push(side);
    else pieces.join(triangleOf(side), triangleOf(sides.twinOf(side)));
  }
  const boxes = outer.map((side) => {
    const [a, b] = sides.endsOf(side);
    const [[minX, maxX], [minY, maxY]] = [0, 1].map((k) => [p[3 * a + k], p[3 * b + k]].sort((u, v) => u - v));
    return { minX, minY, maxX, maxY, side, a, b };
  });
  const tree = new RBush<(typeof boxes)[number]>().load(boxes);
  for (const own of boxes)
    for (const other of tree.search(own))
      if (other.side > own.side && collide(p, own.a, own.b, other.a, other.b)) note('colliding', triangleOf(own.side));

  const starts = boxes.map(({ a }) => a).sort((a, b) => a - b);
  const pinches = new Set(starts.filter((vertex, i) => vertex === starts[i + 1]));
  // The boundary winds around a point as many times as there are triangles over it. Just inside the boundary that number
  // can change only at a pinch, so one edge of each loop is tried, and each edge that leaves a pinch.
  const loops = new DisjointSets(p.length / 3);
  for (const { a, b } of boxes) loops.join(a, b);
  const probes = boxes.filter(({ a }) => pinches.has(a) || loops.find(a) === a);
  const buried = new Set<number>();
  for (const { side, a: from, b: to } of Object.values(faults).some(({ count }) => count > 0) ? [] : probes) {
    const [dx, dy] = [p[3 * to] - p[3 * from], p[3 * to + 1] - p[3 * from + 1]];
    const [x, y] = [p[3 * from] + dx / 2 - PROBE_DEPTH * dy, p[3 * from + 1] + dy / 2 + PROBE_DEPTH * dx];
    let winding = 0;
    for (const { a, b } of tree.search({ minX: x, minY: y, maxX: Infinity, maxY: y })) {
      const rise = Number(p[3 * b + 1] > y) - Number(p[3 * a + 1] > y);
      if (rise * orient2d(p[3 * a], p[3 * a + 1], p[3 * b], p[3 * b + 1], x, y) < 0) winding += rise;
    }
    if (winding <= 1 || buried.has(pieces.find(triangleOf(side)))) continue;
    buried.add(pieces.find(triangleOf(side)));
    note('buried', triangleOf(side));
  }
  return {
    faults,
    components: new Set(Array.from(triangles, (_, corner) => pieces.find(triangleOf(corner)))).size,
    unusedVertices: p.length / 3 - used.size,
    nonManifoldEdges: 0,
    nonManifoldVertices: pinches.size,
    boundary: Int32Array.from(boxes.flatMap(({ a, b }) => [a, b])),
  };
}

/** For two edges whose boxes meet: whether they have more in common than a shared vertex. */
function collide(p: Float64Array, a: number, b: number, c: number, d: number): boolean {
  const shared = [a, b].find((vertex) => vertex === c || vertex === d);
  if (shared === undefined)
    return signOf(p, a, b, c) * signOf(p, a, b, d) <= 0 && signOf(p, c, d, a) * signOf(p, c, d, b) <= 0;
  const [u, v] = [a + b - shared, c + d - shared];
  const isSameWay = [0, 1].some((k) => (p[3 * u + k] - p[3 * shared + k]) * (p[3 * v + k] - p[3 * shared + k]) > 0);
  return isSameWay && signOf(p, shared, u, v) === 0;
}
