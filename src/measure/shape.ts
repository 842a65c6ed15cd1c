// The audit of shape: the volumes and the topology of a result, held against those that were drawn.
import { TriangleTree } from '../../envelope/triangle-tree.js';
import { DisjointSets } from '../../kernel/arrays.js';
import { tetrahedronVolume, triangleCentre } from '../../kernel/vectors.js';
import { counted, figure, place } from '../base/figures.js';
import type { RegionVolume, ShapeTopology, Warning } from '../base/report.js';
import type { Point, VolumeMesh } from '../base/types.js';

/** The promise: a region's volume is right to this share. */
export const VOLUME_TOLERANCE = 0.01;
/** The place of a change is looked for on about so many triangles. */
const MOST_SAMPLES = 50_000;
/** The corners that each mid-node of a ten-node element lies between. */
const MID_NODE_ENDS = [0, 1, 1, 2, 0, 2, 0, 3, 1, 3, 2, 3];

/** Of a closed manifold surface that faces outward. */
export function topologyOf(positions: Float64Array, triangles: ArrayLike<number>): ShapeTopology {
  const vertexCount = positions.length / 3;
  const shells = new DisjointSets(vertexCount);
  const isUsed = new Uint8Array(vertexCount);
  for (let at = 0; at < triangles.length; at++) {
    isUsed[triangles[at]] = 1;
    shells.join(triangles[at], triangles[at - (at % 3)]);
  }
  const volumes = new Map<number, number>();
  for (let at = 0; at < triangles.length; at += 3) {
    const shell = shells.find(triangles[at]);
    const volume = tetrahedronVolume(positions, shell, triangles[at], triangles[at + 1], triangles[at + 2]);
    volumes.set(shell, (volumes.get(shell) ?? 0) + volume);
  }
  const cavities = [...volumes.values()].filter((volume) => volume < 0).length;
  // A closed surface has three edges for every two faces, and V - E + F = 2 (shells - handles).
  const euler = isUsed.reduce((sum, used) => sum + used, 0) - triangles.length / 6;
  return { parts: volumes.size - cavities, cavities, throughHoles: Math.round(volumes.size - euler / 2) };
}

/** The volume that a closed surface which faces outward encloses. */
export function enclosedVolume(positions: Float64Array, triangles: ArrayLike<number>): number {
  let volume = 0;
  for (let at = 0; at < triangles.length; at += 3)
    volume += tetrahedronVolume(positions, triangles[0], triangles[at], triangles[at + 1], triangles[at + 2]);
  return volume;
}

/** The volume of each region, curved elements as they are curved. */
export function volumesOf(mesh: Pick<VolumeMesh, 'positions' | 'tetrahedra' | 'regions' | 'midNodes'>): number[] {
  const { positions, tetrahedra: c, regions, midNodes } = mesh;
  const volumes = regions.names.map(() => 0);
  const nodes = new Int32Array(10);
  for (let t = 0; t < regions.ids.length; t++) {
    if (midNodes) {
      nodes.set(c.subarray(4 * t, 4 * t + 4));
      nodes.set(midNodes.tetrahedra.subarray(6 * t, 6 * t + 6), 4);
    }
    volumes[regions.ids[t]] += midNodes
      ? curvedVolume(positions, nodes)
      : tetrahedronVolume(positions, c[4 * t], c[4 * t + 1], c[4 * t + 2], c[4 * t + 3]);
  }
  return volumes;
}

const tangents = new Float64Array(12);

/** The Jacobian of a ten-node element is cubic, and five points integrate that exactly. */
function curvedVolume(p: Float64Array, nodes: Int32Array): number {
  let volume = 0;
  for (let sample = 0; sample < 5; sample++) {
    const weightOf = (corner: number): number => (sample === 4 ? 1 / 4 : corner === sample ? 1 / 2 : 1 / 6);
    for (let k = 0; k < 3; k++) {
      const at = (node: number): number => p[3 * nodes[node] + k] - p[3 * nodes[0] + k];
      for (let corner = 0; corner < 4; corner++) tangents[3 * corner + k] = (4 * weightOf(corner) - 1) * at(corner);
      for (let end = 0; end < 12; end++)
        tangents[3 * MID_NODE_ENDS[end] + k] += 4 * weightOf(MID_NODE_ENDS[end ^ 1]) * at(4 + Math.floor(end / 2));
    }
    volume += (sample === 4 ? -4 / 5 : 9 / 20) * tetrahedronVolume(tangents, 0, 1, 2, 3);
  }
  return volume;
}

/** The point of the input that is farthest from a boundary: where a gap was filled, a part lost or a wall moved most. */
export function farthestFrom(input: TriangleTree, positions: Float64Array, boundary: ArrayLike<number>): Point {
  const faces = new TriangleTree(positions, boundary);
  const centre = new Float64Array(3);
  let [farthest, found, hint]: [number, Point, number] = [-1, [0, 0, 0], -1];
  for (let i = 0; i < input.count; i += Math.ceil(input.count / MOST_SAMPLES)) {
    const t = input.nodes.order[i];
    triangleCentre(input.coordinates, 3 * t, 3 * t + 1, 3 * t + 2, centre);
    hint = faces.nearest(centre, hint, Infinity, Math.max(0, farthest));
    if (faces.distance > farthest) [farthest, found] = [faces.distance, [centre[0], centre[1], centre[2]]];
  }
  return found;
}

/** A way in which a result is not the solid that was drawn. */
export interface Difference {
  /** The region whose volume is off; none if it is the topology that differs. */
  region?: number;
  /** In words, without the place. */
  what: string;
}

export function differencesOf(
  regions: RegionVolume[],
  topology: ShapeTopology,
  drawn: ShapeTopology | undefined,
): Difference[] {
  const differences = regions.flatMap(({ name, volume, inputVolume }, region): Difference[] => {
    if (!(Math.abs(volume - inputVolume) > VOLUME_TOLERANCE * inputVolume)) return [];
    const subject = regions.length > 1 ? `the volume of ${JSON.stringify(name)}` : 'the volume';
    const change = `${figure(100 * Math.abs(volume / inputVolume - 1), 2)}% ${volume > inputVolume ? 'more' : 'less'}`;
    return [
      { region, what: `${subject} is ${figure(volume)}, ${change} than the ${figure(inputVolume)} that was drawn` },
    ];
  });
  if (drawn && describeTopology(drawn) !== describeTopology(topology))
    differences.push({ what: `${describeTopology(drawn)} were drawn, but there are ${describeTopology(topology)}` });
  return differences;
}

export function describeTopology({ parts, cavities, throughHoles }: ShapeTopology): string {
  return `${counted(parts, 'part')}, ${counted(cavities, 'cavity', 'cavities')} and ${counted(throughHoles, 'through hole')}`;
}

export function shapeChanged(what: string, at: Point, remedy?: string): Warning {
  return { code: 'shape-changed', message: `${what}; see ${place(at)}${remedy ? `; ${remedy}` : ''}`, at };
}
