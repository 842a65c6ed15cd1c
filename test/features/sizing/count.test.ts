import { describe, expect, it } from 'vitest';
import { type MeshResult, tetrahedralize } from '../../../src/index.js';
import { box, sphere } from '../../measure/shapes.js';
import { CUBE, cylinder, distance, edgesOf, expectLength } from './edges.js';

const codes = ({ report }: MeshResult): string[] => report.warnings.map(({ code }) => code);

describe('targetElements', () => {
  it.each([
    ['a cube', 100, CUBE],
    ['a cube', 700, CUBE],
    ['a cube', 3000, CUBE],
    ['a rod', 1500, cylinder(1, 8, 24)],
  ])('gives %s %d elements to within a tenth', async (_, targetElements, shape) => {
    const mesh = await tetrahedralize(shape, { targetElements, epsilon: '0.5%' });
    expect(Math.abs(mesh.tetrahedra.length / 4 - targetElements)).toBeLessThanOrEqual(targetElements / 10);
    expect(codes(mesh)).toEqual([]);
  });

  it('leaves local lengths as they were asked for', async () => {
    const sources = [{ type: 'sphere' as const, at: [0, 0, 0] as [number, number, number], radius: 2, length: 0.5 }];
    const mesh = await tetrahedralize(CUBE, { targetElements: 3000, sizing: { sources } });
    expect(Math.abs(mesh.tetrahedra.length / 4 - 3000)).toBeLessThanOrEqual(300);
    expectLength(edgesOf(mesh), (p) => distance(p, [0, 0, 0]) < 2, 0.5);
  });

  it('lengthens the flat elements of layers before it raises epsilon', async () => {
    const mesh = await tetrahedralize(box([0, 0, 0], [1.5, 1, 0.12]), { targetElements: 400, layers: 2, threads: 1 });
    expect(Math.abs(mesh.report.tetrahedra - 400)).toBeLessThanOrEqual(40);
    expect(codes(mesh)).toEqual([]);
  });

  it('says so where epsilon forbids so few', async () => {
    const mesh = await tetrahedralize(sphere(1, 12), { targetElements: 20, epsilon: 0.03 });
    expect(codes(mesh)).toEqual(['count-missed']);
    expect(mesh.report.warnings[0].message).toMatch(/not the 20 asked for: epsilon/);
    expect(mesh.report.distances.boundaryToInput).toBeLessThanOrEqual(0.03);
  });

  it('raises an epsilon that was not given until it allows so few, and keeps the volume', async () => {
    const ball = sphere(1, 8);
    const { report } = await tetrahedralize(ball, { targetElements: 500 });
    expect(Math.abs(report.tetrahedra - 500)).toBeLessThanOrEqual(50);
    expect(report.warnings.map(({ code }) => code)).toEqual(['epsilon-raised']);
    const share = Number(/raised to ([\d.]+)%/.exec(report.warnings[0].message)![1]) / 100;
    expect(report.epsilon).toBeCloseTo(share * Math.sqrt(12), 9);
    expect(share).toBeLessThan(0.01);
    expect(report.distances.boundaryToInput).toBeLessThanOrEqual(report.epsilon);
    const [{ volume, inputVolume }] = report.shape.regions;
    expect(Math.abs(volume / inputVolume - 1)).toBeLessThan(0.01);
  });

  it('returns its best attempt when it is cancelled during a later one', async () => {
    const controller = new AbortController();
    let hasMesh = false;
    const onProgress = ({ stage }: { stage: string }): void => {
      if (hasMesh && stage === 'prepare') controller.abort();
      hasMesh ||= stage === 'improve';
    };
    const sizing = { sources: [{ type: 'point' as const, at: [5, 5, 5] as [number, number, number], length: 0.05 }] };
    const mesh = await tetrahedralize(CUBE, { targetElements: 2500, sizing, signal: controller.signal, onProgress });
    expect(codes(mesh)).toEqual(['stopped-early', 'count-missed']);
    expect(mesh.report.volume).toBeCloseTo(1000, 9);
  });
});

describe('coarsen', () => {
  it('needs only the corners of a cube', async () => {
    const { report } = await tetrahedralize(CUBE, { coarsen: true });
    expect(report.vertices).toBe(8);
    expect(report.volume).toBeCloseTo(1000, 9);
  });

  it('gives fewer elements than the longest edge length does, within epsilon and the quality target', async () => {
    const [ball, epsilon] = [sphere(1, 12), 0.02];
    const plain = await tetrahedralize(ball, { epsilon, edgeLength: '100%' });
    const coarse = await tetrahedralize(ball, { epsilon, coarsen: true });
    const careful = await tetrahedralize(ball, { epsilon, coarsen: true, minAngle: 20 });
    expect(coarse.report.tetrahedra).toBeLessThan(0.8 * plain.report.tetrahedra);
    expect(coarse.report.quality.energy.max).toBeLessThanOrEqual(10);
    expect(coarse.report.distances.boundaryToInput).toBeLessThanOrEqual(epsilon);
    expect(careful.report.quality.dihedral.min).toBeGreaterThanOrEqual(20);
    expect([...codes(coarse), ...codes(careful)]).toEqual([]);
  });

  it('keeps to an edge length that is given', async () => {
    expectLength(edgesOf(await tetrahedralize(CUBE, { coarsen: true, edgeLength: 2 })), () => true, 2);
  });
});
