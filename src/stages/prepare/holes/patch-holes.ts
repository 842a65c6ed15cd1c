// Closes holes with patches that meet their rims exactly.
import { TriangleTree } from '../../../../envelope/triangle-tree.js';
import { WindingNumber } from '../../../../envelope/winding.js';
import { joined } from '../../../../kernel/arrays.js';
import {
  boundingBox,
  boxDiagonal,
  dot,
  normalise,
  squaredDistance,
  triangleNormal,
} from '../../../../kernel/vectors.js';
import { fair } from './fair.js';
import { LONGEST_RIM, PatchMesh } from './patch-mesh.js';
import { type Rim, areaVector } from './rims.js';
import { isSmallBeside } from './samples.js';
import { areaOf, spanBand, spanProjected, spanTaut } from './span.js';
import { Surroundings } from './surroundings.js';

/** A rim is flat if it keeps this near a plane: in epsilons, and as a share of its mean edge. */
const FLAT_EPSILONS = 0.5;
const FLAT_SHARE = 0.05;
/** A smooth patch needs a rim of this many edges, this many epsilons wide, with this share on a smooth surface. */
const FEWEST_SMOOTH_EDGES = 8;
const NARROWEST_SMOOTH = 4;
const LEAST_SMOOTH_SHARE = 0.5;
/**
 * On a patch the winding number is one half, or that much over a whole number within another solid, give or take this.
 * It is more where another rim faces this one, and less where the solid has other holes.
 */
export const MOST_MISS = 0.25;
/** A patch with this share of the area, and so much too little on average, adds a solid that is not half enclosed. */
export const LARGE_SHARE = 0.03;
export const MOST_MEAN_SHORTFALL = 0.12;
/** A band is taken for two rims if it has less than this share of the area of a patch for each. */
const BAND_SHARE = 0.8;

export interface HoleOptions {
  epsilon: number;
  /** In radians. */
  featureAngle: number;
}

export interface HolePatch {
  corners: number[];
  /** Whether it has vertices of its own, and continues the surface around it. */
  isSmooth: boolean;
}

export interface PatchedHoles {
  /** The surface's points, and then those of the smooth patches. */
  positions: Float64Array;
  patches: HolePatch[];
  /** The rims that bound no opening in a solid: those of sheets, and those whose patch is in doubt. */
  open: Rim[];
}

/**
 * Patches for some rims of a surface that faces outward, and whose triangles count `weights` times. A flat rim gets a flat patch,
 * which goes around any rims inside it. Two rims that follow each other get a band. A bent rim gets a smooth patch
 * where the surface around it is smooth, and a taut one among sharp edges. Unless it `isForced`, a rim is closed
 * only where the winding number says that a solid ends there.
 */
export function patchHoles(
  { positions, triangles }: { positions: Float64Array; triangles: Int32Array },
  weights: Int32Array,
  rims: Rim[],
  options: HoleOptions,
  isForced: boolean = false,
): PatchedHoles {
  if (rims.length === 0) return { positions, patches: [], open: [] };
  const winding = new WindingNumber(new TriangleTree(positions, triangles), weights);
  const around = new Surroundings(positions, triangles, weights, rims);
  return new HolePatcher(positions, around, winding, areaOf(positions, triangles), options).patch(rims, isForced);
}

interface Outline {
  rim: Rim;
  box: Float64Array;
  /** Of the plane in which it encloses most. */
  normal: Float64Array;
  area: number;
}

class HolePatcher {
  private readonly blocks: Float64Array[];
  private vertexCount: number;

  constructor(
    private readonly positions: Float64Array,
    private readonly around: Surroundings,
    private readonly winding: WindingNumber,
    private readonly area: number,
    private readonly options: HoleOptions,
  ) {
    this.blocks = [positions];
    this.vertexCount = positions.length / 3;
  }

  patch(rims: Rim[], isForced: boolean): PatchedHoles {
    const outlines = rims.map((rim): Outline => {
      const normal = areaVector(this.positions, rim);
      return { rim, box: boundingBox(this.positions, rim), normal, area: normalise(normal) };
    });
    const waiting = new Set(outlines.sort((a, b) => b.area - a.area));
    const patches: HolePatch[] = [];
    const open: Rim[] = [];
    for (const outline of waiting) {
      waiting.delete(outline);
      const { rim } = outline;
      const joint = this.jointPatch(outline, waiting);
      const taut = joint ?? this.tautPatch(outline, isForced);
      const smooth = taut && !joint ? this.smoothPatch(outline, taut) : undefined;
      if (taut) patches.push({ corners: smooth ?? taut, isSmooth: !!smooth });
      else open.push(rim);
    }
    return { positions: joined(Float64Array, this.blocks), patches, open };
  }

  /** One patch for a rim and some of the `waiting` ones, which are then taken off that list. */
  private jointPatch(outer: Outline, waiting: Set<Outline>): number[] | undefined {
    const { positions: p } = this;
    const margin = this.options.epsilon + boxDiagonal(outer.box) / 8;
    const inner: Outline[] = [];
    for (const other of waiting)
      if (dot(other.normal, outer.normal) < 0 && isWithin(other.box, outer.box, margin)) inner.push(other);
    if (inner.length === 0) return undefined;
    const accept = (others: Outline[], corners: number[], mostArea: number): number[] | undefined => {
      if (!(areaOf(p, corners) <= mostArea && this.spansOpening(corners))) return undefined;
      for (const other of others) waiting.delete(other);
      return corners;
    };
    const islands = this.isFlat(outer, outer.rim) ? this.islandsIn(outer, inner) : [];
    const rims = islands.map(({ rim }) => rim);
    const between = islands.reduce((rest, { area }) => rest - area, 1.001 * outer.area);
    const flat = islands.length > 0 ? accept(islands, spanProjected(p, outer.rim, rims), between) : undefined;
    if (flat) return flat;
    for (const other of inner.slice(0, 3)) {
      const band = accept([other], spanBand(p, outer.rim, other.rim), BAND_SHARE * (outer.area + other.area));
      if (band) return band;
    }
    return undefined;
  }

  /** The rims that lie in a flat one, and not in each other. */
  private islandsIn(outer: Outline, candidates: Outline[]): Outline[] {
    const covers = ({ rim, normal }: Outline, vertex: number): boolean => {
      // The edges of a rim turn once about a point inside it.
      let angle = 0;
      const cross = new Float64Array(3);
      rim.forEach((a, i) => {
        const b = rim[(i + 1) % rim.length];
        triangleNormal(this.positions, vertex, a, b, cross);
        const [toA, toB, edge] = [
          [vertex, a],
          [vertex, b],
          [a, b],
        ].map(([u, v]) => squaredDistance(this.positions, u, v));
        angle += Math.atan2(dot(cross, normal), (toA + toB - edge) / 2);
      });
      return angle > Math.PI;
    };
    const islands: Outline[] = [];
    for (const one of candidates)
      if (this.isFlat(outer, one.rim) && covers(outer, one.rim[0]))
        if (!islands.some((other) => isWithin(one.box, other.box, 0) && covers(other, one.rim[0]))) islands.push(one);
    return islands;
  }

  private tautPatch(outline: Outline, isForced: boolean): number[] | undefined {
    const { positions, around } = this;
    const { rim } = outline;
    let corners = this.isFlat(outline, rim) ? spanProjected(positions, rim) : undefined;
    if (!corners || areaOf(positions, corners) > 1.001 * outline.area)
      corners = spanTaut(positions, rim, (a, b) => around.isEdge(a, b));
    return isForced || this.spansOpening(corners) ? corners : undefined;
  }

  private smoothPatch(outline: Outline, taut: number[]): number[] | undefined {
    const { positions: p, around } = this;
    const { epsilon, featureAngle } = this.options;
    const { rim } = outline;
    if (rim.length < FEWEST_SMOOTH_EDGES || rim.length > LONGEST_RIM || this.isFlat(outline, rim)) return undefined;
    if ((4 * areaOf(p, taut)) / this.lengthOf(rim) < NARROWEST_SMOOTH * epsilon) return undefined;
    if (around.smoothShare(rim, featureAngle) < LEAST_SMOOTH_SHARE) return undefined;
    const places = new Map(rim.map((vertex, i) => [vertex, i]));
    const mesh = new PatchMesh(
      new Float64Array(3 * rim.length).map((_, i) => p[3 * rim[Math.floor(i / 3)] + (i % 3)]),
      taut.map((vertex) => places.get(vertex)!),
      (a, b) => around.isEdge(rim[a], rim[b]),
    );
    if (!fair(mesh, around.pulls(rim))) return undefined;
    const shift = this.vertexCount - rim.length;
    this.blocks.push(mesh.positions.subarray(3 * rim.length, 3 * mesh.vertexCount));
    this.vertexCount = shift + mesh.vertexCount;
    return mesh.corners.map((vertex) => (vertex < rim.length ? rim[vertex] : vertex + shift));
  }

  private lengthOf(rim: Rim): number {
    return rim.reduce((sum, a, i) => sum + Math.sqrt(squaredDistance(this.positions, a, rim[(i + 1) % rim.length])), 0);
  }

  /** Whether some vertices lie in the plane of an outline. */
  private isFlat({ rim, normal }: Outline, vertices: number[]): boolean {
    const height = (vertex: number): number => dot(normal, this.positions.subarray(3 * vertex));
    const level = rim.reduce((sum, vertex) => sum + height(vertex), 0) / rim.length;
    const tolerance = Math.min(FLAT_EPSILONS * this.options.epsilon, (FLAT_SHARE * this.lengthOf(rim)) / rim.length);
    return vertices.every((vertex) => Math.abs(height(vertex) - level) <= tolerance);
  }

  /** Whether the winding number has a solid end on a patch. It is negative beside a sheet, and behind a patch that crosses one. */
  private spansOpening(corners: number[]): boolean {
    const miss = (point: Float64Array): number => {
      const winding = this.winding.at(point, 3);
      return winding - Math.max(0, Math.floor(winding)) - 0.5;
    };
    const isLarge = areaOf(this.positions, corners) > LARGE_SHARE * this.area;
    return isSmallBeside(this.positions, corners, miss, MOST_MISS, isLarge ? -MOST_MEAN_SHORTFALL : -Infinity);
  }
}

function isWithin(inner: Float64Array, outer: Float64Array, margin: number): boolean {
  for (let k = 0; k < 3; k++) if (inner[k] < outer[k] - margin || inner[3 + k] > outer[3 + k] + margin) return false;
  return true;
}
