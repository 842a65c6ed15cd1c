import { IndexTable } from '../../../kernel/index-table.js';
import { IntList } from '../../../kernel/arrays.js';
import { partSizes } from '../../base/parted-mesh.js';
import { faceSlot, findNeighbours, otherSlot, tetOf } from '../../mesh/faces.js';
import type { OutputFile } from '../outputs.js';
import { type List, filesOf, groupFaces, listOf, loopText, pointEntries } from '../writers/openfoam.js';
import type { Joined } from './joined.js';

export function joinFoam(whole: Joined, name: string): OutputFile[] {
  const { mesh, faces } = whole;
  const inner = new InnerFaces(whole);
  const { patches, zones } = groupFaces(faces.tags, (face) => faces.beyond[face] < 0);
  const outer = patches.flatMap(({ items }) => items);
  const innerCount = (4 * whole.cellCount - outer.length) / 2;
  const list = (ofInner: (face: InnerFace) => string | number, ofOuter?: (face: number) => string | number): List => ({
    count: innerCount + (ofOuter ? outer.length : 0),
    *entries() {
      for (const face of inner) yield ofInner(face);
      if (ofOuter) for (const face of outer) yield ofOuter(face);
    },
  });
  const placed = zones.length > 0 ? placesOfListed(whole, inner) : undefined;
  return filesOf(name, {
    points: { count: mesh.vertexCount, entries: () => pointEntries(mesh.points()) },
    faces: list(
      ({ loop }) => loopText(loop),
      (face) => loopText([...faces.corners.subarray(3 * face, 3 * face + 3)]),
    ),
    owner: list(
      ({ owner }) => owner,
      (face) => faces.cells[face],
    ),
    neighbour: list(({ neighbour }) => neighbour),
    patches: patches.map(({ name, items }) => ({ name, count: items.length })),
    cellZones: whole.regions.map((region) => {
      const { pieces } = whole.byCell(Int32Array, 1, ({ first }, tet) => first + tet, region);
      function* entries(): Generator<number> {
        for (const piece of pieces()) yield* piece;
      }
      return { name: region.name, cells: { count: region.count, entries } };
    }),
    faceZones: zones.map(({ name, items }) => ({
      name,
      faces: listOf(items, (face) => placed!.places[face]),
      flips: listOf(items, (face) => placed!.flips[face]),
    })),
  });
}

interface InnerFace {
  /** Anticlockwise seen from the neighbour, which is the cell with the higher number. */
  loop: number[];
  owner: number;
  neighbour: number;
}

/** The inner faces in OpenFOAM's order. What lies beyond each seam is found once, and held. */
class InnerFaces {
  private readonly hullFaces: IndexTable = new IndexTable();
  /** By face of a part's hull: the last cell that has it. */
  private readonly lastCells: IntList = new IntList();

  constructor(private readonly whole: Joined) {
    for (const { corners, neighbours, first } of this.parts())
      for (let slot = neighbours.indexOf(-1); slot >= 0; slot = neighbours.indexOf(-1, slot + 1)) {
        const face = this.hullFace(corners, slot);
        if (face === this.lastCells.length) this.lastCells.push(0);
        this.lastCells.items[face] = first + tetOf(slot);
      }
  }

  /** The same object is given each time. */
  *[Symbol.iterator](): Generator<InnerFace> {
    const face: InnerFace = { loop: [0, 0, 0], owner: 0, neighbour: 0 };
    const beyond = [0, 0, 0, 0];
    for (const { corners, neighbours, first } of this.parts())
      for (let at = 0; at < corners.length; at += 4) {
        for (let k = 0, slot = at; k < 4; k++, slot++)
          beyond[k] =
            neighbours[slot] >= 0
              ? first + tetOf(neighbours[slot])
              : this.lastCells.items[this.hullFace(corners, slot)];
        face.owner = face.neighbour = first + tetOf(at);
        for (;;) {
          let next = -1;
          for (let k = 0; k < 4; k++)
            if (beyond[k] > face.neighbour && (next < 0 || beyond[k] < beyond[next])) next = k;
          if (next < 0) break;
          face.neighbour = beyond[next];
          for (let k = 0; k < 3; k++) face.loop[k] = corners[faceSlot(at + next, k)];
          yield face;
        }
      }
  }

  private hullFace(c: Int32Array, slot: number): number {
    return this.hullFaces.claimUnordered(
      c[otherSlot(slot, 1)],
      c[otherSlot(slot, 2)],
      c[otherSlot(slot, 3)],
      this.lastCells.length,
    );
  }

  private *parts(): Generator<{ corners: Int32Array; neighbours: Int32Array; first: number }> {
    const { mesh } = this.whole;
    let first = 0;
    for (const [index, size] of partSizes(mesh).entries()) {
      const { tetrahedra, numbers } = mesh.part(index);
      const own = new Int32Array(tetrahedra);
      yield { neighbours: findNeighbours(own, numbers.length), corners: own.map((vertex) => numbers[vertex]), first };
      first += size;
    }
  }
}

/** For each listed face that is inner: its place among OpenFOAM's faces, and whether it faces the other way there. */
function placesOfListed({ faces }: Joined, inner: InnerFaces): { places: Int32Array; flips: Uint8Array } {
  const { corners: c, cells } = faces;
  const listed = new IndexTable(cells.length);
  cells.forEach((_, face) => listed.claimUnordered(c[3 * face], c[3 * face + 1], c[3 * face + 2], face));
  const [places, flips] = [new Int32Array(cells.length), new Uint8Array(cells.length)];
  let place = 0;
  for (const { loop, owner } of inner) {
    const [low, high] = [Math.min(loop[0], loop[1], loop[2]), Math.max(loop[0], loop[1], loop[2])];
    const face = listed.get(low, loop[0] + loop[1] + loop[2] - low - high, high);
    if (face >= 0) [places[face], flips[face]] = [place, +(cells[face] !== owner)];
    place++;
  }
  return { places, flips };
}
