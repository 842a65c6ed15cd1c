// What a flow solver may ask for, done to a finished mesh: the surround alone, boundary layers and hexahedra.
import { figure, place } from '../../base/figures.js';
import { SURROUND } from '../../features/compose/labels.js';
import { onlySurround } from '../../features/compose/only-surround.js';
import { addLayers } from '../../features/layers/layers.js';
import { chooseWalls, type LayerSettings, resolveLayers } from '../../features/layers/settings.js';
import { ofTetrahedra } from '../../features/layers/simplices.js';
import { asksForHexahedra } from '../../options/layer-options.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import type { Run } from '../../parallel/run.js';
import type { RawSolid } from '../../pipeline/job.js';
import { checkElementLimit } from '../../pipeline/intake.js';
import type { Request } from '../../pipeline/request.js';
import type { MeshResult } from '../../pipeline/summary.js';

type FlowStep = (mesh: MeshResult, solid: RawSolid, run: Run) => Promise<MeshResult>;

/** Refuses options that do not suit the input. Returns the request to be meshed, and the step that is to follow that. */
export async function planFlow(
  request: Request,
  options: MeshOptions,
): Promise<{ request: Request; finish: FlowStep }> {
  const { inputFrame, frame, settings } = request;
  const { cells } = options;
  const layers = options.boundaryLayers ? resolveLayers(options, inputFrame, settings.edgeLength) : undefined;
  const hexahedra = asksForHexahedra(cells)
    ? (await import('../../features/hexahedra/hexahedra.js')).planHexahedra(cells, settings)
    : undefined;
  const finish: FlowStep = async (mesh, { constraints }, run) => {
    const contains = (triangle: Float64Array): boolean => constraints.guard.envelope.contains(triangle, 0, -1) >= 0;
    if (options.onlySurround) mesh = run.finish('extract', layers || hexahedra ? 0.99 : 1, () => onlySurround(mesh));
    let coreCount = mesh.tetrahedra.length / 4;
    if (layers) {
      const work = withLayers(mesh, request, options, layers, contains);
      ({ mesh, coreCount } = await run.uninterruptible('layers', hexahedra ? 0.995 : 1, work));
    }
    if (!hexahedra) return mesh;
    return run.uninterruptible('merge', 1, hexahedra.merge(mesh, { scale: frame.scale, coreCount, contains }));
  };
  return { request: hexahedra ? { ...request, meshSteps: [...request.meshSteps, hexahedra.align] } : request, finish };
}

function* withLayers(
  mesh: MeshResult,
  { frame, settings }: Request,
  options: MeshOptions,
  layers: LayerSettings,
  contains: (triangle: Float64Array) => boolean,
): ReturnType<typeof addLayers> {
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
  const result = yield* addLayers(mesh, simplices, frame.scale, layers, walls, contains);
  const { quality, warnings } = result.mesh.report;
  const { min, worstAt: at } = quality.dihedral;
  if (min < Math.min(options.minAngle ?? 0, mesh.report.quality.dihedral.min)) {
    const message = `the layers squeeze the smallest angle to ${figure(min)}°, below the target of ${options.minAngle}°, at ${place(at)}`;
    warnings.push({ code: 'quality-missed', message, at });
  }
  return result;
}
