// The ways to divide a tetrahedron at the middles of some of its edges, without another vertex. Points 0 to 3 are its
// corners, and point 4 + e is the middle of edge e of `EDGE_CORNERS`.
import { tetrahedronVolume } from '../../../kernel/vectors.js';
import { EDGE_CORNERS } from '../../mesh/edges.js';
import { faceSlot } from '../../mesh/faces.js';

type Triangle = [number, number, number];

export interface Template {
  /** Four points for each child. */
  corners: Uint8Array;
  /** By slot: the face of the parent that the child's face lies in, or -1. */
  faces: Int8Array;
  /** The ends of the one edge that runs through the parent, if there is such an edge. */
  diagonal?: [number, number];
}

/** The corners of the parent that each point lies between, as bits. */
const SUPPORTS = [1, 2, 4, 8, ...EDGE_CORNERS.map(([a, b]) => (1 << a) | (1 << b))];
/** A parent of volume 288, in which every child has a whole volume. */
const POINTS = Float64Array.from(
  [0, 1, 2, 3, ...EDGE_CORNERS].flatMap((ends) =>
    [1, 2, 3].map((k) => (typeof ends === 'number' ? 12 * +(ends === k) : 6 * +ends.includes(k))),
  ),
);
const PARENT_VOLUME = 288;

/** The edges of each face, in rising order. */
export const FACE_EDGES = [0, 1, 2, 3].map((face) => [0, 1, 2, 3, 4, 5].filter((e) => !EDGE_CORNERS[e].includes(face)));

const known: (Template[] | undefined)[] = new Array(1024).fill(undefined);

/**
 * All the templates for the edges whose bits are set in `split`. A face with two split edges has a quadrilateral, which
 * is divided from the middle of its higher-numbered split edge if the face's bit is set in `turns`, and else from the
 * other. If each is divided from the middle of its longer edge, there is always a template.
 */
export function templatesFor(split: number, turns: number): Template[] {
  return (known[split | (turns << 6)] ??= search(split, turns));
}

function search(split: number, turns: number): Template[] {
  const points = SUPPORTS.map((_, point) => point).filter((point) => point < 4 || (split >> (point - 4)) & 1);
  const found: Template[] = [];
  /** Fills the space inside some triangles. If they all cancel and the volumes add up, no children overlap. */
  const fill = (front: Triangle[], corners: number[], volume: number): void => {
    if (front.length === 0 && volume === 0) found.push(templateOf(corners));
    for (const point of front.length > 0 ? points : []) {
      const [a, b, c] = front[0];
      const child = [a, c, b, point];
      const own = tetrahedronVolume(POINTS, a, c, b, point);
      if (own <= 0 || own > volume) continue;
      const sides = [0, 1, 2, 3].map((face) => [0, 1, 2].map((k) => child[faceSlot(face, k)]) as Triangle);
      const open = sides.filter((side) => !front.some((other) => isSame(side, other)));
      if (open.some((side) => parentFaceOf(side) >= 0)) continue;
      const left = front.filter((other) => !sides.some((side) => isSame(side, other)));
      fill([...left, ...open.map(([i, j, k]): Triangle => [i, k, j])], [...corners, ...child], volume - own);
    }
  };
  const surface = [0, 1, 2, 3].flatMap((face) => divideFace(face, split, (turns >> face) & 1));
  fill(surface, [], PARENT_VOLUME);
  return found;
}

function divideFace(face: number, split: number, turn: number): Triangle[] {
  const middleOf = (a: number, b: number): number => {
    const point = SUPPORTS.indexOf((1 << a) | (1 << b));
    return (split >> (point - 4)) & 1 ? point : -1;
  };
  // prettier-ignore
  for (let first = 0; first < 3; first++) {
    const [a, b, c] = [0, 1, 2].map((k) => faceSlot(face, (first + k) % 3));
    const [ab, bc, ca] = [middleOf(a, b), middleOf(b, c), middleOf(c, a)];
    if (ab >= 0 && bc >= 0 && ca >= 0) return [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]];
    if (ab < 0 || ca >= 0) continue;
    if (bc < 0) return [[a, ab, c], [ab, b, c]];
    return +(ab > bc) === turn ? [[ab, b, bc], [a, ab, c], [ab, bc, c]] : [[ab, b, bc], [a, ab, bc], [a, bc, c]];
  }
  return [[faceSlot(face, 0), faceSlot(face, 1), faceSlot(face, 2)]];
}

function isSame([a, b, c]: Triangle, other: Triangle): boolean {
  const at = other.indexOf(a);
  return at >= 0 && other[(at + 1) % 3] === b && other[(at + 2) % 3] === c;
}

function parentFaceOf(points: number[]): number {
  const support = points.reduce((bits, point) => bits | SUPPORTS[point], 0);
  return [0, 1, 2, 3].findIndex((face) => !((support >> face) & 1));
}

function templateOf(corners: number[]): Template {
  const faces = Int8Array.from(corners, (_, slot) => parentFaceOf([0, 1, 2].map((k) => corners[faceSlot(slot, k)])));
  const edges = corners.flatMap((a, slot) => [1, 2, 3].map((k): [number, number] => [a, corners[slot ^ k]]));
  return { corners: Uint8Array.from(corners), faces, diagonal: edges.find((edge) => parentFaceOf(edge) < 0) };
}
