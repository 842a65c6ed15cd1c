import { type SurfaceInput, checkEpsilon, checkSurface, frameOf, toWorkingScale } from './intake.js';
import type { MeshOptions } from './options.js';
import type { Job } from './pipeline.js';
import { type Frame, resolveSettings } from './settings.js';
import type { Labels, Surface } from './types.js';

/** A checked input at the working scale, with all that is known of the job before its sizes are. */
export interface Request extends Omit<Job, 'sizes'> {
  /** In the units of the result. */
  surface: Surface;
  /** From the units of the result to the working scale. */
  frame: Frame;
  /** The tag of each triangle, and the name of each region. */
  tags: Labels | undefined;
  regionNames: string[];
}

export function requestOf(input: SurfaceInput, options: MeshOptions): Request {
  const surface = checkSurface(input);
  const frame = frameOf(surface);
  const settings = resolveSettings(options, frame);
  checkEpsilon(settings.epsilon, frame);
  const tags = surface.tags ?? surface.parts;
  return {
    surface,
    frame,
    settings,
    tags,
    soup: { positions: toWorkingScale(surface.positions, frame), triangles: surface.triangles, tags: tags?.ids },
    arrangement: { count: 1, regions: (solidOf) => solidOf(0) },
    regionNames: ['solid'],
  };
}
