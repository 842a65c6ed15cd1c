// The pipeline with nothing left to its discretion on the surface: no simplification, each vertex a corner, each edge a
// crease, and each triangle a kind of its own.
import { CORNER, Creases } from '../../envelope/creases.js';
import { Reference } from '../../envelope/reference.js';
import { Witnesses } from '../../envelope/witnesses.js';
import { edgeRings, leadsRing, nextCorner } from '../../kernel/edge-rings.js';
import { copyPoint } from '../../kernel/vectors.js';
import { TetsmithError } from '../errors.js';
import type { MeshOptions } from '../options.js';
import { type Job, type RawSolid, buildSolid } from '../pipeline.js';
import type { Request } from '../request.js';
import type { Run } from '../run.js';
import {
  type Input,
  type PrepareOptions,
  type Simplified,
  type Soup,
  orientOperands,
  turnToWeights,
} from '../surface/prepare.js';
import { weld } from '../surface/weld.js';
import { blameNeedles } from './needles.js';
import { checkSoundness, cornersOf, unsound } from './soundness.js';
import { TilingGuard } from './tiling-guard.js';

/** In epsilons: elements are not refined to fit between edges of the input that are closer than this. */
const NARROWEST_GAP = 3;
/** The share of epsilon within which an edge counts as one of the input's. Any wider, and its neighbours would too. */
const CREASE_SHARE = 1e-6;

export function withExactSurface(request: Request, { thickness, keepSheets }: MeshOptions): Request {
  if (thickness !== undefined || keepSheets)
    throw new TetsmithError('bad-option', 'an exact surface cannot go with a thickness or with kept sheets');
  return { ...request, build: (job, run) => buildExactSolid(job, request.frame.scale, run) };
}

/** Like `buildSolid`, but the boundary tiles the soup's own triangles, and its constraints keep it so. */
async function buildExactSolid(job: Job, scale: number, run: Run): Promise<RawSolid> {
  const { epsilon } = job.settings;
  const welded = weld(job.soup.positions, job.soup.triangles);
  run.finish('prepare', 0.1, () => checkSoundness(welded, scale));
  // With no tolerance, no thin gap is closed and no thin wall dropped; with a tag each, no two triangles are merged.
  const tags = new Int32Array(welded.triangles.length / 3).map((_, t) => t);
  const strict = { ...job, soup: { ...job.soup, tags }, settings: { ...job.settings, epsilon: 0 } };
  const raw = await buildSolid(strict, run, (soup, options) =>
    keepSurface({ ...soup, ...welded }, { ...options, epsilon }),
  );

  const { mesh, input, constraints } = raw;
  const isTiled = new Uint8Array(input.origins.length);
  for (const source of mesh.sources) if (source >= 0) isTiled[source] = 1;
  const buried = input.origins.filter((t) => !isTiled[t]);
  if (buried.length > 0)
    throw unsound(
      welded,
      scale,
      'a triangle has the same region on both sides',
      buried.length,
      cornersOf(buried[0]),
      '--inside even-odd makes a shell within another a cavity, and --regions a region',
    );
  const guard = new TilingGuard(constraints.guard.envelope, input.kinds, welded.positions.length / 3);
  const isExcused = blameNeedles(mesh, NARROWEST_GAP * epsilon);
  return { ...raw, constraints: { ...constraints, guard, isExcused, epsilon } };
}

/** Stands in for `prepare`, on a welded soup that is sound. Triangles are turned in place to face outward. */
function* keepSurface(
  { positions, triangles, operands }: Soup & { triangles: Int32Array },
  { epsilon, trustNormals }: PrepareOptions,
): Generator<void, { input: Input; surface: Simplified }> {
  const origins = new Int32Array(triangles.length / 3).map((_, t) => t);
  const faces = { positions, triangles, origins, net: origins.map(() => 1) };
  const given = edgeRings(triangles, positions.length / 3);
  const { weights, guessed } = trustNormals
    ? { weights: faces.net, guessed: false }
    : orientOperands(faces, given, operands);
  const rings = turnToWeights(faces, given, weights);
  yield;
  const edges = rings.map((_, side) => side).filter((side) => leadsRing(rings, side));
  const segments = new Float64Array(6 * edges.length);
  edges.forEach((side, i) => {
    copyPoint(positions, triangles[side], segments, 2 * i);
    copyPoint(positions, triangles[nextCorner(side)], segments, 2 * i + 1);
  });
  const reference = new Reference(positions, triangles, epsilon, rings);
  const input = {
    reference,
    radii: new Float32Array(origins.length),
    origins,
    weights,
    kinds: origins,
    creases: new Creases(segments, Math.PI, CREASE_SHARE * epsilon),
    witnesses: new Witnesses(new Float64Array(0), new Float64Array(0)),
    guessed,
    unstitched: reference.tree,
  };
  const ranks = new Uint8Array(positions.length / 3).fill(CORNER);
  return { input, surface: { positions, triangles, sources: origins, ranks } };
}
