import { SMOOTH } from '../../envelope/creases.js';
import { squaredDistance } from '../../kernel/vectors.js';
import { TOLERATED } from '../improve/constraints.js';
import type { TetMesh } from '../mesh/tet-mesh.js';

/**
 * Makes a test of whether the surface is to blame for an element's cost. Where edges of the input run closer than
 * `narrowest`, only elements as small as the gap could be well shaped, and there would be no end of them. Each edge of an
 * element that spans such a gap multiplies the least cost that it can have by about (longest edge / gap)².
 */
export function blameNeedles(mesh: TetMesh, narrowest: number): (tet: number, cost: number) => boolean {
  return (tet, cost) => {
    const { corners, ranks, positions } = mesh;
    let longest = 0;
    let gaps = 0;
    let product = 1;
    for (let i = 4 * tet; i < 4 * tet + 3; i++)
      for (let j = i + 1; j < 4 * tet + 4; j++) {
        const squared = squaredDistance(positions, corners[i], corners[j]);
        longest = Math.max(longest, squared);
        if (squared >= narrowest * narrowest || ranks[corners[i]] === SMOOTH || ranks[corners[j]] === SMOOTH) continue;
        gaps++;
        product *= squared;
      }
    return gaps > 0 && cost * product < TOLERATED * longest ** gaps;
  };
}
