import { joinAppearances, selectAppearance } from '../../base/appearance.js';
import type { Appearance, Surface } from '../../base/types.js';
import { distinctNames, UNNAMED_BODY } from '../../base/labels.js';
import { DAMAGED, type Source, tooLarge } from '../source.js';
import { SurfaceBuilder } from '../surface-builder.js';

/** The images of the three axes, then the translation. */
export type Transform = number[];

export interface SceneMesh {
  positions: Float64Array;
  triangles: ArrayLike<number>;
  /** The tag of a triangle, or nothing. */
  tagOf(triangle: number): string;
  appearance?: Appearance | undefined;
}

/** A node may be the child of many others; each use is an instance. */
export interface SceneNode {
  name?: string | undefined;
  transform?: Transform | undefined;
  meshes: SceneMesh[];
  children: SceneNode[];
}

export const IDENTITY: Transform = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];
/** Deeper than any real assembly or skeleton, and far from the limit of the call stack. */
export const MAX_DEPTH = 256;
/** Roughly the memory that each takes once it is placed, which is held against the size limit. */
const BYTES = { node: 500, vertex: 24, triangle: 50, appearance: 90 };

/** Places every instance. Each node that has meshes becomes a part, named after itself or its nearest named parent. */
export function flattenScene(root: SceneNode, source: Source): Surface {
  if (measure(root, 0, new Map(), source).bytes > source.maxBytes) {
    throw tooLarge(source.name, 'its instances expand to', source.maxBytes);
  }
  const builder = new SurfaceBuilder(source);
  const looks: Parameters<typeof joinAppearances>[0] = [];
  const distinct = distinctNames(' ');
  const place = (node: SceneNode, outer: Transform, outerName: string): void => {
    const transform = node.transform ? compose(outer, node.transform) : outer;
    const name = node.name || outerName;
    if (node.meshes.length > 0) builder.usePart(distinct(name));
    for (const mesh of node.meshes)
      looks.push({ appearance: placeMesh(mesh, transform, builder), count: mesh.triangles.length / 3 });
    for (const child of node.children) place(child, transform, name);
  };
  place(root, IDENTITY, UNNAMED_BODY);
  const appearance = joinAppearances(looks);
  return { ...builder.finish(), ...(appearance && { appearance }) };
}

interface Extent {
  bytes: number;
  height: number;
}

/** Visits each node once, so that a file whose instances multiply without end is refused before any is made. */
function measure(node: SceneNode, depth: number, known: Map<SceneNode, Extent>, source: Source): Extent {
  let extent = known.get(node);
  if (depth + (extent?.height ?? 0) > MAX_DEPTH) {
    source.fail(`its components contain themselves or nest more than ${MAX_DEPTH} deep; ${DAMAGED}`);
  }
  if (extent) return extent;
  extent = { bytes: BYTES.node, height: 0 };
  for (const { positions, triangles, appearance } of node.meshes) {
    if (appearance) extent.bytes += (BYTES.appearance * triangles.length) / 3;
    extent.bytes += BYTES.node + (BYTES.vertex * positions.length + BYTES.triangle * triangles.length) / 3;
  }
  for (const child of node.children) {
    const { bytes, height } = measure(child, depth + 1, known, source);
    extent.bytes += bytes;
    extent.height = Math.max(extent.height, height + 1);
  }
  known.set(node, extent);
  return extent;
}

function linear(m: Transform, points: ArrayLike<number>, at: number, axis: number): number {
  return m[axis] * points[at] + m[3 + axis] * points[at + 1] + m[6 + axis] * points[at + 2];
}

/** One coordinate of the image of the point that starts at `at`. */
export function transformed(m: Transform, points: ArrayLike<number>, at: number, axis: number): number {
  return linear(m, points, at, axis) + m[9 + axis];
}

export function compose(outer: Transform, inner: Transform): Transform {
  return inner.map((_, i) => linear(outer, inner, i - (i % 3), i % 3) + (i < 9 ? 0 : outer[i]));
}

/** Scales, turns by a quaternion, then moves. Stored quaternions are rounded, so their length is divided out. */
export function affine(move: number[], [x, y, z, w]: number[], scale: number[]): Transform {
  const s = 2 / (x * x + y * y + z * z + w * w || 1);
  const axes = [
    [1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w)],
    [s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w)],
    [s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y)],
  ];
  return [...axes.flatMap((axis, i) => axis.map((value) => value * scale[i])), ...move];
}

/** Turns anticlockwise about an axis through the origin. A right angle keeps faces in their planes exactly. */
export function rotation(axis: number[], degrees: number): Transform {
  const half = (degrees * Math.PI) / 360;
  const sine = Math.sin(half) / (Math.hypot(...axis) || 1);
  const turn = affine([0, 0, 0], [...axis.map((x) => x * sine), Math.cos(half)], [1, 1, 1]);
  return turn.map((entry) => (Math.abs(entry - Math.round(entry)) < 1e-15 ? Math.round(entry) : entry));
}

/** Returns the appearance of the triangles as they were placed. */
function placeMesh(
  { positions, triangles, tagOf, appearance }: SceneMesh,
  m: Transform,
  builder: SurfaceBuilder,
): Appearance | undefined {
  const first = builder.vertexCount;
  for (let at = 0; at < positions.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) builder.coordinates.push(transformed(m, positions, at, axis));
  }
  // A mirror would turn the normals inward.
  const determinant =
    m[0] * (m[4] * m[8] - m[5] * m[7]) + m[1] * (m[5] * m[6] - m[3] * m[8]) + m[2] * (m[3] * m[7] - m[4] * m[6]);
  const second = determinant < 0 ? 2 : 1;
  for (let at = 0; at < triangles.length; at += 3) {
    builder.useGroup(tagOf(at / 3));
    builder.triangle(first + triangles[at], first + triangles[at + second], first + triangles[at + 3 - second]);
  }
  if (!appearance || determinant >= 0) return appearance;
  return selectAppearance(
    appearance,
    new Uint32Array(triangles.length / 3).map((_, t) => t),
    [0, 2, 1],
  );
}
