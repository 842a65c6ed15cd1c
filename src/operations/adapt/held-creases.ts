// The creases of a mesh whose boundary is held to a geometry. Its own sharp edges are only chords of the true ones, and
// where it is coarse it has some that the geometry has not. Tags, interfaces and crossing triangles give it others.
import { CORNER, CREASE, SMOOTH } from '../../../envelope/creases.js';
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { leadsRing, mateOf, nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { copyPoint, dot, interpolate, squaredDistance, turnCosine } from '../../../kernel/vectors.js';
import type { Outline } from '../../stages/prepare/features.js';
import { type Geometry, normalOf } from './geometry.js';

/** A curve that only the mesh has is laid on the geometry in so many pieces for each edge. */
const PIECES = 8;
/** How the geometry faces beside an edge is looked up at this share of the way across each face. */
const BESIDE = 0.25;
/** A chord lies within this share of its length of its arc. */
const CHORD_SHARE = 0.25;

/** Returns both ends of each piece of curve, and corrects the mesh's `featureTypes`. */
export function heldCreases(geometry: Geometry, outline: Outline, featureTypes: Uint8Array): Float64Array {
  const { positions: p, triangles, rings, patchIds, radii } = outline;
  const { creases } = geometry.features;
  const { tree } = geometry.inputSurface;
  const segments = [...creases.segments];
  const point = new Float64Array(3);
  const normalBeside = (side: number): Float64Array => {
    interpolate(p, triangles[side], triangles[nextCorner(side)], 0.5, point);
    for (let k = 0; k < 3; k++) point[k] += BESIDE * (p[3 * triangles[previousCorner(side)] + k] - point[k]);
    return normalOf(geometry.inputSurface, tree.nearest(point, geometry.nearest[triangleOf(side)]));
  };
  const candidates = [...triangles.keys()].filter((side) => {
    const [a, b, mate] = [triangles[side], triangles[nextCorner(side)], mateOf(rings, side)];
    if (!leadsRing(rings, side) || featureTypes[a] === SMOOTH || featureTypes[b] === SMOOTH) return false;
    if (mate < 0 || patchIds[triangleOf(side)] !== patchIds[triangleOf(mate)]) return true;
    return (
      Math.acos(turnCosine(p, a, b, triangles[previousCorner(side)], triangles[previousCorner(mate)])) > creases.angle
    );
  });
  const ownCurves = new TriangleTree(
    p,
    candidates.flatMap((side) => [triangles[side], triangles[nextCorner(side)], triangles[side]]),
  );
  /** Whether an edge is near a crease of the geometry, and no other edge is much nearer. */
  const follows = (a: number, b: number, radius: number): boolean =>
    [0, 0.5, 1].every((share) => {
      interpolate(p, a, b, share, point);
      const distance = creases.moveOnto(point, 2 * radius + CHORD_SHARE * Math.sqrt(squaredDistance(p, a, b)));
      return distance < Infinity && (distance < 0.01 * radius || ownCurves.nearest(point, -1, distance / 4) < 0);
    });

  // By vertex: how many of its edges stay creases, and how many of those are the geometry's.
  const [kept, followed] = [0, 1].map(() => new Int32Array(featureTypes.length));
  for (const side of candidates) {
    const [a, b, mate, face] = [triangles[side], triangles[nextCorner(side)], mateOf(rings, side), triangleOf(side)];
    let heldFaces = +(geometry.nearest[face] >= 0);
    for (let other = rings[side]; other !== side; other = rings[other])
      heldFaces += +(geometry.nearest[triangleOf(other)] >= 0);
    const isFollowed = heldFaces > 0 && follows(a, b, radii[face]);
    const isPlain = !isFollowed && heldFaces === 2 && mate >= 0 && patchIds[face] === patchIds[triangleOf(mate)];
    if (isPlain && Math.abs(dot(normalBeside(side), normalBeside(mate))) > Math.cos(creases.angle)) continue;
    for (const vertex of [a, b]) {
      kept[vertex]++;
      followed[vertex] += +isFollowed;
    }
    for (let end = 0, ends = heldFaces > 0 ? 2 * PIECES : 2; end < ends && !isFollowed; end++) {
      interpolate(p, a, b, (2 * Math.ceil(end / 2)) / ends, point);
      if (heldFaces > 0) tree.nearest(point, geometry.nearest[face]);
      segments.push(...(heldFaces > 0 ? tree.closest : point));
    }
  }

  const isUnheld = new Uint8Array(featureTypes.length);
  triangles.forEach((vertex, corner) => (isUnheld[vertex] |= +(geometry.nearest[triangleOf(corner)] < 0)));
  featureTypes.forEach((type, vertex) => {
    if (type === SMOOTH || isUnheld[vertex]) return;
    copyPoint(p, vertex, point, 0);
    if (type === CORNER && geometry.corners.nearest(point, -1, 2 * creases.tolerance) >= 0) return;
    if (kept[vertex] === 0) featureTypes[vertex] = SMOOTH;
    else if (kept[vertex] === 2 && followed[vertex] === 2) featureTypes[vertex] = CREASE;
  });
  return Float64Array.from(segments);
}
