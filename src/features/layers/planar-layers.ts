// Boundary layers of quadrilaterals on a finished mesh of the plane, by the same method as in space.
import type { TriangleMesh } from '../../base/drawing.js';
import { TetsmithError } from '../../base/errors.js';
import type { LayerCoverage, Warning } from '../../base/report.js';
import { triangleSigns } from '../../measure/triangle-validity.js';
import { splitQuadrilaterals } from '../../mesh/split-cells.js';
import { dropUnusedVertices } from '../../mesh/unused-vertices.js';
import { reportCoverage } from './coverage.js';
import { Front, type Walls } from './front.js';
import { heightsInGaps, settleHeights } from './heights.js';
import { PlanarCore } from './planar-core.js';
import type { LayerSettings } from './settings.js';
import type { Simplices } from './simplices.js';
import { levelsOf, Stacks } from './stack.js';

export interface PlanarLayers {
  mesh: TriangleMesh;
  /** The triangles outside the layers come first, and these are so many. */
  coreCount: number;
  boundaryLayers: LayerCoverage[];
  warnings: Warning[];
}

/** `scale` takes the mesh to the working scale, at which `simplices` and `settings` are. */
export function* addPlanarLayers(
  mesh: TriangleMesh,
  simplices: Simplices,
  scale: number,
  settings: LayerSettings,
  walls: Walls,
): Generator<void, PlanarLayers> {
  const levels = levelsOf(settings.count, settings.growth);
  const thickness = settings.first / levels[1];
  const front = new Front(simplices, walls, thickness);
  const plan = heightsInGaps(front, thickness);
  settleHeights(front, plan, plan.keys());
  const core = new PlanarCore(front);
  yield* core.rise(plan);
  // Where a column was held back, its neighbours come down to meet it.
  plan.set(core.heights);
  settleHeights(front, plan, plan.keys());
  yield* core.rise(plan);

  const stacks = new Stacks(front, core.heights, levels, core.positions);
  const cells = front.faces.flatMap(({ corners: [a, b], region }) =>
    levels.slice(1).map((_, level) => ({ loop: stacks.stripAt(a, b, level), region })),
  );
  const [triangles, quadrilaterals] = [3, 4].map((size) => cells.filter(({ loop }) => loop.length === size));
  const chains = Array.from(mesh.tags.ids, (_, edge) => [...mesh.boundary.subarray(2 * edge, 2 * edge + 2)]);
  for (const { face, corners } of front.sides) {
    const [up, down] = corners.map((vertex) => levels.map((_, level) => stacks.vertexAt(vertex, level)));
    chains[face] = [...new Set([...up, ...down.reverse()])];
  }
  const layered = dropUnusedVertices<TriangleMesh>({
    ...mesh,
    positions: stacks.positions.map((x) => x / scale),
    triangles: Uint32Array.from([
      ...core.corners.map((vertex) => stacks.vertexAt(vertex)),
      ...triangles.flatMap(({ loop }) => loop),
    ]),
    quadrilaterals: Uint32Array.from(quadrilaterals.flatMap(({ loop }) => loop)),
    boundary: Uint32Array.from(chains.flatMap((chain) => chain.slice(1).flatMap((to, i) => [chain[i], to]))),
    regions: {
      ...mesh.regions,
      ids: Uint32Array.from([...mesh.regions.ids, ...[...triangles, ...quadrilaterals].map(({ region }) => region)]),
    },
    tags: {
      ...mesh.tags,
      ids: Uint32Array.from(chains.flatMap((chain, edge) => chain.slice(1).map(() => mesh.tags.ids[edge]))),
    },
  });
  const splits = [splitQuadrilaterals(layered), splitQuadrilaterals(layered, 1)];
  if (splits.some(({ positions, triangles }) => triangleSigns(positions, triangles).some((sign) => sign <= 0)))
    throw new TetsmithError('internal', 'the boundary layers could not be made valid; try thicker ones');
  const firsts = core.heights.map((height) => height * levels[1]);
  return {
    mesh: settings.splits ? splits[0] : layered,
    coreCount: mesh.regions.ids.length,
    ...reportCoverage(front, walls, firsts, scale, settings.count),
  };
}
