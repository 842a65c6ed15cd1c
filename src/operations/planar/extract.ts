import type { TriangleMesh } from '../../base/drawing.js';
import { distinctLabels } from '../../base/labels.js';
import type { Bends } from './curve.js';
import type { Domain } from './domain.js';
import { NONE, OUTSIDE } from './triangulation.js';

/** The regions' triangles in the result's units. Corners are numbered before the other nodes. */
export function extract(bends: Bends, { scene, regionNames }: Domain): TriangleMesh {
  const { editor } = bends;
  const { mesh, goals } = editor;
  const positions: number[] = [];
  const addNode = (x: number, y: number): number => positions.push(x * scene.toResult, y * scene.toResult, 0) / 3 - 1;
  const numbers = new Int32Array(mesh.vertexCount).fill(NONE);
  const numberOf = (vertex: number): number =>
    numbers[vertex] === NONE
      ? (numbers[vertex] = addNode(mesh.xy[2 * vertex], mesh.xy[2 * vertex + 1]))
      : numbers[vertex];

  const meshed = Array.from({ length: mesh.triangleCount }, (_, t) => t).filter((t) => mesh.isMeshed(t));
  const triangles = new Uint32Array(3 * meshed.length).map((_, i) =>
    numberOf(mesh.origins[3 * meshed[Math.floor(i / 3)] + (i % 3)]),
  );
  const shown = new Set(meshed.map((t) => mesh.labels[t]));
  const ids = new Map([...shown].sort((a, b) => a - b).map((label, id) => [label, id]));
  const regions = {
    ids: Uint32Array.from(meshed, (t) => ids.get(mesh.labels[t])!),
    names: [...ids.keys()].map((label) => regionNames[label]),
  };

  const borders = editor
    .borders()
    .sort((a, b) => mesh.marks[a] - mesh.marks[b] || editor.placeAhead(a) - editor.placeAhead(b));
  const isOuter = (edge: number): boolean => editor.chainOf(edge).sides.includes(OUTSIDE);
  const edges = [
    ...borders.filter(isOuter).map((edge) => (mesh.labelLeftOf(edge) === OUTSIDE ? mesh.twins[edge] : edge)),
    ...borders.filter((edge) => !isOuter(edge)),
  ];
  const boundary = Uint32Array.from(edges.flatMap((edge) => [numbers[mesh.origins[edge]], numbers[mesh.target(edge)]]));
  const tags = distinctLabels(edges.map((edge) => editor.chainOf(edge).tag));

  const nodesOn = new Map<number, number[]>();
  const nodesAlong = (edge: number): number[] => {
    if (!nodesOn.has(edge)) {
      const [xs, ys] = bends.along(edge);
      nodesOn.set(edge, xs.map((x, k) => addNode(x, ys[k]))); // prettier-ignore
      nodesOn.set(mesh.twins[edge], nodesOn.get(edge)!.toReversed());
    }
    return nodesOn.get(edge)!;
  };
  const middleOf = (t: number): number[] =>
    goals.order === 3 ? [addNode(bends.coordinates(t, 0)[9], bends.coordinates(t, 1)[9])] : [];
  const midNodes = goals.order > 1 && {
    triangles: Uint32Array.from(
      meshed.flatMap((t) => [...[0, 1, 2].flatMap((k) => nodesAlong(3 * t + k)), ...middleOf(t)]),
    ),
    boundary: Uint32Array.from(edges.flatMap(nodesAlong)),
  };
  return { positions: Float64Array.from(positions), triangles, boundary, regions, tags, ...(midNodes && { midNodes }) };
}
