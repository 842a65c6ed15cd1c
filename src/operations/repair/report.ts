import type { Patch, Report, Warning } from '../../base/report.js';

/** What is wrong with a surface once its equal points are welded. */
export interface SurfaceDefects {
  /** Edges of one triangle only, and the connected chains that they make. */
  openEdges: number;
  rims: number;
  /** Edges of three triangles or more, and vertices at which separate fans of triangles meet. */
  nonManifoldEdges: number;
  nonManifoldVertices: number;
  degenerateTriangles: number;
  duplicateTriangles: number;
  /** Triangles that face into the solid, or against their neighbours. */
  reversedTriangles: number;
  /** Pairs of triangles that meet elsewhere than in a shared edge or vertex. */
  intersections: number;
}

/** What a repair found and did. Lengths are in model units. */
export interface RepairReport {
  /**
   * `'none'`: the input was sound, and its triangles are as they were. `'tidied'`: triangles were turned or dropped,
   * and no point moved. `'rebuilt'`: the surface is new.
   */
  action: 'none' | 'tidied' | 'rebuilt';
  /** What was wrong with the input. The result has none of it. A Boolean's operands are not examined. */
  found?: SurfaceDefects;
  vertices: number;
  triangles: number;
  volume: number;
  /** The separate solids in the result, and the cavities in them. */
  parts: number;
  cavities: number;
  /** How many of each `keepLargest` and `fillCavities` took away. */
  droppedParts: number;
  filledCavities: number;
  /** The number and the area of the lids that close holes. */
  holesClosed: number;
  holeArea: number;
  epsilon: number;
  /** As in a mesh's report, and taken before any part is dropped. */
  distances: Report['distances'];
  lost: Patch[];
  seconds: Record<string, number>;
  warnings: Warning[];
}
