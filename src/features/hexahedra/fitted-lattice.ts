// The sites of a lattice that follows the shape.
import { triangleCentre } from '../../../kernel/vectors.js';
import { inner, pointAt, times } from '../../base/points.js';
import type { Point } from '../../base/types.js';
import { ALIGNED, type Guide, nearestAxis, smoothFrames } from './frames.js';
import { Links } from './links.js';
import { AT_CORNER, type Face } from './outline.js';
import { heldNodes, smoothPhases, turnsOf } from './phases.js';
import { type Node, type Site, Sites } from './sites.js';
import { LEAST_SHARE, fitSpacings } from './spacings.js';
import type { Survey } from './survey.js';
import { wholePoints } from './whole-points.js';

const MARGINS = { snap: 0.42, clearance: 0.42, isStrict: false };
/** In spacings: how near two sites may be, and how wide a gap must be for a site to be put into it. */
const LEAST_DISTANCE = 0.45;
const LEAST_GAP = 0.68;
/** The least thickness of a cell over its width: in a broad, flat plate, and in any other wall. */
const THINNEST_PLATE = 0.15;
const THINNEST_WALL = 0.45;
/** Two faces are the sides of a wall if their normals have a smaller cosine. */
const OPPOSED = -0.8;

/** A face of the surface, and the one across the solid from it, where that is nearer than the size. */
interface Wall {
  face: Face;
  beyond: Face;
  thickness: number;
  /** Whether one layer of cells can fill it. */
  isFilled: boolean;
}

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
  const walls = findWalls(survey, sites);
  for (const vertex of inUnfilledWalls(survey, walls)) sites.spare(vertex);
  const spacings = chooseSpacings(survey, links, walls);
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

  // Where the lattice has a singularity, or lies just outside the solid, each vertex offers the point that it sees nearest.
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

function findWalls({ outline, sizes }: Survey, { faceTree }: Sites): Wall[] {
  const [centre, inward] = [new Float64Array(3), new Float64Array(3)];
  return outline.faces.flatMap((face, index): Wall[] => {
    if (face.isDetail) return [];
    const [a, b, c] = face.corners;
    triangleCentre(outline.positions, a, b, c, centre);
    inward.set(times(face.normal, -1));
    const beyond = outline.faces[faceTree.cast(centre, inward, sizes[a], index)];
    if (!beyond) return [];
    const isPlate = [face, beyond].every(({ isBent, width }) => !isBent && width > sizes[a]);
    // In a plate the cells may be made narrower to suit it.
    const least = (isPlate ? LEAST_SHARE * THINNEST_PLATE : THINNEST_WALL) * sizes[a];
    return [{ face, beyond, thickness: faceTree.distance, isFilled: faceTree.distance >= least }];
  });
}

/**
 * The vertices that lie only on walls too thin for the lattice. Its long edges would leave flat tetrahedra there, which
 * the optimiser could mend only by thickening the wall.
 */
function inUnfilledWalls({ outline }: Survey, walls: Wall[]): Set<number> {
  const thin = new Set(
    walls
      .filter((wall) => !wall.isFilled && inner(wall.face.normal, wall.beyond.normal) < OPPOSED)
      .map(({ face }) => face),
  );
  const vertices = new Set([...thin].flatMap(({ corners }) => corners));
  for (const face of outline.faces)
    if (!face.isDetail && !thin.has(face)) for (const vertex of face.corners) vertices.delete(vertex);
  return vertices;
}

/** By node: what the sizes ask for, less where a bend needs shorter chords or a wall is thinner than that. */
function chooseSpacings(survey: Survey, links: Links, walls: Wall[]): Float32Array {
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
  const filled = walls.filter(({ isFilled }) => isFilled);
  for (const { face, thickness } of filled)
    for (const vertex of face.corners)
      for (let node = 3 * vertex; node < 3 * vertex + 3; node++)
        limits[node] = Math.min(limits[node], thickness / THINNEST_PLATE);
  const spacings = fitSpacings(links, wanted, limits);

  for (const { face, beyond, thickness } of filled)
    for (const vertex of [...face.corners, ...beyond.corners]) {
      const [one, other] = [face, beyond].map(({ normal }) => nearestAxis(frames, vertex, normal));
      if (Math.min(one.cosine, other.cosine) > ALIGNED && one.axis === other.axis)
        spacings[3 * vertex + one.axis] = Math.min(spacings[3 * vertex + one.axis], thickness);
    }
  return spacings;
}
