import { expect } from 'vitest';
import type { MeshResult } from '../../src/index.js';
import { checkCells } from '../../src/measure/cell-validity.js';
import { boundaryLoops, Cells, runSameWay } from '../../src/mesh/cells.js';

/** Asserts all that any mesh of several kinds of cell promises. */
export function expectSoundCells(mesh: MeshResult): void {
  const { faults, unusedVertices } = checkCells(mesh.positions, mesh);
  expect(Object.entries(faults).filter(([, { count }]) => count > 0)).toEqual([]);
  expect(unusedVertices).toBe(0);
  // The boundary lists every outer face, facing outward.
  const cells = new Cells(mesh);
  const [twins, loops] = [cells.findTwins(), boundaryLoops(mesh)];
  const sides = cells.findSides(loops);
  expect(sides.filter((side, face) => !runSameWay(loops[face], cells.loopOf(side)))).toHaveLength(0);
  const listed = new Set(sides);
  const unlisted: number[] = [];
  cells.forEachSide((side) => twins[side] < 0 && !listed.has(side) && unlisted.push(side));
  expect(unlisted).toEqual([]);
  expect([mesh.regions.ids.length, mesh.tags.ids.length, mesh.sources.length]).toEqual([
    cells.count,
    loops.length,
    loops.length,
  ]);
}
