import type { Point } from './types.js';

/** How one measure of shape is spread over the elements. */
export interface Distribution {
  min: number;
  max: number;
  mean: number;
  /** The centre of the worst element by this measure. */
  worstAt: Point;
  /** `counts[i]` values lie from `edges[i]` up to `edges[i + 1]`; the last bin also holds all that lie above it. */
  edges: number[];
  counts: number[];
}

/** The shape of a mesh's elements. */
export interface Quality {
  /** All six dihedral angles of each element, in degrees. The worst is the smallest. */
  dihedral: Distribution;
  /** Conformal AMIPS: 3 for a regular tetrahedron, larger for any other. */
  energy: Distribution;
  /** Three times the inradius over the circumradius: 1 for a regular tetrahedron, smaller for any other. */
  radiusRatio: Distribution;
  /** The circumradius over the shortest edge: 0.612 for a regular tetrahedron, larger for any other. */
  radiusEdge: Distribution;
  /** In model units. The worst is the smallest. */
  volume: Distribution;
}

/** A connected piece of surface, by its area and place. */
export interface Patch {
  area: number;
  /** A point on the piece. */
  at: Point;
}

/** How a solid hangs together. */
export interface ShapeTopology {
  parts: number;
  cavities: number;
  /** The handles of all its shells: 1 for a ring or a pipe. */
  throughHoles: number;
}

/** The volume of a region beside that which was drawn. */
export interface RegionVolume {
  name: string;
  volume: number;
  /** What was drawn: exact for a sound input, and otherwise measured on the first valid mesh. */
  inputVolume: number;
}

/** A place where the solid is not as it was drawn. */
export interface ShapeChange {
  /** What the solid gained there; negative for a loss. */
  volume: number;
  at: Point;
}

/** The result beside the solid that was drawn. */
export interface ShapeReport extends ShapeTopology {
  regions: RegionVolume[];
  /** The same counts for the input, if it is sound: closed, and nowhere touching itself. */
  input?: ShapeTopology;
  /** The gaps that were closed between surfaces which touch or were meant to, the largest first. */
  welded: ShapeChange[];
  /** What was let go: on request, or as a sliver between two faces that were meant to coincide. */
  defeatured: ShapeChange[];
}

/** The elements of thin walls that are flat or long on purpose. */
export interface Stretched {
  elements: number;
  /** The most by which any is stretched before it is judged. */
  factor: number;
  /** The worst over all elements, with these measured in their metric. Quality targets are held against them. */
  minAngle: number;
  maxEnergy: number;
}

/** How well a mesh fits a metric, in which each edge should have a length of 1. */
export interface MetricFit {
  /** The share of the edges whose length is from 0.707 to 1.414. */
  unitEdges: number;
  shortestEdge: number;
  longestEdge: number;
  /** The mean ratio of an element, by the corner in whose tensor it is least: 1 if it is regular, and 0 if flat. */
  leastQuality: number;
  meanQuality: number;
  /** The centre of the element of least quality. */
  worstAt: Point;
}

/** Something that the user should know about a result. The `code` is stable. */
export interface Warning {
  code:
    /** Some input is farther than epsilon from the result. `report.lost` has the size and the place of each piece. */
    | 'lost-input'
    /** Over a tenth of the boundary closes holes, a nested shell's sense was guessed, or a cavity or a wall may not be as meant. */
    | 'doubtful-inside'
    /** `--stop-energy`, `--min-angle` or another target of quality was not reached. */
    | 'quality-missed'
    /** The time limit, or in the library the `signal`, ended the work. The result is the best until then. */
    | 'stopped-early'
    /** The boundary still touches itself. */
    | 'not-manifold'
    /** `--delaunay` was not reached everywhere. */
    | 'not-delaunay'
    /** `--target-elements` was not met, or `coarsen` made fewer `--levels` than were asked for. */
    | 'count-missed'
    /** `--target-elements` took more than the default epsilon. */
    | 'epsilon-raised'
    /** A border between tags lies on one side of a periodic cell only. */
    | 'tag-border'
    /** Later tags took all the faces of one. */
    | 'unused-tag'
    /** Less than 90% of a tag has all its boundary layers. */
    | 'layers-missed'
    /** A volume is off by over 1%, or the parts, cavities or through holes are not as they were drawn. */
    | 'shape-changed'
    /** `--hollow` found the solid too thin everywhere. */
    | 'not-hollowed'
    /** The output has no place for something that the model carries, or an image that it names was not found. */
    | 'not-written'
    /** The library was given an option that the call does not have. The message names the nearest one. */
    | 'unknown-option';
  message: string;
  /** The place that the message names, if any. */
  at?: Point;
}

/** The mean and the worst of a measure, and the centre of the face or cell where it is worst. */
export interface Extent {
  mean: number;
  max: number;
  worstAt: Point;
}

/** A mesh as a finite-volume solver sees it, by OpenFOAM's definitions. */
export interface CellQuality {
  /** Of the inner faces, in degrees. */
  nonOrthogonality: Extent;
  skewness: Extent;
  aspectRatio: Extent;
}

/** What became of the boundary layers on one tag. */
export interface LayerCoverage {
  tag: string;
  area: number;
  /** The share of that area that has all the layers, from 0 to 1. */
  coverage: number;
  /** There, the height of the first layer: its mean by area, and its least over any face. */
  firstHeight: number;
  leastFirstHeight: number;
}

/** What a run did and what came of it. Lengths are in model units. */
export interface Report extends Partial<CellQuality> {
  vertices: number;
  tetrahedra: number;
  /** With boundary layers, which also add the measures of `CellQuality`. `quality` then leaves their cells out. */
  boundaryLayers?: LayerCoverage[];
  prisms?: number;
  pyramids?: number;
  /** With `cells` of `hex-core` or `hex-dominant`. `quality` is then that of the tetrahedra that are left, if any are. */
  hexahedra?: number;
  /** The share of the volume in each kind of cell, from 0 to 1. */
  volumeShares?: Record<'hexahedra' | 'prisms' | 'pyramids' | 'tetrahedra', number>;
  /** Of the hexahedra, each at its worst corner: 1 for a box, 0 for a flat one. */
  scaledJacobian?: { min: number; mean: number; worstAt: Point };
  volume: number;
  epsilon: number;
  edgeLength: number;
  quality: Quality;
  stretched: Stretched;
  shape: ShapeReport;
  /** The area of the boundary faces that close holes. */
  holeArea: number;
  /** Input that lies farther than epsilon from the solid, the largest piece first. */
  lost: Patch[];
  /** The largest distances found from the boundary, holes apart, to the input, and from the input to the solid. */
  distances: { boundaryToInput: number; inputToSolid: number };
  /** Rounds of improvement. */
  passes: number;
  /** Time by stage, in the order in which they ran. */
  seconds: Record<string, number>;
  /** How much of the work threads can share. A mesh that is made in parts has none. */
  sharing?: Sharing;
  warnings: Warning[];
}

/** How the work of a run falls between threads. */
export interface Sharing {
  /** The time spent on work that falls into pieces for threads, and that time summed over the threads that took part. */
  seconds: number;
  threadSeconds: number;
  /** The share of all work that only one thread can do. N cores are at most 1 / (share + (1 - share) / N) times as fast as one. */
  serialShare: number;
}
