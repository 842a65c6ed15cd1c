// Which cells of a line drawing are solid.
import { DisjointSets } from '../../../kernel/arrays.js';
import type { Cells } from './cells.js';
import { NONE, type Triangulation, triangleOf } from './triangulation.js';

/**
 * How many outlines surround each cell, and the wall through which its outermost one was entered. Cells are peeled from
 * the outside in. A line that hangs together with the outline just crossed only divides the cell, so it is crossed for
 * free, unless it is part of a closed path that keeps clear of that outline, as a hole under a centre line does.
 *
 * `loopOf` gives the one closed path that a border lies on, or `NONE`.
 */
export function nestCells(
  mesh: Triangulation,
  { cellOf, walls }: Cells,
  loopOf: (edge: number) => number,
): { depths: Int32Array; entrances: Int32Array } {
  const beyond = (wall: number): number => cellOf[triangleOf(mesh.twins[wall])];
  // A line with one cell on both sides encloses nothing, so it does not tie two outlines together.
  const figures = new DisjointSets(mesh.vertexCount);
  walls.forEach((own, cell) => {
    for (const wall of own) if (beyond(wall) !== cell) figures.join(mesh.origins[wall], mesh.target(wall));
  });
  const figureOf = (wall: number): number => figures.find(mesh.origins[wall]);

  const depths = new Int32Array(walls.length).fill(NONE);
  const entrances = new Int32Array(walls.length).fill(NONE);
  depths[0] = 0;
  for (let depth = 1, layer = [0]; layer.length > 0; depth++) {
    const rim = layer.flatMap((cell) => walls[cell].filter((wall) => depths[beyond(wall)] === NONE));
    const reachedFigures = new Set(rim.map(figureOf));
    const reachedLoops = new Set([NONE, ...rim.map(loopOf)]);
    layer = [];
    const enter = (wall: number, entrance: number): void => {
      if (depths[beyond(wall)] !== NONE) return;
      depths[beyond(wall)] = depth;
      entrances[beyond(wall)] = entrance;
      layer.push(beyond(wall));
    };
    for (const wall of rim) enter(wall, wall);
    for (const cell of layer)
      for (const wall of walls[cell])
        if (reachedFigures.has(figureOf(wall)) && reachedLoops.has(loopOf(wall))) enter(wall, entrances[cell]);
  }
  return { depths, entrances };
}
