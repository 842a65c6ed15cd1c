// The views and images that several pictures share.
import { AMBER, BLUE, cellFaces, cutFaces, surfaceFaces } from './faces.js';
import { Opening } from './opening.js';
import { type View, paint } from './paint.js';
import { imageAddress } from './sheet.js';

export const MUG_VIEW: View = { toward: [0.45, -1, 0.42], aspect: 0.85 };
export const LEVER_VIEW: View = { toward: [0.35, -0.75, 0.7], aspect: 0.62 };
export const FINS_VIEW: View = { toward: [0.75, -1, 0.55], aspect: 0.75, line: 0.8 };

export async function brokenMug(): Promise<string> {
  return paint(surfaceFaces(await Opening.of('meshing').surface('datasets/broken-mug.stl')), MUG_VIEW);
}

export async function meshedMug(): Promise<string> {
  const mesh = await Opening.of('meshing').mesh('mug.msh');
  return paint(
    cutFaces(mesh, ([x, y, z]) => y > 0 || x < -8 || z < 24),
    MUG_VIEW,
  );
}

export async function meshedFins(view: View = FINS_VIEW): Promise<string> {
  return paint(cellFaces(await Opening.of('shape').mesh('fins.msh')), view);
}

export function meshedPlate(): string {
  return imageAddress('svg+xml', Opening.of('drawings').bytes('picture.svg'));
}

/** The end of the pipe, with a quarter cut away. Prisms are amber. */
export async function layeredPipe(view: View): Promise<string> {
  const mesh = await Opening.of('flow').mesh('pipe.vtu');
  const colourOf = (cell: number): typeof BLUE => (cell < mesh.tetrahedra.length / 4 ? BLUE : AMBER);
  return paint(
    cellFaces(mesh, ([x, y, z]) => z > 3.4 && (x < 0 || y > 0 || z < 4.2), colourOf),
    view,
  );
}
