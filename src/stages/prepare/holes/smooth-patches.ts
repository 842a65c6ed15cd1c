// For meshing: large, bent holes get their smooth patches before anything is inserted. The classifier closes the rest.
import { joined } from '../../../../kernel/arrays.js';
import { triangleOf } from '../../../../kernel/edge-rings.js';
import { boundingBox, boxDiagonal } from '../../../../kernel/vectors.js';
import { splitByOperand } from '../../../mesh/operands.js';
import { weld } from '../../../mesh/weld.js';
import type { Faces } from '../clean.js';
import { type HoleOptions, patchHoles } from './patch-holes.js';
import { findFreeRims } from './rims.js';

/** In epsilons. Across a smaller hole, a smooth patch and a taut one are much the same. */
const SMALLEST_HOLE = 20;

/**
 * The faces, which face outward, with smooth patches after them; undefined if they need none. `parents` gives each face
 * itself, and each face of a patch one at its rim. An operand of -1 is a sheet, and stays open.
 */
export function withSmoothPatches(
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
    const rims = findFreeRims(triangles, faceAt.length).filter(
      (rim) =>
        weights[faceAt[rim[0]]] === 1 && boxDiagonal(boundingBox(positions, rim)) > SMALLEST_HOLE * options.epsilon,
    );
    const holes = patchHoles(
      operand,
      origins.map((t) => weights[t]),
      rims,
      options,
    );
    for (const patch of holes.patches.filter(({ isSmooth }) => isSmooth)) {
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
