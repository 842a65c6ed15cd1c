import { tetrahedronVolume } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { figure, place } from '../../base/figures.js';
import { meanOf } from '../../base/points.js';
import type { CellQuality, Quality, Report, Warning } from '../../base/report.js';
import type { Point } from '../../base/types.js';
import { beyondLimits, flatTetrahedra } from '../../measure/cell-limits.js';
import { cornerSign } from '../../measure/cell-validity.js';
import { measureQuality } from '../../measure/quality.js';
import { scaledJacobian } from '../../measure/scaled-jacobian.js';
import { shapeChanged, VOLUME_TOLERANCE } from '../../measure/shape.js';
import { CELL_ARRAYS, CELL_SIDES, type CellShape, Cells } from '../../mesh/cells.js';
import { dropUnusedVertices } from '../../mesh/unused-vertices.js';
import type { Settings } from '../../options/settings.js';
import type { MeshResult } from '../../pipeline/summary.js';
import type { Merged } from './merge.js';
import { TOLERATED_RISE } from './pyramids.js';

/** A merged mesh in model units, with the report of the mesh that it was made from brought up to date. */
export function withReport(
  { coreCount, ...merged }: Merged,
  measures: CellQuality & { volume: number },
  before: Report,
  scale: number,
  settings: Settings,
): MeshResult {
  const p = merged.positions;
  const mesh = dropUnusedVertices({ ...merged, positions: p.map((x) => x / scale) });
  const [cells, numbered] = [new Cells(merged), new Cells(mesh)];
  const shares = { hexahedra: 0, prisms: 0, pyramids: 0, tetrahedra: 0 };
  const regions = mesh.regions.names.map(() => ({ volume: 0, cell: 0 }));
  let [min, sum, worst] = [Infinity, 0, 0];
  for (let cell = 0; cell < cells.count; cell++) {
    if (cornerSign(p, cells, cell) <= 0) throw new TetsmithError('internal', 'a merged cell is not valid');
    const [{ shape }, corners] = [cells.blockOf(cell), cells.cornersOf(cell)];
    const volume = volumeOf(p, shape, corners) / scale / scale / scale;
    shares[CELL_ARRAYS[shape]] += volume / measures.volume;
    Object.assign(regions[mesh.regions.ids[cell]], { cell }).volume += volume;
    if (shape !== 'hexahedron') continue;
    const jacobian = scaledJacobian(p, shape, corners);
    sum += jacobian;
    if (jacobian < min) [min, worst] = [jacobian, cell];
  }
  const centreOf = (cell: number): Point => meanOf(mesh.positions, numbered.cornersOf(cell));
  const hexahedra = mesh.hexahedra!.length / 8;
  const quality =
    coreCount > 0 ? measureQuality(mesh.positions, mesh.tetrahedra.subarray(0, 4 * coreCount)).quality : before.quality;

  const warnings = before.warnings.filter((warning) => !isOutdated(warning, before, coreCount > 0));
  warnings.push(...beyondLimits(measures), ...missedTargets(quality, before, settings));
  if (coreCount > 0) warnings.push(...flatTetrahedra(quality, warnings, 'hexahedra'));
  const shapeRegions = before.shape.regions.map((region) => {
    const { volume, cell } = regions[mesh.regions.names.indexOf(region.name)];
    const isOff = (value: number): boolean =>
      Math.abs(value - region.inputVolume) > VOLUME_TOLERANCE * region.inputVolume;
    const what = `the volume of ${region.name} is ${figure(volume)} instead of ${figure(region.inputVolume)}`;
    if (isOff(volume) && !isOff(region.volume))
      warnings.push(shapeChanged(what, centreOf(cell), 'a smaller --epsilon keeps more'));
    return { ...region, volume };
  });
  const report: Report = {
    ...before,
    vertices: mesh.positions.length / 3,
    tetrahedra: mesh.tetrahedra.length / 4,
    prisms: mesh.prisms!.length / 6,
    pyramids: mesh.pyramids!.length / 5,
    hexahedra,
    volumeShares: shares,
    ...(hexahedra > 0 && { scaledJacobian: { min, mean: sum / hexahedra, worstAt: centreOf(worst) } }),
    ...measures,
    quality,
    shape: { ...before.shape, regions: shapeRegions },
    warnings,
  };
  return { ...mesh, report };
}

/** A warped side adds the mean of what its two pairs of triangles would. */
function volumeOf(p: Float64Array, shape: CellShape, v: Uint32Array): number {
  let volume = 0;
  for (const side of CELL_SIDES[shape])
    for (let k = 0, count = side.length === 3 ? 1 : 4; k < count; k++)
      volume += tetrahedronVolume(p, v[0], v[side[k]], v[side[(k + 1) % 4]], v[side[(k + 2) % 4]]) / Math.sqrt(count);
  return volume;
}

/** Whether a warning is about a measure that has been taken again, or about a tetrahedron that is gone. */
function isOutdated(warning: Warning, before: Report, hasTetrahedra: boolean): boolean {
  const { code, at, message } = warning;
  if (code !== 'quality-missed') return false;
  if (before.skewness && beyondLimits(before as CellQuality).some((old) => old.message === message)) return true;
  return (['energy', 'dihedral'] as const).some(
    (key) => at && place(at) === place(before.quality[key].worstAt) && !hasTetrahedra,
  );
}

function missedTargets(
  { energy, dihedral }: Quality,
  { quality: before, stretched }: Report,
  { stopEnergy, minAngle = 0 }: Settings,
): Warning[] {
  // In a box that is flat on purpose, a pyramid is flatter still. A cost goes as an energy cubed, or as one over an angle squared.
  const rise = stretched.elements > 0 ? TOLERATED_RISE : 1;
  const missed = (what: string, at: Point): Warning => ({
    code: 'quality-missed',
    message: `the pyramids leave a tetrahedron with ${what}, at ${place(at)}`,
    at,
  });
  return [
    ...(energy.max > Math.max(stopEnergy, Math.cbrt(rise) * before.energy.max)
      ? [missed(`an energy of ${figure(energy.max)}, above the target of ${stopEnergy}`, energy.worstAt)]
      : []),
    ...(dihedral.min < Math.min(minAngle, before.dihedral.min / Math.sqrt(rise))
      ? [missed(`an angle of ${figure(dihedral.min)}°, below the target of ${minAngle}°`, dihedral.worstAt)]
      : []),
  ];
}
