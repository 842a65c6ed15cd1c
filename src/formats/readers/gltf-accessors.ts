import { viewOf } from '../bytes.js';
import { CUT_SHORT, DAMAGED, quoted, type Source, tooLarge, unescaped } from '../source.js';
import { type Scalar, SCALAR_BYTES, scalarAt } from '../values.js';
import { decodeBase64 } from './base64.js';
import type { Json } from './gltf-json.js';

const COMPONENT_TYPES: Record<number, Scalar | undefined> = {
  5120: 'int8',
  5121: 'uint8',
  5122: 'int16',
  5123: 'uint16',
  5125: 'uint32',
  5126: 'float32',
};

/** Decodes the accessors of a document, each once, and fetches only the buffers that they need. */
export class Accessors {
  private readonly accessors: Json[];
  private readonly views: Json[];
  private readonly buffers: Json[];
  private readonly fetched = new Map<Json, Uint8Array>();
  private readonly decoded = new Map<Json, Float64Array>();
  private spent = 0;

  constructor(
    document: Json,
    private readonly binaryChunk: Uint8Array | undefined,
    private readonly source: Source,
  ) {
    this.accessors = document.get('accessors').items();
    this.views = document.get('bufferViews').items();
    this.buffers = document.get('buffers').items();
  }

  /** Counts bytes against the size limit, since a small file can ask for the same data any number of times. */
  spend(bytes: number): void {
    this.spent += bytes;
    if (this.spent > this.source.maxBytes) throw tooLarge(this.source.name, 'unpacks to', this.source.maxBytes);
  }

  /** The values of the accessor that `reference` picks, which must have `size` components. */
  async read(reference: Json, size: number): Promise<Float64Array> {
    const accessor = reference.among(this.accessors);
    const type = size === 1 ? 'SCALAR' : `VEC${size}`;
    if (accessor.get('type').text() !== type) accessor.fail(`is not of the type ${type}; ${DAMAGED}`);
    if (!this.decoded.has(accessor)) this.decoded.set(accessor, await this.decode(accessor, size));
    return this.decoded.get(accessor)!;
  }

  private async decode(accessor: Json, size: number): Promise<Float64Array> {
    const count = accessor.get('count').whole();
    const type = componentTypeOf(accessor);
    const values = await this.readView(accessor, type, count, size);
    const sparse = accessor.get('sparse');
    if (sparse.exists) {
      const changes = sparse.get('count').whole();
      const places = await this.readView(sparse.get('indices'), componentTypeOf(sparse.get('indices')), changes, 1);
      const changed = await this.readView(sparse.get('values'), type, changes, size);
      places.forEach((place, i) => {
        if (!(place >= 0 && place <= count - 1)) sparse.fail(`changes item ${place} of ${count}; ${DAMAGED}`);
        values.set(changed.subarray(size * i, size * (i + 1)), size * place);
      });
    }
    if (!accessor.get('normalized').flag() || type === 'float32') return values;
    const largest = 2 ** (8 * SCALAR_BYTES[type] - (type.startsWith('u') ? 0 : 1)) - 1;
    return values.map((value) => Math.max(value / largest, -1));
  }

  /** Without a buffer view, the values are zeros. */
  private async readView(owner: Json, type: Scalar, count: number, size: number): Promise<Float64Array> {
    const allocate = (): Float64Array => {
      this.spend(8 * count * size);
      return new Float64Array(count * size);
    };
    if (!owner.get('bufferView').exists) return allocate();
    const view = owner.get('bufferView').among(this.views);
    const buffer = await this.fetch(view.get('buffer').among(this.buffers));
    const start = view.get('byteOffset').whole(0);
    const data = viewOf(buffer.subarray(start, start + view.get('byteLength').whole()));
    const offset = owner.get('byteOffset').whole(0);
    const bytes = SCALAR_BYTES[type];
    const stride = view.get('byteStride').whole(0) || size * bytes;
    if (count > 0 && offset + (count - 1) * stride + size * bytes > data.byteLength) {
      owner.fail(`reaches past the end of its data; ${CUT_SHORT}`);
    }
    return allocate().map((_, i) =>
      scalarAt(data, offset + Math.floor(i / size) * stride + (i % size) * bytes, type, true),
    );
  }

  private async fetch(buffer: Json): Promise<Uint8Array> {
    if (!this.fetched.has(buffer)) {
      const bytes = await this.load(buffer);
      this.spend(bytes.length);
      this.fetched.set(buffer, bytes);
    }
    return this.fetched.get(buffer)!;
  }

  private async load(buffer: Json): Promise<Uint8Array> {
    const uri = buffer.get('uri').text();
    if (!uri) return this.binaryChunk ?? buffer.fail(`has no data; ${CUT_SHORT}`);
    if (/^data:/i.test(uri)) return decodeBase64(uri.slice(uri.indexOf(',') + 1), this.source);
    const path = unescaped(uri).replaceAll('\\', '/');
    if (/^\/|:|\0|(^|\/)\.\.(\/|$)/.test(path)) {
      buffer.fail(
        `refers to ${quoted(uri)}, outside the model's folder; put that file in the folder, or export as GLB`,
      );
    }
    const bytes = await this.source.options.readCompanion?.(path);
    return bytes ?? buffer.fail(`needs the file ${quoted(path)}; put it beside the model, or export as GLB`);
  }
}

function componentTypeOf(owner: Json): Scalar {
  return COMPONENT_TYPES[owner.get('componentType').whole()] ?? owner.fail(`has an unknown component type; ${DAMAGED}`);
}
