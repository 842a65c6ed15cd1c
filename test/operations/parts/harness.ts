import { deserialize, serialize } from 'node:v8';
import type { PartedMesh } from '../../../src/base/parted-mesh.js';
import type { VolumeMesh } from '../../../src/base/types.js';
import { INPUT, type Records } from '../../../src/operations/parts/shelf.js';
import { type Workplace, doStep } from '../../../src/operations/parts/steps.js';

/** Does the jobs in this process, the last of each round first. They get only what could cross to another machine. */
export function inMemory(input: Records): Workplace {
  const files = new Map<string, Map<string, Buffer>>();
  const keep = (file: string, records: Records) =>
    files.set(file, new Map(Object.entries(records).map(([name, record]) => [name, serialize(record)])));
  keep(INPUT, input);
  const place: Workplace = {
    read: (file, record) => deserialize(Buffer.from(files.get(file)!.get(String(record))!)),
    async run(steps) {
      for (const step of steps.toReversed()) keep(step.file, await doStep(JSON.parse(JSON.stringify(step)), place));
    },
  };
  return place;
}

/** The parts as one mesh, by their global numbers. */
export function wholeOf(mesh: PartedMesh): VolumeMesh {
  const parts = mesh.counts.map((_, index) => mesh.part(index));
  const faces = parts
    .flatMap(({ boundary, numbers, tags, beyond }) =>
      Array.from(tags, (tag, face) => ({
        corners: [...boundary.subarray(3 * face, 3 * face + 3)].map((vertex) => numbers[vertex]),
        isInner: +(beyond[face] >= 0),
        tag,
      })),
    )
    .sort((a, b) => a.isInner - b.isInner);
  return {
    positions: Float64Array.from([...mesh.points()].flatMap((points) => [...points])),
    tetrahedra: Uint32Array.from(parts.flatMap(({ tetrahedra, numbers }) => Array.from(tetrahedra, (v) => numbers[v]))),
    boundary: Uint32Array.from(faces.flatMap(({ corners }) => corners)),
    regions: { ids: Uint32Array.from(parts.flatMap(({ regions }) => [...regions])), names: mesh.regionNames },
    tags: { ids: Uint32Array.from(faces, ({ tag }) => tag), names: mesh.tagNames },
  };
}
