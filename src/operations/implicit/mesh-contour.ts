import { IndexTable } from '../../../kernel/index-table.js';
import type { Space } from '../../base/types.js';
import type { RegionRule } from '../../stages/classify/classify.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import { requestOf } from '../request.js';
import type { Run } from '../../parallel/run.js';
import type { MeshResult } from '../../pipeline/summary.js';
import { meshRequest } from '../tetrahedralize/tetrahedralize.js';
import type { Contour } from './contour.js';

/** What the pieces of a contour are called. */
export interface ContourNames {
  /** By label, from 1. */
  regions: string[];
  /** A letter for each axis of the grid, after which its sides are named. */
  axes: string;
  unit?: string;
  space?: Space;
}

/** A piece of a contour: the triangles that have the same label behind them and the same label or side ahead. */
type Wall = [behind: number, ahead: number];

/** Sends a contour through the pipeline, with a region for each label and a tag for each kind of wall. */
export function meshContour(
  surface: Contour,
  names: ContourNames,
  options: MeshOptions,
  run: Run,
): Promise<MeshResult> {
  const { positions, triangles } = surface;
  const { walls, wallOf } = findWalls(surface);
  const wallTags = walls.map((wall) => tagOf(wall, names));
  const tagNames = [...new Set(wallTags)];
  const tagIds = wallTags.map((tag) => tagNames.indexOf(tag));
  const tags = { ids: wallOf.map((wall) => tagIds[wall]), names: tagNames };
  // A contour faces the right way by construction, so its normals are to be trusted.
  const trusting: MeshOptions = { ...options, inside: 'winding' };
  const request = requestOf({ positions, triangles, tags, unit: names.unit, space: names.space }, trusting);
  // One region is a plain solid, whose topology the pipeline keeps and checks.
  if (names.regions.length === 1) return meshRequest({ ...request, regionNames: names.regions }, trusting, run);
  const soup = { ...request.soup, operands: wallOf };
  const regionRule = regionRuleOf(walls, names.regions.length);
  return meshRequest({ ...request, soup, regionRule, regionNames: names.regions }, trusting, run);
}

/** The walls, in an order that depends only on their labels, and that of each triangle. */
function findWalls({ behind, ahead }: Contour): { walls: Wall[]; wallOf: Int32Array } {
  const table = new IndexTable();
  const firstOf = behind.map((label, t) => table.claim(label, Math.abs(ahead[t]), Number(ahead[t] < 0), t));
  const rank = (t: number): number => (ahead[t] < 0 ? -ahead[t] : 0);
  const firsts = [...new Set(firstOf)].sort(
    (s, t) => rank(s) - rank(t) || ahead[s] - ahead[t] || behind[s] - behind[t],
  );
  const numbers = new Map(firsts.map((t, wall) => [t, wall]));
  return { walls: firsts.map((t) => [behind[t], ahead[t]]), wallOf: firstOf.map((t) => numbers.get(t)!) };
}

function tagOf([behind, ahead]: Wall, { regions, axes }: ContourNames): string {
  if (ahead < 0) return `${axes[(-1 - ahead) >> 1]}-${ahead & 1 ? 'min' : 'max'}`;
  if (ahead > 0) return `${regions[ahead - 1]}-${regions[behind - 1]}`;
  return regions.length > 1 ? `${regions[behind - 1]}-surface` : 'surface';
}

function regionRuleOf(walls: Wall[], count: number): RegionRule {
  return {
    count,
    sideOf: (wall, solid) => Number(walls[wall][0] === solid + 1) - Number(walls[wall][1] === solid + 1),
    regions: (solidOf) => {
      const regions = Int32Array.from(solidOf(0));
      for (let solid = 1; solid < count; solid++) {
        const holds = solidOf(solid);
        for (let tet = 0; tet < holds.length; tet++) if (holds[tet]) regions[tet] = solid + 1;
      }
      return regions;
    },
  };
}
