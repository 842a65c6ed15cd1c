import type { VolumeMesh } from '../../../src/base/types.js';

/** A cube of `n` unit cells a side, six tetrahedra to a cell. Its halves in x are regions; its floor is tagged. */
export function cubeOfTetrahedra(n: number): VolumeMesh {
  const [x, y, z] = [1, n + 1, (n + 1) ** 2];
  const positions = new Float64Array(3 * (n + 1) ** 3).map((_, i) => Math.floor(i / 3 / [x, y, z][i % 3]) % (n + 1));
  const diagonal = x + y + z;
  const around = [x, x + y, y, y + z, z, z + x];
  const tetrahedra: number[] = [];
  const regions: number[] = [];
  const floor: number[] = [];
  for (let v = 0; v < positions.length / 3; v++) {
    if (positions.subarray(3 * v, 3 * v + 3).includes(n)) continue;
    around.forEach((corner, i) => {
      tetrahedra.push(v, v + corner, v + around[(i + 1) % 6], v + diagonal);
      regions.push(positions[3 * v] < n / 2 ? 0 : 1);
    });
    if (v < z) floor.push(v, v + x + y, v + x, v, v + y, v + x + y);
  }
  return {
    positions,
    tetrahedra: Uint32Array.from(tetrahedra),
    boundary: Uint32Array.from(floor),
    regions: { ids: Uint32Array.from(regions), names: ['steel', '<b>rubber'] },
    tags: { ids: new Uint32Array(floor.length / 3), names: ['floor'] },
  };
}
