import { CORNER, SMOOTH } from '../../../envelope/creases.js';
import { IntList, grown } from '../../../kernel/arrays.js';
import { dot, normalise, triangleNormal } from '../../../kernel/vectors.js';
import { HOLE, NO_SOURCE, OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { otherSlot, tetOf } from '../../mesh/faces.js';
import { CORNER_HOLDS, type Constraints, DEGENERATE } from './constraints.js';
import type { Editor } from './editor.js';
import { expectChanges } from '../../../kernel/fields.js';

/** Whether faces with these sources stand for different tags of the input. */
export function partsTags(patchIds: Int32Array, one: number, other: number): boolean {
  return one !== HOLE && other !== HOLE && patchIds[one] !== patchIds[other];
}

/** The tetrahedra around one vertex, and the faces of the surface among them. */
export class Star {
  vertex: number = -1;
  /** The vertex's slot in each tetrahedron. */
  readonly slots: IntList = new IntList();
  /** Three numbers a face: the vertices that follow this one, anticlockwise seen from the lower region, and its slot. */
  readonly fan: IntList = new IntList();
  /** The worst costs inside and outside the solid; 0 where there is no such tetrahedron. */
  worstInside: number = 0.5;
  worstOutside: number = 0.5;
  private readonly mesh: TetMesh;
  private found: Int32Array = new Int32Array(256);
  private readonly worst: Float64Array = new Float64Array(2);
  private readonly scratch: Float64Array = new Float64Array(3);

  constructor(
    private readonly editor: Editor,
    private readonly constraints: Constraints,
  ) {
    this.mesh = editor.mesh;
    expectChanges(this, 'found');
  }

  gather(vertex: number): void {
    const { mesh, slots, fan } = this;
    this.vertex = vertex;
    if (!mesh.stars.recall(vertex, slots, fan)) {
      mesh.star(vertex, slots);
      this.findFan();
      mesh.stars.store(vertex, slots, fan);
    }
    this.measure();
  }

  measure(): void {
    const { worst } = this;
    const { items, length } = this.slots;
    const { regions } = this.mesh;
    const { costs } = this.editor;
    worst[0] = worst[1] = 0;
    for (let i = 0; i < length; i++) {
      const tet = tetOf(items[i]);
      const side = +(regions[tet] === OUTSIDE);
      if (costs[tet] > worst[side]) worst[side] = costs[tet];
    }
    this.worstInside = worst[0];
    this.worstOutside = worst[1];
  }

  private findFan(): void {
    const { mesh, fan } = this;
    const { sources, regions, corners } = mesh;
    const { items, length } = this.slots;
    if (3 * length >= this.found.length) this.found = grown(this.found, 3 * length + 1);
    const { found } = this;
    // Branches here would be coin tosses, so each face is written down, as 4i + k, and kept if it counts.
    let count = 0;
    for (let i = 0; i < length; i++) {
      const slot = items[i];
      const isInside = +(regions[tetOf(slot)] !== OUTSIDE);
      for (let k = 1; k < 4; k++) {
        found[count] = 4 * i + k;
        count += isInside & +(sources[otherSlot(slot, k)] !== NO_SOURCE);
      }
    }
    fan.clear();
    for (let i = 0; i < count; i++) {
      const slot = items[found[i] >> 2];
      const k = found[i] & 3;
      // With the vertex first, its other slots 1, 2 and 3 are right-handed. Two bits for each k give the one before it.
      const before = (0b10_01_11_00 >> (2 * k)) & 3;
      if (mesh.leadsSurfaceFace(otherSlot(slot, k)))
        fan.push3(corners[otherSlot(slot, before)], corners[otherSlot(slot, k ^ before)], otherSlot(slot, k));
    }
  }

  /** How many faces of the surface have the edge from this vertex to another. */
  facesOn(other: number): number {
    const { items, length } = this.fan;
    let count = 0;
    for (let at = 0; at < length; at += 3) if (items[at] === other || items[at + 1] === other) count++;
    return count;
  }

  isCrease(other: number): boolean {
    const { mesh, vertex } = this;
    if (mesh.featureTypes[vertex] === SMOOTH || mesh.featureTypes[other] === SMOOTH) return false;
    const { items, length } = this.fan;
    let one = -1;
    let two = -1;
    for (let at = 0; at < length; at += 3) {
      if (items[at] !== other && items[at + 1] !== other) continue;
      if (two >= 0) return true;
      if (one < 0) one = at;
      else two = at;
    }
    if (two < 0) return one >= 0;
    const c = items[one] + items[one + 1] - other;
    const d = items[two] + items[two + 1] - other;
    return isCreaseBetween(
      mesh,
      this.constraints,
      vertex,
      other,
      c,
      d,
      mesh.sources[items[one + 2]],
      mesh.sources[items[two + 2]],
    );
  }

  /** Whether the vertex lies between two tags. Coverage samples cannot hold such a border, since it need not bend. */
  isBetweenTags(): boolean {
    const { items, length } = this.fan;
    const { sources, featureTypes } = this.mesh;
    const first = featureTypes[this.vertex] === SMOOTH ? HOLE : this.someSource();
    for (let at = 2; at < length && first !== HOLE; at += 3)
      if (partsTags(this.constraints.patchIds, first, sources[items[at]])) return true;
    return false;
  }

  /** Whether the vertex is a corner that nothing around it is bad enough to move. */
  isFirmCorner(): boolean {
    return (
      this.mesh.featureTypes[this.vertex] === CORNER &&
      this.worstInside < CORNER_HOLDS &&
      this.worstOutside < DEGENERATE
    );
  }

  /** Epsilon, or less where the surface at the vertex is that of a thin wall or a narrow gap. */
  tolerance(): number {
    const { items, length } = this.fan;
    const { epsilon, tolerances } = this.constraints;
    let least = epsilon;
    for (let at = 2; tolerances && at < length; at += 3)
      if (this.mesh.sources[items[at]] !== HOLE)
        least = Math.min(least, tolerances.needed[this.mesh.sources[items[at]]]);
    return least;
  }

  /** The source of some face that does not close a hole, or HOLE. */
  someSource(): number {
    const { items, length } = this.fan;
    for (let at = 2; at < length; at += 3)
      if (this.mesh.sources[items[at]] !== HOLE) return this.mesh.sources[items[at]];
    return HOLE;
  }

  /** Writes the unit normal of the surface, and returns a length typical of its faces. */
  normal(out: Float64Array): number {
    const { scratch } = this;
    const { items, length } = this.fan;
    out[0] = out[1] = out[2] = 0;
    for (let at = 0; at < length; at += 3) {
      triangleNormal(this.mesh.positions, this.vertex, items[at], items[at + 1], scratch);
      // The faces of a kept sheet are listed from either side.
      const sense = this.mesh.sheets && dot(out, scratch) < 0 ? -1 : 1;
      for (let k = 0; k < 3; k++) out[k] += sense * scratch[k];
    }
    return Math.sqrt((3 * normalise(out)) / length);
  }

  /** Whether a border between tags, where the surface does not bend, would stray with another vertex for this one. */
  movesBorder(replacement: number): boolean {
    if (!this.isBetweenTags()) return false;
    const { positions, sources } = this.mesh;
    const { creases, patchIds } = this.constraints;
    const { items, length } = this.fan;
    for (let one = 0; one < length; one += 3)
      for (let two = 0; two < length; two += 3) {
        const other = items[one];
        if (other !== items[two + 1] || other === replacement) continue;
        if (!partsTags(patchIds, sources[items[one + 2]], sources[items[two + 2]])) continue;
        if (creases.isSharp(positions, this.vertex, other, items[one + 1], items[two])) continue;
        if (creases.wouldLeave(positions, this.vertex, other, replacement)) return true;
      }
    return false;
  }

  /** Whether the envelope and its coverage samples allow another vertex to take this one's place in the surface. */
  allowsReplacement(replacement: number, thorough: boolean): boolean {
    const { positions, sources } = this.mesh;
    const { guard } = this.constraints;
    const { items, length } = this.fan;
    guard.begin();
    let holes = 0;
    for (let at = 0; at < length; at += 3) {
      const source = sources[items[at + 2]];
      holes += +(source === HOLE);
      guard.remove(positions, this.vertex, items[at], items[at + 1]);
      if (items[at] !== replacement && items[at + 1] !== replacement)
        guard.add(positions, replacement, items[at], items[at + 1], source);
    }
    if (!guard.allows(thorough, holes === 0)) return false;
    // Across a crack this ends the border between the input and the hole, which would otherwise stay a feature.
    if (thorough && holes > 0 && 3 * holes < length) guard.adoptHoles(this.someSource());
    return true;
  }
}

/** Whether the edge ab of the surface, between the faces abc and abd which have these sources, follows a crease. */
export function isCreaseBetween(
  mesh: Pick<TetMesh, 'positions' | 'featureTypes'>,
  { patchIds, creases }: Pick<Constraints, 'patchIds' | 'creases'>,
  a: number,
  b: number,
  c: number,
  d: number,
  one: number,
  other: number,
): boolean {
  if ((one === HOLE) !== (other === HOLE) || partsTags(patchIds, one, other)) return true;
  if (one === HOLE || mesh.featureTypes[a] === SMOOTH || mesh.featureTypes[b] === SMOOTH) return false;
  return creases.isSharp(mesh.positions, a, b, c, d) && creases.runsAlong(mesh.positions, a, b);
}
