import { describe, expect, it } from 'vitest';
import { measureTiling } from '../../../scripts/bench/tiling.js';
import { type MeshOptions, type MeshResult, type Point, tetrahedralize } from '../../../src/index.js';
import { smallestAngles } from '../../../src/measure/quality.js';
import { checkValidity } from '../../../src/measure/validity.js';
import { Workspace, obj } from '../../apps/cli/harness.js';
import { expectWithin, topologyOf } from '../../operations/implicit/measures.js';
import { type Triangles, box, soup, sphere, together } from '../../measure/shapes.js';

const EXACT: MeshOptions = { exactSurface: true, edgeLength: '25%' };
const CUBE = box([0, 0, 0], [1, 1, 1]);

/** A prism on a regular polygon, its ends fanned from one corner as CAD programs do, and turned off the axes. */
function prism(sides: number, height: number): Triangles {
  const at = (i: number, z: number): Point => {
    const angle = (2 * Math.PI * (i % sides)) / sides;
    return [Math.cos(angle), 0.8 * Math.sin(angle) - 0.6 * z, 0.6 * Math.sin(angle) + 0.8 * z];
  };
  const corners: Point[] = [];
  for (let i = 0; i < sides; i++) {
    corners.push(at(i, 0), at(i + 1, 0), at(i + 1, height), at(i, 0), at(i + 1, height), at(i, height));
    if (i > 0 && i < sides - 1)
      corners.push(at(0, 0), at(i + 1, 0), at(i, 0), at(0, height), at(i, height), at(i + 1, height));
  }
  return soup(corners);
}

function cornersOf({ positions: p, triangles }: Triangles): Point[] {
  return Array.from(triangles, (v) => [p[3 * v], p[3 * v + 1], p[3 * v + 2]]);
}

/** Off all three axes, so that points which were in one plane or on one sphere are so only to rounding error. */
function turned(corners: Point[]): Triangles {
  const turn = ([x, y, z]: Point): Point => [z, 0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y];
  return soup(corners.map(turn).map(turn));
}

/** A cube of 3³ cells, in which one layer of cells is only this wide. */
function stepped(width: number): Point[] {
  return cornersOf(box([0, 0, 0], [1, 1, 1], 3)).map(([x, y, z]) => [x > 0.5 && x < 0.9 ? 1 / 3 + width : x, y, z]);
}

async function meshExactly(surface: Triangles, options: MeshOptions = {}): Promise<MeshResult> {
  const mesh = await tetrahedralize(surface, { ...EXACT, ...options });
  const { missingVertices, error } = measureTiling(surface, mesh);
  expect(missingVertices).toBe(0);
  expect(Object.values(checkValidity(mesh.positions, mesh.tetrahedra).faults).filter(({ at }) => at)).toEqual([]);
  expect(error).toBeLessThan(1e-13);
  return mesh;
}

function shareUnder(degrees: number, { positions, tetrahedra }: MeshResult): number {
  const angles = smallestAngles(positions, tetrahedra);
  return angles.filter((angle) => angle < degrees).length / angles.length;
}

describe('an exact surface', () => {
  it('keeps a sphere, where the usual meshing does not, and fills it without slivers', async () => {
    const ball = sphere(1, 5);
    const mesh = await meshExactly(ball, { epsilon: '1%' });
    expect(topologyOf(mesh)).toEqual({ pieces: 1, euler: 2 });
    expect(mesh.report.quality.dihedral.min).toBeGreaterThan(20);
    const usual = measureTiling(ball, await tetrahedralize(ball, { edgeLength: '25%', epsilon: '1%' }));
    expect(usual.missingVertices).toBeGreaterThan(0);
    expect(usual.error).toBeGreaterThan(1e-4);
  });

  it('keeps the long thin triangles of a prism, and its volume', async () => {
    const mesh = await meshExactly(prism(12, 3));
    expect(topologyOf(mesh)).toEqual({ pieces: 1, euler: 2 });
    expectWithin(mesh.report.volume, 3 * 6 * Math.sin(Math.PI / 6), 1e-13);
    expect(mesh.report.quality.dihedral.min).toBeGreaterThan(10);
  });

  it.each([1e-3, 1e-5])('makes no angle beside needles %d wide that is smaller than theirs', async (width) => {
    const { report } = await meshExactly(turned(stepped(width)), { edgeLength: '50%', epsilon: '5%', maxPasses: 1 });
    expect(report.quality.dihedral.min).toBeGreaterThan(0.99 * Math.atan(3 * width) * (180 / Math.PI));
  });

  it('grades from a fine surface to a coarse inside', async () => {
    const mesh = await meshExactly(box([0, 0, 0], [1, 1, 1], 12), { edgeLength: 1 });
    const { volume, dihedral } = mesh.report.quality;
    // The cube's 12³ cells, at five elements each, are what an even mesh would have at the least.
    expect(mesh.report.tetrahedra).toBeLessThan(5 * 12 ** 3);
    expect(volume.max).toBeGreaterThan((5 * 12 ** -3) / 6);
    expect(dihedral.min).toBeGreaterThan(15);
  });

  it('keeps a gap and a needle that are far narrower than epsilon', async () => {
    const pair = together(CUBE, box([1 + 1e-6, 0, 0], [2, 1, 1]));
    expect(topologyOf(await meshExactly(pair))).toEqual({ pieces: 2, euler: 4 });
    const [a, b, c, ...rest] = cornersOf(CUBE);
    const near = a.map((x, k) => ((1 - 1e-7) * (x + b[k])) / 2 + 1e-7 * c[k]) as Point;
    const mesh = await meshExactly(soup([a, b, near, b, c, near, c, a, near, ...rest]));
    expectWithin(mesh.report.volume, 1, 1e-13);
  });

  it('refines to the width of needles as far as epsilon lets it', async () => {
    // The sides are 0.13 wide and 3 long, and the diagonal is about 4.
    const fine = await meshExactly(prism(48, 3), { epsilon: '1%', maxPasses: 6 });
    const coarse = await meshExactly(prism(48, 3), { epsilon: '10%', maxPasses: 6 });
    expect(fine.report.tetrahedra).toBeGreaterThan(2 * coarse.report.tetrahedra);
    expect(shareUnder(10, fine)).toBeLessThan(shareUnder(10, coarse) / 2);
    await expect(meshExactly(prism(48, 3), { maxElements: 3000 })).rejects.toThrow(/keeping every edge.*--epsilon/);
  });

  it('keeps two vertices that are closer than rounding error', async () => {
    const [a, b, c, ...rest] = cornersOf(CUBE);
    const twin = a.map((x, k) => x + 1e-18 * (b[k] + c[k] - 2 * x)) as Point;
    expect(twin).not.toEqual(a);
    expectWithin((await meshExactly(soup([a, b, twin, b, c, twin, c, a, twin, ...rest]))).report.volume, 1, 1e-13);
  });

  it('makes no flat element for a triangle that is no wider than rounding error', async () => {
    const [a, b, c, ...rest] = cornersOf(CUBE);
    const apex = a.map((x, k) => (x + b[k]) / 2 + 1e-15 * (c[k] - x)) as Point;
    const mesh = await meshExactly(turned([a, b, apex, b, c, apex, c, a, apex, ...rest]));
    expect(mesh.report.quality.dihedral.min).toBeGreaterThan(15);
  });

  it.each([1e-4, 1e-11, 1e-15])('keeps edges that run side by side, %f apart', async (width) => {
    const mesh = await meshExactly(turned(stepped(width)), { epsilon: '1%', maxPasses: 6 });
    expectWithin(mesh.report.volume, 1, 1e-13);
  });

  it('keeps a wall that is too thin for rounded points, by exact cuts', async () => {
    const mesh = await meshExactly(turned(cornersOf(box([0, 0, 0], [1, 1, 1e-12]))), { maxPasses: 2 });
    expect(topologyOf(mesh)).toEqual({ pieces: 1, euler: 2 });
  });

  it('does not answer each corner of a fan with a point on every edge', async () => {
    // That would take some 160² / 8 points on each end.
    const mesh = await meshExactly(prism(160, 0.5), { epsilon: '10%', maxPasses: 0 });
    expect(mesh.report.vertices).toBeLessThan(2000);
  });

  it('takes triangles that face any way, and keeps their tags', async () => {
    const corners = cornersOf(CUBE);
    const mixed = soup([corners[1], corners[0], ...corners.slice(2)]);
    const tags = { ids: Array.from({ length: 12 }, (_, t) => t % 2), names: ['even', 'odd'] };
    const mesh = await tetrahedralize({ ...mixed, tags }, EXACT);
    expectWithin(mesh.report.volume, 1, 1e-13);
    expect([...mesh.tags.ids]).toEqual([...mesh.sources].map((t) => t % 2));
  });

  it('has a shell within another as a cavity or as a region, but never drops it', async () => {
    const nested = together(box([-1, -1, -1], [2, 2, 2]), CUBE);
    await expect(meshExactly(nested)).rejects.toThrow(/on both sides in 12 places.*even-odd/);
    expectWithin((await meshExactly(nested, { inside: 'even-odd' })).report.volume, 26, 1e-13);
    const parts = { ids: Array.from({ length: 24 }, (_, t) => Number(t >= 12)), names: ['matrix', 'core'] };
    const mesh = await meshExactly({ ...nested, parts } as Triangles, { regions: true });
    expect(new Set(mesh.regions.ids).size).toBe(2);
    expectWithin(mesh.report.volume, 27, 1e-13);
  });

  it.each<[string, Triangles, RegExp]>([
    ['a hole', soup(cornersOf(CUBE).slice(3)), /an edge is open in 3 places, the first at \(0, /],
    ['a repeat', soup([...cornersOf(CUBE), ...cornersOf(CUBE).slice(0, 3)]), /drawn twice at \(0, /],
    [
      'a flat triangle',
      together(
        CUBE,
        soup([
          [2, 0, 0],
          [3, 0, 0],
          [4, 0, 0],
        ]),
      ),
      /no area at \(3, 0, 0\)/,
    ],
    ['a shared edge', together(CUBE, box([1, 1, 0], [2, 2, 1])), /share an edge at \(1, 1, 0.5\)/],
    ['a shared vertex', together(CUBE, box([1, 1, 1], [2, 2, 2])), /in a vertex at \(1, 1, 1\)/],
    ['an overlap', together(CUBE, box([0.5, 0.4, 0.3], [2, 2, 2])), /cross or touch/],
  ])('is refused for %s, with its place', async (_, surface, message) => {
    await expect(tetrahedralize(surface, EXACT)).rejects.toMatchObject({
      code: 'bad-input',
      message: expect.stringMatching(message),
    });
  });

  it('cannot go with options that make a new surface', async () => {
    await expect(tetrahedralize(CUBE, { ...EXACT, thickness: 0.1 })).rejects.toMatchObject({ code: 'bad-option' });
  });

  it('is a flag of the command', async () => {
    const space = new Workspace({ 'prism.obj': obj(prism(6, 1)), 'open.obj': obj(soup(cornersOf(CUBE).slice(3))) });
    const report = await space.json('prism.obj -o out.mesh --exact-surface --edge-length 50%');
    expectWithin(report.volume, 1.5 * Math.sqrt(3), 1e-13);
    expect(await space.run('open.obj -o no.mesh --exact-surface')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/open.obj: .*edge is open/),
    });
  });
});
