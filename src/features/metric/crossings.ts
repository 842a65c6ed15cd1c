// Where the outside is bare, nothing stops the two sides of a narrow gap from crossing. So a mesh that has narrow places is
// checked after each sweep, and a sweep that made faces cross is done again with those held.
import { IntList } from '../../../kernel/arrays.js';
import { findIntersections } from '../../measure/intersections.js';
import { tetOf } from '../../mesh/faces.js';
import { OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import type { Constraints } from '../../stages/improve/constraints.js';
import { ON_HULL } from '../../stages/improve/editor.js';
import type { Operations } from '../../stages/improve/operations.js';

/** An envelope is narrow where its radius is under this share of epsilon: another sheet is near, or it is restrained. */
export const NARROW = 0.75;
/** After so many tries a sweep is left out. */
const MOST_TRIES = 8;

export function hasNarrowPlaces({ guard, epsilon }: Constraints): boolean {
  return guard.envelope.radii.some((radius) => radius < NARROW * epsilon);
}

/** The corners of the outer faces that cross or touch others. */
export function crossingVertices(mesh: TetMesh): Set<number> {
  const faces = new IntList();
  for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
    if (mesh.regions[tetOf(slot)] > OUTSIDE && mesh.regionBeyond(slot) === OUTSIDE)
      for (let k = 0; k < 3; k++) faces.push(mesh.faceVertex(slot, k));
  const vertices = new Set<number>();
  findIntersections(mesh.positions, faces.view(), (...pair) => {
    for (const face of pair) for (let k = 0; k < 3; k++) vertices.add(faces.items[3 * face + k]);
  });
  return vertices;
}

/** Does some work on a mesh whose boundary does not cross itself, so that it still does not. Returns nothing if it cannot. */
export function* withoutCrossings<Result>(
  { mesh, editor, star }: Operations,
  work: () => Generator<void, Result>,
): Generator<void, Result | undefined> {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    editor.beginTrial();
    // The mesh may be tangled between the steps, so it must not be left there.
    const steps = work();
    let step = steps.next();
    while (!step.done) step = steps.next();
    const held = crossingVertices(mesh);
    for (const vertex of [...held]) {
      star.gather(vertex);
      for (let at = 0; at < star.fan.length; at += 3) held.add(star.fan.items[at]).add(star.fan.items[at + 1]);
    }
    editor.endTrial(held.size === 0);
    for (const vertex of held) editor.pinned[vertex] = ON_HULL;
    editor.pinned.fill(0, mesh.vertexCount);
    yield;
    if (held.size === 0) return step.value;
  }
  return undefined;
}
