import { TriangleTree } from '../../envelope/triangle-tree.js';
import type { MeshResult } from '../../src/index.js';
import { boundDistances } from '../../src/measure/distances.js';
import { workingScale } from '../../src/base/scale.js';
import { checkValidity } from '../../src/measure/validity.js';

/** Says which promises a result breaks, by checks that share no code with the stages that keep them. */
export function brokenPromises(
  input: { positions: Float64Array; triangles: ArrayLike<number> },
  mesh: MeshResult,
): string[] {
  const { faults, unusedVertices, nonManifoldEdges, nonManifoldVertices } = checkValidity(
    mesh.positions,
    mesh.tetrahedra,
  );
  const broken = Object.entries(faults).flatMap(([name, { count }]) => (count > 0 ? [`${count} ${name}`] : []));
  if (unusedVertices > 0) broken.push(`${unusedVertices} unused vertices`);
  if (nonManifoldEdges + nonManifoldVertices > 0) broken.push('the boundary is not a manifold');

  const scale = workingScale(input.positions);
  const scaled = (positions: Float64Array): Float64Array => positions.map((x) => x * scale);
  const epsilon = mesh.report.epsilon * scale;
  const tree = new TriangleTree(scaled(input.positions), input.triangles);
  const distances = boundDistances(
    tree,
    scaled(mesh.positions),
    mesh.boundary,
    (face) => mesh.sources[face] < 0,
    epsilon,
  );
  if (distances.boundaryToInput > epsilon)
    broken.push(`the boundary strays ${distances.boundaryToInput / epsilon} epsilon`);
  if (
    distances.lost.some(({ area }) => area > 1e-6 * epsilon ** 2) &&
    distances.inputToSolid > 1.03 * epsilon &&
    mesh.report.lost.length === 0
  )
    broken.push('input was lost in silence');
  return broken;
}
