import { tetrahedronVolume } from '../../kernel/vectors.js';
import { concatenate } from '../../src/formats/bytes.js';
import { type Model, readModel, type ReadOptions } from '../../src/formats/read.js';
import { type OutputFile, type WriteOptions, writeVolume } from '../../src/formats/write.js';
import { faceSlot, findNeighbours } from '../../src/mesh/faces.js';
import { elevate } from '../../src/features/quadratic/elevate.js';
import type { Labels, Point, Surface, VolumeMesh } from '../../src/base/types.js';
import { cubes } from '../measure/shapes.js';

export type Files = Record<string, string | Uint8Array>;

export function encode(content: string | Uint8Array): Uint8Array {
  return typeof content === 'string' ? new TextEncoder().encode(content) : content;
}

/** Reads the first of some files that lie in one folder. */
export function readFirst(files: Files, options: ReadOptions = {}): Promise<Model> {
  const [[name, content]] = Object.entries(files);
  const readCompanion = async (path: string) => (Object.hasOwn(files, path) ? encode(files[path]) : undefined);
  return readModel(encode(content), name, { readCompanion, ...options });
}

export function filesOf(outputs: OutputFile[]): Record<string, Uint8Array> {
  return Object.fromEntries(outputs.map(({ name, chunks }) => [name, concatenate([...chunks])]));
}

export async function textOf(mesh: VolumeMesh, name: string, options?: WriteOptions): Promise<string> {
  return new TextDecoder().decode(filesOf(await writeVolume(mesh, name, options))[name]);
}

/** Unit cubes as a mesh with one region, and one tag on its whole boundary. */
export function meshOfCubes(cells: Point[]): VolumeMesh {
  const { positions, tetrahedra } = cubes(cells);
  const neighbours = findNeighbours(new Int32Array(tetrahedra), positions.length / 3);
  const outer = [...neighbours.keys()].filter((slot) => neighbours[slot] < 0);
  return {
    positions,
    tetrahedra,
    boundary: Uint32Array.from(outer.flatMap((slot) => [0, 1, 2].map((k) => tetrahedra[faceSlot(slot, k)]))),
    regions: { ids: new Uint32Array(tetrahedra.length / 4), names: ['solid'] },
    tags: { ids: new Uint32Array(outer.length), names: ['boundary'] },
  };
}

export function block(size: number): VolumeMesh {
  const places = Array.from({ length: size ** 3 }, (_, i): Point => [
    i % size,
    Math.floor(i / size) % size,
    Math.floor(i / size ** 2),
  ]);
  return meshOfCubes(places);
}

export const BAR_VOLUME = 2 / 3 / 7;

/**
 * Two boxes in a row, each a region, with a tag on the face at x = 0, on the other outer faces and on the wall between
 * them. Its coordinates need all 17 digits.
 */
export function bar(order: 1 | 2 = 1): VolumeMesh {
  const mesh = meshOfCubes([
    [0, 0, 0],
    [1, 0, 0],
  ]);
  const xOf = (vertex: number) => mesh.positions[3 * vertex];
  const faces = Array.from(mesh.tags.ids, (_, face) => [...mesh.boundary.subarray(3 * face, 3 * face + 3)]);
  const wall = Array.from({ length: 24 }, (_, slot) => [0, 1, 2].map((k) => mesh.tetrahedra[faceSlot(slot, k)])).filter(
    (face) => face.every((vertex) => xOf(vertex) === 1),
  );
  const groups = [
    faces.filter((face) => face.every((v) => xOf(v) === 0)),
    faces.filter((face) => face.some(xOf)),
    wall,
  ];
  const labelled: VolumeMesh = {
    ...mesh,
    positions: mesh.positions.map((value, i) => [value / 3, value / 7 - 0.001 / 3, value][i % 3]),
    boundary: Uint32Array.from(groups.flat(2)),
    regions: { ids: mesh.regions.ids.map((_, i) => Number(i >= 6)), names: ['steel', 'rubber'] },
    tags: {
      ids: Uint32Array.from(groups.flatMap((group, id) => group.map(() => id))),
      names: ['fixed', 'free', 'wall'],
    },
  };
  return order === 1
    ? labelled
    : elevate(
        labelled,
        () => {},
        () => false,
      );
}

/** With a vector at each vertex, which is its place, and the number of each cell, which one of them lacks. */
export function barWithFields(): VolumeMesh {
  const mesh = bar();
  return {
    ...mesh,
    vertexFields: [{ name: 'a place', components: 3, values: mesh.positions }],
    cellFields: [{ name: 'Heat', components: 1, values: Float64Array.from(mesh.regions.ids, (_, i) => i || NaN) }],
  };
}

/** Every way to write a volume. */
export const VOLUME_FORMS: [name: string, options: WriteOptions][] = [
  ['a.msh', {}],
  ['a.msh', { binary: true }],
  ['a.msh', { mshVersion: '2.2' }],
  ['a.msh', { mshVersion: '2.2', binary: true }],
  ['a.mesh', {}],
  ['a.meshb', {}],
  ['a.vtu', {}],
  ['a.vtu', { binary: true }],
  ['a.vtk', {}],
  ['a.vtk', { binary: true }],
  ['a.ele', {}],
];

export const SURFACE_FORMS: [name: string, options: WriteOptions][] = [
  ['a.stl', {}],
  ['a.stl', { binary: false }],
  ['a.obj', {}],
  ['a.off', {}],
  ['a.ply', {}],
  ['a.ply', { binary: false }],
  ['a.3mf', {}],
  ['a.glb', {}],
];

/** The signed volume inside a closed surface. */
export function enclosedVolume({ positions, triangles }: Surface): number {
  let volume = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    volume += tetrahedronVolume(positions, 0, triangles[i], triangles[i + 1], triangles[i + 2]);
  }
  return volume;
}

export function volumesOf({ positions, tetrahedra: t }: VolumeMesh): number[] {
  return Array.from({ length: t.length / 4 }, (_, i) =>
    tetrahedronVolume(positions, t[4 * i], t[4 * i + 1], t[4 * i + 2], t[4 * i + 3]),
  );
}

export function sum(values: Iterable<number>): number {
  return [...values].reduce((total, value) => total + value, 0);
}

/** The coordinates of each corner of each triangle. */
export function cornersOf({ positions, triangles }: Surface): number[] {
  return [...triangles].flatMap((vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)]);
}

/** How many items bear each name. */
export function census(labels: Labels | undefined): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const id of labels?.ids ?? []) counts[labels!.names[id]] = (counts[labels!.names[id]] ?? 0) + 1;
  return counts;
}
