// The first job: the whole solid, meshed as usual but with longer edges. It decides all that is not a matter of size.
import type { TriangleTree } from '../../../envelope/triangle-tree.js';
import { counted } from '../../base/figures.js';
import type { Patch, Report, Warning } from '../../base/report.js';
import type { VolumeMesh } from '../../base/types.js';
import { onlySurround } from '../../features/compose/only-surround.js';
import { estimateFromField } from '../../features/sizing/estimate.js';
import { Survey } from '../../features/sizing/survey.js';
import { regionVolumes } from '../../measure/offsets.js';
import { findFaces } from '../../mesh/find-faces.js';
import { findNeighbours, tetOf } from '../../mesh/faces.js';
import type { Sizes } from '../../mesh/size-field.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import { Walls } from '../../mesh/walls.js';
import type { Settings } from '../../options/settings.js';
import { asksForSizing } from '../../options/sizing-options.js';
import { Run } from '../../parallel/run.js';
import { share } from '../../parallel/share.js';
import { checkElementLimit } from '../../pipeline/intake.js';
import type { Extracted } from '../../pipeline/job.js';
import { runPipeline } from '../../pipeline/pipeline.js';
import type { Request } from '../../pipeline/request.js';
import { type MeshResult, summarise } from '../../pipeline/summary.js';
import type { Input } from '../../stages/prepare/prepare.js';
import { WIDEST } from '../../stages/prepare/thin-features.js';
import { SAMPLES_A_CELL } from './cells.js';
import { inChunks } from './chunks.js';
import type { CoarseFaces } from './face-tags.js';
import { fragmentMaker } from './fragment.js';
import { INPUT, type Records, type Shelf } from './shelf.js';
import { withoutInverted } from './subdivide.js';
import { type Binding, type Order, type Outline, resolveOrder, sampleLoad, sizesOfLevel } from './terms.js';

/** The coarse mesh is at the first level that would have no more elements than this, with eight times fewer at each. */
const MOST_COARSE = 200_000;
/** The warnings that the finished mesh is measured for again. The coarse mesh's others hold for it too. */
const MEASURED_AGAIN: Warning['code'][] = ['lost-input', 'quality-missed'];

/** The record `labels` of the plan. */
export interface MeshLabels extends Pick<VolumeMesh, 'unit' | 'space'> {
  regionNames: string[];
  tagNames: string[];
}

/** The record `reference` of the plan: what the finished mesh is held against. */
export interface Reference extends Pick<Input, 'unstitched' | 'firstPatch'> {
  /** The coarse mesh's, with the volumes that were drawn, and the warnings that hold for the finished mesh too. */
  report: Report;
  /** The input that is meant to stay, where that is not all of it. */
  expected: TriangleTree | undefined;
  /** Where epsilon varies: the input in groups that share one, by number. */
  tolerances: Record<number, { input: TriangleTree; epsilon: number }> | undefined;
  strays: Patch[];
  surround: number | undefined;
}

export async function planMesh(_job: object, shelf: Shelf): Promise<Records> {
  const order = shelf.read<Order>(INPUT, 'order');
  const { options, parts } = order;
  const run = new Run({});
  const { request, sizes, tolerances } = await resolveOrder(order, run);
  const { settings, frame, regionRule } = request;
  const levels = levelsFor(request, sizes, parts);
  // Volumes are balanced at the last level, where the faces are the final ones.
  const coarser = { ...settings, edgeLength: 2 ** levels * settings.edgeLength, balancesVolume: false };
  const solution = await runPipeline({ ...request, settings: coarser, sizes: sizesOfLevel(sizes, levels) }, run);
  const { mesh, input, constraints, drawn } = solution;
  const volumes = regionVolumes(mesh, drawn.volumes.length - 1);
  const outcome = { ...request, ...solution, tolerances, drawn: { ...drawn, volumes } };
  const coarse = await run.uninterruptible('extract', 1, summarise(outcome, settings, frame, run));
  coarse.report.shape.regions.forEach((region, i) => {
    region.inputVolume = Math.max(0, drawn.volumes[i + 1] ?? 0) / frame.scale ** 3;
  });
  const { report, regions } = options.onlySurround ? onlySurround(coarse) : coarse;
  // Only classification can tell that a part or an operand has come to nothing.
  const holds = (warning: Warning): boolean =>
    !MEASURED_AGAIN.includes(warning.code) || !!regionRule.warnings?.includes(warning);
  report.warnings = [...run.warnings, ...report.warnings.filter(holds)];

  const leastRegion = options.onlySurround ? coarse.regions.names.length : OUTSIDE + 1;
  const isSized = asksForSizing(options);
  const outline: Outline = { levels, settings, scale: frame.scale, isSized, focus: regionRule.focus, leastRegion };
  const { unit, space } = request.surface;
  const labels: MeshLabels = { regionNames: regions.names, tagNames: coarse.tags.names, unit, space };
  const reference: Reference = {
    report,
    unstitched: input.unstitched,
    firstPatch: input.firstPatch,
    expected: regionRule.expected,
    tolerances: tolerances && { ...tolerances },
    strays: request.strays,
    surround: regionRule.surround,
  };
  const fragment = withoutInverted(fragmentMaker(mesh)());
  const stride = Math.max(1, fragment.regions.length / (SAMPLES_A_CELL * parts));
  const records: Records = {
    ...inChunks(fragment, sampleLoad(fragment, stride, { level: levels, leastRegion, constraints })),
    outline,
    labels,
    reference: share(reference),
    binding: share(bindingOf(solution)),
    faces: coarseFaces(solution, coarse),
  };
  for (let level = 0; level < levels; level++)
    records[`walls ${level}`] = share(wallsFor(input, sizesOfLevel(sizes, level), settings));
  return records;
}

/** Refuses a request whose parts would be too large. */
function levelsFor({ soup, settings, regionRule }: Request, sizes: Sizes, parts: number): number {
  const survey = new Survey(soup, settings, regionRule.focus);
  const elements = estimateFromField(survey, sizes.sizeAt);
  const cause = `the sizes asked for, in each of ${counted(parts, 'part')},`;
  checkElementLimit(elements / parts, settings, cause, 'ask for longer edges or more parts');
  return Math.max(1, Math.ceil(Math.log2(elements / Math.min(MOST_COARSE, settings.maxElements)) / 3));
}

function bindingOf({ mesh, constraints }: Extracted): Binding {
  const { guard, creases, patchIds, tolerances } = constraints;
  const { envelope, coverage, coverageShare } = guard;
  const { inputSurface, radii } = envelope;
  return { inputSurface, radii, coverage, coverageShare, creases, patchIds, tolerances, sheets: mesh.sheets };
}

/** With shorter edges, the elements of a wall need less stretch. */
function wallsFor(
  { thin }: Input,
  { layers, largestSize }: Sizes,
  { epsilon, maxStretch }: Settings,
): Walls | undefined {
  const plates = layers?.plates.filter(({ thickness }) => !thin || thickness >= WIDEST * epsilon) ?? [];
  const pieces = [...(thin?.pieces ?? []), ...plates];
  const targets = { edgeLength: largestSize, maxStretch, layers: layers?.count ?? 1 };
  return pieces.length > 0 ? new Walls(pieces, targets) : undefined;
}

function coarseFaces({ solid, constraints }: Extracted, { boundary, tags }: MeshResult): CoarseFaces {
  const { positions, tetrahedra, regions, sources } = solid;
  const neighbours = findNeighbours(new Int32Array(tetrahedra), positions.length / 3);
  const regionAt = (slot: number): number => (slot < 0 ? OUTSIDE : regions[tetOf(slot)] + 1);
  const kinds = new Int32Array(boundary.length);
  findFaces(tetrahedra, boundary).forEach((slot, face) => {
    const sides = [regionAt(slot), regionAt(neighbours[slot])];
    kinds.set([sources[face], Math.max(...sides), Math.min(...sides)], 3 * face);
  });
  return { positions, boundary, tags: tags.ids, kinds, patchIds: constraints.patchIds };
}
