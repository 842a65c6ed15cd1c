import { DisjointSets, IntList, sortedIndices } from '../../../kernel/arrays.js';
import { mateOf, nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { squaredDistance, triangleArea, triangleCentre, turnCosine } from '../../../kernel/vectors.js';
import type { Request } from '../../pipeline/request.js';
import { Survey } from './survey.js';

/** A patch smaller than a square this many epsilons wide is noise, and joins a neighbour. */
const SMALLEST_PATCH = 6;
/** A triangle lower than this share of epsilon has no normal to trust, and might lead a patch across a crease. */
const SLIVER_HEIGHT = 1e-3;

/** Tags each smooth patch between the creases, the largest first. Patches also end where the input's own tags do. */
export function withPatchTags(request: Request): Request {
  const { soup, settings, tags: given } = request;
  const survey = new Survey(soup, settings);
  const { origins } = survey;
  const labelOf = (t: number): number => given?.ids[origins[t]] ?? 0;
  const { patches, areas } = growPatches(survey, labelOf, request);

  // Areas that differ by rounding count as equal, which leaves such patches in the order of the file.
  const rounded = (root: number): number => Number(areas[root].toPrecision(5));
  const roots = [...origins.keys()].filter((t) => patches.find(t) === t).sort((a, b) => rounded(b) - rounded(a));
  const names = namePatches(roots.map((root) => given?.names[labelOf(root)] ?? ''));
  const numbers = new Map(roots.map((root, i) => [root, i]));

  const ids = new Uint32Array(soup.triangles.length / 3).fill(roots.length);
  origins.forEach((origin, t) => (ids[origin] = numbers.get(patches.find(t))!));
  // Repeated and degenerate triangles were set aside; they take the patch that they lie on.
  const centre = new Float64Array(3);
  for (let t = ids.indexOf(roots.length); t >= 0; t = ids.indexOf(roots.length, t + 1)) {
    triangleCentre(soup.positions, soup.triangles[3 * t], soup.triangles[3 * t + 1], soup.triangles[3 * t + 2], centre);
    ids[t] = ids[origins[survey.tree.nearest(centre)]];
  }
  return { ...request, tags: { ids, names }, soup: { ...soup, tags: ids } };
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

/** The patches as sets of the survey's triangles, and by the triangle that stands for each, its area. */
function growPatches(
  { positions, triangles, rings, origins }: Survey,
  labelOf: (triangle: number) => number,
  { settings }: Request,
): { patches: DisjointSets; areas: Float64Array } {
  const areas = Float64Array.from(origins, (_, t) =>
    triangleArea(positions, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]),
  );
  const lengthOf = (side: number): number =>
    Math.sqrt(squaredDistance(positions, triangles[side], triangles[nextCorner(side)]));
  const slivers = Uint8Array.from(areas, (area, t) => {
    const longest = Math.max(lengthOf(3 * t), lengthOf(3 * t + 1), lengthOf(3 * t + 2));
    return 2 * area < SLIVER_HEIGHT * settings.epsilon * longest ? 1 : 0;
  });
  const patches = new DisjointSets(origins.length);
  const join = (a: number, b: number): void => {
    if (a === b) return;
    patches.join(a, b);
    areas[patches.find(a)] = areas[a] + areas[b];
  };

  const borders = new IntList();
  const leastCosine = Math.cos(settings.featureAngle);
  for (let side = 0; side < triangles.length; side++) {
    const mate = mateOf(rings, side);
    const [t, other] = [triangleOf(side), triangleOf(mate)];
    if (mate < side || labelOf(t) !== labelOf(other)) continue;
    const [c, d] = [triangles[previousCorner(side)], triangles[previousCorner(mate)]];
    const isCrease = turnCosine(positions, triangles[side], triangles[nextCorner(side)], c, d) < leastCosine;
    if (isCrease || slivers[t] || slivers[other]) borders.push(side);
    else join(patches.find(t), patches.find(other));
  }
  const smallest = (SMALLEST_PATCH * settings.epsilon) ** 2;
  const longestFirst = sortedIndices(
    Float32Array.from(borders.view(), (side) => -lengthOf(side)),
    borders.length,
  );
  for (const i of longestFirst) {
    const [a, b] = [borders.items[i], rings[borders.items[i]]].map((side) => patches.find(triangleOf(side)));
    if (Math.min(areas[a], areas[b]) < smallest) join(a, b);
  }
  return { patches, areas };
}
