import { expect, test } from 'vitest';
import { Envelope } from '../../../envelope/envelope.js';
import { InputSurface } from '../../../envelope/input-surface.js';
import { select } from '../../../kernel/select.js';
import { topologyOf } from '../../../src/measure/shape.js';
import { weld } from '../../../src/mesh/weld.js';
import { alone } from '../../../src/parallel/worker-pool.js';
import { PROXY_SHARE, findProxy } from '../../../src/stages/prepare/proxy.js';
import { box, sphere, together } from '../../measure/shapes.js';
import { treeOf } from '../../soups.js';

const RADIUS = 0.02;

function withProxy(shape, patchOf: (x: number) => number = () => 0) {
  const { positions, triangles } = weld(shape.positions, shape.triangles);
  const radii = new Float32Array(triangles.length / 3).fill(RADIUS);
  const middle = (t) => [0, 1, 2].reduce((sum, k) => sum + positions[3 * triangles[3 * t + k]] / 3, 0);
  const patchIds = new Int32Array(radii.length).map((_, t) => patchOf(middle(t)));
  return {
    positions,
    triangles,
    patchIds,
    proxy: alone((pool) => findProxy({ positions, triangles, patchIds, radii }, pool)),
  };
}

test('a proxy has far fewer triangles, the same topology and borders, and lies within its share both ways', () => {
  const { positions, triangles, patchIds, proxy } = withProxy(sphere(1, 60), (x) => +(x > 0));
  expect(proxy.triangles.length).toBeLessThan(triangles.length / 3);
  expect(topologyOf(positions, proxy.triangles)).toEqual({ parts: 1, cavities: 0, throughHoles: 0 });
  const radii = new Float32Array(patchIds.length).fill(1.05 * PROXY_SHARE * RADIUS);
  const envelope = new Envelope(new InputSurface(positions, triangles, 0), radii);
  const faces = select(positions, 3, proxy.triangles);
  expect(proxy.parents.filter((_, t) => envelope.contains(faces, 9 * t, -1) < 0)).toHaveLength(0);
  const tree = treeOf({ positions, triangles: proxy.triangles });
  expect(triangles.every((vertex) => tree.nearest(positions.subarray(3 * vertex), -1, radii[0]) >= 0)).toBe(true);
  const isOnItsSide = (vertex, i) => (patchIds[proxy.parents[Math.floor(i / 3)]] - 0.5) * positions[3 * vertex] > -1e-9;
  expect(proxy.triangles.every(isOnItsSide)).toBe(true);
});

test('a thin wall keeps its own triangles', () => {
  const plate = box([2, 0, 0], [3, 1, RADIUS], 10);
  const { positions, proxy } = withProxy(together(sphere(1, 60), plate));
  const onFaces = (corners, p) => new Set(corners.filter((v) => p[3 * v] >= 2 && p[3 * v + 2] === 0)).size;
  expect(onFaces(proxy.triangles, positions)).toBe(11 * 11);
});

test('a surface that is coarse already has none', () => {
  expect(withProxy(sphere(1, 5)).proxy).toBeUndefined();
});
