import type { ErrorCode } from '../../base/errors.js';
import type { Defects } from '../../measure/defects.js';

/** Why a model failed. `refused` comes from a worker that may not touch the job's paths. */
export type Cause = ErrorCode | 'timeout' | 'memory' | 'crash' | 'refused';

/** What was measured of a model. One that failed has as much as was known by then. */
export interface Figures extends Partial<Defects> {
  triangles?: number;
  tetrahedra?: number;
  vertices?: number;
  volume?: number;
  minDihedral?: number;
  maxDihedral?: number;
  maxEnergy?: number;
  meanEnergy?: number;
  minRadiusRatio?: number;
  epsilon?: number;
  boundaryToInput?: number;
  inputToSolid?: number;
  holeArea?: number;
  lostArea?: number;
  /** For a drawing: the triangles of its mesh, their area and their smallest angle. */
  planarTriangles?: number;
  area?: number;
  minAngle?: number;
  /** With --repair: what was done, and how many triangles were written. */
  repair?: string;
  repairedTriangles?: number;
  warnings?: string;
  seconds?: number;
  megabytes?: number;
  /** A PNG in base64. It is for the report alone, and has no column. */
  thumbnail?: string;
  /** The files that the reader asked for beside the model. They go into the journal, and into no row. */
  companions?: string[];
  /** Only the jobs of a mesh in parts measure this. */
  cpuSeconds?: number;
}

/** One model's line in the results. */
export interface Row extends Figures {
  /** The model's path below the input folder, and its output's below the output folder, with forward slashes. */
  name: string;
  output?: string;
  status: 'done' | 'failed';
  cause?: Cause;
  message?: string;
  /** When, in ISO 8601. */
  finished: string;
}

type Column = Exclude<keyof Row, 'thumbnail' | 'companions' | 'cpuSeconds'>;

// Keys of a record rather than a list, so that the compiler notices a figure that has no column.
// prettier-ignore
const ORDER: Record<Column, 0> = {
  name: 0, status: 0, cause: 0, message: 0, output: 0,
  triangles: 0, components: 0, openEdges: 0, rims: 0, nonManifoldEdges: 0, nonManifoldVertices: 0,
  inconsistentEdges: 0, degenerateTriangles: 0, duplicateTriangles: 0,
  tetrahedra: 0, vertices: 0, volume: 0, minDihedral: 0, maxDihedral: 0, maxEnergy: 0, meanEnergy: 0, minRadiusRatio: 0,
  epsilon: 0, boundaryToInput: 0, inputToSolid: 0, holeArea: 0, lostArea: 0,
  repair: 0, repairedTriangles: 0, warnings: 0, seconds: 0, megabytes: 0, finished: 0,
  planarTriangles: 0, area: 0, minAngle: 0,
};

export const COLUMNS = Object.keys(ORDER) as Column[];
