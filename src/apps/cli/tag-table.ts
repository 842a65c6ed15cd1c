// What a run prints of the tags that it was asked to make.
import { columns, counted, figure } from '../../base/figures.js';
import { groupsOf } from '../../base/labels.js';
import type { Point } from '../../base/types.js';
import { type FaceMeasures, measureFaces, pointText } from '../../measure/tags.js';
import { boundaryLoops } from '../../mesh/cells.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import { parseTagRules } from '../../options/selectors.js';
import type { MeshResult } from '../../pipeline/summary.js';

const MOST_ROWS = 12;

export interface TagDescription extends Omit<FaceMeasures, 'at'> {
  name: string;
  faces: number;
  /** A selector, in the input's units, for the patch of this tag that is nearest its centre. */
  selector: string;
}

/** Every tag of a result: those that were named first, and then the others from the largest. */
export function describeTags(
  mesh: Pick<MeshResult, 'positions' | 'boundary' | 'boundaryQuadrilaterals' | 'tags' | 'report'>,
  { tag, scale = 1 }: MeshOptions,
): TagDescription[] {
  const loops = boundaryLoops(mesh);
  const named = parseTagRules(tag).map(({ name }) => name);
  const rank = (name: string): number => (named.includes(name) ? named.indexOf(name) : named.length);
  const { epsilon } = mesh.report;
  return groupsOf(mesh.tags)
    .map(({ name, items }) => {
      const triangles = items.flatMap((face) =>
        loops[face].slice(2).map((last, k) => [loops[face][0], loops[face][k + 1], last]),
      );
      const { at, ...measures } = measureFaces(mesh.positions, triangles);
      const selector = `at:${pointText(at.map((x) => x / scale) as Point, epsilon / scale)}`;
      return { name, faces: items.length, ...measures, selector };
    })
    .sort((a, b) => rank(a.name) - rank(b.name) || Number(b.area.toPrecision(5)) - Number(a.area.toPrecision(5)));
}

export function tagTable(tags: TagDescription[], epsilon: number): string[] {
  const rows = tags
    .slice(0, MOST_ROWS)
    .map(({ name, area, centre, normal, selector }) => [
      name,
      figure(area),
      pointText(centre, epsilon),
      normal ? pointText(normal, 0.01) : 'not flat',
      selector,
    ]);
  const more = tags.length > MOST_ROWS ? [`and ${counted(tags.length - MOST_ROWS, 'other')}; --json lists all`] : [];
  return [
    '',
    ...[...columns([['tag', 'area', 'centre', 'normal', 'selector'], ...rows]), ...more].map((line) => `  ${line}`),
  ];
}
