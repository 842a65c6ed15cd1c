// Cubes that subdivide the space of a solid.
import type { Survey } from './survey.js';

const HALF_DIAGONAL = Math.sqrt(3) / 2;

export interface Cell {
  centre: Float64Array;
  width: number;
  /** Whether it is known to lie wholly inside the solid. */
  isDeep: boolean;
}

export function rootCell({ box }: Survey): Cell {
  const centre = box.slice(0, 3).map((low, k) => (low + box[3 + k]) / 2);
  return { centre, width: Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]), isDeep: false };
}

/** Writes one of the eight points that lie `offset` from the centre on every axis. */
export function octant({ centre }: Cell, which: number, offset: number, out: Float64Array): Float64Array {
  for (let k = 0; k < 3; k++) out[k] = centre[k] + ((which >> k) & 1 ? offset : -offset);
  return out;
}

/** The eighths of a cell, but for those that are clear of the solid. */
export function childrenOf(cell: Cell, survey: Survey): Cell[] {
  const children: Cell[] = [];
  const width = cell.width / 2;
  const reach = HALF_DIAGONAL * width;
  for (let which = 0; which < 8; which++) {
    const centre = octant(cell, which, width / 2, new Float64Array(3));
    if (cell.isDeep) children.push({ centre, width, isDeep: true });
    else if (survey.tree.nearest(centre, -1, reach, 0.99 * reach) >= 0) children.push({ centre, width, isDeep: false });
    else if (survey.isInside(centre)) children.push({ centre, width, isDeep: true });
  }
  return children;
}
