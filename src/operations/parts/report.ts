// The report on a mesh in parts: their figures summed up, and the whole of their boundary held against the input.
import { IntList } from '../../../kernel/arrays.js';
import { triangleArea } from '../../../kernel/vectors.js';
import type { Report } from '../../base/report.js';
import type { Point } from '../../base/types.js';
import { measureDistances } from '../../measure/distances.js';
import { joinMeasures } from '../../measure/part-quality.js';
import { inModelUnits } from '../../measure/patches.js';
import { differencesOf, farthestFrom, shapeChanged, topologyOf } from '../../measure/shape.js';
import type { JudgedQuality } from '../../measure/stretched.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import { revive } from '../../parallel/share.js';
import { areaOfTree, qualityWarnings, solidWarnings } from '../../pipeline/summary.js';
import type { PartFigures, Skin } from './finish.js';
import type { Reference } from './plan.js';
import type { Shelf } from './shelf.js';
import { type Outline, PLAN } from './terms.js';

type Surface = Pick<Skin, 'positions' | 'boundary' | 'kinds'>;

export function reportOf(shelf: Shelf, parts: PartFigures[], vertices: number, surface: Surface): Report {
  const { settings, scale } = shelf.read<Outline>(PLAN, 'outline');
  const reference = revive(shelf.read(PLAN, 'reference')) as Reference;
  const { report: coarse, unstitched, expected, tolerances } = reference;
  const { positions } = surface;
  const { faces, holes, holeArea } = solidFaces(surface, reference);
  const { lost: anyLost, ...distances } = measureDistances(
    unstitched,
    positions,
    faces,
    (face) => holes.has(face),
    settings.epsilon,
    expected,
  );
  const lost =
    tolerances && !expected
      ? Object.values(tolerances).flatMap(
          ({ input, epsilon }) => measureDistances(input, positions, faces, () => true, epsilon).lost,
        )
      : anyLost;
  const lostShare = lost.reduce((sum, { area }) => sum + area, 0) / areaOfTree(expected ?? unstitched);

  const sum = (valueOf: (part: PartFigures) => number): number =>
    parts.reduce((total, part) => total + valueOf(part), 0);
  const measures = joinMeasures(parts);
  const judged = parts
    .filter(({ vertices }) => vertices > 0)
    .map(({ stretched, quality }): JudgedQuality => stretched?.judged ?? quality)
    .reduce((one, other) => ({
      dihedral: other.dihedral.min < one.dihedral.min ? other.dihedral : one.dihedral,
      energy: other.energy.max > one.energy.max ? other.energy : one.energy,
    }));
  const regions = coarse.shape.regions.map((region, i) => ({ ...region, volume: sum(({ volumes }) => volumes[i]) }));
  const report: Report = {
    ...coarse,
    vertices,
    tetrahedra: sum(({ counts }) => counts.reduce((a, b) => a + b)),
    ...measures,
    stretched: {
      elements: sum(({ stretched }) => stretched?.elements ?? 0),
      factor: parts.reduce((most, { stretched }) => Math.max(most, stretched?.factor ?? 1), 1),
      minAngle: judged.dihedral.min,
      maxEnergy: judged.energy.max,
    },
    shape: { ...coarse.shape, ...topologyOf(positions, faces), regions },
    holeArea: holeArea / scale / scale,
    lost: [...inModelUnits(lost, scale), ...reference.strays].sort((a, b) => b.area - a.area),
    distances: { boundaryToInput: distances.boundaryToInput / scale, inputToSolid: distances.inputToSolid / scale },
  };
  report.warnings = [
    ...solidWarnings(report.lost, 0, { guessed: false }, settings, lostShare),
    ...qualityWarnings(judged, settings),
    ...coarse.warnings,
  ];
  // The coarse mesh's topology has been held against the input's already.
  for (const { region, what } of differencesOf(regions, report.shape, coarse.shape)) {
    const at = farthestFrom(unstitched, positions, faces).map((x) => x / scale) as Point;
    const volume = region === undefined ? 0 : regions[region].volume - regions[region].inputVolume;
    if (settings.defeature > 0) report.shape.defeatured.push({ volume, at });
    else report.warnings.push(shapeChanged(what, at, 'a smaller --epsilon keeps more'));
  }
  return report;
}

/** The boundary of the solid without the space around it, facing outward, and which of its faces close holes. */
function solidFaces(
  { positions, boundary: b, kinds }: Surface,
  { surround, firstPatch }: Reference,
): { faces: Int32Array; holes: Set<number>; holeArea: number } {
  const facesBeside = (space: number | undefined): ReturnType<typeof solidFaces> => {
    const [faces, holes] = [new IntList(), new Set<number>()];
    let holeArea = 0;
    for (let at = 0; at < b.length; at += 3) {
      const [source, region, beyond] = [kinds[at], kinds[at + 1], kinds[at + 2]];
      const [isSolid, isSolidBeyond] = [region !== space, beyond !== space && beyond !== OUTSIDE];
      if (isSolid === isSolidBeyond) continue;
      if (source < 0 || source >= firstPatch) {
        holes.add(faces.length / 3);
        holeArea += triangleArea(positions, b[at], b[at + 1], b[at + 2]);
      }
      faces.push3(b[at], b[at + (isSolid ? 1 : 2)], b[at + (isSolid ? 2 : 1)]);
    }
    return { faces: faces.view(), holes, holeArea };
  };
  const own = facesBeside(surround);
  // Nothing but sheets may be left in the surround.
  return own.faces.length > 0 ? own : facesBeside(undefined);
}
