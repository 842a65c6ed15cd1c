import type { TrackedMesh } from '../../stages/classify/classify.js';
import { dropThinRegions, thicknessByFace } from '../../stages/classify/thin-regions.js';
import { DisjointSets } from '../../../kernel/arrays.js';
import { areaOf } from '../../mesh/geometry.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import { tetOf } from '../../mesh/faces.js';

/** A thin region that one operand bounds on both sides has about all of its wall from it, and a Boolean's sliver about half. */
const OWN_WALL_SHARE = 0.75;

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
