import { TetsmithError } from '../../base/errors.js';
import { checkEpsilon } from '../../pipeline/intake.js';
import { checkOptions, withWarnings } from '../../options/definition.js';
import { COARSEN_OPTIONS, type CoarsenOptions, HIERARCHY_OPTIONS } from '../../options/existing-options.js';
import type { Length } from '../../options/mesh-options.js';
import { Run } from '../../parallel/run.js';
import { resolveSettings } from '../../options/settings.js';
import { embed } from '../../features/embedding/embed.js';
import type { VolumeMesh } from '../../base/types.js';
import { cornerOf, tetOf } from '../../mesh/faces.js';
import { NO_FLOOR } from '../../stages/improve/bare.js';
import { type CheckedMesh, type MeshInput, checkMesh } from './checked-mesh.js';
import { decimate } from './passes.js';
import { angleWarnings, obstacleOf, volumeWarnings } from './rework-warnings.js';
import { type ReworkedMesh, rework } from './rework.js';
import { limitGrowth, localSizes, nearestSize } from './sizes.js';
import type { Workspace } from './workspace.js';

/** Epsilon as a share of the mean edge length on the boundary, unless it is given: enough for ten edges round a circle. */
const EPSILON_SHARE = 0.1;
/** Doubling the sizes of a graded mesh doubles their slope too, and steeper than this allows no good elements. */
const STEEPEST_GROWTH = 1;
/** A level with more than this share of the last one's vertices would not repay its cost in a multigrid cycle. */
const WORTHWHILE = 0.8;

/** One level of a multigrid hierarchy. */
export interface Level extends ReworkedMesh {
  /**
   * For each vertex of the next finer level, four vertices of this one and their weights, which sum to one: the rows of
   * the prolongation matrix.
   */
  interpolation: { vertices: Uint32Array; weights: Float64Array };
}

/**
 * Removes vertices from a mesh until its edges are about `edgeLength` long, as far as its boundary allows. Where they
 * are longer already they stay so. Regions and tags are kept, and a region whose volume changes by over 1% gets a warning.
 *
 * @example
 * const coarse = await coarsen(mesh, { edgeLength: '10%' });
 */
export async function coarsen(
  input: MeshInput,
  options: CoarsenOptions & { edgeLength: Length },
): Promise<ReworkedMesh> {
  if (options?.edgeLength === undefined) throw new TetsmithError('bad-option', 'coarsening needs an edgeLength');
  const run = new Run(options);
  const warnings = checkOptions(COARSEN_OPTIONS, options);
  const mesh = checkMesh(input);
  const { edgeLength } = resolveSettings(options, mesh.frame);
  const sizes = localSizes(mesh).map((size) => size && edgeLength);
  return withWarnings(await coarsenTo(mesh, sizes, options, run, 1), warnings);
}

/**
 * Ever coarser meshes for multigrid, each with edges about twice as long as the last, and graded as the input is. There
 * are fewer than `levels` where the shape allows no more, or time runs out.
 *
 * @example
 * const [first, second] = await coarsenLevels(mesh, { levels: 2 });
 */
export async function coarsenLevels(input: MeshInput, options: CoarsenOptions & { levels: number }): Promise<Level[]> {
  if (options?.levels === undefined) throw new TetsmithError('bad-option', 'levels is missing');
  const run = new Run(options);
  const warnings = checkOptions(HIERARCHY_OPTIONS, options);
  const mesh = checkMesh(input);
  const sizes = localSizes(mesh);
  const levels: Level[] = [];
  for (let finer: VolumeMesh = mesh; levels.length < options.levels && !run.wasCutShort; finer = levels.at(-1)!) {
    for (let vertex = 0; vertex < sizes.length; vertex++) sizes[vertex] *= 2;
    limitGrowth(mesh, sizes, STEEPEST_GROWTH);
    // Each level starts from the input, so that the errors of its boundary do not add up.
    const level = await coarsenTo(mesh, sizes, options, run, (levels.length + 1) / options.levels);
    if (level.positions.length > WORTHWHILE * finer.positions.length) break;
    levels.push({ ...withWarnings(level, warnings), interpolation: interpolation(level, finer.positions) });
  }
  return levels;
}

async function coarsenTo(
  mesh: CheckedMesh,
  sizes: Float64Array,
  options: CoarsenOptions,
  run: Run,
  until: number,
): Promise<ReworkedMesh> {
  const { frame, boundary } = mesh;
  const settings = resolveSettings(options, frame);
  if (options.epsilon === undefined) {
    const mean = boundary.reduce((sum, vertex) => sum + sizes[vertex], 0) / boundary.length;
    settings.epsilon = EPSILON_SHARE * Math.min(mean, frame.diagonal / 2);
  }
  checkEpsilon(settings.epsilon, frame);
  const { minAngle = COARSEN_OPTIONS.minAngle.default, fixedBoundary = false } = options;
  const work = (workspace: Workspace): Generator<void> => decimate(workspace, minAngle);
  const result = await rework(
    mesh,
    { ...settings, stage: 'coarsen', until, fixedBoundary, sizeAt: nearestSize(mesh, sizes), floor: NO_FLOOR, work },
    run,
  );
  const { quality, warnings } = result.report;
  warnings.push(...volumeWarnings(mesh, result), ...angleWarnings(quality, minAngle, obstacleOf(fixedBoundary)));
  return result;
}

function interpolation(coarse: VolumeMesh, points: Float64Array): Level['interpolation'] {
  const { tetrahedra, weights } = embed(coarse, points);
  return {
    vertices: new Uint32Array(weights.length).map((_, i) => coarse.tetrahedra[4 * tetrahedra[tetOf(i)] + cornerOf(i)]),
    weights,
  };
}
