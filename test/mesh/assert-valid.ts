import { expect } from 'vitest';
import { DEAD, NO_SOURCE, type TetMesh } from '../../src/mesh/tet-mesh.js';
import { IntList } from '../../kernel/arrays.js';

const faceOf = (mesh: TetMesh, slot: number) => [0, 1, 2].map((k) => mesh.faceVertex(slot, k));

/** What is remembered of a star must be what a search finds. */
function* staleStars(mesh: TetMesh) {
  const [slots, fan, fresh] = [new IntList(), new IntList(), new IntList()];
  const listed = (items) => [...items].sort().join();
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    if (mesh.anchors[vertex] < 0 || !mesh.stars.recall(vertex, slots, fan)) continue;
    mesh.star(vertex, fresh);
    const faces = [...fresh.view()]
      .flatMap((slot) => [slot ^ 1, slot ^ 2, slot ^ 3])
      .filter((slot) => mesh.leadsSurfaceFace(slot));
    if (
      listed(slots.view()) !== listed(fresh.view()) ||
      listed(fan.view().filter((_, i) => i % 3 === 2)) !== listed(faces)
    )
      yield `the star of vertex ${vertex} is out of date`;
  }
}

function* faultsOf(mesh: TetMesh, isInTrial: boolean) {
  yield* staleStars(mesh);
  const { corners, neighbours, sources, regions, anchors } = mesh;
  const isUsed = new Uint8Array(mesh.vertexCount);
  const free = new Set(mesh['freeTets'].view());
  if (free.size < mesh['freeTets'].length) yield 'a tetrahedron is free twice';
  for (const tet of free)
    if (!(tet < mesh.tetCount && regions[tet] === DEAD)) yield `tetrahedron ${tet} is free and alive`;

  for (let tet = 0; tet < mesh.tetCount; tet++) {
    if (regions[tet] === DEAD) {
      if (!free.has(tet) && !isInTrial) yield `tetrahedron ${tet} is dead and not free`;
      continue;
    }
    const at = 4 * tet;
    if (!mesh.isPositive(corners[at], corners[at + 1], corners[at + 2], corners[at + 3]))
      yield `tetrahedron ${tet} is not right-handed`;
    for (let slot = at; slot < at + 4; slot++) {
      if (corners[slot] >= mesh.vertexCount) yield `slot ${slot} has no vertex`;
      isUsed[corners[slot]] = 1;
      const isTagged = sources[slot] !== NO_SOURCE;
      if (isTagged !== mesh.isSurface(sources[slot], regions[tet], mesh.regionBeyond(slot)))
        yield `face ${slot} ${isTagged ? 'has a source, but is not' : 'has no source, but is'} on the surface`;
      const other = neighbours[slot];
      if (other < 0) continue;
      if (neighbours[other] !== slot || regions[other >> 2] === DEAD)
        yield `face ${slot} is not its neighbour's neighbour`;
      if (sources[other] !== sources[slot]) yield `the sides of face ${slot} have different sources`;
      if (other < slot) continue;
      const [[a, b, c], beyond] = [faceOf(mesh, slot), faceOf(mesh, other)];
      const k = beyond.indexOf(a);
      if (k < 0 || beyond[(k + 1) % 3] !== c || beyond[(k + 2) % 3] !== b)
        yield `face ${slot} differs from its neighbour`;
    }
  }
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    const tet = anchors[vertex];
    const isRight = isUsed[vertex] ? tet >= 0 && regions[tet] !== DEAD && mesh.slotOf(tet, vertex) >= 0 : tet < 0;
    if (!isRight) yield `vertex ${vertex} has a wrong anchor`;
  }
}

/**
 * Checks the store: neighbours are mutual and share their face, elements are right-handed, a face has a source if and
 * only if it is on the surface, anchors hold their vertices, and the free list has exactly the dead tetrahedra. During a
 * trial the dead ones are kept from that list.
 */
export function assertValid(mesh: TetMesh, isInTrial = false) {
  expect([...faultsOf(mesh, isInTrial)].slice(0, 5)).toEqual([]);
}
