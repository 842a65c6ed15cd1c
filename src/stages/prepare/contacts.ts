// Tells two sheets that were meant to be one, and cross back and forth, from two that keep a distance.
import type { InputSurface } from '../../../envelope/input-surface.js';
import { DisjointSets } from '../../../kernel/arrays.js';
import { copyPoint, normalise, triangleNormal } from '../../../kernel/vectors.js';
import { ConvexPieces } from '../../../envelope/convex-pieces.js';
import { BEHIND, type Hit, type Sounding } from './soundings.js';

/** Sheets whose normals have a larger cosine than this, either way, run side by side. */
const SIDE_BY_SIDE = 0.85;
/** Sheets are in contact if at least this share of the soundings between them are of triangles that touch or cross. */
const CROSSING_SHARE = 0.08;
/** Triangles that are in contact somewhere may be this many times as far apart elsewhere. */
const WIDEST_PARTING = 6;

/**
 * Takes out of the soundings each hit nearer than `widest` on a sheet in contact. Sheets are judged as far as they run on
 * smoothly side by side, so that a shaft may rest on a shoulder and still turn in its bush. Returns which
 * triangles are in contact with another shell.
 */
export function dropContacts(
  soundings: Sounding[],
  inputSurface: InputSurface,
  shellOf: Int32Array,
  widest: number,
  contact: number,
): Uint8Array {
  const { across, normals, tree } = inputSurface;
  const isClose = ({ distance, facing }: Hit): boolean => distance < widest && Math.abs(facing) > SIDE_BY_SIDE;
  // The two sides of a wall are judged apart from sheets that meet from outside, since a thin layer has both.
  const nodeOf = (t: number, side: number, hit: Hit): number =>
    2 * t + +(side === BEHIND && hit.facing < 0 && shellOf[t] === shellOf[hit.triangle]);
  const pairs: { node: number; hits: Hit[] }[] = [];
  for (const { triangle, hits } of soundings)
    for (let side = 0; side < 2; side++)
      if (hits[side].length > 0 && isClose(hits[side][0]))
        pairs.push({ node: nodeOf(triangle, side, hits[side][0]), hits: hits[side] });
  const inContact = new Uint8Array(tree.count);
  if (pairs.length === 0) return inContact;

  const sheets = new DisjointSets(2 * tree.count);
  const isListed = new Uint8Array(2 * tree.count);
  for (const { node, hits } of pairs) {
    const other = 2 * hits[0].triangle + (node % 2);
    isListed[node] = isListed[other] = 1;
    sheets.join(node, other);
  }
  for (let node = isListed.indexOf(1); node >= 0; node = isListed.indexOf(1, node + 1)) {
    const t = Math.floor(node / 2);
    for (const beyond of across.subarray(3 * t, 3 * t + 3)) {
      if (beyond < 0 || !isListed[2 * beyond + (node % 2)]) continue;
      let cosine = 0;
      for (let k = 0; k < 3; k++) cosine += normals[3 * t + k] * normals[3 * beyond + k];
      if (cosine > SIDE_BY_SIDE) sheets.join(node, 2 * beyond + (node % 2));
    }
  }

  const excess = new Float32Array(2 * tree.count);
  const overlap = new Overlap(tree.coordinates);
  for (const { node, hits } of pairs) {
    const t = Math.floor(node / 2);
    const [low, high] = overlap.heights(t, hits[0].triangle);
    // The faces of a knife edge touch too, but do not pass through each other.
    const margin = shellOf[t] === shellOf[hits[0].triangle] ? -1e-3 * (high - low) - 1e-3 * contact : contact;
    excess[sheets.find(node)] += +(low < margin && high > -margin) - CROSSING_SHARE;
  }
  const touching = pairs.filter(({ node }) => excess[sheets.find(node)] > 0);
  for (const { node, hits } of touching) {
    const [t, other] = [Math.floor(node / 2), hits[0].triangle];
    if (shellOf[t] !== shellOf[other]) inContact[t] = inContact[other] = 1;
  }
  // Two tessellations of one surface part farthest in the middles of their coarsest triangles.
  const isParted = (t: number, hit: Hit): boolean =>
    hit.distance >= widest &&
    hit.distance < WIDEST_PARTING * widest &&
    shellOf[t] !== shellOf[hit.triangle] &&
    inContact[t] + inContact[hit.triangle] === 2;
  for (const { triangle, hits } of soundings)
    for (const list of hits) if (list.length > 0 && isParted(triangle, list[0])) list.shift();
  for (const { hits } of touching) hits.shift();
  return inContact;
}

/** The part of one triangle that lies straight over or under another. */
class Overlap {
  private readonly pieces: ConvexPieces = new ConvexPieces();
  private readonly normal: Float64Array = new Float64Array(3);
  private readonly origin: Float64Array = new Float64Array(3);

  constructor(private readonly coordinates: Float64Array) {}

  /** Its least and greatest height over the triangle `base`. */
  heights(base: number, other: number): [number, number] {
    const { pieces, normal, origin, coordinates: c } = this;
    triangleNormal(c, 3 * base, 3 * base + 1, 3 * base + 2, normal);
    normalise(normal);
    pieces.start(c, 9 * other);
    pieces.next();
    pieces.keepOver(c, 9 * base, normal, 0);
    copyPoint(c, 3 * base, origin, 0);
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0; i < pieces.size; i++) {
      low = Math.min(low, pieces.height(i, origin, normal));
      high = Math.max(high, pieces.height(i, origin, normal));
    }
    while (pieces.next());
    return [low, high];
  }
}
