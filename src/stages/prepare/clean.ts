import { IntList, grown } from '../../../kernel/arrays.js';
import { IndexTable } from '../../../kernel/index-table.js';

/** Distinct triangles on shared vertices. */
export interface Faces {
  positions: Float64Array;
  triangles: Int32Array;
  /** The index, in the soup, of the first triangle with these corners. */
  origins: Int32Array;
  /** How often the soup draws each triangle as it stands here, less how often it draws it reversed. */
  net: Int32Array;
}

/**
 * Drops the triangles that repeat a corner, and merges those of one operand that have the same corners. Triangles
 * without area stay, since they may be what closes the surface at a T-junction.
 */
export function mergeRepeats(faces: Faces, operands?: ArrayLike<number>): Faces {
  const count = faces.triangles.length / 3;
  const table = new IndexTable(count);
  const triangles = new IntList(3 * count);
  const origins = new IntList(count);
  const net = new IntList(count);
  let sameCorners = new Int32Array(0);
  for (let t = 0; t < count; t++) {
    const a = faces.triangles[3 * t];
    const b = faces.triangles[3 * t + 1];
    const c = faces.triangles[3 * t + 2];
    if (a === b || b === c || c === a) continue;
    const fresh = origins.length;
    let kept = table.claimUnordered(a, b, c, fresh);
    while (operands && kept !== fresh && operands[origins.items[kept]] !== operands[faces.origins[t]]) {
      sameCorners = grown(sameCorners, kept + 1);
      kept = sameCorners[kept] ||= fresh;
    }
    if (kept === fresh) {
      triangles.push3(a, b, c);
      origins.push(faces.origins[t]);
      net.push(faces.net[t]);
      continue;
    }
    const first = triangles.items[3 * kept];
    const follower = first === a ? b : first === b ? c : a;
    net.items[kept] += follower === triangles.items[3 * kept + 1] ? faces.net[t] : -faces.net[t];
  }
  return { positions: faces.positions, triangles: triangles.view(), origins: origins.view(), net: net.view() };
}
