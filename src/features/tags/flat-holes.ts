import { DisjointSets } from '../../../kernel/arrays.js';
import { mateOf, triangleOf } from '../../../kernel/edge-rings.js';
import { dot, normalise } from '../../../kernel/vectors.js';
import { Facets } from './facets.js';

/**
 * The faces that close a hole are bound to nothing, and bulge by more than epsilon. To the user a hole with a flat rim
 * is in the plane of that rim, so these facets have each such patch laid into it.
 */
export function withFlatHoles(facets: Facets, isHole: Uint8Array): Facets {
  if (!isHole.includes(1)) return facets;
  const { rings, triangles, tolerances } = facets;
  const isRim = (side: number): boolean => mateOf(rings, side) < 0 || !isHole[triangleOf(rings[side])];
  const holeSides = [...triangles.keys()].filter((side) => isHole[triangleOf(side)]);
  const sets = new DisjointSets(facets.count);
  for (const side of holeSides) if (!isRim(side)) sets.join(triangleOf(side), triangleOf(rings[side]));
  const patches = new Map<number, number[]>();
  for (const side of holeSides)
    if (!patches.get(sets.find(triangleOf(side)))?.push(side)) patches.set(sets.find(triangleOf(side)), [side]);

  const positions = facets.positions.slice();
  const pointAt = (side: number): Float64Array => positions.subarray(3 * triangles[side], 3 * triangles[side] + 3);
  const flat: [sides: number[], normal: Float64Array][] = [];
  for (const sides of patches.values()) {
    const mean = new Float64Array(3);
    for (const t of sides.map(triangleOf))
      for (let k = 0; k < 3; k++) mean[k] += facets.areas[t] * facets.normals[3 * t + k];
    if (normalise(mean) === 0) continue;
    // A rim is only within epsilon of the input's, so an axis that fits it as well is what was drawn.
    const rim = sides.filter(isRim).map(pointAt);
    for (const normal of [mean.map(Math.round), mean].filter(
      (guess) => dot(guess, guess) > 0.5 && dot(guess, guess) < 1.5,
    )) {
      const heights = Float64Array.from(rim, (point) => dot(point, normal)).sort();
      const level = heights[heights.length >> 1];
      if (!(Math.max(level - heights[0], heights.at(-1)! - level) <= tolerances.epsilon)) continue;
      for (const point of sides.map(pointAt)) {
        const height = dot(point, normal) - level;
        for (let k = 0; k < 3; k++) point[k] -= height * normal[k];
      }
      flat.push([sides, normal]);
      break;
    }
  }
  const flattened = new Facets(positions, triangles, tolerances);
  // A facet that stood upright may have been turned over.
  for (const [sides, normal] of flat) for (const side of sides) flattened.normals.set(normal, 3 * triangleOf(side));
  return flattened;
}
