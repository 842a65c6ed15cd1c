import { CORNER, CREASE } from '../../../envelope/creases.js';
import { grown } from '../../../kernel/arrays.js';
import { expectChanges } from '../../../kernel/fields.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { type Constraints, DEGENERATE, DETAIL, RELAX_TOPOLOGY, KEEP_FEATURES, RELAX_FEATURES } from './constraints.js';
import { type Editor, ON_HULL } from './editor.js';
import { Star } from './star.js';

/** A collapse may make an edge this many times its target length. */
const LONGEST = 4 / 3;
/** Vertices nearer than this many epsilons are one point to all intents, and neither one's feature binds. */
const SAME_POINT = 1e-4;

/** Removes a vertex by merging it into a neighbour. */
export class Collapser {
  private readonly other: Star;
  private costs: Float64Array = new Float64Array(64);

  constructor(
    private readonly editor: Editor,
    private readonly constraints: Constraints,
  ) {
    this.other = new Star(editor, constraints);
    expectChanges(this, 'costs');
  }

  /** Merges the star's vertex into v, if every new element costs less than the limit for its side. */
  collapse(star: Star, v: number, insideLimit: number, outsideLimit: number, freedom: number): boolean {
    const { editor } = this;
    const { mesh } = editor;
    const u = star.vertex;
    if (editor.pinned[u]) return false;
    const isOnSurface = star.fan.length > 0;
    const epsilons = Math.sqrt(squaredDistance(mesh.positions, u, v)) / star.tolerance();
    const isSamePoint = epsilons < SAME_POINT;
    const isBound =
      isOnSurface &&
      !isSamePoint &&
      (freedom === KEEP_FEATURES || (freedom === RELAX_FEATURES && epsilons > 1 && star.isBetweenTags()));
    // Two sheets that nothing else can part are pinched together, to be opened with the other pinches.
    const mayPinch = isSamePoint && freedom === RELAX_TOPOLOGY;
    if (isOnSurface && ((star.facesOn(v) === 0 && !mayPinch) || editor.pinned[v] === ON_HULL)) return false;
    if (isBound && (mesh.featureTypes[u] === CORNER || mesh.featureTypes[u] > mesh.featureTypes[v])) return false;
    if (isOnSurface && epsilons > DETAIL && star.isFirmCorner()) return false;
    if (!this.isWithinLimits(star, v, insideLimit, outsideLimit)) return false;
    if (isBound && mesh.featureTypes[u] === CREASE && !star.isCrease(v)) return false;
    if (isBound && star.movesBorder(v)) return false;
    if (isOnSurface) {
      if (freedom !== RELAX_TOPOLOGY && !this.keepsTopology(star, v)) return false;
      if (!star.allowsReplacement(v, freedom !== KEEP_FEATURES || star.worstInside > 1000)) return false;
    }
    if (isOnSurface && isSamePoint) mesh.featureTypes[v] = Math.max(mesh.featureTypes[u], mesh.featureTypes[v]);
    this.carryOut(star, v);
    return true;
  }

  private isWithinLimits(star: Star, v: number, insideLimit: number, outsideLimit: number): boolean {
    const { editor } = this;
    const { mesh, sizes } = editor;
    const { corners, regions } = mesh;
    const { items, length } = star.slots;
    if (length > this.costs.length) this.costs = grown(this.costs, length);
    const { costs } = this;
    for (let i = 0; i < length; i++) {
      const slot = items[i];
      costs[i] = 0;
      if (corners[otherSlot(slot, 1)] === v || corners[otherSlot(slot, 2)] === v || corners[otherSlot(slot, 3)] === v)
        continue;
      const limit = regions[tetOf(slot)] === OUTSIDE ? outsideLimit : insideLimit;
      costs[i] = editor.costWith(slot, v, limit);
      if (!(costs[i] < limit)) return false;
    }
    for (let i = 0; i < length; i++) {
      if (costs[i] === 0 || regions[tetOf(items[i])] === OUTSIDE) continue;
      for (let k = 1; k < 4; k++) {
        const w = corners[otherSlot(items[i], k)];
        const squared = editor.squaredLength(v, w);
        const longest = (LONGEST * (sizes[v] + sizes[w])) / 2;
        if (
          squared > longest * longest &&
          star.worstInside < DEGENERATE &&
          squared > editor.squaredLength(star.vertex, w)
        )
          return false;
      }
    }
    return true;
  }

  /** The link condition on the surface: the ends may share no neighbour there but those across their edge. */
  private keepsTopology(star: Star, v: number): boolean {
    const { other } = this;
    const { items, length } = star.fan;
    other.gather(v);
    if (length === 9 && other.fan.length === 9) return false;
    for (let at = 0; at < length; at += 3)
      for (let k = 0; k < 2; k++) {
        const w = items[at + k];
        if (w === v || other.facesOn(w) === 0) continue;
        let isApex = false;
        for (let i = 0; i < length; i += 3)
          isApex ||= (items[i] === v && items[i + 1] === w) || (items[i] === w && items[i + 1] === v);
        if (!isApex) return false;
      }
    return true;
  }

  private carryOut(star: Star, v: number): void {
    const { editor, costs } = this;
    const { slots, fan } = star;
    const found = this.constraints.guard.sources.items;
    editor.begin();
    for (let i = 0; i < slots.length; i++) {
      editor.remove(tetOf(slots.items[i]));
      if (costs[i] > 0) editor.addWith(slots.items[i], v, costs[i]);
    }
    for (let at = 0, next = 0; at < fan.length; at += 3)
      if (fan.items[at] !== v && fan.items[at + 1] !== v)
        editor.tag(v, fan.items[at], fan.items[at + 1], found[next++]);
    editor.commit();
  }
}
