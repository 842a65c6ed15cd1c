import { joinAppearances } from '../../base/appearance.js';
import { TetsmithError } from '../../base/errors.js';
import { type SurfaceInput, checkSurface } from '../../pipeline/intake.js';
import type { Labels, Surface } from '../../base/types.js';

/** The tag of triangles for which the input gives none. */
export const UNTAGGED = 'surface';

/** Adds a name to a list, with a number after it if it is taken, and returns its place. */
export function addName(names: string[], name: string): number {
  let free = name;
  for (let n = 2; names.includes(free); n++) free = `${name}_${n}`;
  return names.push(free) - 1;
}

/** The surface with all its triangles in one part. */
export function asOnePart(surface: Surface, name: string): Surface {
  return { ...surface, parts: { ids: new Uint32Array(surface.triangles.length / 3), names: [name] } };
}

/** Several surfaces, which all have parts, as one. Parts stay apart; tags with the same name become one. */
export function joinSurfaces(surfaces: Surface[]): Surface {
  const units = [...new Set(surfaces.flatMap(({ unit }) => unit ?? []))];
  if (units.length > 1)
    throw new TetsmithError('bad-input', `the inputs are in different units, ${units.join(' and ')}; convert one`);
  const spaces = [...new Set(surfaces.flatMap(({ space }) => space ?? []))];
  if (spaces.length > 1)
    throw new TetsmithError('bad-input', 'some inputs are in RAS and some in LPS, so they do not line up; convert one');
  const total = (key: 'positions' | 'triangles'): number => surfaces.reduce((sum, one) => sum + one[key].length, 0);
  const positions = new Float64Array(total('positions'));
  const triangles = new Uint32Array(total('triangles'));
  const parts: Labels = { ids: new Uint32Array(triangles.length / 3), names: [] };
  const tagIds = new Uint32Array(triangles.length / 3);
  const tagNames = new Map<string, number>();
  let vertex = 0;
  let first = 0;
  for (const surface of surfaces) {
    const partOf = surface.parts!.names.map((name) => addName(parts.names, name));
    const tagOf = (surface.tags?.names ?? [UNTAGGED]).map((name) => {
      if (!tagNames.has(name)) tagNames.set(name, tagNames.size);
      return tagNames.get(name)!;
    });
    positions.set(surface.positions, 3 * vertex);
    for (let t = 0; 3 * t < surface.triangles.length; t++, first++) {
      for (let k = 0; k < 3; k++) triangles[3 * first + k] = vertex + surface.triangles[3 * t + k];
      parts.ids[first] = partOf[surface.parts!.ids[t]];
      tagIds[first] = tagOf[surface.tags?.ids[t] ?? 0];
    }
    vertex += surface.positions.length / 3;
  }
  const tags = surfaces.some((surface) => surface.tags) ? { ids: tagIds, names: [...tagNames.keys()] } : undefined;
  const appearance = joinAppearances(surfaces.map((one) => ({ ...one, count: one.triangles.length / 3 })));
  return { positions, triangles, parts, tags, ...(appearance && { appearance }), unit: units[0], space: spaces[0] };
}

/**
 * Joins surfaces into one with a named part for each, in order, to be meshed with `regions: true`.
 *
 * @example
 * const mesh = await tetrahedralize(assemble([['steel', hub], ['rubber', tyre]]), { regions: true });
 */
export function assemble(parts: readonly (readonly [name: string, surface: SurfaceInput])[]): Surface {
  return joinSurfaces(parts.map(([name, surface]) => asOnePart(checkSurface(surface), name)));
}
