// Rebuilds a soup by way of a tetrahedral mesh, whose boundary is closed and cannot cross itself.
import type { TriangleTree } from '../../../envelope/triangle-tree.js';
import { IntList, joined } from '../../../kernel/arrays.js';
import type { Run } from '../../parallel/run.js';
import { type Piece, hasRim, select } from '../../features/compose/pieces.js';
import type { ShapeChange } from '../../base/report.js';
import { enclosedVolume } from '../../measure/shape.js';
import type { Settings } from '../../options/settings.js';
import { splitByOperand } from '../../mesh/operands.js';
import { uniformSizes } from '../../mesh/size-field.js';
import { HOLE } from '../../mesh/tet-mesh.js';
import { weld } from '../../mesh/weld.js';
import type { RawSolid } from '../../pipeline/job.js';
import { buildSolid } from '../../pipeline/pipeline.js';
import type { Request } from '../../pipeline/request.js';
import { patchHoles } from '../../stages/prepare/holes/patch-holes.js';
import { findFreeRims } from '../../stages/prepare/holes/rims.js';
import type { Soup } from '../../stages/prepare/soup.js';
import { originOf } from '../../stages/prepare/prepare.js';
import type { Departure } from './audit.js';
import { MOST_DRIFT } from './coarsener.js';
import { type Finished, type Trouble, finish } from './finish.js';
import { tagFlats } from './flats.js';
import type { Job } from './job.js';
import type { Mender } from './mender.js';
import { HOLE_PATCH, ROUGH_PATCH } from './origins.js';
import { type Provenance, pieceAreas } from './specks.js';
import { tidy } from './tidy.js';

/** Shares of epsilon: the least and the most by which a face may be uneven and still count as flat. */
const LEAST_FLATNESS = 0.002;
const MOST_FLATNESS = 0.04;
/** Shares of the diagonal. Elements must be small enough to trace the patches of holes; otherwise size does not matter. */
const OPEN_EDGE_LENGTH = 0.1;
const CLOSED_EDGE_LENGTH = 1;

export interface Rebuilt extends Finished {
  /** Whether the input gave no sense for a nested shell. */
  guessed: boolean;
  /** What the surface keeps within epsilon of: the input, with the hole patches that were put in first. */
  inputSurface: TriangleTree;
}

/** Yields sound surfaces, the quickest first, for as long as it is asked. */
export async function* rebuild(request: Request, job: Job, run: Run): AsyncGenerator<Rebuilt> {
  const { soup, settings } = request;
  const { epsilon, leeway } = job;
  const { grain } = leeway.precision;
  const tolerance = Math.min(Math.max(LEAST_FLATNESS * epsilon, grain), MOST_FLATNESS * epsilon);
  const count = soup.triangles.length / 3;
  const areas = pieceAreas(weld(soup.positions, soup.triangles));
  const provenance: Provenance = {
    isBoolean: job.isBoolean,
    isIntact: () => false,
    pieceArea: (t) => areas[t] ?? Infinity,
    isHolePatch: (t) => t < 0,
  };
  const finishing = ({ origins, ...surface }: Piece): Promise<Finished | Trouble> => {
    const marked = { ...surface, origins: origins.map((origin) => (origin < count ? origin : HOLE_PATCH)) };
    return run.required('coarsen', 0.9, finish(marked, provenance, tolerance, job));
  };

  const { patched, isOpen } = run.finish('close', 0.15, () => withHolePatches(soup, job, settings.inside === 'auto'));
  const margin = MOST_DRIFT * tolerance + grain + leeway.reach;
  const tags = run.finish('prepare', 0.15, () => tagFlats(patched, MOST_FLATNESS * epsilon, epsilon));
  yield* throughMesh({ ...request, soup: { ...patched, tags } }, margin, isOpen, finishing, run);
}

/** A soup with the patches of its operands after its own triangles. They have a tag to themselves, so rims are kept. */
function withHolePatches(soup: Soup, job: Job, mayPatch: boolean): { patched: Soup; isOpen: boolean } {
  const [positions, triangles, operands] = [[soup.positions], [soup.triangles], [soup.operands ?? []]];
  let vertexCount = soup.positions.length / 3;
  let isOpen = !mayPatch;
  splitByOperand(soup, (t) => soup.operands?.[t] ?? 0).forEach((piece, operand) => {
    if (!mayPatch) return;
    const tidied = tidy(piece);
    const rims = findFreeRims(tidied.triangles, tidied.positions.length / 3);
    const holes = patchHoles(tidied, tidied.weights, rims, job);
    const corners = Int32Array.from(holes.patches.flatMap((patch) => patch.corners));
    const origins = new Int32Array(corners.length / 3).fill(operand);
    const patches = select({ positions: holes.positions, triangles: corners, origins }, () => true);
    positions.push(patches.positions);
    triangles.push(patches.triangles.map((vertex) => vertex + vertexCount));
    operands.push(origins);
    vertexCount += patches.positions.length / 3;
    isOpen ||= hasRim({ ...holes, triangles: joined(Int32Array, [tidied.triangles, corners]) });
  });
  const corners = joined(Int32Array, triangles);
  const patched = {
    positions: joined(Float64Array, positions),
    triangles: corners,
    tags: new Int32Array(corners.length / 3).map((_, t) => (3 * t < soup.triangles.length ? 1 + job.kindOf(t) : 0)),
    operands: soup.operands && joined(Int32Array, operands),
  };
  return { patched, isOpen };
}

/**
 * Does as little to the elements as gives a sound surface: it takes the boundary as it was cut, and has the mesh mended
 * where that fails. The last resort is a mesh built as for meshing. A `margin` of epsilon is left to `finishing`.
 */
async function* throughMesh(
  request: Request,
  margin: number,
  isOpen: boolean,
  finishing: (boundary: Piece) => Promise<Finished | Trouble>,
  run: Run,
): AsyncGenerator<Rebuilt> {
  const { frame } = request;
  const epsilon = request.settings.epsilon - margin;
  for (const isRough of [true, false]) {
    const edgeLength = isRough
      ? frame.diagonal * (isOpen ? OPEN_EDGE_LENGTH : CLOSED_EDGE_LENGTH)
      : request.settings.edgeLength;
    const settings = { ...request.settings, epsilon, edgeLength };
    const raw = await buildSolid(
      { ...request, settings, sizes: { ...uniformSizes(settings), coarsestShaped: isRough ? 0 : undefined } },
      run,
    );
    let outcome = await finishing(boundaryOf(raw));
    let mender: Mender | undefined;
    while ('vertices' in outcome && !mender?.isSpent) {
      mender ??= new (await import('./mender.js')).Mender(raw, settings);
      await run.required('mend', 0.9, mender.mend(outcome.vertices));
      outcome = await finishing(boundaryOf(raw));
    }
    if (!('surface' in outcome)) continue;
    const { guessed, unstitched } = raw.input;
    yield { ...outcome, departure: departureOf(outcome, raw, settings), guessed, inputSurface: unstitched };
  }
}

function departureOf({ surface, departure }: Finished, { drawn, input }: RawSolid, { defeature }: Settings): Departure {
  const changes = drawn.changes.map(({ volume, at, to }): ShapeChange => ({
    volume: to > 0 ? volume : -volume,
    at: [at[0], at[1], at[2]],
  }));
  const isWeld = ({ volume }: ShapeChange): boolean => volume > 0 && defeature === 0;
  // Drawing a rough patch taut changes a volume that nobody drew.
  const gain = input.isClosed
    ? enclosedVolume(surface.positions, surface.triangles) - drawn.volumes[1]
    : changes.reduce((sum, { volume }) => sum + volume, departure.gain);
  const defeatured = [...departure.defeatured, ...changes.filter((change) => !isWeld(change))];
  return { gain, welded: changes.filter(isWeld), defeatured, topology: drawn.topology };
}

/** The boundary on the nearest doubles. */
function boundaryOf({ mesh, input }: RawSolid): Piece {
  const triangles = new IntList();
  const origins = new IntList();
  for (let slot = 0; slot < 4 * mesh.tetCount; slot++) {
    if (!mesh.leadsSurfaceFace(slot)) continue;
    origins.push(mesh.sources[slot] === HOLE ? ROUGH_PATCH : originOf(input, mesh.sources[slot]));
    triangles.push3(mesh.faceVertex(slot, 0), mesh.faceVertex(slot, 1), mesh.faceVertex(slot, 2));
  }
  return {
    positions: mesh.positions.subarray(0, 3 * mesh.vertexCount),
    triangles: triangles.view(),
    origins: origins.view(),
  };
}
