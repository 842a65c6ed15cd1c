// One mesh as many jobs. A coarse mesh is refined level by level, and before each level it is shared out afresh.
import { TetsmithError } from '../../base/errors.js';
import { counted } from '../../base/figures.js';
import type { PartedMesh } from '../../base/parted-mesh.js';
import type { Report } from '../../base/report.js';
import { SAMPLES_A_CELL, totalWeight } from './cells.js';
import { ChunkIndex } from './chunks.js';
import type { MeshLabels } from './plan.js';
import type { Step, Workplace } from './steps.js';
import { NUMBERS, type Numbering, partFile, readPart } from './stored-parts.js';
import { type Outline, PLAN } from './terms.js';

/** Above the last level a job gets at least about so many elements, since each seam takes mending. */
const LEAST_LOAD = 100_000;
/** With fewer elements than this in a part, the parts cannot be made alike in size. */
const SMALLEST_PART = 20;

/** Meshes the `Order` that the workplace has as its input. */
export async function meshInParts(parts: number, place: Workplace): Promise<{ mesh: PartedMesh; report: Report }> {
  await place.run([{ kind: 'plan', file: PLAN }], 0.1);
  const { levels, settings } = place.read<Outline>(PLAN, 'outline');
  let chunks = new ChunkIndex(place, [PLAN]);
  for (let level = levels - 1; level >= 0; level--) {
    const load = totalWeight(chunks.samples);
    if (level === 0) checkEnough(load, parts);
    const count = level === 0 ? parts : Math.min(parts, Math.ceil(load / Math.min(LEAST_LOAD, settings.maxElements)));
    const round = { level, stride: Math.max(1, Math.floor(load / (SAMPLES_A_CELL * parts))) };
    const steps = chunks
      .shareOut(count)
      .map((portion, i): Step => ({ kind: 'refine', file: `refined-${level}-${i}`, ...round, portion }));
    const [files, mended] = [steps.map(({ file }) => file), `mended-${level}`];
    await place.run(steps, 0.1 + 0.65 / 6 ** level);
    await place.run([{ kind: 'mend', file: mended, ...round, files }], 0.1 + 0.7 / 6 ** level);
    chunks = new ChunkIndex(place, files, mended);
  }
  const steps = chunks.shareOut(parts).map((portion, i): Step => ({ kind: 'finish', file: partFile(i), portion }));
  await place.run(steps, 0.87);
  await place.run([{ kind: 'number', file: NUMBERS, files: steps.map(({ file }) => file) }], 0.9);

  const report = place.read<Report>(NUMBERS, 'report');
  const mesh: PartedMesh = {
    ...place.read<MeshLabels>(PLAN, 'labels'),
    vertexCount: report.vertices,
    counts: place.read(NUMBERS, 'counts'),
    part: (index) => readPart(place, index),
    *points() {
      for (let index = 0; index < parts; index++) {
        const { positions, numbers } = readPart(place, index);
        const { first } = place.read<Numbering>(NUMBERS, index);
        yield positions.filter((_, i) => numbers[(i / 3) | 0] >= first);
      }
    },
  };
  return { mesh, report };
}

function checkEnough(elements: number, parts: number): void {
  if (parts === 1 || elements >= SMALLEST_PART * parts) return;
  throw new TetsmithError(
    'bad-option',
    `the mesh has only about ${counted(elements, 'element')}, too few for ${parts} parts; ask for fewer parts or shorter edges`,
  );
}
