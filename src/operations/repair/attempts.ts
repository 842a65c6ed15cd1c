// The ways to a sound surface, from the one that changes least to the one that always gives something.
import type { TriangleTree } from '../../../envelope/triangle-tree.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { TetsmithError } from '../../base/errors.js';
import type { Warning } from '../../base/report.js';
import type { Run } from '../../parallel/run.js';
import { emptyOperandWarning, formulaOverOperands } from '../../features/compose/assembly.js';
import { type Piece, cornersOf } from '../../features/compose/pieces.js';
import { splitByOperand } from '../../mesh/operands.js';
import type { ComposedRequest } from '../../features/compose/compose.js';
import { type Departure, sumOf } from './audit.js';
import type { Examination } from './examine.js';
import type { Finished } from './finish.js';
import type { Job } from './job.js';
import { crossedIn, exposedPieces, soundShellsOf } from './local/bodies.js';
import { type Closure, close } from './local/close.js';
import { type Body, mend } from './local/mend.js';
import { looseTriangles } from './local/loose.js';
import type { Rebuilt } from './rebuild.js';
import { tidy } from './tidy.js';
import { indicesWhere } from '../../../kernel/arrays.js';

export interface Attempt extends Finished {
  /** For each piece that came from a tetrahedral mesh, the surface that it keeps within epsilon of. */
  references: TriangleTree[];
  /** Whether the input gave no sense for a nested shell. */
  guessed: boolean;
  /** Of the triangles of a Boolean, those that were not cut away on purpose, and yet may be gone. */
  loose?: Int32Array;
  warnings: Warning[];
}

/** Yields sound surfaces for as long as it is asked. A soup without operands has been `examined`. */
export async function* attempts(
  request: ComposedRequest,
  examined: Examination | undefined,
  job: Job,
  run: Run,
): AsyncGenerator<Attempt> {
  const { soup, settings, regionRule } = request;
  if (settings.inside === 'auto' && !job.isDefeatured) {
    const operands = soup.operands ? splitByOperand(soup, (t) => soup.operands![t]) : [];
    const tidied = examined ? [examined.tidied] : run.finish('examine', 0.1, () => operands.map((one) => tidy(one)));
    const guessed = tidied.some((one) => one.guessed);
    const closures: Closure[] = [];
    for (const one of tidied) closures.push(await run.required('close', 0.2, close(one, job)));
    const local = await mendLocally(closures, request, examined, job, run);
    if (local) yield { ...local, guessed };
    const sound = examined && soundShellsOf(examined);
    if (sound && sound.closed.origins.length < closures[0].closed.origins.length) {
      const partial = await mendLocally([sound], request, examined, job, run);
      if (partial) yield { ...partial, guessed };
    }
  }
  const { rebuild } = await import('./rebuild.js');
  for await (const rebuilt of rebuild(request, job, run))
    yield { ...rebuilt, references: [rebuilt.inputSurface], warnings: regionRule.warnings ?? [] };
}

/** Cuts and joins what is closed, once the open pieces of each operand have been rebuilt by themselves. */
async function mendLocally(
  closures: Closure[],
  request: ComposedRequest,
  examined: Examination | undefined,
  job: Job,
  run: Run,
): Promise<Omit<Attempt, 'guessed'> | undefined> {
  const { plan } = request;
  if (closures.every(({ closed }) => closed.origins.length === 0)) return undefined;
  const bodies: Body[] = [];
  const references: TriangleTree[] = [];
  const departures: Departure[] = [];
  let specks = 0;
  for (const [operand, closure] of closures.entries()) {
    const { closed } = closure;
    bodies.push({ ...closed, operand, isCrossed: examined && crossedIn(closed, examined) });
    const exposed = exposedPieces(closure);
    if (!exposed) return undefined;
    const rebuilt = exposed.origins.length > 0 ? await rebuildAlone(exposed, operand, request, job, run) : 'empty';
    if (!rebuilt) return undefined;
    if (rebuilt === 'empty') continue;
    bodies.push({ ...rebuilt.surface, weights: rebuilt.surface.origins.map(() => 1), operand });
    references.push(rebuilt.inputSurface);
    specks += rebuilt.specks;
    departures.push(rebuilt.departure);
  }
  const mended = await mend(bodies, plan ? formulaOverOperands(plan) : 0, job, run);
  if (!mended) return undefined;
  const outcome = {
    ...mended,
    departure: sumOf([...departures, mended.departure]),
    references,
    specks: specks + mended.specks,
    warnings: plan?.warnings ?? [],
  };
  if (plan?.formula === undefined) return outcome;
  const filled = new Set(bodies.filter(({ origins }) => origins.length > 0).map(({ operand }) => operand));
  const empty = indicesWhere(plan.parts.length, (i) => !plan.parts[i].operands.some((operand) => filled.has(operand)));
  const warnings = [...outcome.warnings, ...Array.from(empty, emptyOperandWarning)];
  return { ...outcome, warnings, loose: looseTriangles(request.soup, bodies, job.epsilon) };
}

/** Rebuilds the triangles of the soup that some pieces of an operand stand for, repeats included. */
async function rebuildAlone(
  pieces: Piece,
  operand: number,
  request: ComposedRequest,
  job: Job,
  run: Run,
): Promise<Rebuilt | 'empty' | undefined> {
  const { soup } = request;
  const own = splitByOperand(soup, (t) => soup.operands?.[t] ?? 0)[operand];
  const wanted = new Set(pieces.origins);
  const firsts = new IndexTable();
  const chosen = own.origins.filter((origin, t) => {
    const [a, b, c] = own.triangles.subarray(3 * t, 3 * t + 3);
    return wanted.has(firsts.claimUnordered(a, b, c, origin));
  });
  const alone: ComposedRequest = {
    ...request,
    soup: { positions: soup.positions, triangles: cornersOf(soup.triangles, chosen) },
    regionRule: { count: 1, regions: (solidOf) => solidOf(0), focus: request.regionRule.focus },
  };
  const { rebuild } = await import('./rebuild.js');
  try {
    for await (const rebuilt of rebuild(alone, { ...job, kindOf: (t) => job.kindOf(chosen[t]) }, run)) {
      const origins = rebuilt.surface.origins.map((t) => (t < 0 ? t : chosen[t]));
      return { ...rebuilt, surface: { ...rebuilt.surface, origins } };
    }
  } catch (error) {
    if (error instanceof TetsmithError && error.code === 'no-solid') return 'empty';
    throw error;
  }
  return undefined;
}
