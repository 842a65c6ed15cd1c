import { oneLabel, UNNAMED_BODY, UNNAMED_FACE, INTERFACE } from '../base/labels.js';
import type { Labels, VolumeMesh } from '../base/types.js';
import {
  CELL_ARRAYS,
  CELL_CORNERS,
  CELL_SHAPES,
  type CellArrays,
  cellOf,
  Cells,
  type CellShape,
} from '../mesh/cells.js';
import { LabelRuns, List } from './lists.js';
import { grouped, type Source } from './source.js';

type Label = string | number;

/** Gathers the elements of a file into a mesh that keeps each kind of cell. */
export class MixedCells {
  private readonly blocks = new Map(
    CELL_SHAPES.map((shape) => [shape, { corners: new List(Uint32Array), labels: [] as Label[] }]),
  );
  private readonly loops: number[][] = [];
  private readonly loopLabels: Label[] = [];

  addCell(shape: CellShape, nodes: number[], label: Label): void {
    const { corners, labels } = this.blocks.get(shape)!;
    for (let k = 0; k < CELL_CORNERS[shape]; k++) corners.push(nodes[k]);
    labels.push(label);
  }

  addFace(loop: number[], label: Label): void {
    this.loops.push(loop);
    this.loopLabels.push(label);
  }

  finish(positions: Float64Array, source: Source): VolumeMesh {
    const arrays: CellArrays = { tetrahedra: new Uint32Array(0) };
    for (const [shape, { corners }] of this.blocks)
      if (corners.length > 0) arrays[CELL_ARRAYS[shape]] = corners.toArray();
    const regions = labelsOf(
      [...this.blocks.values()].flatMap(({ labels }) => labels),
      UNNAMED_BODY,
    );
    const cells = new Cells(arrays);
    const twins = cells.findTwins();

    // The faces that the file lists, then the outer faces and those between regions that it leaves out.
    const names = new Map<number, Label>();
    const add = (side: number, name: Label): void => {
      if (!names.has(side) && !names.has(twins[side])) names.set(side, name);
    };
    let loose = 0;
    cells.findSides(this.loops).forEach((side, face) => (side < 0 ? loose++ : add(side, this.loopLabels[face])));
    if (loose > 0) source.warn(`faces that are no side of any cell are not part of its volume (${grouped(loose)})`);
    cells.forEachSide((side) => {
      if (twins[side] < 0) add(side, UNNAMED_FACE);
      else if (regions.ids[cellOf(side)] !== regions.ids[cellOf(twins[side])]) add(side, INTERFACE);
    });

    const outerFirst = [...names.keys()].sort((a, b) => Number(twins[a] >= 0) - Number(twins[b] >= 0));
    const [triangles, quadrilaterals] = [3, 4].map((size) =>
      outerFirst.filter((side) => cells.loopOf(side).length === size),
    );
    const cornersOf = (sides: number[]): Uint32Array => Uint32Array.from(sides.flatMap((side) => cells.loopOf(side)));
    return {
      positions,
      ...arrays,
      boundary: cornersOf(triangles),
      ...(quadrilaterals.length > 0 && { boundaryQuadrilaterals: cornersOf(quadrilaterals) }),
      regions,
      tags: labelsOf(
        [...triangles, ...quadrilaterals].map((side) => names.get(side)!),
        UNNAMED_FACE,
      ),
    };
  }
}

function labelsOf(labels: Label[], unnamed: string): Labels {
  const runs = new LabelRuns();
  labels.forEach((label, item) => runs.from(item, label));
  return runs.toLabels(labels.length, unnamed) ?? oneLabel(labels.length, unnamed);
}
