// An element between two edges of the input is well shaped only if it is about as small as the gap between them.
import type { TriangleTree } from '../../../envelope/triangle-tree.js';
import { squaredDistance, triangleWidth } from '../../../kernel/vectors.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import type { Sizes } from '../../mesh/size-field.js';
import { Demands } from '../sizing/demands.js';
import { otherSlot } from '../../mesh/faces.js';

/** Edges on a triangle may be this many times as long as it is wide, and longer by this share of the distance from it. */
const STRETCH = 3;
const GRADING = 0.7;
/** Times its squared aspect, a little more than the least that an element on a face can cost. */
const FACE_COST = 60;
/** Past this aspect an element is no use however it is mended. */
const SLENDER = 6;

/**
 * Sizes that fall to fit each triangle's width, but never below `shortest`. On a triangle too narrow for that they rise
 * again, since smaller elements there would be no better, only more.
 */
export function fitToNeedles(sizes: Sizes, { coordinates, count }: TriangleTree, shortest: number): Sizes {
  const demands = new Demands();
  for (let t = 0; t < count; t++) {
    const fitting = STRETCH * triangleWidth(coordinates, 3 * t, 3 * t + 1, 3 * t + 2);
    const length = Math.max(fitting, shortest * (shortest / fitting) ** 2);
    if (length < sizes.largestSize) demands.add(coordinates, 9 * t, length, GRADING);
  }
  const term = demands.toTerm();
  return { ...sizes, isUniform: false, sizeAt: (point) => term(point, sizes.sizeAt(point)) };
}

/**
 * Makes a test of whether the surface is to blame for an element's cost: whether it has a face under `narrowest` wide, and
 * is about as good as that lets it be. The least cost grows with the square of the face's aspect, or, for an element with
 * two such gaps, with the fourth power.
 */
export function blameNeedles(mesh: TetMesh, narrowest: number): (tet: number, cost: number) => boolean {
  return (tet, cost) => {
    const { corners: c, positions } = mesh;
    let longest = 0;
    let width = Infinity;
    for (let i = 4 * tet; i < 4 * tet + 4; i++) {
      width = Math.min(width, triangleWidth(positions, c[otherSlot(i, 1)], c[otherSlot(i, 2)], c[otherSlot(i, 3)]));
      for (let j = i + 1; j < 4 * tet + 4; j++) longest = Math.max(longest, squaredDistance(positions, c[i], c[j]));
    }
    const squaredAspect = longest / (width * width);
    return width < narrowest && cost < FACE_COST * squaredAspect * Math.max(1, squaredAspect / SLENDER ** 2);
  };
}
