import type { TrackedMesh } from '../../stages/classify/classify.js';
import { dropThinRegions, thicknessByFace } from '../../stages/classify/thin-regions.js';
import { DisjointSets, indicesWhere } from '../../../kernel/arrays.js';
import { areaOf, volumeOf } from '../../mesh/geometry.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import { tetOf } from '../../mesh/faces.js';

/** A thin region that one operand bounds on both sides has about all of its wall from it, and a Boolean's sliver about half. */
const OWN_WALL_SHARE = 0.75;
/** A flake has at least this share of its wall on surfaces that are in contact. */
const CONTACT_SHARE = 0.75;

/**
 * Drops the pieces of the solid that lie between two tessellations of one surface, if they are thinner than `thickness`
 * on average. They go whole, so no face is left where they were.
 */
export function dropFlakes({ mesh, trackedFaces, thinRegions: { inContact } }: TrackedMesh, thickness: number): void {
  if (!inContact?.includes(1)) return;
  const { regions, neighbours } = mesh;
  const isOnContact = new Uint8Array(4 * mesh.tetCount);
  for (let at = 0; at < trackedFaces.length; at += 2)
    if (inContact[trackedFaces[at + 1]]) isOnContact[trackedFaces[at]] = isOnContact[neighbours[trackedFaces[at]]] = 1;
  const pieces = new DisjointSets(mesh.tetCount);
  const solid = indicesWhere(mesh.tetCount, (tet) => regions[tet] !== OUTSIDE);
  for (const tet of solid)
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
      if (mesh.regionBeyond(slot) !== OUTSIDE) pieces.join(tet, tetOf(neighbours[slot]));
  const [volumes, walls, contacts] = [0, 1, 2].map(() => new Float64Array(mesh.tetCount));
  for (const tet of solid) {
    const piece = pieces.find(tet);
    volumes[piece] += volumeOf(mesh, tet);
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      if (mesh.regionBeyond(slot) !== OUTSIDE) continue;
      walls[piece] += areaOf(mesh, slot);
      contacts[piece] += isOnContact[slot] * areaOf(mesh, slot);
    }
  }
  for (const tet of solid) {
    const piece = pieces.find(tet);
    if (contacts[piece] > CONTACT_SHARE * walls[piece] && 2 * volumes[piece] < thickness * walls[piece])
      regions[tet] = OUTSIDE;
  }
}

/**
 * Drops the walls thinner than `thickness` that are left between faces of two operands which were meant to coincide.
 * A plate that is as thin in an operand itself stays, and so does a wall between faces that keep their distance.
 */
export function dropBooleanSlivers(tracked: TrackedMesh, thickness: number): void {
  const { mesh, trackedFaces, operands } = tracked;
  const { regions, neighbours } = mesh;
  const before = regions.slice();
  dropThinRegions(mesh, thickness, thicknessByFace(tracked, thickness, tracked.thinRegions.keptWalls));
  const isThin = (tet: number): boolean => tet >= 0 && before[tet] !== regions[tet];
  const thinRegions = new DisjointSets(mesh.tetCount);
  for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
    if (isThin(tetOf(slot)) && isThin(tetOf(neighbours[slot]))) thinRegions.join(tetOf(slot), tetOf(neighbours[slot]));

  const walls = new Map<number, Map<number, number>>();
  for (let at = 0; at < trackedFaces.length; at += 2)
    for (const slot of [trackedFaces[at], neighbours[trackedFaces[at]]]) {
      if (!isThin(tetOf(slot)) || before[tetOf(neighbours[slot])] !== OUTSIDE) continue;
      const thinRegion = thinRegions.find(tetOf(slot));
      const areas = walls.get(thinRegion) ?? new Map<number, number>();
      const operand = operands[trackedFaces[at + 1]];
      walls.set(thinRegion, areas.set(operand, (areas.get(operand) ?? 0) + areaOf(mesh, slot)));
    }
  const plates = new Set<number>();
  for (const [thinRegion, byOperand] of walls) {
    const areas = [...byOperand.values()];
    if (Math.max(...areas) > OWN_WALL_SHARE * areas.reduce((sum, area) => sum + area)) plates.add(thinRegion);
  }
  for (let tet = 0; tet < mesh.tetCount; tet++)
    if (isThin(tet) && plates.has(thinRegions.find(tet))) regions[tet] = before[tet];
}
