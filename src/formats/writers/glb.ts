import { boundingBox } from '../../../kernel/vectors.js';
import type { Surface } from '../../base/types.js';
import { bytesOf } from '../bytes.js';
import { groupsOf, oneLabel, UNNAMED_FACE } from '../../base/labels.js';
import { Sink } from '../sink.js';
import { toFloat32 } from './float32.js';
import { partsOf } from './parts.js';

const FLOAT = { componentType: 5126, type: 'VEC3' };
const UNSIGNED_INT = { componentType: 5125, type: 'SCALAR' };
const ARRAY_BUFFER = 34962;
const ELEMENT_ARRAY_BUFFER = 34963;

/** Writes a node for each part, and in it a primitive with a named material for each tag. */
export function write(surface: Surface): Uint8Array[] {
  const { tags } = surface;
  const data: Uint8Array[] = [];
  const bufferViews: object[] = [];
  const accessors: object[] = [];
  let byteLength = 0;
  const addAccessor = (values: ArrayBufferView, target: number, accessor: object): number => {
    data.push(bytesOf(values));
    const bufferView =
      bufferViews.push({ buffer: 0, byteOffset: byteLength, byteLength: values.byteLength, target }) - 1;
    byteLength += values.byteLength;
    return accessors.push({ bufferView, ...accessor }) - 1;
  };

  const meshes = partsOf(surface).map(({ name, items, positions, triangles }) => {
    const rounded = toFloat32(positions);
    const POSITION = addAccessor(rounded, ARRAY_BUFFER, { ...FLOAT, count: rounded.length / 3, ...boundsOf(rounded) });
    const own = tags
      ? { ...tags, ids: Uint32Array.from(items, (item) => tags.ids[item]) }
      : oneLabel(items.length, UNNAMED_FACE);
    const primitives = groupsOf(own).map((group) => {
      const corners = Uint32Array.from(group.items.flatMap((face) => [...triangles.subarray(3 * face, 3 * face + 3)]));
      const indices = addAccessor(corners, ELEMENT_ARRAY_BUFFER, { ...UNSIGNED_INT, count: corners.length });
      return { attributes: { POSITION }, indices, material: tags && own.ids[group.items[0]] };
    });
    return { name, primitives };
  });
  const document = {
    asset: { version: '2.0', generator: 'tetsmith' },
    scene: 0,
    scenes: [{ nodes: [...meshes.keys()] }],
    nodes: meshes.map(({ name }, mesh) => ({ name, mesh })),
    meshes,
    materials: tags?.names.map((name) => ({ name, pbrMetallicRoughness: { metallicFactor: 0 } })),
    accessors,
    bufferViews,
    buffers: [{ byteLength }],
  };
  return [...headerOf(document, byteLength), ...data];
}

function boundsOf(positions: Float32Array): { min: number[]; max: number[] } {
  const box = [...boundingBox(Float64Array.from(positions))];
  return { min: box.slice(0, 3), max: box.slice(3) };
}

/** All that comes before the binary data: the file's header, the JSON chunk, and the header of the binary chunk. */
function headerOf(document: object, dataBytes: number): Uint8Array[] {
  const json = new TextEncoder().encode(JSON.stringify(document));
  const padding = -json.length & 3;
  const sink = new Sink();
  sink.text('glTF');
  sink.int32(2);
  sink.int32(28 + json.length + padding + dataBytes);
  sink.int32(json.length + padding);
  sink.text('JSON');
  sink.bytes(json);
  sink.text(' '.repeat(padding));
  sink.int32(dataBytes);
  sink.text('BIN\0');
  return sink.finish();
}
