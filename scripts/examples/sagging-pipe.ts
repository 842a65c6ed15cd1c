// A steel pipe that is clamped at one end sags under its own weight, in CalculiX.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type MeshOptions, type MeshResult, tetrahedralize } from '../../src/index.js';
import { writeVolumeFile } from '../../src/node/index.js';
import { circle, raised } from './solids.js';

const PIPE = raised(circle(10), [circle(6)], 0, 80);
const JOB = `*INCLUDE, INPUT=pipe.inp
*MATERIAL, NAME=STEEL
*ELASTIC
210000, 0.3
*DENSITY
7.85e-9
*SOLID SECTION, ELSET=EALL, MATERIAL=STEEL
*BOUNDARY
BOTTOM, 1, 3
*STEP
*STATIC
*DLOAD
EALL, GRAV, 9810, 1, 0, 0
*NODE PRINT, NSET=TOP
U
*END STEP
`;

export interface Sag {
  vertices: number;
  /** Of the free end, as a mean over its nodes. */
  sag: number;
}

export function beamTheory(): number {
  // Timoshenko's beam, with Cowper's shear coefficient for a tube whose radii are as 6 to 10.
  const [area, moment, length, modulus] = [64 * Math.PI, (Math.PI * (10 ** 4 - 6 ** 4)) / 4, 80, 210_000];
  const shear = (6 * 1.3 * 1.36 ** 2) / (8.8 * 1.36 ** 2 + 23.6 * 0.36);
  const load = 7.85e-9 * 9810 * area;
  return (load * length ** 4) / (8 * modulus * moment) + (load * length ** 2 * 2.6) / (2 * shear * modulus * area);
}

export function meshPipe(options: MeshOptions): Promise<MeshResult> {
  return tetrahedralize(PIPE, { threads: 1, ...options });
}

/** The tetrahedral mesh with the longest edges, to 2%, that has at least so many vertices. */
export async function tetrahedraWith(vertices: number, edgeLength: number): Promise<MeshResult> {
  for (;;) {
    const mesh = await meshPipe({ edgeLength });
    if (mesh.report.vertices >= vertices) return mesh;
    edgeLength *= Math.min(0.98, Math.cbrt(mesh.report.vertices / vertices));
  }
}

export async function sagOf(mesh: MeshResult, folder: string): Promise<Sag> {
  const deck = join(folder, 'pipe.inp');
  await writeVolumeFile(mesh, deck);
  // CalculiX has no pyramid, but takes a hexahedron whose four upper corners are one node.
  const collapsed = (_: string, head: string, rows: string): string =>
    `C3D8${head}${rows.replace(/,\d+$/gm, (apex) => apex.repeat(4))}`;
  writeFileSync(deck, readFileSync(deck, 'utf8').replace(/C3D5(.*\n)([^*]*)/, collapsed));
  writeFileSync(join(folder, 'job.inp'), JOB);
  execFileSync('ccx', ['job'], { cwd: folder });
  const rows = readFileSync(join(folder, 'job.dat'), 'utf8').match(/^ +\d+( +\S+){3}$/gm)!;
  const sag = rows.reduce((sum, row) => sum + Number(row.trim().split(/ +/)[1]), 0) / rows.length;
  return { vertices: mesh.report.vertices, sag };
}
