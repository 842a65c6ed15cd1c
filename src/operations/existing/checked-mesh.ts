// Takes a caller's tetrahedral mesh in: checks it, orients it, and completes its labels.
import { IntList } from '../../../kernel/arrays.js';
import { TetsmithError } from '../../base/errors.js';
import { place } from '../../base/figures.js';
import { type SurfaceInput, checkIndices, checkLabels, checkPositions, frameOf } from '../../pipeline/intake.js';
import { type Faults, checkValidity } from '../../measure/validity.js';
import { isMixed } from '../../mesh/cells.js';
import { faceSlot, findNeighbours, otherSlot, tetOf } from '../../mesh/faces.js';
import { findFaces } from '../../mesh/find-faces.js';
import type { Frame } from '../../options/settings.js';
import type { Labels, VolumeMesh } from '../../base/types.js';
import { type MeshFields, checkFields } from './carry-fields.js';

/** A mesh of four-node tetrahedra from any program. Every `VolumeMesh` without `midNodes` is one. */
export interface MeshInput extends MeshFields {
  positions: ArrayLike<number>;
  /** All right-handed, or all left-handed. */
  tetrahedra: ArrayLike<number>;
  /** The faces that bear a tag. Outer faces and faces between regions that it leaves out are added. */
  boundary?: ArrayLike<number>;
  regions?: SurfaceInput['parts'];
  tags?: SurfaceInput['tags'];
  unit?: string;
  space?: VolumeMesh['space'];
}

/** A mesh whose `boundary` is complete, with how its elements hang together. Its arrays may be the caller's own. */
export interface LinkedMesh extends VolumeMesh {
  neighbours: Int32Array;
  /** For each face in `boundary`, the slot that it runs as; the first `outerCount` have nothing beyond. */
  slots: Int32Array;
  outerCount: number;
}

export interface CheckedMesh extends LinkedMesh {
  frame: Frame;
  /** The positions at the working scale. */
  scaled: Float64Array;
}

const FAULTS: Record<keyof Faults, string> = {
  flat: 'flat elements',
  inverted: 'elements that are turned inside out',
  folded: 'faces with two elements on one side',
  colliding: 'boundary faces that cross or touch, from an overlap, a hanging node or unmerged vertices',
  buried: 'pieces that lie inside others',
};

const bad = (message: string): TetsmithError => new TetsmithError('bad-input', message);

export function checkMesh(input: MeshInput): CheckedMesh {
  const positions = checkPositions(input?.positions);
  const indices = (name: 'tetrahedra' | 'boundary', size: number): Uint32Array => {
    const given = input[name] ?? [];
    if (given.length % size !== 0) throw bad(`${name} has ${given.length} indices, which is not a multiple of ${size}`);
    return checkIndices(name, given, positions.length / 3, 'vertices');
  };
  const tetrahedra = indices('tetrahedra', 4);
  const boundary = indices('boundary', 3);
  if (isMixed(input as VolumeMesh))
    throw bad('the mesh has other cells than tetrahedra; read it without keepCells, which splits them');
  if (tetrahedra.length === 0) throw bad('the input has no tetrahedra; mesh a surface first');
  if ((input as VolumeMesh).midNodes) throw bad('the mesh has ten-node elements; export it with four-node ones');
  const labels = (name: 'regions' | 'tags', count: number, what: string, fallback: string): Labels =>
    checkLabels(name, input[name], count, what) ?? { ids: new Uint32Array(count), names: count > 0 ? [fallback] : [] };
  const regions = labels('regions', tetrahedra.length / 4, 'tetrahedra', 'solid');
  const tags = labels('tags', boundary.length / 3, 'faces', 'surface');
  const frame = frameOf({ positions, triangles: tetrahedra });
  const mesh = {
    positions,
    tetrahedra: oriented(positions, tetrahedra),
    boundary,
    regions,
    tags,
    unit: input.unit,
    space: input.space,
  };
  const fields = checkFields(input, positions.length / 3, tetrahedra.length / 4);
  return { ...link(mesh), ...fields, frame, scaled: positions.map((x) => x * frame.scale) };
}

/** The elements right-handed, or an error that says where the mesh is tangled. */
function oriented(positions: Float64Array, tetrahedra: Uint32Array): Uint32Array {
  let { faults } = checkValidity(positions, tetrahedra);
  if (faults.inverted.count > tetrahedra.length / 8) {
    tetrahedra = tetrahedra.map((_, slot, corners) => corners[slot & 2 ? slot : otherSlot(slot, 1)]);
    // The other faults do not depend on orientation, but the few elements that disagree have yet to be found.
    if (faults.inverted.count < tetrahedra.length / 4) faults = checkValidity(positions, tetrahedra).faults;
    else faults.inverted = { count: 0 };
  }
  for (const [fault, what] of Object.entries(FAULTS)) {
    const { count, at } = faults[fault as keyof Faults];
    if (at) throw bad(`the mesh is tangled: it has ${what} (${count} in all), the first at ${place(at)}`);
  }
  return tetrahedra;
}

/** Finds the element of each listed face, adds the outer faces and interfaces not listed, and puts the outer first. */
export function link(mesh: VolumeMesh): LinkedMesh {
  const { tetrahedra, regions } = mesh;
  const corners = new Int32Array(tetrahedra.buffer, tetrahedra.byteOffset, tetrahedra.length);
  const neighbours = findNeighbours(corners, mesh.positions.length / 3);
  const isListed = new Uint8Array(corners.length);
  const names = [...mesh.tags.names];
  // Pairs of a slot and a tag.
  const outer = new IntList();
  const inner = new IntList();
  const add = (slot: number, tag: number): void => {
    const list = neighbours[slot] < 0 ? outer : inner;
    list.push(slot);
    list.push(tag);
  };
  findFaces(tetrahedra, mesh.boundary).forEach((slot, face) => {
    if (slot < 0) throw bad(`face ${face} of the boundary is not a side of any tetrahedron`);
    if (isListed[slot] || isListed[neighbours[slot]]) throw bad(`face ${face} of the boundary is listed twice`);
    isListed[slot] = 1;
    add(slot, mesh.tags.ids[face]);
  });
  const newTag = (name: string): number => (names.includes(name) ? newTag(`${name}_`) : names.push(name) - 1);
  let surfaceTag: number | undefined;
  let interfaceTag: number | undefined;
  for (let slot = 0; slot < corners.length; slot++) {
    const beyond = neighbours[slot];
    if (isListed[slot]) continue;
    if (beyond < 0) add(slot, (surfaceTag ??= newTag('surface')));
    else if (!isListed[beyond] && regions.ids[tetOf(slot)] > regions.ids[tetOf(beyond)])
      add(slot, (interfaceTag ??= newTag('interface')));
  }
  const outerCount = outer.length / 2;
  for (const item of inner.view()) outer.push(item);
  const slots = new Int32Array(outer.length / 2).map((_, face) => outer.items[2 * face]);
  const ids = new Uint32Array(slots.length).map((_, face) => outer.items[2 * face + 1]);
  const boundary = new Uint32Array(3 * slots.length).map((_, i) => corners[faceSlot(slots[(i / 3) | 0], i % 3)]);
  return { ...mesh, boundary, tags: { ...mesh.tags, ids, names }, neighbours, slots, outerCount };
}

/** The mesh without what `link` and `checkMesh` added to it. */
export function plainMesh({ positions, tetrahedra, boundary, regions, tags, unit, space }: VolumeMesh): VolumeMesh {
  return { positions, tetrahedra, boundary, regions, tags, unit, space };
}
