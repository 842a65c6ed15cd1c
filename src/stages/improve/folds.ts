// Clearing debris can leave a flap of solid lying flat on the surface. The elements in the hairline gap under it are too flat
// to let its corners move, so no operation betters the flap's own. Filling the gap makes it part of the solid, and a
// spike that is left can go as a whole.
import { IntList } from '../../../kernel/arrays.js';
import { tetOf } from '../../mesh/faces.js';
import { areaOf, totalAreaOf, volumeOf } from '../../mesh/geometry.js';
import { NO_SOURCE, OUTSIDE } from '../../mesh/tet-mesh.js';
import { thinRegionsThatFit } from '../classify/thin-regions.js';
import type { Operations } from './operations.js';
import { changeRegion } from './change-region.js';
import { select } from '../../../kernel/select.js';
import { squaredDistance } from '../../../kernel/vectors.js';

/** In epsilons: the widest gap that is filled. */
const WIDEST_GAP = 0.3;
/** A face across the mouth of a gap counts this many times its area, so that a groove that is merely shallow stays. */
const MOUTH_COST = 1.5;
/** The search for a gap ends after so many elements for each that it starts from. */
const MOST_ELEMENTS = 500;

/** Fills the hairline gaps at the corners of some elements, unless they were drawn. Returns whether there were any. */
export function fillGapsAround(operations: Operations, tets: Int32Array): boolean {
  const { mesh, editor, star, constraints } = operations;
  const { epsilon, tolerances, guard } = constraints;
  const region = mesh.regions[tets[0]];
  const thickness = WIDEST_GAP * epsilon;
  const thin = new IntList();
  const seen = new Set<number>();
  const consider = (tet: number): void => {
    if (mesh.regions[tet] !== OUTSIDE || seen.has(tet)) return;
    seen.add(tet);
    if (editor.touchesHull(tet) || volumeOf(mesh, tet) > (thickness / 2) * totalAreaOf(mesh, tet)) return;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      const [beyond, source] = [mesh.regionBeyond(slot), mesh.sources[slot]];
      if ((beyond !== OUTSIDE && beyond !== region) || (source >= 0 && tolerances?.boundsGap[source])) return;
    }
    thin.push(tet);
  };
  for (const vertex of new Set([...tets].flatMap((tet) => [...mesh.corners.subarray(4 * tet, 4 * tet + 4)]))) {
    star.gather(vertex);
    for (const slot of star.slots.view()) consider(tetOf(slot));
  }
  for (let i = 0; i < thin.length && thin.length < MOST_ELEMENTS * tets.length; i++)
    for (let slot = 4 * thin.items[i], end = slot + 4; slot < end; slot++) consider(tetOf(mesh.neighbours[slot]));

  const filled = thinRegionsThatFit(mesh, guard.envelope, {
    candidates: thin.view(),
    marks: Uint8Array.from(mesh.regions.subarray(0, mesh.tetCount), (own) => +(own !== OUTSIDE)),
    costs: {
      gain: (tet) => -volumeOf(mesh, tet),
      faceCost: (slot) => (thickness / 2) * areaOf(mesh, slot) * (mesh.regionBeyond(slot) === OUTSIDE ? MOUTH_COST : 1),
    },
  });
  if (filled) changeRegion(operations, filled, region);
  return !!filled?.length;
}

/** Hands to the outside those of some elements that are spikes no longer than the tolerance. Returns whether there were any. */
export function dropTips(operations: Operations, tets: Int32Array): boolean {
  const { mesh, star, constraints } = operations;
  const drop = (tet: number): boolean => {
    const slots = [0, 1, 2, 3].map((k) => 4 * tet + k);
    const base = slots.find((slot) => mesh.sources[slot] === NO_SOURCE);
    if (base === undefined || slots.some((slot) => slot !== base && mesh.regionBeyond(slot) !== OUTSIDE)) return false;
    const tip = mesh.corners[base];
    const corners = Int32Array.from([0, 1, 2], (k) => mesh.faceVertex(base, k));
    star.gather(tip);
    if (corners.every((corner) => squaredDistance(mesh.positions, tip, corner) > star.tolerance() ** 2)) return false;
    if (constraints.guard.envelope.contains(select(mesh.positions, 3, corners), 0, -1) < 0) return false;
    changeRegion(operations, Int32Array.of(tet), OUTSIDE);
    return true;
  };
  return tets.filter(drop).length > 0;
}
