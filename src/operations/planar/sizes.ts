// The edge length at each place, and the tolerance of each chain.
import type { Drawing } from '../../base/drawing.js';
import { TetsmithError } from '../../base/errors.js';
import { backgroundField } from '../../features/sizing/background.js';
import { Demands } from '../../features/sizing/demands.js';
import { userField } from '../../features/sizing/function.js';
import { unknownLabel } from '../../features/sizing/labels.js';
import { Plan } from '../../features/sizing/plan.js';
import { planSources } from '../../features/sizing/sources.js';
import type { PlanarOptions } from '../../options/planar-options.js';
import { type Frame, workingLength } from '../../options/settings.js';
import type { LabelSizing } from '../../options/sizing-options.js';
import type { Chain } from './chain.js';

/** `lengthAt` is searched for short lengths on a grid of this many cells a side. */
const SEARCH_CELLS = 64;

/** The length that edges should have at a point of the region `label`, or of none in particular. */
export type SizeField = (x: number, y: number, label: number) => number;

/** A polyline with the labels on its two sides. */
export interface Border {
  xs: number[];
  ys: number[];
  tag: string;
  sides: number[];
}

/** What sizes can refer to, at the working scale. */
export interface Layout<Kind extends Border = Border> {
  frame: Frame;
  regionNames: string[];
  borders: Kind[];
  seeds?: Drawing['seeds'];
}

interface Selection<Kind> extends LabelSizing {
  name: string;
  chains: Kind[];
  label?: number;
}

/** What each entry of `parts` and `tags` is about. The parts of a drawing are its regions. */
function selectionsOf<Kind extends Border>(
  { regionNames, borders: chains, seeds = [] }: Layout<Kind>,
  { sizing = {} }: PlanarOptions,
): Selection<Kind>[] {
  const tags = [...new Set(chains.map(({ tag }) => tag))];
  const seeded = seeds.flatMap(({ name, edgeLength }): [string, LabelSizing][] =>
    edgeLength && regionNames.includes(name) ? [[name, { length: edgeLength }]] : [],
  );
  const parts = [...seeded, ...Object.entries(sizing.parts ?? {})].map(([part, entry]) => {
    const [name, label] = [`sizing.parts[${JSON.stringify(part)}]`, regionNames.indexOf(part)];
    if (label < 0) throw unknownLabel(name, 'parts', regionNames);
    return { ...entry, name, label, chains: chains.filter(({ sides }) => sides.includes(label)) };
  });
  const tagged = Object.entries(sizing.tags ?? {}).map(([tag, entry]) => {
    const name = `sizing.tags[${JSON.stringify(tag)}]`;
    if (!tags.includes(tag)) throw unknownLabel(name, 'tags', tags);
    return { ...entry, name, chains: chains.filter((chain) => chain.tag === tag) };
  });
  return [...parts, ...tagged];
}

/** Where a part and a tag both give an epsilon, the smaller holds. */
export function setTolerances(layout: Layout<Chain>, general: number, options: PlanarOptions): void {
  for (const { epsilon = Infinity, chains: own } of selectionsOf(layout, options))
    for (const chain of own) chain.tolerance = Math.min(chain.tolerance, workingLength(epsilon, layout.frame));
  for (const chain of layout.borders) if (chain.tolerance === Infinity) chain.tolerance = general;
}

export function sizeFieldOf(layout: Layout, edgeLength: number, options: PlanarOptions): SizeField {
  const { frame, borders: chains } = layout;
  const { sizing = {}, interiorEdgeLength, grading } = options;
  const largest = interiorEdgeLength === undefined ? edgeLength : workingLength(interiorEdgeLength, frame);
  if (largest < edgeLength && options.targetElements === undefined && !options.coarsen)
    throw new TetsmithError('bad-option', 'interiorEdgeLength must be at least the edge length');
  if (sizing.metric) throw new TetsmithError('bad-option', 'sizing has a metric, which only a solid can be meshed to');
  const selections = selectionsOf(layout, options);
  if (!options.sizing && selections.length === 0 && largest <= edgeLength) return () => largest;

  const plan = new Plan(frame, edgeLength, largest, grading);
  const demandAlong = (demands: Demands, own: Border[], length: number, slope: number): void => {
    for (const { xs, ys } of own)
      for (let i = 1; i < xs.length; i++)
        demands.addSegment([xs[i - 1], ys[i - 1], 0], [xs[i], ys[i], 0], length, slope);
  };
  planSources(plan, sizing.sources ?? [], 2);
  if (largest > edgeLength) demandAlong(plan.demands, chains, edgeLength, plan.grading);
  const lengthsIn = new Map<number | undefined, number>();
  for (const { name, length: given, falloff, chains: own, label } of selections) {
    if (given === undefined) continue;
    const { length, slope } = plan.resolve(name, { length: given, falloff });
    demandAlong(plan.demands, own, length, slope);
    lengthsIn.set(label, Math.min(length, lengthsIn.get(label) ?? Infinity));
  }
  const fields = sizing.background ? [backgroundField(plan, sizing.background, frame.diagonal / 1000)] : [];
  if (sizing.lengthAt) {
    const box = boxOf(chains);
    const field = userField(plan, sizing.lengthAt, { box });
    fields.push(field);
    for (let cell = 0; cell < (SEARCH_CELLS + 1) ** 2; cell++) {
      const shares = [cell % (SEARCH_CELLS + 1), Math.floor(cell / (SEARCH_CELLS + 1)), 0];
      const at = Float64Array.from(shares, (share, k) => box[k] + (share / SEARCH_CELLS) * (box[3 + k] - box[k]));
      if (field(at) < largest) plan.demands.addSegment(at, at, field(at), plan.grading);
    }
  }
  const terms = [...plan.terms, plan.demands.toTerm()];
  const point = new Float64Array(3);
  return (x, y, label) => {
    point[0] = x;
    point[1] = y;
    let length = Math.min(largest, lengthsIn.get(label) ?? Infinity);
    for (const field of fields) length = Math.min(length, field(point));
    for (const term of terms) length = term(point, length);
    return length;
  };
}

function boxOf(chains: Border[]): Float64Array {
  const box = Float64Array.of(Infinity, Infinity, 0, -Infinity, -Infinity, 0);
  for (const { xs, ys } of chains)
    [xs, ys].forEach((values, k) => {
      for (const value of values) [box[k], box[3 + k]] = [Math.min(box[k], value), Math.max(box[3 + k], value)];
    });
  return box;
}
