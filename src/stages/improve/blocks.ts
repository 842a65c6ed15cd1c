// Takes a block out of a mesh to be improved apart, and brings back what changed. Only reading goes on side by side.
import { IntList } from '../../../kernel/arrays.js';
import type { ExactPoint } from '../../../kernel/homogeneous.js';
import { IndexTable } from '../../../kernel/index-table.js';
import { select } from '../../../kernel/select.js';
import { copyPoint } from '../../../kernel/vectors.js';
import { DEAD, type Room, TetMesh, roomFor } from '../../mesh/tet-mesh.js';
import type { Partition } from '../../parallel/partition.js';
import { cornerOf, otherSlot, tetOf } from '../../mesh/faces.js';

/** A block has room to grow this many times over before its arrays are copied. */
const GROWTH = 2;

/** A mesh with no dead tetrahedra, as data. */
export type Whole = Room & Pick<TetMesh, 'positions' | 'featureTypes' | 'exact' | 'sheets'>;

/** What became of a block, in the block's own numbers. */
export interface Changes {
  /** The number in the whole of each vertex that the block began with. */
  vertices: Int32Array;
  /** By vertex, the new ones included. A new one that is not `used` any more may be left out of the whole. */
  positions: Float64Array;
  featureTypes: Uint8Array;
  used: Uint8Array;
  exact: Map<number, ExactPoint>;
  /** The tetrahedra that differ from what they were, in rising order, with all their entries. */
  tets: Int32Array;
  corners: Int32Array;
  neighbours: Int32Array;
  sources: Int32Array;
  regions: Int32Array;
  costs: Float64Array;
  /** The vertices whose surroundings still need work. */
  awake: Int32Array;
}

/** Copies out one block after another, into the same arrays: memory that has been used before is much the quicker. */
export class BlockTaker {
  /** The number in the whole of each of the present block's vertices and tetrahedra. */
  vertices: Int32Array = new Int32Array(0);
  tets: Int32Array = new Int32Array(0);
  private start: number = 0;
  private room: Room = roomFor(0, false);
  /** By vertex of the whole: its number in the block, plus one. */
  private readonly numbers: Int32Array;
  private readonly list: IntList = new IntList();

  constructor(
    private readonly whole: Whole,
    private readonly partition: Partition,
  ) {
    this.numbers = new Int32Array(whole.featureTypes.length);
  }

  /** Vertices keep their order, since the optimiser takes the newest for the likeliest to go. */
  take(block: number): TetMesh {
    const { whole, numbers, list } = this;
    const { members, starts } = this.partition;
    const tets = (this.tets = members.subarray((this.start = starts[block]), starts[block + 1]));
    for (let i = 0; i < this.vertices.length; i++) numbers[this.vertices[i]] = 0;
    list.clear();
    for (let i = 0; i < 4 * tets.length; i++) {
      const vertex = whole.corners[4 * tets[tetOf(i)] + cornerOf(i)];
      if (numbers[vertex] === 0) list.push(vertex);
      numbers[vertex] = 1;
    }
    const vertices = (this.vertices = list.toArray().sort());
    for (let i = 0; i < vertices.length; i++) numbers[vertices[i]] = i + 1;

    if (this.room.regions.length < 0.75 * GROWTH * tets.length) this.room = roomFor(GROWTH * tets.length, false);
    const { corners, neighbours, sources, regions } = this.room;
    for (let to = 0; to < 4 * tets.length; to++) {
      const from = 4 * tets[tetOf(to)] + cornerOf(to);
      corners[to] = numbers[whole.corners[from]] - 1;
      neighbours[to] = this.slotInBlock(whole.neighbours[from]);
      sources[to] = whole.sources[from];
      regions[tetOf(to)] = whole.regions[tetOf(from)];
    }
    const mesh = TetMesh.within(this.room, tets.length, select(whole.positions, 3, vertices));
    for (let i = 0; i < vertices.length; i++) mesh.featureTypes[i] = whole.featureTypes[vertices[i]];
    for (const [vertex, point] of whole.exact) if (numbers[vertex] > 0) mesh.exact.set(numbers[vertex] - 1, point);
    mesh.sheets = whole.sheets;
    return mesh;
  }

  /** How the mesh that `take` last gave has changed since. `costs` are those of its tetrahedra. */
  changesOf(mesh: TetMesh, costs: Float64Array, isAwake: (vertex: number) => boolean): Changes {
    const { list } = this;
    list.clear();
    for (let tet = 0; tet < mesh.tetCount; tet++)
      if (tet < this.tets.length ? this.differs(mesh, tet) : mesh.regions[tet] !== DEAD) list.push(tet);
    const tets = list.toArray();
    const rowsOf = (table: Int32Array): Int32Array => {
      const rows = new Int32Array(4 * tets.length);
      for (let i = 0; i < rows.length; i++) rows[i] = table[4 * tets[tetOf(i)] + cornerOf(i)];
      return rows;
    };
    list.clear();
    const used = new Uint8Array(mesh.vertexCount);
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      used[vertex] = +(mesh.anchors[vertex] >= 0);
      if (used[vertex] && isAwake(vertex)) list.push(vertex);
    }
    return {
      vertices: this.vertices.slice(),
      positions: mesh.positions.slice(0, 3 * mesh.vertexCount),
      featureTypes: mesh.featureTypes.slice(0, mesh.vertexCount),
      used,
      exact: mesh.exact,
      tets,
      corners: rowsOf(mesh.corners),
      neighbours: rowsOf(mesh.neighbours),
      sources: rowsOf(mesh.sources),
      regions: tets.map((tet) => mesh.regions[tet]),
      costs: select(costs, 1, tets),
      awake: list.toArray(),
    };
  }

  private slotInBlock(slot: number): number {
    const tet = slot < 0 ? -1 : this.partition.places[tetOf(slot)] - this.start;
    return tet >= 0 && tet < this.tets.length ? 4 * tet + cornerOf(slot) : -1;
  }

  /** Its neighbours do not count: whichever of them is new brings the link with it. */
  private differs({ corners, sources, regions }: TetMesh, tet: number): boolean {
    const { whole, numbers } = this;
    const at = 4 * this.tets[tet];
    for (let k = 0; k < 4; k++)
      if (corners[4 * tet + k] !== numbers[whole.corners[at + k]] - 1 || sources[4 * tet + k] !== whole.sources[at + k])
        return true;
    return regions[tet] !== whole.regions[tetOf(at)];
  }
}

/** Carries the changes of all blocks over to the whole. Returns which vertices are still awake. */
export function applyChanges(
  mesh: TetMesh,
  { members, starts, places }: Partition,
  all: Changes[],
  setCost: (tet: number, cost: number) => void,
): Uint8Array {
  const isChanged = new Uint8Array(mesh.tetCount);
  const eachOld = (visit: (tet: number, block: number) => void): void =>
    all.forEach(({ tets }, block) => {
      for (let i = 0; i < tets.length && starts[block] + tets[i] < starts[block + 1]; i++)
        visit(members[starts[block] + tets[i]], block);
    });
  eachOld((tet) => (isChanged[tet] = 1));
  // The faces on the seams wait for their other side, starting with those whose tetrahedra stay.
  const seamFaces = new IndexTable();
  eachOld((tet, block) => {
    const { corners, neighbours, anchors } = mesh;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
      const beyond = tetOf(neighbours[slot]);
      anchors[corners[slot]] = -1;
      if (beyond >= 0 && !isChanged[beyond] && (places[beyond] < starts[block] || places[beyond] >= starts[block + 1]))
        seamFaces.claimUnordered(
          corners[otherSlot(slot, 1)],
          corners[otherSlot(slot, 2)],
          corners[otherSlot(slot, 3)],
          neighbours[slot],
        );
    }
  });
  const typesBefore = mesh.featureTypes.slice();
  const awake = new IntList();
  mesh.exact.clear();
  all.forEach((changes, block) => {
    const vertices = applyToVertices(mesh, changes, typesBefore);
    for (const vertex of changes.awake) awake.push(vertices[vertex]);
    applyToTets(mesh, changes, members.subarray(starts[block], starts[block + 1]), vertices, seamFaces, setCost);
  });
  const isAwake = new Uint8Array(mesh.vertexCount);
  for (const vertex of awake.view()) isAwake[vertex] = 1;
  return isAwake;
}

/** Returns the number in the whole of each of the block's vertices. */
function applyToVertices(mesh: TetMesh, changes: Changes, typesBefore: Uint8Array): Int32Array {
  const { vertices, positions, featureTypes, used } = changes;
  const numbers = new Int32Array(featureTypes.length);
  numbers.set(vertices);
  for (let i = 0; i < numbers.length; i++) {
    if (!used[i]) continue;
    const isNew = i >= vertices.length;
    if (isNew) numbers[i] = mesh.addVertex(positions);
    copyPoint(positions, i, mesh.positions, numbers[i]);
    // A vertex on a seam is in several blocks, of which one may have raised its feature type.
    if (isNew || featureTypes[i] !== typesBefore[numbers[i]]) mesh.featureTypes[numbers[i]] = featureTypes[i];
  }
  for (const [vertex, point] of changes.exact) if (used[vertex]) mesh.exact.set(numbers[vertex], point);
  return numbers;
}

function applyToTets(
  mesh: TetMesh,
  changes: Changes,
  old: Int32Array,
  vertices: Int32Array,
  seamFaces: IndexTable,
  setCost: (tet: number, cost: number) => void,
): void {
  const { tets } = changes;
  const numbers = new Int32Array(Math.max(old.length, (tets.at(-1) ?? 0) + 1));
  numbers.set(old);
  for (let i = 0; i < tets.length; i++)
    if (tets[i] >= old.length) numbers[tets[i]] = mesh.allocateTet();
    else if (changes.regions[i] === DEAD) {
      mesh.regions[old[tets[i]]] = DEAD;
      mesh.releaseTet(old[tets[i]]);
    }
  const { corners, neighbours, sources, regions, anchors } = mesh;
  for (let i = 0; i < tets.length; i++) {
    if (changes.regions[i] === DEAD) continue;
    const tet = numbers[tets[i]];
    regions[tet] = changes.regions[i];
    setCost(tet, changes.costs[i]);
    for (let k = 0; k < 4; k++) anchors[(corners[4 * tet + k] = vertices[changes.corners[4 * i + k]])] = tet;
    for (let k = 0, slot = 4 * tet; k < 4; k++, slot++) {
      const beyond = changes.neighbours[4 * i + k];
      const mate =
        beyond >= 0
          ? 4 * numbers[tetOf(beyond)] + cornerOf(beyond)
          : seamFaces.claimUnordered(
              corners[otherSlot(slot, 1)],
              corners[otherSlot(slot, 2)],
              corners[otherSlot(slot, 3)],
              slot,
            );
      sources[slot] = changes.sources[4 * i + k];
      neighbours[slot] = mate === slot ? -1 : mate;
      if (mate !== slot) neighbours[mate] = slot;
    }
  }
}
