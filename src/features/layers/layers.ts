// Boundary layers on a finished tetrahedral mesh. docs/flow.md describes the method.
import { TetsmithError } from '../../base/errors.js';
import type { VolumeMesh } from '../../base/types.js';
import { beyondLimits, flatTetrahedra } from '../../measure/cell-limits.js';
import { measureCells } from '../../measure/cell-quality.js';
import { cornerSign } from '../../measure/cell-validity.js';
import { measureQuality } from '../../measure/quality.js';
import { boundaryLoops, Cells } from '../../mesh/cells.js';
import { splitCells } from '../../mesh/split-cells.js';
import { dropUnusedVertices } from '../../mesh/unused-vertices.js';
import type { MeshResult } from '../../pipeline/summary.js';
import { reportCoverage } from './coverage.js';
import { Front, type Walls } from './front.js';
import { grow, type SideSurface } from './grow.js';
import type { LayerSettings } from './settings.js';
import type { Simplices } from './simplices.js';
import type { SolidCore } from './solid-core.js';
import { levelsOf, type Stacks } from './stack.js';

/** The layers are to blame for an angle that has fallen below this share of the smallest before. */
const SQUEEZED = 0.9;

/**
 * `scale` takes the mesh to the working scale, at which `simplices`, `settings` and `contains` are. The first `coreCount`
 * tetrahedra lie outside the layers.
 */
export function* addLayers(
  mesh: MeshResult,
  simplices: Simplices,
  scale: number,
  settings: LayerSettings,
  walls: Walls,
  contains: SideSurface['contains'],
): Generator<void, { mesh: MeshResult; coreCount: number }> {
  const levels = levelsOf(settings.count, settings.growth);
  const thickness = settings.first / levels[1];
  const front = new Front(simplices, walls, thickness);
  const surface = { closesHole: (face: number) => mesh.sources[face] === -1, contains };
  const { core, stacks, strays } = yield* grow(front, thickness, levels, surface);

  let layered = assemble(mesh, front, core, stacks);
  const coreCount = core.elements().regions.length;
  const { quality } = measureQuality(
    layered.positions.map((x) => x / scale),
    layered.tetrahedra.subarray(0, 4 * coreCount),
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
  const { boundaryLayers, warnings } = reportCoverage(
    front,
    walls,
    core.heights.map((height) => height * levels[1]),
    scale,
    settings.count,
  );
  const measures = measureCells(result.positions, result);
  // In a thin wall the tetrahedra may have been flat before, on purpose.
  if (quality.dihedral.min < SQUEEZED * mesh.report.quality.dihedral.min)
    warnings.push(...flatTetrahedra(quality, [], 'boundary layers'));
  const report = {
    ...mesh.report,
    vertices: result.positions.length / 3,
    tetrahedra: result.tetrahedra.length / 4,
    ...(result.prisms && { prisms: result.prisms.length / 6, pyramids: result.pyramids!.length / 5 }),
    quality,
    ...measures,
    boundaryLayers,
    warnings: [...mesh.report.warnings, ...warnings, ...beyondLimits(measures)],
  };
  return { mesh: { ...result, report }, coreCount };
}

function assemble(
  mesh: MeshResult,
  front: Front,
  core: SolidCore,
  stacks: Stacks,
): VolumeMesh & { sources: Int32Array } {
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
