import { type InsideRule, type Length, MESH_OPTIONS, type MeshOptions } from './mesh-options.js';
import { TetsmithError } from '../base/errors.js';

/** In epsilons. The middle of a face across a gap is half the gap's width from the input. */
const WIDEST_CLOSED = 1.5;

/** The options with their defaults filled in, and lengths at the working scale. */
export interface Settings {
  edgeLength: number;
  epsilon: number;
  /** Walls and gaps narrower than this need not keep their shape: 0 keeps all, and infinity none. */
  defeature: number;
  maxStretch: number;
  /** Whether vertices may leave the input to get volumes right. Ten-node elements follow its curves instead. */
  balancesVolume: boolean;
  stopEnergy: number;
  minAngle: number | undefined;
  /** In radians. */
  featureAngle: number;
  maxPasses: number;
  inside: InsideRule;
  maxElements: number;
}

/** How model units relate to the working scale, at which the input's diagonal is near one. */
export interface Frame {
  /** A power of two, so that scaling either way is exact. */
  scale: number;
  /** At the working scale: the diagonal, and the spacing of doubles at the farthest coordinate. */
  diagonal: number;
  resolution: number;
}

export function workingLength(length: Length, { scale, diagonal }: Frame): number {
  return typeof length === 'number' ? length * scale : (Number(length.slice(0, -1)) / 100) * diagonal;
}

export function resolveSettings(options: MeshOptions, frame: Frame): Settings {
  const usual = workingLength(MESH_OPTIONS.epsilon.default, frame);
  const asked = options.defeature === undefined ? undefined : workingLength(options.defeature, frame);
  const epsilon = options.epsilon === undefined ? Math.max(usual, asked ?? 0) : workingLength(options.epsilon, frame);
  if (asked !== undefined && asked > WIDEST_CLOSED * epsilon)
    throw new TetsmithError(
      'bad-option',
      `defeature is more than ${WIDEST_CLOSED} times epsilon, so the faces that close a gap would be too far from the input; leave epsilon out, or raise it`,
    );
  const isCoarse = epsilon > (1 + 1e-9) * usual || options.coarsen || options.targetElements !== undefined;
  return {
    edgeLength: Math.min(
      workingLength(options.edgeLength ?? MESH_OPTIONS.edgeLength.default, frame),
      2 * frame.diagonal,
    ),
    epsilon,
    defeature: asked ?? (isCoarse ? Infinity : 0),
    maxStretch: options.maxStretch ?? Infinity,
    balancesVolume: (asked !== undefined || !isCoarse) && options.order !== 2 && !options.exactSurface,
    stopEnergy: options.stopEnergy ?? MESH_OPTIONS.stopEnergy.default,
    minAngle: options.minAngle,
    featureAngle: ((options.featureAngle ?? MESH_OPTIONS.featureAngle.default) * Math.PI) / 180,
    maxPasses: options.maxPasses ?? MESH_OPTIONS.maxPasses.default,
    inside: options.inside ?? MESH_OPTIONS.inside.default,
    maxElements: options.maxElements ?? MESH_OPTIONS.maxElements.default,
  };
}
