// What a simulation may ask for beyond linear elements, added to a finished mesh.
import { edgeRings, mateOf, nextCorner, previousCorner, triangleOf } from '../../../kernel/edge-rings.js';
import type { Extract } from '../../mesh/extract.js';
import { HOLE } from '../../mesh/tet-mesh.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import type { RawSolid } from '../../pipeline/job.js';
import type { Request } from '../../pipeline/request.js';
import type { LabelledMesh } from '../../pipeline/summary.js';
import { type Ties, elevate } from '../../features/quadratic/elevate.js';
import { embed } from '../../features/embedding/embed.js';

/** The mesh at the working scale, with what bound its surface. */
interface Origin extends RawSolid, Pick<Request, 'frame' | 'inputPositions'> {
  solid: Extract;
  ties?: Ties;
}

export function addExtras(mesh: LabelledMesh, origin: Origin, options: MeshOptions): LabelledMesh {
  if (options.embed) mesh = { ...mesh, embedding: embed(mesh, origin.inputPositions) };
  if (options.order !== 2) return mesh;
  return { ...mesh, ...elevate(mesh, projector(origin), (face) => origin.solid.sources[face] === HOLE, origin.ties) };
}

/**
 * Moves the middle of a boundary edge to its own sheet of the input, or to the crease that the edge follows. The
 * nearest point would not do there: a chord of a cylinder's rim lies in the flat end already, and would stay straight.
 */
function projector({ solid, frame, constraints }: Origin): (point: Float64Array, side: number) => void {
  const { positions, boundary, sources } = solid;
  const { creases, patchIds, guard } = constraints;
  const rings = edgeRings(boundary, positions.length / 3);
  const isCrease = (side: number): boolean => {
    const [a, b, mate] = [boundary[side], boundary[nextCorner(side)], mateOf(rings, side)];
    const isEdge =
      mate < 0 ||
      patchIds[sources[triangleOf(side)]] !== patchIds[sources[triangleOf(mate)]] ||
      creases.isSharp(positions, a, b, boundary[previousCorner(side)], boundary[previousCorner(mate)]);
    return isEdge && creases.runsAlong(positions, a, b);
  };
  const foot = new Float64Array(3);
  return (point, side) => {
    const middle = point.map((x) => x * frame.scale);
    foot.set(middle);
    if (!(isCrease(side) && creases.project(foot)))
      guard.envelope.inputSurface.project(middle, sources[triangleOf(side)], foot);
    point.set(foot.map((x) => x / frame.scale));
  };
}
