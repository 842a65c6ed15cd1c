import type { Patch, Report, ShapeReport, Warning } from '../../base/report.js';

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
   * and no point moved. `'mended'`: the surface was cut and patched at its defects only. `'rebuilt'`: some or all of it
   * is new, and within epsilon of the input. It tells of the repair alone, before any hollowing.
   */
  action: 'none' | 'tidied' | 'mended' | 'rebuilt';
  /** What was wrong with the input. The result has none of it. A Boolean's operands are not examined. */
  found?: SurfaceDefects;
  vertices: number;
  triangles: number;
  /** How many of those are triangles of the input, on the same points, and their share of the area. */
  keptTriangles: number;
  keptShare: number;
  volume: number;
  /** The separate solids in the result, and the cavities in them. */
  parts: number;
  cavities: number;
  /** The result beside the solid that was drawn. Specks are among what is `defeatured`. */
  shape: ShapeReport;
  /** What `hollow` and `drain` took away. */
  hollowedVolume: number;
  /** How many of each `keepLargest` and `fillCavities` took away. */
  droppedParts: number;
  filledCavities: number;
  /** Tiny solids and cavities that were left where surfaces cross, and were dropped or filled. */
  droppedSpecks: number;
  /** The number and the area of the patches that close holes. */
  holesClosed: number;
  holeArea: number;
  epsilon: number;
  /** As in a mesh's report, and taken before any part is dropped. */
  distances: Report['distances'];
  lost: Patch[];
  seconds: Record<string, number>;
  warnings: Warning[];
}
