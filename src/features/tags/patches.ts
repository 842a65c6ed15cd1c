import { DisjointSets, IntList, sortedIndices } from '../../../kernel/arrays.js';
import { mateOf, triangleOf } from '../../../kernel/edge-rings.js';
import type { Request } from '../../pipeline/request.js';
import { FacetedInput } from './faceted-input.js';
import type { Facets } from './facets.js';

/** A patch smaller than a square this many epsilons wide is noise, and joins a neighbour. */
const SMALLEST_PATCH = 6;

/** Tags each smooth patch between the creases, the largest first. Patches also end where the input's own tags do. */
export function withPatchTags(request: Request): Request {
  const faceted = new FacetedInput(request);
  const { patchOf, areas } = growPatches(faceted.facets, (facet) => faceted.labelOf(facet));
  // Areas that differ by rounding count as equal, which leaves such patches in the order of the file.
  const rounded = (root: number): number => Number(areas[root].toPrecision(5));
  const roots = [...patchOf.keys()].filter((t) => patchOf[t] === t).sort((a, b) => rounded(b) - rounded(a));
  const names = namePatches(roots.map((root) => request.tags?.names[faceted.labelOf(root)] ?? ''));
  const numbers = new Map(roots.map((root, i) => [root, i]));
  const ids = Uint32Array.from(faceted.facetOf, (facet) => numbers.get(patchOf[facet])!);
  return { ...request, tags: { ids, names }, soup: { ...request.soup, tags: ids } };
}

/** From the tag that each patch lies in. One that is a whole tag keeps its name, and the others are numbered. */
function namePatches(tags: string[]): string[] {
  const counts = new Map<string, number>();
  for (const tag of tags) counts.set(tag, (counts.get(tag) ?? 0) + 1);
  return tags.map((tag, i) => {
    if (counts.size === 1) return `patch_${i + 1}`;
    if (counts.get(tag) === 1) return tag;
    let name = `${tag}_${i + 1}`;
    while (counts.has(name)) name += '_';
    return name;
  });
}

/** For each facet, the one that stands for its smooth patch; and by that facet, the patch's area. */
export function growPatches(
  facets: Facets,
  labelOf: (facet: number) => number,
): { patchOf: Int32Array; areas: Float64Array } {
  const { rings, isSliver, tolerances } = facets;
  const areas = facets.areas.slice();
  const patches = new DisjointSets(facets.count);
  const join = (a: number, b: number): void => {
    if (a === b) return;
    patches.join(a, b);
    areas[patches.find(a)] = areas[a] + areas[b];
  };

  const borders = new IntList();
  for (let side = 0; side < rings.length; side++) {
    const mate = mateOf(rings, side);
    const [t, other] = [triangleOf(side), triangleOf(mate)];
    if (mate < side || labelOf(t) !== labelOf(other)) continue;
    if (facets.turnAt(side) > tolerances.featureAngle || isSliver[t] || isSliver[other]) borders.push(side);
    else join(patches.find(t), patches.find(other));
  }
  const smallest = (SMALLEST_PATCH * tolerances.epsilon) ** 2;
  const longestFirst = sortedIndices(
    Float32Array.from(borders.view(), (side) => -facets.lengthOf(side)),
    borders.length,
  );
  for (const i of longestFirst) {
    const [a, b] = [borders.items[i], rings[borders.items[i]]].map((side) => patches.find(triangleOf(side)));
    if (Math.min(areas[a], areas[b]) < smallest) join(a, b);
  }
  return { patchOf: new Int32Array(facets.count).map((_, t) => patches.find(t)), areas };
}
