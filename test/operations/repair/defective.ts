import { type Triangles, box, sphere, together } from '../../measure/shapes.js';
import { UNIT } from '../../features/compose/measures.js';
import { halfReversed, mapped, reversed, turned } from '../../soups.js';

export const CAVITY = reversed(box([0.25, 0.25, 0.25], [0.75, 0.75, 0.75]));
export const HOLED = { ...UNIT, triangles: UNIT.triangles.slice(6) };
const BALL = sphere(1, 8);

/** Surfaces that need more than tidying, each with the volume that was meant. */
export const DEFECTIVE: [name: string, surface: Triangles, volume: number][] = [
  ['a hole', HOLED, 1],
  ['overlapping parts', together(UNIT, box([0.5, 0.5, 0.5], [1.5, 1.5, 1.5])), 1.875],
  ['a shared wall', together(UNIT, box([1, 0, 0], [2, 1, 1], 2)), 2],
  ['parts that touch along an edge', together(UNIT, box([1, 1, 0], [2, 2, 1])), 2],
  ['parts that touch at a point', together(UNIT, box([1, 1, 1], [2, 2, 2])), 2],
  [
    'parts that touch off the axes',
    turned(together(UNIT, box([1, 1, 0], [2, 2, 1]), box([-1, -1, 1], [0, 0, 2])), 0.7),
    3,
  ],
  ['a copy turned by a billionth of a radian', together(UNIT, turned(UNIT, 1e-9)), 1],
  ['a part inside a part', together(UNIT, reversed(CAVITY)), 1],
  ['a cavity in a box with a hole', together(HOLED, CAVITY), 0.875],
  ['parts that only 64 bits keep apart', together(UNIT, box([1 + 1e-12, 0, 0], [2, 1, 1])), 2],
  ['a ball with a hole and wrong normals', halfReversed({ ...BALL, triangles: BALL.triangles.slice(3) }), 4.11],
  ['a place far from the origin', mapped(HOLED, ([x, y, z]) => [x + 1000, y, z]), 1],
];
