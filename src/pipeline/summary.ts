// Turns a finished solid into what the caller gets: model units, labels, and the report.
import type { TriangleTree } from '../../envelope/triangle-tree.js';
import { unshared } from '../../kernel/arrays.js';
import { triangleArea } from '../../kernel/vectors.js';
import type { RegionRule } from '../stages/classify/classify.js';
import { measureDistances } from '../measure/distances.js';
import { startMeasuring } from '../measure/quality.js';
import { amongListed, facesOf } from '../measure/solid-faces.js';
import type { Extract } from '../mesh/extract.js';
import type { Patch, Report, Warning } from '../base/report.js';
import type { Run } from '../parallel/run.js';
import type { Frame, Settings } from '../options/settings.js';
import { type Input, originOf } from '../stages/prepare/prepare.js';
import type { Embedding, Labels, VolumeMesh } from '../base/types.js';
import type { JudgedQuality } from '../measure/stretched.js';
import { audit } from './audit.js';
import type { Extracted } from './job.js';
import { figure, place } from '../base/figures.js';
import { inModelUnits } from '../measure/patches.js';
import { sharingOf } from '../parallel/sharing.js';

/** Where holes are more than this share of the boundary, another rule may well have been meant. */
const DOUBTFUL_HOLE_SHARE = 0.1;
/** Where more than this share of the input is lost, the warning leads with that. */
const MUCH_LOST = 0.1;

/** A finished mesh, with where it came from and how the run went. */
export interface MeshResult extends VolumeMesh {
  /**
   * For each face in `boundary`, the input triangle that it stands for; -1 for a face that closes a hole, and -2 for
   * one of the surround.
   */
  sources: Int32Array;
  /** With the option `embed`: a tetrahedron and four weights for each vertex of the input. */
  embedding?: Embedding;
  report: Report;
}

export type LabelledMesh = Omit<MeshResult, 'report'>;

/** A change to a finished mesh before it is audited, such as other labels or more nodes; or a check that throws. */
export type ResultStep = (mesh: LabelledMesh) => LabelledMesh;

export interface Outcome extends Extracted {
  /** The tag of each triangle of the soup, and the name of each region. */
  tags: Labels | undefined;
  regionNames: string[];
  strays: Patch[];
  /** Where epsilon varies: the input in groups that share one. */
  tolerances?: { input: TriangleTree; epsilon: number }[];
  regionRule?: Pick<RegionRule, 'expected' | 'warnings' | 'surround'>;
  resultSteps: ResultStep[];
}

export function* summarise(
  outcome: Outcome,
  settings: Settings,
  { scale }: Frame,
  run: Run,
): Generator<unknown, MeshResult> {
  const { solid, input } = outcome;
  const { boundary } = solid;
  const positions = solid.positions.map((x) => x / scale);
  const measuring = startMeasuring(positions, solid.tetrahedra, run.pool);
  const tetrahedra = unshared(solid.tetrahedra);
  const sources = solid.sources.map((source) => originOf(input, source));
  const isHole = (face: number): boolean => sources[face] < 0;
  const outer = boundary.subarray(0, 3 * solid.outerCount);
  const { expected, warnings = [] } = outcome.regionRule ?? {};
  const { faces, closesHole } = measuredFaces(solid, isHole, outcome.regionRule?.surround);
  const { uncertainty = 0 } = input;
  const distances = measureDistances(
    input.unstitched,
    solid.positions,
    faces,
    closesHole,
    settings.epsilon - uncertainty,
    expected,
  );
  const [boundaryToInput, inputToSolid] = [
    distances.boundaryToInput + uncertainty,
    distances.inputToSolid + uncertainty,
  ];
  const lost =
    (expected ? undefined : outcome.tolerances)
      ?.flatMap((group) => measureDistances(group.input, solid.positions, outer, () => true, group.epsilon).lost)
      .sort((a, b) => b.area - a.area) ?? distances.lost;
  const lostShare =
    lost.length > 0 ? lost.reduce((sum, { area }) => sum + area, 0) / areaOfTree(expected ?? input.unstitched) : 0;
  let area = 0;
  let holeArea = 0;
  for (let face = 0; face < solid.outerCount; face++) {
    const size = triangleArea(solid.positions, outer[3 * face], outer[3 * face + 1], outer[3 * face + 2]);
    area += size;
    if (isHole(face)) holeArea += size;
  }
  const measures = yield* measuring;
  const regions = { ids: unshared(solid.regions), names: outcome.regionNames };
  const labelled = { positions, tetrahedra, boundary, regions, tags: tagsOf(sources, outcome.tags), sources };
  const mesh = outcome.resultSteps.reduce<LabelledMesh>((mesh, step) => step(mesh), labelled);
  const { epsilon, defeature } = settings;
  const audited = audit(mesh, {
    ...outcome,
    outer: faces,
    epsilon,
    scale,
    isDefeatured: defeature > 0,
    isDoubtful: holeArea > DOUBTFUL_HOLE_SHARE * area && settings.inside === 'auto',
  });
  const judged = outcome.stretched?.inUnits(scale) ?? measures.quality;
  const report: Report = {
    vertices: positions.length / 3,
    tetrahedra: tetrahedra.length / 4,
    ...measures,
    stretched: {
      elements: outcome.stretched?.elements ?? 0,
      factor: outcome.stretched?.factor ?? 1,
      minAngle: judged.dihedral.min,
      maxEnergy: judged.energy.max,
    },
    shape: audited.shape,
    epsilon: settings.epsilon / scale,
    edgeLength: settings.edgeLength / scale,
    holeArea: holeArea / scale / scale,
    lost: [...inModelUnits(lost, scale), ...outcome.strays].sort((a, b) => b.area - a.area),
    distances: { boundaryToInput: boundaryToInput / scale, inputToSolid: inputToSolid / scale },
    passes: outcome.passes,
    seconds: run.seconds,
    sharing: sharingOf(run.pool.sharedTime, run.seconds),
    warnings: [],
  };
  report.warnings = [
    ...warningsOf(report, judged, outcome, settings, holeArea / area, lostShare, run),
    ...(outcome.warnings ?? []),
  ];
  report.warnings.push(...warnings, ...audited.warnings);
  return { ...mesh, report };
}

export function areaOfTree({ coordinates, count }: TriangleTree): number {
  let area = 0;
  for (let t = 0; t < count; t++) area += triangleArea(coordinates, 3 * t, 3 * t + 1, 3 * t + 2);
  return area;
}

/** The boundary of the solid, which is not that of the mesh where a region of the store surrounds it. */
function measuredFaces(
  solid: Extract,
  isHole: (face: number) => boolean,
  surround?: number,
): { faces: Uint32Array; closesHole: (face: number) => boolean } {
  const own = surround === undefined ? undefined : facesOf(solid, solid.regions, surround - 1).solid;
  // Nothing but sheets may be left in the surround.
  if (!own?.length) return { faces: solid.boundary.subarray(0, 3 * solid.outerCount), closesHole: isHole };
  return { faces: own, closesHole: amongListed(own, solid.boundary, isHole) };
}

/** Faces that close a hole get a tag of their own, after the input's. */
export function tagsOf(sources: Int32Array, given: Labels | undefined): Labels {
  const names = [...(given?.names ?? ['surface'])];
  const ids = Uint32Array.from(sources, (source) => (source < 0 ? names.length : (given?.ids[source] ?? 0)));
  let name = 'hole';
  while (names.includes(name)) name += '_';
  return { ids, names: sources.includes(-1) ? [...names, name] : names };
}

function* warningsOf(
  report: Report,
  quality: JudgedQuality,
  { input, pinches }: Outcome,
  settings: Settings,
  holeShare: number,
  lostShare: number,
  run: Run,
): Generator<Warning> {
  if (run.wasCutShort) yield { code: 'stopped-early', message: `${run.stopReason}; this is the best mesh so far` };
  yield* solidWarnings(report.lost, holeShare, input, settings, lostShare);
  yield* qualityWarnings(quality, settings);
  if (pinches > 0) yield { code: 'not-manifold', message: `the boundary touches itself at ${pinches} vertices` };
}

/** The targets that the worst elements miss. */
export function* qualityWarnings(quality: JudgedQuality, settings: Settings): Generator<Warning> {
  if (quality.energy.max > settings.stopEnergy)
    yield {
      code: 'quality-missed',
      message: `the largest energy is ${figure(quality.energy.max)}, above the target of ${settings.stopEnergy}, at ${place(quality.energy.worstAt)}`,
      at: quality.energy.worstAt,
    };
  if (quality.dihedral.min < (settings.minAngle ?? 0))
    yield {
      code: 'quality-missed',
      message: `the smallest angle is ${figure(quality.dihedral.min)}°, below the target of ${settings.minAngle}°, at ${place(quality.dihedral.worstAt)}; look there for a wedge in the input that forbids more`,
      at: quality.dihedral.worstAt,
    };
}

/** What there is to say about the choice of the solid, whatever is made of it. */
export function* solidWarnings(
  lost: Patch[],
  holeShare: number,
  input: Pick<Input, 'guessed'>,
  settings: Settings,
  lostShare: number = 0,
): Generator<Warning> {
  if (lost.length > 0) {
    const pieces = lost.length === 1 ? 'at' : `in ${lost.length} pieces, the largest at`;
    const total = lost.reduce((sum, patch) => sum + patch.area, 0);
    const detail = `input of area ${figure(total)} is farther than epsilon from the solid, ${pieces} ${place(lost[0].at)}`;
    yield {
      code: 'lost-input',
      message:
        lostShare > MUCH_LOST
          ? `${Math.round(100 * lostShare)}% of the input's area is not in the result: sheets that enclose nothing are left out, unless --thickness gives them a wall; ${detail}`
          : `${detail}; a sheet that encloses nothing is left out`,
      at: lost[0].at,
    };
  }
  if (holeShare > DOUBTFUL_HOLE_SHARE && settings.inside === 'auto')
    yield {
      code: 'doubtful-inside',
      message: `${Math.round(100 * holeShare)}% of the boundary closes holes, so the inside is a guess; --inside winding or flood may suit better`,
    };
  if (input.guessed && settings.inside === 'auto')
    yield {
      code: 'doubtful-inside',
      message:
        'a shell inside another does not say which way it faces, and nested shells were taken to alternate; --inside flood fills them all',
    };
}
