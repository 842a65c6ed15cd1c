import { type SurfaceInput, checkEpsilon, checkSurface, frameOf, toWorkingScale } from './intake.js';
import type { MeshOptions } from '../options/mesh-options.js';
import type { Job } from './build-solid.js';
import { scaleSurface } from '../base/units.js';
import { type Frame, resolveSettings } from '../options/settings.js';
import type { Outcome } from './summary.js';
import type { Labels, Surface } from '../base/types.js';

/** Some faces of the solid, by nine coordinates each, and the triangles of the soup that they stand for. */
export interface FaceSet {
  corners: Float64Array;
  members: number[];
}

/** A checked input at the working scale, with all that is known of the job before its sizes are. */
export interface Request extends Omit<Job, 'sizes'> {
  /** In the units of the result. */
  surface: Surface;
  /** The caller's vertices in those units, where `surface` may have others. */
  inputPositions: Float64Array;
  /** From the units of the result to the working scale. */
  frame: Frame;
  /** The same from the input's units, in which options are given. */
  inputFrame: Frame;
  /** The tag of each triangle, and the name of each region. */
  tags: Labels | undefined;
  regionNames: string[];
  /** Tags of the result that are not the input's, by name, for the sizes that refer to them. */
  faceSets?: Map<string, FaceSet>;
  /** Turns the result for this request's surface into that for the caller's, where they differ. */
  relabel?: Outcome['relabel'];
}

/** The request to mesh all of the input as one solid. */
export function plainRequest(input: SurfaceInput, options: MeshOptions): Request {
  const { scale = 1 } = options;
  const surface = scaleSurface(checkSurface(input), scale);
  const frame = frameOf(surface);
  const inputFrame = { ...frame, scale: frame.scale * scale };
  const settings = resolveSettings(options, inputFrame);
  checkEpsilon(settings.epsilon, inputFrame);
  const tags = surface.tags ?? surface.parts;
  return {
    surface,
    inputPositions: surface.positions,
    frame,
    inputFrame,
    settings,
    tags,
    soup: { positions: toWorkingScale(surface.positions, frame), triangles: surface.triangles, tags: tags?.ids },
    arrangement: { count: 1, regions: (solidOf) => solidOf(0) },
    regionNames: ['solid'],
  };
}
