import { IntList } from '../../../kernel/arrays.js';
import { select } from '../../../kernel/select.js';
import { copyPoint, tetrahedronVolume } from '../../../kernel/vectors.js';
import { TetsmithError } from '../../base/errors.js';
import { place } from '../../base/figures.js';
import { relabelled } from '../../base/labels.js';
import { checkElementLimit, checkIndices } from '../../pipeline/intake.js';
import { elementCentre } from '../../measure/quality.js';
import { faceSlot, tetOf } from '../../mesh/faces.js';
import type { Warning } from '../../base/report.js';
import { checkOptions } from '../../options/definition.js';
import { type Fields, REFINE_OPTIONS, type RefineOptions } from '../../options/existing-options.js';
import { type Settings, resolveSettings } from '../../options/settings.js';
import type { SizeField } from '../../mesh/size-field.js';
import type { Point, VolumeMesh } from '../../base/types.js';
import { type RefinedTriangles, type TriangleMeshInput, refineTriangles } from '../planar/bisect.js';
import { BisectionForest } from './bisection.js';
import { type CheckedMesh, type MeshInput, checkMesh } from './checked-mesh.js';
import { sizingField } from './sizing-field.js';

/** No tetrahedron has more volume than this, times the cube of its longest edge. */
const FULLEST = Math.SQRT2 / 12;

/** A mesh that is nested in another. The other's vertices come first, in their order, less any that were unused. */
export interface RefinedMesh extends VolumeMesh {
  /** For each element, the element of the original mesh that it lies in. */
  parents: Uint32Array;
  fields: Fields<Float64Array>;
  /** Present only where an option was not known. */
  warnings?: Warning[];
}

/**
 * Refines a mesh by bisecting longest edges. The result is conforming and nested, and keeps regions and tags.
 *
 * @example
 * const fine = refine(mesh, { edgeLength: '2%', fields: { temperature } });
 */
export function refine(mesh: MeshInput, options: RefineOptions): RefinedMesh;
/** Refines a mesh of triangles in the plane, by the four-triangles longest-edge partition. */
export function refine(mesh: TriangleMeshInput, options: RefineOptions): RefinedTriangles;
export function refine(mesh: MeshInput | TriangleMeshInput, options: RefineOptions): RefinedMesh | RefinedTriangles {
  if (mesh && 'triangles' in mesh && !('tetrahedra' in mesh)) return refineTriangles(mesh, options);
  return new Refinement(mesh as MeshInput).refine(options);
}

/**
 * A mesh that is refined step by step, and remembers how, so that refinement can be undone where it is no longer needed.
 * The elements and fields given to a step are those of the mesh that the last step returned, or at first of the
 * original. A step that throws changes nothing.
 *
 * @example
 * const refinement = new Refinement(mesh);
 * const fine = refinement.refine({ elements: [0, 1], fields: { u } });
 * const back = refinement.undo({ elements: [...fine.parents.keys()], fields: fine.fields });
 */
export class Refinement {
  private readonly original: CheckedMesh;
  private readonly forest: BisectionForest;
  /** The forest's node for each element of the current mesh, and its vertex for each vertex. */
  private nodes: Int32Array;
  private vertices: Int32Array;

  constructor(mesh: MeshInput) {
    const { scaled, tetrahedra, slots } = (this.original = checkMesh(mesh));
    this.forest = new BisectionForest(scaled, tetrahedra, slots);
    this.nodes = new Int32Array(tetrahedra.length / 4).map((_, i) => i);
    this.vertices = new Int32Array(scaled.length / 3).map((_, i) => i);
  }

  /** Bisects what the options ask for, and whatever else keeps the mesh conforming. */
  refine(options: RefineOptions): RefinedMesh {
    const { elements, edgeLength, sizing, maxElements } = options ?? {};
    if (!elements && edgeLength === undefined && !sizing)
      throw new TetsmithError('bad-option', 'nothing says what to refine; give an edge length, a sizing or elements');
    const warnings = checkOptions(REFINE_OPTIONS, options);
    const { forest, original } = this;
    const marked = this.nodesOf(elements ?? []);
    const fields = this.checkFields(options.fields);
    const settings = resolveSettings({ edgeLength: edgeLength ?? '200%', maxElements }, original.frame);
    checkElementLimit(this.volume() / (FULLEST * settings.edgeLength ** 3), settings);
    const longest = Math.sqrt(this.nodes.reduce((most, node) => Math.max(most, forest.squaredLongestEdge(node)), 0));
    const sizeAt =
      sizing && sizingField(original, sizing, Math.min(longest, settings.edgeLength), settings.maxElements);
    const firstNew = forest.vertexCount;
    try {
      const pending = new IntList();
      for (const node of this.nodes) pending.push(node);
      for (const node of marked) this.bisect(node, pending, settings);
      for (let i = 0; i < pending.length; i++)
        if (forest.isLeaf(pending.items[i]) && this.isTooLarge(pending.items[i], settings.edgeLength, sizeAt))
          this.bisect(pending.items[i], pending, settings);
    } catch (error) {
      for (let vertex = forest.vertexCount - 1; vertex >= firstNew; vertex--) forest.remove(vertex, () => true);
      throw error;
    }
    return { ...this.result(fields, firstNew), ...(warnings.length > 0 && { warnings }) };
  }

  /**
   * Merges the listed elements into their parents, and those into theirs, as far as the mesh stays conforming. No other
   * element changes. Listing all of them gives back the original mesh.
   */
  undo(options: { elements: ArrayLike<number>; fields?: Fields }): RefinedMesh {
    const { forest } = this;
    if (!options?.elements) throw new TetsmithError('bad-option', 'nothing says what to undo; give elements');
    const marked = this.nodesOf(options.elements);
    const fields = this.checkFields(options.fields);
    const stays = new Uint8Array(forest.corners.length / 4);
    for (const node of this.nodes) stays[node] = 1;
    for (const node of marked) stays[node] = 0;
    // Only newer vertices can stand in the way of removing one, so a single pass from the newest finds all.
    for (let vertex = forest.vertexCount - 1; vertex >= 0; vertex--) forest.remove(vertex, (leaf) => !stays[leaf]);
    return this.result(fields, forest.vertexCount);
  }

  private nodesOf(elements: ArrayLike<number>): Uint32Array {
    return checkIndices('elements', elements, this.nodes.length, 'elements').map((element) => this.nodes[element]);
  }

  private checkFields(fields: Fields = {}): Fields {
    const count = this.vertices.length;
    for (const [name, values] of Object.entries(fields))
      if (!(values?.length > 0 && values.length % count === 0)) {
        const message = `the field ${JSON.stringify(name)} has ${values?.length ?? 'no'} values for ${count} vertices`;
        throw new TetsmithError('bad-input', message);
      }
    return fields;
  }

  private volume(): number {
    const { scaled, tetrahedra: c } = this.original;
    let volume = 0;
    for (let at = 0; at < c.length; at += 4)
      volume += tetrahedronVolume(scaled, c[at], c[at + 1], c[at + 2], c[at + 3]);
    return volume;
  }

  private isTooLarge(node: number, edgeLength: number, sizeAt: SizeField | undefined): boolean {
    const { positions, corners } = this.forest;
    const longest = Math.sqrt(this.forest.squaredLongestEdge(node));
    if (longest > edgeLength) return true;
    if (!sizeAt) return false;
    const point = Float64Array.from(elementCentre(positions, corners, node));
    for (let slot = 4 * node; longest <= sizeAt(point); slot++) {
      if (slot === 4 * node + 4) return false;
      copyPoint(positions, corners[slot], point, 0);
    }
    return true;
  }

  private bisect(node: number, made: IntList, { maxElements }: Settings): void {
    const { forest } = this;
    const thin = forest.bisect(node, made);
    if (thin >= 0) {
      const at = elementCentre(forest.positions, forest.corners, thin).map((x) => x / this.original.frame.scale);
      const message = `the element at ${place(at as Point)} is too thin or too small to halve; improve the mesh first`;
      throw new TetsmithError('bad-input', message);
    }
    if (forest.leafCount > maxElements)
      throw new TetsmithError('too-large', `refining needs more than ${maxElements} elements; raise --max-elements`);
  }

  /** Makes the forest's leaves the current mesh. Vertices from `firstNew` on have no values in the fields yet. */
  private result(given: Fields, firstNew: number): RefinedMesh {
    const { forest, original } = this;
    const { nodes, roots } = forest.leaves();
    const vertices = new Int32Array(forest.vertexCount).map((_, i) => i).filter((vertex) => forest.isInUse(vertex));
    const fields = Object.entries(given).map(([name, values]) => [name, this.carry(values, firstNew, vertices)]);
    this.nodes = nodes;
    this.vertices = vertices;

    const renumbered = new Int32Array(forest.vertexCount);
    vertices.forEach((vertex, i) => (renumbered[vertex] = i));
    const tetrahedra = new Uint32Array(4 * nodes.length);
    const outer = new IntList();
    const inner = new IntList();
    for (let at = 0; at < tetrahedra.length; at++) {
      const slot = 4 * nodes[tetOf(at)] + (at & 3);
      tetrahedra[at] = renumbered[forest.corners[slot]];
      if (forest.faces[slot] >= 0) (forest.faces[slot] < original.outerCount ? outer : inner).push(slot);
    }
    const slots = Uint32Array.from([...outer.view(), ...inner.view()]);
    const cornerOf = (i: number): number => renumbered[forest.corners[faceSlot(slots[(i / 3) | 0], i % 3)]];
    const { regions, tags, frame, unit, space } = original;
    return {
      positions: select(forest.positions, 3, vertices).map((x) => x / frame.scale),
      tetrahedra,
      boundary: new Uint32Array(3 * slots.length).map((_, i) => cornerOf(i)),
      regions: relabelled(
        regions,
        roots.map((root) => regions.ids[root]),
      ),
      tags: relabelled(
        tags,
        slots.map((slot) => tags.ids[forest.faces[slot]]),
      ),
      unit,
      space,
      parents: roots,
      fields: Object.fromEntries(fields),
    };
  }

  private carry(given: ArrayLike<number>, firstNew: number, wanted: Int32Array): Float64Array {
    const { ends, vertexCount } = this.forest;
    const width = given.length / this.vertices.length;
    const values = new Float64Array(width * Math.max(vertexCount, this.vertices.at(-1)! + 1));
    for (let i = 0; i < given.length; i++) values[width * this.vertices[(i / width) | 0] + (i % width)] = given[i];
    for (let vertex = firstNew; vertex < vertexCount; vertex++)
      for (let k = 0; k < width; k++)
        values[width * vertex + k] =
          values[width * ends[2 * vertex] + k] / 2 + values[width * ends[2 * vertex + 1] + k] / 2;
    return select(values, width, wanted);
  }
}
