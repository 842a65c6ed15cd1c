import { TetsmithError } from './errors.js';
import type { Surface } from './types.js';

const METRES = new Map([
  ['micron', 1e-6],
  ['millimeter', 1e-3],
  ['centimeter', 1e-2],
  ['inch', 0.0254],
  ['foot', 0.3048],
  ['meter', 1],
]);

/** The length of a unit, if it is one that has a name here. */
export function metresIn(unit: string | undefined): number | undefined {
  return METRES.get(unit ?? '');
}

const SYMBOLS = new Map(
  Object.entries({
    m: 'meter',
    cm: 'centimeter',
    mm: 'millimeter',
    um: 'micron',
    µm: 'micron',
    in: 'inch',
    ft: 'foot',
  }),
);

/** The name of the unit that a symbol such as `mm` stands for. */
export function unitNamed(symbol: string | undefined): string | undefined {
  return SYMBOLS.get(symbol?.toLowerCase() ?? '');
}

/** The name of the unit with this length. Files store the length in 32 bits or six digits. */
export function unitOfLength(metres: number): string | undefined {
  return [...METRES].find(([, size]) => Math.abs(size / metres - 1) < 1e-5)?.[0];
}

/**
 * A surface in other units. It is the input that is scaled, since rounding a finished mesh could invert an element.
 * The unit's name follows if the factor leads to one that has a name, and is dropped if not.
 */
export function scaleSurface(surface: Surface, factor: number): Surface {
  if (factor === 1) return surface;
  const positions = surface.positions.map((x) => x * factor);
  if (!positions.every(Number.isFinite))
    throw new TetsmithError('bad-option', `scale is ${factor}, which takes the input beyond the range of doubles`);
  return { ...surface, positions, unit: scaledUnit(surface.unit, factor) };
}

/** The unit that lengths are in once they are multiplied by `factor`. */
export function scaledUnit(unit: string | undefined, factor: number): string | undefined {
  return factor === 1 ? unit : unitOfLength((metresIn(unit) ?? NaN) / factor);
}
