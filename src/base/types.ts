/** A place in model units. */
export type Point = [x: number, y: number, z: number];

/** The anatomical directions of x, y and z: to the right, front and head, or to the left, back and head. */
export type Space = 'RAS' | 'LPS';

/** Numbers on the vertices or the cells of a mesh, such as a temperature or a direction of fibres. */
export interface MeshField {
  name: string;
  /** How many values each vertex or cell has in a row. */
  components: number;
  values: Float64Array;
  /** Whether they are whole numbers, such as marks, that are not to be interpolated. */
  isWhole?: boolean;
}

/** A name for each of some items: item `i` is called `names[ids[i]]`. */
export interface Labels {
  ids: Uint32Array;
  names: string[];
  /** The number that each name is to have in a file, where the file that it came from gave one; else 0. */
  numbers?: number[];
}

/** A picture that a material shows. Without `bytes`, its file was named but not found. */
export interface TextureImage {
  name: string;
  bytes?: Uint8Array;
}

/** How some triangles are shaded. */
export interface Material {
  name: string;
  /** Red, green, blue and opacity, from 0 to 1, in sRGB. */
  colour?: number[];
  /** Other properties, by their keywords in MTL files, such as `Ks`, `Ns`, `Pm` and `Pr`. */
  factors: Record<string, number[]>;
  /** By the keywords of MTL files, of which `map_Kd` is the colour, or as glTF's `occlusion` and `metallicRoughness`. */
  textures: Record<string, TextureImage>;
}

/** How a surface looks. Each array goes through the triangles in order, and has NaN for those that lack its values. */
export interface Appearance {
  materials: Material[];
  /** A place in `materials` for each triangle. */
  materialIds?: Float32Array;
  /** A colour, as for a material, for each triangle, and for each corner. */
  faceColours?: Float32Array;
  cornerColours?: Float32Array;
  /** u and v for each corner, from the lower left of an image. */
  uvs?: Float32Array;
}

/** Triangles as they come: no promise of closure, orientation or shared vertices. */
export interface Surface {
  /** x, y and z of each vertex. */
  positions: Float64Array;
  /** Three vertex indices a triangle. */
  triangles: Uint32Array;
  /** The body that each triangle belongs to: an STL solid, an OBJ or 3MF object, a glTF node. */
  parts?: Labels;
  /** Where repair has united parts: the closed bodies that they make, for formats whose objects must be closed. */
  solids?: Labels;
  /** The piece of surface that each triangle belongs to: a group, a material, a CAD face. */
  tags?: Labels;
  /** Materials, colours and textures. Repair keeps them, and meshing has no use for them. */
  appearance?: Appearance;
  /** The unit of length, where the file names one. */
  unit?: string;
  /** Where the file states one. */
  space?: Space;
}

/**
 * A mesh with its labels. It has cells other than tetrahedra only where they were asked for, by `boundaryLayers`,
 * `cells` or `keepCells`. Cells are numbered through `tetrahedra`, `prisms`, `pyramids` and `hexahedra` in turn.
 */
export interface VolumeMesh {
  /** x, y and z of each vertex. */
  positions: Float64Array;
  /** Four vertex indices a tetrahedron; corners 0, 1, 2 run anticlockwise seen from corner 3. */
  tetrahedra: Uint32Array;
  /** Six vertex indices a prism; corners 0, 1, 2 run anticlockwise seen from 3, 4, 5, which lie over them. */
  prisms?: Uint32Array;
  /** Five vertex indices a pyramid; corners 0 to 3 run anticlockwise seen from corner 4. */
  pyramids?: Uint32Array;
  /** Eight vertex indices a hexahedron; corners 0 to 3 run anticlockwise seen from 4 to 7, which lie over them. */
  hexahedra?: Uint32Array;
  /**
   * Three vertex indices a face, anticlockwise seen from outside. The outer boundary comes first; then come the faces
   * between two regions and the sheets kept inside one, each once.
   */
  boundary: Uint32Array;
  /** Four vertex indices a face, by the rules of `boundary`. */
  boundaryQuadrilaterals?: Uint32Array;
  /** The region of each cell. */
  regions: Labels;
  /** The tag of each face in `boundary`, and then of each in `boundaryQuadrilaterals`. */
  tags: Labels;
  /**
   * For ten-node elements: the vertices on the edges 01, 12, 02, 03, 13, 23 of each tetrahedron, and on the edges
   * 01, 12, 20 of each face in `boundary`.
   */
  midNodes?: { tetrahedra: Uint32Array; boundary: Uint32Array };
  /** With the option `periodic`: the nodes that correspond, for each of its axes. */
  periodic?: PeriodicPairs[];
  /** Values at the vertices and on the cells, where a file was read with `keepFields`. */
  vertexFields?: MeshField[];
  cellFields?: MeshField[];
  /** The unit of length, where the input named one. */
  unit?: string;
  /** That of the image or the model that it was made from, where that stated one. */
  space?: Space;
}

/** The nodes of two opposite sides of a periodic mesh. */
export interface PeriodicPairs {
  axis: 'x' | 'y' | 'z';
  /** From the low side to the high one. */
  translation: Point;
  /** Two vertex indices a pair: on the low side, and on the high one. Mid-nodes are among them. */
  pairs: Uint32Array;
}

/** `subtract` takes all later operands from the first. */
export type Operation = 'union' | 'intersect' | 'subtract';

/** A Boolean expression over the parts of a surface. A number is the solid that the part with that id bounds. */
export type Formula = number | { operation: Operation; operands: Formula[] };

/** Where some points lie in a mesh. */
export interface Embedding {
  /** The tetrahedron of each point. */
  tetrahedra: Uint32Array;
  /** Four weights a point, which add up to 1 and give the point as a sum over its tetrahedron's corners. */
  weights: Float64Array;
}
