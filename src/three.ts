// `tetsmith/three`: the only module that needs three.js.
import { BufferAttribute, BufferGeometry } from 'three';
import { TetsmithError } from './base/errors.js';
import type { Labels, Surface, VolumeMesh } from './base/types.js';

/**
 * The triangles that a three.js geometry draws, in its own coordinates. Where it has groups, each material index
 * becomes a tag, such as `material 2`.
 *
 * @example
 * const mesh = await tetrahedralize(fromGeometry(new TorusKnotGeometry()));
 */
export function fromGeometry(geometry: BufferGeometry): Surface {
  const attribute = geometry?.attributes?.position;
  if (attribute?.itemSize !== 3)
    throw new TetsmithError('bad-input', 'expected a BufferGeometry with 3D positions; for a Mesh, pass its .geometry');
  // The accessors undo interleaving and quantisation, which glTF files are full of.
  const positions = new Float64Array(3 * attribute.count);
  for (let i = 0; i < attribute.count; i++)
    positions.set([attribute.getX(i), attribute.getY(i), attribute.getZ(i)], 3 * i);
  const { index, drawRange, groups } = geometry;
  const { start } = drawRange;
  const corners = Math.max(0, Math.min(drawRange.count, (index ?? attribute).count - start));
  const triangles = new Uint32Array(corners).map((_, i) => (index ? index.getX(start + i) : start + i));
  if (groups.length === 0) return { positions, triangles };

  const ids = new Uint32Array(corners / 3);
  const triangleAt = (corner: number): number => Math.max(0, corner - start) / 3;
  for (const group of groups)
    ids.fill(group.materialIndex ?? 0, triangleAt(group.start), triangleAt(group.start + group.count));
  const length = 1 + ids.reduce((most, id) => Math.max(most, id), 0);
  return { positions, triangles, tags: { ids, names: Array.from({ length }, (_, id) => `material ${id}`) } };
}

/**
 * The boundary of a mesh, or a repaired surface, as a three.js geometry with normals and one group for each tag.
 * Vertices keep their numbers, so a simulation can copy its positions straight into the `position` attribute.
 *
 * @example
 * scene.add(new Mesh(toGeometry(mesh), new MeshStandardMaterial({ flatShading: true })));
 */
export function toGeometry(model: VolumeMesh | Surface): BufferGeometry {
  const { triangles: faces, tags } = 'boundary' in model ? boundaryTriangles(model) : model;
  const geometry = new BufferGeometry();
  geometry.setAttribute('position', new BufferAttribute(Float32Array.from(model.positions), 3));
  geometry.setIndex(new BufferAttribute(tags ? groupByTag(faces, tags, geometry) : faces.slice(), 1));
  geometry.computeVertexNormals();
  return geometry;
}

/** The boundary with each quadrilateral as two triangles. */
function boundaryTriangles({ boundary, boundaryQuadrilaterals, tags }: VolumeMesh): {
  triangles: Uint32Array;
  tags: Labels;
} {
  if (!boundaryQuadrilaterals) return { triangles: boundary, tags };
  const count = boundary.length / 3;
  const ids = new Uint32Array(count + boundaryQuadrilaterals.length / 2).map(
    (_, t) => tags.ids[t < count ? t : count + ((t - count) >> 1)],
  );
  const triangles = new Uint32Array(3 * ids.length);
  triangles.set(boundary);
  for (let at = 0, to = boundary.length; at < boundaryQuadrilaterals.length; at += 4)
    for (const k of [0, 1, 2, 0, 2, 3]) triangles[to++] = boundaryQuadrilaterals[at + k];
  return { triangles, tags: { ...tags, ids } };
}

/** Returns the faces in the order of their tags, and adds a group for each run. */
function groupByTag(faces: Uint32Array, { ids, names }: Labels, geometry: BufferGeometry): Uint32Array {
  const counts = new Uint32Array(names.length);
  for (const id of ids) counts[id] += 3;
  const next = new Uint32Array(names.length);
  counts.forEach((count, id) => {
    if (id > 0) next[id] = next[id - 1] + counts[id - 1];
    if (count > 0) geometry.addGroup(next[id], count, id);
  });
  const sorted = new Uint32Array(faces.length);
  ids.forEach((id, face) => {
    for (let k = 0; k < 3; k++) sorted[next[id]++] = faces[3 * face + k];
  });
  return sorted;
}
