// Shares the tetrahedra out among parts that overlap or nest.
import { centreOf, volumeOf } from '../../mesh/geometry.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import type { Point } from '../../base/types.js';
import { indicesWhere } from '../../../kernel/arrays.js';

/** A part with more than this share of its volume in another is nested in it; the rest allows for flush faces. */
const NESTED_SHARE = 0.98;

interface Layer {
  region: number;
  tets: Int32Array;
  volume: number;
}

/** A part that loses most of its volume, though not all, to later parts that are not nested in it. */
export interface Overlap {
  part: number;
  /** The part that takes most, and a point in both. */
  under: number;
  at: Point;
  share: number;
}

/** Gives part i the region i + 1. Later parts are laid over earlier ones, but under those that are nested in them. */
export function layParts(mesh: TetMesh, count: number, solidOf: (part: number) => Uint8Array): Overlap[] {
  const volumes = new Float64Array(mesh.tetCount).map((_, tet) => volumeOf(mesh, tet));
  const volumeIn = (tets: Int32Array, solid: Uint8Array): number =>
    tets.reduce((sum, tet) => sum + solid[tet] * volumes[tet], 0);
  let layers: Layer[] = [];
  for (let part = 0; part < count; part++) {
    const solid = solidOf(part);
    const tets = indicesWhere(mesh.tetCount, (tet) => solid[tet] > 0);
    const volume = volumeIn(tets, solid);
    const nested = layers.filter((layer) => {
      const shared = volumeIn(layer.tets, solid);
      // Two parts that are each nested in the other are the same solid, and the later wins.
      return shared > NESTED_SHARE * layer.volume && shared < (1 - 1e-3) * volume;
    });
    layers = [...layers.filter((layer) => !nested.includes(layer)), { region: part + 1, tets, volume }, ...nested];
  }
  for (const { region, tets } of layers) for (const tet of tets) mesh.regions[tet] = region;
  const wholes = new Map(layers.map(({ region, volume }) => [region, volume]));
  return layers.flatMap(({ region, tets, volume }) => {
    const taken = new Map<number, number>();
    for (const tet of tets) taken.set(mesh.regions[tet], (taken.get(mesh.regions[tet]) ?? 0) + volumes[tet]);
    const takers = [...taken].filter(
      ([other, shared]) =>
        other !== region && (shared <= NESTED_SHARE * wholes.get(other)! || shared > NESTED_SHARE * volume),
    );
    const share = takers.reduce((sum, [, shared]) => sum + shared, 0) / volume;
    if (!(share > 0.5) || !taken.has(region)) return [];
    const [under] = takers.reduce((most, taker) => (taker[1] > most[1] ? taker : most));
    const centre = new Float64Array(3);
    centreOf(
      mesh,
      tets.find((tet) => mesh.regions[tet] === under)!,
      centre,
    );
    return [{ part: region - 1, under: under - 1, at: [...centre] as Point, share }];
  });
}
