// The option `delaunay`: a last step on the mesh in its store, and an exact audit of the numbers that the caller gets.
import { figure, place } from '../../base/figures.js';
import type { Quality, Warning } from '../../base/report.js';
import type { VolumeMesh } from '../../base/types.js';
import { describeDelaunayFaults, findDelaunayFaults } from '../../measure/delaunay.js';
import { regionVolumes } from '../../measure/offsets.js';
import { sizesAt } from '../../mesh/size-field.js';
import { OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import type { MeshStep } from '../../pipeline/job.js';
import type { Request } from '../../pipeline/request.js';
import { balanceVolumes } from '../../stages/improve/balance.js';
import type { Constraints } from '../../stages/improve/constraints.js';
import { Operations } from '../../stages/improve/operations.js';
import { type Bounds, Conformer } from './conformer.js';

/** Balancing disturbs much, so it is done again only for a region whose volume is off by more than this share. */
const VOLUME_TOLERANCE = 0.009;
const MOST_BALANCINGS = 2;

/** The request with regular elements in thin walls, since flat ones would encroach, and with the step after all others. */
export function withDelaunay(request: Request, bounds: Bounds): Request {
  const step: MeshStep = async (solution, run) => {
    const { mesh, constraints, drawn, job } = solution;
    const volumes = job.settings.balancesVolume ? drawn.targets : undefined;
    await run.bestEffort('delaunay', 0.98, makeDelaunay(mesh, constraints, bounds, volumes));
    return { ...solution, stretched: undefined };
  };
  return { ...request, settings: { ...request.settings, maxStretch: 1 }, meshSteps: [...request.meshSteps, step] };
}

/** `volumes` are what the regions should have, if that is known. The mesh is valid whenever this yields. */
export function* makeDelaunay(
  mesh: TetMesh,
  constraints: Constraints,
  bounds: Bounds,
  volumes?: Float64Array,
): Generator<void> {
  const operations = new Operations(mesh, { ...constraints, metricField: undefined });
  operations.editor.sizes.set(sizesAt(constraints.sizeAt, mesh.positions, mesh.vertexCount));
  const conformer = new Conformer(operations, bounds);
  yield* conformer.start();
  for (
    let round = 0;
    (yield* conformer.finish()) && round < MOST_BALANCINGS && volumes && isOff(mesh, volumes);
    round++
  )
    yield* balanceVolumes(operations, volumes, Infinity);
}

function isOff(mesh: TetMesh, volumes: Float64Array): boolean {
  return regionVolumes(mesh, volumes.length - 1).some(
    (volume, region) => region > OUTSIDE && Math.abs(volume - volumes[region]) > VOLUME_TOLERANCE * volumes[region],
  );
}

/** What is left to say about a finished mesh. `cause` is what may have stood in the way. */
export function delaunayWarnings(
  mesh: VolumeMesh & { report: { quality: Quality } },
  { radiusEdge = Infinity }: Bounds,
  cause: string = 'a small angle or a thin feature in the input',
): Warning[] {
  const warnings: Warning[] = [];
  const failure = describeDelaunayFaults(findDelaunayFaults(mesh), 'face');
  if (failure) {
    const message = `${failure.message}; Voronoi areas may be negative there, where ${cause} may forbid more`;
    warnings.push({ code: 'not-delaunay', message, at: failure.at });
  }
  const { max, worstAt: at } = mesh.report.quality.radiusEdge;
  if (max > radiusEdge) {
    const message = `the largest radius-edge ratio is ${figure(max)}, above the bound of ${radiusEdge}, at ${place(at)}, where ${cause} may forbid less`;
    warnings.push({ code: 'quality-missed', message, at });
  }
  return warnings;
}
