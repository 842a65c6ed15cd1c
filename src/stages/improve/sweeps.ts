import { IntList, Marks, grown, sortedIndices } from '../../../kernel/arrays.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { DEAD, OUTSIDE } from '../../mesh/tet-mesh.js';
import {
  DEGENERATE,
  DETAIL,
  KNOTTED,
  OUTSIDE_CEILING,
  RELAX_TOPOLOGY,
  KEEP_FEATURES,
  TOLERATED,
} from './constraints.js';
import { costOfEnergy } from './cost.js';
import type { Operations } from './operations.js';
import { squaredDistance } from '../../../kernel/vectors.js';
import { otherSlot } from '../../mesh/faces.js';

/** Edges are split above, and collapsed below, these multiples of their target length. */
const LONG = 4 / 3;
const SHORT = 4 / 5;
/**
 * Beside a thin wall sizes change steeply, and the middles of the long edges that fan out from it would fall side by side.
 * There an edge is not split within this share of the target length of another vertex.
 */
const SPLIT_CLEARANCE = 0.25;
/** Elements that cost more than these are worth a flip, the loss of fine detail, or a step of their corners. */
const WORTH_FLIPPING = 170;
const WORTH_RELAXING = 500;
const WORTH_SMOOTHING = 100;
const WORTH_FIXING_OUTSIDE = costOfEnergy(40);
/** A vertex that touches no solid is removed if what is left costs less than this. */
const TOLERATED_OUTSIDE = costOfEnergy(12);
/** How many of its nearest neighbours a vertex tries to merge into, and how many if one of its elements is bad. */
const COLLAPSE_ATTEMPTS = 3;
const ATTEMPTS_IF_BAD = 7;
const BAD = costOfEnergy(10);

/** One operation each, over all of the mesh that has changed since a reading of the clock. Each returns its successes. */
export class Sweeps {
  private readonly chosen: Marks = new Marks();
  private readonly list: IntList = new IntList();
  private readonly neighbours: IntList = new IntList();
  private readonly seen: Marks = new Marks();
  private lengths: Float64Array = new Float64Array(64);
  private keys: Float32Array = new Float32Array(64);

  constructor(private readonly operations: Operations) {}

  splitLongEdges(since: number): number {
    const { operations, list } = this;
    const { mesh, editor, star, smoother } = operations;
    const listed = new IndexTable();
    list.clear();
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      if (mesh.regions[tet] <= OUTSIDE || !this.hasChanged(tet, since)) continue;
      for (let i = 4 * tet; i < 4 * tet + 3; i++)
        for (let j = i + 1; j < 4 * tet + 4; j++) {
          const a = Math.min(mesh.corners[i], mesh.corners[j]);
          const b = Math.max(mesh.corners[i], mesh.corners[j]);
          const squared = editor.squaredLength(a, b);
          const longest = (LONG * (editor.sizes[a] + editor.sizes[b])) / 2;
          if (squared <= longest * longest || listed.claim(a, b, 0, list.length) !== list.length) continue;
          this.keys = grown(this.keys, list.length / 2 + 1);
          this.keys[list.length / 2] = -squared;
          list.push(a);
          list.push(b);
        }
    }
    const clearance = operations.constraints.metricField ? SPLIT_CLEARANCE : 0;
    let count = 0;
    for (const i of sortedIndices(this.keys, list.length / 2)) {
      const a = list.items[2 * i];
      const b = list.items[2 * i + 1];
      const isAcross = editor.squaredLength(a, b) > squaredDistance(mesh.positions, a, b);
      const middle = operations.splitEdge(
        a,
        b,
        editor.metric?.middleOf(a, b) ?? 0.5,
        DEGENERATE,
        isAcross ? 0 : clearance,
      );
      if (middle < 0) continue;
      count++;
      if (operations.ring.places.length === 0) continue;
      star.gather(middle);
      smoother.snap(star, 1.5 * star.worstInside);
    }
    return count;
  }

  /** Visits the ends of short edges and the corners of bad elements, the newest vertices first: they are the cuts'. */
  collapseShortEdges(since: number, freedom: number, outsideToo: boolean = false, least: number = 0): number {
    const { chosen } = this;
    const { mesh, editor } = this.operations;
    const { corners } = mesh;
    chosen.reset(mesh.vertexCount);
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      if (mesh.regions[tet] === DEAD || editor.costs[tet] < least || !this.touchesChange(tet, since)) continue;
      if (editor.costs[tet] > (mesh.regions[tet] === OUTSIDE ? WORTH_FIXING_OUTSIDE : BAD))
        for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) chosen.add(corners[slot]);
      else if (mesh.regions[tet] !== OUTSIDE || outsideToo)
        for (let i = 4 * tet; i < 4 * tet + 3; i++)
          for (let j = i + 1; j < 4 * tet + 4; j++) {
            const shortest = (SHORT * (editor.sizes[corners[i]] + editor.sizes[corners[j]])) / 2;
            if (editor.squaredLength(corners[i], corners[j]) >= shortest * shortest) continue;
            chosen.add(corners[i]);
            chosen.add(corners[j]);
          }
    }
    let count = 0;
    for (let vertex = mesh.vertexCount - 1; vertex >= 0; vertex--)
      if (
        chosen.has(vertex) &&
        editor.changed[vertex] >= since &&
        mesh.anchors[vertex] >= 0 &&
        this.removeVertex(vertex, freedom)
      )
        count++;
    return count;
  }

  flipBadElements(since: number, freedom: number, least: number = 0): number {
    const { mesh, editor, flipper } = this.operations;
    let count = 0;
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      const region = mesh.regions[tet];
      if (region === DEAD || editor.costs[tet] < (region === OUTSIDE ? WORTH_FIXING_OUTSIDE : WORTH_FLIPPING)) continue;
      if (
        editor.costs[tet] >= least &&
        this.touchesChange(tet, since) &&
        flipper.improve(tet, editor.costs[tet] > DEGENERATE ? freedom : KEEP_FEATURES)
      )
        count++;
    }
    return count;
  }

  smoothVertices(since: number, least: number = 0): number {
    const { chosen } = this;
    const { mesh, editor, star, smoother } = this.operations;
    chosen.reset(mesh.vertexCount);
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      const region = mesh.regions[tet];
      if (region === DEAD || editor.costs[tet] < (region === OUTSIDE ? WORTH_FIXING_OUTSIDE : WORTH_SMOOTHING))
        continue;
      if (editor.costs[tet] < least) continue;
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) chosen.add(mesh.corners[slot]);
    }
    let count = 0;
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      if (!chosen.has(vertex) || editor.changed[vertex] < since) continue;
      star.gather(vertex);
      if (star.fan.length > 0 && star.worstInside < WORTH_SMOOTHING && star.worstOutside < OUTSIDE_CEILING) continue;
      if (smoother.smooth(star, false, KEEP_FEATURES)) count++;
    }
    return count;
  }

  private hasChanged(tet: number, since: number): boolean {
    const { corners: c } = this.operations.mesh;
    const { changed } = this.operations.editor;
    return (
      changed[c[4 * tet]] >= since &&
      changed[c[4 * tet + 1]] >= since &&
      changed[c[4 * tet + 2]] >= since &&
      changed[c[4 * tet + 3]] >= since
    );
  }

  private touchesChange(tet: number, since: number): boolean {
    const { corners: c } = this.operations.mesh;
    const { changed } = this.operations.editor;
    return (
      changed[c[4 * tet]] >= since ||
      changed[c[4 * tet + 1]] >= since ||
      changed[c[4 * tet + 2]] >= since ||
      changed[c[4 * tet + 3]] >= since
    );
  }

  /** Tries the neighbours, nearest first. Features give way, as far as `freedom` lets them, only to clear degenerate elements or detail. */
  private removeVertex(vertex: number, freedom: number): boolean {
    const { neighbours } = this;
    const { mesh, editor, star, collapser } = this.operations;
    star.gather(vertex);
    const { worstInside, worstOutside } = star;
    const isDegenerate = Math.max(worstInside, worstOutside) > DEGENERATE;
    const isBad = worstInside > BAD || worstOutside > (worstInside > 0 ? OUTSIDE_CEILING : WORTH_FIXING_OUTSIDE);
    const insideLimit = 1.000001 * Math.max(worstInside, isDegenerate ? worstOutside : TOLERATED);
    const outsideLimit =
      1.000001 * Math.max(worstOutside, worstInside, worstInside > 0 ? OUTSIDE_CEILING : TOLERATED_OUTSIDE);
    this.listNeighbours(isDegenerate && freedom === RELAX_TOPOLOGY);
    const { lengths } = this;
    const mostAttempts = isDegenerate ? Infinity : isBad ? ATTEMPTS_IF_BAD : COLLAPSE_ATTEMPTS;
    let closest = -1;
    for (let attempt = 0; attempt < neighbours.length && attempt < mostAttempts; attempt++) {
      let nearest = 0;
      for (let i = 1; i < neighbours.length; i++) if (lengths[i] < lengths[nearest]) nearest = i;
      const other = neighbours.items[nearest];
      if (!isBad && lengths[nearest] > ((SHORT * (editor.sizes[vertex] + editor.sizes[other])) / 2) ** 2) break;
      if (attempt === 0 && lengths[nearest] < (DETAIL * star.tolerance()) ** 2) closest = other;
      lengths[nearest] = Infinity;
      if (collapser.collapse(star, other, insideLimit, outsideLimit, isDegenerate ? freedom : KEEP_FEATURES))
        return true;
    }
    if (closest < 0 || isDegenerate || freedom === KEEP_FEATURES || star.fan.length === 0) return false;
    if (
      freedom === RELAX_TOPOLOGY
        ? worstInside < KNOTTED
        : worstInside < WORTH_RELAXING || mesh.featureTypes[closest] < mesh.featureTypes[vertex]
    )
      return false;
    return collapser.collapse(star, closest, insideLimit, outsideLimit, freedom);
  }

  /** Lists the vertices that the gathered star's vertex could merge into, with their squared distances. */
  private listNeighbours(offSurfaceToo: boolean): void {
    const { neighbours, seen } = this;
    const { mesh, editor, star } = this.operations;
    const { fan, slots } = star;
    seen.reset(mesh.vertexCount);
    neighbours.clear();
    for (let at = 0; at < fan.length; at++) if (at % 3 !== 2 && seen.add(fan.items[at])) neighbours.push(fan.items[at]);
    for (let i = 0; (fan.length === 0 || offSurfaceToo) && i < slots.length; i++)
      for (let k = 1; k < 4; k++)
        if (seen.add(mesh.corners[otherSlot(slots.items[i], k)]))
          neighbours.push(mesh.corners[otherSlot(slots.items[i], k)]);
    this.lengths = grown(this.lengths, neighbours.length);
    for (let i = 0; i < neighbours.length; i++)
      this.lengths[i] = editor.squaredLength(star.vertex, neighbours.items[i]);
  }
}
