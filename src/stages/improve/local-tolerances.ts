// The small tolerance of a wall or a gap also holds whatever detail lies beside it: the floor of a slit, a tiny step.
// Where that leaves an element that nothing can mend, the tolerance there is let out a step at a time.
import { boxAround, itemsNearBox } from '../../../envelope/box-query.js';
import type { Guard } from '../../../envelope/guard.js';
import { IntList } from '../../../kernel/arrays.js';
import { select } from '../../../kernel/select.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';

const STEP = 4;

/** By source. */
export interface LocalTolerances {
  /** The tolerance that a thin wall or a narrow gap needs, or infinity. */
  needed: Float32Array;
  /** The most that it may be let out to: what a wall needs, whose volume is at stake. A gap cannot close in any case. */
  limits: Float32Array;
  /** Whether it bounds a narrow gap that was drawn. */
  boundsGap: Uint8Array;
}

export function localTolerances(
  thin: Record<'tolerances' | 'wallTolerances' | 'usualRadii' | 'gapWidths', Float32Array>,
): LocalTolerances {
  const limits = thin.usualRadii.map((radius, t) => Math.min(radius, thin.wallTolerances[t]));
  return {
    needed: thin.tolerances,
    limits,
    boundsGap: Uint8Array.from(thin.gapWidths, (width) => +(width < Infinity)),
  };
}

export function relaxAround(
  { mesh, constraints }: { mesh: TetMesh; constraints: { guard: Guard; tolerances?: LocalTolerances } },
  tets: Int32Array,
): void {
  const { guard, tolerances } = constraints;
  if (!tolerances) return;
  const { envelope, coverage } = guard;
  const [box, near] = [new Float64Array(6), new IntList()];
  const relaxed = new Set<number>();
  for (const tet of tets) {
    boxAround(select(mesh.positions, 3, mesh.corners.subarray(4 * tet, 4 * tet + 4)), 0, 4, box);
    itemsNearBox(envelope.inputSurface.tree.nodes, box, near);
    let least = Infinity;
    for (const source of near.view()) {
      const radius = Math.min(STEP * envelope.radii[source], tolerances.limits[source]);
      if (radius > envelope.radii[source] && !relaxed.has(source)) {
        relaxed.add(source);
        envelope.widen(source, radius);
        tolerances.needed[source] = radius;
      }
      least = Math.min(least, envelope.radii[source]);
    }
    if (near.view().some((source) => relaxed.has(source))) coverage.widen(box, least);
  }
}
