import { IntList } from '../../../kernel/arrays.js';
import { normalise, squaredDistance, triangleNormal } from '../../../kernel/vectors.js';
import { DEAD, NO_SOURCE, OUTSIDE } from '../../mesh/tet-mesh.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { DEGENERATE, RELAX_FEATURES } from './constraints.js';
import type { Operations } from './operations.js';
import { awayFromAll } from './enclosing-cone.js';

/** Where the solid pinches, its sides are drawn this many epsilons apart, or as far as the elements there allow. */
const SEPARATION = 0.5;

/** The tetrahedra around a vertex that hang together on one side of the boundary, and the faces that bound them. */
interface Sector {
  isSolid: boolean;
  /** The vertex's slots. */
  slots: number[];
  /** Two vertices, anticlockwise after the centre seen from outside the sector, and a slot in the sector. */
  walls: [number, number, number][];
}

/**
 * Makes the boundary a manifold, by position as well as by index. A pinched vertex gets a copy that is drawn into one
 * sector around it, and the room that leaves goes to the other side. A pinched edge is split first, which turns it into
 * pinched vertices. Returns how many pinches are left.
 */
export function resolvePinches(operations: Operations, rounds: number = 8): number {
  const { mesh } = operations;
  const resolver = new Resolver(operations);
  let pinched = resolver.boundaryVertices().filter((vertex) => resolver.isPinched(vertex));
  for (let round = 0; round < rounds && pinched.length > 0; round++) {
    const firstNew = mesh.vertexCount;
    for (const vertex of pinched) resolver.openEdges(vertex);
    for (const vertex of pinched) while (resolver.openVertex(vertex));
    for (let vertex = firstNew; vertex < mesh.vertexCount; vertex++) pinched.push(vertex);
    pinched = pinched.filter((vertex) => mesh.anchors[vertex] >= 0 && resolver.isPinched(vertex));
  }
  return pinched.length;
}

class Resolver {
  private readonly slots: IntList = new IntList();
  private readonly point: Float64Array = new Float64Array(3);

  constructor(private readonly operations: Operations) {}

  /** The vertices of the boundary that could be pinched: it takes two fans of at least three faces. */
  boundaryVertices(): number[] {
    const { mesh } = this.operations;
    const { sources, regions, corners } = mesh;
    const faces = new Int32Array(mesh.vertexCount);
    const found: number[] = [];
    for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
      if (sources[slot] !== NO_SOURCE && regions[tetOf(slot)] > OUTSIDE && mesh.regionBeyond(slot) === OUTSIDE)
        for (let k = 1; k < 4; k++)
          if (++faces[corners[otherSlot(slot, k)]] === 6) found.push(corners[otherSlot(slot, k)]);
    return found.sort((a, b) => a - b);
  }

  /** Whether the boundary's faces at a vertex fail to make one simple loop. */
  isPinched(vertex: number): boolean {
    const { mesh, star } = this.operations;
    star.gather(vertex);
    const { items, length } = star.fan;
    let start = -1;
    let faces = 0;
    for (let at = 0; at < length; at += 3)
      if (mesh.regionBeyond(items[at + 2]) === OUTSIDE) {
        faces++;
        start = at;
      }
    for (let here = start; faces > 0; faces--) {
      let next = -1;
      for (let at = 0; at < length; at += 3) {
        if (items[at] !== items[here + 1] || mesh.regionBeyond(items[at + 2]) !== OUTSIDE) continue;
        if (next >= 0) return true;
        next = at;
      }
      if (next === start && faces > 1) return true;
      here = next;
    }
    return false;
  }

  openEdges(vertex: number): void {
    const ends = this.sectors(vertex).flatMap(({ isSolid, walls }) => (isSolid ? walls.map(([a]) => a) : []));
    for (const end of new Set(ends.filter((a, i) => ends.indexOf(a) !== i))) {
      const middle = this.operations.splitEdge(vertex, end, 0.5, Infinity);
      if (middle >= 0) while (this.openVertex(middle, true));
      else this.loosen(vertex);
    }
  }

  /** An element that is flat but for rounding cannot be split. Flips and moves clear it for the next attempt. */
  private loosen(vertex: number): void {
    const { mesh, editor, star, flipper, smoother } = this.operations;
    star.gather(vertex);
    for (const slot of star.slots.toArray()) {
      if (
        mesh.regions[tetOf(slot)] === DEAD ||
        editor.costs[tetOf(slot)] < DEGENERATE ||
        flipper.improve(tetOf(slot), RELAX_FEATURES)
      )
        continue;
      for (let k = 0; k < 4; k++) {
        star.gather(mesh.corners[otherSlot(slot, k)]);
        smoother.smooth(star, false, RELAX_FEATURES);
      }
    }
  }

  /** Draws one sector away from a pinched vertex. Returns whether it did. */
  openVertex(vertex: number, isOnEdge: boolean = false): boolean {
    const sectors = this.sectors(vertex);
    if (sectors.length <= 2) return false;
    const ends = sectors.flatMap(({ isSolid, walls }) => (isSolid ? walls.map(([a]) => a) : []));
    if (!isOnEdge && new Set(ends).size < ends.length) return false;
    // Drawing back the solid leaves thin elements outside, where they do no harm.
    const discs = sectors
      .filter(isDisc)
      .sort((a, b) => Number(b.isSolid) - Number(a.isSolid) || a.slots.length - b.slots.length);
    return (
      discs.some((sector) => this.drawInto(vertex, sector)) ||
      (!isOnEdge && discs.length > 0 && this.cutOffTip(vertex, discs[0]))
    );
  }

  private sectors(vertex: number): Sector[] {
    const { mesh } = this.operations;
    mesh.star(vertex, this.slots);
    const waiting = new Set(this.slots.view());
    const sectors: Sector[] = [];
    for (const seed of waiting) {
      const sector: Sector = { isSolid: mesh.regions[tetOf(seed)] !== OUTSIDE, slots: [seed], walls: [] };
      waiting.delete(seed);
      for (const slot of sector.slots)
        for (let k = 1; k < 4; k++) {
          const beyond = tetOf(mesh.neighbours[otherSlot(slot, k)]);
          if ((mesh.regions[beyond] !== OUTSIDE) !== sector.isSolid)
            sector.walls.push([
              mesh.corners[otherSlot(slot, k === 1 ? 3 : k - 1)],
              mesh.corners[otherSlot(slot, k === 3 ? 1 : k + 1)],
              otherSlot(slot, k),
            ]);
          else if (waiting.delete(mesh.slotOf(beyond, vertex))) sector.slots.push(mesh.slotOf(beyond, vertex));
        }
      sectors.push(sector);
    }
    return sectors;
  }

  /** The direction that leads farthest from all of a sector's walls. */
  private inwardDirection(vertex: number, { walls }: Sector): Float64Array {
    const normals = walls.map(([a, b]) => {
      const normal = new Float64Array(3);
      triangleNormal(this.operations.mesh.positions, vertex, b, a, normal);
      normalise(normal);
      return normal;
    });
    return awayFromAll(normals);
  }

  private drawInto(vertex: number, sector: Sector): boolean {
    const { mesh, editor, constraints } = this.operations;
    const direction = this.inwardDirection(vertex, sector);
    const shortest = Math.min(...sector.walls.map(([a]) => squaredDistance(mesh.positions, vertex, a)));
    let distance = Math.min(SEPARATION * constraints.epsilon, Math.sqrt(shortest) / 4);
    for (let attempt = 0; attempt < 12; attempt++, distance /= 2) {
      for (let k = 0; k < 3; k++) this.point[k] = mesh.positions[3 * vertex + k] + distance * direction[k];
      editor.tryAt(this.point);
      if (!this.describeDrawing(vertex, sector)) continue;
      editor.addVertex(this.point, editor.sizes[vertex], mesh.featureTypes[vertex]);
      editor.commit();
      return true;
    }
    return false;
  }

  /** Describes the replacement that puts the next new vertex, at the trial place, in a sector. Returns if it is valid. */
  private describeDrawing(vertex: number, { slots, walls }: Sector): boolean {
    const { mesh, editor, constraints } = this.operations;
    const { guard } = constraints;
    const { trial } = editor;
    const copy = mesh.vertexCount;
    editor.begin();
    guard.begin();
    for (const slot of slots) {
      const cost = editor.costWith(slot, trial, Infinity);
      if (cost === Infinity) return false;
      editor.remove(tetOf(slot));
      editor.addWith(slot, copy, cost);
      for (let k = 1; k < 4; k++) {
        const source = mesh.sources[otherSlot(slot, k)];
        if (!mesh.isSurface(source, mesh.regions[tetOf(slot)], mesh.regionBeyond(otherSlot(slot, k)))) continue;
        const [a, b] = [1, 2, 3].filter((i) => i !== k).map((i) => mesh.corners[otherSlot(slot, i)]);
        editor.tag(copy, a, b, source);
        guard.add(mesh.positions, trial, a, b, source);
      }
    }
    const region = mesh.regionBeyond(walls[0][2]);
    for (const [a, b, slot] of walls) {
      const cost = editor.measure.of(vertex, b, a, trial, region !== OUTSIDE, Infinity);
      if (cost === Infinity) return false;
      editor.add(vertex, b, a, copy, region, cost);
      if (mesh.regionBeyond(slot) !== region) editor.tag(vertex, a, b, mesh.sources[slot]);
    }
    return guard.allows(true);
  }

  /** For a sector so twisted that no point sees all its walls: hands a small tip of it over to the other side. */
  private cutOffTip(vertex: number, sector: Sector): boolean {
    const { operations } = this;
    const { mesh, editor, constraints } = operations;
    const { guard } = constraints;
    const source = Math.max(...sector.walls.map(([, , slot]) => mesh.sources[slot]));
    const region = mesh.regionBeyond(sector.walls[0][2]);
    const ends = new Set(sector.slots.flatMap((slot) => [1, 2, 3].map((k) => mesh.corners[otherSlot(slot, k)])));
    for (let radius = SEPARATION * constraints.epsilon, attempt = 0; attempt < 6; attempt++, radius /= 3) {
      editor.beginTrial();
      const cuts = [...ends].map((end) =>
        operations.splitEdge(
          vertex,
          end,
          Math.min(0.5, radius / Math.sqrt(squaredDistance(mesh.positions, vertex, end))),
          Infinity,
        ),
      );
      const tip = this.sectors(vertex).find(
        ({ isSolid, slots }) => isSolid === sector.isSolid && cuts.includes(mesh.corners[otherSlot(slots[0], 1)]),
      );
      editor.begin();
      guard.begin();
      for (const slot of tip?.slots ?? []) {
        const [a, b, c] = [1, 2, 3].map((k) => mesh.corners[otherSlot(slot, k)]);
        editor.remove(tetOf(slot));
        editor.add(vertex, a, b, c, region, editor.measure.of(vertex, a, b, c, region !== OUTSIDE, Infinity));
        editor.tag(a, b, c, source);
        guard.add(mesh.positions, a, b, c, source);
      }
      const isDone = tip !== undefined && !cuts.includes(-1) && guard.allows(true);
      if (isDone) editor.commit();
      editor.endTrial(isDone);
      if (isDone) return true;
    }
    return false;
  }
}

/** Whether a sector's walls make one simple loop. */
function isDisc({ walls }: Sector): boolean {
  const next = new Map(walls.map(([a, b]) => [a, b]));
  let steps = 1;
  for (let a = walls[0][1]; a !== walls[0][0] && steps <= walls.length; a = next.get(a)!) steps++;
  return next.size === walls.length && steps === walls.length;
}
