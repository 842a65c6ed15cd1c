// Holds a repaired surface against the solid that was drawn.
import { TriangleTree } from '../../../envelope/triangle-tree.js';
import type { ShapeChange, ShapeReport, ShapeTopology, Warning } from '../../base/report.js';
import type { Point } from '../../base/types.js';
import type { Piece } from '../../features/compose/pieces.js';
import { differencesOf, enclosedVolume, farthestFrom, shapeChanged, topologyOf } from '../../measure/shape.js';
import type { Request } from '../../pipeline/request.js';

const MOST_CHANGES = 100;

/** How a sound surface came to differ from what was drawn, at the working scale. Exact cuts make no difference. */
export interface Departure {
  /** The volume that it gained in all. */
  gain: number;
  /** The gaps that were closed, and what was dropped or filled. */
  welded: ShapeChange[];
  defeatured: ShapeChange[];
  /** Of the input, if it is sound. */
  topology?: ShapeTopology;
}

export function sumOf(departures: Departure[]): Departure {
  return {
    gain: departures.reduce((sum, { gain }) => sum + gain, 0),
    welded: departures.flatMap(({ welded }) => welded),
    defeatured: departures.flatMap(({ defeatured }) => defeatured),
  };
}

/** `result` is what the options made of the `repaired` surface, and nothing that they asked for is warned of. */
export function auditRepair(
  repaired: Piece,
  result: Piece,
  departure: Departure,
  { soup, frame: { scale }, settings }: Request,
): { shape: ShapeReport; warnings: Warning[] } {
  const inUnits = (volume: number): number => volume / scale / scale / scale;
  const unscaled = (at: Point): Point => at.map((x) => x / scale) as Point;
  const listed = (changes: ShapeChange[]): ShapeChange[] =>
    changes
      .toSorted((a, b) => Math.abs(b.volume) - Math.abs(a.volume))
      .slice(0, MOST_CHANGES)
      .map(({ volume, at }) => ({ volume: inUnits(volume), at: unscaled(at) }));
  const measure = ({ positions, triangles }: Piece): [number, ShapeTopology] => [
    inUnits(enclosedVolume(positions, triangles)),
    topologyOf(positions, triangles),
  ];
  const [volume, topology] = measure(repaired);
  const [finalVolume, finalTopology] = result === repaired ? [volume, topology] : measure(result);
  const region = { name: 'solid', volume, inputVolume: volume - inUnits(departure.gain) };
  const shape = {
    regions: [{ ...region, volume: finalVolume }],
    ...finalTopology,
    input: departure.topology,
    welded: listed(departure.welded),
    defeatured: listed(departure.defeatured),
  };
  const warnings = differencesOf([region], topology, departure.topology).flatMap(({ what }) => {
    const at = farthestFrom(new TriangleTree(soup.positions, soup.triangles), repaired.positions, repaired.triangles);
    return settings.defeature > 0 ? [] : [shapeChanged(what, unscaled(at), 'a smaller --epsilon keeps more')];
  });
  return { shape, warnings };
}
