import { Envelope } from '../../envelope/envelope.js';
import { Guard } from '../../envelope/guard.js';
import { TriangleTree } from '../../envelope/triangle-tree.js';
import { type Winding, WindingNumber } from '../../envelope/winding.js';
import { markBoundary } from '../stages/classify/boundary.js';
import { classify } from '../stages/classify/classify.js';
import { holeCloser } from '../stages/classify/holes.js';
import { TetsmithError } from '../base/errors.js';
import { type Constraints, FIXED_TOPOLOGY, FREE_SURFACE } from '../stages/improve/constraints.js';
import { type Insertion, insert } from '../stages/insert/insert.js';
import { HOLE, OUTSIDE, type TetMesh } from '../mesh/tet-mesh.js';
import type { Run } from '../parallel/run.js';
import type { Settings } from '../options/settings.js';
import { type Sizes, coarserBeyond, uniformSizes } from '../mesh/size-field.js';
import { type Input, type Prepared, prepare } from '../stages/prepare/prepare.js';
import type { ThinRegionLimits } from '../stages/classify/thin-regions.js';
import { CONTACT, THINNEST_WALL } from '../stages/prepare/thin-features.js';
import { measureDrawn } from './audit.js';
import { checkElementLimit } from './intake.js';
import { classifyCells, labelledBoundary, outerWeights } from '../stages/classify/cells.js';
import { Improver } from '../stages/improve/improve.js';
import type { Simplified } from '../stages/prepare/triangle-mesh.js';
import type { Filling } from '../stages/insert/lattice.js';
import { localTolerances } from '../stages/improve/local-tolerances.js';
import type { RegionChange } from '../stages/classify/changes.js';
import type { Job, RawSolid, SurfaceBinding } from './job.js';
import { LEAST_FOR_BLOCKS, inBlocks } from './improve-solid.js';

/** Coverage samples hold the surface within this share of epsilon, which leaves some for the input between them. */
export const COVERAGE_SHARE = 0.66;
/** In epsilons. Between surfaces that touch or cross, a narrower gap is closed. */
const NARROWEST_GAP = 0.6;
/** At the working scale: the lattice of a mesh that is only to tell where the boundary is. */
const ROUGH_SIZE = 0.25;
/** Degenerate elements are cleared from such a mesh for so many rounds. Later ones would move vertices off the input. */
const ROUGH_ROUNDS = 3;
/** So little that short holes close too, and enough that a square corner is not filled in. */
const DEFEATURING_MOUTH_COST = 1.5;

/** A mesh of the space around a surface, with the faces that tile it. */
interface Tiled {
  mesh: TetMesh;
  trackedFaces: Int32Array;
  winding: Winding;
}

/** The usual binding: the surface may be remeshed freely, so long as it stays within epsilon of the input. */
export const ENVELOPE_BINDING: SurfaceBinding<Prepared, Prepared & Tiled> = {
  prepare(job, run) {
    const { soup, regionRule, settings } = job;
    const checkCount = (elements: number): void =>
      checkElementLimit(elements, settings, 'the thin walls', 'allow more --max-stretch, let them go with --defeature');
    const options = { ...settings, sizes: focusedSizes(job), rule: regionRule, checkCount };
    return run.required('prepare', 0.25, prepare(soup, options, run.pool));
  },

  async insert(prepared, job, run) {
    const { input, surface, reshape } = prepared;
    const filling = reshape
      ? uniformSizes({ ...job.settings, edgeLength: Math.max(job.sizes.largestSize, ROUGH_SIZE) })
      : { ...focusedSizes(job), walls: input.walls };
    const weights = surface.sources.map((source) => input.weights[source]);
    const tree = new TriangleTree(surface.positions, surface.triangles);
    const winding = prepared.winding ?? new WindingNumber(tree, weights);
    return {
      ...prepared,
      winding,
      ...(await insertSurface(surface, tree, input.patchIds, { ...filling, winding }, run)),
    };
  },

  async classify(inserted, job, run) {
    const { input, winding, reshape } = inserted;
    const { changes, ...first } = await findRegions(inserted, job, run);
    const filling = { ...focusedSizes(job), walls: input.walls };
    const solid = reshape ? await insertAgain({ ...first, winding }, reshape, filling, job.settings, run) : first;
    const drawn = run.finish('classify', 0.45, () => measureDrawn(solid.mesh, input, changes));
    return { ...solid, input, winding, drawn };
  },
};

export function focusedSizes({ regionRule: { focus }, sizes }: Job): Sizes {
  return focus ? coarserBeyond(focus, sizes) : sizes;
}

/** Gives the tetrahedra their regions, and makes the faces between those the mesh's surface. */
async function findRegions(
  { input, surface, mesh, trackedFaces, winding }: Prepared & Tiled,
  job: Job,
  run: Run,
): Promise<Pick<RawSolid, 'mesh' | 'constraints'> & { changes: RegionChange[] }> {
  const { soup, regionRule, settings } = job;
  const weights = surface.sources.map((source) => input.weights[source]);
  const operands = surface.sources.map((source) => soup.operands?.[input.origins[source]] ?? 0);
  const envelope = new Envelope(input.inputSurface, input.radii);
  const shell = { triangles: surface.triangles, weights, trackedFaces, winding };
  const thinRegions = thinRegionLimits(input, surface.sources, envelope, settings);
  const rule = settings.inside === 'all' ? 'auto' : settings.inside;
  const classifying = classify({ mesh, trackedFaces, shell, operands, thinRegions }, regionRule, rule);
  const changes = await run.required('classify', 0.45, classifying);
  if (!mesh.regions.some((region) => region !== OUTSIDE))
    throw new TetsmithError(
      'no-solid',
      'the input encloses nothing: it is only sheets, with no inside to mesh; --thickness gives them a wall',
    );
  const { sheets, seamless } = regionRule;
  if (sheets?.length)
    mesh.sheets = Uint8Array.from(input.origins, (origin) => +sheets.includes(soup.operands![origin]));
  const patchIds = seamless
    ? input.origins.map((origin, t) => (t < input.firstPatch ? 1 + (soup.tags?.[origin] ?? 0) : 0))
    : input.patchIds;
  const creases = run.finish('classify', 0.45, () =>
    markBoundary(mesh, { ...surface, trackedFaces }, envelope, patchIds, input.creases),
  );
  const { walls } = input;
  const sizes = focusedSizes(job);
  const constraints: Constraints = {
    guard: new Guard(envelope, input.coverage, COVERAGE_SHARE, patchIds),
    creases,
    patchIds,
    epsilon: settings.epsilon,
    tolerances: input.thin && localTolerances(input.thin),
    sizeAt: walls ? (point) => walls.sizeAt(point, sizes.sizeAt(point)) : sizes.sizeAt,
    metricField: walls,
    latitude: input.sound && settings.defeature === 0 ? FIXED_TOPOLOGY : FREE_SURFACE,
    closeHole: holeCloser(winding),
  };
  return { mesh, constraints, changes };
}

function insertSurface(
  { positions, triangles, sources }: Simplified,
  tree: TriangleTree,
  patchIds: Int32Array,
  filling: Filling,
  run: Run,
): Promise<Insertion> {
  const surface = { positions, triangles, tree, mayRound: true, patchIds: sources.map((source) => patchIds[source]) };
  return run.required('insert', 0.4, insert(surface, filling, run.pool));
}

/**
 * Takes the boundary of a rough mesh, in which each interface is there once and nothing buried is left, and remeshes and
 * inserts that. The rough mesh stands if its boundary has faces that only a volume mesh can keep in place.
 */
async function insertAgain(
  rough: Pick<RawSolid, 'mesh' | 'constraints' | 'winding'>,
  reshape: NonNullable<Prepared['reshape']>,
  sizes: Omit<Filling, 'winding'>,
  settings: Settings,
  run: Run,
): Promise<Pick<RawSolid, 'mesh' | 'constraints'>> {
  const { guard, patchIds, creases } = rough.constraints;
  if (rough.mesh.sheets) return rough;
  let boundary = labelledBoundary(rough.mesh);
  if (boundary.sources.includes(HOLE)) {
    // Such faces are mostly those of debris, and go with it.
    await clearDebris(rough, settings, run);
    boundary = labelledBoundary(rough.mesh);
    if (boundary.sources.includes(HOLE)) return rough;
  }
  const surface = await run.required('prepare', 0.45, reshape(boundary, creases, patchIds));
  const tree = new TriangleTree(surface.positions, surface.triangles);
  const winding = new WindingNumber(tree, outerWeights(surface.labels));
  const { mesh, trackedFaces } = await insertSurface(surface, tree, patchIds, { ...sizes, winding }, run);
  return run.finish('classify', 0.45, () => {
    classifyCells(mesh, trackedFaces, surface.labels);
    const marked = markBoundary(mesh, { ...surface, trackedFaces }, guard.envelope, patchIds, creases);
    return { mesh, constraints: { ...rough.constraints, creases: marked } };
  });
}

async function clearDebris(
  rough: Pick<RawSolid, 'mesh' | 'constraints' | 'winding'>,
  settings: Settings,
  run: Run,
): Promise<void> {
  const constraints = { ...rough.constraints, sizeAt: (): number => Infinity };
  const isLarge = rough.mesh.tetCount >= LEAST_FOR_BLOCKS;
  const start = isLarge
    ? await inBlocks({ ...rough, constraints }, settings, run, 0.45, { onlyClears: true })
    : undefined;
  await run.required(
    'clean',
    0.45,
    new Improver(rough.mesh, constraints, settings, start).clearDegenerate(ROUGH_ROUNDS),
  );
  rough.mesh.compact();
}

function thinRegionLimits(
  input: Input,
  sources: Int32Array,
  envelope: Envelope,
  { epsilon, defeature }: Settings,
): ThinRegionLimits {
  const isAsked = defeature > 0 && defeature < Infinity;
  const gap = input.sound && defeature === 0 ? CONTACT : NARROWEST_GAP;
  const inserted = (widths?: Float32Array): Float32Array | undefined =>
    widths && Float32Array.from(sources, (source) => widths[source]);
  return {
    narrowestGap: Math.max(gap * epsilon, isAsked ? defeature : 0),
    thinnestWall: THINNEST_WALL * epsilon,
    mouthCost: isAsked ? DEFEATURING_MOUTH_COST : undefined,
    keptGaps: inserted(input.thin?.gapWidths),
    keptWalls: inserted(input.thin?.wallWidths),
    inContact: input.thin && Uint8Array.from(sources, (source) => input.thin!.inContact[source]),
    envelope,
  };
}
