import type { Warning } from '../../base/report.js';
import type { VolumeMesh } from '../../base/types.js';
import { applyRules } from '../../features/tags/apply-rules.js';
import { Boundary } from '../../features/tags/boundary.js';
import { joined } from '../../../kernel/arrays.js';
import { checkOptions, knownOptions } from '../../options/definition.js';
import { TAG_OPTIONS, type TagOptions } from '../../options/existing-options.js';
import { parseTagRules } from '../../options/selectors.js';
import { resolveSettings } from '../../options/settings.js';
import { frameOf } from '../../pipeline/intake.js';
import { withOldNumbers } from '../tag-numbers.js';

/**
 * Names faces of a mesh that exists already, by the selectors of the option `tag`. No node or cell changes, so a tag is
 * made of the faces that are there, and the tags that remain keep their numbers.
 *
 * @example
 * const tagged = tagFaces(mesh, { tag: ['fixed=z=min', 'load=at:0,0,60'] });
 */
export function tagFaces<Mesh extends VolumeMesh>(mesh: Mesh, options: TagOptions): Mesh & { warnings: Warning[] } {
  const unknown = checkOptions(TAG_OPTIONS, options);
  const corners = joined(Uint32Array, [mesh.boundary, mesh.boundaryQuadrilaterals ?? []]);
  const frame = frameOf({ positions: mesh.positions, triangles: corners });
  const boundary = new Boundary(mesh, frame.scale, resolveSettings(knownOptions(TAG_OPTIONS, options), frame));
  const { tags, warnings } = applyRules(boundary, mesh.tags, parseTagRules(options.tag, frame.scale), frame.scale);
  return { ...mesh, tags: withOldNumbers(tags, mesh.tags), warnings: [...unknown, ...warnings] };
}
