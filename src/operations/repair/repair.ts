import { triangleArea } from '../../../kernel/vectors.js';
import type { Piece } from '../../features/compose/pieces.js';
import { TetsmithError } from '../../base/errors.js';
import { type SurfaceInput, roughMeasures } from '../../pipeline/intake.js';
import type { Request } from '../../pipeline/request.js';
import type { ComposedRequest } from '../../features/compose/compose.js';
import { requestOf } from '../request.js';
import { Run } from '../../parallel/run.js';
import { inModelUnits, solidWarnings, tagsOf } from '../../pipeline/summary.js';
import type { Labels, Surface } from '../../base/types.js';
import { findKept, measureChange } from './change.js';
import { type Examination, examine } from './examine.js';
import { checkOptions } from '../../options/definition.js';
import { REPAIR_OPTIONS, type RepairOptions, meshOptionsOf } from '../../options/repair-options.js';
import { choosePrecision, singlePrecision } from './precision.js';
import { jobOf } from './job.js';
import type { RepairReport } from './report.js';
import { type Shell, chooseShells, findShells, onlyShells } from './shells.js';
import { findFaults } from './verify.js';

/** A sound surface on shared vertices. It keeps the input's `tags`, and unless it was rebuilt, its `parts`. */
export interface RepairResult extends Surface {
  report: RepairReport;
}

/** A verified surface, with its labels by the origins of its triangles, and the part of the report that it settles. */
interface Sound extends Pick<Surface, 'tags' | 'parts'> {
  surface: Piece;
  /** For each triangle, whether it is one of the input's. */
  isKept: Uint8Array;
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
  const sound = kept ?? (await makeSound(request, input.tags && request.tags, examined, options, run));

  return run.finish('verify', 1, () => {
    const { scale } = request.frame;
    const all = findShells(sound.surface);
    const shells = chooseShells(all, options.fillCavities, options.keepLargest);
    const surface = shells.length < all.length ? onlyShells(sound.surface, shells) : sound.surface;
    const [partsBefore, parts] = [all, shells].map((list) => list.filter(({ volume }) => volume > 0).length);
    const cavities = shells.length - parts;
    const report: RepairReport = {
      ...sound.facts,
      action: sound.facts.action === 'none' && surface !== sound.surface ? 'tidied' : sound.facts.action,
      found: examined?.found,
      vertices: surface.positions.length / 3,
      triangles: surface.origins.length,
      ...tallyKept(sound, shells),
      volume: shells.reduce((sum, { volume }) => sum + volume, 0) / scale / scale / scale,
      parts,
      cavities,
      droppedParts: partsBefore - parts,
      filledCavities: options.fillCavities ? all.length - partsBefore : 0,
      epsilon: request.settings.epsilon / scale,
      seconds: run.seconds,
      lost: [...sound.facts.lost, ...request.strays],
      warnings: [
        ...warnings,
        ...sound.facts.warnings,
        ...solidWarnings(request.strays, 0, { guessed: false }, request.settings),
      ],
    };
    const labelled = (labels: Labels | undefined): Labels | undefined => labels && tagsOf(surface.origins, labels);
    return {
      positions: surface.positions.map((x) => x / scale),
      triangles: Uint32Array.from(surface.triangles),
      parts: labelled(sound.parts),
      tags: labelled(sound.tags),
      unit: input.unit,
      space: input.space,
      report,
    };
  });
}

function tallyKept({ surface, isKept }: Sound, shells: Shell[]): Pick<RepairReport, 'keptTriangles' | 'keptShare'> {
  const { positions, triangles: c } = surface;
  let [keptTriangles, keptArea, area] = [0, 0, 0];
  for (const shell of shells)
    for (const t of shell.triangles) {
      const size = triangleArea(positions, c[3 * t], c[3 * t + 1], c[3 * t + 2]);
      keptTriangles += isKept[t];
      keptArea += isKept[t] * size;
      area += size;
    }
  return { keptTriangles, keptShare: keptArea / area };
}

/** The input itself, if tidying is all that it needs. */
function keepIfSound({ found, tidied }: Examination, request: Request, options: RepairOptions): Sound | undefined {
  const { precision, shell, inside = 'auto' } = options;
  const isUntouched = Object.values(found).every((count) => count === 0);
  const mayBeSound = found.openEdges === 0 && found.intersections === 0 && tidied.origins.length > 0;
  // The other rules agree with `auto` on a sound surface, but for the cavities that a flood cannot reach.
  if (!mayBeSound || shell || (inside !== 'auto' && !isUntouched) || findFaults(tidied, false).length > 0)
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
    tags: request.surface.tags,
    parts: request.surface.parts,
    isKept: new Uint8Array(tidied.origins.length).fill(1),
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
  tags: Labels | undefined,
  examined: Examination | undefined,
  options: RepairOptions,
  run: Run,
): Promise<Sound> {
  const { settings, frame } = request;
  const { scale } = frame;
  const job = jobOf(request, options, tags?.ids);
  const { attempts } = await import('./attempts.js');
  for await (const attempt of attempts(request, request.plan ? undefined : examined, job, run)) {
    const { surface, holes, guessed } = attempt;
    const isKept = findKept(surface, request.soup, job.roundGiven);
    const measured = run.finish('measure', 0.98, () => measureChange(attempt, isKept, request));
    if (measured.boundaryToInput > settings.epsilon) continue;
    const lost = inModelUnits(measured.lost, scale);
    const holeShare = holes.area / roughMeasures(surface.positions, surface.triangles).area;
    return {
      surface,
      tags,
      isKept,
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
