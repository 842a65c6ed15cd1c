export { type ErrorCode, TetsmithError } from './errors.js';
export type { SurfaceInput } from './intake.js';
export type { InsideRule, Length, MeshOptions, Progress } from './options.js';
export type { Distribution, Patch, Quality, Report, Warning } from './report.js';
export type { BackgroundMesh, LabelSizing, LocalLength, SizeSource, Sizing, SizingOptions } from './sizing/options.js';
export type { MeshResult } from './summary.js';
export { tetrahedralize } from './tetrahedralize.js';
export type { Labels, Point, Surface, VolumeMesh } from './types.js';
