// Brings the vertices of a mesh to the sites of a lattice, by the optimiser's own operations. The mesh is valid and in
// its envelope after each of them, so a site that cannot be reached costs some hexahedra and nothing else.
import { seededRandom } from '../../../kernel/random.js';
import { inner, minus, pointAt } from '../../base/points.js';
import { measureStretched } from '../../measure/stretched.js';
import { TensorMetric } from '../../mesh/tensor-metric.js';
import { OUTSIDE } from '../../mesh/tet-mesh.js';
import type { Job, Solution } from '../../pipeline/job.js';
import { balanceVolumes } from '../../stages/improve/balance.js';
import { DEGENERATE, FREE_SURFACE } from '../../stages/improve/constraints.js';
import { costOfAngle } from '../../stages/improve/cost.js';
import { type Goals, targetCost, usualGoals } from '../../stages/improve/goals.js';
import { Operations } from '../../stages/improve/operations.js';
import { Polisher } from '../../stages/improve/polish.js';
import { isStretched, LatticeMetric } from './lattice-metric.js';
import { Moves } from './moves.js';
import { AT_CORNER, INSIDE, ON_CREASE } from './outline.js';
import { RegularFlips } from './regular-flips.js';
import { radiusTo, type Site, type Sites } from './sites.js';
import { Survey } from './survey.js';

const ROUNDS = 6;
const SHIELDING_ROUND = 3;
/** At the end the elements that are worse than this are mended. */
const LASTING = costOfAngle(14);
const MENDING_ROUNDS = 4;
/** In spacings: how far a vertex may have to go to its site. */
const FARTHEST = 0.9;
/** Edges may be as long as the diagonals of a box, and somewhat more. */
const ROOM = 1.7;
/** In squared spacings. Weights well under 1/4 never make an edge cross the side of a box. */
const MOST_WEIGHT = 0.16;

/** Moves the vertices of an improved mesh to the sites that `place` chooses. */
export function* align(
  solution: Solution,
  place: (survey: Survey, job: Job) => Generator<void, Sites>,
): Generator<void> {
  const { mesh, constraints, drawn } = solution;
  const { settings } = solution.job;
  const survey = new Survey(mesh, constraints);
  const sites = yield* place(survey, solution.job);
  if (sites.list.length === 0) return;
  const alignment = new Alignment(survey, sites);
  const { operations } = alignment;
  yield* alignment.approach();

  const cost = Math.min(LASTING, targetCost(settings));
  const { relaxing } = usualGoals(settings, constraints.latitude ?? FREE_SURFACE);
  yield* alignment.mend({ simple: cost, compound: cost, relaxing, refining: Infinity });
  if (settings.balancesVolume) yield* balanceVolumes(operations, drawn.targets, targetCost(settings));
  solution.stretched = measureStretched(mesh, operations.editor.metric);
}

class Alignment {
  readonly operations: Operations;
  /** By vertex. */
  private readonly sites: (Site | undefined)[];
  private readonly moves: Moves;
  private movers: number[] = [];
  private needless: number[];
  private readonly step: Float64Array = new Float64Array(3);

  constructor(
    private readonly survey: Survey,
    sites: Sites,
  ) {
    const { mesh, constraints, sizes } = survey;
    this.sites = new Array<Site | undefined>(mesh.vertexCount + sites.list.length + 1).fill(undefined);
    const covers = sites.findCovers();
    const metric = sites.list.some(isStretched)
      ? new LatticeMetric(mesh, (vertex) => this.sites[vertex] ?? covers[vertex], survey.metric)
      : survey.metric;
    const metricField =
      constraints.metricField || metric ? { sizeAt: (): number => Infinity, metricOn: () => metric } : undefined;
    this.operations = new Operations(mesh, { ...constraints, metricField });
    const { editor } = this.operations;
    this.moves = new Moves(this.operations, this.sites);
    editor.sizes.set(sizes.map((size) => ROOM * size));
    for (const site of this.assign(sites.list)) this.give(this.splitToward(site, site.home), site);
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      const site = this.sites[vertex] ?? covers[vertex];
      if (site) editor.sizes[vertex] = Math.max(editor.sizes[vertex], ROOM * Math.max(...site.spacing));
    }
    this.needless = [...covers.keys()].filter((vertex) => covers[vertex] && !this.sites[vertex]);
  }

  *approach(): Generator<void> {
    const random = seededRandom(1);
    // A thin wall's metric goes by each element's own shape, so only a tensor says what Delaunay is to mean.
    const tensor = this.survey.metric instanceof TensorMetric ? this.survey.metric : undefined;
    const unitOf = ({ least }: Site): number => least.toSorted((a, b) => a - b)[tensor ? 1 : 0];
    const weights = Float64Array.from(this.sites, (site) =>
      site ? MOST_WEIGHT * (site.isCentre ? 1 : random()) * unitOf(site) ** 2 : 0,
    );
    const flips = new RegularFlips(this.operations, weights, tensor);
    const { moves } = this;
    for (let round = 0; round < ROUNDS && this.needless.length + this.movers.length > 0; round++) {
      // Each round takes more trouble over the few vertices that the one before has left.
      const isBlocked = (vertex: number, attempt: () => boolean): boolean =>
        !attempt() && !(round >= SHIELDING_ROUND && moves.shield(vertex) && attempt());
      this.needless = this.needless.filter((vertex) => isBlocked(vertex, () => moves.remove(vertex, round > 0)));
      this.movers = this.movers.filter((vertex) => isBlocked(vertex, () => moves.moveToSite(vertex, round > 0)));
      if (round === 2 || round === 3) for (const vertex of this.movers) moves.breakThinFace(vertex);
      this.needless.push(...moves.added.splice(0));
      yield;
      flips.run();
    }
  }

  /** Mends the bad elements: first around the lattice, and then, where that fails, at its expense. */
  *mend(goals: Goals): Generator<void> {
    const { mesh, editor } = this.operations;
    const polisher = new Polisher(this.operations);
    for (const pin of [1, 0]) {
      this.sites.forEach((site, vertex) => site && (editor.pinned[vertex] = pin));
      const own = pin ? { ...goals, compound: Infinity } : goals;
      for (let round = 0; round < MENDING_ROUNDS * (2 - pin) && (yield* polisher.sweep(own)) > 0; round++);
      polisher.forget();
      for (const tet of pin ? polisher.worseThan(goals.simple) : [])
        if (mesh.regions[tet] > OUTSIDE && editor.costs[tet] > goals.simple) this.moves.removeSliver(tet, goals.simple);
    }
    // The slivers that have gone were what held most of these back.
    for (const vertex of this.movers) if (mesh.anchors[vertex] >= 0) this.moves.moveToSite(vertex, false, goals.simple);
  }

  private give(vertex: number, site: Site): void {
    if (vertex < 0) return;
    this.sites[vertex] = site;
    this.movers.push(vertex);
  }

  /** Gives each site a vertex that is near it and lies as it does. Returns the sites for which there is none. */
  private assign(list: Site[]): Site[] {
    const { mesh, graph, outline } = this.survey;
    const suits = (vertex: number, { place, region }: Site): boolean =>
      !this.sites[vertex] &&
      outline.places[vertex] === place &&
      (place !== INSIDE || mesh.regions[mesh.anchors[vertex]] === region);
    const homeless = list.filter((site) => !suits(site.home, site) || (this.give(site.home, site), false));
    return homeless.filter((site) => {
      let [best, least] = [-1, FARTHEST];
      for (const vertex of site.place === INSIDE ? graph.around(site.home) : []) {
        const radius = suits(vertex, site) ? radiusTo(site, mesh.positions, vertex) : Infinity;
        if (radius < least) [best, least] = [vertex, radius];
      }
      this.give(best, site);
      return best < 0 && site.place !== AT_CORNER;
    });
  }

  /** Makes a vertex for a site, on that edge at `home` which passes nearest and lies as it does. Returns -1 if none will. */
  private splitToward(site: Site, home: number): number {
    const { mesh, star } = this.operations;
    const { step } = this;
    const from = pointAt(mesh.positions, home);
    star.gather(home);
    let [best, share, least] = [-1, 0, Infinity];
    for (const other of this.moves.neighbours(site.place !== INSIDE, site.region)) {
      if (site.place === INSIDE ? star.facesOn(other) > 0 : star.isCrease(other) !== (site.place === ON_CREASE))
        continue;
      const edge = minus(pointAt(mesh.positions, other), from);
      const t = Math.max(0.25, Math.min(0.75, inner(minus(site.point, from), edge) / inner(edge, edge)));
      for (let k = 0; k < 3; k++) step[k] = from[k] + t * edge[k];
      const radius = radiusTo(site, step, 0);
      if (radius < least) [best, share, least] = [other, t, radius];
    }
    const vertex = best < 0 ? -1 : this.operations.splitEdge(home, best, share, DEGENERATE);
    if (vertex >= 0) this.operations.editor.sizes[vertex] *= ROOM;
    return vertex;
  }
}
