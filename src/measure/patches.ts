import { buildBoxTree } from '../../envelope/box-tree.js';
import { DisjointSets, IntList, grown } from '../../kernel/arrays.js';
import type { Patch } from '../base/report.js';
import { boxAround, boxesMeet, itemsNearBox } from '../../envelope/box-query.js';
import type { ConvexPieces } from '../../envelope/convex-pieces.js';

const LEAF_SIZE = 4;

/**
 * Gathers pieces of surface into patches. Pieces belong together if their boxes come within a gap of each other, so
 * that a sheet with cracks between its triangles is still one patch.
 */
export class Patches {
  private boxes: Float64Array = new Float64Array(0);
  /** The centre and the area of each piece. */
  private places: Float64Array = new Float64Array(0);
  private count: number = 0;
  private readonly box: Float64Array = new Float64Array(6);

  /** Adds the piece in hand. */
  add(pieces: ConvexPieces): void {
    const piece = this.count++;
    this.boxes = grown(this.boxes, 6 * this.count);
    this.places = grown(this.places, 4 * this.count);
    boxAround(pieces.corners, 0, pieces.size, this.box);
    this.boxes.set(this.box, 6 * piece);
    this.places.set(pieces.centre, 4 * piece);
    this.places[4 * piece + 3] = pieces.area();
  }

  /** The patches that have any area, the largest first. Each is placed at the centre of its largest piece. */
  group(gap: number): Patch[] {
    const { places, count } = this;
    if (count === 0) return [];
    const sets = this.connect(gap);
    const areas = new Float64Array(count);
    const largest = Int32Array.from({ length: count }, (_, i) => i);
    for (let piece = 0; piece < count; piece++) {
      const root = sets.find(piece);
      areas[root] += places[4 * piece + 3];
      if (places[4 * piece + 3] > places[4 * largest[root] + 3]) largest[root] = piece;
    }
    const patches: Patch[] = [];
    areas.forEach((area, root) => {
      const at = 4 * largest[root];
      if (area > 0) patches.push({ area, at: [places[at], places[at + 1], places[at + 2]] });
    });
    return patches.sort((a, b) => b.area - a.area);
  }

  private connect(gap: number): DisjointSets {
    const { boxes, box, count } = this;
    const tree = buildBoxTree(boxes.subarray(0, 6 * count), 2, LEAF_SIZE);
    const sets = new DisjointSets(count);
    const near = new IntList();
    const covered = new Uint8Array(count);
    for (let piece = 0; piece < count; piece++) {
      // A piece that lies in the reach of an earlier one needs no search of its own. Without this, pieces much smaller
      // than the gap would each find hundreds of others.
      if (covered[piece]) continue;
      for (let k = 0; k < 6; k++) box[k] = boxes[6 * piece + k] + (k < 3 ? -2 * gap : 2 * gap);
      itemsNearBox(tree, box, near);
      for (let i = 0; i < near.length; i++) {
        const other = near.items[i];
        if (!boxesMeet(boxes, 6 * other, box)) continue;
        sets.join(piece, other);
        if (liesWithin(boxes, 6 * other, box, gap)) covered[other] = 1;
      }
    }
    return sets;
  }
}

/** Patches that were measured at a working scale. */
export function inModelUnits(patches: Patch[], scale: number): Patch[] {
  return patches.map(({ area, at: [x, y, z] }) => ({
    area: area / scale / scale,
    at: [x / scale, y / scale, z / scale],
  }));
}

function liesWithin(boxes: Float64Array, at: number, box: Float64Array, margin: number): boolean {
  for (let k = 0; k < 3; k++)
    if (boxes[at + k] < box[k] + margin || boxes[at + 3 + k] > box[3 + k] - margin) return false;
  return true;
}
