// Boundary layers on a finished tetrahedral mesh. docs/boundary-layers.md describes the method.
import { TetsmithError } from '../../base/errors.js';
import { figure } from '../../base/figures.js';
import type { LayerCoverage, Warning } from '../../base/report.js';
import type { VolumeMesh } from '../../base/types.js';
import { measureCells } from '../../measure/cell-quality.js';
import { cornerSign } from '../../measure/cell-validity.js';
import { measureQuality } from '../../measure/quality.js';
import { boundaryLoops, Cells } from '../../mesh/cells.js';
import { splitCells } from '../../mesh/split-cells.js';
import { dropUnusedVertices } from '../../mesh/unused-vertices.js';
import type { MeshResult } from '../../pipeline/summary.js';
import type { Core } from './core.js';
import { Front, type Walls } from './front.js';
import { grow, type SideSurface } from './grow.js';
import type { LayerSettings } from './settings.js';
import { levelsOf, type Stacks } from './stack.js';
import { inner, norm, normalOf, pointAt } from './vectors.js';

/** A tag that has all the layers on less of its area gets a warning. */
const EXPECTED_COVERAGE = 0.9;

/** `scale` takes the mesh to the working scale, at which `settings` and `contains` are. */
export function* addLayers(
  mesh: MeshResult,
  scale: number,
  settings: LayerSettings,
  walls: Walls,
  contains: SideSurface['contains'],
): Generator<void, MeshResult> {
  const levels = levelsOf(settings.count, settings.growth);
  const thickness = settings.first / levels[1];
  const front = new Front({ ...mesh, positions: mesh.positions.map((x) => x * scale) }, walls, thickness);
  const surface = { closesHole: (face: number) => mesh.sources[face] === -1, contains };
  const { core, stacks, strays } = yield* grow(front, mesh.regions.ids, thickness, levels, surface);

  let layered = assemble(mesh, front, core, stacks);
  const { quality } = measureQuality(
    layered.positions.map((x) => x / scale),
    layered.tetrahedra.subarray(0, core.elements().corners.length),
  );
  if (settings.splits) {
    const { mesh: split, faces } = splitCells(layered);
    const { sources } = layered;
    layered = { ...split, sources: faces.map((face) => sources[face]) };
  }
  const cells = new Cells(layered);
  for (let cell = 0; cell < cells.count; cell++)
    if (strays > 0 || cornerSign(layered.positions, cells, cell) <= 0)
      throw new TetsmithError('internal', 'the boundary layers could not be made valid; try thinner ones');

  const result = dropUnusedVertices({ ...layered, positions: layered.positions.map((x) => x / scale) });
  const boundaryLayers = coverageOf(
    mesh,
    front,
    walls,
    core.heights.map((height) => (height * levels[1]) / scale),
    scale,
  );
  const report = {
    ...mesh.report,
    vertices: result.positions.length / 3,
    tetrahedra: result.tetrahedra.length / 4,
    ...(result.prisms && { prisms: result.prisms.length / 6, pyramids: result.pyramids!.length / 5 }),
    quality,
    ...measureCells(result.positions, result),
    boundaryLayers,
    warnings: [...mesh.report.warnings, ...warningsOf(boundaryLayers, settings.count)],
  };
  return { ...result, report };
}

function assemble(mesh: MeshResult, front: Front, core: Core, stacks: Stacks): VolumeMesh & { sources: Int32Array } {
  const { corners, regions } = core.elements();
  const { arrays, owners } = stacks.cellsOn(front.faces, corners);
  const originals = boundaryLoops(mesh);
  const pieces = originals.map((loop) => [loop]);
  stacks.sideLoops().forEach((loops, i) => {
    const { face, corners } = front.sides[i];
    // The front sees its faces from inside, and the boundary from outside.
    if (front.columnsOf(corners).length > 0) pieces[face] = loops.map((loop) => loop.toReversed());
  });
  const [triangles, quadrilaterals] = [3, 4].map((size) =>
    pieces.flatMap((loops, face) => loops.filter((loop) => loop.length === size).map((loop) => ({ loop, face }))),
  );
  const faces = [...triangles, ...quadrilaterals].map(({ face }) => face);
  return {
    positions: stacks.positions,
    ...arrays,
    boundary: Uint32Array.from(triangles.flatMap(({ loop }) => loop)),
    ...(quadrilaterals.length > 0 && {
      boundaryQuadrilaterals: Uint32Array.from(quadrilaterals.flatMap(({ loop }) => loop)),
    }),
    regions: { ...mesh.regions, ids: Uint32Array.from([...regions, ...owners.map(({ region }) => region)]) },
    tags: { ...mesh.tags, ids: Uint32Array.from(faces, (face) => mesh.tags.ids[face]) },
    sources: Int32Array.from(faces, (face) => mesh.sources[face]),
    unit: mesh.unit,
    space: mesh.space,
  };
}

/** `firsts` has the height of the first layer at each column, in model units. */
function coverageOf(
  { tags }: VolumeMesh,
  front: Front,
  walls: Walls,
  firsts: Float64Array,
  scale: number,
): LayerCoverage[] {
  const sums = tags.names.map(() => ({ area: 0, covered: 0, volume: 0, least: Infinity }));
  for (const { face, corners, normal } of front.faces) {
    if (!walls.isWall(face)) continue;
    const sum = sums[tags.ids[face]];
    const [a, b, c] = corners.map((vertex) => pointAt(front.positions, vertex));
    const area = norm(normalOf(a, b, c)) / 2 / scale / scale;
    sum.area += area;
    const heights = front
      .columnsOf(corners)
      .map((column) => firsts[column] * inner(front.columns[column].mitre, normal));
    if (heights.includes(0)) continue;
    const height = (heights[0] + heights[1] + heights[2]) / 3;
    sum.covered += area;
    sum.volume += area * height;
    sum.least = Math.min(sum.least, height);
  }
  return sums.flatMap(({ area, covered, volume, least }, id) => {
    if (area === 0) return [];
    const [firstHeight, leastFirstHeight] = covered > 0 ? [volume / covered, least] : [0, 0];
    return { tag: tags.names[id], area, coverage: covered / area, firstHeight, leastFirstHeight };
  });
}

function warningsOf(coverages: LayerCoverage[], count: number): Warning[] {
  const short = coverages.filter(({ coverage }) => coverage < EXPECTED_COVERAGE).sort((a, b) => b.area - a.area);
  if (short.length === 0) return [];
  const others = short.length > 1 ? `, and ${short.length - 1} smaller tags fall short too` : '';
  const message = `only ${figure(100 * short[0].coverage, 3)}% of ${short[0].tag} has all ${count} layers${others}; they end at sharp edges, and shorter edges there lose less`;
  return [{ code: 'layers-missed', message }];
}
