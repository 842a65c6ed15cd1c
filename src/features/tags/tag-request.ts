// Selectors speak of the finished solid: its extent, its holes, what a Boolean has left of it. So they choose among the
// faces of the finished mesh. Beforehand the input is only divided along the borders that they may come to have, which
// the mesher then follows as it does those between the input's own tags.
import { select } from '../../../kernel/select.js';
import type { VolumeMesh } from '../../base/types.js';
import { originOf } from '../../stages/prepare/prepare.js';
import { MESH_OPTIONS, type MeshOptions } from '../../options/mesh-options.js';
import { type TagRule, parseTagRules } from '../../options/selectors.js';
import { workingLength } from '../../options/settings.js';
import { Run } from '../../parallel/run.js';
import type { FaceSet, Request } from '../../pipeline/request.js';
import { uniformJob } from '../../pipeline/uniform-job.js';
import { tagsOf } from '../../pipeline/summary.js';
import { applyRules } from './apply-rules.js';
import { Boundary } from './boundary.js';
import { cutByBoxes } from './cut.js';
import { FacetedInput } from './faceted-input.js';
import { SAME_LEVEL } from './facets.js';
import { extentOf, facingToward, inBox, inPlane, planesSquareTo } from './match.js';
import { noMatch } from './no-match.js';
import { growPatches } from './patches.js';
import { runPipeline } from '../../pipeline/pipeline.js';
import type { ResultStep } from '../../pipeline/summary.js';

/** Enough for the faces that close holes to settle. */
const SKETCH_PASSES = 6;

/** Names the faces of a request's result by the option `tag`. */
export async function withTags(given: Request, options: MeshOptions, run: Run): Promise<Request> {
  const { scale } = given.inputFrame;
  const rules = parseTagRules(options.tag, scale);
  const boxes = rules.flatMap(({ selector }) => (selector.kind === 'box' ? [selector.box] : []));
  const cut = cutByBoxes(given, boxes, SAME_LEVEL * given.settings.epsilon);
  const faceted = new FacetedInput(cut);
  const { patchOf } = growPatches(faceted.facets, (facet) => faceted.labelOf(facet));
  const request = faceted.withBorders(rules.map((rule) => foresee(rule, faceted, patchOf, scale)));

  const name = (mesh: VolumeMesh, sources: Int32Array): ReturnType<typeof applyRules> => {
    const under = sources.map((source) => (source < 0 ? -1 : faceted.facetOf[source]));
    const boundary = new Boundary(mesh, request.frame.scale, request.settings, {
      facets: faceted.facets,
      patchOf,
      under,
    });
    return applyRules(boundary, mesh.tags, rules, scale);
  };
  // Faces are named by the triangles of this request's surface, which the steps before have renumbered by then.
  let sources: Int32Array;
  const resultSteps: ResultStep[] = [
    (mesh) => (({ sources } = mesh), mesh),
    ...request.resultSteps,
    (mesh) => {
      const { tags, warnings } = name(mesh, sources);
      run.warnings.push(...warnings);
      return { ...mesh, tags };
    },
  ];
  if (!options.sizing?.tags) return { ...request, resultSteps };

  const isSized = rules.some((rule) => Object.hasOwn(options.sizing!.tags!, rule.name));
  const faceSets = new Map(
    rules.map((rule): [string, FaceSet] => [rule.name, { corners: new Float64Array(0), members: [] }]),
  );
  if (isSized) {
    // Sizes must be known before meshing, so a quick mesh shows first where the tags will be.
    const { mesh, sources, working } = await sketch(request, options);
    const { tags } = name(mesh, sources);
    const pieceOf = (t: number): string => `${request.soup.tags![t]} ${patchOf[faceted.facetOf[t]]}`;
    for (const tag of faceSets.keys()) {
      const faces = [...sources.keys()].filter((face) => tags.names[tags.ids[face]] === tag);
      const pieces = new Set(faces.flatMap((face) => (sources[face] < 0 ? [] : pieceOf(sources[face]))));
      faceSets.set(tag, {
        corners: select(
          working,
          3,
          faces.flatMap((face) => [...mesh.boundary.subarray(3 * face, 3 * face + 3)]),
        ),
        members: [...faceted.facetOf.keys()].filter((t) => pieces.has(pieceOf(t))),
      });
    }
  }
  return { ...request, resultSteps, faceSets };
}

/**
 * A number for each facet of the input, which differs wherever a rule's tag may end. A rule is refused here already if it
 * cannot match, as far as that is certain before the solid is known.
 */
function foresee(
  rule: TagRule,
  { facets, isComposite }: FacetedInput,
  patchOf: Int32Array,
  scale: number,
): ArrayLike<number> {
  const { selector } = rule;
  const checked = (marks: Uint8Array): Uint8Array => {
    const mayGainFaces = facets.rings.some((next, side) => next === side);
    if (!marks.some(Boolean) && !mayGainFaces) throw noMatch(rule, facets, scale);
    return marks;
  };
  switch (selector.kind) {
    case 'at': {
      const patch = patchOf[facets.tree.nearest(Float64Array.from(selector.point))];
      return facets.where((t) => patchOf[t] === patch);
    }
    case 'box':
      return checked(inBox(facets, selector.box));
    case 'normal': {
      const { direction, cosine } = selector;
      const toward = facingToward(facets, direction, cosine);
      if (!isComposite) return checked(toward);
      const away = facingToward(
        facets,
        direction.map((x) => -x),
        cosine,
      );
      return checked(toward.map((is, t) => is + 2 * away[t]));
    }
    case 'plane': {
      const { axis, level } = selector;
      if (typeof level === 'number') return checked(inPlane(facets, axis, level));
      if (isComposite) return planesSquareTo(facets, axis);
      return checked(inPlane(facets, axis, extentOf(facets, axis)[level]));
    }
  }
}

/** A mesh that is good for nothing but its boundary, with its positions also at the working scale. */
async function sketch(
  request: Request,
  { signal, timeLimit }: MeshOptions,
): Promise<{ mesh: VolumeMesh; sources: Int32Array; working: Float64Array }> {
  const edgeLength = workingLength(MESH_OPTIONS.edgeLength.default, request.frame);
  const settings = { ...request.settings, edgeLength, maxPasses: SKETCH_PASSES, minAngle: undefined };
  const run = new Run({ signal, timeLimit });
  const { input, solid: extracted } = await runPipeline(uniformJob({ ...request, settings }, run), run);
  const { positions: working, tetrahedra, boundary, regions, ...solid } = extracted;
  const sources = solid.sources.map((source) => originOf(input, source));
  const labels = { regions: { ids: regions, names: request.regionNames }, tags: tagsOf(sources, request.tags) };
  return {
    mesh: { positions: working.map((x) => x / request.frame.scale), tetrahedra, boundary, ...labels },
    sources,
    working,
  };
}
