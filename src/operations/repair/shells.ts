// The connected pieces of a closed surface that does not cross itself, and how they lie in each other.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { WindingNumber } from '../../../envelope/winding.js';
import { DisjointSets } from '../../../kernel/arrays.js';
import { boundingBox, copyPoint, tetrahedronVolume } from '../../../kernel/vectors.js';
import { type Piece, cornersOf, select } from '../../features/compose/pieces.js';

export interface Shell {
  triangles: number[];
  /** What it encloses: positive around a part, negative around a cavity. */
  volume: number;
  /** The innermost shell around it. */
  parent?: Shell;
}

export function findShells({ positions, triangles: c }: Piece): Shell[] {
  const joined = new DisjointSets(positions.length / 3);
  for (let at = 0; at < c.length; at++) joined.join(c[at], c[at - (at % 3)]);
  const byVertex = new Map<number, Shell>();
  for (let at = 0; at < c.length; at += 3) {
    const first = joined.find(c[at]);
    if (!byVertex.has(first)) byVertex.set(first, { triangles: [], volume: 0 });
    const shell = byVertex.get(first)!;
    shell.triangles.push(at / 3);
    shell.volume += tetrahedronVolume(positions, first, c[at], c[at + 1], c[at + 2]);
  }
  const shells = [...byVertex.values()].sort((a, b) => Math.abs(a.volume) - Math.abs(b.volume));
  if (shells.length > 1) findParents(shells, positions, c);
  return shells;
}

/** Shells do not touch, so any vertex of one tells whether it is in another. They come sorted, the smallest first. */
function findParents(shells: Shell[], positions: Float64Array, triangles: Int32Array): void {
  const corners = shells.map((shell) => cornersOf(triangles, shell.triangles));
  const boxes = corners.map((own) => boundingBox(positions, own));
  const windings: WindingNumber[] = [];
  const point = new Float64Array(3);
  const holds = (outer: number, inner: number): boolean => {
    for (let k = 0; k < 3; k++)
      if (boxes[inner][k] <= boxes[outer][k] || boxes[inner][3 + k] >= boxes[outer][3 + k]) return false;
    windings[outer] ??= new WindingNumber(new TriangleTree(positions, corners[outer]));
    return Math.abs(windings[outer].at(point, 4)) > 0.5;
  };
  shells.forEach((shell, inner) => {
    copyPoint(positions, corners[inner][0], point, 0);
    for (let outer = inner + 1; outer < shells.length && !shell.parent; outer++)
      if (holds(outer, inner)) shell.parent = shells[outer];
  });
}

/** Whether a shell faces away from the solid: a part lies in the open or in a cavity, and a cavity in a part. */
export function facesOutward({ volume, parent }: Shell): boolean {
  return parent && parent.volume > 0 ? volume < 0 : volume > 0;
}

/** The shells that are left once cavities are filled, or all parts but the largest are dropped. */
export function chooseShells(shells: Shell[], fillCavities: boolean = false, keepLargest: boolean = false): Shell[] {
  const left = fillCavities ? shells.filter((shell) => !shell.parent) : shells;
  if (!keepLargest) return left;
  const partOf = (shell: Shell): Shell => (shell.volume > 0 ? shell : shell.parent!);
  const volumes = new Map<Shell, number>();
  for (const shell of left) volumes.set(partOf(shell), (volumes.get(partOf(shell)) ?? 0) + shell.volume);
  const [largest] = [...volumes].reduce((best, entry) => (entry[1] > best[1] ? entry : best));
  return left.filter((shell) => partOf(shell) === largest);
}

export function onlyShells(surface: Piece, shells: Shell[]): Piece {
  const isKept = new Uint8Array(surface.origins.length);
  for (const shell of shells) for (const t of shell.triangles) isKept[t] = 1;
  return select(surface, (t) => isKept[t] === 1);
}
