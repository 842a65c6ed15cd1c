// What the stages hand each other, and the interfaces through which a feature changes what they do.
import type { Winding } from '../../envelope/winding.js';
import type { Warning } from '../base/report.js';
import type { Point } from '../base/types.js';
import type { StretchedQuality } from '../measure/stretched.js';
import type { Extract } from '../mesh/extract.js';
import type { Sizes } from '../mesh/size-field.js';
import type { TetMesh } from '../mesh/tet-mesh.js';
import type { Settings } from '../options/settings.js';
import type { Run } from '../parallel/run.js';
import type { RegionRule } from '../stages/classify/classify.js';
import type { Constraints } from '../stages/improve/constraints.js';
import type { Input } from '../stages/prepare/prepare.js';
import type { Soup } from '../stages/prepare/soup.js';
import type { Drawn } from './audit.js';

/** What is to be meshed, at the working scale. */
export interface Job {
  soup: Soup;
  regionRule: RegionRule;
  sizes: Sizes;
  settings: Settings;
  binding: SurfaceBinding;
  /** What follows the improvement, in order. */
  meshSteps: MeshStep[];
}

/** How the mesh's surface is tied to the input, which decides what the first three stages do: usually, by an envelope. */
export interface SurfaceBinding<Prepared = unknown, Inserted = unknown> {
  prepare(job: Job, run: Run): Promise<Prepared>;
  insert(prepared: Prepared, job: Job, run: Run): Promise<Inserted>;
  classify(inserted: Inserted, job: Job, run: Run): Promise<RawSolid>;
}

/** More work on an improved mesh, while it is still in its store. */
export type MeshStep = (solution: Solution, run: Run) => Promise<Solution>;

/** A valid but unimproved mesh of the solid and the space around it, with what binds its surface. */
export interface RawSolid {
  mesh: TetMesh;
  input: Input;
  constraints: Constraints;
  winding: Winding;
  drawn: Drawn;
}

/** An improved mesh, still in its store, with the job that it answers. */
export interface Solution extends RawSolid {
  job: Job;
  passes: number;
  /** How many vertices the boundary still touches itself at. */
  pinches: number;
  /** Where the solid gave up a speck because a vertex could not be rounded. */
  specks: Point[];
  /** Where there are stretched elements: the quality in their metric. */
  stretched: StretchedQuality | undefined;
  warnings?: Warning[];
}

export interface Extracted extends Solution {
  solid: Extract;
}
