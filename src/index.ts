export { type Combination, intersect, subtract, union } from './features/compose/booleans.js';
export { type CsgNode, type CsgTree, csg } from './features/compose/csg.js';
export type { Transform } from './features/compose/transform.js';
export { assemble } from './features/compose/join.js';
export type { ComposeOptions, WallOptions } from './options/compose-options.js';
export { type ErrorCode, TetsmithError } from './base/errors.js';
export { type AdaptedMesh, adapt } from './operations/adapt/adapt.js';
export type { AdaptOptions } from './options/adapt-options.js';
export type { MeshInput } from './operations/existing/checked-mesh.js';
export { type Level, coarsen, coarsenLevels } from './operations/existing/coarsen.js';
export { type ControlVolumes, type DualFaces, dual } from './operations/existing/dual.js';
export type {
  CoarsenOptions,
  DualKind,
  DualOptions,
  Fields,
  ImproveOptions,
  RefineOptions,
  TagOptions,
} from './options/existing-options.js';
export { type ImprovedMesh, improve } from './operations/existing/improve.js';
export { type RefinedMesh, Refinement, refine } from './operations/existing/refine.js';
export { tagFaces } from './operations/existing/tag-faces.js';
export type { ReworkReport, ReworkedMesh } from './operations/existing/rework.js';
export { type Model, type ReadOptions, readModel, surfaceOf } from './formats/read.js';
export { type OutputFile, type WriteOptions, writeSurface, writeTriangles, writeVolume } from './formats/write.js';
export { type ImageModel, readDicom, readImage } from './formats/images/read-image.js';
export { meshImage } from './operations/implicit/image.js';
export type { ImageOptions, ImplicitOptions, LevelOptions, SampledOptions } from './options/implicit-options.js';
export { type ImplicitShape, meshImplicit } from './operations/implicit/shape.js';
export type { VoxelImage } from './operations/implicit/voxels.js';
export type { SignedFunction } from './operations/implicit/zero-set.js';
export type { SurfaceInput } from './pipeline/intake.js';
export type { InsideRule, Length, MeshOptions, Progress } from './options/mesh-options.js';
export { type DelaunayMesh, type PointsInput, delaunay } from './operations/points/delaunay.js';
export type { RepairOptions } from './options/repair-options.js';
export { type RepairResult, repair } from './operations/repair/repair.js';
export { type ThinWall, findThinWalls } from './operations/repair/thin-walls.js';
export type { Appearance, Material, TextureImage } from './base/types.js';
export type { RepairReport, SurfaceDefects } from './operations/repair/report.js';
export type {
  CellQuality,
  Distribution,
  Extent,
  LayerCoverage,
  MetricFit,
  Patch,
  Quality,
  RegionVolume,
  Report,
  Sharing,
  ShapeReport,
  ShapeChange,
  ShapeTopology,
  Stretched,
  Warning,
} from './base/report.js';
export type {
  BackgroundMesh,
  BackgroundMetric,
  LabelSizing,
  LocalLength,
  MetricFunction,
  SizeSource,
  Sizing,
  SizingMetric,
  SizingOptions,
} from './options/sizing-options.js';
export type { Area, Clip, Curve, Drawing, Point2, Shape, TriangleMesh } from './base/drawing.js';
export type { TriangleQuality } from './measure/triangle-quality.js';
export type { RefinedTriangles, TriangleMeshInput } from './operations/planar/bisect.js';
export { extrude } from './operations/planar/extrude.js';
export type { DrawingInput } from './operations/planar/intake.js';
export type { PlanarReport } from './operations/planar/report.js';
export { type PlanarResult, triangulate } from './operations/planar/triangulate.js';
export type { ExtrudeOptions, PlanarOptions } from './options/planar-options.js';
export type { MeshResult } from './pipeline/summary.js';
export { tetrahedralize } from './operations/tetrahedralize/tetrahedralize.js';
export type { LayerOptions } from './options/layer-options.js';
export type {
  Embedding,
  Formula,
  Labels,
  MeshField,
  Operation,
  PeriodicPairs,
  Point,
  Space,
  Surface,
  VolumeMesh,
} from './base/types.js';
