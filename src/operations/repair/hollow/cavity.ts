import { TriangleTree } from '../../../../envelope/triangle-tree.js';
import { boundingBox } from '../../../../kernel/vectors.js';
import { TetsmithError } from '../../../base/errors.js';
import { type Piece, select } from '../../../features/compose/pieces.js';
import { Solid } from '../../../measure/solid.js';
import { Coarsener, HELD } from '../coarsener.js';
import { pieceOf } from '../editable.js';
import { findShells, onlyShells } from '../shells.js';
import { levelSet } from './level-set.js';

/** Shares of the wall: the finest step, how much thinner and thicker it may come out, and what counts as flat. */
const STEP = 1 / 6;
const THINNER = 0.03;
const THICKER = 0.12;
const FLATNESS = 0.004;
/** A cavity smaller than a cube of this many walls is not worth having. */
const SMALLEST_CAVITY = 0.75;
const MOST_POINTS = 8_000_000;

/** The closed surface that lies one `wall` inside a solid, facing away from the wall. */
export function* cavityOf(solid: Piece, wall: number): Generator<void, Piece> {
  const tree = new TriangleTree(solid.positions, solid.triangles);
  const body = new Solid(tree);
  let hint = -1;
  const field = (point: Float64Array, near: number, gap: number): number => {
    hint = tree.nearest(point, hint);
    const { distance } = tree;
    // Where the empty balls around two points overlap, the points are on the same side.
    const isInside = distance + Math.abs(near + wall) > 1.01 * gap ? near + wall > 0 : body.contains(point);
    return (isInside ? distance : -distance) - wall;
  };
  const limits = { step: STEP * wall, outward: THINNER * wall, inward: THICKER * wall, mostPoints: MOST_POINTS };
  const fine = yield* levelSet({ field, box: boundingBox(solid.positions), ...limits });
  if (!fine)
    throw new TetsmithError('too-large', 'the wall is too thin to be worked out on so large a solid; raise --hollow');
  const whole = { ...fine, origins: new Int32Array(fine.triangles.length / 3) };
  const coarsener = new Coarsener(whole, FLATNESS * wall, new Uint8Array(fine.positions.length / 3).fill(HELD));
  yield* coarsener.coarsen(() => 0);
  const coarse = select(pieceOf(coarsener.mesh), () => true);
  const shells = findShells(coarse).filter(({ volume }) => Math.abs(volume) > (SMALLEST_CAVITY * wall) ** 3);
  return onlyShells(coarse, shells);
}
