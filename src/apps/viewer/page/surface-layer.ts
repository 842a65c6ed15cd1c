import { Group } from 'three';
import { COLOURS } from './colours.js';
import { Facets } from './facets.js';
import type { InspectedSurface } from './inspect-surface.js';
import { Marks } from './marks.js';
import type { Placement } from './placement.js';
import type { Cut } from './section.js';

/** A surface with its defects marked. */
export class SurfaceLayer extends Group {
  private readonly facets: Facets = new Facets({ backShade: 0.62 });
  private readonly open: Marks = new Marks(COLOURS.open);
  private readonly nonManifold: Marks = new Marks(COLOURS.nonManifold);
  private shown: InspectedSurface | undefined;

  constructor() {
    super();
    this.add(this.facets, this.open, this.nonManifold);
  }

  show(inspected: InspectedSurface | undefined, placement: Placement, cut: Cut): void {
    this.visible = inspected !== undefined;
    this.facets.clip(cut);
    if (!inspected || inspected === this.shown) return;
    const { surface, flipped, openEdges, nonManifoldEdges } = (this.shown = inspected);
    const positions = placement.place(surface.positions);
    // A flipped triangle is drawn the right way round, so that its mark is not dimmed as a far side.
    this.facets.fill(
      positions,
      flipped.length,
      (t, k) => surface.triangles[3 * t + (flipped[t] ? 2 - k : k)],
      (t) => (flipped[t] ? COLOURS.flipped : COLOURS.surface),
    );
    this.open.fill(positions, openEdges);
    this.nonManifold.fill(positions, nonManifoldEdges);
  }
}
