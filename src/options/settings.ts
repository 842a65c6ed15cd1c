import { type InsideRule, type Length, MESH_OPTIONS, type MeshOptions } from './mesh-options.js';

/** The options with their defaults filled in, and lengths at the working scale. */
export interface Settings {
  edgeLength: number;
  epsilon: number;
  stopEnergy: number;
  minAngle: number | undefined;
  /** In radians. */
  featureAngle: number;
  maxPasses: number;
  inside: InsideRule;
  maxElements: number;
  holdFeatures?: boolean;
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
  return {
    edgeLength: Math.min(
      workingLength(options.edgeLength ?? MESH_OPTIONS.edgeLength.default, frame),
      2 * frame.diagonal,
    ),
    epsilon: workingLength(options.epsilon ?? MESH_OPTIONS.epsilon.default, frame),
    stopEnergy: options.stopEnergy ?? MESH_OPTIONS.stopEnergy.default,
    minAngle: options.minAngle,
    featureAngle: ((options.featureAngle ?? MESH_OPTIONS.featureAngle.default) * Math.PI) / 180,
    maxPasses: options.maxPasses ?? MESH_OPTIONS.maxPasses.default,
    inside: options.inside ?? MESH_OPTIONS.inside.default,
    maxElements: options.maxElements ?? MESH_OPTIONS.maxElements.default,
    holdFeatures: options.exactSurface,
  };
}
