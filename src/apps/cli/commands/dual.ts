import type { Command } from 'commander';
import { TetsmithError } from '../../../base/errors.js';
import { Dual } from '../../../operations/existing/dual.js';
import { polyhedraOf } from '../../../operations/existing/polyhedra.js';
import { counted, figure, whole } from '../../../base/figures.js';
import { extensionOf } from '../../../formats/detect.js';
import { writeDual } from '../../../formats/writers/dual-vtu.js';
import { addConversion } from '../conversion.js';
import { addExamples } from '../flags.js';

/** A signed area that should be zero, as on a grid, comes out within this share of the largest. */
const ROUNDING_SHARE = 1e-10;

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith dual part.msh -o cells.vtu', 'one polyhedron around each vertex'],
    ['tetsmith dual part.msh -o cells.json', 'volumes, and an area and a normal for each edge'],
  ]);
  command
    .argument('<MESH>', 'a tetrahedral mesh from any program')
    .option('--voronoi', 'join circumcentres instead of centroids, so that each face is square to its edge');
  addConversion(
    command,
    async (conversion, { voronoi }: { voronoi?: boolean }) => {
      const { outputs, writeOptions } = conversion;
      const odd = outputs.find((path) => !['.vtu', '.json'].includes(extensionOf(path)));
      if (odd !== undefined)
        throw new TetsmithError('bad-output', `${odd}: control volumes are written as .vtu or .json`);
      conversion.check(outputs);
      const input = await conversion.readMesh();
      const dual = await conversion.run(() => new Dual(input, { kind: voronoi ? 'voronoi' : 'median' }));
      const arrays = dual.controlVolumes();
      for (const name of outputs)
        if (extensionOf(name) === '.json') conversion.addData(name, arrays);
        else conversion.addFile({ name, chunks: writeDual(polyhedraOf(dual), arrays.parts, writeOptions) });

      const report = {
        cells: new Set(arrays.parts.cells).size,
        faces: arrays.faces.areas.length,
        volume: arrays.volumes.reduce((sum, volume) => sum + volume, 0),
        negativeVolumes: countNegative(arrays.volumes),
        negativeAreas: countNegative(arrays.faces.areas),
        negativeBoundaryAreas: countNegative(arrays.boundary.areas),
      };
      const hasNegative = report.negativeAreas + report.negativeBoundaryAreas > 0;
      await conversion.finish(report, `${counted(report.cells, 'cell')}, ${counted(report.faces, 'face')}`, [
        ['volume', figure(report.volume, 6)],
        ...(voronoi
          ? [
              [
                'negative',
                `${whole(report.negativeVolumes)} of the volumes, ${whole(report.negativeAreas)} of the areas, ${whole(report.negativeBoundaryAreas)} of those on the boundary${hasNegative ? '; tetsmith improve --delaunay removes them' : ''}`,
              ],
            ]
          : []),
      ]);
    },
    ['binary'],
  );
}

function countNegative(values: Float64Array): number {
  const least = -ROUNDING_SHARE * values.reduce((most, value) => Math.max(most, value), 0);
  return values.filter((value) => value < least).length;
}
