import type { Surface } from '../../base/types.js';
import { pickTriangles } from '../boundary.js';
import { type Group, groupsOf, oneLabel, UNNAMED_BODY } from '../../base/labels.js';

/** Each part of a surface, with vertices of its own. */
export function partsOf({ positions, triangles, parts }: Surface): (Group & Surface)[] {
  const groups = groupsOf(parts ?? oneLabel(triangles.length / 3, UNNAMED_BODY));
  return groups.map((group) => ({ ...group, ...pickTriangles(positions, triangles, group.items) }));
}
