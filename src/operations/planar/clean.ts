// Tells what was meant from what is an accident of drawing, and keeps the area of each region while removing the rest.
import type { Domain } from './domain.js';
import { type Width, removeSlivers } from './slivers.js';
import { type Topology, topologyOf } from './topology.js';
import { OUTSIDE } from './triangulation.js';
import { bluntWedges } from './wedges.js';

// Widths as shares of epsilon. A gap is closed by moving one side all the way, which must leave room for flattening.
const GAP_BETWEEN_REGIONS = 0.85;
const GAP_WITHIN_A_REGION = 0.1;
const SLIVER = 0.25;
/** The share of a region's area that cleaning may change; the rest of the 1% is for the chords of its curves. */
const MOST_CHANGE = 0.003;
/** A region that changes by more is cleaned again with widths this many times smaller. */
const TIGHTENING = 4;
const MOST_ATTEMPTS = 4;
/** A small region whose outline is longer than this many of its widths would need countless elements. */
const MOST_SLENDERNESS = 40000;

export interface Cleaned {
  domain: Domain;
  /** The area of each region as drawn, and the parts and holes of the whole. */
  areas: Float64Array;
  topology: Topology;
  /** A point on the outline of each. */
  places: number[][];
  /** The widest gap or sliver that was closed. */
  widest?: { x: number; y: number; width: number };
}

export function* clean(drawn: Domain, wedgeAngle: number): Generator<void, Cleaned> {
  const { scene } = drawn;
  yield* removeSlivers(drawn, scene.noise, () => scene.noise);
  const { areas, perimeters } = drawn.measureRegions();
  const topology = topologyOf(drawn.mesh);
  const places: number[][] = [];
  for (const edge of drawn.mesh.borders())
    if (drawn.mesh.labelLeftOf(edge) !== OUTSIDE)
      places[drawn.mesh.labelLeftOf(edge)] ??= [0, 1].map((k) => drawn.mesh.xy[2 * drawn.mesh.origins[edge] + k]);
  const total = areas.reduce((sum, area) => sum + area);
  const isAffordable = (area: number, label: number): boolean =>
    perimeters[label] ** 2 < 2 * area * MOST_SLENDERNESS || area > MOST_CHANGE * total;
  const shares = new Float64Array(areas.length).fill(1);
  for (let attempt = 1; ; attempt++) {
    const cleaned: Cleaned = { domain: drawn.clone(), areas, topology, places };
    const { domain } = cleaned;
    const epsilonIn = (label: number): number => scene.leastEpsilon * (shares[label] ?? 1);
    yield* removeSlivers(domain, GAP_BETWEEN_REGIONS * scene.leastEpsilon, widthsOf(domain, epsilonIn), (v, width) => {
      if (width > (cleaned.widest?.width ?? 0))
        cleaned.widest = { x: domain.mesh.xy[2 * v], y: domain.mesh.xy[2 * v + 1], width };
    });
    bluntWedges(domain, wedgeAngle, (label) => SLIVER * epsilonIn(label));
    const after = domain.measureRegions().areas;
    const changed = [...areas.keys()].filter(
      (label) => Math.abs(after[label] / areas[label] - 1) > MOST_CHANGE && isAffordable(areas[label], label),
    );
    if (changed.length === 0 || attempt === MOST_ATTEMPTS) return cleaned;
    for (const label of changed) shares[label] /= attempt === MOST_ATTEMPTS - 1 ? Infinity : TIGHTENING;
    yield;
  }
}

/**
 * What one outline draws is meant, however thin, as is a wall with nothing on either side and all of a file with hole
 * points. What is left between two outlines is an accident if it is thin.
 */
function widthsOf(domain: Domain, epsilonIn: (label: number) => number): Width {
  const { mesh, scene } = domain;
  return (near, far) => {
    const [own, first, second] = [mesh.labelLeftOf(near), mesh.labelRightOf(near), mesh.labelRightOf(far)];
    const isOneOutline = domain.segmentOf(near).outline === domain.segmentOf(far).outline;
    let share = isOneOutline || scene.drawing.holes || (first === OUTSIDE && second === OUTSIDE) ? 0 : SLIVER;
    if (own === OUTSIDE)
      share = scene.isLines ? 0 : first !== second ? GAP_BETWEEN_REGIONS : isOneOutline ? 0 : GAP_WITHIN_A_REGION;
    return Math.max(scene.noise, share * Math.min(epsilonIn(own), epsilonIn(first), epsilonIn(second)));
  };
}
