import { Envelope } from '../../../envelope/envelope.js';
import { Reference } from '../../../envelope/input-surface.js';
import { weld } from '../../mesh/weld.js';

/**
 * An envelope in which a face must lie near the triangles of its own kind. In a flat wall the whole surface's envelope
 * would let the border between two tags drift any distance.
 */
export class PatchEnvelope extends Envelope {
  private readonly members: Map<number, number[]> = new Map();
  private readonly patches: Map<number, Envelope> = new Map();
  /** Each triangle's place among those of its kind. */
  private readonly places: Int32Array;

  constructor(
    reference: Reference,
    radii: Float32Array,
    private readonly kinds: Int32Array,
  ) {
    super(reference, radii);
    this.places = kinds.map((kind, triangle) => {
      if (!this.members.has(kind)) this.members.set(kind, []);
      return this.members.get(kind)!.push(triangle) - 1;
    });
  }

  /** The `hint` says which kind the face is of. */
  override contains(faces: Float64Array, at: number, hint: number, thorough: boolean = true): number {
    if (this.members.size === 1) return super.contains(faces, at, hint, thorough);
    const kind = this.kinds[hint];
    // Only the thorough proof passes a face that reaches a patch's rim.
    const found = this.patchOf(kind).contains(faces, at, this.places[hint], true);
    return found < 0 ? found : this.members.get(kind)![found];
  }

  private patchOf(kind: number): Envelope {
    let patch = this.patches.get(kind);
    if (patch) return patch;
    const members = this.members.get(kind)!;
    const corners = members.flatMap((triangle) => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]);
    const { positions, triangles } = weld(this.reference.tree.coordinates, corners);
    const radii = Float32Array.from(members, (triangle) => this.radii[triangle]);
    this.patches.set(kind, (patch = new Envelope(new Reference(positions, triangles, 0), radii)));
    return patch;
  }
}
