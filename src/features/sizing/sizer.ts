import { TriangleTree } from '../../../envelope/triangle-tree.js';
import { checkElementLimit } from '../../pipeline/intake.js';
import type { MeshOptions } from '../../options/mesh-options.js';
import type { Job } from '../../pipeline/job.js';
import type { Request } from '../../pipeline/request.js';
import { workingLength } from '../../options/settings.js';
import { badOption } from '../../options/values.js';
import type { SizeField, Sizes } from '../../mesh/size-field.js';
import type { Outcome } from '../../pipeline/summary.js';
import { backgroundField } from './background.js';
import { planCurvature } from './curvature.js';
import type { Term } from './demands.js';
import { estimateFromField } from './estimate.js';
import { planField, userField } from './function.js';
import { type Selection, epsilonsOf, planLabels, selectLabels } from './labels.js';
import { planLayers } from './layers.js';
import { Plan } from './plan.js';
import { planSources } from './sources.js';
import { Survey } from './survey.js';

/** Turns the sizing options of one request into jobs, one for each general edge length that is tried. */
export class Sizer {
  readonly survey: Survey;
  /** Epsilon for each triangle of the soup, where they differ. */
  private readonly epsilons: Float64Array | undefined;
  /** No edge length beyond this makes a difference. */
  readonly longest: number;
  private readonly selections: Selection[];

  /** `curvature` and `layers` ask for no edge that is shorter than `shortest`. */
  constructor(
    readonly request: Request,
    private readonly options: MeshOptions,
    private readonly shortest: number = request.settings.epsilon,
  ) {
    const { soup, settings, inputFrame } = request;
    const { interiorEdgeLength, targetElements, sizing = {} } = options;
    this.selections = selectLabels(sizing, request);
    this.epsilons = epsilonsOf(this.selections, request);
    this.survey = new Survey(soup, settings, request.regionRule.focus);
    this.longest = Math.min(2 * inputFrame.diagonal, workingLength(interiorEdgeLength ?? Infinity, inputFrame));
    const isEdgeLengthFree = options.edgeLength === undefined && (targetElements || options.coarsen);
    if (this.longest < settings.edgeLength && !isEdgeLengthFree) {
      const least = Number((settings.edgeLength / inputFrame.scale).toPrecision(4));
      throw badOption('interiorEdgeLength', interiorEdgeLength, `at least the edge length, ${least}`);
    }
  }

  get hasLocalEpsilons(): boolean {
    return this.epsilons !== undefined;
  }

  /** Refuses a job that is estimated to need too many elements. */
  *jobFor(edgeLength: number): Generator<void, Job> {
    const { request, options, epsilons } = this;
    const largestSize = options.interiorEdgeLength === undefined ? edgeLength : this.longest;
    const { sizeAt, layers } = yield* this.fieldFor(
      new Plan(request.inputFrame, edgeLength, largestSize, options.grading),
    );
    checkElementLimit(estimateFromField(this.survey, sizeAt), request.settings);
    const epsilon = epsilons?.reduce((a, b) => Math.max(a, b)) ?? request.settings.epsilon;
    const sizes = { sizeAt, layers, largestSize, epsilonOf: (triangle: number) => epsilons?.[triangle] ?? epsilon };
    return { ...request, sizes, settings: { ...request.settings, edgeLength, epsilon } };
  }

  /** The input in groups of one epsilon each, if there are several. */
  tolerances(): Outcome['tolerances'] {
    const { positions, triangles } = this.request.soup;
    const groups = new Map<number, number[]>();
    this.epsilons?.forEach((epsilon, t) => {
      if (!groups.has(epsilon)) groups.set(epsilon, []);
      groups.get(epsilon)!.push(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
    });
    if (groups.size < 2) return undefined;
    return Array.from(groups, ([epsilon, corners]) => ({ input: new TriangleTree(positions, corners), epsilon }));
  }

  private *fieldFor(plan: Plan): Generator<void, Pick<Sizes, 'sizeAt' | 'layers'>> {
    const { request, survey } = this;
    const { settings } = request;
    const { sizing = {}, curvature, layers } = this.options;
    const { sources = [], background, lengthAt } = sizing;
    // An edge length that is past the limit on its own must not first set the fineness of the sampling below.
    const general = generalTerm(plan, survey);
    const generalField: SizeField = (point) => general(point, plan.largest);
    if (layers || background || lengthAt) checkElementLimit(estimateFromField(survey, generalField), settings);
    planSources(plan, sources, 3);
    planLabels(plan, this.selections, request);
    if (curvature) yield* planCurvature(plan, survey, curvature, { ...settings, epsilon: this.shortest });
    const plates = layers ? yield* planLayers(plan, survey, layers, this.shortest, !this.options.exactSurface) : [];
    if (background)
      yield* planField(plan, backgroundField(plan, background, settings.epsilon), survey, settings.maxElements);
    if (lengthAt) yield* planField(plan, userField(plan, lengthAt, survey), survey, settings.maxElements);
    const terms = [...plan.terms, plan.demands.toTerm(), general];
    const sizeAt: SizeField = (point) => {
      let length = plan.largest;
      for (const term of terms) length = term(point, length);
      return length;
    };
    return { sizeAt, layers: layers ? { count: layers, plates } : undefined };
  }
}

/** The edge length on the surface, growing away from it. */
function generalTerm({ edgeLength, grading }: Plan, { tree }: Survey): Term {
  return (point, ceiling) => {
    if (ceiling <= edgeLength) return ceiling;
    tree.nearest(point, -1, (ceiling - edgeLength) / grading);
    return edgeLength + grading * tree.distance;
  };
}
