// The coordinator's side of a Delaunay tetrahedralisation in parts. It holds the points, and none of the tetrahedra.
import { select } from '../../../kernel/select.js';
import type { PartedMesh } from '../../base/parted-mesh.js';
import { sortByGroup } from '../../parallel/groups.js';
import { WorkerPool } from '../../parallel/worker-pool.js';
import { type PointsInput, workingPoints } from '../points/delaunay.js';
import { Division, SAMPLES_A_CELL, sampleItems } from './cells.js';
import { BORDER, type Points, triangulatedFile } from './point-steps.js';
import type { Records } from './shelf.js';
import type { Step, Workplace } from './steps.js';
import { partFile, readPart } from './stored-parts.js';

const POINTS_AT_ONCE = 1 << 18;

export interface PointsPlan {
  /** The records of the input's file. */
  input: Records;
  /** Also gives the input point that each vertex is. */
  run(place: Workplace): Promise<{ mesh: PartedMesh; indices: Uint32Array }>;
}

export function planPoints(input: PointsInput, parts: number): PointsPlan {
  const { positions, weights, scale, order } = workingPoints(input);
  const samples = sampleItems(order.length, Math.ceil(order.length / (SAMPLES_A_CELL * parts)), (rank, sample) => {
    sample.set(positions.subarray(3 * order[rank], 3 * order[rank] + 3));
    sample[3] = 1;
  });
  const division = new Division(samples, parts);
  const { members, starts } = sortByGroup(
    order.map((point) => division.indexOf(positions, 3 * point)),
    parts,
    new WorkerPool(1),
  );
  const records: Records = {};
  for (let part = 0; part < parts; part++) {
    const ranks = members.subarray(starts[part], starts[part + 1]);
    const indices = ranks.map((rank) => order[rank]);
    const own = { positions: select(positions, 3, indices), weights: weights && select(weights, 1, indices) };
    records[part] = { ...own, ranks, indices } satisfies Points;
  }
  const heaviest = weights?.reduce((a, b) => Math.max(a, b)) ?? 0;
  const each = (stepOf: (part: number) => Step): Step[] => Array.from({ length: parts }, (_, part) => stepOf(part));

  const run: PointsPlan['run'] = async (place) => {
    await place.run(
      each((part) => ({
        kind: 'triangulate',
        file: triangulatedFile(part),
        part,
        cell: division.cell(part),
        heaviest,
      })),
      0.6,
    );
    await place.run([{ kind: 'border', file: BORDER, parts }], 0.8);
    const merges = each((part) => ({ kind: 'merge', file: partFile(part), part, scale }));
    await place.run(merges, 0.9);
    const isHidden = new Uint8Array(order.length);
    for (const point of place.read<Int32Array>(BORDER, 'hidden')) isHidden[point] = 1;
    const indices = new Uint32Array(order.length).map((_, i) => i).filter((point) => !isHidden[point]);
    const mesh: PartedMesh = {
      vertexCount: indices.length,
      counts: merges.map(({ file }) => [place.read<number>(file, 'count')]),
      regionNames: ['solid'],
      tagNames: ['surface'],
      unit: input.unit,
      part: (index) => readPart(place, index),
      *points() {
        for (let at = 0; at < indices.length; at += POINTS_AT_ONCE)
          yield select(positions, 3, indices.subarray(at, at + POINTS_AT_ONCE)).map((x) => x / scale);
      },
    };
    return { mesh, indices };
  };
  return { input: records, run };
}
