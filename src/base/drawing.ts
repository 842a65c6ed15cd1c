import type { Labels, VolumeMesh } from './types.js';

/** A place in the plane. */
export type Point2 = [x: number, y: number];

/**
 * A Bezier curve, as x and y of each control point: four numbers for a segment, six for a quadratic, eight for a cubic.
 * With a positive weight for each control point it is rational, which makes arcs and NURBS exact.
 */
export type Curve = number[] | { points: number[]; weights: number[] };

/** The area inside some paths. */
export interface Area {
  /** Each path is a run of curves that follow one another. Filling closes it with a segment. */
  paths: Curve[][];
  /** Default `'nonzero'`. */
  fillRule?: 'nonzero' | 'evenodd';
}

/** A stencil of areas laid one over another. It lets paint through where the topmost of them does not `hide`. */
export type Clip = (Area & { hides?: boolean; clips?: Clip[] })[];

/** One filled or stroked thing of a drawing. */
export interface Shape extends Area {
  /** The colour or material that fills it, which names its region. Without one the shape is only lines. */
  fill?: string;
  /** The name of its region under the option `regions`. */
  name?: string;
  /** The tag of the edges that lie on it: a layer, or a boundary marker. */
  tag?: string;
  /** The fill shows only where all of these let it through. */
  clips?: Clip[];
}

/** Curves as they come: they may cross, overlap, repeat and leave gaps. Later shapes are painted over earlier ones. */
export interface Drawing {
  shapes: Shape[];
  /** Places that are to be vertices of the mesh. */
  points?: Point2[];
  /** If given, nested outlines do not alternate: all that the lines enclose is meshed, but for the cells of these points. */
  holes?: Point2[];
  /** Each names the region of the cell that it lies in, and may bound the length of its edges. */
  seeds?: { at: Point2; name: string; edgeLength?: number }[];
  /** The sheet that the drawing is on. */
  page?: { min: Point2; max: Point2 };
  /** The unit of length, where the file names one. */
  unit?: string;
}

/** A mesh of triangles in the plane z = 0, with its labels. */
export interface TriangleMesh {
  /** x, y and z of each vertex; z is 0. */
  positions: Float64Array;
  /** Three vertex indices a triangle, anticlockwise. */
  triangles: Uint32Array;
  /** Four vertex indices each, anticlockwise. They are there only where `boundaryLayers`, `cells` or `keepCells` asked for them. */
  quadrilaterals?: Uint32Array;
  /**
   * Two vertex indices an edge. The outer boundary comes first, with the mesh on its left; then come the edges between
   * two regions and the lines kept inside one, each once.
   */
  boundary: Uint32Array;
  /** The region of each triangle, and then of each quadrilateral. */
  regions: Labels;
  /** The tag of each edge in `boundary`. */
  tags: Labels;
  /**
   * For curved elements, in Gmsh's order: the vertices along the sides 01, 12 and 20 of each triangle, one a side at
   * order 2, and two a side and then one in the middle at order 3; and those along each edge in `boundary`.
   */
  midNodes?: { triangles: Uint32Array; boundary: Uint32Array };
  /** The unit of length, where the input named one. */
  unit?: string;
}

export function controlPoints(curve: Curve): number[] {
  return Array.isArray(curve) ? curve : curve.points;
}

export function orderOf({ triangles, midNodes }: TriangleMesh): 1 | 2 | 3 {
  return !midNodes ? 1 : midNodes.triangles.length === triangles.length ? 2 : 3;
}

export function isPlanar(mesh: VolumeMesh | TriangleMesh): mesh is TriangleMesh {
  return !('tetrahedra' in mesh);
}
