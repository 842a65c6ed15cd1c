import type { Quality } from '../base/report.js';
import { type WorkerPool, alone } from '../parallel/worker-pool.js';
import { type Pass, pass, startPass } from '../parallel/pass.js';
import type { Point } from '../base/types.js';
import { Tally, type TallyState } from './tally.js';

const DEGREES = 180 / Math.PI;
const DIHEDRAL_BIN = 10;
const DIHEDRAL_EDGES = Array.from({ length: 180 / DIHEDRAL_BIN + 1 }, (_, i) => i * DIHEDRAL_BIN);
const ENERGY_EDGES = [3, 3.5, 4, 5, 6, 8, 10, 20, 50, 100, 1000];
const RADIUS_RATIO_EDGES = Array.from({ length: 11 }, (_, i) => i / 10);
const RADIUS_EDGE_EDGES = [0.6, 0.8, 1, 1.2, 1.5, 2, 3, 5, 10, 100];
/** Volumes have no natural unit, so their bins halve this many times from the largest. */
const VOLUME_BINS = 12;

// What `measureShape` writes after the six dihedral angles.
export const ENERGY = 6;
const RADIUS_RATIO = 7;
const RADIUS_EDGE = 8;
const VOLUME = 9;
export const SHAPE_SIZE = 10;

interface Elements {
  positions: Float64Array;
  tetrahedra: ArrayLike<number>;
  /** Gets the volume of each. */
  volumes: Float64Array;
}

export interface Measures {
  quality: Quality;
  volume: number;
}

export const tallyShapes: Pass<Elements, TallyState[]> = pass('quality', tallyRun);

/**
 * The shape of a mesh's elements, and its volume. An inverted element has the shape of its mirror image and a negative
 * volume; a flat one has infinite energy.
 */
export function measureQuality(positions: Float64Array, tetrahedra: ArrayLike<number>): Measures {
  return alone((pool) => startMeasuring(positions, tetrahedra, pool));
}

/** Sets a pool's workers to the same, and returns what finishes it. */
export function startMeasuring(
  positions: Float64Array,
  tetrahedra: ArrayLike<number>,
  pool: WorkerPool,
): Generator<unknown, Measures> {
  const elements = { positions, tetrahedra, volumes: pool.allocate(Float64Array, tetrahedra.length / 4) };
  return sumUp(elements, startPass(pool, tallyShapes, elements, elements.volumes.length));
}

function newTallies(): Tally[] {
  return [
    new Tally(DIHEDRAL_EDGES, 'lowest'),
    new Tally(ENERGY_EDGES, 'highest'),
    new Tally(RADIUS_RATIO_EDGES, 'lowest'),
    new Tally(RADIUS_EDGE_EDGES, 'highest'),
  ];
}

function tallyRun({ positions, tetrahedra, volumes }: Elements, from: number, to: number): Tally[] {
  const tallies = newTallies();
  const [dihedral, energy, radiusRatio, radiusEdge] = tallies;
  const shape = new Float64Array(SHAPE_SIZE);
  for (let t = from; t < to; t++) {
    measureShape(positions, tetrahedra, t, shape);
    for (let i = 0; i < 6; i++) dihedral.add(shape[i], t, (shape[i] / (DIHEDRAL_BIN + 1e-9)) | 0);
    energy.add(shape[ENERGY], t);
    radiusRatio.add(shape[RADIUS_RATIO], t);
    radiusEdge.add(shape[RADIUS_EDGE], t);
    volumes[t] = shape[VOLUME];
  }
  return tallies;
}

function* sumUp(
  { positions, tetrahedra, volumes }: Elements,
  runs: Generator<unknown, TallyState[][]>,
): Generator<unknown, Measures> {
  const tallies = newTallies();
  for (const run of yield* runs) tallies.forEach((tally, i) => tally.merge(run[i]));
  const [dihedral, energy, radiusRatio, radiusEdge, volume] = [...tallies, tallyVolumes(volumes)].map((tally) =>
    tally.distribution((t) => elementCentre(positions, tetrahedra, t)),
  );
  return { quality: { dihedral, energy, radiusRatio, radiusEdge, volume }, volume: volume.mean * volumes.length };
}

/** The `count` elements with the smallest dihedral angles, the worst first. */
export function worstElements(
  positions: Float64Array,
  tetrahedra: ArrayLike<number>,
  count: number,
): { element: number; dihedral: number; energy: number; at: Point }[] {
  const worst: ReturnType<typeof worstElements> = [];
  const shape = new Float64Array(SHAPE_SIZE);
  for (let element = 0; element < tetrahedra.length / 4; element++) {
    measureShape(positions, tetrahedra, element, shape);
    const dihedral = Math.min(shape[0], shape[1], shape[2], shape[3], shape[4], shape[5]);
    if (worst.length === count && dihedral >= worst[count - 1].dihedral) continue;
    worst.push({ element, dihedral, energy: shape[ENERGY], at: elementCentre(positions, tetrahedra, element) });
    worst.sort((a, b) => a.dihedral - b.dihedral).splice(count);
  }
  return worst;
}

/** The smallest dihedral angle of each element, in degrees. */
export function smallestAngles(positions: Float64Array, tetrahedra: ArrayLike<number>): Float32Array {
  const shape = new Float64Array(SHAPE_SIZE);
  return new Float32Array(tetrahedra.length / 4).map((_, element) => {
    measureShape(positions, tetrahedra, element, shape);
    return Math.min(shape[0], shape[1], shape[2], shape[3], shape[4], shape[5]);
  });
}

export function elementCentre(positions: Float64Array, tetrahedra: ArrayLike<number>, element: number): Point {
  const centre: Point = [0, 0, 0];
  for (let i = 4 * element; i < 4 * element + 4; i++)
    for (let k = 0; k < 3; k++) centre[k] += positions[3 * tetrahedra[i] + k] / 4;
  return centre;
}

function tallyVolumes(volumes: Float64Array): Tally {
  let largest = 0;
  for (let t = 0; t < volumes.length; t++) if (volumes[t] > largest) largest = volumes[t];
  const edges = Array.from({ length: VOLUME_BINS + 1 }, (_, i) => (i === 0 ? 0 : largest / 2 ** (VOLUME_BINS - i)));
  const tally = new Tally(edges, 'lowest');
  for (let t = 0; t < volumes.length; t++) tally.add(volumes[t], t);
  return tally;
}

// prettier-ignore
export function measureShape(p: Float64Array, tetrahedra: ArrayLike<number>, t: number, shape: Float64Array): void {
  const a = 3 * tetrahedra[4 * t];
  const b = 3 * tetrahedra[4 * t + 1];
  const c = 3 * tetrahedra[4 * t + 2];
  const d = 3 * tetrahedra[4 * t + 3];
  // The edges from the first corner, in units of the element's own size, so that no product under- or overflows.
  const size =
    Math.abs(p[b] - p[a]) + Math.abs(p[b + 1] - p[a + 1]) + Math.abs(p[b + 2] - p[a + 2]) +
    Math.abs(p[d] - p[c]) + Math.abs(p[d + 1] - p[c + 1]) + Math.abs(p[d + 2] - p[c + 2]) || 1;
  const scale = 1 / size;
  const ux = (p[b] - p[a]) * scale, uy = (p[b + 1] - p[a + 1]) * scale, uz = (p[b + 2] - p[a + 2]) * scale;
  const vx = (p[c] - p[a]) * scale, vy = (p[c + 1] - p[a + 1]) * scale, vz = (p[c + 2] - p[a + 2]) * scale;
  const wx = (p[d] - p[a]) * scale, wy = (p[d + 1] - p[a + 1]) * scale, wz = (p[d + 2] - p[a + 2]) * scale;
  // The area vectors of the faces opposite each corner, which all point inward or all outward, and sum to zero.
  const bx = vy * wz - vz * wy, by = vz * wx - vx * wz, bz = vx * wy - vy * wx;
  const cx = wy * uz - wz * uy, cy = wz * ux - wx * uz, cz = wx * uy - wy * ux;
  const dx = uy * vz - uz * vy, dy = uz * vx - ux * vz, dz = ux * vy - uy * vx;
  const ax = -bx - cx - dx, ay = -by - cy - dy, az = -bz - cz - dz;
  const areaA = Math.sqrt(ax * ax + ay * ay + az * az);
  const areaB = Math.sqrt(bx * bx + by * by + bz * bz);
  const areaC = Math.sqrt(cx * cx + cy * cy + cz * cz);
  const areaD = Math.sqrt(dx * dx + dy * dy + dz * dz);
  shape[0] = (ax * bx + ay * by + az * bz) / (areaA * areaB);
  shape[1] = (ax * cx + ay * cy + az * cz) / (areaA * areaC);
  shape[2] = (ax * dx + ay * dy + az * dz) / (areaA * areaD);
  shape[3] = (bx * cx + by * cy + bz * cz) / (areaB * areaC);
  shape[4] = (bx * dx + by * dy + bz * dz) / (areaB * areaD);
  shape[5] = (cx * dx + cy * dy + cz * dz) / (areaC * areaD);
  // A face of no area gives NaN, which counts as an angle of zero.
  for (let i = 0; i < 6; i++) shape[i] = shape[i] > -1 ? Math.acos(shape[i] < 1 ? -shape[i] : -1) * DEGREES : 0;

  const uu = ux * ux + uy * uy + uz * uz;
  const vv = vx * vx + vy * vy + vz * vz;
  const ww = wx * wx + wy * wy + wz * wz;
  const uv = (ux - vx) * (ux - vx) + (uy - vy) * (uy - vy) + (uz - vz) * (uz - vz);
  const uw = (ux - wx) * (ux - wx) + (uy - wy) * (uy - wy) + (uz - wz) * (uz - wz);
  const vw = (vx - wx) * (vx - wx) + (vy - wy) * (vy - wy) + (vz - wz) * (vz - wz);
  const determinant = ux * bx + uy * by + uz * bz;
  const sixVolumes = Math.abs(determinant);
  const ox = uu * bx + vv * cx + ww * dx, oy = uu * by + vv * cy + ww * dy, oz = uu * bz + vv * cz + ww * dz;
  const circumradius = sixVolumes > 0 ? Math.sqrt(ox * ox + oy * oy + oz * oz) / (2 * sixVolumes) : Infinity;
  shape[ENERGY] = sixVolumes > 0 ? (uu + vv + ww + uv + uw + vw) / Math.cbrt(16 * sixVolumes * sixVolumes) : Infinity;
  shape[RADIUS_RATIO] = (3 * sixVolumes) / ((areaA + areaB + areaC + areaD) * circumradius) || 0;
  shape[RADIUS_EDGE] = circumradius / Math.sqrt(Math.min(uu, vv, ww, uv, uw, vw));
  shape[VOLUME] = (determinant * size * size * size) / 6;
}
