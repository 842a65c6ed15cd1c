// Holds every result against the solid that was drawn, and says what changed.
import { triangleCentre } from '../../kernel/vectors.js';
import { counted, figure } from '../base/figures.js';
import type { ShapeReport, ShapeChange, ShapeTopology, Warning } from '../base/report.js';
import type { Point, VolumeMesh } from '../base/types.js';
import { Offsets, regionVolumes } from '../measure/offsets.js';
import { differencesOf, farthestFrom, shapeChanged, topologyOf, volumesOf } from '../measure/shape.js';
import type { Extract } from '../mesh/extract.js';
import { HOLE, type TetMesh } from '../mesh/tet-mesh.js';
import { tetOf } from '../mesh/faces.js';
import type { RegionChange } from '../stages/classify/changes.js';
import type { Input } from '../stages/prepare/prepare.js';
import { faceCentreOf } from '../mesh/geometry.js';

/** In cubic epsilons: a smaller piece is a leftover of rounding, and not worth listing. */
const LEAST_CHANGE = 0.01;
const MOST_CHANGES = 100;

/** The solid that was drawn, at the working scale. Regions count from 1. */
export interface Drawn {
  /** By region: its volume as it was drawn, and with the gaps that were closed, which is what the mesh aims for. */
  volumes: Float64Array;
  targets: Float64Array;
  /** Only a sound input has one that is beyond doubt. */
  topology: ShapeTopology | undefined;
  /** The gaps that were closed and the slivers that were dropped. */
  changes: RegionChange[];
}

/** Takes the measure of a mesh that has just been classified, when it differs from the input only by its chords. */
export function measureDrawn(mesh: TetMesh, input: Input, changes: RegionChange[]): Drawn {
  const classified = regionVolumes(
    mesh,
    changes.reduce((most, { from }) => Math.max(most, from), 0),
  );
  const targets = new Offsets(mesh, input.inputSurface).gains(classified.length - 1).map((x, i) => x + classified[i]);
  const volumes = targets.slice();
  for (const { volume, from, to } of changes) {
    volumes[from] += volume;
    volumes[to] -= volume;
  }
  // Where the input's own volume is known, it is that of the one region. It is not, if shells nest but face one way.
  const { sound } = input;
  if (!sound || volumes.length !== 2) return { volumes, targets, topology: undefined, changes };
  return {
    volumes: Float64Array.of(0, sound.volume),
    targets: Float64Array.of(0, sound.volume + targets[1] - volumes[1]),
    topology: sound.topology,
    changes,
  };
}

/** What an audit looks at besides the result. */
export interface Audited {
  mesh: TetMesh;
  solid: Extract;
  /** The boundary of the solid, without the space around it. */
  outer: Uint32Array;
  input: Input;
  drawn: Drawn;
  /** Where the solid gave up a speck because a vertex could not be rounded. */
  specks: Point[];
  /** Whether the user let go of small features, and with them of the promise. */
  isDefeatured: boolean;
  isDoubtful: boolean;
  epsilon: number;
  scale: number;
}

export function audit(result: VolumeMesh, audited: Audited): { shape: ShapeReport; warnings: Warning[] } {
  const { solid, outer, input, drawn, specks, isDefeatured, epsilon, scale } = audited;
  const unscaled = (point: ArrayLike<number>): Point => [point[0] / scale, point[1] / scale, point[2] / scale];
  const inUnits = (volume: number): number => volume / scale / scale / scale;
  const topology = topologyOf(solid.positions, outer);
  const regions = volumesOf(result).map((volume, i) => ({
    name: result.regions.names[i],
    volume,
    inputVolume: inUnits(Math.max(0, drawn.volumes[i + 1] ?? 0)),
  }));
  const listed = drawn.changes
    .filter(({ volume }) => volume > LEAST_CHANGE * epsilon ** 3)
    .sort((a, b) => b.volume - a.volume)
    .slice(0, MOST_CHANGES)
    .map(({ volume, at, to }): ShapeChange => ({ volume: inUnits(to > 0 ? volume : -volume), at: unscaled(at) }));
  const isWeld = ({ volume }: ShapeChange): boolean => volume > 0 && !isDefeatured;
  const shape: ShapeReport = {
    regions,
    ...topology,
    input: drawn.topology,
    welded: listed.filter(isWeld),
    defeatured: listed.filter((change) => !isWeld(change)),
  };

  const warnings: Warning[] = [];
  // Shells that all but touch are welded like those that do, and the report lists that.
  const expected = drawn.changes.length > 0 ? undefined : drawn.topology;
  for (const { region, what } of differencesOf(regions, topology, expected)) {
    const at = unscaled(
      region === undefined ? farthestFrom(input.unstitched, solid.positions, outer) : placeOfLoss(audited, region + 1),
    );
    const volume = region === undefined ? 0 : regions[region].volume - regions[region].inputVolume;
    if (isDefeatured) shape.defeatured.push({ volume, at });
    // Where much of the boundary closes holes, what was drawn is itself a guess, and another warning says so.
    else if (!audited.isDoubtful) warnings.push(shapeChanged(what, at, 'a smaller --epsilon keeps more'));
  }
  if (specks.length > 0) {
    const what = `${counted(specks.length, 'speck')} smaller than epsilon had to be cut away, to keep every element valid`;
    warnings.push(shapeChanged(what, unscaled(specks[0])));
  }
  const folds = input.thin?.folds ?? [];
  if (folds.length > 0 && !isDefeatured) {
    const what = `${counted(folds.length, 'small wall')} with faulty faces, one ${figure(folds[0].width / scale, 2)} thick, may have thickened or gone`;
    warnings.push(shapeChanged(what, unscaled(folds[0].at), 'repair the input first to keep such walls'));
  }
  const stray = input.isClosed ? solid.sources.indexOf(HOLE) : -1;
  if (stray >= 0) {
    const centre = new Float64Array(3);
    const [a, b, c] = solid.boundary.subarray(3 * stray);
    triangleCentre(solid.positions, a, b, c, centre);
    const what = `the input has no hole, yet some faces are not within ${figure(epsilon / scale, 2)} of it and are tagged as closing one`;
    warnings.push(shapeChanged(what, unscaled(centre)));
  }
  return { shape, warnings };
}

/** Where most of a region's volume was lost or gained: at a gap that was closed, or on the face that is farthest off. */
function placeOfLoss({ mesh, input, drawn }: Audited, region: number): ArrayLike<number> {
  let [most, at]: [number, ArrayLike<number>] = [-1, [0, 0, 0]];
  for (const change of drawn.changes)
    if ((change.from === region || change.to === region) && change.volume > most)
      [most, at] = [change.volume, change.at];
  const { slots, areas, heights } = new Offsets(mesh, input.inputSurface);
  slots.forEach((slot, face) => {
    const volume = areas[face] * Math.abs(heights[face]);
    if ((mesh.regions[tetOf(slot)] !== region && mesh.regionBeyond(slot) !== region) || volume <= most) return;
    const centre = new Float64Array(3);
    faceCentreOf(mesh, slot, centre);
    [most, at] = [volume, centre];
  });
  return at;
}
