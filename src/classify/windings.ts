import type { WindingNumber } from '../../envelope/winding.js';
import { IntList } from '../../kernel/arrays.js';
import { centreOf, totalAreaOf, volumeOf } from '../mesh/geometry.js';
import type { TetMesh } from '../mesh/tet-mesh.js';

/** A winding number farther than this from a whole number is in doubt. */
const DOUBT = 0.22;
/** One this near a half is worked out again, more exactly. */
const CLOSE_CALL = 0.05;
/** The centre of a tetrahedron thinner than this may be rounded to the wrong side of the surface. */
const HAIRLINE = 1e-9;

export interface Windings {
  /** The winding number in each tetrahedron. */
  values: Float32Array;
  /** The tetrahedra near holes, where it was evaluated. Elsewhere it is a whole number. */
  evaluated: Int32Array;
}

/**
 * Across a face the winding number jumps by a known whole number, `jumps[slot]` more on the slot's side. For a closed
 * surface that gives it everywhere, exactly. It is evaluated only around `rimVertices`, as far as it stays in doubt.
 */
export function findWindings(
  mesh: TetMesh,
  jumps: Int32Array,
  rimVertices: Int32Array,
  winding: WindingNumber,
): Windings {
  const { neighbours } = mesh;
  const values = new Float32Array(mesh.tetCount).fill(NaN);
  const isEvaluated = new Uint8Array(mesh.tetCount);
  const evaluated = new IntList();
  const centre = new Float64Array(3);
  const evaluate = (tet: number): void => {
    if (isEvaluated[tet]) return;
    isEvaluated[tet] = 1;
    centreOf(mesh, tet, centre);
    values[tet] = winding.at(centre);
    if (Math.abs(values[tet] - Math.floor(values[tet]) - 0.5) < CLOSE_CALL) values[tet] = winding.at(centre, 4);
    evaluated.push(tet);
  };
  const isInDoubt = (tet: number): boolean => Math.abs(values[tet] - Math.round(values[tet])) > DOUBT;
  const disagrees = (slot: number): boolean =>
    neighbours[slot] >= 0 && Math.abs(values[slot >> 2] - values[neighbours[slot] >> 2] - jumps[slot]) > 0.5;
  let settled = 0;
  const settle = (): void => {
    for (; settled < evaluated.length; settled++) {
      const tet = evaluated.items[settled];
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
        if (neighbours[slot] >= 0 && (isInDoubt(tet) || disagrees(slot))) evaluate(neighbours[slot] >> 2);
    }
  };

  const star = new IntList();
  for (const vertex of rimVertices) {
    mesh.star(vertex, star);
    for (let i = 0; i < star.length; i++) evaluate(star.items[i] >> 2);
  }
  settle();

  const queue = new IntList(mesh.tetCount);
  for (const tet of evaluated.view()) if (volumeOf(mesh, tet) > HAIRLINE * totalAreaOf(mesh, tet)) queue.push(tet);
  const hull = neighbours.indexOf(-1) >> 2;
  if (rimVertices.length > 0) evaluate(hull);
  else values[hull] = 0;
  queue.push(hull);
  for (let i = 0; i < queue.length; i++)
    for (let slot = 4 * queue.items[i], end = slot + 4; slot < end; slot++) {
      const beyond = neighbours[slot] >> 2;
      if (beyond < 0 || !Number.isNaN(values[beyond])) continue;
      values[beyond] = Math.round(values[slot >> 2]) - jumps[slot];
      queue.push(beyond);
    }

  // Where a whole number was carried through a hole, or never arrived, it meets one that it does not agree with.
  if (rimVertices.length > 0)
    for (let slot = 0; slot < 4 * mesh.tetCount; slot++) {
      if (!disagrees(slot) && !Number.isNaN(values[slot >> 2])) continue;
      evaluate(slot >> 2);
      settle();
    }
  return { values, evaluated: evaluated.toArray() };
}
