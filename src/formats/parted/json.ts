import { IntList } from '../../../kernel/arrays.js';
import { IndexTable } from '../../../kernel/index-table.js';
import type { PartedMesh } from '../../base/parted-mesh.js';
import { edgesOf } from '../../mesh/edges.js';
import { Sink } from '../sink.js';
import type { Chunks, Joined } from './joined.js';

const VALUES_AT_ONCE = 4096;

export function* joinJson(whole: Joined): Chunks {
  const { mesh, faces } = whole;
  const sink = new Sink();
  function* array(before: string, pieces: Iterable<Float64Array | Int32Array | Uint32Array>): Chunks {
    sink.text(`${before}[`);
    let comma = '';
    for (const values of pieces) {
      for (let at = 0; at < values.length; at += VALUES_AT_ONCE, comma = ',')
        sink.text(comma + values.subarray(at, at + VALUES_AT_ONCE).join());
      yield* sink.drain();
    }
    sink.text(']');
  }
  yield* array('{\n"vertices":', mesh.points());
  yield* array(',\n"tetrahedra":', whole.byCell(Int32Array, 4, ({ corners }, tet, k) => corners[4 * tet + k]).pieces());
  yield* array(',\n"edges":', edgesOfParts(mesh));
  yield* array(',\n"surfaceTriangles":', [faces.corners]);
  const regions = whole.byCell(Int32Array, 1, (cells, tet) => cells.regions[tet]);
  yield* array(`,\n"regions":{"names":${JSON.stringify(mesh.regionNames)},"ids":`, regions.pieces());
  yield* array(`},\n"tags":{"names":${JSON.stringify(mesh.tagNames)},"ids":`, [faces.tags.ids]);
  sink.text('}');
  for (const key of ['unit', 'space'] as const) if (mesh[key]) sink.text(`,\n"${key}":${JSON.stringify(mesh[key])}`);
  sink.text('\n}\n');
  yield* sink.finish();
}

/** Each edge once. Only one whose ends are both in several parts can come again. */
function* edgesOfParts(mesh: PartedMesh): Generator<Int32Array> {
  const uses = new Uint8ClampedArray(mesh.vertexCount);
  mesh.counts.forEach((_, index) => mesh.part(index).numbers.forEach((vertex) => uses[vertex]++));
  const firstParts = new IndexTable();
  for (const index of mesh.counts.keys()) {
    const { tetrahedra, numbers } = mesh.part(index);
    const { ends } = edgesOf(tetrahedra);
    const fresh = new IntList(ends.length);
    for (let at = 0; at < ends.length; at += 2) {
      const a = Math.min(numbers[ends[at]], numbers[ends[at + 1]]);
      const b = Math.max(numbers[ends[at]], numbers[ends[at + 1]]);
      if (uses[a] > 1 && uses[b] > 1 && firstParts.claim(a, b, 0, index) !== index) continue;
      fresh.push(a);
      fresh.push(b);
    }
    yield fresh.view();
  }
}
