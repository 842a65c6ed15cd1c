// A periodic cell is meshed as any other solid is. Then its sides are made exactly flat, opposite ones are given the same
// outlines and the same triangles, and the mesh is improved again while they are held.
import { boundingBox } from '../../../kernel/vectors.js';
import { place } from '../../base/figures.js';
import type { Warning } from '../../base/report.js';
import type { Point, VolumeMesh } from '../../base/types.js';
import { checkValidity } from '../../measure/validity.js';
import { measureStretched } from '../../measure/stretched.js';
import { extract } from '../../mesh/extract.js';
import { HOLE, type TetMesh } from '../../mesh/tet-mesh.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import { periodicAxes } from '../../options/periodic-axes.js';
import { parseTagRules } from '../../options/selectors.js';
import type { Run } from '../../parallel/run.js';
import { improveSolid } from '../../pipeline/improve-solid.js';
import type { MeshStep, Solution } from '../../pipeline/job.js';
import { buildSolid } from '../../pipeline/pipeline.js';
import type { Request } from '../../pipeline/request.js';
import { BareCosts, BareMetricCosts, NO_FLOOR, withBareOutside } from '../../stages/improve/bare.js';
import { type Constraints, FIXED_FEATURES, RELAX_FEATURES } from '../../stages/improve/constraints.js';
import { costOfAngle } from '../../stages/improve/cost.js';
import { targetCost } from '../../stages/improve/goals.js';
import { Improver } from '../../stages/improve/improve.js';
import { type Input, originOf } from '../../stages/prepare/prepare.js';
import type { Ties } from '../quadratic/elevate.js';
import { FacetedInput } from '../tags/faceted-input.js';
import { extentOf, inPlane, planesSquareTo } from '../tags/match.js';
import { findEnds, keptFlat } from './ends.js';
import { findSides, flatten, nearSides } from './flatten.js';
import { type Ends, SideGuard } from './guards.js';
import { type Mismatch, OutlineMatcher } from './match-outlines.js';
import { outlinesOn } from './outlines.js';
import { pairsOf, withSideTags } from './pairs.js';
import { type Period, type Side, imageOn, orbitOf, sidesOf } from './sides.js';
import { SideSearch } from './side-search.js';
import { Surgery, Unmatched } from './surgery.js';
import { Walls } from './tighten.js';
import { copyTriangles } from './triangles.js';
import { copyFace } from '../../mesh/geometry.js';

/** For each further try, the shares of epsilon near the sides and elsewhere. The last is under the facets' slack. */
const TIGHTENINGS = [
  [1 / 4, 1],
  [1 / 16, 1],
  [1 / 16, 1 / 2],
  [1 / 128, 1],
];
/** Refining does little beside a side that is held, so improvement there gets only this many passes. */
const HELD_PASSES = 6;
/** In degrees. The search on the sides takes the worst elements first. */
const SEARCH_ANGLES = [12, 16, 20];

export class PeriodicCell {
  /** The request, with the mesh's edges made to follow the outlines of the sides. */
  readonly request: Request;
  private readonly axes: number[];
  private readonly faceted: FacetedInput;
  /** At the working scale. They are known once the solid is. */
  private periods: Period[] = [];
  private ends: Ends | undefined;

  constructor(
    request: Request,
    options: MeshOptions,
    private readonly run: Run,
  ) {
    this.axes = periodicAxes(options.periodic);
    const { facets, isComposite } = (this.faceted = new FacetedInput(request));
    // A number for each plane, so that a side has a border even with a flat face that is within epsilon of it.
    const box = boundingBox(request.soup.positions);
    const levelOf = (facet: number, axis: number): number =>
      1 + Math.round((facets.centreOf(facet, axis) - box[axis]) / (4 * facets.slack));
    const borders = this.axes.flatMap((axis): ArrayLike<number>[] =>
      isComposite
        ? [Int32Array.from(planesSquareTo(facets, axis), (isSquare, t) => (isSquare ? levelOf(t, axis) : 0))]
        : Object.values(extentOf(facets, axis)).map((level) => inPlane(facets, axis, level)),
    );
    const named = parseTagRules(options.tag).map(({ name }) => name);
    const bordered = this.faceted.withBorders(borders);
    const { binding } = request;
    const step: MeshStep = (solution) => {
      const { meshSteps } = solution.job;
      return this.matchOrRemesh(solution, meshSteps.slice(0, meshSteps.indexOf(step)));
    };
    this.request = {
      ...bordered,
      binding: {
        ...binding,
        // The two copies of an interface would be shaped apart, and where rounding then made them cross it would crumple.
        prepare: (job, run) => binding.prepare({ ...job, sizes: { ...job.sizes, cutsFirst: isComposite } }, run),
        classify: async (...given) => {
          const raw = await binding.classify(...given);
          return keptFlat(raw, (this.ends = findEnds(raw, this.axes, 2 * facets.slack)));
        },
      },
      meshSteps: [...request.meshSteps, step],
      resultSteps: [
        ...request.resultSteps,
        (mesh) => ({ ...mesh, tags: withSideTags(mesh, this.periodsInModel, named) }),
      ],
    };
  }

  private get periodsInModel(): Period[] {
    const { scale } = this.request.frame;
    return this.periods.map(({ axis, low, high }) => ({ axis, low: low / scale, high: high / scale }));
  }

  /** A mid-node on a side stays on it, and moves as its images do. */
  get ties(): Ties {
    const periods = this.periodsInModel;
    return (point) => {
      const heldAxes = periods
        .filter(({ axis, low, high }) => [low, high].includes(point[axis]))
        .map(({ axis }) => axis);
      return heldAxes.length > 0 ? { key: orbitOf(periods, [...point] as Point), heldAxes } : undefined;
    };
  }

  withPairs<Mesh extends VolumeMesh>(mesh: Mesh): Mesh {
    return { ...mesh, periodic: this.periodsInModel.map((period) => pairsOf(mesh, period)) };
  }

  /** Where the sides of one mesh cannot be matched, makes another that is closer to the input there. */
  private async matchOrRemesh(solution: Solution, meshSteps: MeshStep[]): Promise<Solution> {
    const { run } = this;
    const { job } = solution;
    let firstError: Unmatched | undefined;
    for (let tries = 0; ; tries++) {
      try {
        return { ...(await this.match(solution)), job };
      } catch (error) {
        if (!(error instanceof Unmatched)) throw error;
        firstError ??= error;
        const walls = new Walls(job, this.periods.flatMap(sidesOf), 2 * this.faceted.facets.slack);
        if (tries === TIGHTENINGS.length || !walls.areAt(error.places)) throw firstError;
        const tighter = { ...walls.tightened(TIGHTENINGS[tries][0], TIGHTENINGS[tries][1]), meshSteps };
        solution = await improveSolid(await buildSolid(tighter, run), tighter, run);
      }
    }
  }

  /** The same solid with sides that match. */
  private async match(solution: Solution): Promise<Solution> {
    const { run } = this;
    if (solution.pinches > 0)
      throw new Unmatched('the solid touches itself, so it cannot be made periodic; --epsilon may part it');
    const mesh = withBareOutside(solution.mesh);
    const { periods, belonging } = findSides(mesh, this.axes, this.faceted, solution.input, this.request.frame.scale);
    this.periods = periods;
    const sides = periods.flatMap(sidesOf);
    const guard = new SideGuard(solution.constraints, this.ends!, sides);
    const { metricField } = solution.constraints;
    const metric = metricField?.metricOn(mesh);
    const constraints: Constraints = {
      ...solution.constraints,
      guard,
      latitude: FIXED_FEATURES,
      effort: undefined,
      metricField: metricField && { sizeAt: metricField.sizeAt.bind(metricField), metricOn: () => metric },
      costs: metric ? new BareMetricCosts(mesh, metric) : new BareCosts(mesh, NO_FLOOR),
      closeHole: (): void => undefined,
    };
    const { settings } = solution.job;
    const targets = { ...settings, maxPasses: Math.min(settings.maxPasses, HELD_PASSES) };
    const startSurgery = (): Surgery => {
      const { operations } = new Improver(mesh, constraints, targets);
      operations.editor.clock++;
      return new Surgery(operations, guard, sides);
    };
    const improveAfter = ({ operations: { editor } }: Surgery, pinned: number[]): Promise<void> => {
      const awake = Uint8Array.from(editor.changed.subarray(0, mesh.vertexCount), (time) =>
        Number(time === editor.clock),
      );
      const improver = new Improver(mesh, constraints, targets, { awake });
      for (const vertex of pinned) improver.operations.editor.pinned[vertex] ||= 1;
      return run.bestEffort('periodic', 0.97, improver.improve());
    };
    const required = (work: Generator<void>): Promise<void> => run.required('periodic', 0.97, work);

    const first = startSurgery();
    guard.keepsPlanes = false;
    await required(flatten(first, belonging));
    guard.keepsPlanes = true;
    await required(new OutlineMatcher(first, periods, this.mismatch).matchAll());
    // The low sides are the pattern for the high ones, so they are made good again first.
    guard.holds = false;
    await improveAfter(
      first,
      sides.flatMap((side) => outlinesOn(first, side).flatMap(({ vertices }) => vertices)),
    );
    guard.holds = true;

    const second = startSurgery();
    await required(flatten(second, nearSides(second, 2 * this.faceted.facets.slack)));
    const warnings = [...(solution.warnings ?? [])];
    for (const period of periods) {
      const [, high] = sidesOf(period);
      const hasHoles = second.slotsOn(high).some((slot) => mesh.sources[slot] === HOLE);
      await required(copyTriangles(second, period));
      warnings.push(...this.findSources(second, high, hasHoles, solution.input));
    }
    await improveAfter(
      second,
      sides.flatMap((side) => second.trianglesOn(side).flat()),
    );
    for (const goal of settings.maxPasses > 0 ? [...SEARCH_ANGLES.map(costOfAngle), targetCost(settings)] : [])
      await run.bestEffort('periodic', 0.97, new SideSearch(startSurgery(), periods).search(goal, RELAX_FEATURES));
    this.checkApart(mesh);
    return { ...solution, mesh, constraints, warnings, stretched: measureStretched(mesh, metric) };
  }

  private place(point: ArrayLike<number>): Point {
    return Array.from(point, (x) => x / this.request.frame.scale) as Point;
  }

  private readonly mismatch: Mismatch = (period, at, isClose) => {
    const letter = 'xyz'[period.axis];
    const [low, high] = sidesOf(period);
    const places = [at, imageOn(at[period.axis] === period.low ? high : low, at)];
    const [here, there] = places.map((point) => place(this.place(point)));
    const cause = isClose
      ? `their outlines differ by about epsilon at ${here} and ${there}; if they should match, try another --epsilon`
      : `the outline at ${here} has no match at ${there}`;
    return new Unmatched(
      `the faces at ${letter}=min and ${letter}=max are not periodic: ${cause}`,
      isClose ? [] : places,
    );
  };

  /** Gives the new faces of a side the input under them, and warns if they do not follow its tags. */
  private findSources(surgery: Surgery, side: Side, hasHoles: boolean, input: Input): Warning[] {
    const { mesh, constraints } = surgery.operations;
    const { envelope } = constraints.guard;
    const { tree, normals } = envelope.inputSurface;
    const corners = new Float64Array(9);
    let straddling: Point | undefined;
    const under = (weights: number[]): number => {
      const point = Float64Array.of(0, 1, 2).map((k) => weights.reduce((sum, w, i) => sum + w * corners[3 * i + k], 0));
      const source = tree.nearest(point, -1, this.faceted.facets.slack);
      return source >= 0 && Math.abs(normals[3 * source + side.axis]) > 0.99 ? source : -1;
    };
    const tagOf = (source: number): number => this.request.soup.tags![originOf(input, source)] ?? -1;
    for (const slot of surgery.slotsOn(side)) {
      copyFace(mesh, slot, corners);
      const source = under([1 / 3, 1 / 3, 1 / 3]);
      const found = hasHoles ? envelope.contains(corners, 0, source) : source;
      if (hasHoles || source >= 0) mesh.setSource(slot, found < 0 ? HOLE : source < 0 ? found : source);
      const nearCorners = [0, 1, 2].map((k) => under([0.15, 0.15, 0.15].with(k, 0.7)));
      if (source >= 0 && nearCorners.some((other) => other >= 0 && tagOf(other) !== tagOf(source)))
        straddling ??= this.place(tree.closest);
    }
    if (!straddling) return [];
    const letter = 'xyz'[side.axis];
    const message = `a border between tags at ${place(straddling)} is not followed by the mesh's edges, since the triangles at ${letter}=max are those at ${letter}=min`;
    return [{ code: 'tag-border', message, at: straddling }];
  }

  /** Nothing outside has kept the surface from running into itself, so the whole result is verified. */
  private checkApart(mesh: TetMesh): void {
    const { positions, tetrahedra } = extract(mesh);
    const at = Object.values(checkValidity(positions, tetrahedra).faults).find(({ count }) => count > 0)?.at;
    if (!at) return;
    const advice = 'move the cell a little, or try another --epsilon';
    const message = `the mesh became tangled at ${place(this.place(at))} while its sides were matched; ${advice}`;
    throw new Unmatched(message);
  }
}
