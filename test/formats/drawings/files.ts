import { type PlanarOptions, readModel, triangulate } from '../../../src/index.js';

export const read = (text: string | Uint8Array, name: string, companions: Record<string, string> = {}) =>
  readModel(typeof text === 'string' ? new TextEncoder().encode(text) : text, name, {
    readCompanion: async (path) => (companions[path] ? new TextEncoder().encode(companions[path]) : undefined),
  });

/** Cubic triangles hold the curves closely enough to tell a wrong one by its area. */
export async function meshed(text: string | Uint8Array, name: string, options: PlanarOptions = {}) {
  const { drawing, warnings } = await read(text, name);
  const mesh = await triangulate(drawing!, { order: 3, edgeLength: '10%', ...options });
  const [xs, ys] = [0, 1].map((k) => mesh.positions.filter((_, i) => i % 3 === k));
  const bounds = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)].map(
    (x) => Math.round(10 * x) / 10 + 0,
  );
  const areas = Object.fromEntries(mesh.report.regions.map(({ name, area }) => [name, area]));
  return { mesh, areas, bounds, warnings: warnings.join('\n') };
}
