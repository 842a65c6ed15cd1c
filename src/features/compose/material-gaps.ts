// Closes the gaps between parts that were meant to touch, so that they share one interface.
import { IntList } from '../../../kernel/arrays.js';
import { type CutCosts, minimumCut } from '../../stages/classify/minimum-cut.js';
import { areaOf, totalAreaOf, volumeOf } from '../../mesh/geometry.js';
import { OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { regionVolumes } from '../../measure/offsets.js';
import { tetOf } from '../../mesh/faces.js';
import { type ThinRegionSetting, thinRegionsThatFit, thicknessByFace } from '../../stages/classify/thin-regions.js';

/**
 * A face that the input does not describe counts this many times one that it does. It is barely more, because where a
 * small face meets a large one, the mouth of the gap runs out almost flat along the large one.
 */
const NEW_FACE_COST = 1.02;
const BULK_PREFERENCE = 0.5;

/** Fills the gaps narrower than `width` between different regions. */
export function closeMaterialGaps(setting: ThinRegionSetting, width: number): void {
  const { mesh, thinRegions } = setting;
  const { regions, neighbours } = mesh;
  const before = regions.slice();
  const wasOpen = (slot: number): boolean =>
    before[tetOf(slot)] === OUTSIDE && before[tetOf(neighbours[slot])] === OUTSIDE;
  const [besideWall, besideGap] = [thinRegions.keptWalls, thinRegions.keptGaps].map((kept) =>
    thicknessByFace(setting, width, kept),
  );
  const faceCost = (slot: number): number => (width / 2) * areaOf(mesh, slot) * (wasOpen(slot) ? NEW_FACE_COST : 1);
  const { thin, owners } = findThinGaps(mesh, width);
  const isSolid = Uint8Array.from(regions, (region) => Number(region !== OUTSIDE));
  const costs: CutCosts = {
    gain: (tet) => -volumeOf(mesh, tet),
    // Covering the face of a thin layer saves little, so that the step at its edge is not filled in.
    faceCost: (slot) => (faceCost(slot) * Math.min(besideWall(slot), besideGap(slot))) / width,
  };
  const filling = thinRegionsThatFit(mesh, thinRegions.envelope, { candidates: thin, marks: isSolid, costs });
  if (!filling) return width > thinRegions.thinnestWall ? closeMaterialGaps(setting, width / 2) : undefined;
  const volumes = regionVolumes(mesh);
  thin.forEach((tet, i) => (regions[tet] = isSolid[tet] ? owners[i] : OUTSIDE));

  // Each part in turn takes as much of the filling as makes the interfaces smallest, which lays them on a wall.
  const beside = new Set<number>();
  for (const tet of filling) for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) beside.add(mesh.regionBeyond(slot));
  beside.delete(OUTSIDE);
  for (const region of beside) {
    const isTaken = Uint8Array.from(regions, (own) => Number(own === region));
    const contested = filling.filter((tet) => !isTaken[tet]);
    minimumCut(mesh, contested, isTaken, {
      gain: (tet) => {
        // Where it is all the same for the interface, the larger part takes the filling, which changes it less.
        let saved = volumeOf(mesh, tet) * Math.sign(volumes[region] - volumes[regions[tet]]) * BULK_PREFERENCE;
        for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
          if (![OUTSIDE, region, regions[tet]].includes(mesh.regionBeyond(slot))) saved += faceCost(slot) / 2;
        return saved;
      },
      faceCost: (slot) => (mesh.regionBeyond(slot) === OUTSIDE ? 0 : faceCost(slot)),
    });
    for (const tet of contested) if (isTaken[tet]) regions[tet] = region;
  }
}

/** The thin elements outside that touch two regions, and those that hang together with them; and a region for each. */
function findThinGaps(mesh: TetMesh, width: number): { thin: Int32Array; owners: Int32Array } {
  const { corners, regions, neighbours } = mesh;
  const lowest = new Float64Array(mesh.vertexCount).fill(Infinity);
  const highest = new Int32Array(mesh.vertexCount);
  for (let slot = 0; slot < 4 * mesh.tetCount; slot++) {
    if (regions[tetOf(slot)] === OUTSIDE) continue;
    lowest[corners[slot]] = Math.min(lowest[corners[slot]], regions[tetOf(slot)]);
    highest[corners[slot]] = Math.max(highest[corners[slot]], regions[tetOf(slot)]);
  }
  const thin = new IntList();
  const owners = new IntList();
  const isSeen = new Uint8Array(mesh.tetCount);
  const consider = (tet: number, owner: number): void => {
    if (tet < 0 || isSeen[tet] || regions[tet] !== OUTSIDE) return;
    isSeen[tet] = 1;
    if (volumeOf(mesh, tet) >= (width / 2) * totalAreaOf(mesh, tet)) return;
    thin.push(tet);
    owners.push(owner);
  };
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    let [low, high] = [Infinity, 0];
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      low = Math.min(low, lowest[corners[slot]]);
      high = Math.max(high, highest[corners[slot]]);
    }
    if (low < high) consider(tet, low);
  }
  for (let i = 0; i < thin.length; i++)
    for (let k = 0; k < 4; k++) consider(tetOf(neighbours[4 * thin.items[i] + k]), owners.items[i]);
  return { thin: thin.view(), owners: owners.view() };
}
