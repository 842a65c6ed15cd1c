import { orient } from '../../../kernel/predicates.js';
import { TetsmithError } from '../../base/errors.js';
import { place } from '../../base/figures.js';
import { workingScale } from '../../base/scale.js';
import type { VolumeMesh } from '../../base/types.js';
import { scaleSurface } from '../../base/units.js';
import { elementCentre } from '../../measure/quality.js';

/** A finished mesh in other units. Products are rounded, so it is an error if that spoils an element that was sound. */
export function scaleMesh(mesh: VolumeMesh, factor: number): VolumeMesh {
  if (factor === 1) return mesh;
  const { positions, unit } = scaleSurface({ ...mesh, triangles: mesh.boundary }, factor);
  const [before, after] = [mesh.positions, positions].map((points) => {
    const scale = workingScale(points);
    return points.map((x) => x * scale);
  });
  const t = mesh.tetrahedra;
  for (let at = 0; at < t.length; at += 4) {
    const sign = orient(before, t[at], t[at + 1], t[at + 2], t[at + 3]);
    if (sign === 0 || sign === orient(after, t[at], t[at + 1], t[at + 2], t[at + 3])) continue;
    const cause = `rounding would flatten or invert the element at ${place(elementCentre(mesh.positions, t, at / 4))}`;
    throw new TetsmithError('bad-option', `scale is ${factor}, at which ${cause}; improve the mesh first`);
  }
  return { ...mesh, positions, unit };
}
