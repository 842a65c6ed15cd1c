// Second opinions on a repaired surface, from programs that share no code with tetsmith.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import Module, { type Manifold } from 'manifold-3d';
import { weld } from '../../src/mesh/weld.js';
import type { Surface } from '../../src/base/types.js';

export const manifold3d = await Module();
manifold3d.setup();

/** Welds equal points as a slicer does. Throws unless manifold-3d accepts the result. Call `delete` on it when done. */
export function toManifold({ positions, triangles }: Pick<Surface, 'positions' | 'triangles'>): Manifold {
  const indices = new Map<string, number>();
  const points: number[] = [];
  const triVerts = Uint32Array.from(triangles, (vertex) => {
    const point = Float32Array.from(positions.subarray(3 * vertex, 3 * vertex + 3));
    const key = point.join();
    if (!indices.has(key)) indices.set(key, points.push(...point) / 3 - 1);
    return indices.get(key)!;
  });
  return new manifold3d.Manifold(
    new manifold3d.Mesh({ numProp: 3, vertProperties: Float32Array.from(points), triVerts }),
  );
}

/** What each of the three has against a binary STL file; nothing if all accept it. Needs `admesh` and `tetgen`. */
export function objections(path: string): string[] {
  return [...askAdmesh(path), ...askTetgen(path), ...askManifold(path)];
}

function outputOf(program: string, ...args: string[]): string {
  const { stdout, error } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (error) throw new Error(`${program} could not be run: ${error.message}`);
  return stdout;
}

function askAdmesh(path: string): string[] {
  const output = outputOf('admesh', path);
  // prettier-ignore
  const counts = ['Total disconnected facets', 'Degenerate facets', 'Edges fixed', 'Facets removed', 'Facets added', 'Facets reversed', 'Backwards edges', 'Normals fixed'];
  return counts.flatMap((name) => {
    const count = new RegExp(`${name} *: *(\\d+)`).exec(output)?.[1];
    return count === '0' ? [] : [`admesh: ${name.toLowerCase()} ${count ?? 'not reported'}`];
  });
}

/** TetGen reads no binary STL, so it is given the file's own numbers, welded, as OFF. */
function askTetgen(path: string): string[] {
  const { positions, triangles } = readStl(path);
  const welded = weld(positions, triangles);
  const rows = (values: Float64Array | Int32Array, lead: string): string[] =>
    Array.from({ length: values.length / 3 }, (_, i) => lead + values.subarray(3 * i, 3 * i + 3).join(' '));
  const [points, faces] = [rows(welded.positions, ''), rows(welded.triangles, '3 ')];
  writeFileSync(`${path}.off`, ['OFF', `${points.length} ${faces.length} 0`, ...points, ...faces, ''].join('\n'));
  const output = outputOf('tetgen', '-dNEF', `${path}.off`);
  if (/No faces are intersecting|The input surface mesh is correct/.test(output)) return [];
  return [`tetgen: ${/Found \d+ pairs of faces are intersecting/.exec(output)?.[0] ?? 'no verdict'}`];
}

function askManifold(path: string): string[] {
  try {
    const solid = toManifold(readStl(path));
    const volume = solid.volume();
    solid.delete();
    return volume > 0 ? [] : [`manifold-3d: volume ${volume}`];
  } catch (error) {
    return [`manifold-3d: ${(error as Error).message}`];
  }
}

function readStl(path: string): Pick<Surface, 'positions' | 'triangles'> {
  const bytes = readFileSync(path);
  const count = bytes.readUInt32LE(80);
  const positions = new Float64Array(9 * count).map((_, i) =>
    bytes.readFloatLE(96 + 50 * Math.floor(i / 9) + 4 * (i % 9)),
  );
  return { positions, triangles: new Uint32Array(3 * count).map((_, i) => i) };
}
