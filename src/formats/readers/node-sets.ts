import { selectLabels, UNNAMED_FACE } from '../../base/labels.js';
import type { VolumeMesh } from '../../base/types.js';
import { INTERFACE } from '../cell-builder.js';
import { quoted, type Source } from '../source.js';

export interface NodeSet {
  name: string;
  vertices: Set<number>;
  /** The file says that it stands for faces, even if it has every node of a thin body. */
  isSurface?: boolean;
}

const NAMES_SHOWN = 3;

/**
 * Solvers hold and load sets of nodes, so each such set names the faces that it spans and that have no name yet; the
 * smaller set wins. A set of whole elements stands for a body, and names nothing.
 */
export function tagByNodeSets(mesh: VolumeMesh, sets: NodeSet[], source: Source): void {
  const { tetrahedra, boundary, tags, regions } = mesh;
  const fresh = sets.filter(({ name }) => !tags.names.includes(name)).sort((a, b) => a.vertices.size - b.vertices.size);
  if (fresh.length === 0) return;
  const [facesAt, elementsAt] = [byFirstVertex(boundary, 3), byFirstVertex(tetrahedra, 4)];
  const isFree = tags.names.map((name) => name === UNNAMED_FACE || name === INTERFACE);
  const cornerCount = new Set(tetrahedra).size;
  const lost: string[] = [];
  for (const { name, vertices, isSurface } of fresh) {
    const spanned = (corners: Uint32Array, size: number, at: Map<number, number[]>): number[] =>
      [...vertices]
        .flatMap((vertex) => at.get(vertex) ?? [])
        .filter((i) => corners.subarray(size * i, size * (i + 1)).every((v) => vertices.has(v)));
    const faces = spanned(boundary, 3, facesAt);
    const inner = new Set(
      spanned(tetrahedra, 4, elementsAt).flatMap((i) => [...tetrahedra.subarray(4 * i, 4 * i + 4)]),
    );
    const isBody =
      !isSurface &&
      inner.size > 0 &&
      faces.every((face) => boundary.subarray(3 * face, 3 * face + 3).every((v) => inner.has(v)));
    if (isBody && (regions.names.includes(name) || inner.size === cornerCount)) continue;
    const named = isBody ? [] : faces.filter((face) => isFree[tags.ids[face]]);
    if (named.length === 0) lost.push(name);
    else tags.names.push(name);
    for (const face of named) tags.ids[face] = tags.names.length - 1;
  }
  mesh.tags = selectLabels(tags, Uint32Array.from(tags.ids.keys()));
  const more = lost.length > NAMES_SHOWN ? ' and others' : '';
  if (lost.length > 0)
    source.warn(
      `node sets that span no face of their own were left out: ${lost.slice(0, NAMES_SHOWN).map(quoted).join(', ')}${more}`,
    );
}

function byFirstVertex(corners: Uint32Array, size: number): Map<number, number[]> {
  const items = new Map<number, number[]>();
  for (let i = 0; size * i < corners.length; i++) {
    const vertex = corners[size * i];
    (items.get(vertex) ?? items.set(vertex, []).get(vertex)!).push(i);
  }
  return items;
}
