// Repairs a soup, where closing its holes is not enough by way of a tetrahedral mesh, whose boundary is closed and cannot cross itself.
import type { TriangleTree } from '../../envelope/triangle-tree.js';
import { IntList } from '../../kernel/arrays.js';
import type { Piece } from '../compose/pieces.js';
import { TetsmithError } from '../errors.js';
import { Improver } from '../improve/improve.js';
import { measureTopology } from '../measure/topology.js';
import { HOLE } from '../mesh/tet-mesh.js';
import { type RawSolid, buildSolid } from '../pipeline.js';
import type { Request } from '../request.js';
import type { Run } from '../run.js';
import { uniformSizes } from '../size-field.js';
import { LID, MOST_DRIFT } from './coarsener.js';
import type { Examination } from './examine.js';
import { type Finished, finish } from './finish.js';
import { findLids } from './lids.js';
import type { Precision } from './precision.js';
import { findFaults, isClosedManifold } from './verify.js';

/** Shares of epsilon: the least and the most by which a face may be uneven and still count as flat. */
const LEAST_FLATNESS = 0.002;
const MOST_FLATNESS = 0.04;
/** Shares of the diagonal. Elements must be small enough to trace the lids of holes; otherwise size does not matter. */
const OPEN_EDGE_LENGTH = 0.1;
const CLOSED_EDGE_LENGTH = 1;

export interface Rebuilt extends Finished {
  /** Whether the input gave no sense for a nested shell. */
  guessed: boolean;
  /** What the surface keeps within epsilon of, where it was meshed: the input, with the lids that were put in first. */
  reference?: TriangleTree;
}

/** Closes the plain holes of an input that was `examined`. If that leaves it sound, it needs no mesh. */
export async function rebuild(
  request: Request,
  examined: Examination | undefined,
  precision: Precision,
  run: Run,
): Promise<Rebuilt> {
  const { soup, settings } = request;
  const { epsilon } = settings;
  const tolerance = Math.min(Math.max(LEAST_FLATNESS * epsilon, precision.grain), MOST_FLATNESS * epsilon);
  const count = soup.triangles.length / 3;
  const finishing = ({ origins, ...surface }: Piece): Promise<Finished | undefined> => {
    const marked = { ...surface, origins: origins.map((origin) => (origin < count ? origin : LID)) };
    return run.need('coarsen', 0.9, finish(marked, soup.tags, precision, tolerance));
  };
  const margin = MOST_DRIFT * tolerance + precision.grain;
  if (!examined || soup.operands || settings.inside !== 'auto')
    return throughMesh(request, margin, true, finishing, run);

  const { tidied, weights, found, guessed } = examined;
  const lids = run.finish('lids', 0.15, () => findLids(tidied, weights, epsilon));
  const isOpen =
    found.openEdges > 0 && measureTopology([...tidied.triangles, ...lids], tidied.positions.length / 3).openEdges > 0;
  if (lids.length === 0) return throughMesh(request, margin, isOpen, finishing, run);
  const lidCount = lids.length / 3;
  const patched = {
    positions: tidied.positions,
    triangles: Int32Array.from([...tidied.triangles, ...lids]),
    origins: Int32Array.from([...tidied.origins, ...new Int32Array(lidCount).fill(LID)]),
  };
  const isSound =
    !isOpen && found.intersections === 0 && run.finish('verify', 0.15, () => findFaults(patched).length === 0);
  const finished = isSound && (await finishing(patched));
  if (finished) return { ...finished, guessed };

  const positions = new Float64Array(soup.positions.length + tidied.positions.length);
  positions.set(soup.positions);
  positions.set(tidied.positions, soup.positions.length);
  const triangles = [...Array.from(soup.triangles), ...lids.map((vertex) => vertex + soup.positions.length / 3)];
  // The lids have a tag to themselves, so that their rims are kept.
  const tags = new Int32Array(count + lidCount).map((_, t) => (t < count ? 1 + (soup.tags?.[t] ?? 0) : 0));
  return throughMesh({ ...request, soup: { positions, triangles, tags } }, margin, isOpen, finishing, run);
}

/**
 * Does as little to the elements as gives a sound surface. It tries the boundary as it was cut; then, for pinches or
 * slivers, after the mesh is cleaned; then after it is improved; and last that of a mesh built as for meshing. The
 * mesh leaves a `margin` of epsilon to `finishing`.
 */
async function throughMesh(
  request: Request,
  margin: number,
  isOpen: boolean,
  finishing: (boundary: Piece) => Promise<Finished | undefined>,
  run: Run,
): Promise<Rebuilt> {
  const { frame } = request;
  const epsilon = request.settings.epsilon - margin;
  for (const isRough of [true, false]) {
    const edgeLength = isRough
      ? frame.diagonal * (isOpen ? OPEN_EDGE_LENGTH : CLOSED_EDGE_LENGTH)
      : request.settings.edgeLength;
    const settings = { ...request.settings, epsilon, edgeLength };
    const raw = await buildSolid({ ...request, settings, sizes: uniformSizes(settings), isRough }, run);
    const attempt = async (): Promise<Finished | undefined> => {
      const boundary = boundaryOf(raw);
      return boundary && finishing(boundary);
    };
    let finished = isRough ? await attempt() : undefined;
    if (!finished) {
      const improver = new Improver(raw.mesh, raw.constraints, settings);
      await run.need('clean', 0.9, improver.clean());
      finished = await attempt();
      if (!finished) await run.need('improve', 0.9, improver.improve());
      finished ??= await attempt();
    }
    if (finished) return { ...finished, guessed: raw.input.guessed, reference: raw.input.unstitched };
  }
  throw new TetsmithError(
    'internal',
    'the repaired surface failed its verification, and is not written; try a larger --epsilon, or OBJ, PLY or OFF with --precision double',
  );
}

/** The boundary on the nearest doubles, or nothing while it pinches. */
function boundaryOf({ mesh, input }: RawSolid): Piece | undefined {
  const triangles = new IntList();
  const origins = new IntList();
  for (let slot = 0; slot < 4 * mesh.tetCount; slot++) {
    if (!mesh.leadsSurfaceFace(slot)) continue;
    origins.push(mesh.sources[slot] === HOLE ? LID : input.origins[mesh.sources[slot]]);
    triangles.push3(mesh.faceVertex(slot, 0), mesh.faceVertex(slot, 1), mesh.faceVertex(slot, 2));
  }
  if (!isClosedManifold(measureTopology(triangles.view(), mesh.vertexCount))) return undefined;
  return {
    positions: mesh.positions.subarray(0, 3 * mesh.vertexCount),
    triangles: triangles.view(),
    origins: origins.view(),
  };
}
