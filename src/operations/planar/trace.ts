// Finds the corners of the borders, and the chains between them.
import { Chain, type Link } from './chain.js';
import type { Domain } from './domain.js';
import { DEGREE, angleAt, distance, distanceToEdge, norm } from './geometry.js';
import { projectOnCurve } from './linework.js';
import { BOX_CORNERS, NONE, next } from './triangulation.js';

/** The ends of a curve this many epsilons long are corners, unless it runs smoothly into another of its kind. */
const LONG_CURVE = 10;
const SMOOTH_JOINT = 0.5 * DEGREE;
/** In a wedge this sharp the last link stays straight, since its curve might close the wedge further. */
const SHARP_WEDGE = 22 * DEGREE;
/** So does a link that has less room beside it than this many times the distance to its curve. */
const LEAST_ROOM = 3;

/**
 * Pins the corners, and leaves each border with twice the number of its chain for a mark, plus one if it runs the other
 * way. `tagOf` must give the same for both halves of a border.
 */
export function traceChains(domain: Domain, featureAngle: number, tagOf: (edge: number) => string): Chain[] {
  const { mesh } = domain;
  for (let vertex = BOX_CORNERS; vertex < mesh.vertexCount; vertex++) {
    const borders = mesh.leaving[vertex] === NONE ? [] : mesh.bordersAt(vertex);
    const [first, second] = borders;
    if (borders.length === 0) continue;
    if (borders.length !== 2 || tagOf(first) !== tagOf(second) || isCorner(domain, first, second, featureAngle))
      mesh.pinned[vertex] = 1;
  }

  const chains: Chain[] = [];
  const marks = new Int32Array(mesh.marks.length).fill(NONE);
  const follow = (start: number): void => {
    mesh.pinned[mesh.origins[start]] = 1;
    const edges = [start];
    while (!mesh.pinned[mesh.target(edges.at(-1)!)]) edges.push(mesh.borderAtOrBefore(next(edges.at(-1)!)));
    for (const edge of edges) marks[mesh.twins[edge]] = (marks[edge] = 2 * chains.length) + 1;
    const vertices = [mesh.origins[start], ...edges.map((edge) => mesh.target(edge))];
    const [xs, ys] = [0, 1].map((k) => vertices.map((vertex) => mesh.xy[2 * vertex + k]));
    const links = edges.map((edge) => linkOf(domain, edge));
    chains.push(new Chain(vertices, xs, ys, links, tagOf(start), [mesh.labelLeftOf(start), mesh.labelRightOf(start)]));
  };
  const borders = mesh.borders();
  for (const edge of borders) if (marks[edge] === NONE && mesh.pinned[mesh.origins[edge]]) follow(edge);
  for (const edge of borders) if (marks[edge] === NONE) follow(edge);
  mesh.marks = marks;
  for (const chain of chains) {
    measureClearances(domain, chain);
    chain.links.forEach((link, i) => {
      if (Math.min(chain.clearances[i], chain.clearances[i + 1]) < LEAST_ROOM * link.error) link.arc = undefined;
    });
  }
  return chains;
}

/** For the two borders that leave a vertex. */
function isCorner(domain: Domain, first: number, second: number, featureAngle: number): boolean {
  const { mesh, scene } = domain;
  const vertex = mesh.origins[first];
  const turn = Math.abs(Math.PI - angleAt(mesh.xy, vertex, mesh.target(first), mesh.target(second)));
  const [p, q] = [domain.segmentOf(first), domain.segmentOf(second)];
  if (turn > Math.min(featureAngle, Math.PI / 2)) return true;
  if (p.curve === q.curve) return false;
  const isLong = [p, q].map(({ curve }) => curve.chord > LONG_CURVE * scene.epsilon);
  if (!(isLong[0] && (isLong[1] || p.curve.isStraight)) && !(isLong[1] && q.curve.isStraight)) return false;
  if (p.curve.isStraight !== q.curve.isStraight) return true;
  for (const segment of [p, q]) projectOnCurve(segment, mesh.xy[2 * vertex], mesh.xy[2 * vertex + 1]);
  const sine =
    (p.curve.dx * q.curve.dy - p.curve.dy * q.curve.dx) / norm(p.curve.dx, p.curve.dy) / norm(q.curve.dx, q.curve.dy);
  return Math.abs(sine) > (p.curve.isStraight ? 1e-9 : SMOOTH_JOINT);
}

function linkOf(domain: Domain, edge: number): Link {
  const { mesh, scene } = domain;
  const segment = domain.segmentOf(edge);
  const { curve } = segment;
  const ends = [mesh.origins[edge], mesh.target(edge)];
  const offset = Math.max(...ends.map((vertex) => domain.offset(vertex, edge)));
  const error = offset + segment.flatness;
  if (curve.isStraight || offset > 2 * scene.flatness || isInWedge(domain, edge) || isInWedge(domain, mesh.twins[edge]))
    return { error };
  if (isCrowded(domain, edge) || isCrowded(domain, mesh.twins[edge])) return { error };
  const shifts: number[] = [];
  const [from, to] = ends.map((vertex) => {
    const [x, y] = [mesh.xy[2 * vertex], mesh.xy[2 * vertex + 1]];
    const t = projectOnCurve(segment, x, y);
    shifts.push(x - curve.x, y - curve.y);
    return t;
  });
  return { error, arc: { curve, from, to, shifts } };
}

/** Whether a vertex faces a border from so near that the curve might pass it. */
function isCrowded(domain: Domain, edge: number): boolean {
  const { mesh } = domain;
  const [a, b, apex] = [mesh.origins[edge], mesh.target(edge), mesh.apex(edge)];
  const gap = distanceToEdge(mesh.xy, apex, a, b);
  return (
    gap < LEAST_ROOM * domain.segmentOf(edge).flatness &&
    gap < 0.9 * Math.min(distance(mesh.xy, apex, a), distance(mesh.xy, apex, b))
  );
}

function isInWedge({ mesh }: Domain, edge: number): boolean {
  const tip = mesh.origins[edge];
  if (!mesh.pinned[tip]) return false;
  return mesh.bordersAt(tip).some((other) => {
    const angle = angleAt(mesh.xy, tip, mesh.target(edge), mesh.target(other));
    return other !== edge && Math.min(angle, 2 * Math.PI - angle) < SHARP_WEDGE;
  });
}

/** The chain's own vertices count only where it comes back on itself. */
function measureClearances({ mesh }: Domain, chain: Chain): void {
  const { vertices, steps, length } = chain;
  const stepOf = new Map(vertices.map((vertex, i) => [vertex, steps[i]]));
  const isClosed = vertices[0] === vertices.at(-1);
  for (let i = 1; i < vertices.length - 1; i++) {
    const faces = (other: number): boolean => {
      const along = Math.abs((stepOf.get(other) ?? Infinity) - steps[i]);
      const shortest = isClosed && along < Infinity ? Math.min(along, length - along) : along;
      return other >= BOX_CORNERS && shortest > 2 * distance(mesh.xy, vertices[i], other);
    };
    for (const spoke of mesh.spokes(vertices[i])) {
      const [a, b] = [mesh.target(spoke), mesh.apex(spoke)];
      const far = mesh.isBorder(next(spoke)) && (faces(a) || faces(b)) ? b : a;
      if (faces(a) || far !== a)
        chain.clearances[i] = Math.min(chain.clearances[i], distanceToEdge(mesh.xy, vertices[i], a, far));
    }
  }
}
