import { select } from '../../kernel/select.js';
import type { MeshPart, PartedMesh } from '../../src/base/parted-mesh.js';
import type { VolumeMesh } from '../../src/base/types.js';
import { faceSlot, findNeighbours } from '../../src/mesh/faces.js';
import { block } from './fixtures.js';

/** A block in three layers, of which the outer two are one region, with a tag for its bottom, its sides and its interfaces. */
export function layeredBlock(size: number): VolumeMesh {
  const mesh = block(size);
  const { positions, tetrahedra } = mesh;
  const lowest = (tet: number) => Math.min(...[0, 1, 2, 3].map((k) => positions[3 * tetrahedra[4 * tet + k] + 2]));
  const ids = mesh.regions.ids.map((_, tet) => +(lowest(tet) === 1));
  const neighbours = findNeighbours(new Int32Array(tetrahedra), positions.length / 3);
  const inner = [...neighbours.keys()].filter(
    (slot) => neighbours[slot] >= 0 && ids[slot >> 2] > ids[neighbours[slot] >> 2],
  );
  const isBottom = (face: number) => [0, 1, 2].every((k) => positions[3 * mesh.boundary[3 * face + k] + 2] === 0);
  return {
    positions: positions.map((x) => x / 3),
    tetrahedra,
    boundary: Uint32Array.from([
      ...mesh.boundary,
      ...inner.flatMap((slot) => [0, 1, 2].map((k) => tetrahedra[faceSlot(slot, k)])),
    ]),
    regions: { ids, names: ['skin & bone', 'core'] },
    tags: {
      ids: Uint32Array.from([...mesh.tags.ids.map((_, face) => +!isBottom(face)), ...inner.map(() => 2)]),
      names: ['bottom', 'sides', 'joint'],
    },
  };
}

/** A mesh whose tetrahedra are dealt out to the parts that `partOf` names. */
export function dealtOut(mesh: VolumeMesh, count: number, partOf: (tet: number) => number): PartedMesh {
  const { positions, tetrahedra, boundary, regions, tags } = mesh;
  const neighbours = findNeighbours(new Int32Array(tetrahedra), positions.length / 3);
  const turns = (slot: number) =>
    [0, 1, 2].map((i) => [0, 1, 2].map((k) => tetrahedra[faceSlot(slot, (i + k) % 3)]).join());
  const slotOf = new Map([...tetrahedra.keys()].flatMap((slot) => turns(slot).map((key) => [key, slot] as const)));
  const slots = Array.from(tags.ids, (_, face) => slotOf.get(boundary.subarray(3 * face, 3 * face + 3).join())!);
  const parts = Array.from({ length: count }, (_, index): MeshPart => {
    const tets = [...regions.ids.keys()].filter((tet) => partOf(tet) === index);
    const corners = tets.flatMap((tet) => [...tetrahedra.subarray(4 * tet, 4 * tet + 4)]);
    const numbers = [...new Set(corners)];
    const faces = [...slots.keys()].filter((face) => partOf(slots[face] >> 2) === index);
    return {
      positions: select(positions, 3, numbers),
      numbers: Uint32Array.from(numbers),
      tetrahedra: Uint32Array.from(corners, (vertex) => numbers.indexOf(vertex)),
      regions: Uint32Array.from(tets, (tet) => regions.ids[tet]),
      boundary: Uint32Array.from(
        faces.flatMap((face) => [0, 1, 2].map((k) => numbers.indexOf(boundary[3 * face + k]))),
      ),
      tags: Uint32Array.from(faces, (face) => tags.ids[face]),
      slots: Int32Array.from(faces, (face) => 4 * tets.indexOf(slots[face] >> 2) + (slots[face] & 3)),
      beyond: Int32Array.from(faces, (face) => regions.ids[neighbours[slots[face]] >> 2] ?? -1),
    };
  });
  return {
    vertexCount: positions.length / 3,
    counts: parts.map((part) => regions.names.map((_, id) => part.regions.filter((own) => own === id).length)),
    regionNames: regions.names,
    tagNames: tags.names,
    part: (index) => parts[index],
    points: () => [positions.subarray(0, 15), positions.subarray(15, 15), positions.subarray(15)],
  };
}
