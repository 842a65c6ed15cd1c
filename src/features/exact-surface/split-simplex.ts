// Splitting a face or an edge with a vertex that need not lie on it exactly, so long as no element is inverted.
import type { Editor } from '../../stages/improve/editor.js';
import { NO_SOURCE } from '../../mesh/tet-mesh.js';

/**
 * Describes to the editor the split of a face or an edge by a vertex that is not yet in use; `tets` are all those on it.
 * Returns the worst cost that it would make. If that is finite, the change may be committed.
 */
export function planSplit(editor: Editor, simplex: number[], tets: Iterable<number>, added: number): number {
  const { mesh } = editor;
  let worst = 0;
  editor.begin();
  for (const tet of tets) {
    editor.remove(tet);
    for (const replaced of simplex) {
      const slot = mesh.slotOf(tet, replaced);
      const cost = editor.costWith(slot, added, Infinity);
      if (cost === Infinity) return cost;
      editor.addWith(slot, added, cost);
      worst = Math.max(worst, cost);
      // The faces of the surface that hold the simplex are split with it.
      for (let k = 1; k < 4; k++) {
        const source = mesh.sources[slot ^ k];
        if (source === NO_SOURCE || simplex.includes(mesh.corners[slot ^ k])) continue;
        editor.tag(added, mesh.corners[slot ^ ((k % 3) + 1)], mesh.corners[slot ^ (((k + 1) % 3) + 1)], source);
      }
    }
  }
  return worst;
}
