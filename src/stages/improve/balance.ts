// Faces whose corners lie on a curved surface cut off some of the solid: a third of a rod at four sides. Moving the
// corners off the surface, within the envelope, puts as much of each face outside it as inside.
import { CORNER, CREASE } from '../../../envelope/creases.js';
import { dot, normalise } from '../../../kernel/vectors.js';
import { Offsets, regionVolumes } from '../../measure/offsets.js';
import { HOLE, OUTSIDE } from '../../mesh/tet-mesh.js';
import { tetOf } from '../../mesh/faces.js';
import { costOfAngle } from './cost.js';
import type { Operations } from './operations.js';

/** A region is balanced if its volume is off by more than this share, which is well within the promise. */
const TOLERANCE = 0.006;
/** A face of a wall or a gap is balanced if it is off by this share of its own tolerance, in the first rounds. */
const WALL_SHARE = 0.1;
const WALL_ROUNDS = 1;
/** The smallest angle that each round may leave, in degrees. Volume comes before the last few. */
const ANGLES = [20.3, 20.3, 19, 18, 17, 16, 16, 16];
/** A step is left out if it is shorter than this share of the mean step. */
const LEAST_STEP = 0.25;
/** Keeps a vertex from sliding far along the surface to gain a little height. */
const DAMPING = 0.05;
/** A face lies on the input if it is nearer than this share of its tolerance. */
const ON_INPUT = 1e-3;

/** Brings each region to the volume that was `drawn`, leaving no element costlier than `ceiling` that was not before. */
export function* balanceVolumes(operations: Operations, drawn: Float64Array, ceiling: number): Generator<void> {
  const { mesh, constraints } = operations;
  const { inputSurface, radii } = constraints.guard.envelope;
  const regionCount = drawn.length - 1;
  const hasWalls = radii.some((radius) => radius < constraints.epsilon / 2);
  for (const [round, angle] of ANGLES.entries()) {
    const missing = regionVolumes(mesh, regionCount).map((volume, region) => drawn[region] - volume);
    const isOff = (region: number): boolean =>
      region > OUTSIDE && Math.abs(missing[region]) > TOLERANCE * drawn[region];
    const seesToWalls = hasWalls && round < WALL_ROUNDS;
    if (!seesToWalls && !missing.some((_, region) => isOff(region))) return;
    const offsets = new Offsets(mesh, inputSurface);
    const { slots, heights, areas } = offsets;

    // The heights are only sampled, so what they miss of the known volume is shared out in proportion to them.
    const gains = offsets.gains(regionCount);
    const spread = new Float64Array(regionCount + 1);
    slots.forEach((slot, face) => {
      spread[mesh.regions[tetOf(slot)]] += areas[face] * Math.abs(heights[face]);
      spread[mesh.regionBeyond(slot)] += areas[face] * Math.abs(heights[face]);
    });
    const wanted = heights.map((height, face) => {
      const [own, beyond] = [mesh.regions[tetOf(slots[face])], mesh.regionBeyond(slots[face])];
      const region = isOff(beyond) && !(isOff(own) && drawn[own] < drawn[beyond]) ? beyond : own;
      const radius = radii[mesh.sources[slots[face]]];
      if (!isOff(region))
        return seesToWalls && radius < constraints.epsilon / 2 && Math.abs(height) > WALL_SHARE * radius ? height : 0;
      const share = Math.max(-1, Math.min(1, (missing[region] - gains[region]) / spread[region] || 0));
      return height + (region === own ? share : -share) * Math.abs(height);
    });

    shiftFaces(operations, offsets, wanted, Math.min(ceiling, costOfAngle(angle)));
    yield;
  }
}

/** Moves the vertices of the surface so that its faces rise by the heights `wanted`, as far as `ceiling` allows. */
export function shiftFaces(operations: Operations, offsets: Offsets, wanted: Float64Array, ceiling: number): void {
  const { mesh, star, smoother } = operations;
  const step = new Float64Array(3);
  const fit = new StepFit(operations, offsets, wanted);
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    if (!fit.stepOf(vertex, step)) continue;
    star.gather(vertex);
    if (mesh.featureTypes[vertex] === CREASE) fit.keepFlatFaces(step);
    smoother.shift(star, step, ceiling);
  }
}

/** For each vertex, the step that best gives its faces the heights wanted, by least squares. */
class StepFit {
  /** By vertex: the sums over its faces of the area times n nᵀ, as xx, xy, xz, yy, yz, zz, and times the height and n. */
  private readonly sums: Float64Array;
  private readonly faceOf: Map<number, number> = new Map();
  private readonly leastStep: number;

  constructor(
    private readonly operations: Operations,
    private readonly offsets: Offsets,
    wanted: Float64Array,
  ) {
    const { mesh } = operations;
    const { slots, normals: n, areas } = offsets;
    const sums = (this.sums = new Float64Array(9 * mesh.vertexCount));
    let [total, count] = [0, 0];
    slots.forEach((slot, face) => {
      this.faceOf.set(slot, face);
      if (wanted[face] !== 0) [total, count] = [total + Math.abs(wanted[face]), count + 1];
      for (let corner = 0; corner < 3; corner++)
        for (let i = 0, at = 9 * mesh.faceVertex(slot, corner), end = at + 6; i < 3; i++) {
          for (let j = i; j < 3; j++) sums[at++] += areas[face] * n[3 * face + i] * n[3 * face + j];
          sums[end + i] += areas[face] * wanted[face] * n[3 * face + i];
        }
    });
    this.leastStep = (LEAST_STEP * total) / count;
  }

  /** Returns whether the step is worth taking. */
  stepOf(vertex: number, step: Float64Array): boolean {
    const { sums: s } = this;
    const { mesh, constraints } = this.operations;
    const at = 9 * vertex;
    if ((s[at + 6] === 0 && s[at + 7] === 0 && s[at + 8] === 0) || mesh.featureTypes[vertex] === CORNER) return false;
    const damping = DAMPING * (s[at] + s[at + 3] + s[at + 5]);
    const [xx, xy, xz, yy, yz, zz] = [
      s[at] + damping,
      s[at + 1],
      s[at + 2],
      s[at + 3] + damping,
      s[at + 4],
      s[at + 5] + damping,
    ];
    const [ixx, ixy, ixz] = [yy * zz - yz * yz, xz * yz - xy * zz, xy * yz - xz * yy];
    const [iyy, iyz, izz] = [xx * zz - xz * xz, xy * xz - xx * yz, xx * yy - xy * xy];
    const inverse = (1 + DAMPING) / (xx * ixx + xy * ixy + xz * ixz);
    step[0] = inverse * (ixx * s[at + 6] + ixy * s[at + 7] + ixz * s[at + 8]);
    step[1] = inverse * (ixy * s[at + 6] + iyy * s[at + 7] + iyz * s[at + 8]);
    step[2] = inverse * (ixz * s[at + 6] + iyz * s[at + 7] + izz * s[at + 8]);
    const length = Math.sqrt(dot(step, step));
    return length > Math.min(this.leastStep, 0.02 * constraints.epsilon) && length > 1e-6 * constraints.epsilon;
  }

  /** For the gathered star's vertex. A flat face is where loads are applied, and its border may only slide within it. */
  keepFlatFaces(step: Float64Array): void {
    const { mesh, star, constraints } = this.operations;
    const { normals, heights } = this.offsets;
    const planes: Float64Array[] = [];
    const takeOut = (vector: Float64Array, normal: Float64Array): void => {
      const along = dot(vector, normal);
      for (let k = 0; k < 3; k++) vector[k] -= along * normal[k];
    };
    for (let at = 2; at < star.fan.length; at += 3) {
      const source = mesh.sources[star.fan.items[at]];
      const face = this.faceOf.get(star.fan.items[at])!;
      if (source !== HOLE && Math.abs(heights[face]) > ON_INPUT * constraints.guard.envelope.radii[source]) continue;
      const normal = normals.slice(3 * face, 3 * face + 3);
      for (const plane of planes) takeOut(normal, plane);
      if (normalise(normal) < 0.1) continue;
      planes.push(normal);
      takeOut(step, normal);
    }
  }
}
