import type { Winding } from '../../../envelope/winding.js';
import { IntList } from '../../../kernel/arrays.js';
import { centreOf, totalAreaOf, volumeOf } from '../../mesh/geometry.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { tetOf } from '../../mesh/faces.js';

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
 * Nothing is in doubt from `solidFrom` up.
 */
export function findWindings(
  mesh: TetMesh,
  jumps: Int32Array,
  rimVertices: Int32Array,
  winding: Winding,
  solidFrom: number,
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
    if (Math.abs(values[tet]) < solidFrom && Math.abs(values[tet] - Math.floor(values[tet]) - 0.5) < CLOSE_CALL)
      values[tet] = winding.at(centre, 4);
    evaluated.push(tet);
  };
  const isInDoubt = (tet: number): boolean =>
    Math.abs(values[tet]) < solidFrom && Math.abs(values[tet] - Math.round(values[tet])) > DOUBT;
  const disagrees = (slot: number): boolean =>
    neighbours[slot] >= 0 && Math.abs(values[tetOf(slot)] - values[tetOf(neighbours[slot])] - jumps[slot]) > 0.5;
  let settled = 0;
  const settle = (): void => {
    for (; settled < evaluated.length; settled++) {
      const tet = evaluated.items[settled];
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
        if (neighbours[slot] >= 0 && (isInDoubt(tet) || disagrees(slot))) evaluate(tetOf(neighbours[slot]));
    }
  };

  const star = new IntList();
  for (const vertex of rimVertices) {
    mesh.star(vertex, star);
    for (let i = 0; i < star.length; i++) evaluate(tetOf(star.items[i]));
  }
  settle();

  const hull = tetOf(neighbours.indexOf(-1));
  if (rimVertices.length > 0) evaluate(hull);
  else values[hull] = 0;
  const isMute = new Uint8Array(mesh.tetCount);
  for (const tet of evaluated.view())
    if (tet !== hull && volumeOf(mesh, tet) <= HAIRLINE * totalAreaOf(mesh, tet)) isMute[tet] = 1;
  const clashes = carry(mesh, jumps, values, isMute);

  // Where a whole number was carried through a hole, or never arrived, it meets one that it does not agree with.
  if (rimVertices.length > 0) {
    for (const slot of clashes) {
      if (disagrees(slot)) evaluate(tetOf(slot));
      settle();
    }
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      if (!Number.isNaN(values[tet])) continue;
      evaluate(tet);
      settle();
    }
  }
  return { values, evaluated: evaluated.toArray() };
}

/**
 * Carries whole numbers from the tetrahedra that have a value, unless they are mute, to those that have none. It goes
 * through memory in order, and turns back only for what it has passed. Returns the slots where values do not agree.
 */
function carry(
  { neighbours, tetCount }: TetMesh,
  jumps: Int32Array,
  values: Float32Array,
  isMute: Uint8Array,
): Int32Array {
  const passed = new IntList();
  const clashes = new IntList();
  for (let front = 0; front < tetCount; front++) {
    if (Number.isNaN(values[front]) || isMute[front]) continue;
    for (let tet = front; tet >= 0; tet = passed.length > 0 ? passed.pop() : -1)
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
        const beyond = tetOf(neighbours[slot]);
        if (beyond < 0) continue;
        if (Number.isNaN(values[beyond])) {
          values[beyond] = Math.round(values[tet]) - jumps[slot];
          if (beyond < front) passed.push(beyond);
        } else if (Math.abs(values[tet] - values[beyond] - jumps[slot]) > 0.5) clashes.push(slot);
      }
  }
  return clashes.view();
}
