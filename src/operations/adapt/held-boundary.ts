// Holds the surface of an existing mesh to the geometry that it was made from. Its faces keep the mesh's own as their
// sources, since those have the tags; only where they may lie, and where their vertices go, is the geometry's to say.
import { Creases } from '../../../envelope/creases.js';
import { Envelope } from '../../../envelope/envelope.js';
import { Guard } from '../../../envelope/guard.js';
import { InputSurface } from '../../../envelope/input-surface.js';
import { copyPoint, squaredDistance, triangleArea, triangleCentre } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { figure, place } from '../../base/figures.js';
import { isHoleName } from '../../base/labels.js';
import type { Warning } from '../../base/report.js';
import type { Point } from '../../base/types.js';
import { Adapter } from '../../features/metric/adapter.js';
import { costOfQuality } from '../../features/metric/tensor-costs.js';
import type { TensorField } from '../../mesh/tensor-metric.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import { COVERAGE_SHARE } from '../../pipeline/envelope-binding.js';
import type { Constraints } from '../../stages/improve/constraints.js';
import { Polisher } from '../../stages/improve/polish.js';
import type { Outline } from '../../stages/prepare/features.js';
import type { Soup } from '../../stages/prepare/soup.js';
import type { CheckedMesh } from '../existing/checked-mesh.js';
import type { Workspace } from '../existing/workspace.js';
import { Geometry } from './geometry.js';
import { heldCreases } from './held-creases.js';
import { copyFace } from '../../mesh/geometry.js';

/** Each round halves the faces that are too far from the geometry, and two bring them four times nearer. */
const MOST_ROUNDS = 30;
/** An element this flat may turn over before its corner reaches the geometry, and is improved first. */
const BLOCKING = costOfQuality(0.25);
/** The rounds end when so many in a row have not brought the area of those faces down to this share. */
const STALE_ROUNDS = 5;
const PROGRESS = 0.8;
/** A smaller share of the outer boundary that is not on the geometry gets no warning. */
const STRAY_SHARE = 0.001;

/** Whether an element is in a vertex's way is a matter of its true shape. */
const EUCLIDEAN: TensorField = { logMapAt: (_point, hint, out) => (out.fill(0), hint) };

/** The mesh's own faces, from which a point is projected on to the geometry. */
class HeldSurface extends InputSurface {
  private readonly feet: Float64Array = new Float64Array(6);

  constructor(
    { positions, triangles, rings }: Outline,
    trust: number,
    private readonly radii: Float32Array,
    private readonly geometry: Geometry,
  ) {
    super(positions, triangles, trust, rings);
  }

  override project(point: Float64Array, start: number, foot: Float64Array): number {
    const { geometry, feet } = this;
    if (geometry.nearest[start] < 0) return super.project(point, start, foot);
    geometry.project(point, start, foot);
    if (!geometry.isConfined(start)) return start;
    // In a narrow place the nearest sheet may be the wrong one, or farther than the face may go.
    super.project(point, start, feet);
    copyPoint(foot, 0, feet, 1);
    if (squaredDistance(feet, 0, 1) > (this.radii[start] / 2) ** 2) copyPoint(feet, 0, foot, 0);
    return start;
  }
}

/** The geometry's envelope for the faces that stand for it, and the mesh's own for the others and in narrow places. */
class HeldEnvelope extends Envelope {
  /** The geometry's, or a wider one while the surface is brought to it. */
  outer: Envelope;
  private readonly middle: Float64Array = new Float64Array(3);
  private readonly foot: Float64Array = new Float64Array(3);

  constructor(
    surface: HeldSurface,
    private readonly own: Envelope,
    private readonly geometry: Geometry,
  ) {
    super(surface, own.radii);
    this.outer = geometry.envelope;
  }

  override contains(faces: Float64Array, at: number, hint: number): number {
    const { own, geometry } = this;
    if (geometry.nearest[hint] < 0) return own.contains(faces, at, hint);
    if (this.outer.contains(faces, at, geometry.nearest[hint]) < 0) return -1;
    if (geometry.isConfined(hint)) return own.contains(faces, at, hint);
    triangleCentre(faces, at / 3, at / 3 + 1, at / 3 + 2, this.middle);
    const under = own.inputSurface.project(this.middle, hint, this.foot);
    return geometry.nearest[under] < 0 ? hint : under;
  }
}

export class HeldBoundary {
  readonly constraints: Constraints;
  private readonly geometry: Geometry;
  private readonly envelope: HeldEnvelope;
  private readonly mesh: TetMesh;
  private unreached: Point[] = [];

  constructor(
    soup: Soup,
    private readonly original: CheckedMesh,
    { mesh, outline }: Workspace,
    constraints: Constraints,
  ) {
    const { guard, epsilon, patchIds, creases } = constraints;
    const terms = { epsilon, featureAngle: creases.angle };
    const geometry = (this.geometry = new Geometry(soup, outline, guard.envelope, terms));
    this.mesh = mesh;
    this.envelope = new HeldEnvelope(
      new HeldSurface(outline, 2 * epsilon, guard.envelope.radii, geometry),
      guard.envelope,
      geometry,
    );
    this.constraints = {
      ...constraints,
      guard: new Guard(this.envelope, geometry.features.coverage, COVERAGE_SHARE, patchIds),
      creases: new Creases(heldCreases(geometry, outline, mesh.featureTypes), creases.angle, epsilon),
    };
  }

  /** Moves the corners of stray faces onto the geometry, and splits those faces until they lie in its envelope. */
  *approach(): Generator<void> {
    const { mesh, envelope, constraints, geometry } = this;
    if (geometry.farthest === 0) return;
    const { segments, angle, tolerance } = constraints.creases;
    const reach = tolerance + 2 * geometry.farthest;
    const wide = new Envelope(geometry.inputSurface, geometry.envelope.radii.slice().fill(reach));
    let stuck = new Set<number>();
    const isWorthwhile = (tet: number): boolean =>
      mesh.corners.subarray(4 * tet, 4 * tet + 4).some((v) => stuck.has(v));
    const effort = { isWorthwhile, mostAttempts: Infinity };
    const adapter = new Adapter(
      mesh,
      { ...constraints, creases: new Creases(segments, angle, reach), effort },
      EUCLIDEAN,
      true,
    );
    const polisher = new Polisher(adapter.operations);
    for (let round = 0, stale = 0, least = Infinity; round < MOST_ROUNDS && stale < STALE_ROUNDS; round++) {
      const since = ++adapter.operations.editor.clock;
      const faces = this.strayFaces();
      if (faces.length === 0) return;
      const area = faces.reduce((sum, [a, b, c]) => sum + triangleArea(mesh.positions, a, b, c), 0);
      // While all of a coarse surface is astray, its area says nothing of the progress.
      if (area < PROGRESS * least || 2 ** round * tolerance < reach) [stale, least] = [0, area];
      else stale++;
      envelope.outer = wide;
      for (const vertex of new Set(faces.flat())) adapter.snap(vertex);
      stuck = new Set(faces.flat().filter((vertex) => !this.isOnGeometry(vertex)));
      adapter.operations.editor.sizes.fill(Infinity);
      yield* polisher.sweep({ simple: BLOCKING, compound: BLOCKING, relaxing: Infinity, refining: Infinity });
      for (const vertex of stuck) if (mesh.anchors[vertex] >= 0) adapter.snap(vertex);
      for (const face of this.strayFaces().filter((face) => face.every((vertex) => this.isOnGeometry(vertex)))) {
        const squares = face.map((a, k) => squaredDistance(mesh.positions, a, face[(k + 1) % 3]));
        const k = squares.indexOf(Math.max(...squares));
        if (squares[k] > tolerance * tolerance) adapter.splitEdge(face[k], face[(k + 1) % 3], Infinity, 0);
      }
      envelope.outer = geometry.envelope;
      yield* adapter.reshape(since);
    }
    // What cannot be brought there would otherwise never change again.
    this.unreached = this.strayFaces().map((face) => this.centreOf(mesh.positions, face));
    for (const slot of this.straySlots()) this.geometry.nearest[mesh.sources[slot]] = -1;
  }

  /** What there is to say of the surface as it now stands. */
  report(): Warning[] {
    const { mesh, original } = this;
    const [at] = [...this.unreached, ...this.strayFaces().map((face) => this.centreOf(mesh.positions, face))];
    if (!at) return [];
    const epsilon = figure(this.constraints.epsilon / original.frame.scale, 2);
    const message = `some of the boundary could not be brought within ${epsilon} of the surface, as at ${place(at)}`;
    return [{ code: 'shape-changed', message, at }];
  }

  private isOnGeometry(vertex: number): boolean {
    const reach = this.constraints.epsilon / 2;
    return this.geometry.inputSurface.tree.nearest(this.mesh.positions.subarray(3 * vertex), -1, reach, reach) >= 0;
  }

  private strayFaces(): number[][] {
    return this.straySlots().map((slot) => [0, 1, 2].map((k) => this.mesh.faceVertex(slot, k)));
  }

  /** The faces that stand for the geometry, but are not in its envelope. */
  private straySlots(): number[] {
    const { mesh } = this;
    const { nearest, envelope } = this.geometry;
    const [slots, face]: [number[], Float64Array] = [[], new Float64Array(9)];
    for (let slot = 0; slot < 4 * mesh.tetCount; slot++) {
      if (!mesh.leadsSurfaceFace(slot)) continue;
      const hint = nearest[mesh.sources[slot]];
      copyFace(mesh, slot, face);
      if (hint >= 0 && envelope.contains(face, 0, hint) < 0) slots.push(slot);
    }
    return slots;
  }

  /**
   * Refuses a geometry that is not the mesh's, and warns of outer faces that are not on it, unless they close a hole.
   * In a later try, some faces are restrained from reaching it.
   */
  checkMatch({ positions, triangles }: Outline, isFirstTry: boolean): Warning[] {
    const { outerCount, tags } = this.original;
    let [total, stray, first] = [0, 0, -1];
    for (let face = 0; face < outerCount; face++) {
      if (isHoleName(tags.names[tags.ids[face]])) continue;
      const area = triangleArea(positions, triangles[3 * face], triangles[3 * face + 1], triangles[3 * face + 2]);
      total += area;
      if (this.geometry.nearest[face] >= 0) continue;
      stray += area;
      if (first < 0) first = face;
    }
    if (stray <= STRAY_SHARE * total) return [];
    const at = this.centreOf(positions, [...triangles.subarray(3 * first, 3 * first + 3)]);
    const what = `${figure((100 * stray) / total, 2)}% of the mesh's boundary is not on the surface, as at ${place(at)}`;
    if (isFirstTry && this.geometry.nearest.every((triangle) => triangle < 0))
      throw new TetsmithError('bad-input', `${what}; is that the geometry it was made from, in the same units?`);
    return [{ code: 'lost-input', message: `${what}; there it is held to the input mesh's`, at }];
  }

  private centreOf(positions: Float64Array, [a, b, c]: number[]): Point {
    const centre = new Float64Array(3);
    triangleCentre(positions, a, b, c, centre);
    return [...centre].map((x) => x / this.original.frame.scale) as Point;
  }
}
