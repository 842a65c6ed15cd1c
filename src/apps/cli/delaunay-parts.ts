import { planPoints } from '../../operations/parts/points-in-parts.js';
import type { PointsInput } from '../../operations/points/delaunay.js';
import type { Conversion } from './conversion.js';
import { naming } from './inputs.js';
import { type PartedFigures, type PartedRun, makeInParts } from './parted-files.js';
import type { Counts } from './summary.js';

/** Writes the conversion's outputs, and gives the input point that each vertex is. */
export async function delaunayInParts(
  points: PointsInput,
  { input, outputs, writeOptions: write, written }: Conversion,
  { parts, address, threads, quiet }: Omit<PartedRun, 'outputs' | 'write'>,
): Promise<{ indices: Uint32Array; counts: Counts & Omit<PartedFigures, 'outputs'> }> {
  const plan = await naming([input], () => planPoints(points, parts));
  const run = { parts, address, threads, quiet, outputs, write };
  const { indices, figures } = await makeInParts(run, plan.input, (place) => naming([input], () => plan.run(place)));
  const { outputs: names, ...rest } = figures;
  written.push(...names);
  return {
    indices,
    counts: { vertices: indices.length, tetrahedra: rest.parts.reduce((sum, size) => sum + size), ...rest },
  };
}
