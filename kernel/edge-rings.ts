// A side of a triangle is named by the index, in the list of corners, of the corner that it starts from.

export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

export function previousCorner(corner: number): number {
  return corner % 3 === 0 ? corner + 2 : corner - 1;
}

export function triangleOf(corner: number): number {
  return (corner / 3) | 0;
}

/** For each side, the next side on the same edge, in a ring: itself on a rim, its one mate on a manifold edge. */
export function edgeRings(triangles: ArrayLike<number>, vertexCount: number): Int32Array {
  // Sides are chained by their lower vertex, so that each chain can be matched up through one array of stamps.
  const chains = new Int32Array(vertexCount).fill(-1);
  const rings = new Int32Array(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    const low = Math.min(triangles[side], triangles[nextCorner(side)]);
    rings[side] = chains[low];
    chains[low] = side;
  }
  const seenFrom = new Int32Array(vertexCount).fill(-1);
  const firstSide = new Int32Array(vertexCount);
  for (let low = 0; low < vertexCount; low++)
    for (let side = chains[low], following; side >= 0; side = following) {
      following = rings[side];
      const high = triangles[side] + triangles[nextCorner(side)] - low;
      if (seenFrom[high] !== low) {
        seenFrom[high] = low;
        firstSide[high] = side;
        rings[side] = side;
      } else {
        rings[side] = rings[firstSide[high]];
        rings[firstSide[high]] = side;
      }
    }
  return rings;
}

/** The other side on a manifold edge, or -1. */
export function mateOf(rings: Int32Array, side: number): number {
  return rings[side] !== side && rings[rings[side]] === side ? rings[side] : -1;
}

/** Whether this is the side that stands for its edge, which one side of each ring does. */
export function leadsRing(rings: Int32Array, side: number): boolean {
  for (let other = rings[side]; other !== side; other = rings[other]) if (other < side) return false;
  return true;
}

/** The weights of the triangles that run along an edge as `side` does, less those that run against it: 0 if closed. */
export function imbalance(triangles: Int32Array, rings: Int32Array, weights: Int32Array, side: number): number {
  let sum = 0;
  let other = side;
  do {
    sum += triangles[other] === triangles[side] ? weights[triangleOf(other)] : -weights[triangleOf(other)];
    other = rings[other];
  } while (other !== side);
  return sum;
}
