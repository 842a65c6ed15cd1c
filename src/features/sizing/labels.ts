// Lengths and epsilons for the parts and tags of the input.
import { select } from '../../../kernel/select.js';
import { TetsmithError } from '../../base/errors.js';
import { checkEpsilon, roughMeasures } from '../../pipeline/intake.js';
import type { Request } from '../../pipeline/request.js';
import { workingLength } from '../../options/settings.js';
import type { Labels } from '../../base/types.js';
import type { LabelSizing, Sizing } from '../../options/sizing-options.js';
import type { Plan } from './plan.js';
import { Survey } from './survey.js';

/** How many of the input's names an error lists. */
const NAMES_SHOWN = 8;

/** One entry of `parts` or `tags`, with the triangles of the soup that it is about. */
export interface Selection extends LabelSizing {
  /** The entry's path, for messages. */
  name: string;
  isPart: boolean;
  members: number[];
  /** The faces themselves, where they are not just those triangles. */
  corners?: Float64Array;
}

/** Finds what each entry names. A tag is one of the result's tags or, where patches have replaced them, the input's. */
export function selectLabels(sizing: Sizing, { surface, tags, faceSets }: Request): Selection[] {
  const find = (kind: 'parts' | 'tags', known: (Labels | undefined)[]): Selection[] => {
    const entries = Object.entries(sizing[kind] ?? {});
    const members = entries.length > 0 ? membersByName(known) : new Map<string, number[]>();
    return entries.map(([label, entry]) => {
      const name = `sizing.${kind}[${JSON.stringify(label)}]`;
      const named = kind === 'tags' ? faceSets : undefined;
      if (named?.has(label)) return { ...entry, name, isPart: false, ...named.get(label)! };
      if (!members.has(label)) throw unknownLabel(name, kind, [...(named?.keys() ?? []), ...members.keys()]);
      return { ...entry, name, isPart: kind === 'parts', members: members.get(label)! };
    });
  };
  return [...find('parts', [surface.parts]), ...find('tags', [tags, surface.tags])];
}

function membersByName(known: (Labels | undefined)[]): Map<string, number[]> {
  const members = new Map<string, number[]>();
  for (const labels of new Set(known))
    labels?.ids.forEach((id, triangle) => {
      const name = labels.names[id];
      if (!members.get(name)?.push(triangle)) members.set(name, [triangle]);
    });
  return members;
}

export function unknownLabel(name: string, kind: 'parts' | 'tags', names: string[]): TetsmithError {
  const shown = names.slice(0, NAMES_SHOWN).map((label) => JSON.stringify(label));
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  const known = names.length > 0 ? `the input's ${kind} are ${shown.join(', ')}${more}` : `the input has no ${kind}`;
  return new TetsmithError('bad-option', `${name} names nothing: ${known}`);
}

/** Epsilon for each triangle of the soup, if any selection sets one. Where a part and a tag both do, the smaller holds. */
export function epsilonsOf(selections: Selection[], { soup, settings, inputFrame }: Request): Float64Array | undefined {
  let epsilons: Float64Array | undefined;
  for (const { name, epsilon, members } of selections) {
    if (epsilon === undefined) continue;
    const own = workingLength(epsilon, inputFrame);
    checkEpsilon(own, inputFrame, `${name}.epsilon`);
    epsilons ??= new Float64Array(soup.triangles.length / 3).fill(Infinity);
    for (const triangle of members) epsilons[triangle] = Math.min(epsilons[triangle], own);
  }
  return epsilons?.map((epsilon) => (epsilon < Infinity ? epsilon : settings.epsilon));
}

export function planLabels(plan: Plan, selections: Selection[], { soup, settings }: Request): void {
  for (const selection of selections) {
    if (selection.length === undefined) continue;
    const { length, slope } = plan.resolve(selection.name, { length: selection.length, falloff: selection.falloff });
    const { positions } = soup;
    const triangles = selection.members.flatMap((t) => [0, 1, 2].map((k) => soup.triangles[3 * t + k]));
    const corners = selection.corners ?? select(positions, 3, triangles);
    for (let at = 0; at < corners.length; at += 9) plan.demands.add(corners, at, length, slope);
    if (!selection.isPart || roughMeasures(positions, triangles).area === 0) continue;
    const part = new Survey({ positions, triangles }, settings);
    plan.terms.push((point, ceiling) => (length < ceiling && part.isInside(point) ? length : ceiling));
  }
}
