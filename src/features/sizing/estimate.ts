import { seededRandom } from '../../../kernel/random.js';
import { triangleArea } from '../../../kernel/vectors.js';
import { estimateElements } from '../../pipeline/intake.js';
import type { SizeField } from '../../mesh/size-field.js';
import { childrenOf, rootCell } from './cells.js';
import type { Survey } from './survey.js';

/** Samples on the surface, and the most cells that are followed from one depth to the next: the work's bound. */
const SAMPLES = 2048;
/** A cell is sampled whole once it is no wider than this many lengths, and than this share of the solid. */
const LENGTHS_A_CELL = 1.5;
const WIDEST_SHARE = 1 / 16;

type Density = (point: Float64Array) => number;

/** About how many elements a size field gives. The time does not depend on the answer, however large. */
export function estimateFromField(survey: Survey, sizeAt: SizeField): number {
  const random = seededRandom(5);
  const inside = overVolume(survey, sizeAt, (point) => estimateElements({ volume: 1, area: 0 }, sizeAt(point)), random);
  return inside + overSurface(survey, (point) => estimateElements({ volume: 0, area: 1 }, sizeAt(point)), random);
}

/** The volume and the area of a solid, roughly, whatever its holes and normals. */
export function measureSolid(survey: Survey): { volume: number; area: number } {
  const random = seededRandom(5);
  const width = (WIDEST_SHARE / 4) * rootCell(survey).width;
  return {
    volume: overVolume(
      survey,
      () => width,
      () => 1,
      random,
    ),
    area: overSurface(survey, () => 1, random),
  };
}

/** Integrates in cells as fine as `sizeAt`. Where there are too many to follow, a random share stands for all. */
function overVolume(survey: Survey, sizeAt: SizeField, density: Density, random: () => number): number {
  let cells = [rootCell(survey)];
  const widest = WIDEST_SHARE * cells[0].width;
  let total = 0;
  for (let weight = 1; cells.length > 0;) {
    const wide = cells.filter(({ centre, width, isDeep }) => {
      if (width > widest || width > LENGTHS_A_CELL * sizeAt(centre)) return true;
      const point = centre.map((x) => x + width * (random() - 0.5));
      if (isDeep || survey.isInside(point)) total += weight * width ** 3 * density(point);
      return false;
    });
    const share = Math.min(1, SAMPLES / wide.length);
    weight /= share;
    cells = wide.filter(() => random() < share).flatMap((cell) => childrenOf(cell, survey));
  }
  return total;
}

function overSurface(survey: Survey, density: Density, random: () => number): number {
  const { tree } = survey;
  const margin = 1e-6 * rootCell(survey).width;
  const { coordinates: p } = tree;
  const areas = new Float64Array(tree.count).map((_, t) => triangleArea(p, 3 * t, 3 * t + 1, 3 * t + 2));
  const area = areas.reduce((sum, own) => sum + own, 0) / SAMPLES;
  const point = new Float64Array(3);
  let total = 0;
  for (let t = 0, due = 0.5; t < tree.count; t++)
    for (due += areas[t] / area; due >= 1; due--) {
      const [along, across] = [Math.sqrt(random()), random()];
      for (let k = 0, at = 9 * t; k < 3; k++, at++)
        point[k] = p[at] + along * (p[at + 3] - p[at] + across * (p[at + 6] - p[at + 3]));
      if (survey.isNearBox(point, margin)) total += area * density(point);
    }
  return total;
}
