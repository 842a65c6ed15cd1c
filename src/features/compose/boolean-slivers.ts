import type { Covered } from '../../stages/classify/classify.js';
import { dropFilms, thicknessByFace } from '../../stages/classify/thin-regions.js';
import { DisjointSets } from '../../../kernel/arrays.js';
import { areaOf } from '../../mesh/geometry.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';

/** A film that one operand bounds on both sides has about all of its wall from it, and a ghost about half. */
const OWN_WALL_SHARE = 0.75;

/**
 * Drops the walls thinner than `thickness` that are left between faces of two operands which were meant to coincide.
 * A plate that is as thin in an operand itself stays, and so does a wall between faces that keep their distance.
 */
export function dropGhostWalls(covered: Covered, thickness: number): void {
  const { mesh, covers, operands } = covered;
  const { regions, neighbours } = mesh;
  const before = regions.slice();
  dropFilms(mesh, thickness, thicknessByFace(covered, thickness, covered.films.keptWalls));
  const isFilm = (tet: number): boolean => tet >= 0 && before[tet] !== regions[tet];
  const films = new DisjointSets(mesh.tetCount);
  for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
    if (isFilm(slot >> 2) && isFilm(neighbours[slot] >> 2)) films.join(slot >> 2, neighbours[slot] >> 2);

  const walls = new Map<number, Map<number, number>>();
  for (let at = 0; at < covers.length; at += 2)
    for (const slot of [covers[at], neighbours[covers[at]]]) {
      if (!isFilm(slot >> 2) || before[neighbours[slot] >> 2] !== OUTSIDE) continue;
      const film = films.find(slot >> 2);
      const areas = walls.get(film) ?? new Map<number, number>();
      const operand = operands[covers[at + 1]];
      walls.set(film, areas.set(operand, (areas.get(operand) ?? 0) + areaOf(mesh, slot)));
    }
  const plates = new Set<number>();
  for (const [film, byOperand] of walls) {
    const areas = [...byOperand.values()];
    if (Math.max(...areas) > OWN_WALL_SHARE * areas.reduce((sum, area) => sum + area)) plates.add(film);
  }
  for (let tet = 0; tet < mesh.tetCount; tet++)
    if (isFilm(tet) && plates.has(films.find(tet))) regions[tet] = before[tet];
}
