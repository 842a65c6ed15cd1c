import { joined } from '../../../kernel/arrays.js';
import { selectLabels, UNNAMED_FACE, INTERFACE } from '../../base/labels.js';
import type { VolumeMesh } from '../../base/types.js';
import { boundaryLoops, Cells } from '../../mesh/cells.js';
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
  const { tags, regions } = mesh;
  const fresh = sets.filter(({ name }) => !tags.names.includes(name)).sort((a, b) => a.vertices.size - b.vertices.size);
  if (fresh.length === 0) return;
  const [loops, cells] = [boundaryLoops(mesh), new Cells(mesh)];
  const facesIn = spannedBy(loops.length, (face) => loops[face]);
  const cellsIn = spannedBy(cells.count, (cell) => cells.cornersOf(cell));
  const isFree = tags.names.map((name) => name === UNNAMED_FACE || name === INTERFACE);
  const cornerCount = new Set(
    joined(
      Uint32Array,
      cells.blocks.map(({ corners }) => corners),
    ),
  ).size;
  const lost: string[] = [];
  for (const { name, vertices, isSurface } of fresh) {
    const faces = facesIn(vertices);
    const inner = new Set(cellsIn(vertices).flatMap((cell) => [...cells.cornersOf(cell)]));
    const isBody = !isSurface && inner.size > 0 && faces.every((face) => loops[face].every((v) => inner.has(v)));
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

/** Gives the items whose corners are all among some vertices. */
function spannedBy(
  count: number,
  cornersOf: (item: number) => Uint32Array | number[],
): (vertices: Set<number>) => number[] {
  const byFirstCorner = new Map<number, number[]>();
  for (let item = 0; item < count; item++) {
    const [first] = cornersOf(item);
    (byFirstCorner.get(first) ?? byFirstCorner.set(first, []).get(first)!).push(item);
  }
  return (vertices) =>
    [...vertices]
      .flatMap((vertex) => byFirstCorner.get(vertex) ?? [])
      .filter((item) => cornersOf(item).every((v) => vertices.has(v)));
}
