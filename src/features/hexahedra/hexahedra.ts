// Meshes that are mostly hexahedra. docs/hexahedra.md describes the method.
import { joined } from '../../../kernel/arrays.js';
import { beyondLimits, MOST_NON_ORTHOGONALITY, MOST_SKEWNESS } from '../../measure/cell-limits.js';
import { measureCells } from '../../measure/cell-quality.js';
import { FiniteVolumes } from '../../measure/finite-volume.js';
import { findIntersections } from '../../measure/intersections.js';
import { cornerJacobian } from '../../measure/scaled-jacobian.js';
import { boundaryLoops, cellOf, Cells, lowestFirst } from '../../mesh/cells.js';
import type { HexahedralCells } from '../../options/layer-options.js';
import type { Settings } from '../../options/settings.js';
import type { MeshStep } from '../../pipeline/job.js';
import type { MeshResult } from '../../pipeline/summary.js';
import { costOfAngle } from '../../stages/improve/cost.js';
import { targetCost } from '../../stages/improve/goals.js';
import { align } from './align.js';
import { boxSites } from './box-lattice.js';
import { fittedSites } from './fitted-lattice.js';
import { merge, type Merged, type MergeTerms } from './merge.js';
import { withReport } from './report.js';
import { FLAT } from './rim.js';

const KINDS = {
  'hex-core': { sites: boxSites, leastJacobian: 0.85 },
  'hex-dominant': { sites: fittedSites, leastJacobian: 0.3 },
};
/** In degrees: the smallest angle that a pyramid may leave, before the tetrahedra around it are mended. */
const LEAST_ANGLE = 10;
/** How often the merging is done again without the cells that a finite-volume solver would refuse. */
const MOST_RETRIES = 2;

type Given = Pick<MergeTerms, 'scale' | 'coreCount' | 'contains'>;

/** The two halves of the work. Between them the mesh is one of tetrahedra like any other, and may get boundary layers. */
export interface HexahedraPlan {
  /** Moves the vertices to a lattice. */
  align: MeshStep;
  merge(mesh: MeshResult, given: Given): Generator<void, MeshResult>;
}

export function planHexahedra(kind: HexahedralCells, settings: Settings): HexahedraPlan {
  return {
    async align(solution, run) {
      await run.bestEffort('align', 0.98, align(solution, KINDS[kind].sites));
      return solution;
    },
    merge: (mesh, given) => mergeForSolvers(mesh, given, KINDS[kind].leastJacobian, settings),
  };
}

function* mergeForSolvers(
  mesh: MeshResult,
  given: Given,
  leastJacobian: number,
  settings: Settings,
): Generator<void, MeshResult> {
  const mostCost = Math.min(costOfAngle(LEAST_ANGLE), targetCost(settings));
  const terms = { ...given, leastJacobian, mostCost };
  const banned = new Set<number>();
  for (let retry = 0; ; retry++) {
    const merged = yield* merge(mesh, terms, banned);
    const measures = measureCells(
      merged.positions.map((x) => x / terms.scale),
      merged,
    );
    const count = banned.size;
    for (const vertex of verticesAtCrossings(merged)) banned.add(vertex);
    if (retry < MOST_RETRIES && beyondLimits(measures).length > 0)
      for (const vertex of verticesAtFaults(merged)) banned.add(vertex);
    if (banned.size === count) return withReport(merged, measures, mesh.report, terms.scale, settings);
  }
}

/** A warped quadrilateral reaches beyond its two triangles, and in a narrow gap may cross a face. These are the corners of such. */
function verticesAtCrossings({ positions, boundary, boundaryQuadrilaterals: all }: Merged): number[] {
  const found: number[] = [];
  const loops = boundaryLoops({ boundary: new Uint32Array(0), boundaryQuadrilaterals: all }).map(lowestFirst);
  if (!loops.some(([a, b, c, d]) => Math.abs(cornerJacobian(positions, a, b, c, d)) > FLAT)) return found;
  for (const turn of [0, 1]) {
    const halves = loops.flatMap((loop) => [0, 1, 2, 0, 2, 3].map((k) => loop[(k + turn) % 4]));
    findIntersections(positions, joined(Int32Array, [halves, boundary]), (...pair) => {
      for (const triangle of pair) found.push(...(loops[triangle >> 1] ?? []));
    });
  }
  return found;
}

/** The corners of the cells at each face that is past a limit of `checkMesh`, where merging has a part in that. */
function verticesAtFaults(mesh: Merged): number[] {
  const cells = new Cells(mesh);
  const twins = cells.findTwins();
  const geometry = new FiniteVolumes(mesh.positions, cells, twins);
  const isMerged = new Uint8Array(mesh.positions.length / 3);
  for (let cell = mesh.tetrahedra.length / 4; cell < cells.count; cell++)
    for (const vertex of cells.cornersOf(cell)) isMerged[vertex] = 1;
  const found: number[] = [];
  cells.forEachSide((side) => {
    if (
      geometry.skewness(side) > MOST_SKEWNESS ||
      (twins[side] >= 0 && geometry.nonOrthogonality(side) > MOST_NON_ORTHOGONALITY)
    )
      found.push(...cells.cornersOf(cellOf(side)).filter((vertex) => isMerged[vertex]));
  });
  return found;
}
