import { squaredDistance, tetrahedronVolume } from '../../../kernel/vectors.js';
import { type Metric, mapElement } from '../../mesh/metric.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { squaredEdges } from './regular-flips.js';
import type { Site } from './sites.js';

/** Boxes whose sides differ by less than this factor hold tetrahedra that are good as they are. */
const NEARLY_CUBIC = 2.8;
const IDENTITY = Float64Array.of(1, 0, 0, 1, 0, 1);

export function isStretched({ spacing, least }: Site): boolean {
  return Math.max(spacing[0], spacing[1], spacing[2]) > NEARLY_CUBIC * Math.min(least[0], least[1], least[2]);
}

/** Judges a tetrahedron in a flat or long box of a lattice as if that were a cube, and leaves others to the mesh's own metric. */
export class LatticeMetric implements Metric {
  readonly largestAngle: number;
  private readonly image: Float64Array = new Float64Array(12);
  private readonly extents: Float64Array = new Float64Array(3);
  private readonly own: Float64Array = new Float64Array(6);
  /** The vertex that was last given another's values, to try a place for it, and that other. */
  private standIn: number = -1;
  private original: number = -1;

  constructor(
    private readonly mesh: TetMesh,
    private readonly siteNear: (vertex: number) => Site | undefined,
    private readonly base: Metric | undefined,
  ) {
    this.largestAngle = base?.largestAngle ?? 179;
  }

  place(vertex: number): void {
    if (vertex === this.standIn) this.standIn = -1;
    this.base?.place(vertex);
  }

  copy(from: number, to: number): void {
    [this.original, this.standIn] = [from, to];
    this.base?.copy(from, to);
  }

  follow(vertex: number): void {
    this.base?.follow?.(vertex);
  }

  squaredLength(a: number, b: number, target: number): number {
    return this.base?.squaredLength(a, b, target) ?? squaredDistance(this.mesh.positions, a, b);
  }

  middleOf(a: number, b: number): number {
    return this.base?.middleOf(a, b) ?? 0.5;
  }

  mapOf(a: number, b: number, c: number, d: number, map: Float64Array): boolean {
    const hasBase = this.base?.mapOf(a, b, c, d, map) ?? false;
    const site = this.stretchedAt(a) ?? this.stretchedAt(b) ?? this.stretchedAt(c) ?? this.stretchedAt(d);
    if (!site) return hasBase;
    const { own, extents } = this;
    const { frame, least } = site;
    const p = this.mesh.positions;
    for (let axis = 0; axis < 3; axis++) {
      const along = (v: number): number =>
        p[3 * v] * frame[3 * axis] + p[3 * v + 1] * frame[3 * axis + 1] + p[3 * v + 2] * frame[3 * axis + 2];
      const [s, t, u, v] = [along(a), along(b), along(c), along(d)];
      extents[axis] = Math.max(Math.max(s, t, u, v) - Math.min(s, t, u, v), least[axis]);
    }
    const median = extents[0] + extents[1] + extents[2] - Math.min(...extents) - Math.max(...extents);
    own.fill(0);
    for (let axis = 0; axis < 3; axis++)
      for (let i = 0, at = 0; i < 3; i++)
        for (let j = i; j < 3; j++) own[at++] += (median / extents[axis]) * frame[3 * axis + i] * frame[3 * axis + j];
    if (this.energyIn(own, a, b, c, d) >= this.energyIn(hasBase ? map : IDENTITY, a, b, c, d)) return hasBase;
    map.set(own);
    return true;
  }

  private stretchedAt(vertex: number): Site | undefined {
    const site = this.siteNear(vertex === this.standIn ? this.original : vertex);
    return site && isStretched(site) ? site : undefined;
  }

  private energyIn(map: Float64Array, a: number, b: number, c: number, d: number): number {
    const { image } = this;
    mapElement(map, this.mesh.positions, a, b, c, d, image);
    return squaredEdges(image, 0, 1, 2, 3) ** 3 / tetrahedronVolume(image, 0, 1, 2, 3) ** 2;
  }
}
