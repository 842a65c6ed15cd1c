import { tetrahedronVolume } from '../../../kernel/vectors.js';
import { findNeighbours, tetOf } from '../../mesh/faces.js';
import { Locator } from '../../mesh/locator.js';
import type { TensorField } from '../../mesh/tensor-metric.js';
import { trace } from '../../mesh/tensor.js';

/** A walk that takes longer is going in circles, or has far to go, and gives way to a search. */
const MOST_STEPS = 40;
/** A point is in an element down to the first weight, and down to the second if it lies beyond the boundary there. */
const INSIDE = -1e-9;
const JUST_OUTSIDE = -0.5;
/** How many elements a mesh of unit edges has in a unit of volume. Regular ones would be 8.5, but cannot fill space. */
const ELEMENTS_A_VOLUME = 11;
/** The weights of the other three corners at each point of Gauss's four-point rule. */
const GAUSS = (5 - Math.sqrt(5)) / 20;

/** Tetrahedra at the working scale, with a log map at each vertex. */
export interface Samples {
  positions: Float64Array;
  tetrahedra: Uint32Array;
  logMaps: Float64Array;
}

/** Log maps interpolated linearly over a mesh. Beyond it they are those of the nearest element. */
export class InterpolatedField implements TensorField {
  /** After `logMapAt`: the point of the mesh that the values are from. */
  readonly foot: Float64Array = new Float64Array(3);
  private readonly locator: Locator;
  private readonly neighbours: Int32Array;

  constructor(private readonly samples: Samples) {
    const { positions, tetrahedra } = samples;
    this.locator = new Locator(positions, tetrahedra);
    this.neighbours = findNeighbours(Int32Array.from(tetrahedra), positions.length / 3);
  }

  logMapAt(point: Float64Array, hint: number, out: Float64Array): number {
    const { locator, foot } = this;
    const { positions, tetrahedra, logMaps } = this.samples;
    for (let k = 0; k < 3; k++) locator.point[k] = point[k];
    const tet = this.locate(Math.max(hint, 0));
    const weights = locator.weigh(tet);
    let total = 0;
    for (let k = 0; k < 4; k++) total += Math.max(weights[k], 0);
    for (let i = 0; i < 6; i++) out[i] = foot[i >> 1] = 0;
    for (let k = 0; k < 4; k++) {
      const vertex = tetrahedra[4 * tet + k];
      const weight = total < Infinity ? Math.max(weights[k], 0) / total : 0.25;
      for (let i = 0; i < 6; i++) out[i] += weight * logMaps[6 * vertex + i];
      for (let i = 0; i < 3; i++) foot[i] += weight * positions[3 * vertex + i];
    }
    return tet;
  }

  /** Walks toward the point, each time through the inner face that it is farthest beyond. */
  private locate(tet: number): number {
    const { locator, neighbours } = this;
    for (let step = 0; step < MOST_STEPS; step++) {
      const weights = locator.weigh(tet);
      let exit = -1;
      let least = INSIDE;
      let isNear = true;
      for (let k = 0; k < 4; k++) {
        isNear &&= weights[k] > JUST_OUTSIDE;
        if (!(weights[k] < least) || neighbours[4 * tet + k] < 0) continue;
        least = weights[k];
        exit = 4 * tet + k;
      }
      if (exit < 0 && isNear) return tet;
      if (exit < 0) break;
      tet = tetOf(neighbours[exit]);
    }
    return locator.nearest(tet);
  }
}

/** About how many elements a mesh of unit edges has, where the shape is not what limits them. */
export function elementsAskedFor({ positions, tetrahedra: c, logMaps }: Samples): number {
  let volume = 0;
  for (let at = 0; at < c.length; at += 4) {
    let sum = 0;
    for (let k = 0; k < 4; k++) sum += trace(logMaps, 6 * c[at + k]);
    let density = 0;
    for (let k = 0; k < 4; k++) density += Math.exp(GAUSS * sum + (1 - 4 * GAUSS) * trace(logMaps, 6 * c[at + k])) / 4;
    volume += density * Math.abs(tetrahedronVolume(positions, c[at], c[at + 1], c[at + 2], c[at + 3]));
  }
  return ELEMENTS_A_VOLUME * volume;
}

/** A field at the vertices of some tetrahedra. */
export function sampled(field: TensorField, { positions, tetrahedra }: Omit<Samples, 'logMaps'>): Samples {
  const logMaps = new Float64Array(2 * positions.length);
  let hint = -1;
  for (const v of new Set(tetrahedra))
    hint = field.logMapAt(positions.subarray(3 * v, 3 * v + 3), hint, logMaps.subarray(6 * v, 6 * v + 6));
  return { positions, tetrahedra, logMaps };
}
