// Prints the figures of docs/adaptation.md: the error on a sharp front, and the shape of the elements at a junction.
import { figure, whole } from '../../src/base/figures.js';
import { type VolumeMesh, tetrahedralize } from '../../src/index.js';
import { WAFER, adaptTo, boxSurface, doping, front, interpolationError, shapeAtZero } from './front-solutions.js';

const ROUNDS = 5;

function printError(kind: string, mesh: VolumeMesh): void {
  const { rms, max } = interpolationError(mesh, front);
  console.log(
    `front, ${kind}: ${whole(mesh.tetrahedra.length / 4)} elements, error ${figure(rms, 2)}, at most ${figure(max, 2)}`,
  );
}

function printShape(kind: string, mesh: VolumeMesh): void {
  const { flatness, tilt } = shapeAtZero(mesh, doping);
  const { max } = interpolationError(mesh, doping);
  const shape = `at the junction ${figure(flatness, 2)} times as long as thick, and ${figure(tilt, 2)}° off it`;
  console.log(
    `doping, ${kind}: ${whole(mesh.tetrahedra.length / 4)} elements, error at most ${figure(max, 2)}; ${shape}`,
  );
}

for (const edgeLength of ['5%', '2%'] as const)
  printError('uniform', await tetrahedralize(boxSurface([1, 1, 1]), { edgeLength, threads: 1 }));
for (const targetElements of [2000, 15_000])
  printError('adapted', await adaptTo(front, [1, 1, 1], ROUNDS, { targetElements }));
printShape('uniform', await tetrahedralize(boxSurface(WAFER), { threads: 1 }));
printShape('adapted', await adaptTo(doping, WAFER, ROUNDS, { error: 0.4 }));
