// Binds the faces at both ends of a solid to their planes, while its first mesh is improved.
import { SMOOTH } from '../../../envelope/creases.js';
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { boundingBox, triangleCentre } from '../../../kernel/vectors.js';
import { tetOf } from '../../mesh/faces.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import type { RawSolid } from '../../pipeline/job.js';
import type { Effort } from '../../stages/improve/constraints.js';
import { type Ends, FlatGuard } from './guards.js';
import type { Plane } from './sides.js';

/** In epsilons: a vertex that is off a side, but by less than this, is in the tip of a wedge or on a wall that grazes it. */
const WEDGE_HEIGHT = 3;

export function findEnds({ mesh, input }: RawSolid, axes: number[], slack: number): Ends {
  const box = boundingBox(
    mesh.positions,
    mesh.corners.subarray(0, 4 * mesh.tetCount).filter((_, slot) => mesh.regions[tetOf(slot)] > OUTSIDE),
  );
  const { coordinates } = input.inputSurface.tree;
  const planes = axes.flatMap((axis) => [box[axis], box[3 + axis]].map((level) => ({ axis, level })));
  const ofSource = Array.from(input.origins, (_, source) =>
    planes.find(({ axis, level }) =>
      [0, 3, 6].every((at) => Math.abs(coordinates[9 * source + at + axis] - level) <= slack),
    ),
  );
  return { planes, ofSource, slack, isClosed: input.isClosed };
}

export function keptFlat(raw: RawSolid, ends: Ends): RawSolid {
  const { mesh, constraints } = raw;
  const isIn = ({ axis, level }: Plane, vertex: number): boolean =>
    Math.abs(mesh.positions[3 * vertex + axis] - level) <= ends.slack;
  giveDentsToWalls(raw, ends, isIn);
  // A wedge at an outline can be blunted only together with its image, so the elements there wait until the sides match.
  const isAtOutline = (vertex: number): boolean =>
    ends.planes.some((plane) =>
      isIn(plane, vertex)
        ? mesh.featureTypes[vertex] !== SMOOTH
        : Math.abs(mesh.positions[3 * vertex + plane.axis] - plane.level) < WEDGE_HEIGHT * constraints.epsilon,
    );
  const effort: Effort = {
    isWorthwhile: (tet) => !mesh.corners.subarray(4 * tet, 4 * tet + 4).some(isAtOutline),
    mostAttempts: Infinity,
  };
  return { ...raw, constraints: { ...constraints, guard: new FlatGuard(constraints, ends), effort } };
}

/** The faces of a dent shallower than epsilon may stand for the side around it. The guard would then allow them no change. */
function giveDentsToWalls(
  { mesh, input, constraints }: RawSolid,
  { ofSource }: Ends,
  isIn: (plane: Plane, vertex: number) => boolean,
): void {
  const walls = [...ofSource.keys()].filter((source) => !ofSource[source]);
  const centre = new Float64Array(3);
  let tree: TriangleTree | undefined;
  for (let slot = 0; slot < 4 * mesh.tetCount && walls.length > 0; slot++) {
    const plane = mesh.leadsSurfaceFace(slot) ? ofSource[mesh.sources[slot]] : undefined;
    if (!plane) continue;
    const [a, b, c] = [0, 1, 2].map((k) => mesh.faceVertex(slot, k));
    if ([a, b, c].every((vertex) => isIn(plane, vertex))) continue;
    tree ??= new TriangleTree(
      input.inputSurface.tree.coordinates,
      walls.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]),
    );
    triangleCentre(mesh.positions, a, b, c, centre);
    const nearest = tree.nearest(centre, -1, constraints.epsilon);
    if (nearest >= 0) mesh.setSource(slot, walls[nearest]);
  }
}
