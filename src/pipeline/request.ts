import { type SurfaceInput, checkEpsilon, checkSurface, frameOf, toWorkingScale } from './intake.js';
import type { MeshOptions } from '../options/mesh-options.js';
import type { Job } from './job.js';
import { scaleSurface } from '../base/units.js';
import { type Frame, resolveSettings } from '../options/settings.js';
import type { ResultStep } from './summary.js';
import type { Labels, Surface } from '../base/types.js';
import type { Patch } from '../base/report.js';
import { findStrays } from './strays.js';
import { ENVELOPE_BINDING } from './envelope-binding.js';
import { weld } from '../mesh/weld.js';
import { DENSE } from '../stages/prepare/simplify.js';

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
  /** The input that was set aside, far from the solid, in those units. */
  strays: Patch[];
  /** From the units of the result to the working scale. */
  frame: Frame;
  /** The same from the input's units, in which options are given. */
  inputFrame: Frame;
  /** The tag of each triangle, and the name of each region. */
  tags: Labels | undefined;
  regionNames: string[];
  /** Tags of the result that are not the input's, by name, for the sizes that refer to them. */
  faceSets?: Map<string, FaceSet>;
  /** What takes the labelled mesh of this request's surface to the one that the caller gets, in order. */
  resultSteps: ResultStep[];
}

/** The request to mesh all of the input as one solid. */
export function plainRequest(input: SurfaceInput, options: MeshOptions): Request {
  const { scale = 1 } = options;
  const scaled = scaleSurface(checkSurface(input), scale);
  const given = withSharedPoints(scaled);
  const strays = findStrays(given, options.thickness !== undefined || !!options.keepSheets || !!options.exactSurface);
  const surface = options.exactSurface ? given : without(given, strays.triangles);
  const frame = frameOf(surface, strays.box);
  const inputFrame = { ...frame, scale: frame.scale * scale };
  const settings = resolveSettings(options, inputFrame);
  checkEpsilon(settings.epsilon, inputFrame);
  const tags = surface.tags ?? surface.parts;
  return {
    surface,
    strays: strays.lost,
    inputPositions: scaled.positions,
    frame,
    inputFrame,
    settings,
    tags,
    soup: { positions: toWorkingScale(surface.positions, frame), triangles: surface.triangles, tags: tags?.ids },
    regionRule: { count: 1, regions: (solidOf) => solidOf(0) },
    regionNames: ['solid'],
    binding: ENVELOPE_BINDING,
    meshSteps: [],
    resultSteps: [],
  };
}

/** A soup has each point about six times. A large one is welded at once, so that no step copies all of that. */
function withSharedPoints(surface: Surface): Surface {
  if (surface.triangles.length < 3 * DENSE || surface.positions.length < 3 * surface.triangles.length) return surface;
  const { positions, triangles } = weld(surface.positions, surface.triangles);
  return { ...surface, positions, triangles: new Uint32Array(triangles.buffer) };
}

/** The others keep their numbers: these shrink to a corner of one that stays, and are dropped with all such. */
function without(surface: Surface, dropped: number[]): Surface {
  if (dropped.length === 0) return surface;
  const isDropped = new Set(dropped);
  let kept = 0;
  while (isDropped.has(kept)) kept++;
  const triangles = surface.triangles.slice();
  for (const t of dropped) triangles.fill(triangles[3 * kept], 3 * t, 3 * t + 3);
  return { ...surface, triangles };
}
