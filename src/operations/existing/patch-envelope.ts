import { Envelope } from '../../../envelope/envelope.js';
import { InputSurface } from '../../../envelope/input-surface.js';
import { weld } from '../../mesh/weld.js';

/**
 * An envelope in which a face must lie near the triangles of its own patch. In a flat wall the whole surface's envelope
 * would let the border between two tags drift any distance.
 */
export class PatchEnvelope extends Envelope {
  private readonly members: Map<number, number[]> = new Map();
  private readonly patches: Map<number, Envelope> = new Map();
  /** Each triangle's place among those of its patch. */
  private readonly places: Int32Array;

  constructor(
    inputSurface: InputSurface,
    radii: Float32Array,
    private readonly patchIds: Int32Array,
  ) {
    super(inputSurface, radii);
    this.places = patchIds.map((patchId, triangle) => {
      if (!this.members.has(patchId)) this.members.set(patchId, []);
      return this.members.get(patchId)!.push(triangle) - 1;
    });
  }

  /** The `hint` says which patch the face is in. */
  override contains(faces: Float64Array, at: number, hint: number, thorough: boolean = true): number {
    if (this.members.size === 1) return super.contains(faces, at, hint, thorough);
    const patchId = this.patchIds[hint];
    // Only the thorough proof passes a face that reaches a patch's rim.
    const found = this.patchOf(patchId).contains(faces, at, this.places[hint], true);
    return found < 0 ? found : this.members.get(patchId)![found];
  }

  private patchOf(patchId: number): Envelope {
    let patch = this.patches.get(patchId);
    if (patch) return patch;
    const members = this.members.get(patchId)!;
    const corners = members.flatMap((triangle) => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]);
    const { positions, triangles } = weld(this.inputSurface.tree.coordinates, corners);
    const radii = Float32Array.from(members, (triangle) => this.radii[triangle]);
    this.patches.set(patchId, (patch = new Envelope(new InputSurface(positions, triangles, 0), radii)));
    return patch;
  }
}
