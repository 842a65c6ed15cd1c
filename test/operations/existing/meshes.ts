import { expect } from 'vitest';
import { seededRandom } from '../../../kernel/random.js';
import { tetrahedronVolume, triangleArea } from '../../../kernel/vectors.js';
import { checkMesh, plainMesh } from '../../../src/operations/existing/checked-mesh.js';
import { type Point, type VolumeMesh, delaunay } from '../../../src/index.js';
import { elementCentre, measureQuality } from '../../../src/measure/quality.js';
import { checkValidity } from '../../../src/measure/validity.js';
import { cubes } from '../../measure/shapes.js';

export const pointOf = ({ positions }: { positions: Float64Array }, vertex: number): Point =>
  [...positions.subarray(3 * vertex, 3 * vertex + 3)] as Point;

export function cells(x: number, y: number, z: number): Point[] {
  return Array.from({ length: x * y * z }, (_, i) => [i % x, Math.floor(i / x) % y, Math.floor(i / x / y)]);
}

export function block(n: number): VolumeMesh {
  return plainMesh(checkMesh(cubes(cells(n, n, n))));
}

/** Moves each coordinate at random, unless it has one of the values that are to `stay`. */
export function shaken(mesh: VolumeMesh, amount: number, stay: number[]): VolumeMesh {
  const random = seededRandom(5);
  return { ...mesh, positions: mesh.positions.map((x) => (stay.includes(x) ? x : x + amount * (2 * random() - 1))) };
}

/** A cube of side 6 with regions `left` and `right` of x = 3, and a square `inlet` of side 2 in its face x = 0. */
export function labelledBlock(): VolumeMesh {
  const bare = cubes(cells(6, 6, 6));
  const ids = new Uint32Array(bare.tetrahedra.length / 4).map(
    (_, t) => +(elementCentre(bare.positions, bare.tetrahedra, t)[0] > 3),
  );
  const mesh = plainMesh(checkMesh({ ...bare, regions: { ids, names: ['left', 'right'] } }));
  const isInlet = ([x, y, z]: Point): boolean => x === 0 && Math.abs(y - 3) <= 1 && Math.abs(z - 3) <= 1;
  mesh.tags.names.push('inlet');
  facesOf(mesh).forEach((face, i) => face.every(isInlet) && (mesh.tags.ids[i] = 2));
  return shaken(mesh, 0.24, [0, 2, 3, 4, 6]);
}

/** A unit ball full of slivers: even points on the sphere, and random ones inside. */
export function roughBall(onSphere: number, inside: number): VolumeMesh {
  const random = seededRandom(7);
  const at = (radius: number, z: number, turn: number): number[] =>
    [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z].map((x) => radius * x);
  const shell = Array.from({ length: onSphere }, (_, i) =>
    at(1, (2 * i + 1) / onSphere - 1, i * Math.PI * (3 - Math.sqrt(5))),
  );
  const core = Array.from({ length: inside }, () =>
    at(0.9 * Math.cbrt(random()), 2 * random() - 1, 2 * Math.PI * random()),
  );
  return delaunay({ positions: [...shell, ...core].flat() });
}

export function facesOf(mesh: VolumeMesh): Point[][] {
  return Array.from(mesh.tags.ids, (_, face) => [0, 1, 2].map((k) => pointOf(mesh, mesh.boundary[3 * face + k])));
}

/** The tagged faces as text that does not depend on numbering, but does on which way they face. */
export function faceKeys(mesh: VolumeMesh): string[] {
  const keyOf = (face: Point[]): string =>
    [0, 1, 2].map((k) => [...face.slice(k), ...face.slice(0, k)].join(' ')).sort()[0];
  return facesOf(mesh)
    .map((face, i) => `${mesh.tags.names[mesh.tags.ids[i]]} ${keyOf(face)}`)
    .sort();
}

export function volumeOfElement({ positions, tetrahedra: c }: VolumeMesh, t: number): number {
  return tetrahedronVolume(positions, c[4 * t], c[4 * t + 1], c[4 * t + 2], c[4 * t + 3]);
}

/** The volume of each region and the area of each tag. */
export function measuresOf(mesh: VolumeMesh): Record<string, number> {
  const { positions, boundary: b, regions, tags } = mesh;
  const sums: Record<string, number> = {};
  const add = (name: string, size: number): number => (sums[name] = (sums[name] ?? 0) + size);
  regions.ids.forEach((id, t) => add(regions.names[id], volumeOfElement(mesh, t)));
  tags.ids.forEach((id, f) => add(tags.names[id], triangleArea(positions, b[3 * f], b[3 * f + 1], b[3 * f + 2])));
  return sums;
}

export function expectMeasures(mesh: VolumeMesh, expected: Record<string, number>, digits: number = 9): void {
  const close = Object.entries(expected).map(([name, size]) => [name, expect.closeTo(size, digits)]);
  expect(measuresOf(mesh)).toEqual(Object.fromEntries(close));
}

export const LABELLED_MEASURES = { left: 108, right: 108, inlet: 4, surface: 212, interface: 36 };

export const smallestAngle = (mesh: VolumeMesh): number =>
  measureQuality(mesh.positions, mesh.tetrahedra).quality.dihedral.min;

/** No fault, no unused vertex, and a boundary that lists just what it must, the outer faces first and facing outward. */
export function expectSound(mesh: VolumeMesh): void {
  const { faults, unusedVertices } = checkValidity(mesh.positions, mesh.tetrahedra);
  expect(Object.entries(faults).filter(([, { count }]) => count > 0)).toEqual([]);
  expect(unusedVertices).toBe(0);
  expect(checkMesh(mesh).boundary.join()).toBe(mesh.boundary.join());
}
