// What a flow solver may ask for, done to a finished mesh: the surround alone, and boundary layers.
import { figure, place } from '../../base/figures.js';
import { SURROUND } from '../../features/compose/labels.js';
import { onlySurround } from '../../features/compose/only-surround.js';
import { addLayers } from '../../features/layers/layers.js';
import { chooseWalls, resolveLayers } from '../../features/layers/settings.js';
import { ofTetrahedra } from '../../features/layers/simplices.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import type { Run } from '../../parallel/run.js';
import type { RawSolid } from '../../pipeline/job.js';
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
    const { sources, regions } = mesh;
    // Where there is a surround, that is the fluid, and the parts get no layers.
    const fluid = sources.includes(SURROUND) ? regions.names.length - 1 : undefined;
    const simplices = ofTetrahedra(mesh, frame.scale);
    const walls = chooseWalls(
      simplices,
      options,
      (region) => region === (fluid ?? region),
      (face) => sources[face] >= 0,
    );
    checkElementLimit(mesh.report.tetrahedra + walls.count * layers.count * (layers.splits ? 3 : 1), settings);
    const contains = (triangle: Float64Array): boolean => constraints.guard.envelope.contains(triangle, 0, -1) >= 0;
    const result = await run.uninterruptible(
      'layers',
      1,
      addLayers(mesh, simplices, frame.scale, layers, walls, contains),
    );
    const { min, worstAt: at } = result.report.quality.dihedral;
    if (min < Math.min(options.minAngle ?? 0, mesh.report.quality.dihedral.min)) {
      const message = `the layers squeeze the smallest angle to ${figure(min)}°, below the target of ${options.minAngle}°, at ${place(at)}`;
      result.report.warnings.push({ code: 'quality-missed', message, at });
    }
    return result;
  };
}
