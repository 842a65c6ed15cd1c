import { Group } from 'three';
import { CELL_SIDES, Cells } from '../../../mesh/cells.js';
import { faceSlot, tetOf } from '../../../mesh/faces.js';
import type { Surface } from '../../../base/types.js';
import { COLOURS, type Colour, angleColour, labelColour } from './colours.js';
import { Facets } from './facets.js';
import type { InspectedMesh } from './inspect-mesh.js';
import { Marks } from './marks.js';
import type { Placement } from './placement.js';
import { type Cut, visibleFaces } from './section.js';

const COLOURINGS = {
  quality: ({ angles, cellOfPiece }, slot) => angleColour(angles[cellOfPiece[tetOf(slot)]]),
  region: ({ mesh, cellOfPiece }, slot) => labelColour(mesh.regions.ids[cellOfPiece[tetOf(slot)]]),
  tag: ({ faceTags }, slot) => (faceTags[slot] < 0 ? COLOURS.untagged : labelColour(faceTags[slot])),
} satisfies Record<string, (inspected: InspectedMesh, slot: number) => Colour>;

/** The two ends of each edge. */
function edgesOfCell(cells: Cells, cell: number): number[] {
  const corners = cells.cornersOf(cell);
  const edges = CELL_SIDES[cells.blockOf(cell).shape].flatMap((side) =>
    side.map((a, k) => [a, side[(k + 1) % side.length]]),
  );
  return edges.flatMap(([a, b]) => (a < b ? [corners[a], corners[b]] : []));
}

/** How a mesh is to be drawn. */
export interface Look {
  colouring: keyof typeof COLOURINGS;
  /** Elements whose smallest angle is larger are hidden. */
  limit: number;
  /** The element to pick out, or -1. */
  chosen: number;
  overlay: Surface | undefined;
}

/** A mesh cut open along whole elements, with its input as a ghost around it. */
export class MeshLayer extends Group {
  readonly facets: Facets = new Facets();
  private readonly ghost: Facets = new Facets({ opacity: 0.06 });
  private readonly outline: Marks = new Marks(COLOURS.chosenEdges);
  /** Whether one of the `facets` is a face of the boundary, and not one that the cut has laid bare. */
  isOnBoundary: (face: number) => boolean = () => false;
  private shown: InspectedMesh | undefined;
  private overlaid: Surface | undefined;
  private positions: Float32Array = new Float32Array();

  constructor() {
    super();
    this.add(this.facets, this.ghost, this.outline);
  }

  show(inspected: InspectedMesh | undefined, placement: Placement, cut: Cut, look: Look): void {
    this.visible = inspected !== undefined;
    if (!inspected) return;
    const { mesh, pieces, cellOfPiece, cuts } = inspected;
    if (inspected !== this.shown) this.positions = placement.place(mesh.positions);
    this.shown = inspected;
    const { colouring, limit, chosen, overlay } = look;
    const slots = visibleFaces(inspected, this.positions, cut, limit);
    this.isOnBoundary = (face) => inspected.faceTags[slots[face]] >= 0;
    this.facets.fill(
      this.positions,
      slots.length,
      (face, k) => pieces[faceSlot(slots[face], k)],
      (face) =>
        cellOfPiece[tetOf(slots[face])] === chosen ? COLOURS.chosen : COLOURINGS[colouring](inspected, slots[face]),
      cuts && ((face) => cuts[slots[face]]),
    );
    this.outline.fill(this.positions, chosen < 0 ? [] : edgesOfCell(new Cells(mesh), chosen));

    this.ghost.visible = overlay !== undefined;
    if (!overlay || overlay === this.overlaid) return;
    const { triangles } = (this.overlaid = overlay);
    const vertexOf = (t: number, k: number): number => triangles[3 * t + k];
    this.ghost.fill(placement.place(overlay.positions), triangles.length / 3, vertexOf, () => COLOURS.overlay);
  }
}
