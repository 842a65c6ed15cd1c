import { TetsmithError } from '../../base/errors.js';
import { place } from '../../base/figures.js';
import { meanOf } from '../../base/points.js';
import { workingScale } from '../../base/scale.js';
import type { VolumeMesh } from '../../base/types.js';
import { scaleSurface } from '../../base/units.js';
import { cornerSign } from '../../measure/cell-validity.js';
import { Cells } from '../../mesh/cells.js';

/** For each cell 1 if it is sound, 0 if it is flat and -1 if it is inverted. */
export function cellSigns(mesh: VolumeMesh): Int8Array {
  const scale = workingScale(mesh.positions);
  const positions = mesh.positions.map((x) => x * scale);
  const cells = new Cells(mesh);
  return new Int8Array(cells.count).map((_, cell) => cornerSign(positions, cells, cell));
}

/** A finished mesh in other units. Products are rounded, so it is an error if that spoils an element that was sound. */
export function scaleMesh(mesh: VolumeMesh, factor: number): VolumeMesh {
  if (factor === 1) return mesh;
  const { positions, unit } = scaleSurface({ ...mesh, triangles: mesh.boundary }, factor);
  const scaled = { ...mesh, positions, unit };
  const after = cellSigns(scaled);
  const spoilt = cellSigns(mesh).findIndex((sign, cell) => sign !== 0 && sign !== after[cell]);
  if (spoilt < 0) return scaled;
  const at = place(meanOf(mesh.positions, new Cells(mesh).cornersOf(spoilt)));
  const cause = `rounding would flatten or invert the element at ${at}`;
  throw new TetsmithError('bad-option', `scale is ${factor}, at which ${cause}; improve the mesh first`);
}
