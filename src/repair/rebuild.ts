// Repairs a soup by way of a tetrahedral mesh, whose boundary is closed and cannot cross itself.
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
import { type Finished, finish } from './finish.js';
import type { Precision } from './precision.js';
import { isClosedManifold } from './verify.js';

/** Shares of epsilon: the least and the most by which a face may be uneven and still count as flat. */
const LEAST_FLATNESS = 0.002;
const MOST_FLATNESS = 0.04;
/** Shares of the diagonal. Elements must be small enough to trace the lids of holes; otherwise size does not matter. */
const OPEN_EDGE_LENGTH = 0.1;
const CLOSED_EDGE_LENGTH = 1;

/**
 * Does as little to the elements as gives a sound surface. It tries the boundary as it was cut; then, for pinches or
 * slivers, after the mesh is cleaned; then after it is improved; and last that of a mesh built as for meshing.
 */
export async function rebuild(
  request: Request,
  precision: Precision,
  isOpen: boolean,
  run: Run,
): Promise<Finished & Pick<RawSolid, 'input'>> {
  const { soup, frame } = request;
  const whole = request.settings.epsilon;
  const tolerance = Math.min(Math.max(LEAST_FLATNESS * whole, precision.grain), MOST_FLATNESS * whole);
  const epsilon = whole - MOST_DRIFT * tolerance - precision.grain;
  for (const isRough of [true, false]) {
    const edgeLength = isRough
      ? frame.diagonal * (isOpen ? OPEN_EDGE_LENGTH : CLOSED_EDGE_LENGTH)
      : request.settings.edgeLength;
    const settings = { ...request.settings, epsilon, edgeLength };
    const raw = await buildSolid({ ...request, settings, sizes: uniformSizes(settings), isRough }, run);
    const attempt = async (): Promise<Finished | undefined> => {
      const boundary = boundaryOf(raw);
      return boundary && run.need('coarsen', 0.9, finish(boundary, soup.tags, precision, tolerance));
    };
    let finished = isRough ? await attempt() : undefined;
    if (!finished) {
      const improver = new Improver(raw.mesh, raw.constraints, settings);
      await run.need('clean', 0.9, improver.clean());
      finished = await attempt();
      if (!finished) await run.need('improve', 0.9, improver.improve());
      finished ??= await attempt();
    }
    if (finished) return { ...finished, input: raw.input };
  }
  if (precision.grain === 0) throw new TetsmithError('internal', 'the repaired surface failed its verification');
  throw new TetsmithError(
    'bad-output',
    'the repaired surface is not sound once rounded to 32 bits; try a larger --epsilon, or OBJ, PLY or OFF with --precision double',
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
