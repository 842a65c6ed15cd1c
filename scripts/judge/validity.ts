import { type Shape, type Vector, centreOf, orientation, sideOf, sureOrientation } from './geometry.js';
import { ShapeTree } from './shape-tree.js';

/** The faces of a right-handed tetrahedron, anticlockwise seen from outside. */
const FACES = [
  [1, 2, 3],
  [0, 3, 2],
  [0, 1, 3],
  [0, 2, 1],
];

/** The same for a face however it is rotated, but not when it is turned over. */
export function faceKey([a, b, c]: number[]): string {
  return a < b && a < c ? `${a} ${b} ${c}` : b < c ? `${b} ${c} ${a}` : `${c} ${a} ${b}`;
}

/** Whether the faces around each vertex close into one ring. */
function isManifold(faces: number[][]): boolean {
  const rings = new Map<number, Map<number, number>>();
  for (const face of faces)
    for (let k = 0; k < 3; k++) {
      const ring = rings.get(face[k]) ?? new Map<number, number>();
      if (ring.has(face[(k + 1) % 3])) return false;
      rings.set(face[k], ring.set(face[(k + 1) % 3], face[(k + 2) % 3]));
    }
  return [...rings.values()].every((ring) => {
    const [[first, second]] = ring;
    let [at, steps] = [second, 1];
    for (; at !== first && steps < ring.size; steps++) at = ring.get(at)!;
    return at === first && steps === ring.size;
  });
}

/** Whether an edge of one triangle passes through the inside of another, by more than rounding error. */
function pierces(one: Shape, [a, b, c]: Shape): boolean {
  return one.some((p, i) => {
    const q = one[(i + 1) % 3];
    if ([a, b, c].some((corner) => corner === p || corner === q)) return false;
    const turn = sureOrientation(p, q, a, b);
    if (turn === 0 || sureOrientation(p, q, b, c) !== turn || sureOrientation(p, q, c, a) !== turn) return false;
    return sureOrientation(a, b, c, p) * sureOrientation(a, b, c, q) < 0;
  });
}

export interface Verdict {
  faults: string[];
  /** The faces that have an element on one side only. */
  outer: number[][];
  /** The elements. */
  solid: ShapeTree;
}

/** Positive elements that meet face to face overlap only if their boundary crosses itself, or lies within them. */
export function judgeValidity(points: Vector[], elements: number[][]): Verdict {
  const shapeOf = (vertices: number[]): Shape => vertices.map((vertex) => points[vertex]);
  const shapes = elements.map(shapeOf);
  const owners = new Map<string, { face: number[]; element: Shape }>();
  elements.forEach((corners, i) => {
    for (const places of FACES) {
      const face = places.map((k) => corners[k]);
      owners.set(faceKey(face), { face, element: shapes[i] });
    }
  });
  const bare = [...owners.values()].filter(({ face }) => !owners.has(faceKey(face.toReversed())));
  const outer = bare.map(({ face }) => face);
  const triangles = outer.map(shapeOf);
  const [solid, boundary] = [new ShapeTree(shapes), new ShapeTree(triangles)];
  const isBuried = ({ element }: { element: Shape }): boolean => {
    const centre = centreOf(element);
    return (
      sideOf(centre, element) > 0 && solid.some([centre], (other) => other !== element && sideOf(centre, other) >= 0)
    );
  };
  const counts = {
    'flat or inverted elements': shapes.filter(([a, b, c, d]) => orientation(a, b, c, d) <= 0).length,
    'faces with two elements on one side': 4 * elements.length - owners.size,
    'unused vertices': points.length - new Set(elements.flat()).size,
    'outer faces that cross another': triangles.filter((one) => boundary.some(one, (other) => pierces(one, other)))
      .length,
    'outer faces within the solid': bare.filter(isBuried).length,
  };
  const faults = Object.entries(counts).flatMap(([name, count]) => (count > 0 ? `${count} ${name}` : []));
  return { faults: isManifold(outer) ? faults : [...faults, 'the boundary is not a manifold'], outer, solid };
}
