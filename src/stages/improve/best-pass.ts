// Refining makes elements worse in the hope that polishing then makes them better than before. It may not.
import { Checkpoint } from './checkpoint.js';
import type { Editor } from './editor.js';

/** Costs that differ by less than this share are the same but for rounding. */
const SAME = 1e-9;

/** How a mesh stands against a goal. */
export interface Standing {
  /** The cost of its worst element, or the goal if that is more. */
  worst: number;
  /** The sum, over the elements that miss the goal, of the logarithm of how far. */
  shortfall: number;
  /** Where its boundary is not a manifold. */
  pinches: number;
}

/** The best mesh that any pass has ended with: the one with the fewest pinches, and then with the best worst element. */
export class BestPass {
  private best: { standing: Standing; checkpoint: Checkpoint } | undefined;

  constructor(private readonly editor: Editor) {}

  get worst(): number {
    return this.best?.standing.worst ?? Infinity;
  }

  /** Keeps a copy of the mesh, unless a better one is kept. */
  offer(standing: Standing): void {
    if (!this.beats(standing)) this.best = { standing, checkpoint: new Checkpoint(this.editor) };
  }

  /** Goes back to the copy if that is better than the mesh as it stands. Returns the standing of the one that is left. */
  settle(standing: Standing): Standing {
    if (!this.best || !this.beats(standing)) return standing;
    this.best.checkpoint.restore();
    return this.best.standing;
  }

  private beats({ worst, shortfall, pinches }: Standing): boolean {
    const own = this.best?.standing;
    if (!own) return false;
    if (own.pinches !== pinches) return own.pinches < pinches;
    return Math.abs(worst / own.worst - 1) > SAME ? own.worst < worst : own.shortfall < shortfall;
  }
}
