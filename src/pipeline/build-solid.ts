import { Envelope } from '../../envelope/envelope.js';
import { Guard } from '../../envelope/guard.js';
import { TriangleTree } from '../../envelope/triangle-tree.js';
import { WindingNumber } from '../../envelope/winding.js';
import { markBoundary } from '../stages/classify/boundary.js';
import { type Arrangement, classify } from '../stages/classify/classify.js';
import { holeCloser } from '../stages/classify/holes.js';
import { TetsmithError } from '../base/errors.js';
import type { Constraints } from '../stages/improve/constraints.js';
import { insert } from '../stages/insert/insert.js';
import type { TetMesh } from '../mesh/tet-mesh.js';
import type { Run } from '../parallel/run.js';
import type { Settings } from '../options/settings.js';
import { type Sizes, coarserBeyond } from '../mesh/size-field.js';
import { type Input, type Soup, prepare } from '../stages/prepare/prepare.js';

/** Witnesses hold the surface within this share of epsilon, which leaves some for the input between them. */
export const WITNESS_SHARE = 0.66;

/** What is to be meshed, at the working scale. */
export interface Job {
  soup: Soup;
  arrangement: Arrangement;
  sizes: Sizes;
  settings: Settings;
  /** Leaves the surface's triangles as ill-shaped as they come, where only the boundary is wanted. */
  isRough?: boolean;
  /** Takes the place of `buildSolid`, for a surface that is bound in another way. */
  build?: (job: Job, run: Run) => Promise<RawSolid>;
}

/** A valid but unimproved mesh of the solid and the space around it, with what binds its surface. */
export interface RawSolid {
  mesh: TetMesh;
  input: Input;
  constraints: Constraints;
  winding: WindingNumber;
}

/** The stages that every use of a soup shares: prepare, insert, classify. */
export async function buildSolid(job: Job, run: Run): Promise<RawSolid> {
  const { soup, arrangement, settings } = job;
  const sizes = arrangement.focus ? coarserBeyond(arrangement.focus, job.sizes) : job.sizes;
  const { epsilon, featureAngle, inside } = settings;
  const { input, surface } = await run.required(
    'prepare',
    0.25,
    prepare(soup, { sizes, epsilon, featureAngle, trustNormals: inside === 'winding', isRough: job.isRough }, run.pool),
  );
  const { positions, triangles, sources } = surface;
  const tree = new TriangleTree(positions, triangles);
  const weights = sources.map((source) => input.weights[source]);
  const winding = new WindingNumber(tree, weights);

  const inserted = { positions, triangles, tree, kinds: sources.map((source) => input.kinds[source]) };
  const { mesh, covers } = await run.required('insert', 0.4, insert(inserted, { ...sizes, winding }, run.pool));

  const operands = sources.map((source) => soup.operands?.[input.origins[source]] ?? 0);
  const envelope = new Envelope(input.reference, input.radii);
  const shell = { triangles, weights, covers, winding };
  if (
    !(await run.required(
      'classify',
      0.45,
      classify(mesh, shell, operands, arrangement, inside === 'all' ? 'auto' : inside, epsilon, envelope),
    ))
  )
    throw new TetsmithError(
      'no-solid',
      'the input encloses nothing: it is only sheets, with no inside to mesh; --thickness gives them a wall',
    );
  const { sheets, seamless } = arrangement;
  if (sheets?.length)
    mesh.sheets = Uint8Array.from(input.origins, (origin) => +sheets.includes(soup.operands![origin]));
  const kinds = seamless ? input.origins.map((origin) => soup.tags?.[origin] ?? 0) : input.kinds;

  const creases = run.finish('classify', 0.45, () =>
    markBoundary(mesh, { ...surface, covers }, envelope, kinds, input.creases),
  );
  const guard = new Guard(envelope, input.witnesses, WITNESS_SHARE, kinds);
  return {
    mesh,
    input,
    winding,
    constraints: { guard, creases, kinds, epsilon, sizeAt: sizes.sizeAt, closeHole: holeCloser(winding) },
  };
}
