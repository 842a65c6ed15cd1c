import { type ComposedRequest, compose } from '../features/compose/compose.js';
import type { MeshOptions } from '../options/mesh-options.js';
import type { SurfaceInput } from '../pipeline/intake.js';
import { plainRequest } from '../pipeline/request.js';

/** The request for the solids that an input stands for, with its formula and the options that compose it. */
export function requestOf(input: SurfaceInput, options: MeshOptions): ComposedRequest {
  return compose(plainRequest(input, options), input.formula, options);
}
