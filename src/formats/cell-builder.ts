import type { Labels, Surface, VolumeMesh } from '../base/types.js';
import { lowestFirst } from '../mesh/cells.js';
import { splitCell } from '../mesh/split-cells.js';
import { onTriangleEdges } from '../mesh/edges.js';
import { faceSlot, findNeighbours } from '../mesh/faces.js';
import { findFaces } from '../mesh/find-faces.js';
import { oneLabel, UNNAMED_BODY, UNNAMED_FACE, INTERFACE } from '../base/labels.js';
import { FlatCells } from './flat-cells.js';
import { LabelRuns, List } from './lists.js';
import { MixedCells } from './mixed-cells.js';
import type { Geometry } from './model.js';
import { grouped, type Source } from './source.js';
import { SurfaceBuilder } from './surface-builder.js';

export const CORNER_COUNTS = {
  point: 1,
  line: 2,
  triangle: 3,
  quad: 4,
  tetrahedron: 4,
  pyramid: 5,
  prism: 6,
  hexahedron: 8,
};

export type Shape = keyof typeof CORNER_COUNTS;

/** Gathers the elements of a finite-element file into a surface and, if it has solid cells, a tetrahedral mesh. */
export class CellBuilder {
  readonly surface: SurfaceBuilder;
  private readonly tetrahedra = new List(Uint32Array);
  private readonly midNodes = new List(Uint32Array);
  private readonly regions = new LabelRuns();
  private readonly mixed: MixedCells | undefined;
  private readonly flat = new FlatCells();
  private pointsAndLines = 0;
  private splitCells = 0;
  private curvedFaces = 0;
  private curvedCells = 0;

  constructor(private readonly source: Source) {
    this.surface = new SurfaceBuilder(source);
    this.mixed = source.options.keepCells ? new MixedCells() : undefined;
  }

  /** Adds an element. Its corners come first in `nodes`; a ten-node tetrahedron goes on in the order of `midNodes`. */
  add(shape: Shape, nodes: number[], label: string | number): void {
    const curved = nodes.length > CORNER_COUNTS[shape];
    if (shape === 'point' || shape === 'line') {
      this.pointsAndLines++;
      if (shape === 'line') this.flat.addLine(nodes, label);
    } else if (shape === 'triangle' || shape === 'quad') {
      this.surface.useGroup(label);
      this.mixed?.addFace(nodes.slice(0, CORNER_COUNTS[shape]), label);
      const corners = shape === 'quad' ? lowestFirst(nodes.slice(0, 4)) : nodes;
      for (let k = 0; k < CORNER_COUNTS[shape]; k++) this.surface.corner(corners[k]);
      this.surface.endFace();
      if (shape === 'triangle') this.flat.addTriangle(nodes);
      else this.flat.addQuadrilateral(nodes);
      if (curved) this.curvedFaces++;
    } else if (shape === 'tetrahedron') {
      this.mixed?.addCell(shape, nodes, label);
      this.regions.from(this.tetrahedra.length / 4, label);
      for (let k = 0; k < 4; k++) this.tetrahedra.push(nodes[k]);
      if (nodes.length === 10) for (let k = 4; k < 10; k++) this.midNodes.push(nodes[k]);
      if (curved) this.curvedCells++;
    } else {
      this.regions.from(this.tetrahedra.length / 4, label);
      this.mixed?.addCell(shape, nodes, label);
      splitCell(shape, nodes, (corners) => corners.forEach((vertex) => this.tetrahedra.push(vertex)));
      this.splitCells++;
      if (curved) this.curvedCells++;
    }
  }

  finish(): Geometry {
    const surface = this.surface.finish();
    const tetrahedra = this.tetrahedra.toArray();
    if (tetrahedra.length === 0 && this.flat.isFlat(surface.positions, surface.triangles.length / 3))
      return { surface, planar: this.flat.finish(surface, this.source) };
    if (this.pointsAndLines > 0) this.source.warn(`points and lines were left out (${grouped(this.pointsAndLines)})`);
    const count = tetrahedra.length / 4;
    const tenNodes = count > 0 && this.midNodes.length === 6 * count;
    const straightened = tenNodes ? 0 : this.curvedFaces + this.curvedCells;
    if (straightened > 0)
      this.source.warn(`higher-order elements were taken by their corners (${grouped(straightened)})`);
    if (this.splitCells > 0) {
      if (this.mixed) return { surface, volume: this.mixed.finish(surface.positions, this.source) };
      this.source.warn(`hexahedra, prisms and pyramids were split into tetrahedra (${grouped(this.splitCells)})`);
    }
    // A surface whose faces all bear the number 0 has no tags.
    if (count === 0 && surface.tags?.names.join() === '0') delete surface.tags;
    if (count === 0) return { surface };

    const regions = this.regions.toLabels(count, UNNAMED_BODY) ?? oneLabel(count, UNNAMED_BODY);
    const { sides, tags } = this.boundarySides(tetrahedra, regions, surface);
    const boundary = new Uint32Array(3 * sides.length);
    for (let i = 0; i < boundary.length; i++) boundary[i] = tetrahedra[faceSlot(sides[Math.floor(i / 3)], i % 3)];
    const volume: VolumeMesh = { positions: surface.positions, tetrahedra, boundary, regions, tags };
    if (tenNodes) {
      const mids = this.midNodes.toArray();
      volume.midNodes = { tetrahedra: mids, boundary: onTriangleEdges(tetrahedra, mids, boundary) };
    }
    return { surface, volume };
  }

  /** Outer sides, then inner ones that the file lists or that part two regions; listed ones keep the file's order. */
  private boundarySides(tetrahedra: Uint32Array, regions: Labels, surface: Surface): { sides: number[]; tags: Labels } {
    const twins = findNeighbours(new Int32Array(tetrahedra), surface.positions.length / 3);
    const names = new Map<number, string>();
    const isNew = (side: number): boolean => !names.has(side) && !names.has(twins[side]);
    // TetGen can list every face of a mesh. The inner ones that bear no label are then no sheets.
    const listsAll = 2 * surface.triangles.length > 3 * tetrahedra.length;
    let loose = 0;
    for (const [face, side] of findFaces(tetrahedra, surface.triangles).entries()) {
      const name = surface.tags?.names[surface.tags.ids[face]] ?? UNNAMED_FACE;
      if (side < 0) loose++;
      else if (isNew(side) && !(listsAll && twins[side] >= 0 && (name === UNNAMED_FACE || name === '0')))
        names.set(side, name);
    }
    if (loose > 0)
      this.source.warn(`triangles that are no side of any cell are not part of its volume (${grouped(loose)})`);
    for (let side = 0; side < twins.length; side++) {
      const outer = twins[side] < 0;
      if (!outer && regions.ids[side >> 2] === regions.ids[twins[side] >> 2]) continue;
      if (isNew(side)) names.set(side, outer ? UNNAMED_FACE : INTERFACE);
    }
    const listed = [...names.keys()];
    const sides = listed.filter((side) => twins[side] < 0).concat(listed.filter((side) => twins[side] >= 0));
    const tags = new LabelRuns();
    sides.forEach((side, face) => tags.from(face, names.get(side)!));
    return { sides, tags: tags.toLabels(sides.length, UNNAMED_FACE) ?? oneLabel(0, UNNAMED_FACE) };
  }
}
