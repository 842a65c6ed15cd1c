// What improving and coarsening share: a verified run of the optimiser on an existing mesh, and its report.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { TetsmithError } from '../../base/errors.js';
import { findIntersections } from '../../measure/intersections.js';
import { measureQuality } from '../../measure/quality.js';
import { checkValidity } from '../../measure/validity.js';
import type { Report } from '../../base/report.js';
import type { Run } from '../../parallel/run.js';
import type { VolumeMesh } from '../../base/types.js';
import { carryFields } from './carry-fields.js';
import { type CheckedMesh, type LinkedMesh, plainMesh } from './checked-mesh.js';
import { HELD, type Terms, Workspace } from './workspace.js';

/** After this many tries that each restrain more of the boundary, all of it is held. */
const MOST_TRIES = 6;
/** In edge lengths: a little more than the longest edge that a face is given. */
const REACH = 1.5;

/** What came of reworking a mesh. Lengths are in model units. */
export interface ReworkReport extends Pick<Report, 'vertices' | 'tetrahedra' | 'volume' | 'quality' | 'warnings'> {
  /** The boundary lies within this distance of the input's; zero if it was fixed. */
  epsilon: number;
}

/** An existing mesh, improved or coarsened. Its vertices and elements are numbered afresh. */
export interface ReworkedMesh extends VolumeMesh {
  report: ReworkReport;
}

export interface Task extends Terms {
  stage: string;
  /** The progress at its end. */
  until: number;
  fixedBoundary: boolean;
  /** Leaves a valid mesh whenever it yields. */
  work: (workspace: Workspace) => Iterator<unknown, void>;
}

/** Where a moving boundary has run into itself, the work is done again with the boundary restrained around that place. */
export async function rework(original: CheckedMesh, task: Task, run: Run): Promise<ReworkedMesh> {
  const restraints = new Uint8Array(original.positions.length / 3).fill(task.fixedBoundary ? HELD : 0);
  for (let tries = 1; ; tries++) {
    const workspace = new Workspace(original, restraints, task);
    await run.bestEffort(task.stage, task.until, task.work(workspace));
    const result = workspace.finish();
    const faults = faultsOf(result, original);
    if (faults.length === 0) {
      const { fields, warnings } = carryFields(original, result);
      if (run.wasCutShort)
        warnings.push({ code: 'stopped-early', message: `${run.stopReason}; this is the best mesh so far` });
      const report = {
        vertices: result.positions.length / 3,
        tetrahedra: result.tetrahedra.length / 4,
        ...measureQuality(result.positions, result.tetrahedra),
        epsilon: task.fixedBoundary ? 0 : task.epsilon / original.frame.scale,
        warnings,
      };
      return { ...plainMesh(result), ...fields, report };
    }
    if (restraints.every((restraint) => restraint >= HELD))
      throw new TetsmithError('internal', 'the mesh became tangled with its boundary fixed');
    if (tries >= MOST_TRIES) restraints.fill(HELD);
    else restrainAround(faults, original, task, restraints);
  }
}

/** Places at the working scale, as x, y and z in a row, where the mesh is tangled or has lost a tag. */
function faultsOf(result: LinkedMesh, original: CheckedMesh): number[] {
  const positions = result.positions.map((x) => x * original.frame.scale);
  const { faults, boundary } = checkValidity(positions, result.tetrahedra);
  const places: number[] = Object.values(faults).flatMap(({ at }) => at ?? []);
  const note = (from: Float64Array, vertex: number): number =>
    places.push(...from.subarray(3 * vertex, 3 * vertex + 3));
  if (faults.colliding.at) findIntersections(positions, boundary, (face) => note(positions, boundary[3 * face]));
  const keptTags = new Set(result.tags.ids);
  original.tags.ids.forEach((tag, face) => keptTags.has(tag) || note(original.scaled, original.boundary[3 * face]));
  return places;
}

/** Restrains further the vertices that lie near enough to a place to have a share in its fault. */
function restrainAround(places: number[], { scaled }: CheckedMesh, { sizeAt }: Terms, restraints: Uint8Array): void {
  const tree = new TriangleTree(
    Float64Array.from(places),
    places.map((_, i) => Math.floor(i / 3)),
  );
  for (let vertex = 0; vertex < restraints.length; vertex++) {
    const point = scaled.subarray(3 * vertex, 3 * vertex + 3);
    if (tree.nearest(point, -1, REACH * sizeAt(point)) >= 0) restraints[vertex]++;
  }
}
