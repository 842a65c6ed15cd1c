// What shows in each cell of a drawing with fills.
import type { Cells } from './cells.js';
import type { Overlay } from './constrain.js';
import type { Segment } from './linework.js';
import type { Outline } from './scene.js';
import { NONE, triangleOf } from './triangulation.js';

/**
 * The topmost outline that paints each cell, or `NONE`. Winding numbers are carried from cell to cell as whole jumps,
 * depth first, and taken back on the way out.
 */
export function paintCells(
  { mesh, bundles }: Overlay,
  cells: Cells,
  segments: Segment[],
  outlines: Outline[],
): Int32Array {
  const windings = new Int32Array(outlines.length);
  const covering = new Set<number>();
  const enterLeftOf = (edge: number): void => {
    const mark = mesh.marks[edge];
    for (const use of bundles[mark >> 1]) {
      const { outline } = segments[use >> 1];
      const winding = (windings[outline] += (use ^ mark) & 1 ? -1 : 1);
      if (outlines[outline].isEvenOdd ? winding & 1 : winding) covering.add(outline);
      else covering.delete(outline);
    }
  };
  const shows = (outline: number): boolean => covering.has(outline) && outlines[outline].clips.every(letsThrough);
  const letsThrough = (stencil: number[]): boolean => outlines[stencil.findLast(shows) ?? NONE]?.hides === false;

  const painters = new Int32Array(cells.walls.length).fill(NONE);
  const wallsTried = new Int32Array(cells.walls.length);
  const entrances: number[] = [];
  for (let cell = 0; ;) {
    const wall = cells.walls[cell][wallsTried[cell]++];
    if (wall === undefined) {
      const entrance = entrances.pop();
      if (entrance === undefined) return painters;
      enterLeftOf(entrance);
      cell = cells.cellOf[triangleOf(entrance)];
      continue;
    }
    const beyond = cells.cellOf[triangleOf(mesh.twins[wall])];
    if (wallsTried[beyond] > 0) continue;
    enterLeftOf(mesh.twins[wall]);
    entrances.push(wall);
    cell = beyond;
    for (const outline of covering)
      if (outline > painters[cell] && outlines[outline].region !== undefined && shows(outline))
        painters[cell] = outline;
  }
}
