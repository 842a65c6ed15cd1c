// The nodes that correspond on opposite sides of a finished mesh, and the tags of those sides.
import { boundingBox } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { place } from '../../base/figures.js';
import { isHoleName, withoutUnused } from '../../base/labels.js';
import { pointAt } from '../../base/points.js';
import type { Labels, PeriodicPairs, Point, VolumeMesh } from '../../base/types.js';
import { boundaryLoops, lowestFirst } from '../../mesh/cells.js';
import { type Period, type Side, imageOn, isOn, sidesOf } from './sides.js';

/** A mesh whose sides match already, with the pairs along some axes. The sides are those of its bounding box. */
export function withPairs(mesh: VolumeMesh, axes: number[]): VolumeMesh {
  if (axes.length === 0) return mesh;
  const box = boundingBox(mesh.positions);
  return { ...mesh, periodic: axes.map((axis) => pairsOf(mesh, { axis, low: box[axis], high: box[3 + axis] })) };
}

/** Pairs the nodes by their coordinates, which must agree exactly, and checks that the faces agree too. */
export function pairsOf(mesh: VolumeMesh, period: Period): PeriodicPairs {
  const { positions, midNodes } = mesh;
  const loops = boundaryLoops(mesh);
  const sides = sidesOf(period);
  const faces = sides.map((side) => [...loops.keys()].filter((face) => isOn(side, positions, ...loops[face])));
  const nodesOf = (face: number): number[] => [
    ...loops[face],
    ...(midNodes?.boundary.subarray(3 * face, 3 * face + 3) ?? []),
  ];
  const nodes = faces.map((list) => [...new Set(list.flatMap(nodesOf))].sort((a, b) => a - b));
  const keyOf = (node: number): string => imageOn(sides[0], pointAt(positions, node)).join();
  const byKey = new Map(nodes[0].map((node) => [keyOf(node), node]));
  const refuse = (what: string, node: number): never => {
    const cause = `the ${what} at ${place(pointAt(positions, node))} has none opposite it; mesh the surface with --periodic`;
    throw new TetsmithError('bad-input', `the mesh is not periodic in ${'xyz'[period.axis]}: ${cause}`);
  };
  const lowOf = new Map(nodes[1].map((node) => [node, byKey.get(keyOf(node)) ?? refuse('node', node)]));
  const shapeOf = (loop: number[]): string => [loop, loop.toReversed()].map((way) => lowestFirst(way).join()).sort()[0];
  const highShapes = new Set(faces[1].map((face) => shapeOf(loops[face].map((node) => lowOf.get(node)!))));
  for (const face of faces[0]) if (!highShapes.has(shapeOf(loops[face]))) refuse('face', loops[face][0]);
  if (faces[0].length === 0 || faces[0].length !== faces[1].length)
    throw new TetsmithError(
      'bad-input',
      `the mesh is not periodic in ${'xyz'[period.axis]}: its ends have ${faces[0].length} and ${faces[1].length} faces`,
    );
  return {
    axis: (['x', 'y', 'z'] as const)[period.axis],
    translation: [0, 0, 0].with(period.axis, period.high - period.low) as Point,
    pairs: Uint32Array.from([...lowOf].flatMap(([high, low]) => [low, high])),
  };
}

/** Solvers pair sides by their tags. So those faces of a side whose tag goes beyond it become `xmin`, `xmax` and so on. */
export function withSideTags(mesh: VolumeMesh, periods: Period[], kept: string[]): Labels {
  const loops = boundaryLoops(mesh);
  const [ids, names] = [mesh.tags.ids.slice(), [...mesh.tags.names]];
  const facesOn = (side: Side): number[] =>
    [...loops.keys()].filter((face) => isOn(side, mesh.positions, ...loops[face]));
  for (const period of periods)
    for (const side of sidesOf(period)) {
      const faces = new Set(facesOn(side));
      const isSpread = new Set(mesh.tags.ids.filter((_, face) => !faces.has(face)));
      const name = `${'xyz'[side.axis]}${side.inward > 0 ? 'min' : 'max'}`;
      for (const face of faces) {
        const own = names[ids[face]];
        if (kept.includes(own) || !(isSpread.has(ids[face]) || isHoleName(own))) continue;
        ids[face] = names.includes(name) ? names.indexOf(name) : names.push(name) - 1;
      }
    }
  return withoutUnused({ ids, names });
}
