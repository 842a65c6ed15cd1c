// From closed surfaces that cross themselves and each other to the boundary of their solid, in the numbers of the
// output. Rounding the points of a cut can make new crossings, so snapping, cutting and rounding repeat until it does not.
import { TriangleTree } from '../../../../envelope/triangle-tree.js';
import { IntList, joined, indicesWhere } from '../../../../kernel/arrays.js';
import { collinear } from '../../../../kernel/predicates.js';
import { triangleWidth } from '../../../../kernel/vectors.js';
import { type Piece, cornersOf } from '../../../features/compose/pieces.js';
import { haveSameCorners, intersectionTest } from '../../../measure/intersections.js';
import { NO_GROUP, forNearPairs } from '../../../measure/near-pairs.js';
import { weld } from '../../../mesh/weld.js';
import type { Precision } from '../precision.js';
import { type SolidRule, chooseBoundary } from './boundary.js';
import { cut } from '../../../stages/insert/arrangement/cut.js';
import { Imprint, mergeNearVertices } from './snap.js';

const IMPRINTS = 2;
/** Where crossings multiply, or outlast so many rounds, work goes back to the best surface with a wider tolerance. */
const SLACK = 16;
const PATIENCE = 6;
const GROWTH = 2;
const MOST_SETBACKS = 3;
/** Cutting is given up for meshing where more pairs of triangles meet than this. */
const MOST_PAIRS = 2_000_000;

/** What may be wrong at a triangle, as bits: it may meet another, and it may all but touch another. */
export const MAY_MEET = 1;
export const MAY_GRAZE = 2;

/** Once a boundary is chosen, rounding can only add regions that are inside out, which are no part of the solid. */
const POSITIVE: SolidRule = { formula: 0, operandOf: () => 0, weightOf: () => 1, isInside: (winding) => winding > 0 };

/** Closed surfaces. Within one operand, a triangle meets no other unless the `doubts` of one of them say so. */
export interface Tangle {
  positions: Float64Array;
  triangles: Int32Array;
  doubts: Uint8Array;
  /** For each triangle, a number for the connected piece of its operand that it is in. */
  shells: Int32Array;
  rule: SolidRule;
}

/**
 * The boundary may touch itself at edges and vertices, and rarely cross itself by a hair. It keeps the numbers of the tangle's vertices, which must be
 * distinct and rounded, and its origins are the tangle's triangles.
 */
export function* resolve(tangle: Tangle, precision: Precision, tolerance: number): Generator<void, Piece | undefined> {
  const work = new Work(tangle, precision);
  for (let pass = 0; pass < IMPRINTS && work.snap(tolerance, true, pass === 0 ? tangle.shells : undefined); pass++)
    yield;
  let pairs = work.findPairs(tangle.rule);
  if (pairs.length > 2 * MOST_PAIRS) return undefined;
  yield* work.cut(pairs, tangle.rule);

  let best: { surface: Piece; pairs: Int32Array } | undefined;
  for (let round = 1, setbacks = 0; pairs.length > 0; round++) {
    // Imprinting adds edges, and in a wedge that thins out it would never end, so it is kept for setbacks.
    work.snap(tolerance, false);
    pairs = work.findPairs(POSITIVE);
    if (!best || pairs.length < best.pairs.length) best = { surface: work.surface, pairs };
    const isSetback = pairs.length > 2 * best.pairs.length + SLACK || round % PATIENCE === 0;
    if (isSetback && pairs.length > 0) {
      if (++setbacks > MOST_SETBACKS) return best.surface;
      work.revert(best.surface, best.pairs);
      work.snap((tolerance *= GROWTH), true);
      continue;
    }
    yield* work.cut(pairs, POSITIVE);
  }
  return work.surface;
}

class Work {
  surface: Piece;
  private doubts: Uint8Array;
  private knownTree: TriangleTree | undefined;
  private readonly fixedCount: number;

  constructor(
    { positions, triangles, doubts }: Tangle,
    private readonly precision: Precision,
  ) {
    this.surface = { positions, triangles, origins: indicesWhere(doubts.length, () => true) };
    this.doubts = doubts.slice();
    this.fixedCount = positions.length / 3;
  }

  private get tree(): TriangleTree {
    return (this.knownTree ??= new TriangleTree(this.surface.positions, this.surface.triangles));
  }

  /** Looks at the triangles that may graze others, and at pairs from different `shells`. Says if anything changed. */
  snap(tolerance: number, imprints: boolean, shells?: Int32Array): boolean {
    const { positions, triangles: c, origins } = this.surface;
    const pairs = new IntList();
    const note = (s: number, t: number): void => (pairs.push(s), pairs.push(t));
    forNearPairs(
      this.tree,
      tolerance,
      this.groups(MAY_GRAZE, (origin) => shells?.[origin] ?? 0),
      note,
    );
    this.doubts.forEach((doubt, t) => {
      if (doubt & MAY_GRAZE && !(triangleWidth(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2]) > tolerance))
        note(t, t);
      this.doubts[t] &= ~MAY_GRAZE;
    });
    const merged = { positions, triangles: c.slice(), origins: indicesWhere(origins.length, () => true) };
    mergeNearVertices(merged, pairs.view(), tolerance);
    const imprint = new Imprint(merged, tolerance);
    for (let at = 0; imprints && at < pairs.length; at += 2) imprint.compare(pairs.items[at], pairs.items[at + 1]);
    return this.adopt(imprint.apply());
  }

  /** Goes back to an earlier surface, on which some pairs of triangles meet. */
  revert(surface: Piece, pairs: Int32Array): void {
    this.surface = surface;
    this.knownTree = undefined;
    this.doubts = new Uint8Array(surface.origins.length);
    for (const t of pairs) this.doubts[t] = MAY_MEET | MAY_GRAZE;
  }

  /** Drops the triangles without area, and lists the pairs that meet or have the same corners. */
  findPairs(rule: SolidRule): Int32Array {
    this.dropDegenerate();
    const { positions, triangles: c } = this.surface;
    const meet = intersectionTest(positions, c, this.tree);
    const pairs = new IntList();
    forNearPairs(this.tree, 0, this.groups(MAY_MEET, rule.operandOf), (s, t) => {
      if (pairs.length > 2 * MOST_PAIRS || !(haveSameCorners(c, s, c, t) || meet(s, t))) return;
      pairs.push(s);
      pairs.push(t);
    });
    this.doubts.forEach((doubt, t) => (this.doubts[t] = doubt & ~MAY_MEET));
    return pairs.view();
  }

  *cut(pairs: Int32Array, rule: SolidRule): Generator<void> {
    const { positions, triangles, origins } = this.surface;
    const cuts = yield* cut(positions, triangles, pairs);
    const byOrigin: SolidRule = {
      ...rule,
      operandOf: (t) => rule.operandOf(origins[t]),
      weightOf: (t) => rule.weightOf(origins[t]),
    };
    this.adopt(yield* chooseBoundary(cuts, triangles, this.tree, byOrigin));
  }

  /** The corner that lies on such a triangle's long side then touches the triangle beyond, which is cut there. */
  private dropDegenerate(): void {
    const { positions, triangles: c } = this.surface;
    const isAffected = new Uint8Array(positions.length / 3);
    const proper = indicesWhere(this.doubts.length, (t) => {
      if (!(this.doubts[t] & MAY_MEET && collinear(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2]))) return true;
      isAffected[c[3 * t]] = isAffected[c[3 * t + 1]] = isAffected[c[3 * t + 2]] = 1;
      return false;
    });
    if (proper.length === this.doubts.length) return;
    c.forEach((vertex, corner) => (this.doubts[Math.floor(corner / 3)] |= isAffected[vertex] * MAY_MEET));
    this.adopt({ positions, triangles: cornersOf(c, proper), origins: proper });
  }

  /** Triangles of one group need not be compared, unless there is some doubt about one of them. */
  private groups(doubt: number, groupOf: (origin: number) => number): Int32Array {
    return this.surface.origins.map((origin, t) => (this.doubts[t] & doubt ? NO_GROUP : groupOf(origin)));
  }

  /** Goes on to a surface whose origins are the present triangles, with its new points rounded. Says if it differs. */
  private adopt({ positions, triangles, origins }: Piece): boolean {
    const { surface, doubts, fixedCount } = this;
    let differs = origins.length !== doubts.length;
    this.doubts = Uint8Array.from(origins, (parent, t) => {
      if (haveSameCorners(triangles, t, surface.triangles, parent)) return doubts[parent];
      differs = true;
      return MAY_MEET | MAY_GRAZE;
    });
    this.surface = { positions: surface.positions, triangles, origins: origins.map((t) => surface.origins[t]) };
    if (!differs) return false;
    this.knownTree = undefined;
    const added = this.precision.round(positions.subarray(surface.positions.length));
    const fixed = indicesWhere(fixedCount, () => true);
    const welded = weld(joined(Float64Array, [surface.positions, added]), joined(Int32Array, [fixed, triangles]));
    this.surface = { ...this.surface, positions: welded.positions, triangles: welded.triangles.subarray(fixedCount) };
    return true;
  }
}
