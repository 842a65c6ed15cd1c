import { CORNER, CREASE, type Creases, SMOOTH } from '../../../envelope/creases.js';
import type { Envelope } from '../../../envelope/envelope.js';
import { IntList } from '../../../kernel/arrays.js';
import { edgeRings, leadsRing, mateOf, nextCorner, triangleOf } from '../../../kernel/edge-rings.js';
import { copyPoint, dot, normalise, triangleNormal } from '../../../kernel/vectors.js';
import { HOLE, OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { tetOf } from '../../mesh/faces.js';

/** A share of epsilon. */
const HAIR = 1e-4;

/** The surface that was inserted, on the first vertices of the mesh. */
export interface Inserted {
  triangles: Int32Array;
  /** The input triangle that each stands for. */
  sources: Int32Array;
  featureTypes: Uint8Array;
  /** Pairs of a slot and a triangle that covers its face. */
  trackedFaces: Int32Array;
}

/**
 * Makes the faces between different regions the mesh's surface: gives each its source, or marks it as closing a hole,
 * and gives the vertices their feature types. Input elsewhere bounds nothing, and no longer constrains the mesh. Returns the creases with
 * those added that only the solid has, where parts cut into each other and where holes begin.
 */
export function markBoundary(
  mesh: TetMesh,
  inserted: Inserted,
  envelope: Envelope,
  patchIds: Int32Array,
  creases: Creases,
): Creases {
  const slots = surfaceSlots(mesh, inserted);
  const covering = chooseCovers(mesh, slots, inserted, patchIds.length);
  const faces = new IntList(3 * slots.length);
  const face = new Float64Array(9);
  for (let i = 0; i < slots.length; i++) {
    for (let k = 0; k < 3; k++) {
      faces.push(mesh.faceVertex(slots[i], k));
      copyPoint(mesh.positions, mesh.faceVertex(slots[i], k), face, k);
    }
    const source = covering[i] >= 0 ? inserted.sources[covering[i]] : envelope.contains(face, 0, -1);
    mesh.setSource(slots[i], source >= 0 ? source : HOLE);
  }

  const corners = faces.view();
  const rings = edgeRings(corners, mesh.vertexCount);
  const valence = new Uint8Array(mesh.vertexCount);
  const onNewCrease = new Uint8Array(mesh.vertexCount);
  const added: number[] = [];
  const judge = new EdgeJudge(mesh, inserted, patchIds, creases);
  for (let side = 0; side < corners.length; side++) {
    if (!leadsRing(rings, side)) continue;
    const mate = mateOf(rings, side);
    const one = triangleOf(side);
    const other = mate < 0 ? one : triangleOf(mate);
    const isRim = (mesh.sources[slots[one]] === HOLE) !== (mesh.sources[slots[other]] === HOLE);
    const verdict = mate < 0 || isRim ? 'new' : judge.between(covering[one], covering[other]);
    if (verdict === 'smooth') continue;
    for (const vertex of [corners[side], corners[nextCorner(side)]]) {
      valence[vertex] = Math.min(valence[vertex] + 1, 3);
      if (verdict !== 'new') continue;
      onNewCrease[vertex] = 1;
      added.push(mesh.positions[3 * vertex], mesh.positions[3 * vertex + 1], mesh.positions[3 * vertex + 2]);
    }
  }
  const all = added.length === 0 ? creases : creases.with(added);
  for (const vertex of new Set(corners)) {
    const isCorner =
      (vertex < inserted.featureTypes.length && inserted.featureTypes[vertex] === CORNER) ||
      (onNewCrease[vertex] && valence[vertex] > 2);
    // Cuts by nearly equal planes leave vertices a hair from a crease, which it may come to pass through.
    copyPoint(mesh.positions, vertex, face, 0);
    const isOnCrease =
      valence[vertex] > 0 ||
      (vertex < inserted.featureTypes.length ? inserted.featureTypes[vertex] === CREASE : all.isNear(face, HAIR));
    mesh.featureTypes[vertex] = isCorner ? CORNER : isOnCrease ? CREASE : SMOOTH;
  }
  return all;
}

/** The faces between regions, and those on sheets inside one, each by the slot that stands for it, in rising order. */
function surfaceSlots(mesh: TetMesh, { trackedFaces, sources }: Inserted): Int32Array {
  const { regions, neighbours, sheets } = mesh;
  const slots = new IntList();
  for (let slot = 0; slot < 4 * mesh.tetCount; slot++)
    if (regions[tetOf(slot)] > (neighbours[slot] < 0 ? OUTSIDE : regions[tetOf(neighbours[slot])])) slots.push(slot);
  if (!sheets) return slots.view();
  const onSheets = new Set<number>();
  for (let at = 0; at < trackedFaces.length; at += 2) {
    const region = regions[tetOf(trackedFaces[at])];
    if (sheets[sources[trackedFaces[at + 1]]] && region !== OUTSIDE && region === mesh.regionBeyond(trackedFaces[at]))
      onSheets.add(Math.max(trackedFaces[at], neighbours[trackedFaces[at]]));
  }
  return Int32Array.from([...slots.view(), ...onSheets]).sort();
}

/**
 * The triangle that each face is a piece of, or -1. Of several, one that faces its way is taken, and of those the last:
 * not a patchwork of them all.
 */
function chooseCovers(
  mesh: TetMesh,
  slots: Int32Array,
  { trackedFaces, sources }: Inserted,
  sourceCount: number,
): Int32Array {
  // Until they get their sources, the faces hold their places in the list.
  for (let i = 0; i < slots.length; i++) mesh.sources[slots[i]] = i;
  const covering = new Int32Array(slots.length).fill(-1);
  const precedence = covering.slice();
  const offer = (slot: number, triangle: number, bonus: number): void => {
    const face = mesh.sources[slot];
    const source = sources[triangle];
    if (face < 0 || source + bonus < precedence[face]) return;
    if (mesh.regions[tetOf(slot)] === mesh.regionBeyond(slot) && !mesh.sheets?.[source]) return;
    precedence[face] = source + bonus;
    covering[face] = triangle;
  };
  for (let at = 0; at < trackedFaces.length; at += 2) {
    offer(mesh.neighbours[trackedFaces[at]], trackedFaces[at + 1], 0);
    offer(trackedFaces[at], trackedFaces[at + 1], sourceCount);
  }
  return covering;
}

/** Says what lies between two boundary faces from the inserted triangles that they are pieces of, which are no slivers. */
class EdgeJudge {
  private readonly normals: Float64Array[] = [new Float64Array(3), new Float64Array(3)];

  constructor(
    private readonly mesh: TetMesh,
    private readonly inserted: Inserted,
    private readonly patchIds: Int32Array,
    private readonly creases: Creases,
  ) {}

  between(one: number, other: number): 'smooth' | 'known' | 'new' {
    if (one < 0 || other < 0 || one === other) return 'smooth';
    const { triangles, sources, featureTypes } = this.inserted;
    const { creases, normals } = this;
    const p = this.mesh.positions;
    const isBorder = this.patchIds[sources[one]] !== this.patchIds[sources[other]];
    for (let side = 3 * one; side < 3 * one + 3; side++)
      for (let mate = 3 * other; mate < 3 * other + 3; mate++) {
        const a = triangles[side];
        const b = triangles[nextCorner(side)];
        if (a !== triangles[nextCorner(mate)] || b !== triangles[mate]) continue;
        if (featureTypes[a] === SMOOTH || featureTypes[b] === SMOOTH) return 'smooth';
        const [c, d] = [side, mate].map((corner) => triangles[nextCorner(nextCorner(corner))]);
        return isBorder || (creases.isSharp(p, a, b, c, d) && creases.runsAlong(p, a, b)) ? 'known' : 'smooth';
      }
    [one, other].forEach((t, i) => {
      triangleNormal(p, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], normals[i]);
      normalise(normals[i]);
    });
    return isBorder || dot(normals[0], normals[1]) < Math.cos(creases.angle) ? 'new' : 'smooth';
  }
}
