// Repairs a soup: on its own triangles where that is enough, else by way of a tetrahedral mesh, whose boundary is closed
// and cannot cross itself.
import type { TriangleTree } from '../../../envelope/triangle-tree.js';
import { IntList } from '../../../kernel/arrays.js';
import { type Piece, hasRim } from '../../features/compose/pieces.js';
import { HOLE } from '../../mesh/tet-mesh.js';
import { type RawSolid, buildSolid } from '../../pipeline/build-solid.js';
import type { Request } from '../../pipeline/request.js';
import type { Run } from '../../parallel/run.js';
import { uniformSizes } from '../../mesh/size-field.js';
import { LID, MOST_DRIFT } from './coarsener.js';
import type { Examination } from './examine.js';
import { type Finished, type Trouble, finish } from './finish.js';
import { tagFlats } from './flats.js';
import { patch, patchOperands, withLids } from './lids.js';
import type { Mender } from './mender.js';
import type { Precision } from './precision.js';
import type { Leeway } from './untangler.js';

/** Shares of epsilon: the least and the most by which a face may be uneven and still count as flat. */
const LEAST_FLATNESS = 0.002;
const MOST_FLATNESS = 0.04;
/** The share of epsilon that is kept back for untangling, unless the numbers are too coarse for that to be of use. */
const UNTANGLING_SHARE = 0.05;
/** A triangle thinner than this share of epsilon is widened where that can be done. */
const HAIRLINE_SHARE = 5e-4;
/** Shares of the diagonal. Elements must be small enough to trace the lids of holes; otherwise size does not matter. */
const OPEN_EDGE_LENGTH = 0.1;
const CLOSED_EDGE_LENGTH = 1;
/** So few intersections may be only small folds, which a move by this share of epsilon at most can undo. */
const MOST_FOLDS = 64;
const FOLD_SHARE = 0.5;

export interface Rebuilt extends Finished {
  /** Whether the input gave no sense for a nested shell. */
  guessed: boolean;
  /** What the surface keeps within epsilon of, where it was meshed: the input, with the lids that were put in first. */
  reference?: TriangleTree;
}

/**
 * Yields sound surfaces, the least changed first, for as long as it is asked. It closes the plain holes before all else;
 * a soup without operands has been `examined`, and may then need no mesh.
 */
export async function* rebuild(
  request: Request,
  examined: Examination | undefined,
  precision: Precision,
  run: Run,
): AsyncGenerator<Rebuilt> {
  const { soup, settings } = request;
  const { epsilon } = settings;
  const tolerance = Math.min(Math.max(LEAST_FLATNESS * epsilon, precision.grain), MOST_FLATNESS * epsilon);
  const reach = Math.max(UNTANGLING_SHARE * epsilon, Math.min(4 * precision.grain, epsilon / 4));
  const leeway: Leeway = { precision, reach, leastHeight: HAIRLINE_SHARE * epsilon, onlyFolds: false };
  const count = soup.triangles.length / 3;
  const finishing = ({ origins, ...surface }: Piece, allowed: Leeway = leeway): Promise<Finished | Trouble> => {
    const marked = { ...surface, origins: origins.map((origin) => (origin < count ? origin : LID)) };
    return run.required('coarsen', 0.9, finish(marked, soup.tags, tolerance, allowed));
  };

  const whole = soup.operands ? undefined : examined;
  const patched = run.finish('lids', 0.15, () => {
    if (settings.inside !== 'auto') return undefined;
    return whole ? [patch(whole, epsilon)] : patchOperands(soup, epsilon);
  });
  const isOpen = patched?.some(hasRim) ?? true;
  if (whole && !isOpen && whole.found.intersections <= MOST_FOLDS && whole.tidied.origins.length > 0) {
    const finished = await finishing(patched![0], { ...leeway, reach: FOLD_SHARE * epsilon, onlyFolds: true });
    if ('surface' in finished) yield { ...finished, guessed: whole.guessed };
  }
  const margin = MOST_DRIFT * tolerance + precision.grain + reach;
  const closed = withLids(soup, patched ?? []);
  const tags = run.finish('prepare', 0.15, () => tagFlats(closed, MOST_FLATNESS * epsilon, epsilon));
  yield* throughMesh({ ...request, soup: { ...closed, tags } }, margin, isOpen, finishing, run);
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
    const raw = await buildSolid({ ...request, settings, sizes: uniformSizes(settings), isRough }, run);
    let outcome = await finishing(boundaryOf(raw));
    let mender: Mender | undefined;
    while ('vertices' in outcome && !mender?.isSpent) {
      mender ??= new (await import('./mender.js')).Mender(raw, settings);
      await run.required('mend', 0.9, mender.mend(outcome.vertices));
      outcome = await finishing(boundaryOf(raw));
    }
    if ('surface' in outcome) yield { ...outcome, guessed: raw.input.guessed, reference: raw.input.unstitched };
  }
}

/** The boundary on the nearest doubles. */
function boundaryOf({ mesh, input }: RawSolid): Piece {
  const triangles = new IntList();
  const origins = new IntList();
  for (let slot = 0; slot < 4 * mesh.tetCount; slot++) {
    if (!mesh.leadsSurfaceFace(slot)) continue;
    origins.push(mesh.sources[slot] === HOLE ? LID : input.origins[mesh.sources[slot]]);
    triangles.push3(mesh.faceVertex(slot, 0), mesh.faceVertex(slot, 1), mesh.faceVertex(slot, 2));
  }
  return {
    positions: mesh.positions.subarray(0, 3 * mesh.vertexCount),
    triangles: triangles.view(),
    origins: origins.view(),
  };
}
