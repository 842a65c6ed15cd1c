import type { Point2 } from '../base/drawing.js';
import type { Point } from '../base/types.js';
import { type OptionTable, firstSet } from './definition.js';
import { validateSizing } from './validate-sizing.js';
import { COUNT, LENGTH, type Length, SWITCH, numberThat } from './values.js';

/** At a steeper grading, large elements would step over a small source without meeting it. */
export const STEEPEST_GRADING = 0.7;

/** An edge length that holds in one place, and how it gives way to the general one. */
export interface LocalLength {
  length: Length;
  /** The distance over which the length grows back to `edgeLength`. By default it grows at the rate `grading`. */
  falloff?: Length;
}

/** Without a z, a place is in the plane of a drawing. */
type Place = Point | Point2;

/** A place that asks for shorter edges. Boxes and spheres are solid. */
export type SizeSource = LocalLength &
  (
    | { type: 'point'; at: Place }
    | { type: 'segment'; from: Place; to: Place }
    | { type: 'box'; min: Place; max: Place }
    | { type: 'sphere'; at: Place; radius: Length }
  );

/** The sizes for one part or tag of the input. */
export interface LabelSizing extends Partial<LocalLength> {
  /** Replaces the general epsilon there, and may be larger or smaller. */
  epsilon?: Length;
}

/** A tetrahedral mesh with an edge length at each vertex, which is interpolated linearly. */
export interface BackgroundMesh {
  /** x, y and z of each vertex. */
  positions: ArrayLike<number>;
  /** Four vertex indices a tetrahedron, counted from zero. */
  tetrahedra: ArrayLike<number>;
  lengths: ArrayLike<number>;
}

/**
 * What edges should be like at a point: a length, or a positive definite tensor M under which an edge v should have
 * vᵀ M v = 1. Six numbers are xx, yy, zz, xy, yz, xz, as in VTK, and nine are the rows.
 */
export type MetricFunction = (x: number, y: number, z: number) => number | ArrayLike<number>;

/** A tetrahedral mesh with a tensor at each vertex, which is interpolated by its logarithm. */
export interface BackgroundMetric extends Omit<BackgroundMesh, 'lengths'> {
  /** Six or nine numbers a vertex, as for a `MetricFunction`. */
  tensors: ArrayLike<number>;
}

/** One tensor for all of space, tensors on a mesh, or a function of any point in the input's bounding box. */
export type SizingMetric = ArrayLike<number> | BackgroundMetric | MetricFunction;

/** Lengths by place, in the input's units. The smallest wins, and none raises the general `edgeLength`. */
export interface Sizing {
  /** The version of this format. */
  version?: 1;
  sources?: SizeSource[];
  /** By name. A part's length holds throughout its volume. */
  parts?: Record<string, LabelSizing>;
  /** By name. A tag's length holds on its faces. */
  tags?: Record<string, LabelSizing>;
  background?: BackgroundMesh;
  /** The length at any point of the input's bounding box; `Infinity` asks for nothing there. */
  lengthAt?: (x: number, y: number, z: number) => number;
  /** Lengths that differ by direction, for flat or long elements. */
  metric?: SizingMetric;
}

/** The options that vary the size of elements. */
export interface SizingOptions {
  sizing?: Sizing;
  /** The most that the edge length may grow per unit of distance, above 0 and at most 0.7. Default 0.4. */
  grading?: number;
  /** A longer edge length for the inside, which is reached at the rate `grading`. */
  interiorEdgeLength?: Length;
  /** Elements around a full turn of a curved surface. */
  curvature?: number;
  /** The fewest elements across a thin wall. */
  layers?: number;
  /** Chooses `edgeLength` so that the mesh has this many elements, to within 10%. Raises `epsilon` if it must, unless one is given. */
  targetElements?: number;
  /** As few elements as epsilon, the quality target and the lengths asked for allow. */
  coarsen?: boolean;
}

/** These choose the elements or the vertices themselves, which adapting to a metric would undo. */
const NOT_WITH_METRIC = [
  'layers',
  'targetElements',
  'coarsen',
  'exactSurface',
  'periodic',
  'boundaryLayers',
  'delaunay',
  'radiusEdge',
];

export const SIZING_OPTIONS = {
  sizing: {
    type: { syntax: 'sizing-file', check: (name, value) => value !== undefined && validateSizing(value, `${name}.`) },
    placeholder: 'file',
    help: 'a JSON file of local lengths and epsilons: by place, part or tag',
    conflict: (options: SizingOptions) => {
      const { sizing } = options;
      const rival = firstSet(options, NOT_WITH_METRIC);
      return sizing?.metric && rival && `sizing has a metric, which cannot go with ${rival}`;
    },
  },
  grading: {
    type: numberThat(
      (x) => x > 0 && x <= STEEPEST_GRADING,
      `above 0 and at most ${STEEPEST_GRADING}; 0.3 lets an edge be 30% longer than the one before it`,
    ),
    // Steeper saves elements; gentler gives better ones.
    default: 0.4,
    placeholder: 'rate',
    help: 'the most that the edge length may grow per unit of distance',
  },
  interiorEdgeLength: { type: LENGTH, help: 'a longer edge length for the inside' },
  curvature: {
    type: numberThat((x) => x >= 3 && x < Infinity, 'at least 3 elements around a turn'),
    placeholder: 'count',
    help: 'elements around a full turn of a curved surface',
  },
  layers: { type: COUNT, placeholder: 'count', help: 'the fewest elements across a thin wall' },
  targetElements: {
    type: COUNT,
    placeholder: 'count',
    help: 'choose the edge length that gives this many elements, to within 10%',
    conflict: (options: SizingOptions & { edgeLength?: Length }) => {
      const { edgeLength, coarsen } = options;
      if (edgeLength !== undefined || coarsen)
        return `targetElements chooses the edge length, so it cannot be given with ${coarsen ? 'coarsening' : 'one'}`;
      const rival = firstSet(options, ['onlySurround', 'boundaryLayers']);
      return rival && `targetElements cannot go with ${rival}, which changes the count after it has been met`;
    },
  },
  coarsen: { type: SWITCH, help: 'as few elements as epsilon and the quality target allow' },
} satisfies OptionTable<SizingOptions>;

/** Whether a mesh needs more than one edge length and one epsilon. */
export function asksForSizing(options: SizingOptions): boolean {
  const { sizing, interiorEdgeLength, curvature, layers, targetElements, coarsen } = options;
  return Boolean(sizing || interiorEdgeLength || curvature || layers || targetElements || coarsen);
}
