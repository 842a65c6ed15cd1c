// The names of the borders.
import type { TriangleMesh } from '../../base/drawing.js';
import { UNNAMED_FACE, distinctLabels } from '../../base/labels.js';
import type { Warning } from '../../base/report.js';
import { splitQuadrilaterals } from '../../mesh/split-cells.js';
import { TriangleSides } from '../../mesh/triangle-edges.js';
import type { PlanarOptions } from '../../options/planar-options.js';
import { parseTagRules } from '../../options/selectors.js';
import { resolveSettings } from '../../options/settings.js';
import { frameOf } from '../../pipeline/intake.js';
import { withOldNumbers } from '../tag-numbers.js';
import type { Domain } from './domain.js';
import { type TaggedEdge, applyTagRules } from './select.js';
import { NONE, OUTSIDE } from './triangulation.js';

/** A box cuts no border nearer its end than this share of epsilon. */
const SHORTEST_CUT = 0.25;

/** Splits the borders where they cross the sides of the boxes of some tags, so that the mesh's edges end there. */
export function cutAtBoxes({ mesh, scene }: Domain, { tag }: PlanarOptions): void {
  for (const { selector } of parseTagRules(tag, scene.frame.scale, 'tag', true)) {
    if (selector.kind !== 'box') continue;
    for (const side of [0, 1, 3, 4]) {
      const [axis, level] = [side % 3, selector.box[side]];
      const rising = mesh.borders().map((edge) => [mesh.origins[edge], mesh.target(edge)]);
      for (const [a, b] of rising.filter(
        (ends) => mesh.xy[2 * ends[0] + axis] < level && mesh.xy[2 * ends[1] + axis] > level,
      )) {
        const edge = mesh.findEdge(a, b);
        const share = (level - mesh.xy[2 * a + axis]) / (mesh.xy[2 * b + axis] - mesh.xy[2 * a + axis]);
        const [x, y] = [0, 1].map((k) =>
          k === axis ? level : mesh.xy[2 * a + k] + share * (mesh.xy[2 * b + k] - mesh.xy[2 * a + k]),
        );
        const isOnBox = [x, y].every(
          (value, k) => value >= selector.box[k] - scene.noise && value <= selector.box[3 + k] + scene.noise,
        );
        if (
          edge !== NONE &&
          isOnBox &&
          Math.min(share, 1 - share) * mesh.length(edge) > SHORTEST_CUT * scene.leastEpsilon
        )
          mesh.split(edge, mesh.addVertex(x, y));
      }
    }
  }
}

/** The tag of both halves of each border: that of the option `tag`, or of its shape, or else what it parts. */
export function tagBorders(
  domain: Domain,
  { tag }: PlanarOptions,
  featureAngle: number,
): { tags: Map<number, string>; warnings: Warning[] } {
  const { mesh, scene } = domain;
  const borders = mesh
    .borders()
    .filter(
      (edge) => mesh.labelLeftOf(edge) !== OUTSIDE && (mesh.labelRightOf(edge) === OUTSIDE || edge < mesh.twins[edge]),
    );
  const edges = borders.map((edge): TaggedEdge => {
    const { outline, curve } = domain.segmentOf(edge);
    const isOuter = mesh.labelRightOf(edge) === OUTSIDE;
    const kind = isOuter ? UNNAMED_FACE : mesh.labelLeftOf(edge) === mesh.labelRightOf(edge) ? 'line' : 'interface';
    const ends: [number, number] = [mesh.origins[edge], mesh.target(edge)];
    const [from, to] = ends.map((vertex) => [mesh.xy[2 * vertex], mesh.xy[2 * vertex + 1]]);
    return { ends, from, to, isOuter, isCurved: !curve.isStraight, tag: scene.outlines[outline].shape?.tag ?? kind };
  });
  const { scale } = scene.frame;
  const warnings = applyTagRules(edges, parseTagRules(tag, scale, 'tag', true), {
    epsilon: scene.epsilon,
    featureAngle,
    scale,
  });
  const tags = new Map<number, string>();
  borders.forEach((edge, i) => tags.set(edge, edges[i].tag).set(mesh.twins[edge], edges[i].tag));
  return { tags, warnings };
}

/** Names edges of a mesh that exists. A box takes those whose middles are in it. */
export function tagEdges(
  mesh: TriangleMesh,
  options: Pick<PlanarOptions, 'tag' | 'epsilon' | 'featureAngle'>,
): TriangleMesh & { warnings: Warning[] } {
  const { positions, boundary, tags } = mesh;
  const split = splitQuadrilaterals(mesh);
  const frame = frameOf(split);
  const { epsilon, featureAngle } = resolveSettings(options, frame);
  const sides = new TriangleSides(split.triangles);
  const edges = Array.from(tags.ids, (id, edge): TaggedEdge => {
    const [a, b] = boundary.subarray(2 * edge, 2 * edge + 2);
    const [from, to] = [a, b].map((vertex) => [
      positions[3 * vertex] * frame.scale,
      positions[3 * vertex + 1] * frame.scale,
    ]);
    return { ends: [a, b], from, to, isOuter: sides.from(b, a) < 0, isCurved: false, tag: tags.names[id] };
  });
  const warnings = applyTagRules(edges, parseTagRules(options.tag, frame.scale, 'tag', true), {
    epsilon,
    featureAngle,
    scale: frame.scale,
  });
  return { ...mesh, tags: withOldNumbers(distinctLabels(edges.map(({ tag }) => tag)), tags), warnings };
}
