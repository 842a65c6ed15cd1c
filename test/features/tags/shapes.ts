import { triangleArea } from '../../../kernel/vectors.js';
import { quad, soup, together } from '../../measure/shapes.js';

/** A profile of radii and heights turned about the z axis. It faces outward if it runs upward on its outside. */
export function lathe(profile: number[][], sides = 24) {
  const at = ([r, z], i) => [
    r * Math.cos((2 * Math.PI * (i % sides)) / sides),
    r * Math.sin((2 * Math.PI * (i % sides)) / sides),
    z,
  ];
  const bands = profile.slice(1).flatMap((high, band) =>
    Array.from({ length: sides }, (_, i) => {
      const [a, b, c, d] = [at(profile[band], i), at(profile[band], i + 1), at(high, i + 1), at(high, i)];
      return profile[band][0] === 0 ? soup([a, c, d]) : high[0] === 0 ? soup([a, b, c]) : quad(a, b, c, d);
    }),
  );
  return together(...bands);
}

/** The area of a lathe's disc. */
export const discArea = (radius: number, sides = 24) => (sides / 2) * radius ** 2 * Math.sin((2 * Math.PI) / sides);

/** The area of each tag. */
export function areasOf({ positions, boundary: b, tags }) {
  const areas = {};
  tags.ids.forEach((id, face) => {
    const area = triangleArea(positions, b[3 * face], b[3 * face + 1], b[3 * face + 2]);
    areas[tags.names[id]] = (areas[tags.names[id]] ?? 0) + area;
  });
  return areas;
}
