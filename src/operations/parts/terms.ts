// What binds the mesh in every job. Level 0 is the finished mesh, and each level above it has edges twice as long.
import { Envelope } from '../../../envelope/envelope.js';
import { Guard } from '../../../envelope/guard.js';
import type { InputSurface } from '../../../envelope/input-surface.js';
import { centreOf } from '../../mesh/geometry.js';
import { type Sizes, coarserBeyond, uniformSizes } from '../../mesh/size-field.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
// A stored `Walls` gets its methods back only once its class is loaded.
import '../../mesh/walls.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import type { Settings } from '../../options/settings.js';
import { asksForSizing } from '../../options/sizing-options.js';
import { Run } from '../../parallel/run.js';
import { revive } from '../../parallel/share.js';
import type { SurfaceInput } from '../../pipeline/intake.js';
import type { Request } from '../../pipeline/request.js';
import type { Outcome } from '../../pipeline/summary.js';
import { type Constraints, FIXED_TOPOLOGY } from '../../stages/improve/constraints.js';
import { sampleItems } from './cells.js';
import type { Fragment } from './fragment.js';
import { INPUT, type Shelf } from './shelf.js';
import { expectedChildren } from './subdivide.js';

/** The file of the job that makes the coarse mesh. */
export const PLAN = 'plan';

/** The record `order` of the input's file. */
export interface Order {
  surface: SurfaceInput;
  options: MeshOptions;
  parts: number;
}

/** The record `outline` of the plan. */
export interface Outline {
  /** The level of the coarse mesh. */
  levels: number;
  settings: Settings;
  /** From model units to the working scale. */
  scale: number;
  /** Whether the options vary the sizes. They are then worked out again in each job, since they are a function. */
  isSized: boolean;
  /** The box beyond which sizes grow. */
  focus: Float64Array | undefined;
  /** The regions below this one are left out of the result. */
  leastRegion: number;
}

/** The record `binding` of the plan: the coarse mesh's constraints, as data. */
export interface Binding
  extends Pick<Constraints, 'creases' | 'patchIds' | 'tolerances'>, Pick<Guard, 'coverage' | 'coverageShare'> {
  inputSurface: InputSurface;
  radii: Float32Array;
  sheets: Uint8Array | undefined;
}

/** The request of an order, and the sizes of its finished mesh. */
export async function resolveOrder(
  { surface, options, parts }: Order,
  run: Run,
): Promise<{ request: Request; sizes: Sizes; tolerances?: Outcome['tolerances'] }> {
  const [{ requestOf }, { taggedRequest }] = await Promise.all([
    import('../request.js'),
    import('../tetrahedralize/tetrahedralize.js'),
  ]);
  const request = await taggedRequest(requestOf(surface, options), options, run);
  const { settings } = request;
  if (!asksForSizing(options)) return { request, sizes: uniformSizes(settings) };
  const { Sizer } = await import('../../features/sizing/sizer.js');
  const sizer = new Sizer(
    { ...request, settings: { ...settings, maxElements: parts * settings.maxElements } },
    options,
  );
  const job = await run.required('size', 0, sizer.jobFor(settings.edgeLength));
  const sized = { ...job.settings, maxElements: settings.maxElements };
  return { request: { ...request, settings: sized }, sizes: job.sizes, tolerances: sizer.tolerances() };
}

export function sizesOfLevel(sizes: Sizes, level: number): Sizes {
  const factor = 2 ** level;
  return { ...sizes, sizeAt: (point) => factor * sizes.sizeAt(point), largestSize: factor * sizes.largestSize };
}

/** The metric of the thin walls at a level. */
export function wallsOf(shelf: Shelf, level: number): Constraints['metricField'] {
  return revive(shelf.read(PLAN, `walls ${level}`)) as Constraints['metricField'];
}

/** What a job needs to work on the mesh at one level. */
export interface Terms extends Outline, Pick<Binding, 'sheets'> {
  level: number;
  constraints: Constraints;
}

export async function termsOf(shelf: Shelf, level: number): Promise<Terms> {
  const outline = shelf.read<Outline>(PLAN, 'outline');
  const { settings, focus } = outline;
  const { inputSurface, radii, coverage, coverageShare, sheets, ...bound } = revive(
    shelf.read(PLAN, 'binding'),
  ) as Binding;
  const finished = outline.isSized
    ? (await resolveOrder(shelf.read<Order>(INPUT, 'order'), new Run({}))).sizes
    : uniformSizes(settings);
  const { sizeAt } = focus ? coarserBeyond(focus, sizesOfLevel(finished, level)) : sizesOfLevel(finished, level);
  const walls = wallsOf(shelf, level);
  const constraints: Constraints = {
    ...bound,
    guard: new Guard(new Envelope(inputSurface, radii), coverage, coverageShare, bound.patchIds),
    epsilon: settings.epsilon,
    sizeAt: walls ? (point) => walls.sizeAt(point, sizeAt(point)) : sizeAt,
    metricField: walls,
    // The coarse mesh has settled the topology, and where the holes close.
    latitude: FIXED_TOPOLOGY,
    closeHole: () => undefined,
  };
  return { ...outline, level, sheets, constraints };
}

/** Samples of the load that a fragment puts on the jobs of the next level, or at the last level on the parts. */
export function sampleLoad(
  fragment: Fragment,
  stride: number,
  { level, leastRegion, constraints }: Pick<Terms, 'level' | 'leastRegion' | 'constraints'>,
): Float64Array {
  const { regions } = fragment;
  return sampleItems(regions.length, stride, (tet, sample) => {
    centreOf(fragment, tet, sample);
    if (level === 0 || regions[tet] <= OUTSIDE) sample[3] = +(regions[tet] >= leastRegion);
    else sample[3] = expectedChildren(fragment, tet, constraints.sizeAt(sample.subarray(0, 3)) / 2);
  });
}
