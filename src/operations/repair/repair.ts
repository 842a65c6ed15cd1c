import type { Piece } from '../../features/compose/pieces.js';
import { TetsmithError } from '../../base/errors.js';
import { type SurfaceInput, checkSurface, roughMeasures } from '../../pipeline/intake.js';
import type { Request } from '../../pipeline/request.js';
import type { ComposedRequest } from '../../features/compose/compose.js';
import { requestOf } from '../request.js';
import { Run } from '../../parallel/run.js';
import { inModelUnits } from '../../measure/patches.js';
import { solidWarnings, tagsOf } from '../../pipeline/summary.js';
import type { Surface } from '../../base/types.js';
import { enclosedVolume, topologyOf } from '../../measure/shape.js';
import { type Departure, auditRepair } from './audit.js';
import { measureChange, tallyKept } from './change.js';
import { type Examination, examine } from './examine.js';
import { checkOptions } from '../../options/definition.js';
import { REPAIR_OPTIONS, type RepairOptions, meshOptionsOf } from '../../options/repair-options.js';
import { choosePrecision, singlePrecision } from './precision.js';
import { type Job, jobOf } from './job.js';
import type { RepairReport } from './report.js';
import { chooseShells, findShells, onlyShells } from './shells.js';
import { findFaults } from './verify.js';

/** A sound surface on shared vertices. It keeps the input's `tags` and `appearance`, and unless it is a Boolean, its `parts`. */
export interface RepairResult extends Surface {
  report: RepairReport;
}

/** A verified surface, and the part of the report that it settles. */
interface Sound {
  surface: Piece;
  /** The request whose soup its origins refer to. */
  request: ComposedRequest;
  departure: Departure;
  facts: Pick<
    RepairReport,
    'action' | 'droppedSpecks' | 'holesClosed' | 'holeArea' | 'distances' | 'lost' | 'warnings'
  >;
}

/**
 * Makes a soup, or a Boolean of soups, into a surface that is closed, faces outward, is a manifold, and has no triangle
 * that is degenerate or crosses another. That is verified, exactly, before it is returned.
 *
 * @example
 * const { positions, triangles, report } = await repair(soup, { precision: 'single' });
 * console.log(report.action, report.holesClosed);
 */
export async function repair(input: SurfaceInput, options: RepairOptions = {}): Promise<RepairResult> {
  const run = new Run(options);
  const warnings = checkOptions(REPAIR_OPTIONS, options);
  const shared = meshOptionsOf(options);
  const request = requestOf(input, shared);
  // Walls are part of the repair, so the input is examined without them.
  const plain = options.thickness === undefined ? request : requestOf(input, { epsilon: shared.epsilon });
  const examined = input.formula === undefined ? await run.required('examine', 0.1, examine(plain.soup)) : undefined;
  const kept = examined && run.finish('verify', 0.1, () => keepIfSound(examined, plain, options));
  const jobFor = (own: ComposedRequest): Job => jobOf(own, options, input.tags && own.tags?.ids, !!input.appearance);
  const sound = kept ?? (await makeSound(request, examined, jobFor(request), run));

  const { frame, settings, strays } = sound.request;
  const { scale } = frame;
  const all = findShells(sound.surface);
  const chosen = chooseShells(all, options.fillCavities, options.keepLargest);
  const solid = chosen.length < all.length ? onlyShells(sound.surface, chosen) : sound.surface;
  const hollowed =
    options.hollow !== undefined || options.drain?.length
      ? await (await import('./hollow/hollow.js')).hollow(solid, options, frame, jobFor(sound.request), run)
      : { surface: solid, warnings: [] };
  const { surface } = hollowed;
  const hasParts = input.parts && input.formula === undefined;
  const carried =
    input.appearance || hasParts
      ? (await import('./carry.js')).carryOver(checkSurface(input), surface, sound.request)
      : {};

  return run.finish('verify', 1, () => {
    const { shape, warnings: changes } = auditRepair(sound.surface, surface, sound.departure, sound.request);
    const [partsBefore, partsAfter] = [all, chosen].map((list) => list.filter(({ volume }) => volume > 0).length);
    const { volume } = shape.regions[0];
    const report: RepairReport = {
      ...sound.facts,
      action: sound.facts.action === 'none' && solid !== sound.surface ? 'tidied' : sound.facts.action,
      found: examined?.found,
      vertices: surface.positions.length / 3,
      triangles: surface.origins.length,
      ...tallyKept(surface, sound.request),
      volume,
      parts: shape.parts,
      cavities: shape.cavities,
      shape,
      droppedParts: partsBefore - partsAfter,
      filledCavities: options.fillCavities ? all.length - partsBefore : 0,
      hollowedVolume:
        surface === solid ? 0 : enclosedVolume(solid.positions, solid.triangles) / scale / scale / scale - volume,
      epsilon: settings.epsilon / scale,
      seconds: run.seconds,
      lost: [...sound.facts.lost, ...strays],
      warnings: [
        ...warnings,
        ...sound.facts.warnings,
        ...solidWarnings(strays, 0, { guessed: false }, settings),
        ...changes,
        ...hollowed.warnings,
      ],
    };
    return {
      positions: surface.positions.map((x) => x / scale),
      triangles: Uint32Array.from(surface.triangles),
      parts: hasParts ? carried.parts : undefined,
      ...(hasParts && carried.solids && { solids: carried.solids }),
      tags: input.tags && tagsOf(surface.origins, sound.request.tags),
      ...(carried.appearance && { appearance: carried.appearance }),
      unit: input.unit,
      space: input.space,
      report,
    };
  });
}

/** The input itself, if tidying is all that it needs. */
function keepIfSound({ found, tidied }: Examination, request: Request, options: RepairOptions): Sound | undefined {
  const { precision, shell, defeature, inside = 'auto' } = options;
  const isUntouched = Object.values(found).every((count) => count === 0);
  const mayBeSound = found.openEdges === 0 && found.intersections === 0 && tidied.origins.length > 0;
  // The other rules agree with `auto` on a sound surface, but for the cavities that a flood cannot reach.
  if (
    !mayBeSound ||
    shell ||
    defeature !== undefined ||
    (inside !== 'auto' && !isUntouched) ||
    findFaults(tidied, false).length > 0
  )
    return undefined;
  if (inside === 'flood' && findShells(tidied).some(({ parent }) => parent)) return undefined;

  const { frame, settings } = request;
  const rounding =
    precision === 'single' ? singlePrecision(frame) : choosePrecision(precision, frame, settings.epsilon);
  const rounded = { ...tidied, positions: rounding.round(tidied.positions) };
  const moved =
    Math.sqrt(3) * rounded.positions.reduce((most, x, i) => Math.max(most, Math.abs(x - tidied.positions[i])), 0);
  if (!(moved <= settings.epsilon) || (moved > 0 && findFaults(rounded).length > 0)) return undefined;
  const distance = precision === 'single' ? moved / frame.scale : 0;
  return {
    surface: precision === 'single' ? rounded : tidied,
    request,
    departure: { gain: 0, welded: [], defeatured: [], topology: topologyOf(tidied.positions, tidied.triangles) },
    facts: {
      action: isUntouched ? 'none' : 'tidied',
      droppedSpecks: 0,
      holesClosed: 0,
      holeArea: 0,
      distances: { boundaryToInput: distance, inputToSolid: distance },
      lost: [],
      warnings: [...solidWarnings([], 0, tidied, settings)],
    },
  };
}

/** The first attempt that keeps within epsilon of the input. */
async function makeSound(
  request: ComposedRequest,
  examined: Examination | undefined,
  job: Job,
  run: Run,
): Promise<Sound> {
  const { settings, frame } = request;
  const { scale } = frame;
  const { attempts } = await import('./attempts.js');
  for await (const attempt of attempts(request, request.plan ? undefined : examined, job, run)) {
    const { surface, holes, guessed } = attempt;
    const measured = run.finish('measure', 0.98, () => measureChange(attempt, request));
    if (measured.boundaryToInput > settings.epsilon) continue;
    const lost = inModelUnits(measured.lost, scale);
    const holeShare = holes.area / roughMeasures(surface.positions, surface.triangles).area;
    return {
      surface,
      request,
      departure: attempt.departure,
      facts: {
        action: attempt.references.length > 0 ? 'rebuilt' : 'mended',
        droppedSpecks: attempt.specks,
        holesClosed: holes.count,
        holeArea: holes.area / scale / scale,
        distances: { boundaryToInput: measured.boundaryToInput / scale, inputToSolid: measured.inputToSolid / scale },
        lost,
        warnings: [...solidWarnings(lost, holeShare, { guessed }, settings), ...attempt.warnings],
      },
    };
  }
  throw new TetsmithError(
    'internal',
    'the repaired surface failed its verification, and is not written; try a larger --epsilon, or OBJ, PLY or OFF with --precision double',
  );
}
