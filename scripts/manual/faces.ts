// The faces to paint of a surface or a mesh, and the colours of the manual.
import { whole } from '../../src/base/figures.js';
import { pointAt } from '../../src/base/points.js';
import type { Point, Surface, VolumeMesh } from '../../src/base/types.js';
import { Cells, cellOf } from '../../src/mesh/cells.js';
import { type Colour, type Face, meanPoint } from './paint.js';

export const BLUE: Colour = [125, 188, 245];
export const AMBER: Colour = [255, 186, 84];
export const GREEN: Colour = [140, 216, 150];
export const RED: Colour = [250, 110, 110];
export const GREY: Colour = [226, 229, 235];
export const PALETTE = [BLUE, AMBER, GREEN, RED];

export const swatch = (colour: Colour): string => `<span style="color: rgb(${colour})">■</span>`;
export const countOf = ({ tetrahedra }: VolumeMesh): string => `${whole(tetrahedra.length / 4)} tetrahedra`;

export function triangleFaces(
  positions: Float64Array,
  triangles: Uint32Array,
  colourOf: (i: number) => Colour,
): Face[] {
  return Array.from({ length: triangles.length / 3 }, (_, i) => ({
    corners: [0, 1, 2].map((k) => pointAt(positions, triangles[3 * i + k])),
    colour: colourOf(i),
  }));
}

/** The back of a face is red, so holes and wrong normals show. */
export function surfaceFaces({ positions, triangles }: Surface): Face[] {
  return triangleFaces(positions, triangles, () => GREY).map((face) => ({ ...face, backColour: RED }));
}

/** What can be seen of the cells whose centres are kept. By default each region has a colour. */
export function cellFaces(
  mesh: VolumeMesh,
  isKept: (centre: Point) => boolean = () => true,
  colourOf: (cell: number, isCut: boolean) => Colour = (cell) => PALETTE[mesh.regions.ids[cell] % PALETTE.length],
): Face[] {
  const cells = new Cells(mesh);
  const twins = cells.findTwins();
  const pointsOf = (vertices: ArrayLike<number>): Point[] => Array.from(vertices, (v) => pointAt(mesh.positions, v));
  const kept = Array.from(mesh.regions.ids, (_, cell) => isKept(meanPoint(pointsOf(cells.cornersOf(cell)))));
  const faces: Face[] = [];
  cells.forEachSide((side) => {
    const isInner = twins[side] >= 0;
    if (kept[cellOf(side)] && !(isInner && kept[cellOf(twins[side])]))
      faces.push({ corners: pointsOf(cells.loopOf(side)), colour: colourOf(cellOf(side), isInner) });
  });
  return faces;
}

/** A mesh with some cells taken away. The faces that this lays bare are amber. */
export function cutFaces(mesh: VolumeMesh, isKept: (centre: Point) => boolean): Face[] {
  return cellFaces(mesh, isKept, (_, isCut) => (isCut ? AMBER : BLUE));
}
