import { whole } from '../../base/figures.js';
import { Run } from '../../parallel/run.js';
import { scaledUnit } from '../../base/units.js';
import { checkOptions, withWarnings } from '../../options/definition.js';
import { asksForDelaunay } from '../../options/delaunay-options.js';
import { asksForHexahedra } from '../../options/layer-options.js';
import { PLANAR_OPTIONS, type PlanarOptions } from '../../options/planar-options.js';
import { workingLength } from '../../options/settings.js';
import { checkElementLimit } from '../../pipeline/intake.js';
import type { Chain } from './chain.js';
import { classify } from './classify.js';
import { type Cleaned, clean } from './clean.js';
import { constrain } from './constrain.js';
import { bendBorders } from './curve.js';
import { Editor } from './editor.js';
import { extract } from './extract.js';
import { DEGREE } from './geometry.js';
import { SAFE_ANGLE, improve } from './improve.js';
import { type DrawingInput, checkDrawing } from './intake.js';
import { type PlanarResult, reportOn } from './report.js';
import { enclosesNothing, sceneOf } from './scene.js';
import { settleVertices } from './settle.js';
import { simplify } from './simplify.js';
import { type Layout, setTolerances, sizeFieldOf } from './sizes.js';
import { snapRound } from './snap-rounding.js';
import { cutAtBoxes, tagBorders } from './tags.js';
import { traceChains } from './trace.js';

export type { PlanarResult };

/** What refinement aims for unless more is asked. */
const USUAL_ANGLE = 25;
/** Sharper wedges are cut. A `minAngle` raises the first up to the second. */
const WEDGE_ANGLES = [15, 20];
/** `targetElements` is met to this share, in at most this many attempts. */
const COUNT_TOLERANCE = 0.1;
const MOST_ATTEMPTS = 8;
const EQUILATERAL_AREA = Math.sqrt(3) / 4;

/**
 * Meshes what a drawing encloses, however its curves cross, overlap or fall short of each other.
 *
 * @example
 * const mesh = await triangulate({ segments: [0, 0, 4, 0], curves: [[4, 0, 2, 5, 0, 0]] }, { order: 2 });
 * console.log(mesh.triangles.length / 3, mesh.report.area);
 */
export async function triangulate(input: DrawingInput, options: PlanarOptions = {}): Promise<PlanarResult> {
  const run = new Run(options);
  const warnings = checkOptions(PLANAR_OPTIONS, options);
  const scene = run.finish('flatten', 0.05, () => sceneOf(checkDrawing(input), options));
  const points = (scene.drawing.points ?? []).map((point) => point.map((x) => x * scene.frame.scale));
  const arrangement = await run.required('insert', 0.15, snapRound(scene.segments, points, scene.grid));
  const overlay = await run.required('insert', 0.25, constrain(arrangement, scene.frame.diagonal));
  const drawn = await run.required('classify', 0.35, classify(scene, overlay, options));
  const wedgeAngle = Math.min(Math.max(leastAngleOf(options), WEDGE_ANGLES[0]), WEDGE_ANGLES[1]) * DEGREE;
  const cleaned = await run.required('clean', 0.45, clean(drawn, wedgeAngle));
  const { domain } = cleaned;
  const areas = domain.measureRegions().areas;
  if (!areas.some((area) => area > 0)) throw enclosesNothing();
  const chains = run.finish('clean', 0.5, () => {
    cutAtBoxes(domain, options);
    settleVertices(domain, arrangement.homes);
    const featureAngle = (options.featureAngle ?? PLANAR_OPTIONS.featureAngle.default) * DEGREE;
    const tagged = tagBorders(domain, options, featureAngle);
    warnings.push(...tagged.warnings);
    return traceChains(domain, featureAngle, (edge) => tagged.tags.get(edge)!);
  });
  const layout = { frame: scene.frame, regionNames: domain.regionNames, borders: chains, seeds: scene.drawing.seeds };
  setTolerances(layout, scene.epsilon, options);

  const { editor, edgeLength } = await meshToSize({ cleaned, layout, areas, options, run });
  const bends = await run.uninterruptible('curve', 0.95, bendBorders(editor));
  const result = run.finish('extract', asksForHexahedra(options.cells) || options.boundaryLayers ? 0.97 : 1, () => {
    const mesh = extract(bends, domain);
    const report = reportOn(mesh, bends, cleaned, edgeLength, options, run);
    const { targetElements = report.triangles } = options;
    if (Math.abs(report.triangles / targetElements - 1) > COUNT_TOLERANCE)
      report.warnings.push({
        code: 'count-missed',
        message: `the mesh has ${whole(report.triangles)} elements, not the ${whole(targetElements)} asked for; a larger --epsilon allows fewer`,
      });
    return withWarnings({ ...mesh, unit: scaledUnit(scene.drawing.unit, options.scale ?? 1), report }, warnings);
  });
  const layered = options.boundaryLayers
    ? await (await import('./layers.js')).withLayers(result, scene, options, run)
    : result;
  if (!asksForHexahedra(options.cells)) return layered;
  const { withQuadrilaterals } = await import('./quadrilaterals.js');
  const { xy, pinned, vertexCount } = editor.mesh;
  const fixed = [...Array(vertexCount).keys()].flatMap((v) =>
    pinned[v] ? [[xy[2 * v] * scene.toResult, xy[2 * v + 1] * scene.toResult]] : [],
  );
  return run.finish('merge', 1, () => withQuadrilaterals(layered, fixed));
}

interface Job {
  cleaned: Cleaned;
  layout: Layout<Chain>;
  /** Of the regions, out to the chains. */
  areas: Float64Array;
  options: PlanarOptions;
  run: Run;
}

/** With the edge length that is asked for, or with one after another until the number of triangles is. */
async function meshToSize(job: Job): Promise<{ editor: Editor; edgeLength: number }> {
  const { frame } = job.cleaned.domain.scene;
  const { edgeLength: given, targetElements, coarsen } = job.options;
  const longest = 2 * frame.diagonal;
  if (targetElements === undefined) {
    const usual = coarsen ? longest : workingLength(PLANAR_OPTIONS.edgeLength.default, frame);
    const edgeLength = given === undefined ? usual : Math.min(workingLength(given, frame), longest);
    return { editor: await meshWith(job, edgeLength), edgeLength };
  }
  const area = job.areas.reduce((sum, own) => sum + own);
  let best = { editor: undefined as Editor | undefined, edgeLength: 0, miss: Infinity };
  let [tooShort, tooLong] = [0, Infinity];
  let edgeLength = Math.sqrt(area / EQUILATERAL_AREA / targetElements);
  for (let attempt = 0; attempt < MOST_ATTEMPTS && best.miss > COUNT_TOLERANCE / 2 && tooShort < longest; attempt++) {
    const editor = await meshWith(job, edgeLength);
    const ratio =
      editor.mesh.labels.filter((_, t) => t < editor.mesh.triangleCount && editor.mesh.isMeshed(t)).length /
      targetElements;
    if (Math.abs(ratio - 1) < best.miss) best = { editor, edgeLength, miss: Math.abs(ratio - 1) };
    if (job.run.stopReason) break;
    if (ratio > 1) tooShort = edgeLength;
    else tooLong = edgeLength;
    const isBracketed = tooShort > 0 && tooLong < Infinity;
    edgeLength = isBracketed
      ? Math.sqrt(tooShort * tooLong)
      : Math.min(edgeLength * ratio ** (0.5 * (attempt + 1)), longest);
  }
  return { editor: best.editor!, edgeLength: best.edgeLength };
}

async function meshWith({ cleaned, layout, areas, options, run }: Job, edgeLength: number): Promise<Editor> {
  const { domain } = cleaned;
  const { order = 1, curvature, maxElements = PLANAR_OPTIONS.maxElements.default } = options;
  const sizeAt = sizeFieldOf(layout, edgeLength, options);
  const largest = Math.max(edgeLength, workingLength(options.interiorEdgeLength ?? 0, domain.scene.frame));
  checkElementLimit(areas.reduce((sum, area) => sum + area) / EQUILATERAL_AREA / largest ** 2, { maxElements });
  const target = leastAngleOf(options) * DEGREE;
  const refinedTo = Math.min(Math.max(USUAL_ANGLE * DEGREE, target + 0.1 * DEGREE), SAFE_ANGLE);
  const goals = { order, curvature, maxElements, sizeAt, minAngle: refinedTo, shortestEdge: domain.scene.noise / 16 };
  const best = { editor: new Editor(domain.mesh.clone(), layout.borders, goals) };
  await run.bestEffort('simplify', 0.6, simplify(best.editor));
  await run.bestEffort(
    'improve',
    0.9,
    improve(best, target, { drawn: cleaned.areas, cleaned: areas }, options.coarsen ?? false),
  );
  if (asksForDelaunay(options)) {
    const { unencroach } = await import('./unencroach.js');
    await run.bestEffort('delaunay', 0.93, unencroach(best.editor, Math.max(target, refinedTo)));
  }
  if (asksForHexahedra(options.cells)) {
    const { alignToLattice } = await import('./lattice.js');
    await run.bestEffort('align', 0.93, alignToLattice(best, target, { drawn: cleaned.areas, cleaned: areas }));
  }
  return best.editor;
}

/** In degrees. A triangle's circumradius over its shortest side is one over twice the sine of its smallest angle. */
function leastAngleOf({ minAngle = 0, radiusEdge = Infinity }: PlanarOptions): number {
  return Math.max(minAngle, Math.asin(0.5 / radiusEdge) / DEGREE);
}
