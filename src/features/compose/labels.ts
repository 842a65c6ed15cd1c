// Names the faces of a mesh with several regions after what lies to either side.
import { IndexTable } from '../../../kernel/index-table.js';
import { dot, triangleNormal } from '../../../kernel/vectors.js';
import type { LabelledMesh } from '../../pipeline/summary.js';
import type { Surface } from '../../base/types.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { UNTAGGED, addName } from './join.js';

/** The origin of a triangle that is not the input's, but the surround's. */
export const SURROUND = -2;

/**
 * Takes the result for a composed surface, whose triangles have `origins` in the input, to that for the input. Faces
 * between two parts are tagged by both, and a part's other faces after it where the input gives them no tag. No such
 * tag is a region's bare name, since solvers keep both kinds of name in one list.
 */
export function relabel(
  mesh: LabelledMesh,
  composed: Surface,
  origins: Int32Array,
  hasSurround: boolean,
): LabelledMesh {
  const { regions, tags, sources } = mesh;
  const sides = regionsBeside(mesh);
  const partCount = regions.names.length - Number(hasSurround);
  const names: string[] = [];
  const known = new Map<string, number>();
  const idOf = (key: string, name: string): number => {
    if (!known.has(key)) known.set(key, addName(names, name));
    return known.get(key)!;
  };
  // The input's own tags come first and keep their order, so that their numbers do not depend on the mesh.
  const order = tags.ids
    .map((_, face) => face)
    .sort((a, b) => tags.ids[a] - tags.ids[b] || sides[2 * a] - sides[2 * b] || sides[2 * a + 1] - sides[2 * b + 1]);
  const ids = new Uint32Array(tags.ids.length);
  const isInterface = (face: number): boolean =>
    sides[2 * face] < sides[2 * face + 1] && sides[2 * face + 1] < partCount;
  for (const face of order.filter((face) => !isInterface(face))) {
    const given = tags.names[tags.ids[face]];
    const part = sides[2 * face];
    const isByPart = given === UNTAGGED && partCount > 1 && part < partCount;
    ids[face] = isByPart
      ? idOf(`part ${part}`, `${UNTAGGED}_${regions.names[part]}`)
      : idOf(`tag ${tags.ids[face]}`, given);
    if (part === sides[2 * face + 1] && sources[face] >= 0) faceLike(mesh, face, composed, sources[face]);
  }
  for (const face of order.filter(isInterface)) {
    const [one, other] = sides.subarray(2 * face);
    ids[face] = idOf(`${one} ${other}`, `interface_${regions.names[one]}_${regions.names[other]}`);
  }
  return { ...mesh, tags: { ids, names }, sources: sources.map((source) => (source < 0 ? source : origins[source])) };
}

/** Two regions for each face of the boundary, the lower first. The outside counts as higher than any. */
function regionsBeside({ boundary: b, tetrahedra: c, regions }: LabelledMesh): Int32Array {
  const faces = new IndexTable(b.length / 3);
  for (let at = 0; at < b.length; at += 3) faces.claimUnordered(b[at], b[at + 1], b[at + 2], at / 3);
  const sides = new Int32Array((2 * b.length) / 3).fill(regions.names.length);
  for (let slot = 0; slot < c.length; slot++) {
    const low = Math.min(c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], c[otherSlot(slot, 3)]);
    const high = Math.max(c[otherSlot(slot, 1)], c[otherSlot(slot, 2)], c[otherSlot(slot, 3)]);
    const face = faces.get(
      low,
      c[otherSlot(slot, 1)] + c[otherSlot(slot, 2)] + c[otherSlot(slot, 3)] - low - high,
      high,
    );
    if (face < 0) continue;
    sides[2 * face + 1] = Math.max(sides[2 * face], regions.ids[tetOf(slot)]);
    sides[2 * face] = Math.min(sides[2 * face], regions.ids[tetOf(slot)]);
  }
  return sides;
}

const normals = [new Float64Array(3), new Float64Array(3)];

/** A face inside one region has no outside to face, so it follows the triangle that it stands for. */
function faceLike({ positions, boundary: b }: LabelledMesh, face: number, surface: Surface, source: number): void {
  const t = surface.triangles;
  triangleNormal(positions, b[3 * face], b[3 * face + 1], b[3 * face + 2], normals[0]);
  triangleNormal(surface.positions, t[3 * source], t[3 * source + 1], t[3 * source + 2], normals[1]);
  if (dot(normals[0], normals[1]) < 0) b.subarray(3 * face, 3 * face + 2).reverse();
}
