// Cuts the tips off sharp wedges, since no triangle in a tip can have a larger angle than the tip has.
import type { Domain } from './domain.js';
import { angleAt, distance } from './geometry.js';
import { BOX_CORNERS, NONE, OUTSIDE, next, previous } from './triangulation.js';

/** A spike loses no more of its length than this share of epsilon, unless it is thinner than noise there. */
const SPIKE_LOSS = 0.7;
/** A cut goes to the end of a side that is up to this many times too long, rather than leave a short edge. */
const STRETCH = 1.4;

/** Each wedge of a region that is sharper than `leastAngle` is cut where it is about as wide as `widthIn` allows. */
export function bluntWedges(domain: Domain, leastAngle: number, widthIn: (label: number) => number): void {
  const { mesh, scene } = domain;

  /** Ends a side of a wedge at about `reach` from the tip, and returns the vertex there. */
  const shorten = (tip: number, end: number, reach: number, slack: number): number => {
    const share = reach / distance(mesh.xy, tip, end);
    if (reach + slack >= distance(mesh.xy, tip, end)) return end;
    const [x, y] = [0, 1].map((k) => mesh.xy[2 * tip + k] + share * (mesh.xy[2 * end + k] - mesh.xy[2 * tip + k]));
    const vertex = mesh.addVertex(x, y);
    return mesh.split(mesh.findEdge(tip, end), vertex) ? vertex : end;
  };

  /** Returns the vertices at the cut. */
  const blunt = (first: number): number[] | undefined => {
    const last = mesh.borderAfter(first);
    const [tip, label] = [mesh.origins[first], mesh.labelLeftOf(first)];
    if (label === OUTSIDE || last === first) return undefined;
    let [a, b] = [mesh.target(first), mesh.target(last)];
    const angle = angleAt(mesh.xy, tip, a, b);
    if (angle >= leastAngle) return undefined;
    const isSpike = mesh.labelRightOf(first) === mesh.labelLeftOf(last);
    const width = Math.max(
      scene.noise,
      Math.min(widthIn(label), isSpike ? SPIKE_LOSS * scene.leastEpsilon * angle : 1),
    );
    let reach = Math.min(mesh.length(first), mesh.length(last));
    if (reach * angle > STRETCH * width) reach = width / angle;
    for (let edge = mesh.turn(first); edge !== last; edge = mesh.turn(edge))
      reach = Math.min(reach, 0.7 * mesh.length(edge));
    // Where one side ends before the wedge is wide enough, the tip moves up to its end, and is looked at again.
    const isTooThin = reach * angle < width / 3 && mesh.turn(first) === last;
    if (!isTooThin) [a, b] = [shorten(tip, a, reach, reach * angle), shorten(tip, b, reach, reach * angle)];

    const side = mesh.findEdge(tip, a);
    if (mesh.apex(side) !== b) return undefined;
    const other = previous(side);
    const [longer, apex] = mesh.length(side) > mesh.length(other) ? [side, b] : [other, a];
    const offset = Math.max(domain.offset(apex, longer), domain.offset(a + b - apex, longer));
    if (offset > 0.8 * scene.leastEpsilon) return undefined;
    if (isTooThin) domain.absorb(longer);
    else {
      // The tip goes to a region rather than to the outside.
      const taker = mesh.labelRightOf(side) === OUTSIDE ? other : side;
      domain.absorb(taker, mesh.isBorder(next(side)) ? mesh.marks[taker] : domain.markForCut(b, a, longer, offset));
    }
    return [tip, a, b];
  };

  const pending = Array.from({ length: mesh.vertexCount - BOX_CORNERS }, (_, i) => BOX_CORNERS + i);
  // Cuts can open new wedges, so their number is bounded.
  for (let cutsLeft = 4 * pending.length; pending.length > 0 && cutsLeft > 0;) {
    const vertex = pending.pop()!;
    if (mesh.leaving[vertex] === NONE) continue;
    for (const border of mesh.bordersAt(vertex)) {
      const count = mesh.vertexCount;
      const touched = blunt(border);
      if (!touched && mesh.vertexCount === count) continue;
      pending.push(...(touched ?? [vertex]));
      cutsLeft--;
      break;
    }
  }
}
