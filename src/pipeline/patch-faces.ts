// The envelope holds the patches of holes as well as the input, so a face can come to reach from one onto the other.
import { boxAround, itemsNearBox } from '../../envelope/box-query.js';
import { Envelope } from '../../envelope/envelope.js';
import { InputSurface } from '../../envelope/input-surface.js';
import { IntList } from '../../kernel/arrays.js';
import { select } from '../../kernel/select.js';
import { triangleCentre } from '../../kernel/vectors.js';
import { TriangleTree } from '../../envelope/triangle-tree.js';
import type { TetMesh } from '../mesh/tet-mesh.js';
import { weld } from '../mesh/weld.js';
import type { Input } from '../stages/prepare/prepare.js';
import { copyFace } from '../mesh/geometry.js';

/** Gives to the patch each face beside one that stands for input, but is not proved to lie within epsilon of the input alone. */
export function markPatchFaces(mesh: TetMesh, input: Input, epsilon: number): void {
  const { firstPatch, inputSurface } = input;
  const { coordinates, count, nodes } = inputSurface.tree;
  if (firstPatch >= count) return;
  const patches = new TriangleTree(coordinates.subarray(9 * firstPatch), soupOf(count - firstPatch));
  const [face, box, near] = [new Float64Array(9), new Float64Array(6), new IntList()];
  const takeFace = (slot: number): void => {
    copyFace(mesh, slot, face);
    boxAround(face, 0, 3, box);
    for (let k = 0; k < 6; k++) box[k] += k < 3 ? -epsilon : epsilon;
  };

  const [suspects, beside] = [new IntList(), new Set<number>()];
  for (let slot = 0; slot < 4 * mesh.tetCount; slot++) {
    if (mesh.sources[slot] < 0 || mesh.sources[slot] >= firstPatch || !mesh.leadsSurfaceFace(slot)) continue;
    takeFace(slot);
    itemsNearBox(patches.nodes, box, near);
    if (near.length === 0) continue;
    suspects.push(slot);
    itemsNearBox(nodes, box, near);
    for (const source of near.view()) if (source < firstPatch) beside.add(source);
  }

  const drawn = Int32Array.from(beside);
  const { positions, triangles } = weld(select(coordinates, 9, drawn), soupOf(drawn.length));
  const radii = Float32Array.from(drawn, (source) => (input.thin?.usualRadii ?? input.radii)[source]);
  const envelope = new Envelope(new InputSurface(positions, triangles, 0), radii);
  for (const slot of suspects.view()) {
    takeFace(slot);
    if (envelope.contains(face, 0, -1) >= 0) continue;
    const patch = patchOver(face, patches, epsilon);
    if (patch >= 0) mesh.setSource(slot, firstPatch + patch);
  }
}

function soupOf(count: number): Int32Array {
  return new Int32Array(3 * count).map((_, corner) => corner);
}

/** The triangle of a patch that is nearest a face's centre, unless it is too far to be near any of the face. */
function patchOver(face: Float64Array, patches: TriangleTree, epsilon: number): number {
  const centre = new Float64Array(3);
  triangleCentre(face, 0, 1, 2, centre);
  const radius = Math.max(
    ...[0, 3, 6].map((at) => Math.hypot(face[at] - centre[0], face[at + 1] - centre[1], face[at + 2] - centre[2])),
  );
  return patches.nearest(centre, -1, radius + epsilon);
}
