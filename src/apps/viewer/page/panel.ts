// The figures beside the view.
import { counted, figure, whole } from '../../../base/figures.js';
import type { Labels, Point, Surface, VolumeMesh } from '../../../base/types.js';
import { CELL_ARRAYS, Cells } from '../../../mesh/cells.js';
import { COLOURS, angleColour, labelColour } from './colours.js';
import { type Fact, byId, create, input, listFacts, swatch } from './dom.js';
import type { InspectedMesh } from './inspect-mesh.js';
import type { InspectedSurface } from './inspect-surface.js';
import { Placement } from './placement.js';

const BIN_DEGREES = 2;
const BINS = 36;
const LEGEND_LENGTH = 200;

export const degrees = (angle: number): string => `${angle < 1 ? figure(angle, 2) : angle.toFixed(1)}°`;

function sizeFact(model: Surface | VolumeMesh): Fact {
  const { size } = new Placement(model);
  return ['Size', `${size.map((side) => figure(side, 3)).join(' × ')} ${model.unit ?? ''}`];
}

export function describeSurface(inspected: InspectedSurface, epsilon: number): void {
  const { surface, openEdges, nonManifoldEdges, flipped, redundant, crossed, walls, gaps } = inspected;
  const narrowest = (widths: Float32Array): string => {
    const least = widths.reduce((a, b) => Math.min(a, b), Infinity);
    return least < epsilon ? `down to ${figure(least, 2)}` : 'none';
  };
  const tally = (count: number): string => (count === 0 ? 'none' : whole(count));
  byId('surface-title').textContent = counted(flipped.length, 'triangle');
  const facts = [sizeFact(surface)];
  if (surface.parts && surface.parts.names.length > 1) facts.push(['Parts', whole(surface.parts.names.length)]);
  listFacts('surface-facts', facts);
  listFacts('defects', [
    ['Edges of holes', tally(openEdges.length / 2), COLOURS.open],
    ['Flipped faces', tally(flipped.reduce((sum, flag) => sum + flag, 0)), COLOURS.flipped],
    ['Non-manifold edges', tally(nonManifoldEdges.length / 2), COLOURS.nonManifold],
    ['Intersecting faces', tally(crossed.reduce((sum, flag) => sum + flag, 0)), COLOURS.crossed],
    ['Walls below tolerance', narrowest(walls), COLOURS.wall],
    ['Gaps below tolerance', narrowest(gaps), COLOURS.gap],
    ['Repeated or collapsed faces', tally(redundant)],
  ]);
}

export function describeMesh({ mesh, angles, quality, volume }: InspectedMesh): void {
  const isPlain = 'dihedral' in quality;
  byId('mesh-title').textContent = isPlain
    ? counted(angles.length, 'tetrahedron', 'tetrahedra')
    : counted(angles.length, 'cell');
  const kinds = new Cells(mesh).blocks.map(({ shape, count }): Fact => [
    CELL_ARRAYS[shape].replace(/^./, (first) => first.toUpperCase()),
    whole(count),
  ]);
  const shapes: Fact[] = isPlain
    ? [
        ['Dihedral angles', `${degrees(quality.dihedral.min)} to ${degrees(quality.dihedral.max)}`],
        ['Largest energy', figure(quality.energy.max, 3)],
      ]
    : [
        ['Non-orthogonality', `up to ${degrees(quality.nonOrthogonality.max)}`],
        ['Skewness', `up to ${figure(quality.skewness.max, 3)}`],
      ];
  listFacts('mesh-facts', [
    ...(isPlain ? [] : kinds),
    ['Vertices', whole(mesh.positions.length / 3)],
    sizeFact(mesh),
    ['Volume', figure(volume)],
    ...shapes,
  ]);
  drawHistogram(angles);
}

/** The bars have the colours of the elements, so the histogram is the legend as well. */
export function drawHistogram(angles: Float32Array): void {
  const counts = new Array<number>(BINS).fill(0);
  for (const angle of angles) counts[Math.min(BINS - 1, Math.floor(angle / BIN_DEGREES))]++;
  const most = Math.max(...counts);
  const bars = counts.map((count, bin) => {
    const bar = create('div');
    bar.title = `${bin * BIN_DEGREES}° to ${(bin + 1) * BIN_DEGREES}°: ${whole(count)}`;
    // One bad element in a million is what the reader is looking for, so no bar is too low to see.
    bar.style.height = count === 0 ? '0' : `max(3px, ${(100 * count) / most}%)`;
    bar.style.background = `rgb(${angleColour((bin + 0.5) * BIN_DEGREES)})`;
    return bar;
  });
  byId('histogram').replaceChildren(...bars);
  byId('histogram').ariaLabel = bars.flatMap((bar, bin) => (counts[bin] > 0 ? bar.title : [])).join('; ');
  const ticks = [0, 10, 20, 30, 40, 50, 60, 70].map((angle) => {
    const tick = create('span', `${angle}°`);
    tick.style.left = `${(100 * angle) / (BINS * BIN_DEGREES)}%`;
    return tick;
  });
  byId('ticks').replaceChildren(...ticks);
}

export function listLabels(labels: Labels | undefined): void {
  const names = labels?.names ?? [];
  const items = names.slice(0, LEGEND_LENGTH).map((name, id) => create('li', swatch(labelColour(id)), name));
  if (names.length > LEGEND_LENGTH) items.push(create('li', `and ${whole(names.length - LEGEND_LENGTH)} more`));
  byId('legend').replaceChildren(...items);
}

export function listWarnings(warnings: { message: string; at?: Point }[], goTo?: (point: Point) => void): void {
  const items = warnings.map(({ message, at }) => {
    const button = at && goTo && Object.assign(create('button', 'Show'), { type: 'button', onclick: () => goTo(at) });
    return create('li', create('p', message), button ?? '');
  });
  byId('warnings').replaceChildren(...items);
}

/** How many elements the slider lets through. */
export function describeLimit(angles: Float32Array): void {
  const limit = input('limit').valueAsNumber;
  let count = 0;
  for (let t = 0; t < angles.length; t++) if (angles[t] <= limit) count++;
  byId('limit-text').textContent = `${limit}°: ${count === angles.length ? 'all' : whole(count)}`;
}

/** The element that was gone to, with its place among the worst; 0 for none. */
export function describeChoice(rank: number, description: string): void {
  byId('worst').textContent = rank === 0 ? 'Go to the worst element' : 'Go to the next worst';
  byId('worst-text').textContent = description;
}
