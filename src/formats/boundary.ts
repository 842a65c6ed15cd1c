import type { Surface, VolumeMesh } from '../types.js';
import { SideIndex } from '../topology/sides.js';
import { selectLabels } from './labels.js';

/** The outer boundary of a mesh, with its tags and only the vertices that it uses. */
export function outerSurface(mesh: VolumeMesh): Surface {
  const sides = new SideIndex(mesh.tetrahedra);
  const faces = Uint32Array.from(mesh.tags.ids.keys()).filter(
    (face) => sides.twins[sides.find(mesh.boundary, face)] < 0,
  );
  const newIndices = new Int32Array(mesh.positions.length / 3).fill(-1);
  const positions: number[] = [];
  const triangles = new Uint32Array(3 * faces.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    const vertex = mesh.boundary[3 * faces[Math.floor(corner / 3)] + (corner % 3)];
    if (newIndices[vertex] < 0) {
      newIndices[vertex] = positions.length / 3;
      for (let axis = 0; axis < 3; axis++) positions.push(mesh.positions[3 * vertex + axis]);
    }
    triangles[corner] = newIndices[vertex];
  }
  const { unit } = mesh;
  return {
    positions: Float64Array.from(positions),
    triangles,
    tags: selectLabels(mesh.tags, faces),
    ...(unit && { unit }),
  };
}
