// A periodic cell is meshed as any other solid is. Then its sides are made exactly flat, opposite ones are given the same
// outlines and the same triangles, and the mesh is improved again while they are held.
import { boundingBox, copyPoint } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { place } from '../../base/figures.js';
import type { Point, VolumeMesh } from '../../base/types.js';
import { checkValidity } from '../../measure/validity.js';
import { measureStretched } from '../../measure/stretched.js';
import { extract } from '../../mesh/extract.js';
import { HOLE, OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import { periodicAxes } from '../../options/periodic-axes.js';
import { parseTagRules } from '../../options/selectors.js';
import type { Run } from '../../parallel/run.js';
import type { RawSolid } from '../../pipeline/job.js';
import type { Request } from '../../pipeline/request.js';
import type { Solution } from '../../pipeline/job.js';
import { BareCosts, BareMetricCosts, NO_FLOOR, withBareOutside } from '../../stages/improve/bare.js';
import { type Constraints, FIXED_FEATURES } from '../../stages/improve/constraints.js';
import { Improver } from '../../stages/improve/improve.js';
import { type Input, originOf } from '../../stages/prepare/prepare.js';
import type { Ties } from '../quadratic/elevate.js';
import { Drawing } from '../tags/drawing.js';
import { extentOf, inPlane, planesSquareTo } from '../tags/match.js';
import { tetOf } from '../../mesh/faces.js';
import { findSides, flatten, nearSides } from './flatten.js';
import { FlatGuard, SideGuard } from './guards.js';
import { type Mismatch, OutlineMatcher } from './match-outlines.js';
import { outlinesOn } from './outlines.js';
import { pairsOf, withSideTags } from './pairs.js';
import { type Period, type Side, imageOn, orbitOf, sidesOf } from './sides.js';
import { Surgery } from './surgery.js';
import { copyTriangles } from './triangles.js';

export class PeriodicCell {
  /** The request, with the mesh's edges made to follow the outlines of the sides. */
  readonly request: Request;
  private readonly axes: number[];
  private readonly drawing: Drawing;
  /** At the working scale. They are known once the solid is. */
  private periods: Period[] = [];

  constructor(
    request: Request,
    options: MeshOptions,
    private readonly run: Run,
  ) {
    this.axes = periodicAxes(options.periodic);
    const { facets, isComposite } = (this.drawing = new Drawing(request));
    const borders = this.axes.flatMap((axis) =>
      isComposite
        ? [planesSquareTo(facets, axis)]
        : Object.values(extentOf(facets, axis)).map((level) => inPlane(facets, axis, level)),
    );
    const named = parseTagRules(options.tag).map(({ name }) => name);
    const bordered = this.drawing.withBorders(borders);
    const { binding } = request;
    this.request = {
      ...bordered,
      binding: { ...binding, classify: async (...given) => this.keptFlat(await binding.classify(...given)) },
      meshSteps: [...request.meshSteps, (solution) => this.match(solution)],
      resultSteps: [
        ...request.resultSteps,
        (mesh) => ({ ...mesh, tags: withSideTags(mesh, this.periodsInModel, named) }),
      ],
    };
  }

  /** Binds the faces at both ends of a solid to their planes. */
  private keptFlat(raw: RawSolid): RawSolid {
    const { mesh, input, constraints } = raw;
    const { slack } = this.drawing.facets;
    const box = boundingBox(
      mesh.positions,
      mesh.corners.subarray(0, 4 * mesh.tetCount).filter((_, slot) => mesh.regions[tetOf(slot)] > OUTSIDE),
    );
    const { coordinates } = input.inputSurface.tree;
    const ends = this.axes.flatMap((axis) => [box[axis], box[3 + axis]].map((level) => ({ axis, level })));
    const sides = Array.from(input.origins, (_, source) =>
      ends.find(({ axis, level }) =>
        [0, 3, 6].every((at) => Math.abs(coordinates[9 * source + at + axis] - level) <= 2 * slack),
      ),
    );
    const guard = new FlatGuard(constraints.guard, constraints.patchIds, (source) => sides[source], 2 * slack);
    return { ...raw, constraints: { ...constraints, guard } };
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

  /** The same solid with sides that match. */
  private async match(solution: Solution): Promise<Solution> {
    const { run } = this;
    if (solution.pinches > 0)
      throw new TetsmithError(
        'bad-input',
        'the solid touches itself, so it cannot be made periodic; --epsilon may part it',
      );
    const mesh = withBareOutside(solution.mesh);
    const { periods, belonging } = findSides(mesh, this.axes, this.drawing, solution.input, this.request.frame.scale);
    this.periods = periods;
    const sides = periods.flatMap(sidesOf);
    const guard = new SideGuard(solution.constraints.guard, solution.constraints.patchIds, sides);
    const { metricField } = solution.constraints;
    const metric = metricField?.metricOn(mesh);
    const constraints: Constraints = {
      ...solution.constraints,
      guard,
      latitude: FIXED_FEATURES,
      metricField: metricField && { sizeAt: metricField.sizeAt.bind(metricField), metricOn: () => metric },
      costs: metric ? new BareMetricCosts(mesh, metric) : new BareCosts(mesh, NO_FLOOR),
      closeHole: (): void => undefined,
    };
    const targets = solution.job.settings;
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
    const insist = (work: Generator<void>): Promise<void> => run.required('periodic', 0.97, work);

    const first = startSurgery();
    await insist(flatten(first, belonging));
    await insist(new OutlineMatcher(first, periods, this.mismatch).matchAll());
    // The low sides are the pattern for the high ones, so they are made good again first.
    guard.holds = false;
    await improveAfter(
      first,
      sides.flatMap((side) => outlinesOn(first, side).flatMap(({ vertices }) => vertices)),
    );
    guard.holds = true;

    const second = startSurgery();
    await insist(flatten(second, nearSides(second, 2 * this.drawing.facets.slack)));
    for (const period of periods) {
      const [, high] = sidesOf(period);
      const hasHoles = second.slotsOn(high).some((slot) => mesh.sources[slot] === HOLE);
      await insist(copyTriangles(second, period));
      this.findSources(second, high, hasHoles, solution.input);
    }
    await improveAfter(
      second,
      sides.flatMap((side) => second.trianglesOn(side).flat()),
    );
    this.checkApart(mesh);
    return { ...solution, mesh, constraints, stretched: measureStretched(mesh, metric) };
  }

  private place(point: ArrayLike<number>): Point {
    return Array.from(point, (x) => x / this.request.frame.scale) as Point;
  }

  private readonly mismatch: Mismatch = (period, at, isClose) => {
    const letter = 'xyz'[period.axis];
    const [low, high] = sidesOf(period);
    const [here, there] = [at, imageOn(at[period.axis] === period.low ? high : low, at)].map((point) =>
      place(this.place(point)),
    );
    const cause = isClose
      ? `their outlines differ by about epsilon at ${here} and ${there}; if they should match, try another --epsilon`
      : `the outline at ${here} has no match at ${there}`;
    return new TetsmithError('bad-input', `the faces at ${letter}=min and ${letter}=max are not periodic: ${cause}`);
  };

  /** Gives the new faces of a side the input under them, and warns if they do not follow its tags. */
  private findSources(surgery: Surgery, side: Side, hasHoles: boolean, input: Input): void {
    const { mesh, constraints } = surgery.operations;
    const { envelope } = constraints.guard;
    const { tree, normals } = envelope.inputSurface;
    const corners = new Float64Array(9);
    let straddling: Point | undefined;
    const under = (weights: number[]): number => {
      const point = Float64Array.of(0, 1, 2).map((k) => weights.reduce((sum, w, i) => sum + w * corners[3 * i + k], 0));
      const source = tree.nearest(point, -1, this.drawing.facets.slack);
      return source >= 0 && Math.abs(normals[3 * source + side.axis]) > 0.99 ? source : -1;
    };
    const tagOf = (source: number): number => this.request.soup.tags![originOf(input, source)] ?? -1;
    for (const slot of surgery.slotsOn(side)) {
      for (let k = 0; k < 3; k++) copyPoint(mesh.positions, mesh.faceVertex(slot, k), corners, k);
      const source = under([1 / 3, 1 / 3, 1 / 3]);
      const found = hasHoles ? envelope.contains(corners, 0, source) : source;
      if (hasHoles || source >= 0) mesh.setSource(slot, found < 0 ? HOLE : source < 0 ? found : source);
      const nearCorners = [0, 1, 2].map((k) => under([0.15, 0.15, 0.15].with(k, 0.7)));
      if (source >= 0 && nearCorners.some((other) => other >= 0 && tagOf(other) !== tagOf(source)))
        straddling ??= this.place(tree.closest);
    }
    if (!straddling) return;
    const letter = 'xyz'[side.axis];
    const message = `a border between tags at ${place(straddling)} is not followed by the mesh's edges, since the triangles at ${letter}=max are those at ${letter}=min`;
    this.run.warnings.push({ code: 'tag-border', message, at: straddling });
  }

  /** Nothing outside has kept the surface from running into itself, so the whole result is verified. */
  private checkApart(mesh: TetMesh): void {
    const { positions, tetrahedra } = extract(mesh);
    const at = Object.values(checkValidity(positions, tetrahedra).faults).find(({ count }) => count > 0)?.at;
    if (!at) return;
    const advice = 'move the cell a little, or try another --epsilon';
    const message = `the mesh became tangled at ${place(this.place(at))} while its sides were matched; ${advice}`;
    throw new TetsmithError('bad-input', message);
  }
}
