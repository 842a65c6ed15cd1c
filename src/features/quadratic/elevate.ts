import { triangleOf } from '../../../kernel/edge-rings.js';
import { tetrahedronVolume } from '../../../kernel/vectors.js';
import { edgesOf, onTriangleEdges } from '../../mesh/edges.js';
import type { VolumeMesh } from '../../base/types.js';
import { JacobianBound } from './jacobian.js';

/** The least Jacobian of a curved element as a share of the straight one's: lower fits better, and solves worse. */
const LEAST_JACOBIAN = 0.1;
/** How far toward the surface a node is tried, round by round. Moving its neighbours can make room for a second try. */
const SHARES = [1, 1, 0.5, 0.25];

/** Mid-nodes that are to move together, each to its target, and the tetrahedra that they bend. */
interface Move {
  targets: Map<number, Float64Array>;
  tetrahedra: number[];
}

/** For a mid-node that is tied to others: a key that they share, and the axes along which none of them may move. */
export type Ties = (point: Float64Array) => { key: string; heldAxes: number[] } | undefined;

/**
 * The same mesh with ten-node elements. The corners keep their numbers, and the mid-nodes follow them.
 *
 * `project` moves a point, in place, to the surface. It is given the mid-nodes of the faces in `boundary`, except those
 * that lie on hole faces alone, each with the index in `boundary` at which its edge starts. A node goes all the way,
 * part of it or not at all: as far as leaves the Jacobian of every element provably positive.
 */
export function elevate(
  mesh: VolumeMesh,
  project: (point: Float64Array, side: number) => void,
  isHole: (face: number) => boolean,
  ties?: Ties,
): VolumeMesh {
  const { tetrahedra } = mesh;
  const cornerCount = mesh.positions.length / 3;
  const { ends, ofTetrahedra } = edgesOf(tetrahedra);
  const positions = new Float64Array(3 * (cornerCount + ends.length / 2));
  positions.set(mesh.positions);
  for (let edge = 0; edge < ends.length / 2; edge++) {
    for (let axis = 0; axis < 3; axis++) {
      const middle = (positions[3 * ends[2 * edge] + axis] + positions[3 * ends[2 * edge + 1] + axis]) / 2;
      positions[3 * (cornerCount + edge) + axis] = middle;
    }
  }
  const inTetrahedra = ofTetrahedra.map((edge) => cornerCount + edge);
  const midNodes = { tetrahedra: inTetrahedra, boundary: onTriangleEdges(tetrahedra, inTetrahedra, mesh.boundary) };

  const moves = new Map<number, Move>();
  const sides = new Map<number, number>();
  midNodes.boundary.forEach((node, side) => isHole(triangleOf(side)) || sides.set(node, side));
  const pointAt = (node: number): Float64Array => positions.slice(3 * node, 3 * node + 3);
  const tied = new Map<string | undefined, number[]>();
  for (const node of ties ? new Set(midNodes.boundary) : []) {
    const key = ties!(pointAt(node))?.key;
    if (key !== undefined) tied.set(key, [...(tied.get(key) ?? []), node]);
  }
  for (const [node, side] of sides) {
    if (moves.has(node)) continue;
    const [tie, target] = [ties?.(pointAt(node)), pointAt(node)];
    project(target, side);
    const targetOf = (one: number): Float64Array =>
      pointAt(one).map((x, axis) => (tie?.heldAxes.includes(axis) ? x : target[axis]));
    if (targetOf(node).every((value, axis) => value === positions[3 * node + axis])) continue;
    const move = {
      targets: new Map((tied.get(tie?.key) ?? [node]).map((one) => [one, targetOf(one)])),
      tetrahedra: [],
    };
    for (const one of move.targets.keys()) moves.set(one, move);
  }
  inTetrahedra.forEach((node, i) => moves.get(node)?.tetrahedra.push(Math.floor(i / 6)));
  bend([...new Set(moves.values())], positions, tetrahedra, inTetrahedra);
  return { ...mesh, positions, midNodes };
}

function bend(moves: Move[], positions: Float64Array, tetrahedra: Uint32Array, midNodes: Uint32Array): void {
  const bound = new JacobianBound(positions, tetrahedra, midNodes);
  const isSound = (tetrahedron: number): boolean => {
    const [a, b, c, d] = tetrahedra.subarray(4 * tetrahedron, 4 * tetrahedron + 4);
    return bound.of(tetrahedron) > LEAST_JACOBIAN * 6 * Math.abs(tetrahedronVolume(positions, a, b, c, d));
  };
  for (const share of SHARES) {
    moves = moves.filter(({ targets, tetrahedra: around }) => {
      const before = Array.from(targets.keys(), (node) => positions.slice(3 * node, 3 * node + 3));
      [...targets].forEach(([node, target], i) =>
        positions.set(
          target.map((value, axis) => value + (1 - share) * (before[i][axis] - value)),
          3 * node,
        ),
      );
      const sound = around.every(isSound);
      if (!sound) [...targets.keys()].forEach((node, i) => positions.set(before[i], 3 * node));
      return !sound || share < 1;
    });
  }
}
