import { DisjointSets } from '../../../kernel/arrays.js';
import { mateOf, triangleOf } from '../../../kernel/edge-rings.js';
import { isHoleName } from '../../base/labels.js';
import type { VolumeMesh } from '../../base/types.js';
import { Cells, boundaryLoops } from '../../mesh/cells.js';
import type { Selector } from '../../options/selectors.js';
import { Facets, type Tolerances } from './facets.js';
import { withFlatHoles } from './flat-holes.js';
import { extentOf, facingToward, inBox, inPlane } from './match.js';
import { growPatches } from './patches.js';

/** Patches of the input are one in the solid if it turns between them by less than this share of the feature angle. */
const FLUSH_SHARE = 0.5;

/** The input that a mesh was made from. A face is selected if the facet under it is, however coarse the mesh. */
export interface Underlay {
  facets: Facets;
  patchOf: Int32Array;
  /** For each face of the mesh, the facet under it, or -1 over a hole. */
  under: Int32Array;
}

/** The boundary of a mesh as facets, for selectors to choose from. A quadrilateral is two of them. */
export class Boundary {
  readonly facets: Facets;
  /** The face of the mesh that each facet is, or is half of. */
  readonly faceOf: Int32Array;
  readonly isOuter: Uint8Array;
  private patchIds: Int32Array | undefined;

  /** The facets are at a working scale, which is `scale` times the mesh's. */
  constructor(
    private readonly mesh: VolumeMesh,
    scale: number,
    tolerances: Tolerances,
    private readonly underlay?: Underlay,
  ) {
    const cells = new Cells(mesh);
    const loops = boundaryLoops(mesh);
    const [fronts, backs] = [loops, loops.map((loop) => loop.toReversed())].map((all) => cells.findSides(all));
    // Inner faces get vertices of their own, so that the outer surface is a manifold where they meet it.
    const vertices = new Map<number, number>();
    const positions: number[] = [];
    const [triangles, faceOf]: number[][] = [[], []];
    loops.forEach((given, face) => {
      const isOuter = fronts[face] === backs[face];
      const loop = (fronts[face] < 0 ? given : cells.loopOf(fronts[face])).map((vertex) => {
        const key = isOuter ? vertex : ~vertex;
        if (!vertices.has(key))
          vertices.set(key, positions.push(...mesh.positions.subarray(3 * vertex, 3 * vertex + 3)) / 3 - 1);
        return vertices.get(key)!;
      });
      for (let k = 2; k < loop.length; k++) {
        triangles.push(loop[0], loop[k - 1], loop[k]);
        faceOf.push(face);
      }
    });
    const facets = new Facets(
      Float64Array.from(positions, (x) => x * scale),
      Int32Array.from(triangles),
      tolerances,
    );
    const { ids, names } = mesh.tags;
    const isHole = (t: number): boolean => (underlay ? underlay.under[t] < 0 : isHoleName(names[ids[faceOf[t]]]));
    this.facets = withFlatHoles(facets, facets.where(isHole));
    this.faceOf = Int32Array.from(faceOf);
    this.isOuter = this.facets.where((t) => fronts[faceOf[t]] === backs[faceOf[t]]);
  }

  /** 1 for each facet that a selector takes. A plane or a box takes inner faces only if it has no outer one. */
  select(selector: Selector): Uint8Array {
    if (selector.kind === 'at') return this.patchAt(Float64Array.from(selector.point));
    const outer = this.selectAmong(selector, this.isOuter);
    if (outer.includes(1) || selector.kind === 'normal') return outer;
    return this.selectAmong(
      selector,
      this.isOuter.map((is) => 1 - is),
    );
  }

  /** The smooth patch or hole patch of each facet. */
  get patches(): Int32Array {
    const labelOf = (t: number): number => this.mesh.tags.ids[this.faceOf[t]];
    return (this.patchIds ??= this.underlay
      ? this.patchesOver(this.underlay)
      : growPatches(this.facets, labelOf).patchOf);
  }

  private patchAt(point: Float64Array): Uint8Array {
    const { facets, patches } = this;
    const patch = patches[facets.tree.nearest(point)];
    return facets.where((t) => patches[t] === patch);
  }

  private selectAmong(selector: Exclude<Selector, { kind: 'at' }>, among: Uint8Array): Uint8Array {
    const { facets, underlay } = this;
    const match = (within: Facets, present: Uint8Array, sense: number = 1): Uint8Array => {
      if (selector.kind === 'box') return inBox(within, selector.box);
      if (selector.kind === 'normal')
        return facingToward(
          within,
          selector.direction.map((x) => sense * x),
          selector.cosine,
        );
      const { axis, level } = selector;
      return inPlane(within, axis, typeof level === 'number' ? level : extentOf(facets, axis)[level], present);
    };
    const own = match(facets, among);
    if (!underlay) return facets.where((t) => among[t] && own[t]);

    const { under } = underlay;
    const present = new Uint8Array(underlay.facets.count);
    under.forEach((facet, t) => facet >= 0 && among[t] && (present[facet] = 1));
    const alike = match(underlay.facets, present);
    // What was subtracted faces the other way in the solid.
    const opposite = selector.kind === 'normal' ? match(underlay.facets, present, -1) : alike;
    const isAlike = (t: number): boolean =>
      underlay.facets.facing(under[t], facets.normals.subarray(3 * t, 3 * t + 3)) >= 0;
    return facets.where((t) => among[t] && (under[t] < 0 ? own[t] : (isAlike(t) ? alike : opposite)[under[t]]));
  }

  /** The solid may have a patch of the input in several pieces, and several patches of the input in one. */
  private patchesOver({ under, patchOf }: Underlay): Int32Array {
    const { facets } = this;
    const { ids } = this.mesh.tags;
    const pieces = new DisjointSets(facets.count);
    const borders: number[] = [];
    for (let side = 0; side < facets.rings.length; side++) {
      const [t, other] = [triangleOf(side), triangleOf(mateOf(facets.rings, side))];
      if (mateOf(facets.rings, side) < side || ids[t] !== ids[other] || under[t] < 0 !== under[other] < 0) continue;
      if (under[t] < 0 || patchOf[under[t]] === patchOf[under[other]]) pieces.join(t, other);
      else borders.push(side);
    }
    const contacts = new Map<string, { pair: number[]; excess: number }>();
    for (const side of borders) {
      const pair = [side, facets.rings[side]].map((one) => pieces.find(triangleOf(one))).sort((a, b) => a - b);
      const excess = facets.lengthOf(side) * (facets.turnAt(side) - FLUSH_SHARE * facets.tolerances.featureAngle);
      contacts.set(`${pair}`, { pair, excess: excess + (contacts.get(`${pair}`)?.excess ?? 0) });
    }
    for (const { pair, excess } of contacts.values()) if (excess < 0) pieces.join(pair[0], pair[1]);
    return this.faceOf.map((t) => pieces.find(t));
  }
}
