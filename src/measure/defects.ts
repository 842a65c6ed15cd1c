import { IntList } from '../../kernel/arrays.js';
import { IndexTable } from '../../kernel/index-table.js';
import { collinear } from '../../kernel/predicates.js';
import { weld } from '../mesh/weld.js';
import { findIntersections } from './intersections.js';
import { workingScale } from '../base/scale.js';
import { type Topology, measureTopology } from './topology.js';

/** What is wrong with a surface once equal points are welded. */
export interface Defects extends Topology {
  /** Triangles without area. Those that repeat a corner are left out of the other counts. */
  degenerateTriangles: number;
  /** Triangles with the same corners as an earlier one, in either order. */
  duplicateTriangles: number;
}

/** A surface on welded points at the working scale. */
export class WeldedSurface {
  private readonly positions: Float64Array;
  private readonly triangles: Int32Array;

  constructor(positions: Float64Array, triangles: ArrayLike<number>) {
    const welded = weld(positions, triangles);
    const scale = workingScale(welded.positions);
    this.positions = welded.positions.map((x) => x * scale);
    this.triangles = welded.triangles;
  }

  defects(): Defects {
    const proper = this.select((a, b, c) => a !== b && b !== c && c !== a);
    return {
      ...measureTopology(proper, this.positions.length / 3),
      degenerateTriangles: (this.triangles.length - this.withArea().length) / 3,
      duplicateTriangles: countDuplicates(proper),
    };
  }

  /**
   * Pairs of triangles that meet elsewhere than in a shared vertex or edge; their triangles are marked in `isCrossed`.
   * It takes ten times as long as `defects`.
   */
  intersections(isCrossed?: Uint8Array): number {
    const numbers = new IntList();
    let pairs = 0;
    findIntersections(this.positions, this.withArea(numbers), (s, t) => {
      pairs++;
      if (isCrossed) isCrossed[numbers.items[s]] = isCrossed[numbers.items[t]] = 1;
    });
    return pairs;
  }

  private withArea(numbers?: IntList): Int32Array {
    return this.select((a, b, c) => !collinear(this.positions, a, b, c), numbers);
  }

  private select(keep: (a: number, b: number, c: number) => boolean, numbers?: IntList): Int32Array {
    const { triangles: t } = this;
    const kept = new IntList(t.length);
    for (let i = 0; i < t.length; i += 3) {
      if (!keep(t[i], t[i + 1], t[i + 2])) continue;
      kept.push3(t[i], t[i + 1], t[i + 2]);
      numbers?.push(i / 3);
    }
    return kept.view();
  }
}

function countDuplicates(t: Int32Array): number {
  const seen = new IndexTable(t.length / 3);
  let count = 0;
  for (let i = 0; i < t.length; i += 3) if (seen.claimUnordered(t[i], t[i + 1], t[i + 2], i) !== i) count++;
  return count;
}

/** Whether a surface bounds a solid beyond doubt, so that a mesh of it has no holes to close and no sheets to lose. */
export function isClosed(defects: Defects): boolean {
  return defects.openEdges + defects.nonManifoldEdges + defects.duplicateTriangles === 0;
}
