// Merges the tetrahedra of a finished mesh into hexahedra and then prisms, the best first, and makes the result conform.
import { IntList, joined } from '../../../kernel/arrays.js';
import type { VolumeMesh } from '../../base/types.js';
import { boundaryLoops, CELL_ARRAYS, CELL_SHAPES, type CellShape, Cells } from '../../mesh/cells.js';
import { tetOf } from '../../mesh/faces.js';
import { DEAD, NO_SOURCE, TetMesh } from '../../mesh/tet-mesh.js';
import type { MeshResult } from '../../pipeline/summary.js';
import { Costs } from '../../stages/improve/cost.js';
import { bestFirst, CandidateSearch } from './candidates.js';
import { VertexGraph } from '../../mesh/vertex-graph.js';
import { type Group, Overlay } from './overlay.js';
import { PyramidMaker } from './pyramids.js';
import { Remainder } from './remainder.js';
import { type Contains, type Joint, Rim } from './rim.js';

/** The search goes by these scaled Jacobians in turn, since each round leaves the next little to look through. */
const ROUNDS = [0.85, 0.6];
/** A prism's corners are not square, so it needs only this share of a hexahedron's scaled Jacobian, and the second at least. */
const PRISM_SHARE = 0.7;
const LEAST_PRISM_JACOBIAN = 0.3;
/** With so many sides that need pyramids, a cell brings more elements than it saves. */
const MOST_EXPOSED = { hexahedron: 5, prism: 2, pyramid: 1 };

export interface MergeTerms {
  /** From the mesh's units to the working scale. */
  scale: number;
  /** How many of its tetrahedra, the first ones, lie outside boundary layers. */
  coreCount: number;
  leastJacobian: number;
  /** The highest cost that a pyramid may give to itself or to a tetrahedron. */
  mostCost: number;
  contains: Contains;
}

/** At the working scale, with its vertices numbered as they were. `coreCount` is as in the terms. */
export type Merged = VolumeMesh & { sources: Int32Array; coreCount: number };

/** No cell gets a vertex that is `banned` for a corner of a quadrilateral. */
export function* merge(mesh: MeshResult, terms: MergeTerms, banned: Set<number>): Generator<void, Merged> {
  const { scale, coreCount, leastJacobian } = terms;
  const store = new TetMesh(
    mesh.positions.map((x) => x * scale),
    Int32Array.from(mesh.tetrahedra.subarray(0, 4 * coreCount)),
  );
  store.regions.set(mesh.regions.ids.subarray(0, coreCount).map((id) => id + 1));
  const rim = new Rim(mesh, store, terms.contains, leastJacobian);
  const overlay = new Overlay(store, rim);
  const startCosts = worstCosts(store);
  const isOpen = new Uint8Array(store.vertexCount);
  const search = new CandidateSearch(store.positions, new VertexGraph(store.corners, 4, store.vertexCount), isOpen);
  const openFreeVertices = (): void => {
    isOpen.fill(0);
    for (let slot = 0; slot < 4 * coreCount; slot++) if (!overlay.isOwned(tetOf(slot))) isOpen[store.corners[slot]] = 1;
    for (const vertex of banned) isOpen[vertex] = 0;
  };
  for (const least of [...ROUNDS.filter((round) => round > leastJacobian), leastJacobian]) {
    openFreeVertices();
    overlay.takeAll(bestFirst(search.hexahedra(least)));
    yield;
  }
  openFreeVertices();
  const leastPrism = Math.max(LEAST_PRISM_JACOBIAN, PRISM_SHARE * leastJacobian);
  for (let from = 0; from < overlay.groups.length;) {
    const sides = overlay.groups.slice(from).flatMap((group) => group.sides.filter((side) => overlay.isExposed(side)));
    from = overlay.groups.length;
    overlay.takeAll(bestFirst(sides.flatMap(({ loop }) => search.prismsBeyond(loop, leastPrism))));
  }
  releaseIsolated(overlay);
  yield* new PyramidMaker(overlay, terms.mostCost).coverAll();
  const remainder = new Remainder(overlay, rim.isHeld, startCosts);
  yield* remainder.mend();
  return assemble(mesh, coreCount, overlay, rim, remainder.mesh);
}

/** By vertex. */
function worstCosts(store: TetMesh): Float64Array {
  const [costs, worst, c] = [new Costs(store), new Float64Array(store.vertexCount), store.corners];
  for (let at = 0; at < c.length; at += 4) {
    const cost = costs.of(c[at], c[at + 1], c[at + 2], c[at + 3], true, Infinity);
    for (let slot = at; slot < at + 4; slot++) worst[c[slot]] = Math.max(worst[c[slot]], cost);
  }
  return worst;
}

/** Gives up the cells that would need too many pyramids. */
function releaseIsolated(overlay: Overlay): void {
  const pending: Group[] = [...overlay.groups];
  for (const group of pending) {
    const exposed = group.sides.filter((side) => overlay.isExposed(side)).length;
    if (exposed >= group.cells.length * MOST_EXPOSED[group.cells[0].shape])
      pending.push(...overlay.release(group).map((side) => side.group));
  }
}

function assemble(mesh: MeshResult, coreCount: number, overlay: Overlay, rim: Rim, remainder: TetMesh): Merged {
  const lists = new Map(CELL_SHAPES.map((shape) => [shape, { corners: new IntList(), regions: new IntList() }]));
  const add = (shape: CellShape, own: Iterable<number>, region: number): void => {
    const { corners, regions } = lists.get(shape)!;
    for (const vertex of own) corners.push(vertex);
    regions.push(region);
  };
  for (let tet = 0; tet < remainder.tetCount; tet++)
    if (remainder.regions[tet] !== DEAD)
      add('tetrahedron', remainder.corners.subarray(4 * tet, 4 * tet + 4), remainder.regions[tet] - 1);
  const leftCount = lists.get('tetrahedron')!.regions.length;

  const { sources, regions } = overlay.mesh;
  const joints = new Map<number, Joint>();
  for (const { cells, sides, tets } of overlay.groups.filter(({ isAlive }) => isAlive)) {
    for (const { shape, corners } of cells) add(shape, corners, regions[tets[0]] - 1);
    for (const { slots, loop } of cells[0].shape === 'pyramid' ? [] : sides) {
      if (slots.length === 0 || sources[slots[0]] === NO_SOURCE) continue;
      const joint = rim.join(sources[slots[0]], sources[slots[1]], loop)!;
      joints.set(Math.min(...joint.faces), joint);
    }
  }
  const stacked = [...joints.values()].flatMap(({ stack }) => stack);
  for (const { cell, prisms } of stacked) add('hexahedron', cell.corners, mesh.regions.ids[prisms[0]]);
  const [layers, replaced] = [new Cells(mesh), new Set(stacked.flatMap(({ prisms }) => prisms))];
  for (let cell = coreCount; cell < layers.count; cell++)
    if (!replaced.has(cell)) add(layers.blockOf(cell).shape, layers.cornersOf(cell), mesh.regions.ids[cell]);

  const [tetrahedra, ...others] = CELL_SHAPES.map((shape) => Uint32Array.from(lists.get(shape)!.corners.view()));
  return {
    positions: remainder.positions.subarray(0, 3 * remainder.vertexCount),
    tetrahedra,
    ...Object.fromEntries(others.map((corners, i) => [CELL_ARRAYS[CELL_SHAPES[i + 1]], corners])),
    regions: {
      ...mesh.regions,
      ids: joined(
        Uint32Array,
        [...lists.values()].map((list) => list.regions.view()),
      ),
    },
    ...joinedBoundary(mesh, joints),
    unit: mesh.unit,
    space: mesh.space,
    coreCount: leftCount,
  };
}

/** `joints` is by the lower of their two faces. The outer faces stay ahead of the inner ones. */
function joinedBoundary(
  mesh: MeshResult,
  joints: Map<number, Joint>,
): Pick<Merged, 'boundary' | 'boundaryQuadrilaterals' | 'tags' | 'sources'> {
  const loops = boundaryLoops(mesh);
  for (const [face, { faces, loop }] of joints) {
    const [a, b, c] = loops[face].map((vertex) => loop.indexOf(vertex));
    const runsAlong = +(a < b) + +(b < c) + +(c < a) === 2;
    loops[face] = runsAlong ? loop : loop.toReversed();
    loops[Math.max(...faces)] = [];
  }
  const [triangles, quadrilaterals] = [3, 4].map((size) =>
    [...loops.keys()].filter((face) => loops[face].length === size),
  );
  if (mesh.boundaryQuadrilaterals && joints.size > 0) {
    const cells = new Cells(mesh);
    const [twins, sides] = [cells.findTwins(), cells.findSides(boundaryLoops(mesh))];
    quadrilaterals.sort((a, b) => Number(twins[sides[a]] >= 0) - Number(twins[sides[b]] >= 0));
  }
  const faces = [...triangles, ...quadrilaterals];
  return {
    boundary: Uint32Array.from(triangles.flatMap((face) => loops[face])),
    ...(quadrilaterals.length > 0 && {
      boundaryQuadrilaterals: Uint32Array.from(quadrilaterals.flatMap((face) => loops[face])),
    }),
    tags: { ...mesh.tags, ids: Uint32Array.from(faces, (face) => mesh.tags.ids[face]) },
    sources: Int32Array.from(faces, (face) => mesh.sources[face]),
  };
}
