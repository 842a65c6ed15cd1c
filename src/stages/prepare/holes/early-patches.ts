// For meshing: large holes that are bent, or few and plain, are patched before anything is inserted. The classifier
// closes the rest.
import { TriangleTree } from '../../../../envelope/triangle-tree.js';
import { joined } from '../../../../kernel/arrays.js';
import { triangleOf } from '../../../../kernel/edge-rings.js';
import {
  boundingBox,
  boxDiagonal,
  normalise,
  triangleArea,
  triangleCentre,
  triangleNormal,
} from '../../../../kernel/vectors.js';
import { splitByOperand } from '../../../mesh/operands.js';
import { weld } from '../../../mesh/weld.js';
import type { Faces } from '../clean.js';
import { type HoleOptions, patchHoles } from './patch-holes.js';
import { patchPlainHoles } from './plain-holes.js';
import { findFreeRims } from './rims.js';
import { areaOf } from './span.js';

/** In epsilons. Across a smaller hole, a smooth patch and a taut one are much the same. */
const SMALLEST_HOLE = 20;
/** The share of a patch that may lie on other surface, as it does beside a sharp rim. */
const MOST_COVERED = 0.05;

/**
 * The faces, which face outward, with patches after them; undefined if they need none. `parents` gives each face
 * itself, and each face of a patch one at its rim. An operand of -1 is a sheet, and stays open.
 */
export function withEarlyPatches(
  faces: Faces,
  weights: Int32Array,
  operandOf: (face: number) => number,
  options: HoleOptions,
): { faces: Faces; parents: Int32Array } | undefined {
  const [points, corners, parents] = [[faces.positions], [faces.triangles], [weights.map((_, t) => t)]];
  let vertexCount = faces.positions.length / 3;
  splitByOperand(faces, operandOf).forEach((operand) => {
    const { positions, triangles, origins } = operand;
    const faceAt = new Int32Array(positions.length / 3);
    triangles.forEach((vertex, corner) => (faceAt[vertex] = origins[triangleOf(corner)]));
    const isLarge = (points: Float64Array, vertices: number[]): boolean =>
      boxDiagonal(boundingBox(points, vertices)) > SMALLEST_HOLE * options.epsilon;
    const rims = findFreeRims(triangles, faceAt.length).filter(
      (rim) => weights[faceAt[rim[0]]] === 1 && isLarge(positions, rim),
    );
    if (rims.length === 0) return;
    const ownWeights = origins.map((t) => weights[t]);
    const plain = patchPlainHoles(operand, ownWeights, options);
    const holes = plain ?? patchHoles(operand, ownWeights, rims, options);
    let tree: TriangleTree | undefined;
    for (const patch of holes.patches) {
      if (!(plain ? isLarge(holes.positions, patch.corners) : patch.isSmooth)) continue;
      tree ??= new TriangleTree(positions, triangles);
      if (meetsSurface(holes.positions, patch.corners, tree, options.epsilon)) continue;
      corners.push(Int32Array.from(patch.corners, (vertex) => vertex + vertexCount));
      parents.push(
        new Int32Array(patch.corners.length / 3).fill(faceAt[patch.corners.find((v) => v < faceAt.length)!]),
      );
    }
    points.push(holes.positions);
    vertexCount += holes.positions.length / 3;
  });
  if (parents.length === 1) return undefined;
  const all = joined(Int32Array, parents);
  const welded = weld(joined(Float64Array, points), joined(Int32Array, corners));
  return {
    faces: { ...welded, origins: all.map((t) => faces.origins[t]), net: all.map((t) => faces.net[t]) },
    parents: all,
  };
}

/** Whether a patch crosses the surface or runs along it. It would then cut off slivers that nobody drew. */
function meetsSurface(p: Float64Array, corners: number[], surface: TriangleTree, epsilon: number): boolean {
  const [centre, direction] = [new Float64Array(3), new Float64Array(3)];
  let covered = 0;
  for (let at = 0; at < corners.length; at += 3) {
    const [a, b, c] = corners.slice(at, at + 3);
    triangleCentre(p, a, b, c, centre);
    for (const vertex of [a, b, c]) {
      for (let k = 0; k < 3; k++) direction[k] = p[3 * vertex + k] - centre[k];
      const reach = normalise(direction) - epsilon;
      if (reach > 0 && surface.cast(centre, direction, reach) >= 0 && surface.distance > 0) return true;
    }
    triangleNormal(p, a, b, c, direction);
    normalise(direction);
    const below = centre.map((x, k) => x - epsilon * direction[k]);
    if (surface.cast(below, direction, 2 * epsilon) >= 0) covered += triangleArea(p, a, b, c);
  }
  return covered > MOST_COVERED * areaOf(p, corners);
}
