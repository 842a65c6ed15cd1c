import { CORNER } from '../../../envelope/creases.js';
import { Envelope } from '../../../envelope/envelope.js';
import { InputSurface } from '../../../envelope/input-surface.js';
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { dot, interpolate, squaredDistance, triangleArea, triangleCentre } from '../../../kernel/vectors.js';
import { NARROW } from '../../features/metric/crossings.js';
import { uniformSizes } from '../../mesh/size-field.js';
import { type Soup, clean } from '../../stages/prepare/soup.js';
import { orientOperands, turnToWeights } from '../../stages/prepare/orient.js';
import { type Features, type Outline, findFeatures } from '../../stages/prepare/features.js';
import type { Terms } from '../existing/workspace.js';

/** A face may stand for the geometry if it is within this share of its longest edge of it, */
const CHORD_SHARE = 0.25;
/** and if their normals have at least this cosine. */
const ALIKE = 0.5;
/** Within this share of its radius, a face is plainly on the geometry. */
const ON_GEOMETRY = 0.01;

export function normalOf({ normals }: InputSurface, triangle: number): Float64Array {
  return Float64Array.of(normals[3 * triangle], normals[3 * triangle + 1], normals[3 * triangle + 2]);
}

/** The triangles that a mesh was made from, and which faces of its surface stand for them. */
export class Geometry {
  readonly inputSurface: InputSurface;
  readonly envelope: Envelope;
  readonly features: Features;
  readonly corners: TriangleTree;
  /**
   * By face of the mesh: a triangle near it, or -1 if it stands for none. So it is with a face that closes a hole, or one
   * between regions that the geometry does not have.
   */
  readonly nearest: Int32Array;
  /** The farthest that any of the others was found to be from the geometry. */
  farthest: number = 0;

  /** `own` is the envelope of the mesh's faces, which the `outline` lists. */
  constructor(
    soup: Soup,
    outline: Outline,
    private readonly own: Envelope,
    { epsilon, featureAngle }: Pick<Terms, 'epsilon' | 'featureAngle'>,
  ) {
    const cleaned = clean(soup, { epsilon, sizes: uniformSizes({ edgeLength: Infinity, epsilon }) });
    const { faces, radii } = cleaned;
    const { positions, triangles } = faces;
    const rings = turnToWeights(faces, cleaned.rings, orientOperands(faces, cleaned.rings).weights);
    this.inputSurface = new InputSurface(positions, triangles, 2 * epsilon, rings);
    this.envelope = new Envelope(this.inputSurface, radii);
    const patchIds = new Int32Array(radii.length);
    this.features = findFeatures({ positions, triangles, rings, patchIds, radii }, featureAngle, epsilon);
    const corners = [...this.features.featureTypes.entries()].flatMap(([v, type]) =>
      type === CORNER ? [v, v, v] : [],
    );
    this.corners = new TriangleTree(positions, corners);
    this.nearest = this.match(outline);
  }

  /**
   * Writes the place on the geometry for a point on or near a face. From a coarse face beside a crease the nearest place
   * may be on the sheet beyond the crease, and then it is the one straight over the point.
   */
  project(point: Float64Array, face: number, foot: Float64Array): void {
    const { inputSurface, farthest } = this;
    const found = inputSurface.project(point, this.nearest[face], foot);
    if (farthest === 0 || this.isAlike(face, found)) return;
    const direction = normalOf(this.own.inputSurface, face);
    let reach = 2 * farthest;
    for (let side = 0; side < 2; side++) {
      for (let k = 0; k < 3; k++) direction[k] = -direction[k];
      if (inputSurface.tree.cast(point, direction, reach, -1) < 0) continue;
      reach = inputSurface.tree.distance;
      for (let k = 0; k < 3; k++) foot[k] = point[k] + reach * direction[k];
    }
  }

  /** Whether another sheet is so near one of the mesh's faces, or it is so restrained, that it must stay near itself. */
  isConfined(face: number): boolean {
    return this.own.radii[face] < NARROW * this.features.creases.tolerance;
  }

  private isAlike(face: number, triangle: number): boolean {
    return Math.abs(dot(normalOf(this.own.inputSurface, face), normalOf(this.inputSurface, triangle))) > ALIKE;
  }

  /** A patch of which less than half is near the geometry only passes by it, as an interface does where it ends. */
  private match({ positions, triangles, patchIds }: Outline): Int32Array {
    const votes = new Float64Array(patchIds.length);
    const { tree } = this.inputSurface;
    const { coordinates } = this.own.inputSurface.tree;
    const centre = new Float64Array(3);
    let found = -1;
    const nearest = patchIds.map((patchId, face) => {
      const [a, b, c] = triangles.subarray(3 * face, 3 * face + 3);
      triangleCentre(positions, a, b, c, centre);
      found = tree.nearest(centre, found);
      const isMatch =
        !this.isHidden(face, centre, patchIds) &&
        (this.envelope.contains(coordinates, 9 * face, found) >= 0 || this.isChord(face, found));
      votes[patchId] += (isMatch ? 1 : -1) * triangleArea(positions, a, b, c);
      return isMatch ? found : -1;
    });
    return nearest.map((triangle, face) => (votes[patchIds[face]] > 0 ? triangle : -1));
  }

  /**
   * For the place that has just been found nearest a face's centre. If a face of another patch, or one that faces the other
   * way, lies in that direction and about as near, then this one is on the far side of a thin layer.
   */
  private isHidden(face: number, centre: Float64Array, patchIds: Int32Array): boolean {
    const { closest, distance } = this.inputSurface.tree;
    if (distance <= ON_GEOMETRY * this.own.radii[face]) return false;
    const direction = closest.map((x, k) => (x - centre[k]) / distance);
    const { inputSurface: own } = this.own;
    const hit = own.tree.cast(centre, direction, 2 * distance, face);
    return hit >= 0 && (patchIds[hit] !== patchIds[face] || dot(normalOf(own, hit), normalOf(own, face)) < -ALIKE);
  }

  /** Whether a face outside the envelope is a coarse copy of a whole sheet of the geometry, and can be brought to it. */
  private isChord(face: number, under: number): boolean {
    const { tree, across } = this.inputSurface;
    const { coordinates: c } = this.own.inputSurface.tree;
    if (this.isConfined(face) || !this.isAlike(face, under)) return false;
    const squares = [0, 1, 2].map((k) => squaredDistance(c, 3 * face + k, 3 * face + ((k + 1) % 3)));
    const point = new Float64Array(3);
    let farthest = 0;
    for (let i = 0; i < 6; i++) {
      interpolate(c, 3 * face + (i >> 1), 3 * face + (((i >> 1) + 1) % 3), (i % 2) / 2, point);
      const found = tree.nearest(point, under, CHORD_SHARE * Math.sqrt(Math.max(...squares)));
      const isAtRim = across.subarray(3 * found, 3 * found + 3).includes(-1) && tree.distance > this.own.radii[face];
      if (found < 0 || isAtRim) return false;
      farthest = Math.max(farthest, tree.distance);
    }
    this.farthest = Math.max(this.farthest, farthest);
    return true;
  }
}
