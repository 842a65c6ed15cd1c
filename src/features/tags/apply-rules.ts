import { withoutUnused } from '../../base/labels.js';
import type { Warning } from '../../base/report.js';
import type { Labels } from '../../base/types.js';
import type { TagRule } from '../../options/selectors.js';
import type { Boundary } from './boundary.js';
import { noMatch } from './no-match.js';

/**
 * The tags of a boundary's faces once each rule in turn has named some. A name that is there already gains the faces,
 * and one that is left without any is dropped. The boundary is `scale` times the model.
 */
export function applyRules(
  boundary: Boundary,
  given: Labels,
  rules: TagRule[],
  scale: number,
): { tags: Labels; warnings: Warning[] } {
  const [ids, names] = [given.ids.slice(), [...given.names]];
  for (const rule of rules) {
    const isTaken = boundary.select(rule.selector);
    if (!isTaken.includes(1)) throw noMatch(rule, boundary.facets, scale);
    if (!names.includes(rule.name)) names.push(rule.name);
    const id = names.indexOf(rule.name);
    isTaken.forEach((is, facet) => is && (ids[boundary.faceOf[facet]] = id));
  }
  const tags = withoutUnused({ ids, names });
  return { tags, warnings: unusedTags(rules, tags.names) };
}

/** A warning for each rule whose name is not among those of the result. */
export function unusedTags(rules: TagRule[], names: string[]): Warning[] {
  return [...new Set(rules.map(({ name }) => name))]
    .filter((name) => !names.includes(name))
    .map((name): Warning => ({
      code: 'unused-tag',
      message: `later tags took all the faces of ${JSON.stringify(name)}, so the mesh has no such tag`,
    }));
}
