import { findCells } from './cells.js';
import { OUTSIDE, type Triangulation } from './triangulation.js';

export interface Topology {
  parts: number;
  holes: number;
}

/** Of all regions together. Triangles that share only a vertex are apart. */
export function topologyOf(mesh: Triangulation): Topology {
  const isOutside = (edge: number): boolean => mesh.labelLeftOf(edge) === OUTSIDE;
  const { walls } = findCells(mesh, (edge) => isOutside(edge) !== isOutside(mesh.twins[edge]));
  const parts = walls.filter((own) => own.length > 0 && !isOutside(own[0])).length;
  return { parts, holes: walls.length - parts - 1 };
}
