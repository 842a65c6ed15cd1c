import { IntList } from '../../../kernel/arrays.js';
import { areaOf } from '../../mesh/geometry.js';
import { DEAD, NO_SOURCE, OUTSIDE, type TetMesh } from '../../mesh/tet-mesh.js';
import { weld } from '../../mesh/weld.js';
import type { Simplified } from '../prepare/triangle-mesh.js';
import { triangleOf } from '../../../kernel/edge-rings.js';
import { tetOf } from '../../mesh/faces.js';

/** Two regions in one number: that behind a face and that before it. */
const MOST_REGIONS = 2 ** 15;

/** The surface of a mesh, with each face labelled by the regions on its two sides. */
export function labelledBoundary(mesh: TetMesh): Simplified {
  const [corners, sources, labels] = [new IntList(), new IntList(), new IntList()];
  for (let slot = 0; slot < 4 * mesh.tetCount; slot++) {
    if (mesh.sources[slot] === NO_SOURCE || !mesh.leadsSurfaceFace(slot)) continue;
    corners.push3(mesh.faceVertex(slot, 0), mesh.faceVertex(slot, 1), mesh.faceVertex(slot, 2));
    sources.push(mesh.sources[slot]);
    labels.push(mesh.regions[tetOf(slot)] * MOST_REGIONS + mesh.regionBeyond(slot));
  }
  const { positions, triangles } = weld(mesh.positions.subarray(0, 3 * mesh.vertexCount), corners.view());
  const featureTypes = new Uint8Array(positions.length / 3);
  triangles.forEach(
    (vertex, i) => (featureTypes[vertex] = Math.max(featureTypes[vertex], mesh.featureTypes[corners.items[i]])),
  );
  // Vertices that are apart only in exact arithmetic have become one.
  const isProper = (t: number): boolean => new Set(triangles.subarray(3 * t, 3 * t + 3)).size === 3;
  return {
    positions,
    featureTypes,
    triangles: triangles.filter((_, corner) => isProper(triangleOf(corner))),
    sources: sources.view().filter((_, t) => isProper(t)),
    labels: labels.view().filter((_, t) => isProper(t)),
  };
}

/** By triangle of such a boundary: 1 if it is outer, and 0 if it has solid on both sides. */
export function outerWeights(labels: Int32Array): Int32Array {
  return labels.map((label) => +(label % MOST_REGIONS === OUTSIDE));
}

/**
 * Gives the tetrahedra their regions once such a boundary has been inserted. Each cell that it walls in takes the region
 * that most of its walls name; they disagree only in slivers, where two faces have come to cross.
 */
export function classifyCells(mesh: TetMesh, trackedFaces: Int32Array, labels: Int32Array): void {
  const { neighbours, regions } = mesh;
  const named = new Int32Array(4 * mesh.tetCount).fill(-1);
  for (let at = 0; at < trackedFaces.length; at += 2) {
    named[trackedFaces[at]] = Math.floor(labels[trackedFaces[at + 1]] / MOST_REGIONS);
    named[neighbours[trackedFaces[at]]] = labels[trackedFaces[at + 1]] % MOST_REGIONS;
  }
  regions.fill(DEAD, 0, mesh.tetCount);
  const cell = new IntList();
  for (let seed = 0; seed < mesh.tetCount; seed++) {
    if (regions[seed] !== DEAD) continue;
    const votes = new Map([[OUTSIDE, 0]]);
    cell.clear();
    cell.push(seed);
    regions[seed] = OUTSIDE;
    for (let i = 0; i < cell.length; i++)
      for (let slot = 4 * cell.items[i], end = slot + 4; slot < end; slot++) {
        const beyond = tetOf(neighbours[slot]);
        if (beyond < 0) votes.set(OUTSIDE, Infinity);
        else if (named[slot] >= 0)
          votes.set(named[slot], (votes.get(named[slot]) ?? 0) + areaOf(mesh, slot) + Number.MIN_VALUE);
        else if (regions[beyond] === DEAD) {
          regions[beyond] = OUTSIDE;
          cell.push(beyond);
        }
      }
    const [region] = [...votes].reduce((most, vote) => (vote[1] > most[1] ? vote : most));
    for (let i = 0; i < cell.length; i++) regions[cell.items[i]] = region;
  }
}
