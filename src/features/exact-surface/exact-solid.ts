// The pipeline with nothing left to its discretion on the surface: no simplification, each vertex a corner, each edge a
// crease, and each triangle a patch of its own.
import { CORNER, CREASE, Creases } from '../../../envelope/creases.js';
import { Envelope } from '../../../envelope/envelope.js';
import { InputSurface } from '../../../envelope/input-surface.js';
import { WindingNumber } from '../../../envelope/winding.js';
import { CoverageSamples } from '../../../envelope/coverage-samples.js';
import { edgeRings, leadsRing, nextCorner } from '../../../kernel/edge-rings.js';
import { copyPoint } from '../../../kernel/vectors.js';
import { classify } from '../../stages/classify/classify.js';
import { TetsmithError } from '../../base/errors.js';
import { BareCosts, NO_FLOOR, withBareOutside } from '../../stages/improve/bare.js';
import { insert } from '../../stages/insert/insert.js';
import { findIntersections } from '../../measure/intersections.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import type { Job, MeshStep, RawSolid, SurfaceBinding } from '../../pipeline/job.js';
import type { Request } from '../../pipeline/request.js';
import type { Run } from '../../parallel/run.js';
import type { LabelledMesh } from '../../pipeline/summary.js';
import type { Input } from '../../stages/prepare/prepare.js';
import { orientOperands, turnToWeights } from '../../stages/prepare/orient.js';
import { weld } from '../../mesh/weld.js';
import { tetOf } from '../../mesh/faces.js';
import { type Inserter, conform } from './conform.js';
import { type Tidied, restoreTwins, withoutDegenerates } from './degenerate.js';
import { mendFlatElements } from './flat-elements.js';
import { blameNeedles, fitToNeedles } from './needles.js';
import { checkSoundness, cornersOf, unsound } from './soundness.js';
import { TilingGuard } from './tiling-guard.js';
import { measureDrawn } from '../../pipeline/audit.js';
import { type Effort, FIXED_FEATURES } from '../../stages/improve/constraints.js';

/** In epsilons: no edge is made shorter than the first for the sake of quality, and gaps under the second are let be. */
const SHORTEST_EDGE = 5;
const NARROWEST_GAP = 3;
/** Pressing on to an angle refines down to the shortest edge, and those elements must not be let be for their size. */
const NARROWEST_GAP_FOR_ANGLE = 0.5;
/** The share of epsilon within which an edge counts as one of the input's. Any wider, and its neighbours would too. */
const CREASE_SHARE = 1e-6;
/** Beside needles polishing would never end, so it gets this many attempts, and more by this share of the elements. */
const LEAST_ATTEMPTS = 30_000;
const ATTEMPTS_AN_ELEMENT = 0.1;

export function withExactSurface(request: Request, { thickness, keepSheets }: MeshOptions): Request {
  if (thickness !== undefined || keepSheets)
    throw new TetsmithError('bad-option', 'an exact surface cannot go with a thickness or with kept sheets');
  const { scale } = request.frame;
  return {
    ...request,
    binding: exactBinding(scale),
    meshSteps: [mendAngles, ...request.meshSteps],
    resultSteps: [(mesh) => (checkApart(mesh, scale), mesh), ...request.resultSteps],
  };
}

const mendAngles: MeshStep = async (solution, run) => {
  if (solution.job.settings.maxPasses > 0 && solution.mesh.exact.size === 0)
    await run.bestEffort('angles', 0.97, mendFlatElements(solution));
  return solution;
};

/** The welded soup, and the same without its degenerate triangles if they can be left out. */
interface Checked {
  welded: ReturnType<typeof weld>;
  tidied: Tidied | undefined;
}

/** A mesh of the space around a surface, with the faces that tile it. */
interface Tiled extends Omit<RawSolid, 'drawn'> {
  surface: Tidied;
  trackedFaces: Int32Array;
}

/** The boundary tiles the soup's own triangles, and the constraints keep it so. */
function exactBinding(scale: number): SurfaceBinding<Checked, Checked & { tiled: Tiled | undefined }> {
  return {
    prepare: async ({ soup }, run) =>
      run.finish('prepare', 0.05, () => {
        const welded = weld(soup.positions, soup.triangles);
        checkSoundness(welded, scale);
        return { welded, tidied: withoutDegenerates(welded) };
      }),

    insert: async (checked, job, run) => ({
      ...checked,
      tiled: checked.tidied && (await tile(checked.tidied, conform, job, run)),
    }),

    async classify({ welded, tiled }, job, run) {
      if (tiled) {
        const solid = await classifyTiled(tiled, job, scale, run);
        // A surface that cannot move needs no elements outside to keep it from crossing itself.
        const mesh = withBareOutside(solid.mesh);
        const constraints = { ...solid.constraints, costs: new BareCosts(mesh, NO_FLOOR) };
        if (restoreTwins(mesh, constraints, tiled.surface.twins))
          return limitEffort({ ...solid, mesh, constraints }, job);
      }
      // Rounded points would not do, as in a wall all but as thin as rounding. Exact cuts will, at far greater cost.
      const origins = new Int32Array(welded.triangles.length / 3).map((_, t) => t);
      const cutIn: Inserter = (surface, { guard, patchIds }, filling) =>
        insert({ ...surface, patchIds, tree: guard.envelope.inputSurface.tree }, filling);
      const cut = await tile({ ...welded, origins, twins: new Map() }, cutIn, job, run);
      return limitEffort(await classifyTiled(cut!, job, scale, run), job);
    },
  };
}

async function tile(surface: Tidied, inserter: Inserter, job: Job, run: Run): Promise<Tiled | undefined> {
  const { epsilon, maxElements } = job.settings;
  const input = run.finish('prepare', 0.1, () => inputOf(surface, job));
  const { inputSurface, weights, patchIds, creases } = input;
  const winding = new WindingNumber(inputSurface.tree, weights);
  const shortest = SHORTEST_EDGE * epsilon;
  const sizes = fitToNeedles(job.sizes, inputSurface.tree, shortest);
  const guard = new TilingGuard(new Envelope(inputSurface, input.radii), patchIds, surface.positions.length / 3);
  const constraints = {
    guard,
    creases,
    patchIds,
    epsilon: shortest,
    sizeAt: sizes.sizeAt,
    latitude: FIXED_FEATURES,
    closeHole: () => undefined,
  };

  const inserted = await run.required(
    'insert',
    0.4,
    inserter(surface, constraints, { ...sizes, winding }, maxElements),
  );
  return inserted && { mesh: inserted.mesh, trackedFaces: inserted.trackedFaces, surface, input, winding, constraints };
}

async function classifyTiled(tiled: Tiled, job: Job, scale: number, run: Run): Promise<RawSolid> {
  const { mesh, trackedFaces, surface, input, winding, constraints } = tiled;
  const { weights, origins } = input;
  const { inside } = job.settings;
  const shell = { triangles: surface.triangles, weights, trackedFaces, winding };
  const operands = origins.map((origin) => job.soup.operands?.[origin] ?? 0);
  const rule = inside === 'all' ? 'auto' : inside;
  // With no tolerance, no thin gap is closed and no thin wall dropped.
  const thinRegions = { narrowestGap: 0, thinnestWall: 0, envelope: constraints.guard.envelope };
  await run.required(
    'classify',
    0.45,
    classify({ mesh, trackedFaces, shell, operands, thinRegions }, job.regionRule, rule),
  );
  markTiles(mesh, trackedFaces, surface, scale);
  return { mesh, input, winding, constraints, drawn: measureDrawn(mesh, input, []) };
}

function limitEffort(solid: RawSolid, { settings }: Job): RawSolid {
  const narrowest = settings.minAngle ? NARROWEST_GAP_FOR_ANGLE : NARROWEST_GAP;
  const isExcused = blameNeedles(solid.mesh, narrowest * settings.epsilon);
  const mostAttempts = LEAST_ATTEMPTS + ATTEMPTS_AN_ELEMENT * solid.mesh.tetCount;
  const effort: Effort = { isWorthwhile: (tet, cost) => !isExcused(tet, cost), mostAttempts };
  return { ...solid, constraints: { ...solid.constraints, effort } };
}

/** Stands in for `prepare`. The triangles are turned in place to face outward. */
function inputOf({ positions, triangles, origins }: Tidied, { soup, settings }: Job): Input {
  const { epsilon, inside } = settings;
  const faces = { positions, triangles, origins, net: origins.map(() => 1) };
  const given = edgeRings(triangles, positions.length / 3);
  const { weights, guessed } =
    inside === 'winding' ? { weights: faces.net, guessed: false } : orientOperands(faces, given, soup.operands);
  const rings = turnToWeights(faces, given, weights);
  const edges = rings.map((_, side) => side).filter((side) => leadsRing(rings, side));
  const segments = new Float64Array(6 * edges.length);
  edges.forEach((side, i) => {
    copyPoint(positions, triangles[side], segments, 2 * i);
    copyPoint(positions, triangles[nextCorner(side)], segments, 2 * i + 1);
  });
  const inputSurface = new InputSurface(positions, triangles, epsilon, rings);
  return {
    inputSurface,
    radii: new Float32Array(origins.length),
    origins,
    firstPatch: origins.length,
    weights,
    patchIds: origins.map((_, t) => t),
    creases: new Creases(segments, Math.PI, CREASE_SHARE * epsilon),
    coverage: new CoverageSamples(new Float64Array(0), new Float64Array(0)),
    guessed,
    isClosed: true,
    unstitched: inputSurface.tree,
  };
}

/** Makes the tiles the mesh's surface, and gives its vertices their feature types. A triangle that parts no two regions is refused. */
function markTiles(mesh: TetMesh, trackedFaces: Int32Array, surface: Tidied, scale: number): void {
  const buried = new Set<number>();
  const lastOn = new Int32Array(mesh.vertexCount).fill(-1);
  for (let at = 0; at < trackedFaces.length; at += 2) {
    const slot = trackedFaces[at];
    const triangle = trackedFaces[at + 1];
    if (mesh.regions[tetOf(slot)] === mesh.regionBeyond(slot)) buried.add(triangle);
    mesh.setSource(slot, triangle);
    for (let k = 0; k < 3; k++) {
      const vertex = mesh.faceVertex(slot, k);
      if (lastOn[vertex] >= 0 && lastOn[vertex] !== triangle) mesh.featureTypes[vertex] = CREASE;
      lastOn[vertex] = triangle;
    }
  }
  mesh.featureTypes.fill(CORNER, 0, surface.positions.length / 3);
  if (buried.size === 0) return;
  const [first] = buried;
  const advice = '--inside even-odd makes a shell within another a cavity, and --regions a region';
  throw unsound(surface, scale, 'a triangle has the same region on both sides', buried.size, cornersOf(first), advice);
}

/** Rounding does move the faces, so two that were all but touching may have come to cross. */
function checkApart({ positions, boundary }: LabelledMesh, scale: number): void {
  const surface = { positions: positions.map((x) => x * scale), triangles: Int32Array.from(boundary) };
  findIntersections(surface.positions, boundary, (face) => {
    throw unsound(surface, scale, 'it comes within rounding error of itself', 1, cornersOf(face));
  });
}
