import type { Winding } from '../../../envelope/winding.js';
import { IntList } from '../../../kernel/arrays.js';
import { edgeRings, imbalance, nextCorner } from '../../../kernel/edge-rings.js';
import { areaOf, volumeOf } from '../../mesh/geometry.js';
import type { TetMesh } from '../../mesh/tet-mesh.js';
import type { InsideRule } from '../../options/mesh-options.js';
import { tetOf } from '../../mesh/faces.js';
import { minimumCut } from './minimum-cut.js';
import { findWindings } from './windings.js';

/** What a face that closes a hole costs, per area and width, against volume on the wrong side of one half. */
const HOLE_COST = 0.1;
/** The share of that which input earns for having solid behind it, where the winding number is this near one half. */
const BACKING = 0.9;
const BACKING_MARGIN = 0.1;
/** The winding number is known to about this much. */
const LEAST_MARGIN = 0.01;
/** A pocket inside the solid is a cavity only if the input describes more than this share of its wall, and its mean winding number is below this. */
const CAVITY_WALL = 0.8;
const CAVITY_WINDING = 0.2;

/** An inserted surface, or the part of it that bounds one solid. */
export interface Shell {
  triangles: Int32Array;
  /** How often each triangle counts. */
  weights: Int32Array;
  /** Pairs of a slot and one of these triangles that covers its face, with the slot's tetrahedron behind it. */
  trackedFaces: Int32Array;
  winding: Winding;
}

/** Marks the tetrahedra that lie in the solid which a shell bounds. */
export function findSolid(mesh: TetMesh, shell: Shell, rule: Exclude<InsideRule, 'all'>): Uint8Array {
  const { trackedFaces, weights } = shell;
  const jumps = new Int32Array(4 * mesh.tetCount);
  const isCovered = new Uint8Array(4 * mesh.tetCount);
  for (let at = 0; at < trackedFaces.length; at += 2) {
    const slot = trackedFaces[at];
    jumps[slot] += weights[trackedFaces[at + 1]];
    jumps[mesh.neighbours[slot]] -= weights[trackedFaces[at + 1]];
    isCovered[slot] = isCovered[mesh.neighbours[slot]] = 1;
  }
  if (rule === 'flood') {
    const inside = new Uint8Array(mesh.tetCount).fill(1);
    flood(mesh, tetOf(mesh.neighbours.indexOf(-1)), inside, 0, (slot) => !isCovered[slot]);
    return inside;
  }
  const { values, evaluated } = findWindings(
    mesh,
    jumps,
    rimVertices(mesh, shell),
    shell.winding,
    rule === 'even-odd' ? Infinity : 1,
  );
  const margin = (tet: number): number =>
    rule === 'even-odd' ? 0.5 - Math.abs((Math.abs(values[tet]) % 2) - 1) : Math.min(Math.abs(values[tet]), 1) - 0.5;
  const inside = new Uint8Array(mesh.tetCount);
  for (let tet = 0; tet < mesh.tetCount; tet++) inside[tet] = margin(tet) > 0 ? 1 : 0;
  // Nothing at the box may be inside, or the solid would have no boundary there.
  const onHull = hullVertices(mesh);
  const { corners } = mesh;
  const isFree = (tet: number): boolean =>
    !(
      onHull[corners[4 * tet]] |
      onHull[corners[4 * tet + 1]] |
      onHull[corners[4 * tet + 2]] |
      onHull[corners[4 * tet + 3]]
    );
  for (const tet of evaluated) if (!isFree(tet)) inside[tet] = 0;
  const undecided = evaluated.filter(isFree);
  const isClear = inside.slice();
  for (const tet of undecided) if (margin(tet) <= LEAST_MARGIN) isClear[tet] = 0;
  // Against its change from one tetrahedron to the next, the margin says how many of them away one half is passed.
  const depth = (tet: number): number => {
    let change = LEAST_MARGIN;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
      change = Math.max(change, Math.abs(values[tet] - values[tetOf(mesh.neighbours[slot])] - jumps[slot]));
    return Math.max(-1, Math.min(1, margin(tet) / Math.min(2 * change, 0.5)));
  };
  // Leaving input with nothing behind it costs nearly as much as a hole patch over it would, or patches would be full of holes.
  const backing = (tet: number): number => {
    let sum = 0;
    for (let slot = 4 * tet; slot < 4 * tet + 4; slot++)
      if (jumps[slot] * values[tet] > 0 && margin(tet) > -BACKING_MARGIN && margin(tetOf(mesh.neighbours[slot])) < 0)
        sum += areaOf(mesh, slot) ** 1.5;
    return BACKING * HOLE_COST * sum;
  };
  minimumCut(mesh, undecided, inside, {
    gain: (tet) => depth(tet) * volumeOf(mesh, tet) + backing(tet),
    faceCost: (slot) => (isCovered[slot] ? 0 : HOLE_COST * areaOf(mesh, slot) ** 1.5),
  });
  dropUnfounded(mesh, undecided, inside, isClear);
  // A shallow dish holds too little to pay for its hole patch; but where there is nothing else, that is the solid.
  if (!inside.includes(1)) inside.set(isClear);
  if (rule === 'auto') fillPockets(mesh, inside, isCovered, values);

  return inside;
}

function hullVertices(mesh: TetMesh): Uint8Array {
  const onHull = new Uint8Array(mesh.vertexCount);
  for (
    let slot = mesh.neighbours.indexOf(-1);
    slot >= 0 && slot < 4 * mesh.tetCount;
    slot = mesh.neighbours.indexOf(-1, slot + 1)
  )
    for (let k = 0; k < 3; k++) onHull[mesh.faceVertex(slot, k)] = 1;
  return onHull;
}

export function rimVertices(mesh: TetMesh, { triangles, weights }: Shell): Int32Array {
  const rings = edgeRings(triangles, mesh.vertexCount);
  const vertices = new Set<number>();
  for (let side = 0; side < triangles.length; side++)
    if (triangles[side] !== triangles[nextCorner(side)] && imbalance(triangles, rings, weights, side) !== 0)
      vertices.add(triangles[side]).add(triangles[nextCorner(side)]);
  return Int32Array.from(vertices);
}

/** Gives `mark` to all that can be reached from a tetrahedron through faces that are `open`, and lists them. */
function flood(
  mesh: TetMesh,
  seed: number,
  marks: Uint8Array,
  mark: number,
  open: (slot: number) => boolean,
): Int32Array {
  const reached = new IntList();
  marks[seed] = mark;
  reached.push(seed);
  for (let i = 0; i < reached.length; i++)
    for (let slot = 4 * reached.items[i], end = slot + 4; slot < end; slot++) {
      const beyond = tetOf(mesh.neighbours[slot]);
      if (beyond < 0 || marks[beyond] === mark || !open(slot)) continue;
      marks[beyond] = mark;
      reached.push(beyond);
    }
  return reached.view();
}

/** Backing may add to a solid, but a piece with nothing clearly inside it is only a blister on a sheet. */
function dropUnfounded(mesh: TetMesh, undecided: Int32Array, inside: Uint8Array, isClear: Uint8Array): void {
  const { neighbours } = mesh;
  const seen = new Uint8Array(mesh.tetCount);
  for (const seed of undecided) {
    if (!inside[seed] || isClear[seed] || seen[seed]) continue;
    let isFounded = false;
    const piece = flood(mesh, seed, seen, 1, (slot) => {
      const beyond = tetOf(neighbours[slot]);
      if (inside[beyond] && isClear[beyond]) isFounded = true;
      return inside[beyond] > isClear[beyond];
    });
    if (!isFounded) for (const tet of piece) inside[tet] = 0;
  }
}

/**
 * What the input seals off from the outside is solid, unless it is clearly a cavity: the winding number there is zero,
 * and input with solid behind it makes up its wall. Loose sheets and muddled normals leave pockets that are neither.
 */
function fillPockets(mesh: TetMesh, inside: Uint8Array, isCovered: Uint8Array, windings: Float32Array): void {
  const seen = inside.slice();
  const isOpen = (slot: number): boolean => !isCovered[slot];
  flood(mesh, tetOf(mesh.neighbours.indexOf(-1)), seen, 1, isOpen);
  const filled: Int32Array[] = [];
  for (let seed = seen.indexOf(0); seed >= 0; seed = seen.indexOf(0, seed)) {
    const pocket = flood(mesh, seed, seen, 1, isOpen);
    let [wall, described, volume, winding] = [0, 0, 0, 0];
    for (const tet of pocket) {
      volume += volumeOf(mesh, tet);
      winding += volumeOf(mesh, tet) * Math.abs(windings[tet]);
      for (let slot = 4 * tet; slot < 4 * tet + 4; slot++) {
        const isBacked = inside[tetOf(mesh.neighbours[slot])];
        if (isBacked || isCovered[slot]) wall += areaOf(mesh, slot);
        if (isBacked && isCovered[slot]) described += areaOf(mesh, slot);
      }
    }
    if (described < CAVITY_WALL * wall || winding > CAVITY_WINDING * volume) filled.push(pocket);
  }
  for (const pocket of filled) for (const tet of pocket) inside[tet] = 1;
}
