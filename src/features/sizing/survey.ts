import { squaredDistanceToBox } from '../../../envelope/box-tree.js';
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { WindingNumber } from '../../../envelope/winding.js';
import { normalise, triangleNormal } from '../../../kernel/vectors.js';
import type { Settings } from '../../options/settings.js';
import { uniformSizes } from '../../mesh/size-field.js';
import { type Soup, clean } from '../../stages/prepare/soup.js';
import { orientOperands, turnToWeights } from '../../stages/prepare/orient.js';

/** A soup as the mesher will see it, welded and facing outward, for the questions that come before meshing. */
export class Survey {
  readonly positions: Float64Array;
  readonly triangles: Int32Array;
  readonly rings: Int32Array;
  /** The index in the soup of each triangle. */
  readonly origins: Int32Array;
  readonly tree: TriangleTree;
  /** The lowest x, y, z and the highest that the solid can have. */
  readonly box: Float64Array;
  /** Whether there are several solids, so that a face inside one of them may still bound something. */
  readonly isComposite: boolean;
  private readonly winding: WindingNumber;

  /** `focus` is a box that is known to hold the result. */
  constructor(soup: Soup, settings: Settings, focus?: Float64Array) {
    const trustNormals = settings.inside === 'winding';
    const { faces, rings } = clean(soup, { ...settings, sizes: uniformSizes(settings) });
    const weights = trustNormals ? faces.net : orientOperands(faces, rings, soup.operands).weights;
    this.rings = turnToWeights(faces, rings, weights);
    this.positions = faces.positions;
    this.triangles = faces.triangles;
    this.origins = faces.origins;
    this.tree = new TriangleTree(faces.positions, faces.triangles);
    this.box = this.tree.nodes.boxes.slice(0, 6).map((x, k) => (k < 3 ? Math.max : Math.min)(x, focus?.[k] ?? x));
    this.isComposite = soup.operands !== undefined;
    this.winding = new WindingNumber(this.tree, weights);
  }

  /** A guess, by the winding number: it decides only where elements are small. */
  isInside(point: Float64Array): boolean {
    return this.isNearBox(point, 0) && Math.abs(this.winding.at(point)) > 0.5;
  }

  isNearBox(point: Float64Array, reach: number): boolean {
    return squaredDistanceToBox(point, this.box, 0) <= reach * reach;
  }

  /** Writes a triangle's outward unit normal, which is zero if it has no area. */
  normalOf(triangle: number, out: Float64Array): void {
    triangleNormal(this.tree.coordinates, 3 * triangle, 3 * triangle + 1, 3 * triangle + 2, out);
    normalise(out);
  }
}
