// How long the edges along thin walls are: as short as regular elements need, unless those would be countless.
import { triangleArea } from '../../kernel/vectors.js';

/** Before any stretch, edges along a plate aim for this many times its thickness, and those along a rod for this many. */
const PLATE_ASPECT = 2.8;
const ROD_ASPECT = 1.3;
/** Walls are stretched as little as keeps them to the first count, and by more than `USUAL_STRETCH` only for the second. */
const USUAL_ELEMENTS = 90_000;
const MOST_ELEMENTS = 220_000;
const USUAL_STRETCH = 13;
/** Elements on a square of the edge length on one side of a plate, and what the solid beside that side adds. */
const PLATE_ELEMENTS = 4.5;
const BESIDE_PLATE = 9;
/** Elements on one edge length of a rod, and what the solid around it adds. */
const ROD_ELEMENTS = 35;
const AROUND_ROD = 130;

/** A piece of the middle of a thin plate, or of a rod or a channel. */
export interface WallPiece {
  /** The piece of surface that it was measured from, moved halfway across. */
  corners: Float64Array;
  thickness: number;
  isRod: boolean;
  /** On how many of its two sides more solid lies against the wall. */
  solidSides: number;
  /** The longest edge that the tolerance allows across the surface's bend. */
  chord: number;
}

export interface WallSizes {
  /** By piece: the edge length along it, and how many times longer that is than regular elements would have. */
  sizes: Float32Array;
  stretches: Float32Array;
  /** About how many elements that takes. */
  elements: number;
}

/** The thinnest walls are stretched first, up to a common edge length, so that thicker ones can stay regular. */
export function sizeWalls(pieces: WallPiece[], edgeLength: number, maxStretch: number): WallSizes {
  const regular = Float64Array.from(pieces, ({ thickness, isRod }) => (isRod ? ROD_ASPECT : PLATE_ASPECT) * thickness);
  const weights = Float64Array.from(pieces, ({ corners, thickness, isRod, solidSides }) => {
    const each = isRod
      ? (ROD_ELEMENTS + (solidSides / 2) * AROUND_ROD) / (Math.PI * thickness)
      : PLATE_ELEMENTS + (solidSides / 2) * BESIDE_PLATE;
    return each * triangleArea(corners, 0, 1, 2);
  });
  const sizeOf = (i: number, common: number, most: number): number =>
    Math.min(edgeLength, Math.max(regular[i], common), (pieces[i].isRod ? Math.max(1, most) : most) * regular[i]);
  const count = (common: number, most: number): number => {
    let sum = 0;
    for (let i = 0; i < pieces.length; i++) {
      const size = sizeOf(i, common, most);
      sum +=
        weights[i] /
        (pieces[i].isRod ? size : size * Math.min(size, Math.max(pieces[i].chord, regular[i] / PLATE_ASPECT)));
    }
    return sum;
  };
  // What the general edge length asks for is not the walls' doing.
  const anyway = count(edgeLength, Infinity);
  const mostStretch = Math.min(
    maxStretch,
    leastThat(USUAL_STRETCH, 2 ** 20, (most) => count(edgeLength, most) <= MOST_ELEMENTS + anyway),
  );
  const finest = regular.reduce((a, b) => Math.min(a, b));
  const enough = Math.max(USUAL_ELEMENTS + anyway, 1.05 * count(edgeLength, mostStretch));
  const common = leastThat(finest, edgeLength, (size) => count(size, mostStretch) <= enough);
  const sizes = Float32Array.from(pieces, (_, i) => sizeOf(i, common, mostStretch));
  const stretches = Float32Array.from(pieces, (_, i) => sizeOf(i, common, mostStretch) / regular[i]);
  return { sizes, stretches, elements: count(common, mostStretch) };
}

/** The least value from `low` to `high` that fits, to within 2%; `high` if none does. */
function leastThat(low: number, high: number, fits: (value: number) => boolean): number {
  if (fits(low)) return low;
  while (high > 1.02 * low) {
    const middle = Math.sqrt(low * high);
    if (fits(middle)) high = middle;
    else low = middle;
  }
  return high;
}
