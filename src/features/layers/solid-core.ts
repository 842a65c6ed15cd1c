import { IntList } from '../../../kernel/arrays.js';
import { inner, inPlane, times, unit } from '../../base/points.js';
import { DEAD, TetMesh } from '../../mesh/tet-mesh.js';
import { Costs, costOfAngle } from '../../stages/improve/cost.js';
import { improveWithinHull } from '../../stages/improve/within-hull.js';
import { Core, FLAT, TOLERATED_RISE } from './core.js';
import { bordersOf, planeOf } from './directions.js';
import type { Front } from './front.js';

const TOLERATED_COST = costOfAngle(13);
/** In place of `FLAT` for the patches that close holes, which need not keep their shape as well. */
const FLAT_ENOUGH = 0.98;

/** A core of tetrahedra, which the optimiser mends. */
export class SolidCore extends Core {
  private readonly mesh: TetMesh;
  private readonly costs: Costs;

  constructor(front: Front, closesHole: (face: number) => boolean) {
    super(front, TOLERATED_COST);
    const mesh = (this.mesh = new TetMesh(front.positions.slice(), front.corners.slice()));
    mesh.regions.set(front.mesh.regions.ids.map((id) => id + 1));
    // Cut open along every tagged face, the mesh has all of them on its hull, which the optimiser leaves alone.
    front.faceAt.forEach((face, slot) => face >= 0 && (mesh.neighbours[slot] = -1));
    this.costs = new Costs(mesh);
    this.gatherStars();
    this.freeFlatSides(closesHole);
  }

  get positions(): Float64Array {
    return this.mesh.positions.subarray(0, 3 * this.mesh.vertexCount);
  }

  protected get corners(): Int32Array {
    return this.mesh.corners.subarray(0, 4 * this.mesh.tetCount);
  }

  protected isAlive(tet: number): boolean {
    return this.mesh.regions[tet] !== DEAD;
  }

  elements(): { corners: Int32Array; regions: Int32Array } {
    const { mesh } = this;
    const [corners, regions] = [new IntList(), new IntList()];
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      if (mesh.regions[tet] === DEAD) continue;
      for (let k = 0; k < 4; k++) corners.push(mesh.corners[4 * tet + k]);
      regions.push(mesh.regions[tet] - 1);
    }
    return { corners: corners.view(), regions: regions.view() };
  }

  *improve(): Generator<void> {
    const { mesh, moved, startCosts } = this;
    const isSpoilt = (tet: number): boolean => {
      const corners = mesh.corners.subarray(4 * tet, 4 * tet + 4);
      if (!corners.some((vertex) => moved.has(vertex) || vertex >= this.stars.length)) return false;
      // An element that was made flat on purpose, as in a narrow gap, is not to be refined away.
      const start = corners.reduce((most, vertex) => Math.max(most, startCosts[vertex] ?? 0), 0);
      return start < TOLERATED_COST || this.costOf(tet) > TOLERATED_RISE * start;
    };
    yield* improveWithinHull(mesh, isSpoilt);
    moved.clear();
    this.gatherStars();
  }

  /** Lets a vertex among sides move within their plane, or along a straight border between two planes. */
  private freeFlatSides(closesHole: (face: number) => boolean): void {
    const { front } = this;
    for (const [vertex, faces] of front.verticesAmongSides()) {
      const own = new Set(faces.map(({ face }) => face));
      const isAlone = this.stars[vertex].every((tet) =>
        [0, 1, 2, 3].every(
          (k) =>
            front.corners[4 * tet + k] === vertex ||
            front.faceAt[4 * tet + k] < 0 ||
            own.has(front.faceAt[4 * tet + k]),
        ),
      );
      if (!isAlone) continue;
      const sides = faces.map((face) => front.sideAt(vertex, face));
      const { borders } = bordersOf(sides, faces.every(({ face }) => closesHole(face)) ? FLAT_ENOUGH : FLAT);
      const [plane, line] = [planeOf(sides[0]), borders[0] && unit(borders[0])];
      const isClosed = new Set(sides.flatMap(({ ends }) => ends)).size <= sides.length;
      if (!isClosed) continue;
      if (!line) this.freedoms.set(vertex, (step) => inPlane(step, plane));
      else if (borders.length === 2 && -inner(line, unit(borders[1])) > FLAT)
        this.freedoms.set(vertex, (step) => times(line, inner(step, line)));
    }
  }

  protected costOf(tet: number): number {
    const c = this.mesh.corners;
    return this.costs.of(c[4 * tet], c[4 * tet + 1], c[4 * tet + 2], c[4 * tet + 3], true, Infinity);
  }
}
