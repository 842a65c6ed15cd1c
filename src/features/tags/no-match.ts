import { TetsmithError } from '../../base/errors.js';
import { figure, place } from '../../base/figures.js';
import type { Point } from '../../base/types.js';
import type { Selector, TagRule } from '../../options/selectors.js';
import type { Facets } from './facets.js';
import { extentOf, levelOf } from './match.js';

/** The error for a rule that takes none of some facets, which says what lies nearest. They are `scale` times the model. */
export function noMatch({ text, selector }: TagRule, facets: Facets, scale: number): TetsmithError {
  const advice = nearest(selector, facets, scale);
  return new TetsmithError('bad-option', `the tag ${JSON.stringify(text)} matches no face: ${advice}`);
}

function nearest(selector: Selector, facets: Facets, scale: number): string {
  const length = (x: number): string => figure(x / scale, 7);
  const centre = (t: number): string => place([0, 1, 2].map((k) => facets.centreOf(t, k) / scale) as Point);
  const best = (distanceOf: (t: number) => number): number => {
    let [found, least] = [-1, Infinity];
    for (let t = 0; t < facets.count; t++) {
      const distance = facets.isSliver[t] ? Infinity : distanceOf(t);
      if (distance < least) [found, least] = [t, distance];
    }
    return found;
  };

  if (selector.kind === 'plane') {
    const { axis, level } = selector;
    const [letter, extent] = ['xyz'[axis], extentOf(facets, axis)];
    const target = typeof level === 'number' ? level : extent[level];
    const span = `${letter} runs from ${length(extent.min)} to ${length(extent.max)}`;
    const flat = best((t) => Math.abs((levelOf(facets, t, axis) ?? Infinity) - target));
    if (flat >= 0) return `the nearest flat face is at ${letter}=${length(facets.centreOf(flat, axis))}, and ${span}`;
    const close = best((t) => Math.abs(facets.centreOf(t, axis) - target));
    return `no face is square to ${letter}, and ${span}; the nearest is at ${centre(close)}, and at: or box: takes a curved one`;
  }
  if (selector.kind === 'normal') {
    const t = best((one) => -facets.facing(one, selector.direction));
    const degrees = (Math.acos(Math.min(1, facets.facing(t, selector.direction))) * 180) / Math.PI;
    const normal = Array.from(facets.normals.subarray(3 * t, 3 * t + 3), (x) => Number(x.toFixed(3)));
    return `the nearest normal is ${normal}, which is ${figure(degrees, 3)}° off, at ${centre(t)}`;
  }

  // The nearest points of a surface and of a box, by going to and fro between them.
  const box = selector.kind === 'box' ? selector.box : [...selector.point, ...selector.point];
  const { tree } = facets;
  let point = Float64Array.of(0, 1, 2).map((k) => (box[k] + box[3 + k]) / 2);
  for (let step = 0; step < 8; step++) {
    tree.nearest(point);
    point = tree.closest.map((x, k) => Math.max(box[k], Math.min(x, box[3 + k])));
  }
  const there = place(Array.from(tree.closest, (x) => x / scale) as Point);
  return tree.distance > facets.slack
    ? `the nearest is ${figure(tree.distance / scale)} from the box, at ${there}`
    : `the box meets the boundary at ${there}, but holds less than a face of it`;
}
