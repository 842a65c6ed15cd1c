// One slab, drawn in whichever way the features of a pair need, so that its volume and its faces are always known.
import { meshFilesInParts } from '../../../src/apps/cli/mesh-parts.js';
import { partSizes } from '../../../src/base/parted-mesh.js';
import type { Point } from '../../../src/base/types.js';
import { type MeshOptions, type MeshResult, meshImage, subtract, tetrahedralize, union } from '../../../src/index.js';
import { meshInParts } from '../../../src/operations/parts/mesh-in-parts.js';
import { Workspace } from '../../apps/cli/harness.js';
import { type Triangles, box, quad, together } from '../../measure/shapes.js';
import { inMemory, wholeOf } from '../../operations/parts/harness.js';
import { mapped } from '../../soups.js';

/** Along x. The slab is 1 wide along y, and `height` high along z. */
export const LENGTH = 1.5;

export interface Scene {
  height: number;
  edgeLength: number;
  /** How far it arches upward in the middle of its width, which leaves its volume as it is. */
  arch?: number;
  /** In two parts, which meet at y = 0.5. */
  isSplit?: boolean;
  /** What is left of a wider slab after a Boolean. */
  isCut?: boolean;
  /** Only its middle surface is drawn. */
  isSheet?: boolean;
  /** Has a sheet of area 0.25 inside. */
  hasCrack?: boolean;
  /** As voxels, with the labels 1 and 2 for the two parts. */
  isImage?: boolean;
  /** Fit to be kept exactly: no two parts or operands touch, and the strips of an arch are fewer. */
  isExact?: boolean;
  parts?: number;
}

/** The height of the slab's underside. */
export const floorAt = ({ arch = 0 }: Scene, y: number): number => 4 * arch * y * (1 - y);

/** The slab from y = `from` to `to`, in strips fine enough for its arch. */
export function slabOf(scene: Scene, from = 0, to = 1): Triangles {
  const { height, isSheet } = scene;
  if (!scene.arch && !isSheet) return box([0, from, 0], [LENGTH, to, height]);
  const at = (x: number, y: number, z: number): Point => [x, y, z + floorAt(scene, y)];
  const strip = (a: number, b: number, z: number) => quad(at(0, a, z), at(LENGTH, a, z), at(LENGTH, b, z), at(0, b, z));
  const end = (x: number, a: number, b: number) => quad(at(x, a, 0), at(x, b, 0), at(x, b, height), at(x, a, height));
  const side = (y: number, a: number, b: number) => quad(at(a, y, 0), at(b, y, 0), at(b, y, height), at(a, y, height));
  const step = scene.arch ? 1 / (scene.isExact ? 8 : 16) : to - from;
  const pieces = isSheet ? [] : [side(from, 0, LENGTH), side(to, LENGTH, 0)];
  for (let [a, b] = [from, from + step]; a < to; [a, b] = [b, b + step])
    if (isSheet) pieces.push(strip(a, b, height / 2));
    else pieces.push(strip(b, a, 0), strip(a, b, height), end(0, b, a), end(LENGTH, a, b));
  return together(...pieces);
}

export function surfaceOf(scene: Scene) {
  const { isSplit, isCut, isExact, height } = scene;
  const z = height / 2;
  const flat = quad([0.25, 0.125, z], [1.25, 0.125, z], [1.25, 0.375, z], [0.25, 0.375, z]);
  const cracks = scene.hasCrack ? [mapped(flat, ([x, y]) => [x, y, z + floorAt(scene, y)])] : [];
  const gap = isExact ? 0.25 : 0;
  const [near, far] = [together(slabOf(scene, -gap, 0.5 - gap), ...cracks), slabOf(scene, 0.5, 1)];
  if (isCut && isExact) return union(near, far);
  const stock = together(slabOf(scene, 0, isCut ? 1.125 : 1), ...cracks);
  const halves = together(near, far);
  const ids = Array.from({ length: halves.triangles.length / 3 }, (_, t) => +(3 * t >= near.triangles.length));
  const slab = isSplit ? { ...halves, parts: { ids, names: ['near', 'far'] } } : stock;
  return isCut ? subtract(slab, box([-0.125, 1, -0.5], [LENGTH + 0.125, 1.5, 1.5])) : slab;
}

function imageOf({ height }: Scene) {
  const steps = [LENGTH / 6, 1 / 4, height / 4];
  return {
    size: [6, 4, 4] as const,
    values: Uint8Array.from({ length: 96 }, (_, i) => (i % 24 < 12 ? 1 : 2)),
    axes: [0, 1, 2].map((axis) => steps.map((step, k) => (k === axis ? step : 0))) as [Point, Point, Point],
    origin: steps.map((step) => step / 2) as Point,
    labelNames: { 1: 'near', 2: 'far' },
  };
}

export type SceneMesh = MeshResult & { partSizes?: number[] };

export async function meshScene(scene: Scene, options: MeshOptions): Promise<SceneMesh> {
  if (scene.isImage) return meshImage(imageOf(scene), options);
  const [surface, { parts }] = [surfaceOf(scene), scene];
  if (!parts) return tetrahedralize(surface, options);
  const { mesh, report } = await meshInParts(parts, inMemory({ order: { surface, options, parts } }));
  const whole = wholeOf(mesh);
  return { ...whole, sources: new Int32Array(whole.tags.ids.length), report, partSizes: partSizes(mesh) };
}

const ONE_VOXEL = 'NRRD0004\ntype: uchar\ndimension: 3\nsizes: 1 1 1\nspacings: 1 1 1\nencoding: ascii\n\n1\n';

/** Only the command refuses what cannot be made in parts. It must not come to read a surface, so that is not there. */
export function askForParts({ parts = 1, isImage }: Scene, mesh: MeshOptions): Promise<void> {
  const space = new Workspace({ 'voxel.nrrd': ONE_VOXEL });
  const [inputs, outputs] = [[space.path(isImage ? 'voxel.nrrd' : 'absent.stl')], [space.path('out.msh')]];
  return meshFilesInParts({ inputs, outputs, mesh, read: {}, write: {} }, { parts });
}
