import { orient } from '../../kernel/predicates.js';
import { DisjointSets, IntList } from '../../kernel/arrays.js';
import { meanOf } from '../base/points.js';
import { workingScale } from '../base/scale.js';
import { type CellArrays, cellOf, Cells, CORNER_TETRAHEDRA, LoopTable, runSameWay } from '../mesh/cells.js';
import { splitLoop } from '../mesh/split-cells.js';
import { checkBoundary, type Faults, noFaults, type Occurrences, type Validity } from './validity.js';

export interface CellValidity extends Validity {
  faults: Faults & {
    /** Quadrilaterals that meet triangles, or only half of another quadrilateral. */
    unmatched: Occurrences;
  };
}

/** The sign of a cell's least Jacobian over its corners, decided exactly. */
export function cornerSign(positions: Float64Array, cells: Cells, cell: number): number {
  const v = cells.cornersOf(cell);
  let least = 1;
  for (const [a, b, c, d] of CORNER_TETRAHEDRA[cells.blockOf(cell).shape])
    least = Math.min(least, orient(positions, v[a], v[b], v[c], v[d]));
  return least;
}

/** As `checkValidity`, for cells of any kind. A cell is inverted or flat if it is so at any corner. */
export function checkCells(modelPositions: Float64Array, mesh: CellArrays): CellValidity {
  const cells = new Cells(mesh);
  const scale = workingScale(modelPositions);
  const positions = modelPositions.map((x) => x * scale);
  const faults: CellValidity['faults'] = { ...noFaults(), unmatched: { count: 0 } };
  const note = (fault: keyof typeof faults, cell: number): void => {
    if (faults[fault].count++ === 0) faults[fault].at = meanOf(modelPositions, cells.cornersOf(cell));
  };
  const isUnused = new Uint8Array(positions.length / 3).fill(1);
  const signs = new Int8Array(cells.count).map((_, cell) => cornerSign(positions, cells, cell));
  signs.forEach((sign, cell) => {
    if (sign <= 0) note(sign < 0 ? 'inverted' : 'flat', cell);
    for (const vertex of cells.cornersOf(cell)) isUnused[vertex] = 0;
  });

  const twins = cells.findTwins();
  const pieces = new DisjointSets(cells.count);
  const outer: number[] = [];
  cells.forEachSide((side) => {
    const twin = twins[side];
    if (twin < 0) outer.push(side);
    if (twin < 0 || twin > side) return;
    pieces.join(cellOf(side), cellOf(twin));
    const areSound = signs[cellOf(side)] > 0 && signs[cellOf(twin)] > 0;
    if (twins[twin] !== side || (areSound && runSameWay(cells.loopOf(side), cells.loopOf(twin))))
      note('folded', cellOf(side));
  });

  const unmatched = findUnmatched(cells, outer);
  for (const side of unmatched) if (cells.loopOf(side).length === 4) note('unmatched', cellOf(side));
  const [triangles, owners] = [new IntList(), new IntList()];
  for (const side of outer)
    for (const [a, b, c] of unmatched.has(side) ? [] : splitLoop(cells.loopOf(side))) {
      triangles.push3(a, b, c);
      owners.push(cellOf(side));
    }
  const boundary = triangles.toArray();
  const components = signs.filter((_, cell) => pieces.find(cell) === cell).length;
  const pinches = checkBoundary(positions, boundary, {
    pieceOf: (face) => pieces.find(owners.items[face]),
    note: (fault, face) => note(fault, owners.items[face]),
  });
  const unusedVertices = isUnused.reduce((sum, flag) => sum + flag, 0);
  return { faults, components, unusedVertices, ...pinches, boundary };
}

/** The sides without a twin that share three corners with another. */
function findUnmatched(cells: Cells, outer: number[]): Set<number> {
  const table = new LoopTable(2 * outer.length);
  const unmatched = new Set<number>();
  for (const side of outer) {
    const loop = cells.loopOf(side);
    for (const triple of loop.length === 3 ? [loop] : loop.map((_, left) => loop.filter((_, k) => k !== left))) {
      const other = table.claim(triple, side);
      if (other !== side) unmatched.add(side).add(other);
    }
  }
  return unmatched;
}
