import { TriangleTree } from '../../envelope/triangle-tree.js';
import { WindingNumber } from '../../envelope/winding.js';
import { IntList } from '../../kernel/arrays.js';
import { OUTSIDE, type TetMesh } from '../mesh/tet-mesh.js';
import type { InsideRule } from '../options.js';
import { closeGaps, dropFilms } from './films.js';
import { type Shell, findSolid } from './solid.js';

/** In epsilons: gaps narrower than the first are closed, and solid thinner than the second counts as a sheet. */
const NARROWEST_GAP = 0.2;
const THINNEST_WALL = 1e-3;

/** How the solids that several operands bound make up the regions of one mesh. */
export interface Arrangement {
  count: number;
  /**
   * The region of each tetrahedron, 0 for none. `solidOf` works out which tetrahedra an operand holds, anew at each
   * call, so that hundreds of operands need not all be kept at once.
   */
  regions(solidOf: (operand: number) => Uint8Array): ArrayLike<number>;
}

/** Gives each tetrahedron its region. Returns whether any is inside. */
export function* classify(
  mesh: TetMesh,
  shell: Shell,
  operands: Int32Array,
  arrangement: Arrangement,
  rule: Exclude<InsideRule, 'all'>,
  epsilon: number,
): Generator<void, boolean> {
  const shellOf = (operand: number): Shell =>
    arrangement.count === 1 ? shell : partOf(shell, mesh.positions, operands, operand);
  mesh.regions.set(arrangement.regions((operand) => findSolid(mesh, shellOf(operand), rule)));
  yield;
  closeGaps(mesh, NARROWEST_GAP * epsilon);
  dropFilms(mesh, THINNEST_WALL * epsilon);
  return mesh.regions.some((region) => region !== OUTSIDE);
}

function partOf(shell: Shell, positions: Float64Array, operands: Int32Array, operand: number): Shell {
  const renumbered = new Int32Array(operands.length);
  const triangles = new IntList();
  const covers = new IntList();
  for (let t = 0; t < operands.length; t++) {
    renumbered[t] = triangles.length / 3;
    if (operands[t] === operand)
      triangles.push3(shell.triangles[3 * t], shell.triangles[3 * t + 1], shell.triangles[3 * t + 2]);
  }
  for (let at = 0; at < shell.covers.length; at += 2) {
    if (operands[shell.covers[at + 1]] !== operand) continue;
    covers.push(shell.covers[at]);
    covers.push(renumbered[shell.covers[at + 1]]);
  }
  const weights = shell.weights.filter((_, t) => operands[t] === operand);
  const winding = new WindingNumber(new TriangleTree(positions, triangles.view()), weights);
  return { triangles: triangles.view(), weights, covers: covers.view(), winding };
}
