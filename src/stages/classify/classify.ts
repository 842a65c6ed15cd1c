import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { WindingNumber } from '../../../envelope/winding.js';
import { IntList } from '../../../kernel/arrays.js';
import type { PointRule } from '../prepare/region-probe.js';
import { type RegionChange, changesBy } from './changes.js';
import type { InsideRule } from '../../options/mesh-options.js';
import type { Warning } from '../../base/report.js';
import { type ThinRegionSetting, closeGaps, dropThinRegions } from './thin-regions.js';
import type { Shell } from './solid.js';
import { findSolidNearby } from './vicinity.js';

/** A mesh with the triangles that cover its faces, and the operand of each of those. */
export interface TrackedMesh extends ThinRegionSetting {
  operands: Int32Array;
}

/** How the solids that several operands bound make up the regions of one mesh. */
export interface RegionRule extends PointRule {
  /**
   * The region of each tetrahedron, 0 for none. `solidOf` works out which tetrahedra an operand holds, anew at each
   * call, so that hundreds of operands need not all be kept at once.
   */
  regions(solidOf: (operand: number) => Uint8Array, tracked: TrackedMesh): ArrayLike<number>;
  /** Whether a surface may run on from one operand into another with no border between them. */
  seamless?: boolean;
  /** The operands that bound no solid, and stay as faces wherever they lie inside one. */
  sheets?: number[];
  /** A box that holds the result. Beyond it elements may be as large as they like. */
  focus?: Float64Array;
  /** Once `regions` has run, where input is left out on purpose: the surface that the result must not lose. */
  expected?: TriangleTree;
  /** Once `regions` has run: what it found that the user should know. */
  warnings?: Warning[];
  /** Once `regions` has run: the gaps that it closed and the slivers that it dropped. */
  changes?: RegionChange[];
}

/** Gives each tetrahedron its region. Returns where that is not the one that the input gives it. */
export function* classify(
  tracked: TrackedMesh & { shell: Shell },
  regionRule: RegionRule,
  rule: Exclude<InsideRule, 'all'>,
): Generator<void, RegionChange[]> {
  const { mesh, shell, operands, thinRegions } = tracked;
  const sidesOf = (solid: number): Int32Array =>
    operands.map((operand) => regionRule.sideOf?.(operand, solid) ?? Number(operand === solid));
  const shellOf = (solid: number): Shell =>
    regionRule.count === 1 ? shell : partOf(shell, mesh.positions, sidesOf(solid));
  mesh.regions.set(regionRule.regions((operand) => findSolidNearby(mesh, shellOf(operand), rule), tracked));
  yield;
  const changes = changesBy(mesh, () => closeGaps(tracked));
  dropThinRegions(mesh, thinRegions.thinnestWall);
  return [...(regionRule.changes ?? []), ...changes];
}

function partOf(shell: Shell, positions: Float64Array, sides: Int32Array): Shell {
  const renumbered = new Int32Array(sides.length);
  const triangles = new IntList();
  const trackedFaces = new IntList();
  for (let t = 0; t < sides.length; t++) {
    renumbered[t] = triangles.length / 3;
    if (sides[t] !== 0) triangles.push3(shell.triangles[3 * t], shell.triangles[3 * t + 1], shell.triangles[3 * t + 2]);
  }
  for (let at = 0; at < shell.trackedFaces.length; at += 2) {
    if (sides[shell.trackedFaces[at + 1]] === 0) continue;
    trackedFaces.push(shell.trackedFaces[at]);
    trackedFaces.push(renumbered[shell.trackedFaces[at + 1]]);
  }
  const weights = shell.weights.map((weight, t) => weight * sides[t]).filter((_, t) => sides[t] !== 0);
  const winding = new WindingNumber(new TriangleTree(positions, triangles.view()), weights);
  return { triangles: triangles.view(), weights, trackedFaces: trackedFaces.view(), winding };
}
