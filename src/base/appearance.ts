import type { Appearance, Material } from './types.js';

/** The arrays of an appearance, and how many numbers each has for a triangle. */
export const CHANNELS = [
  ['materialIds', 1],
  ['faceColours', 4],
  ['cornerColours', 12],
  ['uvs', 6],
] as const;

export function newMaterial(name: string): Material {
  return { name, factors: {}, textures: {} };
}

/** The appearance of some triangles, each with its corners in some `order`. */
export function selectAppearance(
  given: Appearance,
  triangles: ArrayLike<number>,
  order: number[] = [0, 1, 2],
): Appearance {
  const selected: Appearance = { materials: given.materials };
  for (const [channel, size] of CHANNELS) {
    const values = given[channel];
    const width = size % 3 === 0 ? size / 3 : size;
    if (values)
      selected[channel] = new Float32Array(size * triangles.length).map((_, i) => {
        const corner = Math.floor((i % size) / width);
        const place = width < size ? order[corner] : 0;
        return values[size * triangles[Math.floor(i / size)] + width * place + (i % width)];
      });
  }
  return selected;
}

/** The appearance of several lists of triangles in a row, if any has one. A material that they share stays one. */
export function joinAppearances(
  lists: { appearance?: Appearance | undefined; count: number }[],
): Appearance | undefined {
  if (!lists.some(({ appearance }) => appearance)) return undefined;
  const places = new Map<Material, number>();
  for (const { appearance } of lists)
    for (const material of appearance?.materials ?? []) if (!places.has(material)) places.set(material, places.size);
  const whole: Appearance = { materials: [...places.keys()] };
  const total = lists.reduce((sum, { count }) => sum + count, 0);
  let first = 0;
  for (const { appearance, count } of lists) {
    for (const [channel, size] of CHANNELS) {
      let values = appearance?.[channel];
      if (!values) continue;
      if (channel === 'materialIds') values = values.map((id) => places.get(appearance!.materials[id]) ?? NaN);
      (whole[channel] ??= new Float32Array(size * total).fill(NaN)).set(values, size * first);
    }
    first += count;
  }
  return whole;
}

export function materialOf(appearance: Appearance | undefined, triangle: number): Material | undefined {
  return appearance?.materials[appearance.materialIds?.[triangle] ?? -1];
}

/** The item of `size` numbers at an index, unless there is none. */
export function itemOf(values: Float32Array | undefined, size: number, index: number): number[] | undefined {
  const item = values?.subarray(size * index, size * index + size);
  return item?.every(Number.isFinite) ? [...item] : undefined;
}
