// Nested refinement of a mesh of triangles by the four-triangles longest-edge partition (Rivara and Iribarren).
import { nextCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { squaredDistance, triangleArea } from '../../../kernel/vectors.js';
import type { TriangleMesh } from '../../base/drawing.js';
import { TetsmithError } from '../../base/errors.js';
import { place } from '../../base/figures.js';
import { UNNAMED_BODY, oneLabel, relabelled, withNumbers } from '../../base/labels.js';
import type { Warning } from '../../base/report.js';
import { triangleSigns } from '../../measure/triangle-validity.js';
import { centreOfTriangle } from '../../measure/triangle-quality.js';
import { TriangleSides, boundaryOf } from '../../mesh/triangle-edges.js';
import { checkOptions } from '../../options/definition.js';
import { type Fields, REFINE_OPTIONS, type RefineOptions } from '../../options/existing-options.js';
import { type Frame, resolveSettings } from '../../options/settings.js';
import {
  type SurfaceInput,
  checkElementLimit,
  checkIndices,
  checkLabels,
  checkPositions,
  frameOf,
} from '../../pipeline/intake.js';
import { sizeFieldOf } from './sizes.js';
import { OUTSIDE } from './triangulation.js';

/** A mesh of triangles in the plane z = 0, from any program. */
export interface TriangleMeshInput {
  /** x, y and z of each vertex. */
  positions: ArrayLike<number>;
  /** Three vertex indices a triangle, counted from zero. */
  triangles: ArrayLike<number>;
  regions?: SurfaceInput['tags'];
  /** Two vertex indices for each edge that has a tag. */
  boundary?: ArrayLike<number>;
  tags?: SurfaceInput['tags'];
  midNodes?: TriangleMesh['midNodes'];
  unit?: string;
}

/** A mesh that is nested in another, whose vertices come first and in their order. */
export interface RefinedTriangles extends TriangleMesh {
  /** For each triangle, the one of the original mesh that it lies in. */
  parents: Uint32Array;
  fields: Fields<Float64Array>;
  /** Present only where an option was not known. */
  warnings?: Warning[];
}

/** Each triangle that is listed or too large becomes four. Its neighbours are halved across their longest sides to conform. */
export function refineTriangles(input: TriangleMeshInput, options: RefineOptions): RefinedTriangles {
  const { elements, edgeLength, sizing, maxElements } = options ?? {};
  if (!elements && edgeLength === undefined && !sizing)
    throw new TetsmithError('bad-option', 'nothing says what to refine; give an edge length, a sizing or elements');
  const warnings = checkOptions(REFINE_OPTIONS, options);
  const original = checkTriangleMesh(input);
  const count = original.triangles.length / 3;
  const frame = frameOf(original);
  const settings = resolveSettings({ edgeLength: edgeLength ?? '200%', maxElements }, frame);
  let area = 0;
  for (let at = 0; at < 3 * count; at += 3)
    area += triangleArea(
      original.positions,
      original.triangles[at],
      original.triangles[at + 1],
      original.triangles[at + 2],
    );
  checkElementLimit(area / (Math.sqrt(3) / 4) / (settings.edgeLength / frame.scale) ** 2, settings);
  const isTooLarge = sizeTest(original, frame, settings.edgeLength, options);

  const fields = Object.entries(options.fields ?? {}).map(([name, values]): [string, Float64Array] => {
    if (values.length > 0 && (3 * values.length) % original.positions.length === 0)
      return [name, Float64Array.from(values)];
    const vertices = original.positions.length / 3;
    throw new TetsmithError(
      'bad-input',
      `the field ${JSON.stringify(name)} has ${values.length} values for ${vertices} vertices`,
    );
  });
  let mesh: RefinedTriangles = {
    ...original,
    parents: new Uint32Array(count).map((_, i) => i),
    fields: Object.fromEntries(fields),
  };
  for (let listed = new Set(checkIndices('elements', elements ?? [], count, 'elements')); ; listed = new Set()) {
    const chosen = [...mesh.parents.keys()].filter((triangle) => listed.has(triangle) || isTooLarge(mesh, triangle));
    if (chosen.length === 0) return { ...mesh, ...(warnings.length > 0 && { warnings }) };
    checkElementLimit(mesh.parents.length + 3 * chosen.length, settings);
    mesh = partition(mesh, chosen);
  }
}

function checkTriangleMesh(input: TriangleMeshInput): TriangleMesh {
  const bad = (message: string): TetsmithError => new TetsmithError('bad-input', message);
  if (input.midNodes) throw bad('the mesh has curved triangles, and only straight ones can be refined');
  if ((input as TriangleMesh).quadrilaterals?.length)
    throw bad('the mesh has quadrilaterals, and only triangles can be refined');
  const positions = checkPositions(input.positions);
  const [triangles, edges] = (['triangles', 'boundary'] as const).map((key) =>
    checkIndices(key, input[key] ?? [], positions.length / 3, 'vertices'),
  );
  if (triangles.length === 0 || triangles.length % 3 !== 0)
    throw bad(`there are ${triangles.length} corners, which is not three for each of some triangles`);
  if (positions.some((z, i) => i % 3 === 2 && z !== 0)) throw bad('the triangles are not all in the plane z = 0');
  const regions =
    checkLabels('regions', input.regions, triangles.length / 3, 'triangles') ??
    oneLabel(triangles.length / 3, UNNAMED_BODY);
  const given = checkLabels('tags', input.tags, edges.length / 2, 'edges');
  // Some programs list all corners clockwise.
  const signs = triangleSigns(positions, triangles);
  const turned = triangles.map((_, at) => triangles[signs[0] < 0 ? at - (at % 3) + ((3 - (at % 3)) % 3) : at]);
  const listed = Array.from(given?.ids ?? [], (id, i): [number, number, string] => [
    edges[2 * i],
    edges[2 * i + 1],
    given!.names[id],
  ]);
  const { boundary, tags } = boundaryOf({ triangles: turned, regions }, listed);
  const numbered = withNumbers(tags, (name) => given?.numbers?.[given.names.indexOf(name)]);
  const mesh = { positions, triangles: turned, boundary, regions, tags: numbered, unit: input.unit };
  const unsound = signs.findIndex((sign) => sign * signs[0] <= 0);
  if (unsound >= 0)
    throw bad(`the triangle at ${place(centreOfTriangle(mesh, unsound).slice(0, 2))} is flat or inverted`);
  return mesh;
}

/** Whether a triangle has a side longer than is asked for at its corners or its centre. */
function sizeTest(
  original: TriangleMesh,
  frame: Frame,
  edgeLength: number,
  { sizing }: RefineOptions,
): (mesh: TriangleMesh, triangle: number) => boolean {
  const { boundary, regions, tags } = original;
  const sides = new TriangleSides(original.triangles);
  const borders = Array.from(tags.ids, (id, edge) => {
    const [a, b] = boundary.subarray(2 * edge, 2 * edge + 2);
    const [xs, ys] = [0, 1].map((k) => [a, b].map((vertex) => original.positions[3 * vertex + k] * frame.scale));
    const labels = [sides.from(a, b), sides.from(b, a)].map((side) =>
      side < 0 ? OUTSIDE : regions.ids[triangleOf(side)],
    );
    return { xs, ys, tag: tags.names[id], sides: labels };
  });
  const sizeAt = sizeFieldOf({ frame, regionNames: regions.names, borders }, edgeLength, { sizing });
  return (mesh, triangle) => {
    const { positions, triangles } = mesh;
    const longest = Math.sqrt(squaredLength(mesh, longestSide(mesh, triangle))) * frame.scale;
    const corners = Array.from(triangles.subarray(3 * triangle, 3 * triangle + 3), (v) => [
      positions[3 * v],
      positions[3 * v + 1],
    ]);
    return [...corners, centreOfTriangle(mesh, triangle)].some(
      ([x, y]) => longest > sizeAt(x * frame.scale, y * frame.scale, mesh.regions.ids[triangle]),
    );
  };
}

function squaredLength({ positions, triangles }: TriangleMesh, side: number): number {
  return squaredDistance(positions, triangles[side], triangles[nextCorner(side)]);
}

function longestSide(mesh: TriangleMesh, triangle: number): number {
  let best = 3 * triangle;
  for (let side = best + 1; side < 3 * triangle + 3; side++)
    if (squaredLength(mesh, side) > squaredLength(mesh, best)) best = side;
  return best;
}

/** Halves all sides of the chosen triangles, and the longest side of every triangle that has any side halved. */
function partition(mesh: RefinedTriangles, chosen: number[]): RefinedTriangles {
  const sides = new TriangleSides(mesh.triangles);
  const firstNew = mesh.positions.length / 3;
  const middles = new IndexTable(3 * chosen.length);
  const middleOf = (a: number, b: number): number => middles.get(Math.min(a, b), Math.max(a, b), 0);
  const halved: [number, number][] = [];
  for (const pending = chosen.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]); pending.length > 0;) {
    const side = pending.pop()!;
    const [a, b] = sides.endsOf(side);
    if (middleOf(a, b) >= 0) continue;
    middles.claim(Math.min(a, b), Math.max(a, b), 0, firstNew + halved.push([a, b]) - 1);
    if (sides.twinOf(side) >= 0) pending.push(longestSide(mesh, triangleOf(sides.twinOf(side))));
  }

  const triangles: number[] = [];
  const origins: number[] = [];
  /** Halves the side from a to b, if it is to be. */
  const add = (a: number, b: number, c: number, origin: number): void => {
    const middle = middleOf(a, b);
    triangles.push(...(middle < 0 ? [a, b, c] : [a, middle, c, middle, b, c]));
    while (3 * origins.length < triangles.length) origins.push(origin);
  };
  for (let triangle = 0; triangle < mesh.parents.length; triangle++) {
    const side = longestSide(mesh, triangle);
    const [[a, b], [, c]] = [sides.endsOf(side), sides.endsOf(nextCorner(side))];
    if (middleOf(a, b) < 0)
      add(mesh.triangles[3 * triangle], mesh.triangles[3 * triangle + 1], mesh.triangles[3 * triangle + 2], triangle);
    else {
      add(c, a, middleOf(a, b), triangle);
      add(b, c, middleOf(a, b), triangle);
    }
  }
  const boundary: number[] = [];
  const tagIds = Array.from(mesh.tags.ids).flatMap((id, edge) => {
    const [a, b] = mesh.boundary.subarray(2 * edge, 2 * edge + 2);
    const middle = middleOf(a, b);
    boundary.push(...(middle < 0 ? [a, b] : [a, middle, middle, b]));
    return middle < 0 ? [id] : [id, id];
  });
  const interpolated = (values: Float64Array): Float64Array => {
    const width = values.length / firstNew;
    const all = new Float64Array(values.length + width * halved.length);
    all.set(values);
    halved.forEach(([a, b], i) => {
      for (let k = 0; k < width; k++)
        all[values.length + width * i + k] = (values[width * a + k] + values[width * b + k]) / 2;
    });
    return all;
  };
  return {
    ...mesh,
    positions: interpolated(mesh.positions),
    triangles: Uint32Array.from(triangles),
    boundary: Uint32Array.from(boundary),
    regions: relabelled(
      mesh.regions,
      Uint32Array.from(origins, (origin) => mesh.regions.ids[origin]),
    ),
    tags: relabelled(mesh.tags, Uint32Array.from(tagIds)),
    parents: Uint32Array.from(origins, (origin) => mesh.parents[origin]),
    fields: Object.fromEntries(Object.entries(mesh.fields).map(([name, values]) => [name, interpolated(values)])),
  };
}
