// The triangles of glTF's primitives, in the pose in which a viewer shows them before any animation.
import type { Accessor, Primitive } from '@gltf-transform/core';
import { DAMAGED } from '../source.js';
import { unrolled } from '../strips.js';
import { outOfRange } from '../surface-builder.js';
import { FAN, TRIANGLES } from './gltf-document.js';
import type { Json } from './gltf-json.js';
import { type SceneMesh, type Transform, transformed } from './scene.js';

export interface Pose {
  /** The weight of each morph target. */
  weights: number[];
  /** For a skinned mesh: what each joint does to the vertices that it holds. */
  joints?: Transform[] | undefined;
}

/** The numbers that an accessor stands for. */
export function valuesOf(accessor: Accessor): Float64Array {
  const stored = accessor.getArray()!;
  const values = Float64Array.from(stored);
  if (!accessor.getNormalized() || stored instanceof Float32Array) return values;
  const isSigned = stored instanceof Int8Array || stored instanceof Int16Array;
  const largest = 2 ** (8 * stored.BYTES_PER_ELEMENT - Number(isSigned)) - 1;
  return values.map((value) => Math.max(value / largest, -1));
}

/** `mesh` is the primitive's place in the file, for messages. */
export function posed(primitive: Primitive, { weights, joints }: Pose, mesh: Json): SceneMesh {
  let positions = valuesOf(primitive.getAttribute('POSITION')!);
  const count = positions.length / 3;
  const perVertex = (accessor: Accessor | null): Float64Array =>
    accessor?.getCount() === count ? valuesOf(accessor) : mesh.fail(`has attributes of unequal length; ${DAMAGED}`);
  for (const [i, target] of primitive.listTargets().entries()) {
    if (!weights[i] || !target.getAttribute('POSITION')) continue;
    perVertex(target.getAttribute('POSITION')).forEach((move, at) => (positions[at] += weights[i] * move));
  }
  if (joints) {
    const influences: Influences[] = [];
    for (let set = 0; primitive.getAttribute(`JOINTS_${set}`); set++)
      influences.push([`JOINTS_${set}`, `WEIGHTS_${set}`].map((name) => perVertex(primitive.getAttribute(name))));
    positions = skinned(positions, influences, joints, mesh);
  }

  const indices = primitive.getIndices()?.getArray() ?? new Uint32Array(count).map((_, i) => i);
  for (const index of indices)
    if (!Number.isInteger(index) || index < 0 || index >= count) mesh.fail(outOfRange(index, count, 0));
  const mode = primitive.getMode();
  if (mode === TRIANGLES && indices.length % 3 !== 0) mesh.fail(`ends in the middle of a triangle; ${DAMAGED}`);
  const tag = primitive.getMaterial()?.getName() ?? '';
  return { positions, triangles: mode === TRIANGLES ? indices : unrolled(indices, mode === FAN), tagOf: () => tag };
}

/** Four joints for each vertex, and their weights. */
type Influences = Float64Array[];

/** Stored weights are rounded, so their sum is divided out. A vertex that no joint holds stays where it is. */
function skinned(positions: Float64Array, influences: Influences[], joints: Transform[], mesh: Json): Float64Array {
  return positions.map((coordinate, at) => {
    const vertex = Math.floor(at / 3);
    let [sum, total] = [0, 0];
    for (const [indices, weights] of influences) {
      for (let k = 4 * vertex; k < 4 * vertex + 4; k++) {
        if (weights[k] === 0) continue;
        const joint = joints[indices[k]] ?? mesh.fail(`refers to joint ${indices[k]} of ${joints.length}; ${DAMAGED}`);
        sum += weights[k] * transformed(joint, positions, 3 * vertex, at % 3);
        total += weights[k];
      }
    }
    return total > 0 ? sum / total : coordinate;
  });
}
