// The features of meshing, each with what shows it and how to tell that it worked, and the pairs that are refused.
// A new feature needs a row here, and is then tried with every other.
import { expect } from 'vitest';
import type { MeshOptions, MeshResult, Warning } from '../../../src/index.js';
import { describeDelaunayFaults, findDelaunayFaults } from '../../../src/measure/delaunay.js';
import { distance, mean, measure, middle, span, sum } from './measures.js';
import { LENGTH, type Scene, type SceneMesh, floorAt, surfaceOf } from './scene.js';

export interface Outcome extends ReturnType<typeof measure> {
  mesh: SceneMesh;
  scene: Scene;
  options: MeshOptions;
  /** The mesh of the same scene with some options changed. */
  remesh(changes: MeshOptions): Promise<MeshResult>;
}

interface Feature {
  /** What a refusal may call it. */
  named: RegExp;
  /** Where both features of a pair give a length, the smaller holds. */
  scene?: Partial<Scene>;
  options?: MeshOptions | ((scene: Scene) => MeshOptions);
  check(outcome: Outcome): void | Promise<void>;
}

export function expectNear(value: number, expected: number, share: number, what: string): void {
  expect(Math.abs(value / expected - 1), `${what} is ${value}, not ${expected}`).toBeLessThan(share);
}

/** The slab's own cells, or with `onlySurround` the space that it leaves. */
export function expectSlab({ scene, options, size, volumeOf }: Outcome): void {
  const volume = options.onlySurround
    ? size[0] * size[1] * size[2] - volumeOf(() => true)
    : volumeOf(({ region }) => region !== 'surround');
  expectNear(
    volume,
    LENGTH * scene.height * (scene.isSheet ? widthOf(scene) : 1),
    isRough(scene) ? 0.05 : 0.01,
    'the volume',
  );
}

/** Chords cut an arch short, and an image's edges are rounded. */
const isRough = ({ arch, isImage }: Scene): boolean => Boolean(arch || isImage);
/** How high a point lies in the slab, from 0 to 1. */
function levelOf(scene: Scene, [, y, z]: number[]): number {
  const { height, arch = 0, isSheet } = scene;
  // The wall of a sheet is as thick as asked along the normal, and so thicker along z.
  const slope = isSheet ? 4 * arch * (1 - 2 * y) : 0;
  return 0.5 + (z - floorAt(scene, y) - height / 2) / (height * Math.hypot(1, slope));
}
/** Along the arch. */
const widthOf = ({ arch }: Scene): number => (arch ? 1.1 : 1);
const isOnTop = (scene: Scene, p: number[]): boolean =>
  Math.abs(levelOf(scene, p) - 1) < 0.1 && p[0] > -0.01 && p[0] < LENGTH + 0.01 && Math.abs(p[1] - 0.5) < 0.51;

function expectHalves({ scene, options, volumeOf, areaOf }: Outcome): void {
  for (const [name, side] of Object.entries({ near: -1, far: 1 })) {
    const isAstray = ({ corners }: { corners: number[][] }) => side * (middle(corners)[1] - 0.5) < 0;
    if (options.onlySurround) {
      expect(areaOf(({ tag }) => tag.includes(name))).toBeGreaterThan(LENGTH * 0.95);
      expect(areaOf((face) => face.tag.includes(name) && isAstray(face))).toBe(0);
    } else {
      expectNear(
        volumeOf(({ region }) => region === name),
        (LENGTH * scene.height) / 2,
        0.05,
        name,
      );
      expect(volumeOf((cell) => cell.region === name && isAstray(cell))).toBe(0);
    }
  }
}

function expectDelaunay({ mesh }: Outcome): void {
  expect(describeDelaunayFaults(findDelaunayFaults(mesh), 'face')?.message).toBeUndefined();
}

function expectSurround({ size, volumeOf, options }: Outcome): void {
  expect(size[0]).toBeGreaterThan(LENGTH + 0.39);
  if (!options.onlySurround)
    expectNear(
      volumeOf(() => true),
      size[0] * size[1] * size[2],
      1e-3,
      'the whole',
    );
  else expect(volumeOf(({ region }) => region !== 'surround')).toBe(0);
}

const hexahedra = (cells: 'hex-core' | 'hex-dominant', edgeLength: number): Feature => ({
  named: /cells/,
  scene: { edgeLength },
  options: { cells },
  check: ({ volumeOf }) =>
    expect(volumeOf(({ shape }) => shape === 'hexahedron') / volumeOf(() => true)).toBeGreaterThan(0.05),
});

export const FEATURES = {
  'a thin wall': {
    named: /thin/,
    scene: { height: 0.05 },
    check: ({ scene, points }) =>
      expectNear(mean(points.filter((p) => isOnTop(scene, p)).map((p) => levelOf(scene, p))), 1, 0.05, 'the top'),
  },
  regions: { named: /regions/, scene: { isSplit: true }, options: { regions: true }, check: expectHalves },
  'a Boolean': {
    named: /Boolean/,
    scene: { isCut: true },
    check({ scene, areaOf }) {
      const cut = areaOf(({ corners }) => corners.every(([, y]) => Math.abs(y - 1) < 2e-3));
      expectNear(cut, LENGTH * scene.height, 0.05, 'the cut');
    },
  },
  'an image': { named: /image/, scene: { isImage: true }, check: expectHalves },
  thickness: {
    named: /thickness/,
    scene: { isSheet: true, height: 0.25 },
    options: ({ height }) => ({ thickness: height }),
    check: expectSlab,
  },
  keepSheets: {
    named: /keepSheets|kept sheets/,
    scene: { hasCrack: true },
    options: { keepSheets: true },
    // A crack in a part goes with that part.
    check: ({ areaOf, options }) =>
      expect(areaOf(({ tag }) => tag.includes('sheet'))).toBeCloseTo(options.onlySurround ? 0 : 0.25, 1),
  },
  surround: { named: /surround/, options: { surround: 'box', padding: 0.25 }, check: expectSurround },
  onlySurround: { named: /onlySurround/, options: { onlySurround: true, padding: 0.25 }, check: expectSurround },
  exactSurface: {
    named: /exact.?surface/i,
    options: { exactSurface: true },
    check({ scene, points }) {
      const { positions } = surfaceOf(scene);
      for (let at = 0; at < positions.length; at += 3)
        expect(Math.min(...points.map((p) => distance(p, [...positions.subarray(at, at + 3)])))).toBeLessThan(1e-12);
    },
  },
  tag: {
    named: /tag/,
    options: { tag: 'inlet=x=min' },
    check({ scene, options, size, points, areaOf }) {
      const least = Math.min(...points.map(([x]) => x));
      const end = options.padding ? size[1] * size[2] : scene.height;
      expectNear(
        areaOf(({ tag }) => tag === 'inlet'),
        end,
        scene.isImage ? 0.3 : 0.05,
        'the inlet',
      );
      expect(areaOf(({ tag, corners }) => tag === 'inlet' && middle(corners)[0] > least + 0.02)).toBe(0);
    },
  },
  tagPatches: {
    named: /tagPatches/,
    options: { tagPatches: true, featureAngle: 35 },
    check({ scene, faces }) {
      const top = faces.filter(({ corners }) => corners.every((p) => isOnTop(scene, p)));
      const tags = new Set(top.map(({ tag }) => tag));
      expect([...tags].filter((tag) => !/_\d+$/.test(tag))).toEqual([]);
      const area = sum(faces.filter(({ tag }) => tags.has(tag)).map(({ area }) => area));
      expectNear(area, LENGTH * widthOf(scene), 0.1, 'the patches of the top');
    },
  },
  periodic: {
    named: /periodic/,
    options: { periodic: 'x' },
    check({ mesh, points, faces, size }) {
      const [{ pairs }] = mesh.periodic!;
      const partners = new Map(Array.from({ length: pairs.length / 2 }, (_, i) => [pairs[2 * i], pairs[2 * i + 1]]));
      for (const [low, high] of partners) expect(points[high].slice(1)).toEqual(points[low].slice(1));
      const least = points[pairs[0]][0];
      const isAt = (x: number) => (p: number[]) => Math.abs(p[0] - x) < 1e-9;
      const side = (x: number) => faces.filter(({ corners }) => corners.every(isAt(x))).map(({ loop }) => loop);
      const keys = (loops: unknown[][]) => loops.map((loop) => String(loop.toSorted())).sort();
      expect(partners.size).toBe(points.filter(isAt(least)).length);
      expect(side(least).length).toBeGreaterThan(1);
      expect(keys(side(least).map((loop) => loop.map((v) => partners.get(v))))).toEqual(keys(side(least + size[0])));
    },
  },
  'order 2': {
    named: /order/,
    scene: { arch: 0.2 },
    options: { epsilon: 0.02, order: 2 },
    check({ mesh, scene, points, faces }) {
      expect(mesh.midNodes!.tetrahedra).toHaveLength(1.5 * mesh.tetrahedra.length);
      const top = faces.flatMap(({ corners }, face) =>
        corners.every((p) => isOnTop(scene, p)) ? [...mesh.midNodes!.boundary.subarray(3 * face, 3 * face + 3)] : [],
      );
      // The middle of a chord would lie about 0.01 below the arch.
      expect(mean(top.map((v) => Math.abs(levelOf(scene, points[v]) - 1) * scene.height))).toBeLessThan(0.004);
    },
  },
  embed: {
    named: /embed/,
    options: { embed: true },
    check({ mesh, scene, cells }) {
      const { tetrahedra, weights } = mesh.embedding!;
      expect(tetrahedra.length).toBeGreaterThan(3);
      const drawn = scene.isImage ? undefined : surfaceOf(scene).positions;
      for (const [v, tet] of tetrahedra.entries()) {
        const at = [0, 1, 2].map((k) => sum(cells[tet].corners.map((p, i) => p[k] * weights[4 * v + i])));
        if (drawn) expect(distance(at, [...drawn.subarray(3 * v, 3 * v + 3)])).toBeLessThan(1e-9);
        else expect(Math.min(...weights.subarray(4 * v, 4 * v + 4))).toBeGreaterThan(-1);
      }
    },
  },
  scale: {
    named: /scale/,
    options: { scale: 1000 },
    check: ({ mesh, volumeOf }) => expectNear(mesh.report.volume, 1e9 * volumeOf(() => true), 1e-3, 'the report'),
  },
  minAngle: {
    named: /minAngle/,
    options: { minAngle: 24 },
    check: ({ mesh }) => expect(mesh.report.stretched.minAngle).toBeGreaterThanOrEqual(24),
  },
  sizing: {
    named: /sizing/,
    options: ({ edgeLength }) => ({
      sizing: { sources: [{ type: 'sphere', at: [0, 0, 0], radius: 0.3, length: 0.35 * edgeLength }] },
    }),
    check({ scene, edges }) {
      const near = edges.filter((ends) => Math.hypot(...middle(ends)) < 0.3);
      expect(mean(near.map(([p, q]) => distance(p, q)))).toBeLessThan(0.55 * scene.edgeLength);
    },
  },
  'a metric': {
    named: /metric/,
    options: ({ edgeLength }) => ({ sizing: { metric: [1, 9, 1, 0, 0, 0].map((x) => x / edgeLength ** 2) } }),
    check({ scene, edges }) {
      // Away from the corner that has a source in one pair.
      const far = edges.filter(([[x]]) => x > LENGTH / 2);
      const [alongX, alongY] = [0, 1].map((k) => mean(far.map(([p, q]) => Math.abs(p[k] - q[k]))));
      expect(alongY).toBeLessThan(0.24 * scene.edgeLength);
      expect(alongX / alongY).toBeGreaterThan(1.4);
    },
  },
  curvature: {
    named: /curvature/,
    scene: { arch: 0.2 },
    // The arch has a radius of 0.63 at its crown, so this asks for 0.2 there.
    options: ({ isImage }) => ({ epsilon: 0.02, curvature: isImage ? 5 : 20 }),
    async check({ mesh, scene, edges, remesh }) {
      // An image is curved only where its edges are rounded.
      if (scene.isImage)
        return expect(mesh.report.tetrahedra).toBeGreaterThan(
          (await remesh({ curvature: undefined })).report.tetrahedra,
        );
      const crown = edges.filter(
        (ends) => ends.every((p) => isOnTop(scene, p)) && Math.abs(middle(ends)[1] - 0.5) < 0.2,
      );
      expect(mean(crown.map(([p, q]) => Math.abs(p[1] - q[1])))).toBeLessThan(0.17);
    },
  },
  layers: {
    named: /\blayers|thin walls/,
    scene: { height: 0.3 },
    options: { layers: 2 },
    check({ scene, options, cells }) {
      const own = cells.filter(({ region }) => region !== 'surround');
      if (options.onlySurround) return expect(own).toEqual([]);
      expect(mean(own.map(({ corners }) => span(corners.map((p) => levelOf(scene, p)))))).toBeLessThan(0.7);
    },
  },
  targetElements: {
    named: /target.?elements/i,
    options: { targetElements: 900, edgeLength: undefined },
    check: ({ cells }) => expectNear(cells.length, 900, 0.1001, 'the count'),
  },
  coarsen: {
    named: /coarsen/,
    options: { coarsen: true, edgeLength: undefined },
    async check({ mesh, scene, remesh }) {
      const usual = await remesh({ coarsen: false, edgeLength: scene.edgeLength });
      expect(mesh.report.tetrahedra).toBeLessThan(usual.report.tetrahedra);
    },
  },
  boundaryLayers: {
    named: /boundary.?layers/i,
    options: ({ height }) => ({ boundaryLayers: 2, firstLayer: height / 50 }),
    check({ mesh, scene, options, cells }) {
      const isOnWall = ({ shape, corners }: (typeof cells)[0]) =>
        shape !== 'tetrahedron' && corners.every((p) => Math.abs(levelOf(scene, p) - 1) < 0.035);
      const inward = options.padding ? 1 : -1;
      const offsets = cells.filter(isOnWall).map(({ corners }) => inward * (levelOf(scene, middle(corners)) - 1));
      if (!isRough(scene)) expect(mean(offsets)).toBeGreaterThan(0.005);
      const walls = mesh.report.boundaryLayers!;
      expect(
        sum(walls.map(({ area, coverage }) => area * coverage)) / sum(walls.map(({ area }) => area)),
      ).toBeGreaterThan(0.9);
    },
  },
  'hex-core': hexahedra('hex-core', 0.2),
  'hex-dominant': hexahedra('hex-dominant', 0.3),
  delaunay: { named: /delaunay/, options: { delaunay: true }, check: expectDelaunay },
  radiusEdge: {
    named: /radius.?edge/i,
    options: { radiusEdge: 1.6 },
    check(outcome) {
      expectDelaunay(outcome);
      expect(outcome.mesh.report.quality.radiusEdge.max).toBeLessThanOrEqual(1.6);
    },
  },
  parts: {
    named: /--parts/,
    scene: { parts: 2 },
    check({ mesh }) {
      const [first, second] = mesh.partSizes!;
      expect(first + second).toBe(mesh.tetrahedra.length / 4);
      expectNear(first, second, 0.25, 'the first part');
    },
  },
} satisfies Record<string, Feature>;

export type Name = keyof typeof FEATURES;
type Pairs = Partial<Record<Name, Name[]>>;

const HEXAHEDRA: Name[] = ['hex-core', 'hex-dominant'];
const DELAUNAY: Name[] = ['delaunay', 'radiusEdge'];

const REFUSED: Pairs = {
  'a Boolean': ['regions'],
  'an image': ['regions', 'thickness', 'keepSheets', 'surround', 'onlySurround', 'exactSurface'],
  thickness: ['keepSheets', 'exactSurface'],
  keepSheets: ['exactSurface'],
  periodic: ['exactSurface', 'boundaryLayers', ...HEXAHEDRA, ...DELAUNAY],
  'order 2': ['boundaryLayers', ...HEXAHEDRA, ...DELAUNAY],
  embed: ['onlySurround', 'boundaryLayers', ...HEXAHEDRA],
  targetElements: ['coarsen', 'onlySurround', 'boundaryLayers', ...HEXAHEDRA],
  'hex-core': ['exactSurface', 'coarsen', ...DELAUNAY],
  'hex-dominant': ['exactSurface', 'coarsen', ...DELAUNAY],
  boundaryLayers: DELAUNAY,
  layers: DELAUNAY,
  // prettier-ignore
  'a metric': ['exactSurface', 'periodic', 'layers', 'targetElements', 'coarsen', 'boundaryLayers', 'parts', ...DELAUNAY],
  // prettier-ignore
  parts: ['an image', 'exactSurface', 'periodic', 'order 2', 'targetElements', 'coarsen', 'boundaryLayers', ...HEXAHEDRA, ...DELAUNAY],
};

/** There is no way to ask for these together: two values of one option, or an option that the command does not have. */
const UNSAYABLE: Pairs = { 'hex-core': ['hex-dominant'], 'an image': ['a Boolean'], parts: ['embed', 'a Boolean'] };

/** What a pair cannot fully do on this slab, and must then say. */
const WARNED: [Name, Name, Warning['code']][] = [
  // Layers end at the rim of a sheet, and this one is so small that it is all rim.
  ['keepSheets', 'boundaryLayers', 'layers-missed'],
  // Long, narrow triangles that must be kept leave no room for good elements.
  ['exactSurface', 'a thin wall', 'quality-missed'],
  ['exactSurface', 'order 2', 'quality-missed'],
  ['exactSurface', 'curvature', 'quality-missed'],
  // The cells are many times as wide as the wall is thick, and so is any tetrahedron that is left between them.
  ['hex-dominant', 'a thin wall', 'quality-missed'],
];

export const mayWarnOf = (pair: Name[], code: Warning['code']): boolean =>
  WARNED.some(([a, b, allowed]) => pair.includes(a) && pair.includes(b) && code === allowed);

const isAmong = (pairs: Pairs, [a, b]: Name[]) => pairs[a]?.includes(b) || pairs[b]?.includes(a);
const NAMES = Object.keys(FEATURES) as Name[];
export const pairsOf = <T>(names: T[]): T[][] => names.flatMap((a, i) => names.slice(i + 1).map((b) => [a, b]));
const PAIRS = pairsOf(NAMES).filter((pair) => !isAmong(UNSAYABLE, pair));

export const isRefused = (pair: Name[]): boolean => Boolean(isAmong(REFUSED, pair));
export const REFUSED_PAIRS = PAIRS.filter(isRefused);
export const WORKING_PAIRS = PAIRS.filter((pair) => !isRefused(pair));

export function requestFor(pair: Name[]): { scene: Scene; options: MeshOptions } {
  const features: Feature[] = pair.map((name) => FEATURES[name]);
  const scene: Scene = Object.assign({}, ...features.map(({ scene }) => scene));
  scene.height = Math.min(0.75, ...features.map(({ scene }) => scene?.height ?? Infinity));
  scene.edgeLength = Math.min(0.45, ...features.map(({ scene }) => scene?.edgeLength ?? Infinity));
  if (scene.isImage) scene.arch = 0;
  // These features need elements as small as a wall is thin, which would take too long.
  if (pair.some((name) => ['exactSurface', ...DELAUNAY].includes(name))) scene.height = Math.max(scene.height, 0.12);
  // Only a plate gets flat layers, and with the longest edges a thick slab does not count as one.
  if (pair.includes('layers') && (pair.includes('coarsen') || pair.includes('targetElements'))) scene.height = 0.12;
  scene.isExact = pair.includes('exactSurface');
  const [first, second] = features.map(({ options }) => (typeof options === 'function' ? options(scene) : options));
  const options = { edgeLength: scene.edgeLength, threads: 1, ...first, ...second };
  if (first?.sizing && second?.sizing) options.sizing = { ...first.sizing, ...second.sizing };
  // A coarse epsilon lets go of thin walls, unless this says otherwise.
  if (options.epsilon && !options.exactSurface) options.defeature = 0.001;
  return { scene, options };
}
