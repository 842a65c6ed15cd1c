// Beside a needle every element has a large energy, and the usual polishing lets them all be. Some of them are far flatter
// than the needle makes necessary. Here they are judged by their angles alone, and the flattest are worked on again.
import { ROUNDING, orient } from '../../../kernel/predicates.js';
import { squaredDistance, tetrahedronVolume, triangleArea } from '../../../kernel/vectors.js';
import { EDGE_ORDERS } from '../../mesh/edges.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import type { Solution } from '../../pipeline/job.js';
import { type Effort, KEEP_FEATURES } from '../../stages/improve/constraints.js';
import { ANGLE_WEIGHT, Costs, costOfAngle } from '../../stages/improve/cost.js';
import { Operations } from '../../stages/improve/operations.js';
import { Perturber } from '../../stages/improve/perturb.js';
import { Polisher } from '../../stages/improve/polish.js';

/** The goals double up to one degree, so that the attempts go to the flattest elements first. */
const ANGLES = Array.from({ length: 15 }, (_, step) => 2 ** (step - 14));
const POLISHING_ROUNDS = 6;
/** All goals together get this many attempts, and more by this share of the elements. */
const LEAST_ATTEMPTS = 6000;
const ATTEMPTS_AN_ELEMENT = 0.03;
/** Edges as short as this share of the usual shortest may be split, since a needle's gap can be far narrower. */
const FINER = 0.01;

/** Raises the smallest dihedral angles toward those of the input's triangles beside them. The surface stays exact. */
export function* mendFlatElements({ mesh, constraints, job }: Solution): Generator<void> {
  const effort: Effort = {
    isWorthwhile: (tet, cost) => mesh.corners.subarray(4 * tet, 4 * tet + 4).every((v) => cost > costOfSharpestAt(v)),
    mostAttempts: LEAST_ATTEMPTS + ATTEMPTS_AN_ELEMENT * mesh.tetCount,
  };
  const costs = new AngleCosts(mesh, constraints.costs ?? new Costs(mesh));
  const operations = new Operations(mesh, { ...constraints, costs, effort, epsilon: FINER * constraints.epsilon });
  const { editor, star } = operations;
  const { coordinates } = constraints.guard.envelope.inputSurface.tree;
  function costOfSharpestAt(vertex: number): number {
    star.gather(vertex);
    const slots = star.fan.view().filter((_, at) => at % 3 === 2);
    return Math.max(0, ...Array.from(slots, (slot) => costOfSharpestCorner(coordinates, 3 * mesh.sources[slot])));
  }
  editor.sizes.fill(job.sizes.largestSize);
  const polisher = new Polisher(operations);
  const perturber = new Perturber(operations, polisher);
  function* work(): Generator<void> {
    for (const goal of ANGLES.map(costOfAngle)) {
      if (polisher.worseThan(goal).length === 0) continue;
      polisher.forget();
      const goals = { simple: goal, compound: goal, relaxing: Infinity, refining: Infinity };
      for (let round = 0; round < POLISHING_ROUNDS && (yield* polisher.sweep(goals)) > 0; round++);
      yield* perturber.search(goal, KEEP_FEATURES);
    }
  }
  for (const step of work()) {
    if (editor.clock > effort.mostAttempts) return;
    yield step;
  }
}

/** What a dihedral angle would cost that was as small as the sharpest corner of the triangle that starts at point `a`. */
function costOfSharpestCorner(p: Float64Array, a: number): number {
  const sides = [0, 1, 2].map((k) => squaredDistance(p, a + k, a + ((k + 1) % 3))).sort((x, y) => x - y);
  return (ANGLE_WEIGHT * sides[1] * sides[2]) / (2 * triangleArea(p, a, a + 1, a + 2)) ** 2;
}

/** The cost of the worst dihedral angle. The energy counts uncubed, which is enough to keep edges from vanishing. */
class AngleCosts extends Costs {
  private readonly corners: Int32Array = new Int32Array(4);
  /** The area of the face opposite each corner. */
  private readonly areas: Float64Array = new Float64Array(4);

  constructor(
    private readonly store: TetMesh,
    private readonly usual: Costs,
  ) {
    super(store);
  }

  override of(a: number, b: number, c: number, d: number, isInside: boolean, bound: number): number {
    if (!isInside) return this.usual.of(a, b, c, d, false, bound);
    const { corners: v, areas } = this;
    const { positions: p } = this.store;
    if (orient(p, a, b, c, d) <= 0) return Infinity;
    [v[0], v[1], v[2], v[3]] = [a, b, c, d];
    for (let k = 0; k < 4; k++) areas[k] = triangleArea(p, v[(k + 1) % 4], v[(k + 2) % 4], v[(k + 3) % 4]);
    let [worst, squares] = [0, 0];
    // The sine at an edge is six times the volume times its length, over four times the areas of its two faces.
    for (const e of EDGE_ORDERS) {
      const squared = squaredDistance(p, v[e[0]], v[e[1]]);
      squares += squared;
      worst = Math.max(worst, (4 * areas[e[2]] * areas[e[3]]) ** 2 / squared);
    }
    // Rounding may leave a valid element no volume at all.
    const volumes = Math.max((6 * tetrahedronVolume(p, a, b, c, d)) ** 2, ROUNDING ** 4 * squares ** 3);
    return Math.max((ANGLE_WEIGHT * worst) / volumes, squares / Math.cbrt(16 * volumes));
  }
}
