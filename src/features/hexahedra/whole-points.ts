import { tetrahedronVolume } from '../../../kernel/vectors.js';
import type { Point } from '../../base/types.js';
import { nearestAxis } from './frames.js';
import type { Links } from './links.js';

/** An element is at a singularity of the lattice if a phase along one of its edges is off by more than this. */
const MOST_STRAIN = 0.36;
/** Where an element holds more cells than this, or crosses more rows, the frames lie askew to a thin wall. It is left as it is. */
const MOST_CELLS = 1.5;
const MOST_ROWS = 8;
/** A point on a face must not fall between the two elements there. */
const SLACK = 1e-6;

export interface WholePoint {
  point: Point;
  /** The element that holds it, and the nearest corner of that. */
  element: number;
  vertex: number;
  strain: number;
}

/** The points at which all three phases are whole, the least strained first. One on a face or an edge comes several times. */
export function wholePoints(
  corners: Int32Array,
  size: 3 | 4,
  links: Links,
  turns: Float32Array,
  phases: Float64Array,
): WholePoint[] {
  const { positions, frames } = links;
  const found: WholePoint[] = [];
  // The element's corners in the lattice's coordinates, and then the point in hand.
  const image = new Float64Array(15);
  const [low, high, weights] = [3, 3, 4].map((length) => new Float64Array(length));
  for (let element = 0; size * element < corners.length; element++) {
    const own = corners.subarray(size * element, size * (element + 1));
    const strain = unwrap(own, links, turns, phases, image);
    if (strain > MOST_STRAIN) continue;
    if (size === 3) {
      // A triangle of the plane is the base of a tetrahedron that does not reach the lattice's next plane.
      const { axis } = nearestAxis(frames, own[0], [0, 0, 1]);
      image.copyWithin(9, 0, 3);
      image[9 + axis] += frames[9 * own[0] + 3 * axis + 2] / 2;
    }
    const volume = tetrahedronVolume(image, 0, 1, 2, 3);
    if (!(volume > 1e-7 && volume < MOST_CELLS) || image.some((x, i) => i < 12 && Math.abs(x) > MOST_ROWS)) continue;
    for (let k = 0; k < 3; k++) {
      low[k] = Math.ceil(Math.min(image[k], image[3 + k], image[6 + k], image[9 + k]) - SLACK);
      high[k] = Math.max(image[k], image[3 + k], image[6 + k], image[9 + k]) + SLACK;
    }
    for (image[12] = low[0]; image[12] <= high[0]; image[12]++)
      for (image[13] = low[1]; image[13] <= high[1]; image[13]++)
        for (image[14] = low[2]; image[14] <= high[2]; image[14]++) {
          weights[1] = tetrahedronVolume(image, 0, 4, 2, 3) / volume;
          weights[2] = tetrahedronVolume(image, 0, 1, 4, 3) / volume;
          weights[3] = tetrahedronVolume(image, 0, 1, 2, 4) / volume;
          weights[0] = 1 - weights[1] - weights[2] - weights[3];
          if (Math.min(weights[0], weights[1], weights[2], weights[3]) < -SLACK) continue;
          const point: Point = [0, 0, 0];
          for (let i = 0; i < size; i++) for (let k = 0; k < 3; k++) point[k] += weights[i] * positions[3 * own[i] + k];
          found.push({ point, element, vertex: own[weights.indexOf(Math.max(...weights))], strain });
        }
  }
  return found.sort((a, b) => a.strain - b.strain);
}

/** Writes the lattice's coordinates of an element's corners, as its first one sees them. Returns the worst strain. */
function unwrap(
  corners: Int32Array,
  { graph, nodes, senses }: Links,
  turns: Float32Array,
  phases: Float64Array,
  image: Float64Array,
): number {
  const first = corners[0];
  let strain = 0;
  for (let k = 0; k < 3; k++) image[k] = phases[3 * first + k];
  for (let i = 1; i < corners.length; i++) {
    let edge = graph.starts[first];
    while (graph.others[edge] !== corners[i]) edge++;
    for (let k = 0, link = 3 * edge; k < 3; k++, link++) {
      const expected = image[k] + turns[link];
      const phase = senses[link] * phases[nodes[link]];
      image[3 * i + k] = phase + Math.round(expected - phase);
      strain = Math.max(strain, Math.abs(image[3 * i + k] - expected));
    }
  }
  return strain;
}
