import type { InputSurface } from '../../envelope/input-surface.js';
import { IntList } from '../../kernel/arrays.js';
import { dot, normalise, triangleNormal } from '../../kernel/vectors.js';
import { volumeOf } from '../mesh/geometry.js';
import { HOLE, NO_SOURCE, OUTSIDE, type TetMesh } from '../mesh/tet-mesh.js';
import { tetOf } from '../mesh/faces.js';

/** The squared secant of a slope beyond which the nearest input is taken to be beside a face, and not over it. */
const STEEPEST = 1.6;

/** How far the input lies from each face of a mesh's surface, and so how much volume each face cuts off. */
export class Offsets {
  /** The slot that stands for each face. */
  readonly slots: Int32Array;
  /** By face: its unit normal, away from the slot's tetrahedron; its area; and the input's mean height over it. */
  readonly normals: Float64Array;
  readonly areas: Float64Array;
  readonly heights: Float64Array;

  constructor(
    private readonly mesh: TetMesh,
    inputSurface: InputSurface,
  ) {
    const slots = new IntList();
    for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
      if (mesh.sources[slot] !== NO_SOURCE && mesh.leadsSurfaceFace(slot)) slots.push(slot);
    this.slots = slots.view();
    this.normals = new Float64Array(3 * slots.length);
    this.areas = new Float64Array(slots.length);
    this.heights = new Float64Array(slots.length);
    const { positions: p } = mesh;
    const [normal, point, foot] = [0, 1, 2].map(() => new Float64Array(3));
    for (let face = 0; face < slots.length; face++) {
      const slot = slots.items[face];
      const a = mesh.faceVertex(slot, 0);
      const b = mesh.faceVertex(slot, 1);
      const c = mesh.faceVertex(slot, 2);
      triangleNormal(p, a, b, c, normal);
      this.areas[face] = normalise(normal) / 2;
      this.normals.set(normal, 3 * face);
      // Three points, each halfway from the centre to a corner, give the mean of a quadratic exactly.
      for (let i = 0; i < 3 && mesh.sources[slot] !== HOLE; i++) {
        const corner = i === 0 ? a : i === 1 ? b : c;
        for (let k = 0; k < 3; k++) point[k] = (p[3 * a + k] + p[3 * b + k] + p[3 * c + k]) / 6 + p[3 * corner + k] / 2;
        inputSurface.project(point, mesh.sources[slot], foot);
        for (let k = 0; k < 3; k++) foot[k] -= point[k];
        // The way to the input along the face's normal is longer than the shortest, by the slope between the two.
        const rise = dot(foot, normal);
        if (rise !== 0) this.heights[face] += (rise * Math.min(dot(foot, foot) / (rise * rise), STEEPEST)) / 3;
      }
    }
  }

  /** By region: the volume that it would gain if its faces lay on the input. */
  gains(regionCount: number, heightOf: (face: number) => number = (face) => this.heights[face]): Float64Array {
    const gains = new Float64Array(regionCount + 1);
    this.slots.forEach((slot, face) => {
      gains[this.mesh.regions[tetOf(slot)]] += this.areas[face] * heightOf(face);
      gains[this.mesh.regionBeyond(slot)] -= this.areas[face] * heightOf(face);
    });
    return gains;
  }
}

/** Of all regions together. */
export function countElements({ regions, tetCount }: TetMesh): number {
  let count = 0;
  for (let tet = 0; tet < tetCount; tet++) if (regions[tet] > OUTSIDE) count++;
  return count;
}

/** By region, from 1 up to the highest that has an element or to `regionCount`. */
export function regionVolumes(mesh: TetMesh, regionCount: number = 0): Float64Array {
  const { regions, tetCount } = mesh;
  for (let tet = 0; tet < tetCount; tet++) if (regions[tet] > regionCount) regionCount = regions[tet];
  const volumes = new Float64Array(regionCount + 1);
  for (let tet = 0; tet < tetCount; tet++) if (regions[tet] > OUTSIDE) volumes[regions[tet]] += volumeOf(mesh, tet);
  return volumes;
}
