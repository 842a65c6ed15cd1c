// Hollows a sound solid inward and drills drains into it. Its outside is cut only by the drills.
import { TriangleTree } from '../../../../envelope/triangle-tree.js';
import { triangleCentre } from '../../../../kernel/vectors.js';
import { TetsmithError } from '../../../base/errors.js';
import { figure, place } from '../../../base/figures.js';
import type { Warning } from '../../../base/report.js';
import { type Piece } from '../../../features/compose/pieces.js';
import type { RepairOptions } from '../../../options/repair-options.js';
import { type Frame, workingLength } from '../../../options/settings.js';
import type { Run } from '../../../parallel/run.js';
import type { Job } from '../job.js';
import { type Body, mend } from '../local/mend.js';
import { cavityOf } from './cavity.js';
import { Drilling } from './drain.js';
import { indicesWhere } from '../../../../kernel/arrays.js';

/** A drain may pass this many walls, and a diameter more. Where the solid is full for longer, it would be a tunnel. */
const LONGEST_DRAIN = 3;
/** In epsilons. */
const THINNEST_WALL = 0.5;
const NARROWEST_DRAIN = 0.1;

const TOO_THIN: Warning = {
  code: 'not-hollowed',
  message: 'the solid is nowhere thick enough for a cavity inside walls of that thickness, and stays full',
};

/** New faces take the origin of the nearest old one. */
export async function hollow(
  solid: Piece,
  { hollow: thickness, drain: drains = [] }: RepairOptions,
  frame: Frame,
  job: Job,
  run: Run,
): Promise<{ surface: Piece; warnings: Warning[] }> {
  const wall = thickness === undefined ? Infinity : workingLength(thickness, frame);
  const refuse = (what: string, least: number): never => {
    throw new TetsmithError(
      'bad-option',
      `${what} must be at least ${figure((least * job.epsilon) / frame.scale, 2)}; a smaller --epsilon allows less`,
    );
  };
  if (wall < THINNEST_WALL * job.epsilon) refuse('hollow', THINNEST_WALL);
  if (drains.some((drain) => drain[3] * frame.scale < NARROWEST_DRAIN * job.epsilon))
    refuse("a drain's diameter", NARROWEST_DRAIN);

  const cavity = wall < frame.diagonal / 2 ? await run.required('hollow', 0.99, cavityOf(solid, wall)) : undefined;
  // The cavity faces inward, so with the solid it is one operand; rounding may make it cross itself.
  const surface = cavity?.origins.length ? await combine(solid, [cavity], 0, job, run) : solid;
  if (drains.length === 0) return { surface, warnings: surface === solid ? [TOO_THIN] : [] };

  const drilling = new Drilling(surface);
  const drills = drains.map(([x, y, z, diameter]) => {
    const found = drilling.drillAt(
      Float64Array.of(x, y, z).map((value) => value * frame.scale),
      diameter * frame.scale,
    );
    if (found && found.depth <= LONGEST_DRAIN * wall + diameter * frame.scale) return found.drill;
    const cause = found
      ? `the nearest cavity is ${figure(found.depth / frame.scale)} below the surface there; choose a place where the solid is thicker`
      : `the solid has no cavity; ${thickness === undefined ? 'add --hollow' : 'it is too thin for that --hollow'}`;
    throw new TetsmithError('bad-option', `the drain at ${place([x, y, z])} leads nowhere: ${cause}`);
  });
  return { surface: await combine(surface, drills, 1, job, run), warnings: [] };
}

/** Adds some pieces to a solid's own operand, or as operand 1 takes them from it. */
async function combine(solid: Piece, others: Piece[], operand: number, job: Job, run: Run): Promise<Piece> {
  const count = solid.origins.length;
  const bodies: Body[] = [
    {
      ...solid,
      origins: indicesWhere(count, () => true),
      weights: solid.origins.map(() => 1),
      operand: 0,
      isCrossed: () => false,
    },
    ...others.map((piece) => ({
      ...piece,
      origins: piece.origins.map(() => count),
      weights: piece.origins.map(() => 1),
      operand,
    })),
  ];
  const kindOf = (t: number): number =>
    t === count ? 0 : solid.origins[t] < 0 ? 1 : 2 + job.fineKindOf(solid.origins[t]);
  const formula = { operation: 'subtract' as const, operands: [0, 1] };
  const mended = await mend(bodies, formula, { ...job, isBoolean: true, fineKindOf: kindOf }, run);
  if (!mended)
    throw new TetsmithError('no-solid', 'hollowing and drilling leave no sound solid; try other sizes or places');
  const { positions, triangles: c, origins } = mended.surface;
  const tree = new TriangleTree(solid.positions, solid.triangles);
  const centre = new Float64Array(3);
  let nearest = -1;
  const inherited = origins.map((origin, t) => {
    if (origin < count) return solid.origins[origin];
    triangleCentre(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2], centre);
    return solid.origins[(nearest = tree.nearest(centre, nearest))];
  });
  return { positions, triangles: c, origins: inherited };
}
