import { NONE, type Triangulation, triangleOf } from './triangulation.js';

/** The connected pieces into which some edges cut the box. */
export interface Cells {
  /** The cell of each triangle. Cell 0 reaches the sides of the box. */
  cellOf: Int32Array;
  /** For each cell, the half-edges that bound it. */
  walls: number[][];
}

export function findCells(mesh: Triangulation, isWall = (edge: number): boolean => mesh.isBorder(edge)): Cells {
  const cellOf = new Int32Array(mesh.triangleCount).fill(NONE);
  const walls: number[][] = [];
  const flood = (start: number): void => {
    const own: number[] = [];
    cellOf[start] = walls.push(own) - 1;
    for (const pending = [start]; pending.length > 0;) {
      const triangle = pending.pop()!;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (mesh.twins[edge] === NONE) continue;
        const neighbour = triangleOf(mesh.twins[edge]);
        if (isWall(edge)) own.push(edge);
        else if (cellOf[neighbour] === NONE) {
          cellOf[neighbour] = cellOf[start];
          pending.push(neighbour);
        }
      }
    }
  };
  flood(triangleOf(mesh.leaving[0]));
  for (let triangle = 0; triangle < mesh.triangleCount; triangle++)
    if (cellOf[triangle] === NONE && mesh.isInUse(triangle)) flood(triangle);
  return { cellOf, walls };
}

export function labelCells(mesh: Triangulation, { cellOf }: Cells, labels: ArrayLike<number>): void {
  for (let triangle = 0; triangle < mesh.triangleCount; triangle++)
    if (mesh.isInUse(triangle)) mesh.labels[triangle] = labels[cellOf[triangle]];
}
