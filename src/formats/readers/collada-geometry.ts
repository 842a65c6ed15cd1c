import earcut from 'earcut';
import type { Labels } from '../../base/types.js';
import { CUT_SHORT, DAMAGED, grouped, quoted } from '../source.js';
import { unrolled } from '../strips.js';
import { outOfRange, SurfaceBuilder } from '../surface-builder.js';
import type { ColladaDocument, Element } from './collada-document.js';

export interface Shape {
  positions: Float64Array;
  triangles: Uint32Array;
  /** The name under which each triangle's material is bound where the geometry is used. */
  symbols: Labels | undefined;
}

const FACE_LISTS = ['triangles', 'polylist', 'polygons', 'tristrips', 'trifans'];

/** The triangles of a geometry, or nothing if it is no mesh. */
export function readGeometry(geometry: Element, document: ColladaDocument): Shape[] {
  const { source } = document;
  const mesh = geometry.child('mesh');
  if (!mesh) source.warn('splines, convex hulls and boundary representations were left out');
  if (mesh?.child('lines') ?? mesh?.child('linestrips')) source.warn('points and lines were left out');
  const lists = mesh?.children.filter(({ name }) => FACE_LISTS.includes(name)) ?? [];
  if (!mesh || lists.length === 0) return [];
  const inputs = mesh.children.flatMap((child) => child.all('input'));
  if (inputs.some(({ attributes }) => attributes.semantic === 'NORMAL')) source.leaveOutNormals();
  const positions = positionsOf(mesh, document);
  const builder = new SurfaceBuilder(source);
  for (const coordinate of positions) builder.coordinates.push(coordinate);
  for (const list of lists) {
    builder.useGroup(list.attributes.material ?? '');
    addFaces(list, positions, builder);
  }
  const { triangles, tags } = builder.finish();
  return [{ positions, triangles, symbols: tags }];
}

function inputOf(owner: Element, semantic: string): Element {
  const input = owner.all('input').find(({ attributes }) => attributes.semantic?.toUpperCase() === semantic);
  return input ?? owner.fail(`has no ${semantic} input; ${DAMAGED}`);
}

/** An accessor steps through an array. Those of its parameters that have no name are passed over. */
function positionsOf(mesh: Element, document: ColladaDocument): Float64Array {
  const vertices = mesh.child('vertices') ?? mesh.fail(`has no vertices; ${DAMAGED}`);
  const data = document.target(inputOf(vertices, 'POSITION'), 'source', mesh);
  const accessor = data.child('technique_common')?.child('accessor') ?? data.fail(`has no accessor; ${DAMAGED}`);
  const values = (data.child('float_array') ?? document.target(accessor, 'source', mesh)).numbers();
  const named = accessor.all('param').flatMap(({ attributes }, i) => (attributes.name ? i : []));
  const axes = named.length >= 3 ? named : [0, 1, 2];
  const [count, offset, stride] = [
    accessor.whole('count', 0),
    accessor.whole('offset', 0),
    accessor.whole('stride', 3),
  ];
  if (stride <= axes[2]) accessor.fail('has fewer than three coordinates a vertex; export the model in 3D');
  if (count > 0 && offset + (count - 1) * stride + axes[2] >= values.length)
    accessor.fail(`counts ${grouped(count)} vertices in ${grouped(values.length)} numbers; ${CUT_SHORT}`);
  return new Float64Array(3 * count).map((_, i) => values[offset + Math.floor(i / 3) * stride + axes[i % 3]]);
}

function addFaces(list: Element, positions: Float64Array, builder: SurfaceBuilder): void {
  const { name } = list;
  // Each corner has an index for every input that has an offset of its own, such as normals.
  const stride = 1 + list.all('input').reduce((most, input) => Math.max(most, input.whole('offset', 0)), 0);
  const offset = inputOf(list, 'VERTEX').whole('offset', 0);
  const cornersOf = (element: Element): number[] => {
    const indices = element.numbers();
    if (indices.length % stride !== 0) element.fail(`ends in the middle of a corner; ${DAMAGED}`);
    return Array.from({ length: indices.length / stride }, (_, i) => {
      const index = indices[stride * i + offset];
      const isVertex = Number.isInteger(index) && index >= 0 && index < builder.vertexCount;
      return isVertex ? index : element.fail(outOfRange(index, builder.vertexCount, 0));
    });
  };
  const addTriangles = (corners: ArrayLike<number>): void => {
    for (let i = 0; i < corners.length; i += 3) builder.triangle(corners[i], corners[i + 1], corners[i + 2]);
  };
  const runs = list.all('p').map(cornersOf);
  if (name === 'triangles' || name === 'polylist') {
    const corners = runs.flat();
    const sizes =
      name === 'polylist'
        ? (list.child('vcount')?.numbers() ?? [])
        : new Uint8Array(Math.ceil(corners.length / 3)).fill(3);
    let at = 0;
    for (const size of sizes)
      builder.polygon(corners.slice(at, (at += Number.isInteger(size) && size >= 0 ? size : NaN)));
    if (at !== corners.length)
      list.fail(`has ${grouped(corners.length)} corners, which its faces do not add up to; ${DAMAGED}`);
    if (sizes.length < list.whole('count', 0))
      list.fail(`has ${grouped(sizes.length)} of ${quoted(list.attributes.count!)} faces; ${DAMAGED}`);
  } else if (name === 'polygons') {
    for (const corners of runs) builder.polygon(corners);
    for (const holed of list.all('ph'))
      addTriangles(aroundHoles([...holed.all('p'), ...holed.all('h')].map(cornersOf), positions));
  } else {
    for (const corners of runs) addTriangles(unrolled(corners, name === 'trifans'));
  }
}

/** The triangles of a polygon, which is the first loop, with holes. They turn as it does. */
function aroundHoles(loops: number[][], positions: Float64Array): number[] {
  const [outline = [], ...holes] = loops.filter((loop) => loop.length >= 3);
  const along = (vertex: number, axis: number): number =>
    positions[3 * vertex + (axis % 3)] - positions[3 * outline[0] + (axis % 3)];
  const areaAcross = (loop: number[], axis: number): number =>
    loop.reduce((sum, a, i) => {
      const b = loop[(i + 1) % loop.length];
      return sum + along(a, axis + 1) * along(b, axis + 2) - along(b, axis + 1) * along(a, axis + 2);
    }, 0);
  const normal = [0, 1, 2].map((axis) => areaAcross(outline, axis));
  const axis = normal.map(Math.abs).indexOf(Math.max(...normal.map(Math.abs)));
  const corners = [outline, ...holes].flat();
  let start = outline.length;
  const starts = holes.map((hole) => (start += hole.length) - hole.length);
  const flat = corners.flatMap((vertex) => [along(vertex, axis + 1), along(vertex, axis + 2)]);
  const triangles = earcut(flat, starts).map((corner) => corners[corner]);
  let area = 0;
  for (let i = 0; i < triangles.length; i += 3) area += areaAcross(triangles.slice(i, i + 3), axis);
  return area * normal[axis] < 0 ? triangles.reverse() : triangles;
}
