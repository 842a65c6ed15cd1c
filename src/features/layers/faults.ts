// Finds the cells that a finite-volume solver would refuse, and thins or ends the layers there.
import { minus, norm, pointAt } from '../../base/points.js';
import { MOST_NON_ORTHOGONALITY, MOST_SKEWNESS } from '../../measure/cell-limits.js';
import { cornerSign } from '../../measure/cell-validity.js';
import { FiniteVolumes } from '../../measure/finite-volume.js';
import { cellOf, Cells } from '../../mesh/cells.js';
import type { Front, FrontFace } from './front.js';
import { Stacks } from './stack.js';

/** A little inside checkMesh's limit. */
const MOST_ASPECT_RATIO = 950;
/** Past this checkMesh warns, and layers are thinned but not ended. */
const GOOD_NON_ORTHOGONALITY = 70;
/** A column that is shorter than this share of its shortest edge on the wall gains nothing from being thinned further. */
const THIN = 0.05;
const THINNING = 0.6;
/** For a fault that is not worth ending them for, layers are not thinned to less than this share of their thickness. */
const LEAST_SHARE = 0.15;

export interface Fault {
  /** The columns of the cells that have it. */
  columns: number[];
  /** Those of them to end, one at a time, if thinning cannot help. */
  culprits: number[];
}

export class Inspector {
  /** By column: its shortest edge on the wall. */
  private readonly spacings: number[];

  constructor(
    private readonly front: Front,
    private readonly thickness: number,
  ) {
    this.spacings = front.columns.map(({ foot, neighbours }) =>
      Math.min(...neighbours.map((vertex) => norm(minus(pointAt(front.positions, vertex), foot)))),
    );
  }

  /** The faults of the cells on some faces and of some tetrahedra. A side without a cell beyond is judged only if `isWhole`. */
  inspect(stacks: Stacks, heights: Float64Array, faces: Iterable<FrontFace>, core?: Int32Array): Fault[] {
    const { arrays, owners } = stacks.cellsOn(faces, core);
    const coreCount = (core?.length ?? 0) / 4;
    const cells = new Cells(arrays);
    const twins = cells.findTwins();
    const geometry = new FiniteVolumes(stacks.positions, cells, twins);
    const isRaised = (column: number): boolean => heights[column] > 0;
    const columnsOf = (cell: number): number[] =>
      this.front
        .columnsOf(cell < coreCount ? core!.subarray(4 * cell, 4 * cell + 4) : owners[cell - coreCount].corners)
        .filter(isRaised);

    const faults: Fault[] = [];
    for (let cell = coreCount; cell < cells.count; cell++) {
      const aspect = geometry.aspectRatio(cell);
      // Cells that are as flat as they were asked to be are no fault.
      const share =
        aspect > MOST_ASPECT_RATIO ? Math.max(...columnsOf(cell).map((column) => heights[column])) / this.thickness : 1;
      const isTooThin = share < 0.5 && aspect * share < MOST_ASPECT_RATIO;
      if (isTooThin || cornerSign(stacks.positions, cells, cell) <= 0)
        faults.push({ columns: [], culprits: columnsOf(cell) });
    }
    cells.forEachSide((side) => {
      const twin = twins[side];
      const isJudged = twin < 0 ? core !== undefined : twin > side;
      const angle = twin > side ? geometry.nonOrthogonality(side) : 0;
      const isSevere =
        angle > MOST_NON_ORTHOGONALITY ||
        !geometry.facesOutward(side) ||
        (isJudged && geometry.skewness(side) > MOST_SKEWNESS);
      if (!isSevere && angle <= GOOD_NON_ORTHOGONALITY) return;
      const both = twin < 0 ? [cellOf(side)] : [cellOf(side), cellOf(twin)];
      const [own, other = own] = both.map(columnsOf);
      const shared = own.filter((column) => other.includes(column));
      const isInCore = both.some((cell) => cell < coreCount);
      faults.push({ columns: [...new Set([...own, ...other])], culprits: isInCore || !isSevere ? [] : shared });
    });
    return faults;
  }

  /** Lowers columns in answer to some faults: each is thinned while that may help, and only then ended. Returns those lowered. */
  remedy(faults: Fault[], heights: Float64Array): Set<number> {
    const { columns } = this.front;
    const lowered = new Set<number>();
    const before = heights.slice();
    const slenderness = (column: number): number =>
      (before[column] * norm(columns[column].mitre)) / this.spacings[column];
    for (const { columns: near, culprits } of faults) {
      const tall = near.filter(
        (column) =>
          slenderness(column) > THIN && (culprits.length > 0 || before[column] > LEAST_SHARE * this.thickness),
      );
      const most = Math.max(...tall.map(slenderness));
      for (const column of tall.filter((each) => slenderness(each) > 0.5 * most)) {
        heights[column] = Math.min(heights[column], THINNING * before[column]);
        lowered.add(column);
      }
      if (tall.length > 0 || culprits.length === 0 || culprits.some((column) => heights[column] === 0)) continue;
      // The column at the sharpest corner is the likeliest cause, and of those the one with the least wall costs least.
      const rank = (column: number): number => norm(columns[column].mitre) - this.spacings[column];
      const ended = culprits.reduce((one, other) => (rank(other) > rank(one) ? other : one));
      heights[ended] = 0;
      lowered.add(ended);
    }
    return lowered;
  }
}
