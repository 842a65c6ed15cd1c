import { Group } from 'three';
import { COLOURS, type Colour } from './colours.js';
import { Facets } from './facets.js';
import type { InspectedSurface } from './inspect-surface.js';
import { Marks } from './marks.js';
import type { Placement } from './placement.js';
import type { Cut } from './section.js';

/** A surface with its defects marked. */
export class SurfaceLayer extends Group {
  readonly facets: Facets = new Facets({ backShade: 0.62 });
  private readonly open: Marks = new Marks(COLOURS.open);
  private readonly nonManifold: Marks = new Marks(COLOURS.nonManifold);
  private epsilon: number = 0;
  private shown: InspectedSurface | undefined;

  constructor() {
    super();
    this.add(this.facets, this.open, this.nonManifold);
  }

  /** Walls and gaps are marked if they are narrower than `epsilon`. */
  show(inspected: InspectedSurface | undefined, placement: Placement, cut: Cut, epsilon: number): void {
    this.visible = inspected !== undefined;
    this.facets.clip(cut);
    if (!inspected || (inspected === this.shown && epsilon === this.epsilon)) return;
    this.epsilon = epsilon;
    const { surface, flipped, crossed, walls, gaps, openEdges, nonManifoldEdges } = (this.shown = inspected);
    const positions = placement.place(surface.positions);
    const colourOf = (t: number): Colour => {
      if (crossed[t]) return COLOURS.crossed;
      if (flipped[t]) return COLOURS.flipped;
      return walls[t] < epsilon ? COLOURS.wall : gaps[t] < epsilon ? COLOURS.gap : COLOURS.surface;
    };
    // A flipped triangle is drawn the right way round, so that its mark is not dimmed as a far side.
    this.facets.fill(
      positions,
      flipped.length,
      (t, k) => surface.triangles[3 * t + (flipped[t] ? 2 - k : k)],
      colourOf,
    );
    this.open.fill(positions, openEdges);
    this.nonManifold.fill(positions, nonManifoldEdges);
  }
}
