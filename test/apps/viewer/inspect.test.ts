import { BoxGeometry } from 'three';
import { describe, expect, test } from 'vitest';
import { faceSlot } from '../../../src/mesh/faces.js';
import { fromGeometry } from '../../../src/three.js';
import { pack, unpack } from '../../../src/formats/page-contents.js';
import { inspectMesh, nextWorst } from '../../../src/apps/viewer/page/inspect-mesh.js';
import { inspectSurface } from '../../../src/apps/viewer/page/inspect-surface.js';
import { Placement } from '../../../src/apps/viewer/page/placement.js';
import { type Cut, visibleFaces } from '../../../src/apps/viewer/page/section.js';
import { mixedMesh } from '../../formats/mixed.js';
import { cubeOfTetrahedra } from './models.js';

describe('the defects of a surface', () => {
  const { positions, triangles } = fromGeometry(new BoxGeometry());
  const inspect = (corners: number[]) =>
    inspectSurface({ positions: Float64Array.of(...positions, 2, 2, 0), triangles: Uint32Array.from(corners) });

  test('a closed box has none, though its sides share no vertex', () => {
    const { openEdges, nonManifoldEdges, flipped, redundant } = inspect([...triangles]);
    expect([openEdges.length, nonManifoldEdges.length, flipped.indexOf(1), redundant]).toEqual([0, 0, -1, 0]);
  });

  test('a missing side leaves its four edges marked', () => {
    const { openEdges } = inspect([...triangles.slice(6)]);
    expect([...openEdges].map((vertex) => positions[3 * vertex])).toEqual(new Array(8).fill(0.5));
  });

  test('the flipped triangle is marked, and not its neighbours; all are in a box that is inside out', () => {
    expect([...inspect([...triangles.slice(0, 33), ...triangles.slice(33).reverse()]).flipped].join('')).toBe(
      '000000000001',
    );
    expect([...inspect([...triangles].reverse()).flipped].join('')).toBe('111111111111');
  });

  test('a fin makes one non-manifold edge, and a repeat makes none', () => {
    const { nonManifoldEdges, redundant } = inspect([...triangles, 0, 1, 24, ...triangles.slice(30, 33), 5, 5, 6]);
    expect([...nonManifoldEdges].sort()).toEqual([0, 1]);
    expect(redundant).toBe(2);
  });
});

describe('a section of a mesh', () => {
  const mesh = cubeOfTetrahedra(4);
  const inspected = inspectMesh(mesh);
  const placed = new Placement(mesh).place(mesh.positions);
  const slanted = (offset: number): Cut => ({ normal: [0.6, 0, 0.8], offset });

  function enclosedVolume(slots: Int32Array): number {
    let sum = 0;
    for (const slot of slots) {
      const [a, b, c] = [0, 1, 2].map((k) => mesh.positions.subarray(3 * mesh.tetrahedra[faceSlot(slot, k)]));
      for (const k of [0, 1, 2]) sum += a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]);
    }
    return sum / 6;
  }

  test('uncut, it is the boundary, with its tags', () => {
    const slots = visibleFaces(inspected, placed, slanted(1), 71);
    expect(slots.length).toBe(6 * 16 * 2);
    expect([...slots].filter((slot) => inspected.faceTags[slot] === 0).length).toBe(32);
  });

  test('a cut through the middle leaves the closed skin of half the elements', () => {
    const half: Cut = { normal: [1, 0, 0], offset: 0 };
    expect(visibleFaces(inspected, placed, half, 71).length).toBe(2 * (2 * 16 + 4 * 8));
    expect(enclosedVolume(visibleFaces(inspected, placed, half, 71))).toBe(32);
  });

  test('a limit below every angle hides everything', () => {
    expect(new Set(inspected.angles)).toEqual(new Set([45]));
    expect(visibleFaces(inspected, placed, slanted(1), 44).length).toBe(0);
  });
});

test('the worst elements come in order, ties included', () => {
  const angles = Float32Array.of(30, 0, 12, 30, 0);
  const order: number[] = [];
  for (let t = nextWorst(angles, -1); t >= 0; t = nextWorst(angles, t)) order.push(t);
  expect(order).toEqual([1, 4, 2, 0, 3]);
});

test('a small part far from the origin keeps its shape in floats', () => {
  const positions = Float64Array.of(1e9, 0, 0, 1e9 + 3, 4, 0);
  const placed = new Placement({ positions, triangles: Uint32Array.of(0, 1, 1) }).place(positions);
  expect(placed).toEqual(Float32Array.of(-0.3, -0.4, 0, 0.3, 0.4, 0));
});

test("a page's contents come back exactly, and hold no markup", () => {
  const contents = { name: '</script><b>ü', mesh: cubeOfTetrahedra(2) };
  contents.mesh.positions[0] = 0.1 + 0.2;
  expect(pack(contents)).not.toContain('<');
  expect(unpack(pack(contents))).toEqual(contents);
});

test('cells of other kinds are cut away whole, and show only their own edges', () => {
  const inspected = inspectMesh(mixedMesh());
  const { cellOfPiece, cuts, angles } = inspected;
  expect([inspected.volume, angles[1], angles[3]]).toEqual([expect.closeTo(2), expect.closeTo(45), 70.5]);
  // The plane passes through the cube, and keeps it and the pyramid.
  const slots = visibleFaces(
    inspected,
    Float32Array.from(mixedMesh().positions),
    { normal: [1, 0, 0], offset: 0.6 },
    90,
  );
  const seen = Array.from(slots, (slot) => `${cellOfPiece[slot >> 2]} ${cuts![slot] > 0 ? 'half' : 'whole'}`);
  expect(seen).toEqual([...Array(4).fill('2 whole'), ...Array(10).fill('3 half')]);
});
