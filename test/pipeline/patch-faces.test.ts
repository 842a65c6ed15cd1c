import { expect, test } from 'vitest';
import { InputSurface } from '../../envelope/input-surface.js';
import { TetMesh } from '../../src/mesh/tet-mesh.js';
import { markPatchFaces } from '../../src/pipeline/patch-faces.js';

/** The source that a face on the plane z = 0 ends with. Input ends at x = 1, where the patch of a hole begins. */
function sourceOfFaceReaching(x: number): number {
  const points = Float64Array.of(-1, 0, 0, 1, -2, 0, 1, 2, 0, 3, 0, 0);
  const inputSurface = new InputSurface(points, Int32Array.of(0, 1, 2, 1, 3, 2), 0);
  const input = { inputSurface, firstPatch: 1, radii: Float32Array.of(0.01, 0.01) };
  const mesh = new TetMesh(Float64Array.of(0, -0.5, 0, x, 0, 0, 0, 0.5, 0, 0, 0, 1), Int32Array.of(0, 1, 2, 3));
  mesh.regions[0] = 1;
  mesh.setSource(3, 0);
  markPatchFaces(mesh, input as never, 0.01);
  return mesh.sources[3];
}

test('a face is marked as closing a hole once it reaches more than epsilon past the rim', () => {
  expect([0.5, 1.005, 1.02, 1.5].map(sourceOfFaceReaching)).toEqual([0, 0, 1, 1]);
});
