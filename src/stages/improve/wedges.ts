// A wedge of the input that is wider than the usual goal was drawn on purpose. It is not blunted for the sake of a higher
// goal, and no element in it can have a larger angle than it has.
import { DisjointSets } from '../../../kernel/arrays.js';
import { dot, normalise, squaredDistance, triangleNormal } from '../../../kernel/vectors.js';
import { ANGLE_WEIGHT, costOfAngle } from './cost.js';
import type { Operations } from './operations.js';

/** A wedge that is sharper than this, or whose edge is shorter than so many epsilons, gives way as any feature does. */
const SHARPEST = costOfAngle(20);
const SHORTEST = 6;
/** A face lies along its input triangle if the cosine between their normals is above this, which is that of 3 degrees. */
const ALONG = 0.9986;
/** An element that costs less than this many times what its wedge does is as good as it can be. */
const MARGIN = 1.01;

/** An element with two faces on a wedge, the ends of the edge between those, and the cost of the input's angle there. */
interface Filler {
  tet: number;
  a: number;
  b: number;
  cost: number;
}

/** The wedges that forbid a goal. */
export class Wedges {
  /** The corners of the elements that have filled one. */
  private readonly vertices: Set<number> = new Set();

  constructor(private readonly operations: Operations) {}

  /** Takes note of the wedges among the elements that miss a goal. Returns those elements that could still be better. */
  withoutHeld(tets: Int32Array, goal: number): Int32Array {
    const { mesh, editor, constraints } = this.operations;
    const fillers = [...tets]
      .flatMap((tet) => this.fillersOf(tet))
      .filter(({ cost }) => cost > goal && cost < SHARPEST);
    if (fillers.length === 0) return tets;
    const chains = new DisjointSets(mesh.vertexCount);
    for (const { a, b } of fillers) chains.join(a, b);
    const lengths = new Float64Array(mesh.vertexCount);
    for (const { a, b } of fillers) lengths[chains.find(a)] += Math.sqrt(squaredDistance(mesh.positions, a, b));
    const held = new Set<number>();
    for (const { tet, a, cost } of fillers) {
      if (lengths[chains.find(a)] < SHORTEST * constraints.epsilon) continue;
      for (const vertex of mesh.corners.subarray(4 * tet, 4 * tet + 4)) this.vertices.add(vertex);
      if (editor.costs[tet] < MARGIN * cost) held.add(tet);
    }
    return tets.filter((tet) => !held.has(tet));
  }

  /** Whether a change to an element could move the faces of a wedge. */
  touches(tet: number): boolean {
    return this.operations.mesh.corners.subarray(4 * tet, 4 * tet + 4).some((vertex) => this.vertices.has(vertex));
  }

  private fillersOf(tet: number): Filler[] {
    const { corners } = this.operations.mesh;
    const normals = [0, 1, 2, 3].map((k) => this.drawnNormal(4 * tet + k));
    return normals.flatMap((one, i) =>
      normals.flatMap((other, j): Filler[] => {
        if (j <= i || !one || !other || dot(one, other) > 0) return [];
        const [a, b] = [0, 1, 2, 3].filter((k) => k !== i && k !== j).map((k) => corners[4 * tet + k]);
        return [{ tet, a, b, cost: ANGLE_WEIGHT / (1 - dot(one, other) ** 2) }];
      }),
    );
  }

  /** The normal of the input triangle that a face lies along, turned away from the face's element. */
  private drawnNormal(slot: number): Float64Array | undefined {
    const { mesh, constraints } = this.operations;
    const source = mesh.sources[slot];
    if (source < 0) return undefined;
    const own = new Float64Array(3);
    triangleNormal(mesh.positions, mesh.faceVertex(slot, 0), mesh.faceVertex(slot, 1), mesh.faceVertex(slot, 2), own);
    normalise(own);
    const drawn = Float64Array.from(
      constraints.guard.envelope.inputSurface.normals.subarray(3 * source, 3 * source + 3),
    );
    const cosine = dot(own, drawn);
    return Math.abs(cosine) > ALONG ? drawn.map((x) => Math.sign(cosine) * x) : undefined;
  }
}
