// The sites of a lattice that follows the shape.
import { triangleCentre } from '../../../kernel/vectors.js';
import type { Point } from '../../base/types.js';
import { pointAt, times } from '../layers/vectors.js';
import { ALIGNED, type Guide, nearestAxis, smoothFrames } from './frames.js';
import { Links } from './links.js';
import { AT_CORNER, type Face } from './outline.js';
import { heldNodes, smoothPhases, turnsOf } from './phases.js';
import { type Node, type Site, Sites } from './sites.js';
import { fitSpacings } from './spacings.js';
import type { Survey } from './survey.js';
import { wholePoints } from './whole-points.js';

const MARGINS = { snap: 0.42, clearance: 0.42, isStrict: false };
/** In spacings: how near two sites may be, and how wide a gap must be for a site to be put into it. */
const LEAST_DISTANCE = 0.45;
const LEAST_GAP = 0.68;
/** As shares of the size: the thinnest broad, flat plate that gets one layer of cells, and the thinnest other wall. */
const THINNEST_PLATE = 0.15;
const THINNEST_WALL = 0.45;

export function* fittedSites(survey: Survey): Generator<void, Sites> {
  const { mesh, graph, outline } = survey;
  const sites = new Sites(survey, MARGINS);
  const normals = outline.faces.flatMap(({ corners, normals, area, isDetail }): Guide[] =>
    isDetail ? [] : corners.map((vertex, k) => ({ vertex, direction: normals[k], extent: area })),
  );
  const tangents = outline.creases.flatMap(({ corners, tangent, isDetail }): Guide[] =>
    isDetail ? [] : corners.map((vertex) => ({ vertex, direction: tangent, extent: 1 })),
  );
  const frames = yield* smoothFrames(graph, normals, tangents);
  const links = new Links(graph, mesh.positions, frames);
  const spacings = chooseSpacings(survey, links, sites);
  const turns = turnsOf(links, spacings);
  const phases = yield* smoothPhases(links, turns, heldNodes(frames, normals, tangents));

  const nodeAt = (point: Point, vertex: number): Node => {
    const spacing: Point = [spacings[3 * vertex], spacings[3 * vertex + 1], spacings[3 * vertex + 2]];
    return { point, frame: frames.subarray(9 * vertex, 9 * vertex + 9), spacing, least: spacing };
  };
  const addAll = (found: (Site | undefined)[], distance: number): void => {
    for (let place = AT_CORNER; place >= 0; place--)
      for (const site of found)
        if (site?.place === place && !sites.isCrowded(site, site.home, distance)) sites.add(site);
  };
  addAll(
    wholePoints(survey.corners, 4, links, turns, phases).map(({ point, element, vertex }) =>
      sites.siteOf(nodeAt(point, vertex), survey.tets[element]),
    ),
    LEAST_DISTANCE,
  );
  yield;

  // Where the lattice has a flaw, or lies just outside the solid, each vertex offers the point that it sees nearest.
  const offers: (Site | undefined)[] = [];
  for (let vertex = 0; vertex < graph.vertexCount; vertex++) {
    if (!graph.has(vertex)) continue;
    const node = nodeAt(pointAt(mesh.positions, vertex), vertex);
    for (let axis = 0; axis < 3; axis++)
      for (let k = 0; k < 3; k++)
        node.point[k] -= phases[3 * vertex + axis] * node.spacing[axis] * node.frame[3 * axis + k];
    if (!sites.isCrowded(node, vertex, LEAST_GAP))
      offers.push(sites.siteOf(node, survey.locate(node.point, mesh.anchors[vertex])));
  }
  addAll(offers, LEAST_GAP);
  return sites;
}

/** By node: what the sizes ask for, less where a bend needs shorter chords or a wall is thinner than that. */
function chooseSpacings(survey: Survey, links: Links, { faceTree }: Sites): Float32Array {
  const { mesh, graph, outline, sizes } = survey;
  const { frames } = links;
  const wanted = new Float32Array(3 * graph.vertexCount).fill(1);
  for (let vertex = 0; vertex < graph.vertexCount; vertex++) {
    if (!graph.has(vertex)) continue;
    const frame = frames.subarray(9 * vertex, 9 * vertex + 9);
    wanted.set(survey.spacingsAt(pointAt(mesh.positions, vertex), sizes[vertex], frame), 3 * vertex);
  }
  const limits = new Float32Array(wanted.length).fill(Infinity);
  const limit = (node: number, curvature: number): number =>
    (limits[node] = Math.min(limits[node], outline.chordAt(curvature)));
  for (const face of outline.faces)
    for (const vertex of face.isBent && !face.isDetail ? face.corners : [])
      for (let node = 3 * vertex; node < 3 * vertex + 3; node++)
        limit(node, outline.curvatureAlong(face, pointAt(frames, node)));
  for (const { corners, tangent, curvature, isDetail } of outline.creases)
    for (const vertex of isDetail ? [] : corners)
      limit(3 * vertex + nearestAxis(frames, vertex, tangent).axis, curvature);
  const spacings = fitSpacings(links, wanted, limits);

  const [centre, inward] = [new Float64Array(3), new Float64Array(3)];
  outline.faces.forEach(({ corners, normal, isDetail }, face) => {
    if (isDetail) return;
    triangleCentre(outline.positions, corners[0], corners[1], corners[2], centre);
    inward.set(times(normal, -1));
    const beyond = outline.faces[faceTree.cast(centre, inward, sizes[corners[0]], face)];
    const share = faceTree.distance / sizes[corners[0]];
    const isPlate = (side: Face): boolean => !side.isBent && side.width > sizes[corners[0]];
    if (!beyond || share < (isPlate(outline.faces[face]) && isPlate(beyond) ? THINNEST_PLATE : THINNEST_WALL)) return;
    for (const vertex of [...corners, ...beyond.corners]) {
      const { axis, cosine } = nearestAxis(frames, vertex, normal);
      if (
        Math.min(cosine, nearestAxis(frames, vertex, beyond.normal).cosine) > ALIGNED &&
        nearestAxis(frames, vertex, beyond.normal).axis === axis
      )
        spacings[3 * vertex + axis] = Math.min(spacings[3 * vertex + axis], faceTree.distance);
    }
  });
  return spacings;
}
