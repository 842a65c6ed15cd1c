// Measures, by rays along the normal, how far the next sheets lie behind and before each piece of a surface.
import type { InputSurface } from '../../../envelope/input-surface.js';
import { copyPoint, dot, squaredDistance, triangleArea, triangleCentre } from '../../../kernel/vectors.js';
import { ConvexPieces } from '../../../envelope/convex-pieces.js';
import { type Pass, pass, startPass } from '../../parallel/pass.js';
import type { WorkerPool } from '../../parallel/worker-pool.js';
import { boxAround, itemsNearBox } from '../../../envelope/box-query.js';
import type { TriangleTree } from '../../../envelope/triangle-tree.js';
import { IntList } from '../../../kernel/arrays.js';

/** In units of the spacing: a piece is halved if it is wider than the first, or longer than the second and no sliver. */
const WIDEST = 14;
const LONGEST = 80;
const SLIVER = 3;
/** And where a sheet is near, if it is longer than this. */
const LONGEST_NEAR = 24;
/** A ray ends after so many sheets, and after so many tries where they coincide. */
const MOST_SHEETS = 2;
const MOST_CASTS = 5;
/** Clipping so many triangles costs about as much as the rays from one piece. */
const TRIANGLES_A_RAY = 8;

export const BEHIND = 0;
export const BEFORE = 1;

/** A sheet that a ray met. */
export interface Hit {
  triangle: number;
  distance: number;
  /** The cosine between its normal and that of the piece. */
  facing: number;
}

/** A convex piece of a triangle that has another sheet near it. */
export interface Sounding {
  triangle: number;
  corners: Float64Array;
  centre: Float64Array;
  area: number;
  /** BEHIND and BEFORE it, the nearest first. */
  hits: [Hit[], Hit[]];
}

export interface SoundingLengths {
  /** How far a ray goes. */
  reach: number;
  /** What the sizes of pieces are multiples of. */
  spacing: number;
  /** Sheets that are nearer than the first touch, unless they are the sides of a wall at least as thick as the second. */
  contact: number;
  thinnestWall: number;
}

/** Marks the triangles that may have another sheet within reach. Most have none, and this is all that they cost. */
export const screenTriangles: Pass<SoundingLengths & { inputSurface: InputSurface; isNear: Uint8Array }, void> = pass(
  'screen',
  ({ inputSurface: { tree, normals }, isNear, reach, spacing }, from, to) => {
    const [origin, direction] = [new Float64Array(3), new Float64Array(3)];
    const c = tree.coordinates;
    for (let t = from; t < to; t++) {
      const longest = Math.max(squaredDistance(c, 3 * t, 3 * t + 1), squaredDistance(c, 3 * t, 3 * t + 2));
      isNear[t] = +isTooLarge(triangleArea(c, 3 * t, 3 * t + 1, 3 * t + 2), Math.sqrt(longest), spacing);
      if (isNear[t]) continue;
      triangleCentre(c, 3 * t, 3 * t + 1, 3 * t + 2, origin);
      for (let k = 0; k < 3; k++) origin[k] -= reach * (direction[k] = normals[3 * t + k]);
      isNear[t] = +(tree.cast(origin, direction, 2 * reach, t) >= 0);
    }
  },
);

function isTooLarge(area: number, length: number, spacing: number): boolean {
  return area > (WIDEST * spacing) ** 2 || (length > LONGEST * spacing && area > (SLIVER * spacing) ** 2);
}

/** Sounds a surface. Triangles of weight 0 bound nothing, and rays pass through them. */
export function* sound(
  inputSurface: InputSurface,
  weights: Int32Array,
  shellOf: Int32Array,
  lengths: SoundingLengths,
  pool: WorkerPool,
): Generator<unknown, { soundings: Sounding[]; isNear: Uint8Array }> {
  const { tree, normals } = inputSurface;
  const { reach, spacing, contact, thinnestWall } = lengths;
  const isNear = pool.allocate(Uint8Array, tree.count);
  yield* startPass(pool, screenTriangles, { ...lengths, inputSurface, isNear }, tree.count);
  const pieces = new ConvexPieces();
  const [origin, direction] = [new Float64Array(3), new Float64Array(3)];

  const cast = (t: number, sign: number): Hit[] => {
    const hits: Hit[] = [];
    for (let k = 0; k < 3; k++) direction[k] = sign * normals[3 * t + k];
    for (let distance = 0, casts = 0; hits.length < MOST_SHEETS && casts < MOST_CASTS; casts++) {
      distance += casts === 0 ? thinnestWall : thinnestWall / 1024;
      for (let k = 0; k < 3; k++) origin[k] = pieces.centre[k] + distance * direction[k];
      const triangle = tree.cast(origin, direction, reach - distance, t);
      if (triangle < 0) break;
      distance += tree.distance;
      let facing = 0;
      for (let k = 0; k < 3; k++) facing += normals[3 * t + k] * normals[3 * triangle + k];
      const isOwnWall = sign < 0 && facing < 0 && shellOf[triangle] === shellOf[t];
      if (weights[triangle] !== 0 && (isOwnWall || distance - (hits.at(-1)?.distance ?? 0) > contact))
        hits.push({ triangle, distance, facing });
    }
    return hits;
  };

  const prism = new Prism(tree, lengths);
  const soundings: Sounding[] = [];
  // In the tree's order each sounding lies near the last.
  for (const triangle of tree.nodes.order) {
    if (!isNear[triangle] || weights[triangle] === 0) continue;
    for (let k = 0; k < 3; k++) direction[k] = normals[3 * triangle + k];
    if (dot(direction, direction) === 0 || prism.isEmpty(triangle, direction)) continue;
    for (pieces.start(tree.coordinates, 9 * triangle); pieces.next();) {
      if (isTooLarge(pieces.area(), 2 * pieces.radius, spacing)) {
        pieces.bisect();
        continue;
      }
      const hits: Sounding['hits'] = [cast(triangle, -1), cast(triangle, 1)];
      if (hits[BEHIND].length + hits[BEFORE].length === 0) continue;
      if (2 * pieces.radius > LONGEST_NEAR * spacing) pieces.bisect();
      else
        soundings.push({
          triangle,
          hits,
          area: pieces.area(),
          centre: pieces.centre.slice(),
          corners: pieces.corners.slice(0, 3 * pieces.size),
        });
    }
  }
  return { soundings, isNear };
}

/** The space that the rays from one triangle pass through. Looking into it once can spare a large triangle thousands. */
class Prism {
  private readonly pieces: ConvexPieces = new ConvexPieces();
  private readonly box: Float64Array = new Float64Array(6);
  private readonly near: IntList = new IntList();
  private readonly origin: Float64Array = new Float64Array(3);
  private readonly reversed: Float64Array = new Float64Array(3);

  constructor(
    private readonly tree: TriangleTree,
    private readonly lengths: SoundingLengths,
  ) {}

  /** Whether no other triangle reaches into it. False too where the rays would cost less than finding that out. */
  isEmpty(t: number, normal: Float64Array): boolean {
    const { pieces, box, near, origin, reversed } = this;
    const { coordinates: c, nodes } = this.tree;
    const { reach, spacing, contact } = this.lengths;
    const rays = triangleArea(c, 3 * t, 3 * t + 1, 3 * t + 2) / (WIDEST * spacing) ** 2;
    if (rays < 1) return false;
    boxAround(c, 9 * t, 3, box);
    for (let k = 0; k < 6; k++) box[k] += k < 3 ? -reach : reach;
    itemsNearBox(nodes, box, near);
    if (near.length > TRIANGLES_A_RAY * rays) return false;
    copyPoint(c, 3 * t, origin, 0);
    for (let k = 0; k < 3; k++) reversed[k] = -normal[k];
    return near.view().every((other) => {
      if (other === t) return true;
      pieces.start(c, 9 * other);
      pieces.next();
      // Neighbours only touch its sides, and no ray starts that near one.
      pieces.keepOver(c, 9 * t, normal, -contact);
      if (pieces.size > 0) pieces.cut(origin, normal, reach);
      if (pieces.size > 0) pieces.cut(origin, reversed, reach);
      return pieces.size === 0;
    });
  }
}
