import { IndexTable } from '../../../kernel/index-table.js';
import { dot, normalise, tetrahedronVolume, triangleNormal } from '../../../kernel/vectors.js';
import { relabelled } from '../../base/labels.js';
import { EDGE_CORNERS, type Edges, edgesOf } from '../../mesh/edges.js';
import type { Warning } from '../../base/report.js';
import { checkOptions } from '../../options/definition.js';
import { DUAL_OPTIONS, type DualOptions } from '../../options/existing-options.js';
import type { Labels } from '../../base/types.js';
import { cornerOf, tetOf } from '../../mesh/faces.js';
import { type CheckedMesh, type MeshInput, checkMesh } from './checked-mesh.js';
import { DualCorners, EDGE_QUADS, FACE_QUADS } from './dual-corners.js';

/** Flat faces by their area and unit normal. */
export interface DualFaces {
  areas: Float64Array;
  /** Three numbers a face. */
  normals: Float64Array;
}

/** One control volume around each vertex of a mesh, numbered as the vertices are. */
export interface ControlVolumes {
  /** The vertices: x, y and z of each cell's node. */
  positions: Float64Array;
  /** The volume of each cell; zero for a vertex that is in no element. */
  volumes: Float64Array;
  /** One face for each edge: its two cells, the lower first, and the normal from the first toward the second. */
  faces: DualFaces & { cells: Uint32Array };
  /** What closes the cells at the outer boundary: three pieces for each triangle there, facing outward. */
  boundary: DualFaces & { cells: Uint32Array; tags: Labels };
  /** The share of each cell in each region that it reaches, ordered by cell. */
  parts: { cells: Uint32Array; regions: Labels; volumes: Float64Array };
  unit?: string;
  /** Present only where an option was not known. */
  warnings?: Warning[];
}

/**
 * The control volumes of a vertex-centred finite-volume method. Their volumes sum to the mesh's, and each cell closes:
 * its faces' areas times their outward normals sum to zero.
 *
 * @example
 * const { volumes, faces } = dual(mesh);
 * const flux = (edge) => faces.areas[edge] * faces.normals[3 * edge]; // of a unit flow along x
 */
export function dual(mesh: MeshInput, options: DualOptions = {}): ControlVolumes {
  const warnings = checkOptions(DUAL_OPTIONS, options);
  return { ...new Dual(mesh, options).controlVolumes(), ...(warnings.length > 0 && { warnings }) };
}

/** A mesh with its edges and the parts of its cells numbered. Each element gives each of its edges one quadrilateral. */
export class Dual {
  readonly mesh: CheckedMesh;
  readonly corners: DualCorners;
  readonly edges: Edges;
  /** The part that each slot's corner of its element belongs to, and the vertex and the region of each part. */
  readonly partOfSlot: Int32Array;
  readonly partCells: Uint32Array;
  readonly partRegions: Uint32Array;

  constructor(
    input: MeshInput,
    private readonly options: DualOptions,
  ) {
    const { kind = DUAL_OPTIONS.kind.default } = options;
    const { tetrahedra, regions } = (this.mesh = checkMesh(input));
    this.corners = new DualCorners(this.mesh, kind);
    this.edges = edgesOf(tetrahedra);

    const regionCount = regions.names.length;
    const keyOf = (slot: number): number => tetrahedra[slot] * regionCount + regions.ids[tetOf(slot)];
    const keys = new Float64Array(tetrahedra.length)
      .map((_, slot) => keyOf(slot))
      .sort()
      .filter((key, i, all) => key !== all[i - 1]);
    this.partCells = Uint32Array.from(keys, (key) => Math.floor(key / regionCount));
    this.partRegions = Uint32Array.from(keys, (key) => key % regionCount);
    const parts = new IndexTable(keys.length);
    this.partCells.forEach((cell, part) => parts.claim(cell, this.partRegions[part], 0, part));
    this.partOfSlot = Int32Array.from(tetrahedra, (cell, slot) => parts.get(cell, regions.ids[tetOf(slot)], 0));
  }

  controlVolumes(): ControlVolumes {
    const { positions, regions, frame, unit } = this.mesh;
    const { vectors, partVolumes } = this.sumOverElements();
    const parts = {
      cells: this.partCells,
      regions: relabelled(regions, this.partRegions),
      volumes: partVolumes.map((volume) => volume / frame.scale / frame.scale / frame.scale),
    };
    const volumes = new Float64Array(positions.length / 3);
    parts.cells.forEach((cell, part) => (volumes[cell] += parts.volumes[part]));
    const { ends } = this.edges;
    const faces = this.facesOf(vectors, (edge, axis) => {
      for (let k = 0; k < 3; k++)
        axis[k] = this.mesh.scaled[3 * ends[2 * edge + 1] + k] - this.mesh.scaled[3 * ends[2 * edge] + k];
    });
    return {
      positions: positions.slice(),
      volumes,
      faces: { cells: ends, ...faces },
      boundary: this.boundaryFaces(),
      parts,
      unit,
    };
  }

  /** Twice the area vector of each edge's face, and the volume of each part. */
  private sumOverElements(): { vectors: Float64Array; partVolumes: Float64Array } {
    const { corners, edges, partOfSlot } = this;
    const { tetrahedra } = this.mesh;
    const vectors = new Float64Array((3 * edges.ends.length) / 2);
    const partVolumes = new Float64Array(this.partCells.length);
    const { points } = corners;
    for (let tet = 0; tet < tetrahedra.length / 4; tet++) {
      corners.load(tet);
      for (let edge = 0; edge < 6; edge++) {
        const [from, to] = EDGE_CORNERS[edge];
        const quad = EDGE_QUADS[edge];
        const sign = tetrahedra[4 * tet + from] < tetrahedra[4 * tet + to] ? 1 : -1;
        addQuadrilateral(points, quad, sign, vectors, edges.ofTetrahedra[6 * tet + edge]);
        // The quadrilateral passes through the edge's middle, so the pyramids on it from either end are equal.
        const pyramid =
          tetrahedronVolume(points, quad[0], quad[1], quad[2], to) +
          tetrahedronVolume(points, quad[0], quad[2], quad[3], to);
        partVolumes[partOfSlot[4 * tet + from]] += pyramid;
        partVolumes[partOfSlot[4 * tet + to]] += pyramid;
      }
    }
    return { vectors, partVolumes };
  }

  private boundaryFaces(): ControlVolumes['boundary'] {
    const { corners } = this;
    const { slots, outerCount, tags, scaled, boundary } = this.mesh;
    const vectors = new Float64Array(9 * outerCount);
    for (let face = 0; face < outerCount; face++) {
      corners.load(tetOf(slots[face]));
      FACE_QUADS[cornerOf(slots[face])].forEach((quad, k) =>
        addQuadrilateral(corners.points, quad, 1, vectors, 3 * face + k),
      );
    }
    const faces = this.facesOf(vectors, (piece, axis) => {
      const at = piece - (piece % 3);
      triangleNormal(scaled, boundary[at], boundary[at + 1], boundary[at + 2], axis);
    });
    const ids = new Uint32Array(3 * outerCount).map((_, piece) => tags.ids[(piece / 3) | 0]);
    return { cells: boundary.slice(0, 3 * outerCount), ...faces, tags: relabelled(tags, ids) };
  }

  /** A Voronoi face is square to a known axis, and its area along that may be zero or negative. */
  private facesOf(vectors: Float64Array, axisOf: (face: number, axis: Float64Array) => void): DualFaces {
    const { scale } = this.mesh.frame;
    const axis = new Float64Array(3);
    const areas = new Float64Array(vectors.length / 3).map((_, face) => {
      const vector = vectors.subarray(3 * face, 3 * face + 3);
      if (this.options.kind !== 'voronoi') return normalise(vector);
      axisOf(face, axis);
      normalise(axis);
      const area = dot(vector, axis);
      vector.set(axis);
      return area;
    });
    return { areas: areas.map((twice) => twice / 2 / scale / scale), normals: vectors };
  }
}

const normal = new Float64Array(3);

/** Adds twice the area vector of a quadrilateral, times `sign`, to one of the `vectors`. */
function addQuadrilateral(
  points: Float64Array,
  quad: number[],
  sign: number,
  vectors: Float64Array,
  index: number,
): void {
  for (let half = 1; half < 3; half++) {
    triangleNormal(points, quad[0], quad[half], quad[half + 1], normal);
    for (let k = 0; k < 3; k++) vectors[3 * index + k] += sign * normal[k];
  }
}
