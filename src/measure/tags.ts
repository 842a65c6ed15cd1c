import { normalise, triangleCentre, triangleNormal } from '../../kernel/vectors.js';
import type { Point } from '../base/types.js';

/** Faces whose normals have a mean this long lie in one plane, to about three degrees. */
const FLAT = 0.998;

/** Where some faces are, and how large. */
export interface FaceMeasures {
  area: number;
  /** The centre of that area. */
  centre: Point;
  /** The unit normal, if they are flat. */
  normal?: Point;
  /** A point well inside one of the faces, and near the centre. */
  at: Point;
}

/** Measures some triangles, each given by its corners. */
export function measureFaces(positions: Float64Array, triangles: ArrayLike<number>[]): FaceMeasures {
  const [normal, sum, moment] = [0, 1, 2].map(() => new Float64Array(3));
  const faces = triangles.map((corners) => {
    const middle = new Float64Array(3);
    triangleCentre(positions, corners[0], corners[1], corners[2], middle);
    triangleNormal(positions, corners[0], corners[1], corners[2], normal);
    const area = Math.hypot(...normal) / 2;
    for (let k = 0; k < 3; k++) {
      sum[k] += normal[k] / 2;
      moment[k] += area * middle[k];
    }
    return { middle, area };
  });
  const area = faces.reduce((total, face) => total + face.area, 0);
  const centre = Array.from(moment, (x) => x / area) as Point;
  // The centre of a sliver is all but on the next patch.
  const isLarge = (face: (typeof faces)[0]): boolean => face.area * faces.length >= 0.5 * area;
  const distanceOf = ({ middle }: (typeof faces)[0]): number => Math.hypot(...centre.map((x, k) => x - middle[k]));
  const nearest = faces.filter(isLarge).reduce((best, face) => (distanceOf(face) < distanceOf(best) ? face : best));
  const isFlat = normalise(sum) > FLAT * area;
  return { area, centre, normal: isFlat ? ([...sum] as Point) : undefined, at: [...nearest.middle] as Point };
}

/** A point as it is typed in a selector, with the fewest decimals that keep it well within `tolerance`. */
export function pointText(point: Point, tolerance: number): string {
  const step = 10 ** Math.floor(Math.log10(tolerance / 2));
  return point.map((x) => Number((Math.round(x / step) * step).toPrecision(15)) + 0).join(',');
}
