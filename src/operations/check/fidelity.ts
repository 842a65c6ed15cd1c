import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { checkEpsilon, frameOf, toWorkingScale } from '../../pipeline/intake.js';
import type { Length } from '../../options/mesh-options.js';
import type { Patch } from '../../base/report.js';
import { resolveSettings } from '../../options/settings.js';
import type { Surface, VolumeMesh } from '../../base/types.js';
import { WeldedSurface, isClosed } from '../../measure/defects.js';
import { type Distances, boundDistances } from '../../measure/distances.js';
import { inModelUnits } from '../../measure/patches.js';

/** How well a mesh fits a surface, in model units. */
export interface Fidelity extends Distances {
  epsilon: number;
  /** Boundary that lies farther than epsilon from the surface and is not tagged as closing a hole. */
  stray: Patch[];
  /** Whether the surface is closed, so that nothing excuses a stray or a lost patch. */
  closed: boolean;
}

/** Compares a mesh with a surface. `boundary` is its outer faces, as `checkValidity` found them. */
export function measureFidelity(
  mesh: VolumeMesh,
  boundary: Int32Array,
  surface: Surface,
  tolerance?: Length,
): Fidelity {
  const frame = frameOf(surface);
  const { scale } = frame;
  const { epsilon } = resolveSettings({ epsilon: tolerance }, frame);
  checkEpsilon(epsilon, frame);
  const input = new TriangleTree(toWorkingScale(surface.positions, frame), surface.triangles);
  const found = boundDistances(
    input,
    toWorkingScale(mesh.positions, frame),
    boundary,
    holesOf(mesh, boundary),
    epsilon,
  );
  return {
    epsilon: epsilon / scale,
    boundaryToInput: found.boundaryToInput / scale,
    inputToSolid: found.inputToSolid / scale,
    stray: inModelUnits(found.stray, scale),
    lost: inModelUnits(found.lost, scale),
    closed: isClosed(new WeldedSurface(surface.positions, surface.triangles).defects()),
  };
}

/** Tells which faces of `boundary` the mesh tags as closing a hole. */
function holesOf({ boundary: tagged, tags }: VolumeMesh, boundary: Int32Array): (face: number) => boolean {
  const isHoleTag = tags.names.map((name) => /^hole_*$/.test(name));
  const holes = new IndexTable();
  const claim = (faces: ArrayLike<number>, face: number, value: number): number =>
    holes.claimUnordered(faces[3 * face], faces[3 * face + 1], faces[3 * face + 2], value);
  tags.ids.forEach((id, face) => isHoleTag[id] && claim(tagged, face, 1));
  return (face) => claim(boundary, face, 0) === 1;
}
