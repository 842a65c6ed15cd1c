import type { ControlVolumes } from '../../operations/existing/dual.js';
import type { Polyhedra } from '../../operations/existing/polyhedra.js';
import { distinctNames, labelNumbers } from '../../base/labels.js';
import type { WriteOptions } from '../outputs.js';
import { writeGrid } from './vtu.js';
import { nameFields } from './vtk-grid.js';

const POLYHEDRON = 42;

/** Writes one polyhedron for each part of a control volume, with its vertex, its region and its volume. */
export function writeDual(polyhedra: Polyhedra, parts: ControlVolumes['parts'], options: WriteOptions): Uint8Array[] {
  const { positions, connectivity, offsets, faces, faceoffsets } = polyhedra;
  const numbers = labelNumbers(parts.regions, 'signed');
  return writeGrid(
    positions,
    {
      connectivity,
      offsets,
      types: offsets.map(() => POLYHEDRON),
      cellData: [
        ['region', Int32Array.from(parts.regions.ids, (id) => numbers[id])],
        ['vertex', Int32Array.from(parts.cells)],
        ['volume', parts.volumes],
      ],
      fieldData: nameFields(parts.regions, 3, distinctNames('_')),
    },
    options,
    { faces, faceoffsets },
  );
}
