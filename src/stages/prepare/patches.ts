import { DisjointSets, IntList } from '../../../kernel/arrays.js';
import { imbalance, mateOf, nextCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { squaredDistance, tetrahedronVolume, triangleArea } from '../../../kernel/vectors.js';
import type { Faces } from './clean.js';

/** A file that agrees with itself on less of a patch's area than this says nothing about which way the patch faces. */
const LEAST_AGREEMENT = 0.5;

/** Triangles that hang together over manifold edges, and so must face the same way. */
export interface Patch {
  triangles: Int32Array;
  area: number;
  /** With the triangles turned by `signs`; it means something only if the patch is closed. */
  volume: number;
  closed: boolean;
  /** Whether it has an edge that no other triangle shares. */
  hasRim: boolean;
  /** Whether the file draws all of it from both sides. */
  twoSided: boolean;
  /** 1 if the file faces the patch as `signs` does, -1 if against it, 0 if it is of two minds or draws both sides. */
  stated: number;
  /** How often the file draws the patch, beyond how often it draws everything that is joined to it. */
  copies: number;
  /** Whether the file closes all that is joined to the patch, which turning this patch alone would undo. */
  balanced: boolean;
  /** The sides that lie on edges of more than two triangles. */
  junctions: number[];
}

export interface Patches {
  list: Patch[];
  patchOf: Int32Array;
  /** 1 or -1 for each triangle: turned by these, each patch is consistent. */
  signs: Int32Array;
}

export function findPatches(faces: Faces, rings: Int32Array): Patches {
  const { positions, triangles, net } = faces;
  const signs = new Int32Array(net.length);
  const patchOf = new Int32Array(net.length);
  const order = new IntList(net.length);
  const joins = findJoins(faces, rings);
  const list: Patch[] = [];
  for (let seed = 0; seed < net.length; seed++) {
    if (signs[seed] !== 0) continue;
    const start = order.length;
    const junctions: number[] = [];
    let [area, volume, vote, closed, hasRim, copies] = [0, 0, 0, true, false, Infinity];
    let drawn = 0;
    signs[seed] = 1;
    order.push(seed);
    for (let i = start; i < order.length; i++) {
      const t = order.items[i];
      const size = triangleArea(positions, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
      patchOf[t] = list.length;
      area += size;
      vote += size * signs[t] * Math.sign(net[t]);
      drawn ||= signs[t] * Math.sign(net[t]);
      volume +=
        signs[t] *
        tetrahedronVolume(positions, triangles[3 * seed], triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
      if (net[t] !== 0) copies = Math.min(copies, Math.abs(net[t]));
      for (let side = 3 * t; side < 3 * t + 3; side++) {
        const mate = mateOf(rings, side);
        if (mate < 0 || !joins(side, mate)) {
          closed = false;
          hasRim ||= rings[side] === side;
          if (mate < 0 && rings[side] !== side) junctions.push(side);
        } else if (signs[triangleOf(mate)] === 0) {
          signs[triangleOf(mate)] = triangles[mate] === triangles[side] ? -signs[t] : signs[t];
          order.push(triangleOf(mate));
        }
      }
    }
    if (!closed && junctions.length > 0) closed = closesItself(order.items.subarray(start, order.length), list.length);
    const stated = area === 0 ? drawn : Math.abs(vote) >= LEAST_AGREEMENT * area ? Math.sign(vote) : 0;
    list.push({
      triangles: order.items.subarray(start, order.length),
      area,
      volume,
      closed,
      hasRim,
      twoSided: drawn === 0,
      stated,
      copies,
      balanced: true,
      junctions,
    });
  }
  compareWithJoined(list, patchOf, faces, rings);
  return { list, patchOf, signs };

  /** A patch may touch others, or itself, along edges and still be closed on its own. */
  function closesItself(members: Int32Array, patch: number): boolean {
    const belongs = (t: number): boolean => signs[t] !== 0 && patchOf[t] === patch;
    for (const t of members)
      for (let side = 3 * t; side < 3 * t + 3; side++) {
        let sum = signs[t];
        for (let other = rings[side]; other !== side; other = rings[other])
          if (belongs(triangleOf(other)))
            sum += signs[triangleOf(other)] * (triangles[other] === triangles[side] ? 1 : -1);
        if (sum !== 0) return false;
      }
    return true;
  }
}

/**
 * Whether the two triangles on a manifold edge must face the same way. Where the file faces them differently, they must
 * if that is true of most of the outline of one's surroundings: a sheet that merely touches another has its own sense.
 */
function findJoins({ positions, triangles, net }: Faces, rings: Int32Array): (side: number, mate: number) => boolean {
  const clashes = (side: number, mate: number): boolean =>
    net[triangleOf(side)] * net[triangleOf(mate)] * (triangles[side] === triangles[mate] ? 1 : -1) > 0;
  if (!rings.some((mate, side) => mateOf(rings, side) >= 0 && clashes(side, mate))) return () => true;
  const agreeing = new DisjointSets(net.length);
  for (let side = 0; side < rings.length; side++)
    if (mateOf(rings, side) > side && !clashes(side, rings[side]))
      agreeing.join(triangleOf(side), triangleOf(rings[side]));
  const excess = new Float64Array(net.length);
  for (let side = 0; side < rings.length; side++) {
    const sign = rings[side] === side ? -1 : mateOf(rings, side) >= 0 && clashes(side, rings[side]) ? 1 : 0;
    if (sign !== 0)
      excess[agreeing.find(triangleOf(side))] +=
        sign * Math.sqrt(squaredDistance(positions, triangles[side], triangles[nextCorner(side)]));
  }
  return (side, mate) =>
    !clashes(side, mate) || excess[agreeing.find(triangleOf(side))] > 0 || excess[agreeing.find(triangleOf(mate))] > 0;
}

/** Fills in what depends on the other patches that meet a patch at its junctions. */
function compareWithJoined(list: Patch[], patchOf: Int32Array, { triangles, net }: Faces, rings: Int32Array): void {
  const joined = new DisjointSets(list.length);
  list.forEach(({ junctions }, i) => junctions.forEach((side) => joined.join(i, patchOf[triangleOf(rings[side])])));
  const open = new Uint8Array(list.length);
  for (let side = 0; side < triangles.length; side++)
    if (imbalance(triangles, rings, net, side) !== 0) open[joined.find(patchOf[triangleOf(side)])] = 1;
  const common = new Int32Array(list.length);
  list.forEach(({ copies }, i) => {
    if (copies < Infinity) common[joined.find(i)] = greatestCommonDivisor(copies, common[joined.find(i)]);
  });
  list.forEach((patch, i) => {
    const group = joined.find(i);
    patch.balanced = open[group] === 0 && common[group] > 0;
    patch.copies = patch.copies < Infinity ? patch.copies / common[group] : 1;
  });
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
