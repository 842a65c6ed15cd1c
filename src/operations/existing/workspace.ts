import { Guard } from '../../../envelope/guard.js';
import { InputSurface } from '../../../envelope/input-surface.js';
import { DisjointSets } from '../../../kernel/arrays.js';
import { edgeRings, mateOf, nextCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { triangleNormal } from '../../../kernel/vectors.js';
import { relabelled } from '../../base/labels.js';
import type { Constraints } from '../../stages/improve/constraints.js';
import { extract } from '../../mesh/extract.js';
import { OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { COVERAGE_SHARE } from '../../pipeline/envelope-binding.js';
import type { SizeField } from '../../mesh/size-field.js';
import { Clearance } from '../../stages/prepare/clearance.js';
import { alone } from '../../parallel/worker-pool.js';
import { tetOf } from '../../mesh/faces.js';
import { type Outline, findFeatures } from '../../stages/prepare/features.js';
import { BareCosts, type Floor, bareMesh } from '../../stages/improve/bare.js';
import { type CheckedMesh, type LinkedMesh, link } from './checked-mesh.js';
import { PatchEnvelope } from './patch-envelope.js';

/** Each step of restraint on a vertex divides epsilon around it by this, until at HELD its faces stay as they are. */
const TIGHTENING = 5;
export const HELD = 3;

/** What binds a mesh while it is reworked, at the working scale. */
export interface Terms {
  epsilon: number;
  /** In radians. */
  featureAngle: number;
  sizeAt: SizeField;
  floor: Floor;
  /** Whether the two sides of a very narrow gap may cross, to be found by the check. That gives them room, and is the default. */
  mayTouch?: boolean;
  /** Whether sheets, the tagged faces inside one region, are remeshed like the others. By default they stay as they are. */
  remeshesSheets?: boolean;
}

/**
 * An existing mesh in the form that the optimiser works on.
 *
 * A face that must stay as it is becomes part of the hull, where the optimiser touches nothing: if it is an inner face,
 * the mesh is cut open along it. Beyond every other outer face the outside is bare, so the result must be checked.
 */
export class Workspace {
  readonly mesh: TetMesh;
  readonly constraints: Constraints & { costs: BareCosts };
  /** The input's listed faces, which are the sources of the store's. */
  readonly outline: Outline;
  /** Whether each listed face faces away from the higher of its two regions, as the store's surface does. */
  private readonly leads: Uint8Array;
  private readonly fixedFaces: IndexTable = new IndexTable();

  /** `restraints` is by vertex. The faces where the solid pinches always stay as they are. */
  constructor(
    private readonly original: CheckedMesh,
    restraints: Uint8Array,
    { epsilon, featureAngle, sizeAt, floor, mayTouch, remeshesSheets }: Terms,
  ) {
    const { scaled, boundary, slots, neighbours, regions, tags } = original;
    const regionAt = (slot: number): number => (slot < 0 ? OUTSIDE : regions.ids[tetOf(slot)] + 1);
    this.leads = Uint8Array.from(slots, (slot) => +(regionAt(slot) >= regionAt(neighbours[slot])));
    const isPinched = pinchedVertices(boundary.subarray(0, 3 * original.outerCount), restraints.length);
    const restraintOf = (face: number): number =>
      boundary
        .subarray(3 * face, 3 * face + 3)
        .reduce((most, v) => Math.max(most, isPinched[v] ? HELD : restraints[v]), 0);
    const isSheet = Uint8Array.from(slots, (slot) => +(regionAt(slot) === regionAt(neighbours[slot])));
    const isFixed = isSheet.map((sheet, face) => +((sheet && !remeshesSheets) || restraintOf(face) >= HELD));
    this.mesh = this.buildStore(isFixed);
    if (remeshesSheets && isSheet.includes(1)) this.mesh.sheets = isSheet;

    const table = new IndexTable();
    const patchIds = slots.map((slot, face) =>
      table.claim(tags.ids[face], regionAt(slot), regionAt(neighbours[slot]), face),
    );
    const triangles = Int32Array.from(turned(boundary, (face) => !this.leads[face]));
    const outline = { positions: scaled, triangles, rings: edgeRings(triangles, restraints.length), patchIds };
    const radii = Float32Array.from(slots, (_, face) => epsilon / TIGHTENING ** restraintOf(face));
    this.outline = { ...outline, radii };
    const { creases, featureTypes, coverage } = findFeatures(this.outline, featureAngle, epsilon);
    this.mesh.featureTypes.set(featureTypes);
    const inputSurface = new InputSurface(scaled, triangles, 2 * epsilon, outline.rings);
    // The envelope narrows where another part of the surface is near, so that the two seldom meet.
    const clearance = new Clearance(
      inputSurface,
      radii,
      patchIds.map(() => 1),
      outline.rings,
      undefined,
      mayTouch,
    );
    const envelope = new PatchEnvelope(
      inputSurface,
      alone((pool) => clearance.narrowRadii(pool)),
      patchIds,
    );
    this.constraints = {
      guard: new Guard(envelope, coverage, COVERAGE_SHARE, patchIds),
      creases,
      patchIds,
      epsilon,
      sizeAt,
      closeHole: () => undefined,
      costs: new BareCosts(this.mesh, floor),
    };
  }

  /** The mesh as it now stands, in model units. The store is not fit for more work afterwards. */
  finish(): LinkedMesh {
    const { mesh, original } = this;
    for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
      if (mesh.neighbours[slot] < 0 && mesh.regions[tetOf(slot)] > OUTSIDE)
        mesh.sources[slot] = this.fixedFaces.get(...lowestFirst(mesh, slot));
    const { positions, tetrahedra, regions, boundary, sources } = extract(mesh);
    const { normals } = this.constraints.guard.envelope.inputSurface;
    const normal = new Float64Array(3);
    // The store lists a sheet's faces from either side.
    const isTurned = (face: number): boolean => {
      if (!mesh.sheets?.[sources[face]]) return !this.leads[sources[face]];
      triangleNormal(positions, boundary[3 * face], boundary[3 * face + 1], boundary[3 * face + 2], normal);
      return normal.reduce((sum, x, k) => sum + x * normals[3 * sources[face] + k], 0) < 0;
    };
    return link({
      positions: positions.map((x) => x / original.frame.scale),
      tetrahedra,
      boundary: turned(boundary, isTurned),
      regions: relabelled(original.regions, regions),
      tags: relabelled(
        original.tags,
        Uint32Array.from(sources, (source) => original.tags.ids[source]),
      ),
      unit: original.unit,
      space: original.space,
    });
  }

  private buildStore(isFixed: Uint8Array): TetMesh {
    const { scaled, tetrahedra, boundary, slots, outerCount, regions } = this.original;
    const outer = boundary.subarray(0, 3 * outerCount).filter((_, corner) => !isFixed[triangleOf(corner)]);
    const mesh = bareMesh(scaled, tetrahedra, outer);
    mesh.regions.set(regions.ids.map((id) => id + 1));
    slots.forEach((slot, face) => {
      if (!isFixed[face]) return mesh.setSource(slot, face);
      const beyond = mesh.neighbours[slot];
      this.fixedFaces.claim(...lowestFirst(mesh, this.leads[face] ? slot : beyond), face);
      if (beyond >= 0) mesh.neighbours[slot] = mesh.neighbours[beyond] = -1;
    });
    return mesh;
  }
}

/** A face's vertices in their order, from the lowest on: a key that tells its two sides apart. */
function lowestFirst(mesh: TetMesh, slot: number): [number, number, number] {
  const [a, b, c] = [0, 1, 2].map((k) => mesh.faceVertex(slot, k));
  return a < b && a < c ? [a, b, c] : b < c ? [b, c, a] : [c, a, b];
}

function turned(triangles: Uint32Array, isTurned: (face: number) => boolean): Uint32Array {
  return triangles.map((vertex, i) => (isTurned(triangleOf(i)) ? triangles[i + 2 - 2 * (i % 3)] : vertex));
}

/** The vertices at which a closed surface has more than one fan of triangles. */
function pinchedVertices(triangles: Uint32Array, vertexCount: number): Uint8Array {
  const rings = edgeRings(triangles, vertexCount);
  const fans = new DisjointSets(triangles.length);
  for (let side = 0; side < triangles.length; side++)
    if (mateOf(rings, side) >= 0) fans.join(side, nextCorner(rings[side]));
  const counts = new Int32Array(vertexCount);
  for (let corner = 0; corner < triangles.length; corner++)
    if (fans.find(corner) === corner) counts[triangles[corner]]++;
  return Uint8Array.from(counts, (count) => +(count > 1));
}
