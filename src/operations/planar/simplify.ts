// Thins the fine polylines out to the fewest vertices that their tolerances and the edge length allow.
import type { Chain } from './chain.js';
import type { Editor } from './editor.js';
import { DEGREE, angleAt } from './geometry.js';
import { NONE, OUTSIDE, next } from './triangulation.js';

/** Removing a vertex may narrow a corner down to this angle. */
const NARROWEST_CORNER = 25 * DEGREE;

export function* simplify(editor: Editor): Generator<void> {
  for (const [i, chain] of editor.chains.entries()) {
    const kept = new Set(chooseVertices(editor, chain));
    const spare = chain.vertices.filter((_, k) => !kept.has(k));
    // Every other vertex in turn, so that the chords grow evenly.
    for (let left = spare, stuck = 0; left.length > 0 && stuck < 2;) {
      const count = left.length;
      left = left.filter((vertex, k) => (k + stuck) % 2 === 1 || !removeFromChain(editor, vertex));
      stuck = left.length < count ? 0 : stuck + 1;
    }
    if (i % 256 === 0) yield;
  }
}

/** The indices of the vertices to keep: as many as longest strides need, with the remainder spread over all. */
function chooseVertices(editor: Editor, chain: Chain): number[] {
  const { vertices, steps } = chain;
  const last = vertices.length - 1;
  const canStride = (i: number, j: number): boolean =>
    editor.fitsBetween(chain, steps[i], steps[j], vertices[i], vertices[j]);
  const longestFrom = (i: number, limit: number): number => {
    let j = i + 1;
    for (let step = 1, isGrowing = true; step >= 1; step = isGrowing ? 2 * step : step >> 1) {
      const far = j + step;
      if (far <= last && steps[far] - steps[i] <= limit && canStride(i, far)) j = far;
      else isGrowing = false;
    }
    return j;
  };
  const strides = [0];
  for (let i = 0; i < last; strides.push(i)) {
    // Straight stretches are left whole, for refinement to divide evenly.
    const far = longestFrom(i, Infinity);
    const size = 1.1 * editor.sizeBetween(vertices[i], vertices[far]);
    i = steps[far] - steps[i] > size && steps[far] - steps[i] < 3 * size ? longestFrom(i, size) : far;
  }
  const count = strides.length - 1;
  if (count < 2) return strides;
  const span = (k: number): number => steps[strides[k + 1]] - steps[strides[k]];
  const total = count - 1 + Math.min(1, span(count - 1) / span(count - 2));
  const even = strides.map((stride, k) => {
    if (k === 0 || k === count) return stride;
    const at = (k * total) / count;
    const place = steps[strides[Math.floor(at)]] + (at % 1) * span(Math.floor(at));
    const link = chain.linkAt(place);
    return place - steps[link] < steps[link + 1] - place ? link : link + 1;
  });
  return even.every((i, k) => k === 0 || i === even[k - 1] + 1 || (i > even[k - 1] && canStride(even[k - 1], i)))
    ? even
    : strides;
}

function removeFromChain(editor: Editor, vertex: number): boolean {
  const { mesh } = editor;
  const [back, forth] = editor.chainEdgesAt(vertex)!;
  const [a, b] = [mesh.target(back), mesh.target(forth)];
  if (
    !canJoin(editor, back, forth) ||
    narrowsCorner(editor, mesh.twins[back], b) ||
    narrowsCorner(editor, mesh.twins[forth], a)
  )
    return false;
  return mesh.remove(vertex);
}

/** Whether the two borders at a vertex that slides can become one. */
export function canJoin(editor: Editor, back: number, forth: number): boolean {
  const { mesh } = editor;
  const [a, b] = [mesh.target(back), mesh.target(forth)];
  if (a === b) return false;
  const shortcut = mesh.findEdge(a, b);
  if (shortcut !== NONE && mesh.isBorder(shortcut)) return false;
  return editor.fitsBetween(editor.chainOf(forth), editor.placeAhead(back), editor.placeAhead(forth), a, b);
}

/** Whether a border, led to `end` instead, would make a sharp corner of a region sharper. */
function narrowsCorner({ mesh }: Editor, edge: number, end: number): boolean {
  const tip = mesh.origins[edge];
  if (!mesh.pinned[tip] || mesh.borderAfter(edge) === edge) return false;
  const [after, before] = [mesh.borderAfter(edge), mesh.borderAtOrBefore(next(mesh.twins[edge]))].map((e) =>
    mesh.target(e),
  );
  const narrows = (old: number, angle: number): boolean => angle < Math.min(old, NARROWEST_CORNER) - 1e-6;
  const { xy } = mesh;
  return (
    (mesh.labelLeftOf(edge) !== OUTSIDE &&
      narrows(angleAt(xy, tip, mesh.target(edge), after), angleAt(xy, tip, end, after))) ||
    (mesh.labelRightOf(edge) !== OUTSIDE &&
      narrows(angleAt(xy, tip, before, mesh.target(edge)), angleAt(xy, tip, before, end)))
  );
}
