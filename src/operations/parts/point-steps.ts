// The Delaunay tetrahedralisation of points in parts, after Funke and Sanders. Each part is triangulated alone. A
// tetrahedron whose sphere stays inside its part's cell is final; the vertices of all others, the border, are
// triangulated again together. Every job lists its points in the order of a single run, and so breaks ties as that does.
import { IntList, joined } from '../../../kernel/arrays.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { select } from '../../../kernel/select.js';
import type { MeshPart } from '../../base/parted-mesh.js';
import { faceSlot, tetOf } from '../../mesh/faces.js';
import { weld } from '../../mesh/weld.js';
import { delaunay } from '../../stages/delaunay/delaunay.js';
import { noVolume } from '../points/delaunay.js';
import type { Cell } from './cells.js';
import { INPUT, type Records, type Shelf } from './shelf.js';
import { staysInside } from './sphere-in-cell.js';

/** Some points at the working scale, in the order of their ranks. The input has a record of them for each part. */
export interface Points {
  positions: Float64Array;
  weights: Float64Array | undefined;
  /** By point: its place in the order of a single run, and its place in the input. */
  ranks: Int32Array;
  indices: Int32Array;
}

/** What the job of one part hands on to that of the border. */
interface Border extends Points {
  /** The tetrahedra that may not be final, as the ranks of their corners. */
  doubtful: Int32Array;
  /** The input points that are in no tetrahedron, and will be in none. */
  hidden: Int32Array;
}

/** The tetrahedra of the border that one part gets, on points of their own. */
interface Share extends Pick<Points, 'positions' | 'indices'> {
  corners: Int32Array;
  /** Their faces on the convex hull. */
  slots: Int32Array;
}

export const BORDER = 'border';

export function triangulatedFile(part: number): string {
  return `triangulated-${part}`;
}

/** No point of any part has a weight above `heaviest`. */
export function triangulatePart(
  { part, cell, heaviest }: { part: number; cell: Cell; heaviest: number },
  shelf: Shelf,
): Records {
  const points = shelf.read<Points>(INPUT, part);
  const { positions, weights, ranks, indices } = points;
  const { corners, neighbours } = triangulate(points);
  const [final, doubtful] = [new IntList(corners.length), new IntList()];
  // Points that all lie in a plane have no tetrahedra of their own.
  const isBorder = new Uint8Array(ranks.length).fill(+(corners.length === 0));
  const isUsed = isBorder.slice();
  for (let at = 0; at < corners.length; at += 4) {
    const isInner = (neighbours[at] | neighbours[at + 1] | neighbours[at + 2] | neighbours[at + 3]) >= 0;
    const isFinal = isInner && staysInside(cell, positions, weights, corners, tetOf(at), heaviest);
    for (let slot = at; slot < at + 4; slot++) {
      isUsed[corners[slot]] = 1;
      if (isFinal) final.push(corners[slot]);
      else doubtful.push(ranks[corners[slot]]);
      isBorder[corners[slot]] |= +!isFinal;
    }
  }
  const chosen = ranks.map((_, point) => point).filter((point) => isBorder[point]);
  const border: Border = {
    ...pickPoints(points, chosen),
    doubtful: doubtful.view(),
    hidden: indices.filter((_, point) => !isUsed[point]),
  };
  return { final: final.view(), border };
}

export function triangulateBorder({ parts }: { parts: number }, shelf: Shelf): Records {
  const borders = Array.from({ length: parts }, (_, part) => shelf.read<Border>(triangulatedFile(part), 'border'));
  const all = (key: 'ranks' | 'indices'): Int32Array =>
    joined(
      Int32Array,
      borders.map((border) => border[key]),
    );
  const unsorted: Points = {
    positions: joined(
      Float64Array,
      borders.map(({ positions }) => positions),
    ),
    weights:
      borders[0].weights &&
      joined(
        Float64Array,
        borders.map(({ weights }) => weights!),
      ),
    ranks: all('ranks'),
    indices: all('indices'),
  };
  const order = unsorted.ranks.map((_, i) => i).sort((a, b) => unsorted.ranks[a] - unsorted.ranks[b]);
  const points = pickPoints(unsorted, order);
  const owners = joined(
    Int32Array,
    borders.map(({ ranks }, part) => ranks.map(() => part)),
  );
  const ownerOf = order.map((i) => owners[i]);
  const { corners: c, neighbours } = triangulate(points);
  if (c.length === 0) throw noVolume();

  const doubtful = new TetrahedronSet();
  for (const border of borders)
    for (let at = 0; at < border.doubtful.length; at += 4) doubtful.add(border.doubtful, at);
  const ranks = c.map((point) => points.ranks[point]);
  const shares = borders.map(() => ({ corners: new IntList(), slots: new IntList() }));
  const isUsed = new Uint8Array(order.length);
  for (let at = 0; at < c.length; at += 4) {
    const owner = ownerOf[c[at]];
    isUsed[c[at]] = isUsed[c[at + 1]] = isUsed[c[at + 2]] = isUsed[c[at + 3]] = 1;
    // One within a part that the part did not have lies where the part's final tetrahedra do.
    const isWithin = ownerOf[c[at + 1]] === owner && ownerOf[c[at + 2]] === owner && ownerOf[c[at + 3]] === owner;
    if (isWithin && !doubtful.has(ranks, at)) continue;
    const { corners, slots } = shares[owner];
    for (let slot = at; slot < at + 4; slot++) {
      if (neighbours[slot] < 0) slots.push(corners.length);
      corners.push(c[slot]);
    }
  }
  const hidden = joined(Int32Array, [
    ...borders.map((border) => border.hidden),
    points.indices.filter((_, i) => !isUsed[i]),
  ]);
  const records: Records = { hidden: hidden.sort() };
  shares.forEach(({ corners, slots }, part) => {
    records[part] = { ...usedOnly(points, corners.view()), slots: slots.view() } satisfies Share;
  });
  return records;
}

/** A part's final tetrahedra and its share of the border's, as a `MeshPart`. `scale` is the working scale. */
export function mergePart({ part, scale }: { part: number; scale: number }, shelf: Shelf): Records {
  const own = shelf.read<Points>(INPUT, part);
  const final = shelf.read<Int32Array>(triangulatedFile(part), 'final');
  const share = shelf.read<Share>(BORDER, part);
  const hidden = shelf.read<Int32Array>(BORDER, 'hidden');
  const { positions, indices, corners } = usedOnly(
    {
      positions: joined(Float64Array, [own.positions, share.positions]),
      indices: joined(Int32Array, [own.indices, share.indices]),
    },
    joined(Int32Array, [final, share.corners.map((point) => own.indices.length + point)]),
  );
  const slots = share.slots.map((slot) => final.length + slot);
  const merged: MeshPart = {
    positions: positions.map((x) => x / scale),
    numbers: Uint32Array.from(indices, (index) => index - countBelow(hidden, index)),
    tetrahedra: new Uint32Array(corners.buffer),
    regions: new Uint32Array(corners.length / 4),
    boundary: new Uint32Array(3 * slots.length).map((_, i) => corners[faceSlot(slots[(i / 3) | 0], i % 3)]),
    tags: new Uint32Array(slots.length),
    slots,
    beyond: slots.map(() => -1),
  };
  return { part: merged, count: corners.length / 4 };
}

function triangulate({ positions, weights }: Points): ReturnType<typeof delaunay> {
  return positions.length > 0
    ? delaunay(positions, weights)
    : { corners: new Int32Array(), neighbours: new Int32Array() };
}

function pickPoints({ positions, weights, ranks, indices }: Points, chosen: Int32Array): Points {
  return {
    positions: select(positions, 3, chosen),
    weights: weights && select(weights, 1, chosen),
    ranks: chosen.map((point) => ranks[point]),
    indices: chosen.map((point) => indices[point]),
  };
}

/** Some tetrahedra on just the points that they use, each once. */
function usedOnly(points: Pick<Points, 'positions' | 'indices'>, given: Int32Array): Omit<Share, 'slots'> {
  const { positions, triangles: corners } = weld(points.positions, given);
  const indices = new Int32Array(positions.length / 3);
  for (let slot = 0; slot < corners.length; slot++) indices[corners[slot]] = points.indices[given[slot]];
  return { positions, indices, corners };
}

function countBelow(sorted: Int32Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Tetrahedra that do not overlap, each under the face opposite its highest corner, with that face's sense. */
class TetrahedronSet {
  private readonly table: IndexTable = new IndexTable();
  private readonly key: Int32Array = new Int32Array(4);

  add(corners: Int32Array, at: number): void {
    const key = this.keyOf(corners, at);
    this.table.claim(key[0], key[1], key[2], key[3]);
  }

  has(corners: Int32Array, at: number): boolean {
    const key = this.keyOf(corners, at);
    return this.table.get(key[0], key[1], key[2]) === key[3];
  }

  private keyOf(corners: Int32Array, at: number): Int32Array {
    let [top, first] = [at, 0];
    for (let slot = at + 1; slot < at + 4; slot++) if (corners[slot] > corners[top]) top = slot;
    for (let k = 1; k < 3; k++) if (corners[faceSlot(top, k)] < corners[faceSlot(top, first)]) first = k;
    for (let k = 0; k < 3; k++) this.key[k] = corners[faceSlot(top, (first + k) % 3)];
    this.key[3] = corners[top];
    return this.key;
  }
}
