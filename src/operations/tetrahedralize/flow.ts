// What a flow solver may ask for, done to a finished mesh: the surround alone, and boundary layers.
import { TetsmithError } from '../../base/errors.js';
import { namesOpening } from '../../base/labels.js';
import { SURROUND } from '../../features/compose/labels.js';
import { onlySurround } from '../../features/compose/only-surround.js';
import type { Walls } from '../../features/layers/front.js';
import { addLayers } from '../../features/layers/layers.js';
import { chosenTags, resolveLayers } from '../../features/layers/settings.js';
import { findNeighbours } from '../../mesh/faces.js';
import { findFaces } from '../../mesh/find-faces.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import type { Run } from '../../parallel/run.js';
import type { RawSolid } from '../../pipeline/build-solid.js';
import { checkElementLimit } from '../../pipeline/intake.js';
import type { Request } from '../../pipeline/request.js';
import type { MeshResult } from '../../pipeline/summary.js';

export type FlowStep = (mesh: MeshResult, solid: RawSolid, run: Run) => Promise<MeshResult>;

/** Refuses options that do not suit the input, and returns the step that is to follow the meshing. */
export function planFlow(request: Request, options: MeshOptions): FlowStep {
  const { inputFrame, frame, settings } = request;
  const layers = options.boundaryLayers ? resolveLayers(options, inputFrame, settings.edgeLength) : undefined;
  return async (mesh, { constraints }, run) => {
    if (options.onlySurround) mesh = run.finish('extract', layers ? 0.99 : 1, () => onlySurround(mesh));
    if (!layers) return mesh;
    const walls = wallsOf(mesh, options);
    const wallCount = mesh.sources.filter((_, face) => walls.isWall(face)).length;
    if (wallCount === 0)
      throw new TetsmithError('bad-option', 'no face that was chosen for layers bounds the space that gets them');
    checkElementLimit(mesh.report.tetrahedra + wallCount * layers.count * (layers.splits ? 3 : 1), settings);
    const contains = (triangle: Float64Array): boolean => constraints.guard.envelope.contains(triangle, 0, -1) >= 0;
    return run.uninterruptible('layers', 1, addLayers(mesh, frame.scale, layers, walls, contains));
  };
}

/** Where there is a surround, that is the fluid and the parts get no layers. A face between two fluids is no wall unless it is named. */
function wallsOf(
  { positions, tetrahedra, boundary, regions, tags, sources }: MeshResult,
  { layersOn }: MeshOptions,
): Walls {
  const surround = sources.includes(SURROUND) ? regions.names.length - 1 : undefined;
  const isFluid = (region: number): boolean => surround === undefined || region === surround;
  const chosen = layersOn && chosenTags(layersOn, tags.names);
  const neighbours = findNeighbours(new Int32Array(tetrahedra), positions.length / 3);
  const isWall = Array.from(findFaces(tetrahedra, boundary), (slot, face) => {
    const fluids = new Set(
      [slot, neighbours[slot]]
        .filter((side) => side >= 0)
        .map((side) => regions.ids[side >> 2])
        .filter(isFluid),
    );
    return chosen
      ? chosen[tags.ids[face]] && fluids.size > 0
      : sources[face] >= 0 && fluids.size === 1 && !namesOpening(tags.names[tags.ids[face]]);
  });
  return { isFluid, isWall: (face) => isWall[face] };
}
