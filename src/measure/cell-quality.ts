import { meanOf } from '../base/points.js';
import { workingScale } from '../base/scale.js';
import type { CellQuality, Extent } from '../base/report.js';
import { type CellArrays, Cells } from '../mesh/cells.js';
import { FiniteVolumes } from './finite-volume.js';

export function measureCells(modelPositions: Float64Array, mesh: CellArrays): CellQuality & { volume: number } {
  const scale = workingScale(modelPositions);
  const cells = new Cells(mesh);
  const twins = cells.findTwins();
  const geometry = new FiniteVolumes(
    modelPositions.map((x) => x * scale),
    cells,
    twins,
  );
  const faces: number[] = [];
  cells.forEachSide((side) => twins[side] < side && faces.push(side));
  const extent = (
    items: number[],
    measure: (item: number) => number,
    corners: (item: number) => Uint32Array | number[],
  ): Extent => {
    let [sum, max, worst] = [0, 0, items[0]];
    for (const item of items) {
      const value = measure(item);
      sum += value;
      if (value > max) [max, worst] = [value, item];
    }
    return {
      mean: sum / (items.length || 1),
      max,
      worstAt: meanOf(modelPositions, items.length > 0 ? corners(worst) : cells.cornersOf(0)),
    };
  };
  const loopOf = (side: number): number[] => cells.loopOf(side);
  return {
    volume: geometry.volumes.reduce((sum, volume) => sum + volume, 0) / scale / scale / scale,
    nonOrthogonality: extent(
      faces.filter((side) => twins[side] >= 0),
      (side) => geometry.nonOrthogonality(side),
      loopOf,
    ),
    skewness: extent(faces, (side) => geometry.skewness(side), loopOf),
    aspectRatio: extent(
      [...geometry.volumes.keys()],
      (cell) => geometry.aspectRatio(cell),
      (cell) => cells.cornersOf(cell),
    ),
  };
}
