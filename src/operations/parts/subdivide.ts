// Splits the long edges of a fragment. Whether an edge is split, and how a face is then divided, follows from the
// positions of their own vertices. So two jobs refine the faces between them alike, and need not hear from each other.
import { CREASE, SMOOTH } from '../../../envelope/creases.js';
import { IntList } from '../../../kernel/arrays.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { orient } from '../../../kernel/predicates.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { EDGE_CORNERS } from '../../mesh/edges.js';
import { cornerOf, faceSlot, findNeighbours, otherSlot, tetOf } from '../../mesh/faces.js';
import { sizesAt } from '../../mesh/size-field.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import type { Constraints } from '../../stages/improve/constraints.js';
import { isCreaseBetween } from '../../stages/improve/star.js';
import { type Fragment, FragmentBuilder, tetsWhere } from './fragment.js';
import { FACE_EDGES, type Template, templatesFor } from './templates.js';

/** An edge is split above this multiple of its target length, from where its halves are nearer that length than it is. */
const LONG = Math.SQRT2;
/** Where sizes fall steeply, edges are split again for as long as any is above this multiple. */
const STILL_LONG = 2.1;
/** By the number of a tetrahedron's edges that are split: about how many children it has. */
const CHILDREN = [1, 2, 3.2, 4.5, 5.8, 7, 8];
const ENDS = Uint8Array.from(EDGE_CORNERS.flat());

type Terms = Pick<Constraints, 'sizeAt' | 'creases' | 'patchIds'>;

export function subdivide(fragment: Fragment, terms: Terms): Fragment {
  let onHull = hullVertices(fragment);
  for (let limit = LONG; ; limit = STILL_LONG) {
    const sizes = sizesAt(terms.sizeAt, fragment.positions, onHull.length);
    const edges = longEdges(fragment, sizes, limit, onHull);
    if (edges.ends.length === 0) return withoutInverted(fragment);
    const [before, { ends }] = [onHull, edges];
    // This takes in some edges that only join two points of the hull, which does no harm.
    onHull = new Uint8Array(before.length + ends.length / 2).map((_, vertex) => {
      const at = 2 * (vertex - before.length);
      return at < 0 ? before[vertex] : before[ends[at]] & before[ends[at + 1]];
    });
    fragment = new Splitter(fragment, edges).split(terms);
  }
}

/** About how many tetrahedra one becomes, where edges aim for this length. */
export function expectedChildren({ positions, corners }: Fragment, tet: number, size: number): number {
  let count = 0;
  for (let at = 0; at < 12; at += 2)
    count += +(
      squaredDistance(positions, corners[4 * tet + ENDS[at]], corners[4 * tet + ENDS[at + 1]]) >
      (LONG * size) ** 2
    );
  return CHILDREN[count];
}

/**
 * An element outside may be so flat that rounding turns it over. It is left out, and the hull that this leaves holds
 * the vertices around it still.
 */
export function withoutInverted(fragment: Fragment): Fragment {
  const { positions, corners: c, regions } = fragment;
  const isPositive = (t: number): boolean => orient(positions, c[4 * t], c[4 * t + 1], c[4 * t + 2], c[4 * t + 3]) > 0;
  const inverted = tetsWhere(fragment, (tet) => !isPositive(tet));
  if (inverted.some((tet) => regions[tet] !== OUTSIDE))
    throw new TetsmithError('internal', 'an element is too flat to be divided');
  return inverted.length === 0
    ? fragment
    : new FragmentBuilder().add(fragment, tetsWhere(fragment, isPositive)).finish();
}

function hullVertices({ corners, featureTypes }: Fragment): Uint8Array {
  const neighbours = findNeighbours(corners, featureTypes.length);
  const onHull = new Uint8Array(featureTypes.length);
  for (let slot = neighbours.indexOf(-1); slot >= 0; slot = neighbours.indexOf(-1, slot + 1))
    for (let k = 1; k < 4; k++) onHull[corners[otherSlot(slot, k)]] = 1;
  return onHull;
}

interface LongEdges {
  /** Two vertices an edge, the lower first; and by those two, the edge's place. */
  ends: Int32Array;
  places: IndexTable;
  /** For the six edges of each tetrahedron of the solid: that place plus one, or zero. */
  ofTets: Int32Array;
}

/** The long edges of the solid, and those on the hull that may belong to the solid in another fragment. */
function longEdges(fragment: Fragment, sizes: Float32Array, limit: number, onHull: Uint8Array): LongEdges {
  const { positions, corners, regions, inSolid } = fragment;
  const [ends, places, ofTets] = [new IntList(), new IndexTable(), new Int32Array(6 * regions.length)];
  for (let tet = 0; tet < regions.length; tet++)
    for (let at = 0; at < 12; at += 2) {
      const a = Math.min(corners[4 * tet + ENDS[at]], corners[4 * tet + ENDS[at + 1]]);
      const b = Math.max(corners[4 * tet + ENDS[at]], corners[4 * tet + ENDS[at + 1]]);
      if (regions[tet] === OUTSIDE && !(onHull[a] & onHull[b] & inSolid[a] & inSolid[b])) continue;
      const longest = (limit * (sizes[a] + sizes[b])) / 2;
      if (squaredDistance(positions, a, b) <= longest * longest) continue;
      const place = places.claim(a, b, 0, ends.length >> 1);
      ofTets[6 * tet + (at >> 1)] = place + 1;
      if (place < ends.length >> 1) continue;
      ends.push(a);
      ends.push(b);
    }
  return { ends: ends.view(), places, ofTets };
}

class Splitter {
  private readonly firstMiddle: number;
  private readonly positions: Float64Array;
  /** The vertices at the ten points of the tetrahedron in hand; -1 in the middle of an edge that stays. */
  private readonly points: Int32Array = new Int32Array(10);

  constructor(
    private readonly parent: Fragment,
    private readonly edges: LongEdges,
  ) {
    const { ends } = edges;
    this.firstMiddle = parent.featureTypes.length;
    const p = (this.positions = new Float64Array(parent.positions.length + 1.5 * ends.length));
    p.set(parent.positions);
    for (let at = 0, to = parent.positions.length; at < ends.length; at += 2)
      for (let k = 0; k < 3; k++) p[to++] = (p[3 * ends[at] + k] + p[3 * ends[at + 1] + k]) / 2;
  }

  split(terms: Terms): Fragment {
    const { parent, positions, points } = this;
    const room = Math.min(8 * parent.regions.length, parent.regions.length + 4 * this.edges.ends.length);
    const [corners, regions, faces] = [new IntList(4 * room), new IntList(room), new IntList()];
    /** For each face of the tetrahedron in hand: where the parent lists it, or -1. */
    const listed = new Int32Array(4);
    for (let tet = 0, at = 0; tet < parent.regions.length; tet++) {
      listed[0] = listed[1] = listed[2] = listed[3] = -1;
      for (; at < parent.faces.length && tetOf(parent.faces[at]) === tet; at += 3)
        listed[cornerOf(parent.faces[at])] = at;
      const template = this.templateOf(tet);
      for (let slot = 0; slot < template.corners.length; slot++) {
        const face = template.faces[slot] < 0 ? -1 : listed[template.faces[slot]];
        if (face >= 0) faces.push3(corners.length, parent.faces[face + 1], parent.faces[face + 2]);
        if (cornerOf(slot) === 0) regions.push(parent.regions[tet]);
        corners.push(points[template.corners[slot]]);
      }
    }
    const inSolid = new Uint8Array(positions.length / 3).fill(1);
    inSolid.set(parent.inSolid);
    const featureTypes = this.featureTypes(terms);
    return { positions, featureTypes, inSolid, corners: corners.view(), regions: regions.view(), faces: faces.view() };
  }

  private middleOf(a: number, b: number): number {
    const place = this.edges.places.get(Math.min(a, b), Math.max(a, b), 0);
    return place < 0 ? -1 : this.firstMiddle + place;
  }

  /** Fills in `points`, and gives the template with the shortest diagonal. */
  private templateOf(tet: number): Template {
    const { points, positions } = this;
    const isSolid = this.parent.regions[tet] !== OUTSIDE;
    let split = 0;
    for (let k = 0; k < 4; k++) points[k] = this.parent.corners[4 * tet + k];
    for (let e = 0; e < 6; e++) {
      const place = this.edges.ofTets[6 * tet + e] - 1;
      if (place >= 0) points[4 + e] = this.firstMiddle + place;
      else points[4 + e] = isSolid ? -1 : this.middleOf(points[ENDS[2 * e]], points[ENDS[2 * e + 1]]);
      if (points[4 + e] >= 0) split |= 1 << e;
    }
    let turns = 0;
    for (let face = 0; face < 4 && split !== 0 && split !== 63; face++) {
      const own = FACE_EDGES[face].filter((e) => (split >> e) & 1);
      if (own.length === 2 && this.isLonger(own[1], own[0])) turns |= 1 << face;
    }
    const templates = templatesFor(split, turns);
    let best = 0;
    let least = Infinity;
    for (let i = 0; i < templates.length; i++) {
      const { diagonal } = templates[i];
      const length = diagonal ? squaredDistance(positions, points[diagonal[0]], points[diagonal[1]]) : 0;
      if (length >= least) continue;
      best = i;
      least = length;
    }
    return templates[best];
  }

  /** Of two split edges of the tetrahedron in hand. Where they are equally long, their middles decide. */
  private isLonger(one: number, other: number): boolean {
    const { points, positions: p } = this;
    const lengthOf = (e: number): number => squaredDistance(p, points[ENDS[2 * e]], points[ENDS[2 * e + 1]]);
    const [i, j] = [3 * points[4 + one], 3 * points[4 + other]];
    return (lengthOf(one) - lengthOf(other) || p[i] - p[j] || p[i + 1] - p[j + 1] || p[i + 2] - p[j + 2]) > 0;
  }

  /** The middle of a crease is on that crease. */
  private featureTypes(terms: Terms): Uint8Array {
    const { parent, edges, firstMiddle } = this;
    const { corners, faces } = parent;
    const featureTypes = new Uint8Array(this.positions.length / 3);
    featureTypes.set(parent.featureTypes);
    /** By middle: the third vertex and the source of each face of the surface on its edge. */
    const wings = new Map<number, Map<number, number>>();
    for (let at = 0; at < faces.length; at += 3)
      for (let k = 0; k < 3; k++) {
        const [a, b] = [corners[faceSlot(faces[at], k)], corners[faceSlot(faces[at], (k + 1) % 3)]];
        const middle = featureTypes[a] === SMOOTH || featureTypes[b] === SMOOTH ? -1 : this.middleOf(a, b);
        if (middle < 0) continue;
        if (!wings.has(middle)) wings.set(middle, new Map());
        wings.get(middle)!.set(corners[faceSlot(faces[at], (k + 2) % 3)], faces[at + 1]);
      }
    for (const [middle, own] of wings) {
      const [a, b] = edges.ends.subarray(2 * (middle - firstMiddle));
      const [[c, d], [one, other]] = [own.keys(), own.values()];
      // A single face may have its neighbour in another fragment.
      const isCrease =
        own.size === 2
          ? isCreaseBetween(parent, terms, a, b, c, d, one, other)
          : own.size > 2 || terms.creases.runsAlong(parent.positions, a, b);
      if (isCrease) featureTypes[middle] = CREASE;
    }
    return featureTypes;
  }
}
